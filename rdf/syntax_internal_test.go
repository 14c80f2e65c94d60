package rdf

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestAPlainTripleIsCarriedAsItIsByEverySyntax(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "type", "about", "li", "abc", "1", "%", "%C3", "#", "/", " ", "&", "\x7f", "\x1f", "é", "\xff", "\ufffe"})
	text := rapid.Custom(func(t *rapid.T) string {
		return pieces.Draw(t, "first") + pieces.Draw(t, "second") + pieces.Draw(t, "third")
	})
	starts := rapid.SampledFrom([]string{"http://example.org/", "https:", "urn:", "", rdfNS, "http://www.w3.org/2000/xmlns/"})
	iri := rapid.Custom(func(t *rapid.T) IRI { return IRI(starts.Draw(t, "start") + text.Draw(t, "rest")) })
	usual, plain := IRI("http://example.org/usual"), 0
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			odd, value := iri.Draw(t, "IRI"), text.Draw(t, "before")+"a longer text"+text.Draw(t, "after")
			for _, triple := range []Triple{
				{odd.Term(), usual, usual.Term()}, {usual.Term(), odd, usual.Term()}, {usual.Term(), usual, odd.Term()},
				{usual.Term(), usual, String(value)}, {usual.Term(), usual, Typed(value, odd)},
			} {
				for syntax := Turtle; syntax <= OSLCJSON && isPlainTriple(&triple); syntax++ {
					written, ok := syntax.carries(triple)
					require.True(t, ok && written == triple, "%v in %v", triple, syntax)
					plain++
				}
			}
		}
	})
	require.Positive(t, plain)
}
