package core

import (
	"cmp"
	"iter"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/store/query"
	"oslcd/vocab"
)

func getCollection(x *exchange.Exchange) error {
	var l listing.Listing
	var results *listing.Results
	a, unacceptable := negotiateItems(x)
	paging, unpageable := readPaging(x)
	properties, predefined := []rdf.IRI{vocab.RDFSMember}, x.Named.ByName("query")
	if !a.isAtom() {
		properties = memberProperties(x)
	}
	err := x.Read(func(r *resource.Reader) error {
		c, err := x.CollectionIn(r)
		if err = cmp.Or(err, unacceptable, unpageable); err != nil {
			return err
		}
		if l, err = Listing(x, c); err != nil {
			return err
		}
		if predefined != "" {
			err = listing.Narrow(r, &l, predefined)
		} else {
			err = x.CheckList(a.mediaType)
		}
		if err != nil {
			return err
		}
		l.Select = a.selecting(l.Select)
		if l.Page = paging.Page; len(properties) == 0 {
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
	if a.title = l.In.Project.Title + ": " + l.In.Shape.Title; predefined != "" {
		base, a.title = listing.QueryIRI(l.In, predefined), a.title+" ("+predefined+")"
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
func describeResult(a *answer, base rdf.IRI, paging exchange.Paging, results *listing.Results) rdf.Description {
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
	a.needsPage = false
	whole := len(x.Parameters()) == 0 && previous == "" && next == ""
	if whole && a.syntax != rdf.OSLCJSON { // nothing is paged
		if total != uncounted {
			d.add(vocab.OSLCTotalCount, literal.OfInt(total))
		}
		return
	}
	page := x.RequestURL()
	isList := page == x.URL(base) // as for a query that is posted
	info := document{d.Description, rdf.IRI(page).Term()}
	switch {
	case isList && len(x.Parameters()) > 0: // clients look for an element apart from the container's
		info.node = rdf.IRI(x.URLWith(base)).Term()
	case isList:
		info.node = rdf.Blank("page")
	}
	if a.syntax == rdf.OSLCJSON {
		d.add(vocab.OSLCResponseInfo, info.node)
	}
	info.link(vocab.RDFType, vocab.OSLCResponseInfoClass)
	if total != uncounted {
		info.add(vocab.DCTitle, rdf.String("Results: "+strconv.Itoa(total))) // a client reads the total here
		info.add(vocab.OSLCTotalCount, literal.OfInt(total))
	}
	info.link(vocab.OSLCNextPage, rdf.IRI(next))
	info.link(vocab.OSLCPreviousPage, rdf.IRI(previous))
}

// members yields the results with their pseudo-properties.
func members(results *listing.Results, q query.Query, start int) iter.Seq2[rdf.Description, error] {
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

func postQuery(x *exchange.Exchange) error {
	if err := ReadQueryForm(x, exchange.RDFTypes); err != nil {
		return err
	} else if x.WantsCSV() {
		return getCollectionCSV(x)
	}
	return getCollection(x)
}
