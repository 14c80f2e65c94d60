package web

import (
	"net/http"
	"strconv"

	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// The limits on what a page shows of one subject.
const (
	maxProperties   = 300 // of one node
	maxValues       = 100 // of one property
	maxWindowValues = 500 // of the property that the request names
	maxDepth        = 4   // of nodes inside nodes

	// pageBudget is about how many bytes a page spends on values. After that, a
	// property shows only the start of its first value.
	pageBudget    = 256 << 10
	valueOverhead = 200 // the markup around one value
	minTextLimit  = 400
)

const (
	propertyParameter = "property"
	fromParameter     = "from"
)

// A window is the part of a subject's values that a request asks to see more of:
// those of one property, from an offset. The first of them is shown whole.
type window struct {
	property rdf.IRI
	from     int
	allLinks bool // every property gets maxWindowValues

	page   address // without the window
	turtle string  // the link to the RDF, which has all that the page leaves out
}

func windowOf(x *exchange.Exchange, subject address, turtle string) (window, error) {
	from, err := x.Number(fromParameter, 0, 0)
	if x.Request.Method == http.MethodPost { // a refused form, which is shown at another address
		subject.path = page.Href(x, subject.path)
	} else {
		subject.path = ""
	}
	return window{rdf.IRI(x.Parameter(propertyParameter)), from, x.Parameter("links") == "all", subject, page.Href(x, turtle)}, err
}

// linkTo returns the link to a property's values from an offset.
func (w window) linkTo(property rdf.IRI, from int) string {
	if len(property) > page.MaxLinkLength {
		return w.turtle
	}
	return w.page.with(propertyParameter, string(property)).with(fromParameter, strconv.Itoa(from)).String() + "#values"
}
