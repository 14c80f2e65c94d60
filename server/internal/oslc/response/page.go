package response

import (
	"strconv"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// UnknownTotal is the total of a list whose length is not known.
const UnknownTotal = -1

// DescribePage adds to a list the oslc:ResponseInfo of the page that is sent.
func (out *Writer) DescribePage(d Document, total int, previous, next string) {
	x, base := out.Exchange, d.node.IRI()
	out.NeedsPage = false
	whole := len(x.Parameters()) == 0 && previous == "" && next == ""
	if whole && out.Syntax != rdf.OSLCJSON { // nothing is paged
		if total != UnknownTotal {
			d.Add(vocab.OSLCTotalCount, literal.OfInt(total))
		}
		return
	}
	page := x.RequestURL()
	isList := page == x.URL(base) // as for a query that is posted
	info := Document{d.Description, rdf.IRI(page).Term()}
	switch {
	case isList && len(x.Parameters()) > 0: // clients look for an element apart from the container's
		info.node = rdf.IRI(x.URLWith(base)).Term()
	case isList:
		info.node = rdf.Blank("page")
	}
	if out.Syntax == rdf.OSLCJSON {
		d.Add(vocab.OSLCResponseInfo, info.node)
	}
	info.Link(vocab.RDFType, vocab.OSLCResponseInfoClass)
	if total != UnknownTotal {
		info.Add(vocab.DCTitle, rdf.String("Results: "+strconv.Itoa(total))) // a client reads the total here
		info.Add(vocab.OSLCTotalCount, literal.OfInt(total))
	}
	info.Link(vocab.OSLCNextPage, rdf.IRI(next))
	info.Link(vocab.OSLCPreviousPage, rdf.IRI(previous))
}
