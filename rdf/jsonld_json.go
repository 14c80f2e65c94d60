package rdf

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"oslcd/internal/base/charset"

	"oslcd/internal/base/jsontree"
)

// jsonLiteral returns the rdf:JSON literal of a value of the type @json.
func jsonLiteral(v *jsontree.Node) (Term, error) {
	canonical, err := appendCanonicalJSON(nil, v)
	return Typed(string(canonical), rdfJSON), err
}

// appendCanonicalJSON appends a value in the canonical form of RFC 8785.
func appendCanonicalJSON(b []byte, v *jsontree.Node) ([]byte, error) {
	switch v.Kind {
	case jsontree.Null:
		return append(b, "null"...), nil
	case jsontree.Boolean:
		return append(b, v.Text...), nil
	case jsontree.Number:
		return appendCanonicalNumber(b, v)
	case jsontree.String:
		return appendCanonicalString(b, v.Text), nil
	}
	items, brackets := v.Items, "[]"
	if v.Kind == jsontree.Object {
		items, brackets = sortedByUTF16(v.Items), "{}"
	}
	b = append(b, brackets[0])
	for i := range items {
		if i > 0 {
			b = append(b, ',')
		}
		if v.Kind == jsontree.Object {
			if i > 0 && items[i].Key == items[i-1].Key {
				return nil, repeatedKey(&items[i])
			}
			b = append(appendCanonicalString(b, items[i].Key), ':')
		}
		var err error
		b, err = appendCanonicalJSON(b, &items[i])
		if err != nil {
			return nil, err
		}
	}
	return append(b, brackets[1]), nil
}

func sortedByUTF16(members []jsontree.Node) []jsontree.Node {
	units := make(map[string][]uint16, len(members))
	for i := range members {
		units[members[i].Key] = utf16.Encode([]rune(members[i].Key))
	}
	return slices.SortedStableFunc(slices.Values(members), func(a, b jsontree.Node) int { return slices.Compare(units[a.Key], units[b.Key]) })
}

// appendCanonicalNumber writes the nearest double as ECMAScript does, and so does encoding/json.
func appendCanonicalNumber(b []byte, v *jsontree.Node) ([]byte, error) {
	number, err := strconv.ParseFloat(v.Text, 64)
	if err != nil {
		return nil, v.Fail("expected a number that a double can hold in a JSON literal, found " + excerpt(v.Text) + charset.Unsupported)
	}
	if number == 0 { // which may be -0
		return append(b, '0'), nil
	}
	text, err := json.Marshal(number)
	return append(b, text...), err
}

// appendCanonicalString escapes only what it must, unlike appendQuoted and encoding/json.
func appendCanonicalString(b []byte, text string) []byte {
	const hex = "0123456789abcdef"
	b = append(b, '"')
	for _, c := range []byte(text) {
		switch short := strings.IndexByte("\"\\\b\t\n\f\r", c); {
		case short >= 0:
			b = append(b, '\\', `"\btnfr`[short])
		case c < ' ':
			b = append(b, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		default:
			b = append(b, c)
		}
	}
	return append(b, '"')
}
