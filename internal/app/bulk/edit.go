package bulk

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Values holds values by property. A plain string is read as the property's type: as a number, a date, the label of a
// choice, or for a link a URI, listing.CurrentUser or what listing.Named takes. Any other name of a person stays a name.
type Values map[rdf.IRI][]rdf.Term

// properties returns those that the operation names, in a fixed order.
func (o Operation) properties() []rdf.IRI {
	var all []rdf.IRI
	for _, values := range [...]Values{o.Set, o.Add, o.Remove} {
		all = slices.AppendSeq(all, maps.Keys(values))
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (j *job) checkValues(o Operation) error {
	s := j.Catalog.Schema
	for _, property := range o.properties() {
		if j.Caller.Person == "" && slices.Contains(slices.Concat(o.Set[property], o.Add[property], o.Remove[property]), rdf.String(listing.CurrentUser)) {
			return j.Caller.NotFoundError(fault.BulkNoCurrentUser.With(listing.CurrentUser))
		}
		if _, set := o.Set[property]; set && len(o.Add[property])+len(o.Remove[property]) > 0 {
			return fault.BulkSetAndMore.With(s.Name(property))
		}
	}
	return nil
}

// edit changes a resource's values, and takes an action, in one update.
func (j *job) edit(res *resource.Resource, o Operation) (*resource.Resource, error) {
	res, err := j.Get(res.IRI) // again, since the step for another may have changed its parents
	if err != nil {
		return nil, err
	}
	u := resource.Update{Body: rdf.Description{Subject: res.Subject()}, Partial: true, Action: o.Action}
	dropped := map[rdf.Triple]bool{}
	for _, property := range o.properties() {
		had, err := j.valuesOf(res, property)
		if err != nil {
			return nil, err
		}
		if len(had) == 0 && isOfOtherType(res, property) {
			if len(o.Set[property])+len(o.Add[property]) == 0 {
				continue
			}
			return nil, fault.BulkNotOfType.With(res.Shape.Title, res.Project.Schema.Name(property))
		}
		values, err := j.changed(res, property, had, o)
		if err != nil {
			return nil, err
		}
		for _, v := range had {
			dropped[rdf.Triple{Subject: res.Subject(), Predicate: property, Object: v}] = !slices.Contains(values, v)
		}
		for _, v := range slices.DeleteFunc(values, rdf.Term.IsBlank) {
			u.Body.Graph.Add(res.Subject(), property, v)
		}
		u.Named = append(u.Named, property)
	}
	// The blank nodes and the labels of the values that stay are left as they are.
	u.Format = merge.Format{Flat: true, Show: func(t rdf.Triple) (rdf.Triple, bool) { return t, !t.Object.IsBlank() || dropped[t] }}
	return j.Update(res.IRI, u)
}

// isOfOtherType reports whether a property is one that shapes describe, but not the resource's.
func isOfOtherType(res *resource.Resource, property rdf.IRI) bool {
	return res.Shape.Property(property) == nil && res.Project.Schema.Property(property) != nil && property != vocab.OwnChild
}

func (j *job) valuesOf(res *resource.Resource, property rdf.IRI) (_ []rdf.Term, err error) {
	g := res.Graph
	if property == vocab.OwnChild {
		g, err = j.AppendChildren(j.Context, nil, res)
	}
	return slices.Collect(g.Objects(res.Subject(), property)), err
}

// changed returns a property's values after an operation. One that is there already stays as it is stored.
func (j *job) changed(res *resource.Resource, property rdf.IRI, had []rdf.Term, o Operation) (values []rdf.Term, err error) {
	matching := func(sent, read rdf.Term) func(rdf.Term) bool {
		return func(stored rdf.Term) bool {
			return means(res, property, read, stored) || stored.IsBlank() && means(res, property, sent, stored)
		}
	}
	added, set := o.Set[property]
	if !set {
		values, added = slices.Clone(had), o.Add[property]
	}
	for _, sent := range o.Remove[property] {
		read, err := j.read(res, property, sent)
		if err != nil && !errors.Is(err, fault.NoSuchTarget) {
			return nil, err
		}
		values = slices.DeleteFunc(values, matching(sent, read))
	}
	for _, sent := range added {
		read, err := j.read(res, property, sent)
		if i := slices.IndexFunc(had, matching(sent, read)); i >= 0 {
			read = had[i]
		} else if err != nil {
			return nil, err
		}
		values = append(values, read)
	}
	return graphs.DistinctTerms(values), nil
}

// read returns a value as the property would store it. A value that it cannot take is left for the update to refuse.
func (j *job) read(res *resource.Resource, property rdf.IRI, v rdf.Term) (rdf.Term, error) {
	p := res.Shape.Property(property)
	if property == vocab.OwnChild && p == nil {
		p = untitledChild
	}
	if p == nil {
		return v, nil
	}
	if property == vocab.OwnChild || p.IsLink() && len(p.Allowed) == 0 {
		return j.link(p, v)
	}
	if accepted, err := p.Accept(v); err == nil {
		return accepted, nil
	}
	return v, nil
}

// untitledChild stands for oslcd:child in a shape that does not describe it.
var untitledChild = &shapes.Property{Definition: vocab.OwnChild, Name: "child"}

// A linkText is a text that was sent for a link, and a linkTarget what it stands for.
type (
	linkText struct {
		property *shapes.Property
		text     string
	}
	linkTarget struct {
		term rdf.Term
		err  error
	}
)

// link returns what a value links to, or else the value. It looks each text up once, for all the resources.
func (j *job) link(p *shapes.Property, v rdf.Term) (rdf.Term, error) {
	key := linkText{p, strings.TrimSpace(v.Value())}
	switch {
	case v == rdf.String(listing.CurrentUser):
		return j.Caller.Person.Term(), nil
	case !v.IsLiteral() || key.text == "" || naming.IsURI(key.text):
		return j.AsLink(v), nil
	}
	target, known := j.targets[key]
	if known {
		return target.term, target.err
	}
	res, err := listing.Named(j.Reader, j.BaseURL, key.text, p)
	switch absent := errors.Is(err, fault.NothingNamed) || resource.IsAbsent(err); {
	case err == nil:
		target = linkTarget{res.Subject(), nil}
	case absent && p.IsPerson():
		target = linkTarget{v, nil}
	case absent:
		target = linkTarget{v, fault.NoSuchTarget.With(key.text, cmp.Or(p.Title, p.Name))}
	default:
		target = linkTarget{v, err}
	}
	j.targets[key] = target
	return target.term, target.err
}

// means reports whether a value that was sent stands for a stored one.
func means(res *resource.Resource, property rdf.IRI, sent, stored rdf.Term) bool {
	switch {
	case sent == stored:
		return true
	case !sent.IsLiteral():
		return false
	case stored.IsBlank():
		name := shapes.NameOfPerson(sent)
		return name != "" && graphs.NameIn(res.Graph, stored) == name
	case !stored.IsLiteral():
		return false
	case literal.KindOf(sent.Datatype()) == literal.Text:
		return literal.KindOf(stored.Datatype()) == literal.Text && sent.Language() == "" && sent.Datatype() == vocab.XSDString && sent.Value() == literal.PlainText(stored)
	}
	return bytes.Equal(literal.AppendKey(nil, property, sent), literal.AppendKey(nil, property, stored))
}
