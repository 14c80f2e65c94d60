package rdf

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"oslcd/internal/base/charset"
)

// jsonLiteral returns the rdf:JSON literal of a value of the type @json.
func jsonLiteral(v *jsonValue) (Term, error) {
	canonical, err := appendCanonicalJSON(nil, v)
	return Typed(string(canonical), rdfJSON), err
}

// appendCanonicalJSON appends a value in the canonical form of RFC 8785.
func appendCanonicalJSON(b []byte, v *jsonValue) ([]byte, error) {
	switch v.kind {
	case jsonNull:
		return append(b, "null"...), nil
	case jsonBoolean:
		return append(b, v.text...), nil
	case jsonNumber:
		return appendCanonicalNumber(b, v)
	case jsonString:
		return appendCanonicalString(b, v.text), nil
	}
	items, brackets := v.items, "[]"
	if v.kind == jsonObject {
		items, brackets = sortedByUTF16(v.items), "{}"
	}
	b = append(b, brackets[0])
	for i := range items {
		if i > 0 {
			b = append(b, ',')
		}
		if v.kind == jsonObject {
			if i > 0 && items[i].key == items[i-1].key {
				return nil, items[i].repeated()
			}
			b = append(appendCanonicalString(b, items[i].key), ':')
		}
		var err error
		b, err = appendCanonicalJSON(b, &items[i])
		if err != nil {
			return nil, err
		}
	}
	return append(b, brackets[1]), nil
}

func sortedByUTF16(members []jsonValue) []jsonValue {
	units := make(map[string][]uint16, len(members))
	for i := range members {
		units[members[i].key] = utf16.Encode([]rune(members[i].key))
	}
	return slices.SortedStableFunc(slices.Values(members), func(a, b jsonValue) int { return slices.Compare(units[a.key], units[b.key]) })
}

// appendCanonicalNumber writes the nearest double as ECMAScript does, and so does encoding/json.
func appendCanonicalNumber(b []byte, v *jsonValue) ([]byte, error) {
	number, err := strconv.ParseFloat(v.text, 64)
	if err != nil {
		return nil, v.fault("expected a number that a double can hold in a JSON literal, found " + excerpt(v.text) + charset.Unsupported)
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
