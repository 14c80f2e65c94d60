package core

import (
	"cmp"
	"iter"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/internal/schema"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// parserOf returns a parser with the schema's prefixes and those that the request declares.
func parserOf(x *exchange.Exchange, s *schema.Schema) (*query.Parser, error) {
	parser := &query.Parser{Prefixes: s.Prefixes, Limits: x.QueryLimits}
	for _, p := range x.Parameters() {
		if p.Name == "oslc.prefix" || p.Name == "oslc_prefixes" {
			if err := parser.Declare(p.Value); err != nil {
				return nil, err
			}
		}
	}
	return parser, nil
}

// readListing reads the parameters of OSLC Query, and adds those of CM 1.0.
func readListing(x *exchange.Exchange, c ops.Collection) (l ops.Listing, err error) {
	l = ops.Listing{In: c, Site: x.Site}
	parser, err := parserOf(x, c.Project.Schema)
	if err != nil {
		return l, err
	}
	parameter := func(name string) string {
		text, repeated := x.Only(name)
		err = cmp.Or(err, repeated)
		return text
	}
	var errs [6]error
	l.Query.Where, errs[0] = parser.Where(parameter("oslc.where"))
	l.Query.Search, errs[1] = parser.SearchTerms(parameter("oslc.searchTerms"))
	l.Query.OrderBy, errs[2] = parser.OrderBy(parameter("oslc.orderBy"))
	l.Select, errs[3] = parser.Select("oslc.select", parameter("oslc.select"))
	if l.Select == nil {
		l.Select, errs[4] = memberSelection(x, c.Project.Schema)
		l.KnownOnly = l.Select != nil
	}
	errs[5] = x.CMQuery.Narrow(&l)
	return l, cmp.Or(err, cmp.Or(errs[:]...))
}

// memberSelection returns what oslc.properties asks of the members. Strictly it
// is about the container, as in rdfs:member{dcterms:title}, but clients also use
// it as they would oslc.select.
func memberSelection(x *exchange.Exchange, s *schema.Schema) (query.Selection, error) {
	selection, err := propertiesOf(x, s)
	for _, selected := range selection {
		if selected.Property == vocab.RDFSMember || selected.Property == vocab.LDPContains {
			selection = selected.Nested
			break
		}
	}
	alwaysShown := []rdf.IRI{vocab.OSLCTotalCount, vocab.OSLCNextPage, vocab.OSLCScore, vocab.OSLCOrder}
	return slices.DeleteFunc(selection, func(s query.Selected) bool { return slices.Contains(alwaysShown, s.Property) }), err
}

// readPaging pages if the client asks for it in any way, unless it says not to.
func readPaging(x *exchange.Exchange) (exchange.Paging, error) {
	size, err := x.CMPageSize(0)
	if err == nil {
		size, err = x.Number("oslc.pageSize", 1, size)
	}
	if err != nil {
		return exchange.Paging{}, err
	}
	switch paging := x.Parameter("oslc.paging"); strings.ToLower(paging) {
	case "true":
		size = cmp.Or(size, exchange.DefaultPageSize)
	case "false":
		size = 0
	case "":
	default:
		return exchange.Paging{}, fault.BadParameter.With("oslc.paging", strconv.Quote(paging), "true, false")
	}
	return x.Paging(size)
}

// negotiatePages begins the answer for a list that takes paging, but no query.
func negotiatePages(x *exchange.Exchange) (*answer, exchange.Paging, error) {
	a, unacceptable := negotiateItems(x)
	paging, err := readPaging(x)
	return a, paging, cmp.Or(unacceptable, err, refuseQuery(x))
}

func getCollection(x *exchange.Exchange) error {
	var l ops.Listing
	var results *ops.Results
	var tag string
	a, unacceptable := negotiateItems(x)
	paging, unpageable := readPaging(x)
	properties, predefined := []rdf.IRI{vocab.RDFSMember}, x.Named.ByName("query")
	if !a.isAtom() {
		properties = memberProperties(x)
	}
	err := x.Read(func(r *ops.Reader) error {
		c, err := x.CollectionIn(r)
		if err = cmp.Or(err, unacceptable, unpageable); err != nil {
			return err
		}
		if l, err = readListing(x, c); err != nil {
			return err
		}
		if predefined != "" {
			if err := r.Narrow(&l, predefined); err != nil {
				return err
			}
		} else if tag = containerTag(r, a); x.HasCopy(tag) {
			return nil
		}
		l.Select = a.selecting(l.Select)
		if l.Page = paging.Page; len(properties) == 0 {
			l.Page.Limit = 1 // only the count is shown
		}
		results, err = r.List(l)
		return err
	})
	if err != nil {
		return err
	}
	if results == nil {
		x.Set("Etag", tag)
		x.SendStatus(http.StatusNotModified)
		return nil
	}
	defer results.Release()
	base := l.In.IRI()
	if a.title = l.In.Project.Title + ": " + l.In.Shape.Title; predefined != "" {
		base, a.title = l.In.QueryIRI(predefined), a.title+" ("+predefined+")"
	} else {
		announceContainer(x, l.In)
		x.Set("Etag", tag)
	}
	d := describeResult(a.using(l.In.Project.Schema), base, paging, results)
	inlineDialogs(x, &d, l.In)
	if len(properties) == 0 {
		return a.send(http.StatusOK, d)
	}
	if a.syntax == rdf.OSLCJSON {
		properties = properties[:1] // its clients know no LDP
	}
	return a.sendList(d, members(results, l.Query, paging.Start), properties...)
}

// describeResult returns the container and the information about this page. The
// container has no title, which one client would take for a hit.
func describeResult(a *answer, base rdf.IRI, paging exchange.Paging, results *ops.Results) rdf.Description {
	d := newContainer(base)
	previous, next := a.x.PageLinks(base, paging, results.Result)
	describePage(a, d, results.Total, previous, next)
	return *d.Description
}

func newContainer(iri rdf.IRI) document {
	d := newDocument(iri.Term(), vocab.LDPDirectContainerClass)
	d.Graph = slices.Grow(d.Graph, 10)
	d.link(vocab.LDPMembershipResource, iri)
	d.link(vocab.LDPHasMemberRelation, vocab.RDFSMember)
	return d
}

// uncounted is the total of a list whose length is not known.
const uncounted = -1

// describePage adds to a list the information about the page that is sent.
func describePage(a *answer, d document, total int, previous, next string) {
	x, base := a.x, d.node.IRI()
	if len(x.Parameters()) == 0 && a.syntax != rdf.OSLCJSON { // the page is the container itself
		d.add(vocab.OSLCTotalCount, value.OfInt(total))
		return
	}
	page := x.URL(base) + "?" + x.Request.URL.RawQuery
	if x.Request.Method == http.MethodPost {
		page = x.URLWith(base)
	}
	info := document{d.Description, rdf.IRI(page).Term()}
	if len(x.Parameters()) == 0 {
		info.node = rdf.Blank("page")
	}
	if a.syntax == rdf.OSLCJSON {
		d.add(vocab.OSLCResponseInfo, info.node)
	}
	info.link(vocab.RDFType, vocab.OSLCResponseInfoClass)
	if total != uncounted {
		info.add(vocab.DCTitle, rdf.String("Results: "+strconv.Itoa(total))) // a client reads the total here
		info.add(vocab.OSLCTotalCount, value.OfInt(total))
	}
	info.link(vocab.OSLCNextPage, rdf.IRI(next))
	info.link(vocab.OSLCPreviousPage, rdf.IRI(previous))
}

// members yields the results with their pseudo-properties.
func members(results *ops.Results, q query.Query, start int) iter.Seq2[rdf.Description, error] {
	return func(yield func(rdf.Description, error) bool) {
		g := make(rdf.Graph, 0, 8)
		for member, err := range results.Members() {
			d := member.Description
			if start++; len(q.Search)+len(q.OrderBy) > 0 {
				own := 0
				for own < len(d.Graph) && d.Graph[own].Subject == d.Subject {
					own++
				}
				g = append(g[:0], d.Graph[:own]...)
				if len(q.Search) > 0 {
					g.Add(d.Subject, vocab.OSLCScore, value.OfInt(member.Score))
				}
				g.Add(d.Subject, vocab.OSLCOrder, value.OfInt(start))
				g = append(g, d.Graph[own:]...)
				d.Graph = g
			}
			if !yield(d, err) {
				return
			}
		}
	}
}
