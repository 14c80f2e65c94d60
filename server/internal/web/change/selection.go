package change

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
)

// A selection is the resources that a request is about.
type selection struct {
	bulk.Selection
	x         *exchange.Exchange
	in        catalog.Collection
	back      string
	resources []*resource.Resource // none for all that match
	count     int
}

func selectionOf(x *exchange.Exchange, r *resource.Reader) (s *selection, err error) {
	s = &selection{x: x}
	s.in, err = x.CollectionIn(r)
	if err != nil {
		return nil, err
	}
	if err := r.MayWrite(s.in.Project); err != nil {
		return nil, err
	}
	seen, err := x.Number(seenParameter, 0, 0)
	if err != nil {
		return nil, err
	}
	s.Seen, s.Except, s.back = uint64(seen), irisIn(x, exceptParameter), backOf(x, string(s.in.IRI()))
	if x.Parameter(allParameter) != "" {
		return s, s.readQuery(r)
	}
	s.IRIs = irisIn(x, idParameter)
	if len(s.IRIs) == 0 {
		return nil, fault.BulkNoSelection
	} else if len(s.IRIs) > listing.MaxPageSize {
		return nil, fault.BulkTooMany.With(strconv.Itoa(len(s.IRIs)), strconv.Itoa(listing.MaxPageSize))
	}
	for _, iri := range s.IRIs {
		res, err := r.Get(iri)
		if err == nil {
			s.resources = append(s.resources, res)
		} else if len(s.IRIs) == 1 || !resource.IsAbsent(err) { // of several, the write names those that have gone
			return nil, err
		}
	}
	s.count = len(s.IRIs)
	if s.count == 1 {
		s.back = backOf(x, string(s.IRIs[0]))
	}
	return s, nil
}

func (s *selection) readQuery(r *resource.Reader) (err error) {
	x := s.x
	l := listing.Listing{In: s.in, BaseURL: x.BaseURL, Page: query.Page{Limit: 1}}
	text := views.Query{Where: x.Parameter("oslc.where"), SearchTerms: x.Parameter("oslc.searchTerms"), Prefix: strings.Join(x.Values("oslc.prefix"), ",")}
	if err := x.CheckUnique("oslc.where", "oslc.searchTerms"); err != nil {
		return err
	}
	l.Query, err = params.ViewParser(x)(text, s.in)
	if err != nil {
		return err
	}
	if err := params.CM(x).Narrow(&l); err != nil {
		return err
	}
	if name := x.Parameter(QueryParameter); name != "" {
		if _, err := params.Narrow(x, r, &l, name); err != nil {
			return err
		}
	}
	l.Query.OrderBy = nil
	_, result, err := listing.Find(r, l)
	if err != nil {
		return err
	}
	s.Query, s.count = &l, result.Total
	return nil
}

// only returns the resource if just one is selected, and else nil.
func (s *selection) only() *resource.Resource {
	if s.Query == nil && s.count == 1 {
		return s.resources[0]
	}
	return nil
}

// fields returns the request's parameters that say what is selected and which form it is.
func (s *selection) fields() []exchange.Parameter {
	return slices.DeleteFunc(slices.Clone(s.x.Parameters()), func(p exchange.Parameter) bool {
		switch p.Name {
		case allParameter, backParameter, fieldParameter, doParameter, stateParameter:
			return false
		case idParameter:
			return s.Query != nil
		case QueryParameter, "oslc.where", "oslc.searchTerms", "oslc.prefix", "oslc_cm.query":
			return s.Query == nil
		}
		return true
	})
}

func irisIn(x *exchange.Exchange, name string) (iris []rdf.IRI) {
	known := map[string]bool{} // a grouped list may show a resource twice
	for _, id := range x.Values(name) {
		if !known[id] {
			known[id], iris = true, append(iris, resource.IRIOf(id))
		}
	}
	return iris
}

// counted returns a number of a collection's resources in words.
func counted(count int, in catalog.Collection) string {
	if count == 1 {
		return "1 " + page.MidSentence(in.Shape.Title)
	}
	return page.Number(count) + " " + page.MidSentence(page.Plural(in.Shape))
}
