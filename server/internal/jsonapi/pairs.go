package jsonapi

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/xmltext"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A key-value pair is a triple whose property is the key in vocab.Custom, so every
// protocol can show and query it. RDF/XML needs that to be a name, so any other
// character is written as _xHH_, with its code point.

const (
	maxKeyLength = 200  // in characters
	maxKeys      = 1000 // in one object
)

var (
	escaped    = regexp.MustCompile(`_x[0-9A-F]{2,6}_`)
	likeEscape = regexp.MustCompile(`^_x[0-9A-F]`)
)

// propertyOfKey returns the property that holds a key's value.
func propertyOfKey(key string) rdf.IRI {
	name := []byte(vocab.Custom)
	for i, r := range key {
		probe := "a"[:min(i, 1)] + string(r) // fewer characters can begin a name than can follow
		_, local, _ := xmltext.SplitIRI("#" + probe)
		if local == probe && key[i:] != "." && (r != '_' || !likeEscape.MatchString(key[i:])) {
			name = utf8.AppendRune(name, r)
		} else {
			name = fmt.Appendf(name, "_x%02X_", r)
		}
	}
	return rdf.IRI(name)
}

// keyOfProperty returns the key whose value a property holds, if it is one's.
func keyOfProperty(property rdf.IRI) (string, bool) {
	name, ok := strings.CutPrefix(string(property), vocab.Custom)
	if !ok || name == "" {
		return "", false
	}
	key := escaped.ReplaceAllStringFunc(name, func(escape string) string {
		code, _ := strconv.ParseInt(escape[2:len(escape)-1], 16, 32)
		return string(rune(code))
	})
	return key, propertyOfKey(key) == property
}

// pairField returns one key as a field of its own.
func pairField(key string) *field {
	return &field{name: pairsName + "." + key, form: textForm, property: &shapes.Property{Definition: propertyOfKey(key)}}
}

// A pair is a key with the value that is shown for it.
type pair struct {
	key   string
	value rdf.Term
}

func pairsOf(r *record.Record) (pairs []pair) {
	var seen map[rdf.IRI]bool
	for i := range r.Graph {
		t := &r.Graph[i]
		if key, ok := keyOfProperty(t.Predicate); ok && t.Subject == r.Subject() && t.Object.IsLiteral() && !seen[t.Predicate] {
			if seen == nil {
				seen = map[rdf.IRI]bool{}
			}
			seen[t.Predicate] = true
			pairs = append(pairs, pair{key, t.Object})
		}
	}
	return pairs
}
