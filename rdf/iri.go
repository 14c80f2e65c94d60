package rdf

import (
	"unicode/utf8"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/iri"
)

const (
	letters  = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	digits   = "0123456789"
	notInIRI = "<>\"{}|^`\\"
)

var (
	letterBytes       = charset.Only(letters)
	digitBytes        = charset.Only(digits)
	alphanumericBytes = charset.Only(letters + digits)
	iriBytes          = charset.Between('!', 0xFF, notInIRI)
	asciiIRIBytes     = charset.Between('!', 0x7F, notInIRI)
)

// isHTTP is the usual case of hasScheme, and small enough to be inlined.
func isHTTP(iri string) bool { return len(iri) > 5 && (iri[:5] == "http:" || iri[:6] == "https:") }

// hasScheme reports whether an IRI is absolute.
func hasScheme(text string) bool { return isHTTP(text) || iri.HasScheme(text) }

// escapeIRI percent-encodes what no syntax lets an IRI hold.
func escapeIRI(iri string) string {
	if asciiIRIBytes.Covers(iri) || iriBytes.Covers(iri) && utf8.ValidString(iri) {
		return iri
	}
	var escaped []byte
	for _, r := range iri {
		if r < utf8.RuneSelf && !iriBytes[r] {
			escaped = appendHex(append(escaped, '%'), byte(r))
		} else {
			escaped = utf8.AppendRune(escaped, r)
		}
	}
	return string(escaped)
}
