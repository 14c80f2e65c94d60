package listing

import (
	"errors"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// Named returns the resource that a text names as people do: by its URI, identifier or UUID, or else, in any case, by
// a former identifier, its whole title or a user's name. If link is set, the resource is one in its range.
// It returns fault.NothingNamed alike for one that does not exist and one that the caller may not read.
func Named(r *resource.Reader, base *baseurl.Base, text string, link *shapes.Property) (*resource.Resource, error) {
	if naming.IsURI(text) || strings.HasPrefix(text, resource.ResourcesPath) {
		return r.Get(base.Local(rdf.IRI(text)))
	}
	inRange := rangeOf(r, link)
	res, err := withIdentifier(r, text)
	switch {
	case err == nil && (inRange == nil || link.Admits(res.Shape)):
		return res, nil
	case err != nil && !resource.IsAbsent(err), link == nil && errors.Is(err, fault.ResourceDeleted):
		return nil, err
	}
	var exactly, inAnyCase query.Or
	for _, property := range [...]rdf.IRI{vocab.DCIdentifier, vocab.OwnFormerIdentifier, vocab.DCTitle, vocab.FOAFName, vocab.FOAFNick} {
		exactly = append(exactly, query.Equals(property, rdf.String(text)))
		inAnyCase = append(inAnyCase, query.Match{Property: property, Parts: []string{text}})
	}
	for _, where := range [...]query.Condition{exactly, inAnyCase} { // the first needs no scan of the titles
		const listed = 5
		found, result, err := Find(r, Listing{Query: query.Query{Where: query.And{inRange, where}}, Page: query.Page{Limit: listed}})
		switch {
		case err != nil:
			return nil, err
		case len(found) == 1:
			return r.Get(found[0].IRI)
		case len(found) > 1:
			return nil, fault.SeveralNamed.With(strconv.Itoa(result.Total), strconv.Quote(text), candidates(found))
		}
	}
	if res != nil && !link.IsPerson() { // outside the range, which is for a write to allow or refuse
		return res, nil
	}
	return nil, r.Caller.NotFoundError(fault.NothingNamed.With(strconv.Quote(text)))
}

func withIdentifier(r *resource.Reader, text string) (*resource.Resource, error) {
	res, err := r.Get(resource.IRIOf(strings.TrimPrefix(text, "#")))
	if id, invalid := uuid.Parse(text); invalid == nil && resource.IsAbsent(err) {
		return r.GetByUUID(id)
	}
	return res, err
}

// rangeOf returns the condition that a resource is in a link's range, or nil if that names no type of this server.
func rangeOf(r *resource.Reader, link *shapes.Property) query.Condition {
	if link == nil {
		return nil
	}
	var classes []rdf.Term
	for _, class := range link.Range {
		if r.Catalog.Schema.ByClass(class) != nil {
			classes = append(classes, class.Term())
		}
	}
	if classes == nil {
		return nil
	}
	return query.Equals(vocab.RDFType, classes...)
}

func candidates(found []*resource.Resource) string {
	names := make([]string, len(found))
	for i, res := range found {
		names[i] = res.Identifier() + " (" + res.Shape.Title + ", " + res.Project.Key + ")"
	}
	return strings.Join(names, ", ")
}
