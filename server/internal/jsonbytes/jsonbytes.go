// Package jsonbytes is what the protocols with a JSON of their own share: writing
// it by appending to bytes, and reading a body into a tree.
package jsonbytes

import (
	"github.com/go-json-experiment/json/jsontext"

	"oslcd/internal/base/charset"
)

var unescaped = charset.Between(' ', '~', `"\`)

// String appends a text in quotes.
func String(b []byte, text string) []byte {
	if unescaped.Covers(text) {
		return append(append(append(b, '"'), text...), '"')
	}
	b, _ = jsontext.AppendQuote(b, text) // invalid UTF-8, which can only come from a URL, is replaced
	return b
}

// Item begins an item of the object or array that b ends within.
func Item(b []byte) []byte {
	if last := b[len(b)-1]; last == '{' || last == '[' {
		return b
	}
	return append(b, ',')
}

// Key begins a member of the object that b ends within.
func Key(b []byte, key string) []byte { return append(String(Item(b), key), ':') }
