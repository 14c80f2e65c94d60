package exchange

import (
	"encoding/base64"
	"encoding/binary"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
)

const (
	// cursorParameter holds a query.Cursor, in a fixed number of characters.
	cursorParameter = "_page"
	// startParameter counts the matches before the page. Beside a cursor it only
	// numbers them; alone it is the number to skip.
	startParameter = "_startIndex"

	// DefaultPageSize is the size of a page when the client names none.
	DefaultPageSize = 100
)

// Paging is the part of a result that a request asks for.
type Paging struct {
	query.Page
	Start int // the matches before the page
}

// Paging returns the page of a size, or with size 0 all, from where the request says.
func (x *Exchange) Paging(size int) (p Paging, err error) {
	p.Limit = min(size, listing.MaxPageSize)
	x.validators.paged = p.Limit > 0
	if p.Start, err = x.Number(startParameter, 0, 0); err != nil {
		return p, err
	}
	token := x.Parameter(cursorParameter)
	if token == "" {
		p.Skip = p.Start
		return p, nil
	}
	b, err := base64.RawURLEncoding.DecodeString(token)
	if err != nil || len(b) != 13 || b[12] > 1 || binary.BigEndian.Uint32(b[8:]) == 0 {
		return p, fault.BadPageLink
	}
	p.From = query.Cursor{AsOf: binary.BigEndian.Uint64(b), Anchor: binary.BigEndian.Uint32(b[8:]), Backward: b[12] == 1}
	return p, nil
}

// PageLinks returns the URLs of the pages on either side of a result, or "" where
// there is none. Each repeats the request's parameters, once each, and has the
// same length at any depth.
func (x *Exchange) PageLinks(address rdf.IRI, p Paging, result *query.Result) (previous, next string) {
	if p.Limit == 0 || len(result.Hits) == 0 {
		return "", ""
	}
	hasPrevious, hasNext := p.Start > 0 || p.From.Anchor != 0, result.More
	if p.From.Backward {
		hasPrevious, hasNext = result.More, true
	}
	if !hasPrevious && !hasNext {
		return "", ""
	}
	base := WithParameter(x.FirstPage(address), cursorParameter, "")
	link := func(from query.Cursor, start int) string {
		b := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64(make([]byte, 0, 13), from.AsOf), from.Anchor)
		b = append(b, 0)
		if from.Backward {
			b[12] = 1
		}
		const zeros = "0000000000"
		digits := strconv.Itoa(start)
		return base + base64.RawURLEncoding.EncodeToString(b) + "&" + startParameter + "=" + zeros[min(len(digits), len(zeros)):] + digits
	}
	if hasPrevious {
		previous = link(result.Before(), max(0, p.Start-p.Limit))
	}
	if hasNext {
		next = link(result.After(), p.Start+len(result.Hits))
	}
	return previous, next
}

// FirstPage returns the URL at which the result that a request pages through begins.
func (x *Exchange) FirstPage(address rdf.IRI) string {
	return x.URLWith(address, cursorParameter, startParameter)
}

// RequestURL returns the URL of the request, spelled as the client spelled it.
func (x *Exchange) RequestURL() string {
	address := x.URL(rdf.IRI(x.Path + x.Extension))
	if u := x.Request.URL; u.RawQuery != "" || u.ForceQuery {
		return address + "?" + u.RawQuery
	}
	return address
}

// WithParameter returns a URL with one more parameter.
func WithParameter(address, name, value string) string {
	if strings.Contains(address, "?") {
		return address + "&" + name + "=" + url.QueryEscape(value)
	}
	return address + "?" + name + "=" + url.QueryEscape(value)
}

// URLWith returns an address's URL with the request's parameters, each once,
// leaving out those named and any that carry credentials. It keeps the configuration
// context, also one that came as a header, unless ContextParameter is named.
func (x *Exchange) URLWith(address rdf.IRI, without ...string) string {
	var text strings.Builder
	text.Grow(len(x.BaseURL.Base()) + len(address) + 2*len(x.Request.URL.RawQuery))
	text.WriteString(x.URL(address))
	if path, _ := url.PathUnescape(x.Path); string(address) == x.Path || string(address) == path {
		text.WriteString(x.Extension)
	}
	separator, seen := "?", map[Parameter]bool{}
	for _, p := range x.Parameters() {
		if seen[p] || slices.Contains(without, p.Name) || strings.HasPrefix(p.Name, "oauth_") {
			continue
		}
		for _, part := range [...]string{separator, url.QueryEscape(p.Name), "=", url.QueryEscape(p.Value)} {
			text.WriteString(part)
		}
		separator = "&"
		seen[p] = true
	}
	if slices.Contains(without, ContextParameter) {
		return text.String()
	}
	return x.InConfiguration(text.String())
}
