package cm1

import (
	"net/http"
	"slices"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// links are the values of one property of a change request, as a collref names them.
type links struct {
	*resolver
	resource *resource.Resource
	property rdf.IRI
}

func linksIn(x *exchange.Exchange, r *resource.Reader) (l links, err error) {
	if l.resource, err = v1.CM.ResourceIn(x, r); err != nil {
		return l, err
	}
	l.resolver = resolverOn(namesAsRequested(x, l.resource.Project), r, l.resource)
	text := x.Named.ByName("property")
	property, _ := l.resolve(text)
	if !r.HasLinks(l.resource, property) || l.of(property).Local == "" {
		if l.err != nil {
			return l, l.err
		}
		return l, fault.NoSuchLinks.With(string(l.resource.IRI), text)
	}
	l.property = property
	return l, nil
}

// withValues returns the resource with the property's values, which for its children it does not store.
func (l links) withValues(r *resource.Reader) (rdf.Description, error) {
	if l.property == vocab.OwnChild {
		return listing.Select(r, l.resource, resource.Selection{{Property: l.property}}, nil)
	}
	return l.resource.Description(), nil
}

func getLinks(x *exchange.Exchange) error {
	var l links
	var nested resource.Selection
	var d rdf.Description
	err := x.Read(func(r *resource.Reader) (err error) {
		if l, err = linksIn(x, r); err != nil {
			return err
		}
		if nested, err = params.Properties(x, l.schema); err != nil {
			return err
		}
		d = l.resource.Description()
		if r.IsKnownProperty(l.property) {
			d, err = listing.Select(r, l.resource, resource.Selection{{Property: l.property}, {Property: l.property, Nested: nested}}, x.BaseURL)
		}
		return err
	})
	if err != nil {
		return err
	}
	shown := resource.Selection{{Property: l.property, Nested: nested}}
	return respondToRead(x, l.resource, shown, func(mediaType string) error { return l.send(x, http.StatusOK, mediaType, d, nested) })
}

func (l links) send(x *exchange.Exchange, status int, mediaType string, d rdf.Description, nested resource.Selection) error {
	v := newView(l.names, v1.IsJSON(mediaType), d.Graph, new(rdfio.Loss))
	at := v.node(d.Subject)
	f := field{name: l.of(l.property), collref: l.collref(l.resource.IRI, l.property)}
	f.values = v.values(at, l.property, v.shownValues(at, l.property), nested, 0)
	response.ReportLoss(x, v.loss)
	switch err := v.check(d.Subject); {
	case err != nil:
		return err
	case v.json:
		return x.SendBytes(status, mediaType, append(maybeIndent(x, appendArray(nil, f.values)), '\n'))
	}
	return declaring(collectionElement(f).Declaring(rootPrefixes...), []field{f}).Send(x, status, mediaType)
}

func postLinks(x *exchange.Exchange) error { return changeLinks(x, http.StatusCreated) }

func putLinks(x *exchange.Exchange) error { return changeLinks(x, http.StatusOK) }

// changeLinks adds the body's links if the status is to be 201, and else replaces all links
// by them.
func changeLinks(x *exchange.Exchange, status int) error {
	var l links
	err := x.Read(func(r *resource.Reader) (err error) {
		l, err = linksIn(x, r)
		return err
	})
	if err != nil {
		return err
	}
	adding := status == http.StatusCreated
	sent, err := l.read(x, adding)
	if err != nil {
		return err
	}
	mediaType, err := v1.Negotiate(x, v1.ChangeRequestTypes)
	if err != nil {
		return err
	}
	var d rdf.Description
	err = x.Write(func(w *resource.Writer) (err error) {
		if l, err = linksIn(x, w.Reader); err != nil {
			return err
		}
		if l.resource, err = l.change(x, w, sent, adding); err == nil {
			d, err = l.withValues(w.Reader)
		}
		return err
	})
	if err != nil {
		return err
	}
	response.SetValidators(x, l.resource, resource.Selection{{Property: l.property}})
	x.Set("Location", l.collref(l.resource.IRI, l.property)) // a link has no URI of its own
	return l.send(x, status, mediaType, d, nil)
}

func (l links) change(x *exchange.Exchange, w *resource.Writer, sent []entry, adding bool) (*resource.Resource, error) {
	withValues, err := l.withValues(w.Reader)
	if err != nil {
		return nil, err
	}
	in := newBodyParser(l.resolver, v1.IsJSON(x.ContentType()), l.resource.IRI, withValues)
	if adding {
		for _, s := range in.shownValues(in.current, l.property) {
			in.body.Graph.Add(in.body.Subject, l.property, s.shown)
		}
	}
	in.join(l.property, field{name: l.of(l.property), values: sent, list: true})
	if err := in.addFields(); err != nil {
		return nil, err
	}
	u := resource.Update{If: x.Precondition(), Partial: true}
	if len(sent) > 0 || w.IsKnownProperty(l.property) {
		u.Named = []rdf.IRI{l.property}
	}
	return w.Update(l.resource.IRI, in.complete(u, false))
}

// read returns the links in a body: one alone, or those in an array, in an
// element named after the property, in an oslc_cm:Collection or in the change request.
func (l links) read(x *exchange.Exchange, needsOne bool) ([]entry, error) {
	if err := checkContentType(x); err != nil {
		return nil, err
	}
	root, err := readRoot(x, l.names)
	isRDF := root.name.Space == vocab.RDF || root.name.Local == "ChangeRequest" && root.name.Space == vocab.CM ||
		root.name.Local == "" && !root.list && len(root.values) == 1 && root.values[0].uri == "" && isCoreJSON(root.values[0])
	switch {
	case v1.WantsCore(x) && !v1.IsMediaType(x.ContentType()) || isRDF && v1.CoreCanTake(x):
		return nil, exchange.ErrPass
	case err != nil:
		return nil, err
	}
	own := l.of(l.property)
	sent, isList := root.values, root.list || root.name.Local == own.Local || root.name.Local == "Collection"
	if len(sent) == 1 && !root.list && root.collref == "" && sent[0].fields != nil && (sent[0].uri == "" || sent[0].uri == x.URL(l.resource.IRI)) {
		inside := sent[0].fields
		sent = nil
		for _, f := range inside {
			switch wrapped := root.name.Local == own.Local || root.name.Local == "Collection"; {
			case wrapped && len(f.values) == 0: // a mistake, which must not be taken for an empty list
				return nil, fault.NotLinks.With(own.String())
			case wrapped || f.name.Local == own.Local || f.name.Local == "results":
				sent = append(sent, f.values...)
				isList = f.collref == "" || len(f.values) > 0
			}
		}
	}
	isEmpty := func(e entry) bool { return !e.isLiteral() && e.uri == "" && e.nodeID == "" }
	if len(sent) == 0 && (needsOne || !isList) || slices.ContainsFunc(sent, isEmpty) {
		return nil, fault.NotLinks.With(own.String())
	}
	return sent, nil
}
