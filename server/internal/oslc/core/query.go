package core

import (
	"iter"
	"net/http"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

func getCollection(x *exchange.Exchange) error {
	var l listing.Listing
	var results *listing.Results
	out, unacceptable := response.NegotiateItems(x)
	var paging exchange.Paging
	var title string // of a predefined query or a view
	properties, predefined := []rdf.IRI{vocab.RDFSMember}, x.Named.ByName("query")
	if !out.IsAtom() {
		properties = ldp.MemberProperties(x)
	}
	err := x.Read(func(r *resource.Reader) error {
		c, err := x.CollectionIn(r)
		if err != nil {
			return err
		}
		if unacceptable != nil { // reported only for a collection that exists
			return unacceptable
		}
		if paging, err = params.Paging(x); err != nil {
			return err
		}
		if l, err = params.Listing(x, c); err != nil {
			return err
		}
		if predefined != "" {
			title, err = params.Narrow(x, r, &l, predefined)
		} else {
			err = x.CheckList(out.MediaType)
		}
		if err != nil {
			return err
		}
		l.Select = out.Selecting(l.Select)
		l.Page = paging.Page
		if len(properties) == 0 {
			l.Page.Limit = 1 // only the count is shown
		}
		results, err = listing.List(r, l)
		return err
	})
	if err != nil {
		return err
	}
	defer results.Release()
	base := l.In.IRI()
	out.Title = l.In.Project.Title + ": " + l.In.Shape.Title
	if predefined != "" {
		base = listing.QueryIRI(l.In, predefined)
		out.Title += " (" + title + ")"
	}
	d := describeResult(out.Using(l.In.Project.Schema), base, paging, results)
	inlineDialogs(x, &d, l.In)
	if len(properties) == 0 {
		return out.Send(http.StatusOK, d)
	}
	if out.Syntax == rdf.OSLCJSON {
		properties = properties[:1] // its clients know no LDP
	}
	return out.SendList(d, members(results, l.Query, paging.Start), properties...)
}

// describeResult returns the container and the information about this page. The
// container has no title, which one client would take for a hit.
func describeResult(out *response.Writer, base rdf.IRI, paging exchange.Paging, results *listing.Results) rdf.Description {
	d := response.NewContainer(base)
	previous, next := out.Exchange.PageLinks(base, paging, results.Result)
	out.DescribePage(d, results.Total, previous, next)
	return *d.Description
}

// members yields the results with their pseudo-properties.
func members(results *listing.Results, q query.Query, start int) iter.Seq2[rdf.Description, error] {
	return func(yield func(rdf.Description, error) bool) {
		g := make(rdf.Graph, 0, 8)
		for member, err := range results.Members() {
			d := member.Description
			start++
			if len(q.Search)+len(q.OrderBy) > 0 {
				own := 0
				for own < len(d.Graph) && d.Graph[own].Subject == d.Subject {
					own++
				}
				g = append(g[:0], d.Graph[:own]...)
				if len(q.Search) > 0 {
					g.Add(d.Subject, vocab.OSLCScore, literal.OfInt(member.Score))
				}
				g.Add(d.Subject, vocab.OSLCOrder, literal.OfInt(start))
				g = append(g, d.Graph[own:]...)
				d.Graph = g
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

func postQuery(x *exchange.Exchange) error {
	if err := params.ReadQueryForm(x, exchange.RDFTypes); err != nil {
		return err
	} else if csvexport.Wanted(x) {
		return getCollectionCSV(x)
	}
	return getCollection(x)
}
