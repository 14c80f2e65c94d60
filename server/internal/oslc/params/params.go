// Package params reads the query parameters of OSLC Core and CM 1.0. Both kinds
// apply whichever protocol answers a request.
package params

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// Parser returns a parser with the schema's prefixes and those that the request declares.
func Parser(x *exchange.Exchange, s *shapes.Schema) (*querylang.Parser, error) {
	parser := &querylang.Parser{Prefixes: s.Prefixes, Limits: x.QueryLimits}
	for _, p := range x.Parameters() {
		if p.Name == "oslc.prefix" || p.Name == "oslc_prefixes" {
			if err := parser.Declare(p.Value); err != nil {
				return nil, err
			}
		}
	}
	return parser, nil
}

// Properties returns the selection in oslc.properties and oslc_cm.properties, or nil.
func Properties(x *exchange.Exchange, s *shapes.Schema) (resource.Selection, error) {
	if !x.HasParameters() {
		return nil, nil
	}
	return PropertiesWith(x, s, CM(x))
}

// PropertiesWith is Properties for a caller that has read oslc_cm.properties itself.
func PropertiesWith(x *exchange.Exchange, s *shapes.Schema, cm CMQuery) (resource.Selection, error) {
	if err := x.CheckUnique("oslc.properties", "oslc_properties"); err != nil {
		return nil, err
	}
	parser, err := Parser(x, s)
	if err != nil {
		return nil, err
	}
	if cm.Err != nil {
		return nil, cm.Err
	}
	selection, err := parser.Select("oslc.properties", cmp.Or(x.Parameter("oslc.properties"), x.Parameter("oslc_properties")))
	return append(selection, cm.Select...), err
}

// Listing reads the parameters of OSLC Query, and adds those of CM 1.0.
func Listing(x *exchange.Exchange, c catalog.Collection) (listing.Listing, error) {
	l := listing.Listing{In: c, BaseURL: x.BaseURL}
	parser, err := Parser(x, c.Project.Schema)
	if err != nil {
		return l, err
	}
	if err := x.CheckUnique("oslc.where", "oslc.searchTerms", "oslc.orderBy", "oslc.select"); err != nil {
		return l, err
	}
	if l.Query.Where, err = parser.Where(x.Parameter("oslc.where")); err != nil {
		return l, err
	}
	if l.Query.Search, err = parser.SearchTerms(x.Parameter("oslc.searchTerms")); err != nil {
		return l, err
	}
	if l.Query.OrderBy, err = parser.OrderBy(x.Parameter("oslc.orderBy")); err != nil {
		return l, err
	}
	if l.Select, err = parser.Select("oslc.select", x.Parameter("oslc.select")); err != nil {
		return l, err
	}
	if l.Select == nil {
		if l.Select, err = memberSelection(x, c.Project.Schema); err != nil {
			return l, err
		}
		l.KnownOnly = l.Select != nil
	}
	err = CM(x).Narrow(&l)
	return l, err
}

// memberSelection returns what oslc.properties asks of the members. Strictly it
// is about the container, as in rdfs:member{dcterms:title}, but clients also use
// it as they would oslc.select.
func memberSelection(x *exchange.Exchange, s *shapes.Schema) (resource.Selection, error) {
	selection, err := Properties(x, s)
	for _, selected := range selection {
		if selected.Property == vocab.RDFSMember || selected.Property == vocab.LDPContains {
			selection = selected.Nested
			break
		}
	}
	alwaysShown := []rdf.IRI{vocab.OSLCTotalCount, vocab.OSLCNextPage, vocab.OSLCScore, vocab.OSLCOrder}
	return slices.DeleteFunc(selection, func(s resource.Selected) bool { return slices.Contains(alwaysShown, s.Property) }), err
}

// ReadQueryForm reads a query that is posted as a form. It refuses a form with no
// parameter of a query in it, naming the media types of a resource, since that is
// one sent without its Content-Type, and 200 would say that it was stored.
func ReadQueryForm(x *exchange.Exchange, resourceTypes []string) error {
	body, err := x.Body()
	if err != nil {
		return err
	}
	if form := string(body); form != "" && !strings.HasPrefix(form, "oslc") && !strings.Contains(form, "&oslc") {
		return x.Unreadable(resourceTypes)
	}
	return x.ReadForm()
}
