package connlimit

import (
	"net/http"
	"strings"
)

const (
	// itemCost is about what one header field takes beside its text: a map entry, a
	// slice and two strings. A handler spends no more on a query parameter, a cookie
	// or an item of a list such as Accept.
	itemCost = 144
	// maxItems is the most fields, parameters, cookies and list items that a request may have together.
	maxItems = 10_000
)

// A headerSize is the size of a request's URL and headers.
type headerSize struct {
	text   int // in bytes
	fields int // which net/http has stored already
	parts  int // into which a handler may split the URL and the fields
}

func measure(r *http.Request) headerSize {
	const pseudoFields = 4 // the method, scheme, host and path of HTTP/2
	size := headerSize{
		text:   len(r.Method) + len(r.Host) + len(r.RequestURI),
		fields: pseudoFields + len(r.Trailer),
		parts:  strings.Count(r.RequestURI, "&"),
	}
	for name, values := range r.Header {
		size.fields += len(values)
		for _, value := range values {
			size.text += len(name) + len(value)
			size.parts += strings.Count(value, ",") + strings.Count(value, ";")
		}
	}
	for name := range r.Trailer { // announced in the header Trailer
		size.text += len(name)
	}
	return size
}

func (s headerSize) tooManyItems() bool { return s.fields+s.parts > maxItems }

func (s headerSize) cost() int {
	if s.tooManyItems() { // so no handler will split it
		return s.text + itemCost*s.fields
	}
	return s.text + itemCost*(s.fields+s.parts)
}
