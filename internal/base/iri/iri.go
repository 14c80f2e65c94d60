// Package iri resolves relative IRIs, without normalising them.
package iri

import (
	"bytes"
	"strings"

	"oslcd/internal/base/charset"
)

const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

var (
	letterBytes = charset.Only(letters)
	schemeBytes = charset.Only(letters + "0123456789+-.")
)

// HasScheme reports whether iri is absolute.
func HasScheme(iri string) bool {
	n := schemeBytes.Span(iri)
	return n < len(iri) && iri[n] == ':' && letterBytes[iri[0]]
}

// A reference is an IRI in the parts of RFC 3986, each with its delimiter, so
// that an empty part differs from an absent one. net/url would normalise them.
type reference struct{ scheme, authority, path, query, fragment string }

func splitReference(iri string) reference {
	var r reference
	if i := strings.IndexByte(iri, '#'); i >= 0 {
		iri, r.fragment = iri[:i], iri[i:]
	}
	if i := strings.IndexByte(iri, '?'); i >= 0 {
		iri, r.query = iri[:i], iri[i:]
	}
	if HasScheme(iri) {
		i := strings.IndexByte(iri, ':') + 1
		r.scheme, iri = iri[:i], iri[i:]
	}
	if strings.HasPrefix(iri, "//") {
		end := len(iri)
		if i := strings.IndexByte(iri[2:], '/'); i >= 0 {
			end = 2 + i
		}
		r.authority, iri = iri[:end], iri[end:]
	}
	r.path = iri
	return r
}

// Resolve applies section 5.2 of RFC 3986 to a relative IRI. An absolute one is returned as it is.
func Resolve(base, relative string) string {
	if HasScheme(relative) {
		return relative
	}
	b, r := splitReference(base), splitReference(relative)
	switch {
	case r.authority != "":
		b.authority, b.path = r.authority, removeDots(r.path)
	case r.path == "":
		if r.query == "" {
			r.query = b.query
		}
	case r.path[0] == '/':
		b.path = removeDots(r.path)
	case b.authority != "" && b.path == "":
		b.path = removeDots("/" + r.path)
	default:
		b.path = removeDots(b.path[:strings.LastIndexByte(b.path, '/')+1] + r.path)
	}
	return b.scheme + b.authority + b.path + r.query + r.fragment
}

func removeDots(path string) string {
	if !strings.HasPrefix(path, ".") && !strings.Contains(path, "/.") {
		return path
	}
	var out []byte
	for path != "" {
		end := len(path)
		if i := strings.IndexByte(path[1:], '/'); i >= 0 {
			end = 1 + i
		}
		segment := path[:end]
		path = path[end:]
		switch segment {
		case ".", "..":
			path = strings.TrimPrefix(path, "/")
		case "/..":
			out = out[:max(0, bytes.LastIndexByte(out, '/'))]
			fallthrough
		case "/.":
			if path == "" {
				out = append(out, '/')
			}
		default:
			out = append(out, segment...)
		}
	}
	return string(out)
}
