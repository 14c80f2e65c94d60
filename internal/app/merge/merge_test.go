package merge_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/merge"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/vocab"
)

const property, hidden rdf.IRI = "urn:x:p", "urn:x:hidden"

var self = rdf.IRI("urn:x:self").Term()

// likeJSON shows texts and dates as plain strings, and leaves out one property.
var likeJSON = merge.Format{Literals: literal.Lexical, Show: func(t rdf.Triple) (rdf.Triple, bool) {
	if kind := literal.KindOf(t.Object.Datatype()); kind == literal.Text || kind == literal.Instant {
		t.Object = rdf.String(t.Object.Value())
	}
	return t, t.Predicate != hidden
}}

func graphOf(t *testing.T, turtle string) rdf.Graph {
	t.Helper()
	return rdftest.Read(t, rdf.Turtle, "@prefix : <urn:x:> . @prefix xsd: <"+vocab.XSD+"> . @prefix rdf: <"+vocab.RDF+"> . "+turtle)
}

func TestRestoreValues(t *testing.T) {
	values := func(turtle string) []rdf.Term {
		return slices.Collect(graphOf(t, ":self :p "+turtle+" .").Objects(self, property))
	}
	for name, c := range map[string]struct{ stored, sent, want string }{
		"unchanged":                  {`"a"@en, "<b/>"^^rdf:XMLLiteral`, `"a", "<b/>"`, `"a"@en, "<b/>"^^rdf:XMLLiteral`},
		"edited and reordered":       {`"the brake"@en, "die Bremse"@de`, `"die Bremsen", "the brakes"`, `"die Bremsen"@de, "the brakes"@en`},
		"nothing in common":          {`"a"@en, "b"@de`, `"x", "y"`, `"x"@en, "y"@de`},
		"one text in two languages":  {`"Pump"@en, "Pump"@de`, `"Pumps"`, `"Pumps"@en, "Pumps"@de`},
		"a text added to those":      {`"Pump"@en, "Pump"@de`, `"Pump", "Pumps"`, `"Pump"@en, "Pump"@de, "Pumps"`},
		"an added text":              {`"a"@en`, `"a", "b"`, `"a"@en, "b"`},
		"an added date":              {`"2026-01-01"^^xsd:date`, `"2026-01-01", "2026-01-02"`, `"2026-01-01"^^xsd:date, "2026-01-02"^^xsd:date`},
		"a stated language":          {`"a"@en`, `"b"@de`, `"b"@de`},
		"a datatype that was shown":  {`"1"^^xsd:int`, `"2"`, `"2"`},
		"rounded by floating point":  {`9007199254740993, 0.12345678901234567890123, 10.00`, `9007199254740992, 0.12345678901234568, 10`, `9007199254740993, 0.12345678901234567890123, 10.00`},
		"edited beyond its accuracy": {`1700000000000000001`, `1700000000000000002`, `1700000000000000002`},
		"an edited decimal":          {`1.5`, `2`, `2.0`},
	} {
		got, unseen := likeJSON.RestoreValues(self, property, values(c.stored), values(c.sent))
		assert.Equal(t, values(c.want), got, name)
		assert.Empty(t, unseen, name)
	}
}

func TestEditedNodesKeepWhatWasNotShown(t *testing.T) {
	for name, c := range map[string]struct{ stored, sent, want string }{
		"the only one":       {`[ :n "a"@en ; :hidden 1 ]`, `[ :n "b" ]`, `[ :n "b"@en ; :hidden 1 ]`},
		"known by a value":   {`[ :id 1 ; :n "a"@en ; :hidden 1 ], [ :id 2 ; :n "b"@de ]`, `[ :id 2 ; :n "y" ], [ :id 1 ; :n "x" ]`, `[ :id 2 ; :n "y"@de ], [ :id 1 ; :n "x"@en ; :hidden 1 ]`},
		"known by order":     {`[ :n "a"@en ; :hidden 1 ], [ :n "b"@de ]`, `[ :n "x" ], [ :n "y" ]`, `[ :n "x"@en ], [ :n "y"@de ]`},
		"unchanged":          {`[ :n "a" ; :hidden 1 ], [ :n "a"@en ; :m 2 ]`, `[ :n "a" ], [ :n "a" ; :m 2 ]`, `[ :n "a" ; :hidden 1 ], [ :n "a"@en ; :m 2 ]`},
		"a node with a name": {`:node . :node :n "a"@en ; :hidden 1`, `:node . :node :n "b"`, `:node . :node :n "b"@en ; :hidden 1`},
	} {
		stored, sent := graphOf(t, ":self :p "+c.stored+" ."), graphOf(t, ":self :p "+c.sent+" .")
		for i, triple := range sent {
			for _, term := range []*rdf.Term{&triple.Subject, &triple.Object} {
				if term.IsBlank() {
					*term = merge.SentBlank(*term)
				}
			}
			sent[i] = triple
		}
		body, origins := likeJSON.Recognize(sent, stored)
		_, sentInner := graphs.Split(body, self)
		_, storedInner := graphs.Split(stored, self)
		own := slices.DeleteFunc(body, func(t rdf.Triple) bool { return t.Subject != self })
		require.NotEmpty(t, own)
		rdftest.Same(t, graphOf(t, ":self :p "+c.want+" ."), append(own, likeJSON.RestoreNodes(sentInner, storedInner, origins, false)...), name)
	}
}
