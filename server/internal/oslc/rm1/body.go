package rm1

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// readRequest reads a body and negotiates the response's format. It returns exchange.ErrPass
// for a request that is Core's.
func (p *projection) readRequest(address rdf.IRI) (body rdf.Description, answer v1.Answer, err error) {
	x := p.x
	offers, mediaType := typesOf(p.shape), x.ContentType()
	readable := slices.Contains(offers, mediaType) || exchange.SyntaxOf(mediaType) == rdf.RDFXML
	p.isCoreBody = readable && !v1.IsMediaType(mediaType) && v1.BodyVersion(x) == v1.VersionCore
	switch {
	case !readable && v1.CoreCanTake(x), p.isCoreBody && v1.LeavesToCore(x, offers):
		return body, nil, exchange.ErrPass
	case !readable && v1.IsKnown(mediaType):
		return body, nil, fault.UnsuitableFormat.With(strconv.Quote(mediaType), strings.Join(offers, ", "))
	case !readable:
		return body, nil, x.Unreadable(offers)
	}
	answer, err = v1.AnswerToWrite(x, offers, func(mediaType string) v1.Answer {
		return func(status int, res *resource.Resource) error {
			x.SetValidators(res)
			return send(x, status, mediaType, res)
		}
	})
	if err != nil {
		return body, nil, err
	}
	g, err := x.ReadGraph(rdf.RDFXML, address, nil)
	if err != nil {
		return body, nil, err
	}
	body, err = p.subjectOf(g, address)
	return body, answer, err
}

// subjectOf returns a body in the stored namespaces, with the node that it is about.
func (p projection) subjectOf(g rdf.Graph, address rdf.IRI) (rdf.Description, error) {
	for i, t := range g {
		g[i] = p.move(t, terms.RM1, vocab.RM)
	}
	return resource.FindSubject(g, address, p.schema)
}

// require returns an error if an update's body lacks a property that is required on write.
func (p projection) require(u resource.Update) error {
	required := []rdf.IRI{vocab.DCTitle, vocab.DCDescription}
	if isCollection(p.shape) || p.isCoreBody {
		required = required[:1]
	}
	for _, property := range required {
		if (!u.Partial || slices.Contains(u.Named, property)) && u.Body.Graph.Object(u.Body.Subject, property).IsZero() {
			return fault.PropertyRequired.With("dc:" + strings.TrimPrefix(string(property), vocab.DC))
		}
	}
	return nil
}

// requireForeign returns an error if a whole update lacks a property of another
// vocabulary that the resource shows, since those are required on write too.
func (p projection) requireForeign(u resource.Update, current *resource.Resource) error {
	if u.Partial || p.isCoreBody {
		return nil
	}
	sent := map[rdf.IRI]bool{}
	for _, t := range u.Body.Graph {
		sent[t.Predicate] = sent[t.Predicate] || t.Subject == u.Body.Subject
	}
	for _, t := range current.Graph {
		if t.Subject != current.Subject() || sent[t.Predicate] || resource.IsStandard(t.Predicate) {
			continue
		}
		if _, shown := u.Format.Show(t); shown {
			if known := p.shape.Property(t.Predicate); known == nil || !known.ReadOnly {
				return fault.ForeignPropertyRequired.With(p.schema.Name(t.Predicate))
			}
		}
	}
	return nil
}

// toCore returns a body as Core would have sent it.
// current is nil for a new resource.
func (p projection) toCore(body rdf.Description, current *resource.Resource) rdf.Description {
	if p.isCoreBody {
		return body
	}
	d := rdf.Description{Subject: body.Subject}
	var members, ignored rdf.Graph
	for _, t := range body.Graph {
		_, member := position(t.Predicate)
		switch {
		case t.Subject != body.Subject:
		case t.Predicate == vocab.DCCreator || t.Predicate == vocab.DCContributor: // read-only in 1.0
			ignored = append(ignored, t)
			continue
		case t.Predicate == vocab.DCDescription && t.Object == rdf.String("") && (current == nil || !current.Graph.Has(current.Subject(), t.Predicate, t.Object)):
			continue // as it is shown where there is none
		case isCollection(p.shape) && member:
			members = append(members, t)
			continue
		case isCollection(p.shape) && t.Predicate == vocab.RDFType && t.Object == vocab.RDFBagClass.Term():
			continue
		}
		d.Graph = append(d.Graph, t)
	}
	slices.SortStableFunc(members, func(a, b rdf.Triple) int {
		i, _ := position(a.Predicate)
		j, _ := position(b.Predicate)
		return cmp.Compare(i, j)
	})
	for _, t := range members {
		d.Graph.Add(d.Subject, vocab.RMUses, t.Object)
	}
	return withoutNodesOf(ignored, d)
}

// withoutNodesOf drops the nodes that only ignored triples lead to.
func withoutNodesOf(ignored rdf.Graph, d rdf.Description) rdf.Description {
	if len(ignored) == 0 {
		return d
	}
	objects := map[rdf.Term][]rdf.Term{}
	for _, t := range d.Graph {
		objects[t.Subject] = append(objects[t.Subject], t.Object)
	}
	reach := func(from []rdf.Term) map[rdf.Term]bool {
		reached := map[rdf.Term]bool{d.Subject: true}
		for len(from) > 0 {
			node := from[0]
			from = from[1:]
			if !reached[node] {
				from = append(from, objects[node]...)
				reached[node] = true
			}
		}
		return reached
	}
	var from []rdf.Term
	for _, t := range ignored {
		from = append(from, t.Object)
	}
	viaIgnored, needed := reach(from), reach(slices.Clone(objects[d.Subject]))
	d.Graph = slices.DeleteFunc(d.Graph, func(t rdf.Triple) bool { return viaIgnored[t.Subject] && !needed[t.Subject] })
	return d
}

// ReadPrefill reads a requirement or a collection that is posted to a dialog's
// address, as the factory would, but requires no property. It returns
// exchange.ErrPass for a body that is not RM 1.0's.
func ReadPrefill(x *exchange.Exchange, c catalog.Collection, address rdf.IRI) (rdf.Description, error) {
	if v1.DomainOf(c.Shape) != v1.RM || !v1.Claims(x) {
		return rdf.Description{}, exchange.ErrPass
	}
	p := projectionOf(x, c)
	body, _, err := p.readRequest(address)
	if err != nil {
		return body, err
	}
	body, empty := p.toCore(body, nil), rdf.String("")
	body.Graph = slices.DeleteFunc(body.Graph, func(t rdf.Triple) bool { return t.Subject == body.Subject && t.Object == empty })
	return body, nil
}
