package jsonbytes

import (
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/vocab"
)

// Number appends an XSD number in JSON's syntax, and keeps every digit. It reports false if JSON has no such number.
func Number(b []byte, lexical string) ([]byte, bool) {
	if !literal.Valid(lexical, vocab.XSDDouble) || strings.ContainsAny(lexical, "IN") { // INF and NaN
		return b, false
	}
	if lexical[0] == '-' {
		b = append(b, '-')
	}
	digits, exponent, hasExponent := strings.Cut(strings.ToLower(strings.TrimLeft(lexical, "+-")), "e")
	whole, fraction, _ := strings.Cut(digits, ".")
	whole = strings.TrimLeft(whole, "0")
	if whole == "" {
		whole = "0"
	}
	b = append(b, whole...)
	if fraction != "" {
		b = append(append(b, '.'), fraction...)
	}
	if hasExponent {
		b = append(append(b, 'e'), exponent...)
	}
	return b, true
}
