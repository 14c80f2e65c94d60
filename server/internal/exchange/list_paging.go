package exchange

import (
	"strconv"

	"oslcd/rdf"
)

// PageOfList is PageLinks for a list that is in memory, whose pages are counted from its start.
// It also returns the page's bounds in the list.
func (x *Exchange) PageOfList(address rdf.IRI, p Paging, length int) (from, to int, previous, next string) {
	from = min(p.Start, length)
	if p.Limit == 0 {
		return from, length, "", ""
	}
	to = min(from+p.Limit, length)
	link := func(start int) string {
		return WithParameter(x.FirstPage(address), startParameter, strconv.Itoa(start))
	}
	if from > 0 {
		previous = link(max(0, from-p.Limit))
	}
	if to < length {
		next = link(to)
	}
	return from, to, previous, next
}
