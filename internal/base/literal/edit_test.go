package literal_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

func xml(markup string) rdf.Term { return rdf.Typed(markup, vocab.RDFXMLLiteral) }

func TestAnEditedValueKeepsItsKind(t *testing.T) {
	const unit = "https://example.org/unit"
	for _, c := range []struct {
		old  rdf.Term
		text string
		as   literal.Display
		want rdf.Term
	}{
		{rdf.LangString("Bremse", "de"), "Bremsen", literal.Plain, rdf.LangString("Bremsen", "de")},
		{rdf.Typed("4 m", unit), "5 m", literal.Plain, rdf.Typed("5 m", unit)},
		{rdf.Typed("2026-03-01", vocab.XSDDate), "2026-03-02", literal.Lexical, rdf.Typed("2026-03-02", vocab.XSDDate)},
		{rdf.Typed("2026-03-01", vocab.XSDDate), "soon", literal.Lexical, rdf.String("soon")},
		{rdf.Term{}, "new", literal.Plain, rdf.String("new")},

		{xml("<b>a</b>"), "<b>c</b> &amp; d", literal.Lexical, xml("<b>c</b> &amp; d")},
		{xml("a"), "<b>R&D</b>&nbsp;&lt; 1 < 2", literal.Lexical, xml("<b>R&amp;D</b>\u00a0&lt; 1 &lt; 2")},
		{xml("a"), "a<b", literal.Lexical, xml("a&lt;b")},

		{xml("Stops in <b>40 m</b> when <i>dry</i>"), "Stops in 35 m when dry", literal.Plain, xml("Stops in <b>35 m</b> when <i>dry</i>")},
		{xml("<b>one</b> two"), "zero & one two < three", literal.Plain, xml("<b>zero &amp; one</b> two &lt; three")},
		{xml("<p>one</p><p>two</p>"), "one more\nand two", literal.Plain, xml("<p>one more</p><p>and two</p>")},
		{xml("<p>one</p><p>two</p><p>three</p>"), "one\nthree", literal.Plain, xml("<p>one</p><p></p><p>three</p>")},
		{xml(`<x:p xmlns:x="urn:x">&#65; <x:img src="a"/> b</x:p>`), "A  c", literal.Plain, xml(`<x:p xmlns:x="urn:x">&#65; <x:img src="a"/> c</x:p>`)},
		{xml("<p>one</p><p>two</p>"), "one two", literal.Plain, xml("one two")},
		{xml("a < b"), "a < c", literal.Plain, xml("a &lt; c")},
		{rdf.Typed("<p>one<br>two", vocab.RDFHTML), "one\nthree", literal.Plain, rdf.Typed("<p>one<br>three", vocab.RDFHTML)},
	} {
		require.Equal(t, c.want, literal.Edited(c.old, c.text, c.as), "%v edited to %q", c.old, c.text)
	}
}

func TestAnEditedNumberKeepsItsDatatype(t *testing.T) {
	two, half := rdf.Typed("2", vocab.XSDInteger), rdf.Typed("0.5", vocab.XSDDecimal)
	for _, c := range []struct {
		old, sent rdf.Term
		as        literal.Display
		want      rdf.Term
	}{
		{half, two, literal.Lexical, rdf.Typed("2.0", vocab.XSDDecimal)},
		{rdf.Typed("1e3", vocab.XSDDouble), half, literal.Lexical, rdf.Typed("0.5e0", vocab.XSDDouble)},
		{rdf.Typed("1", vocab.XSDInt), two, literal.Lexical, two}, // the client saw xsd:int, and dropped it
		{rdf.Typed("1", vocab.XSDInt), two, literal.Plain, rdf.Typed("2", vocab.XSDInt)},
		{two, half, literal.Plain, half},
		{rdf.String("1"), two, literal.Plain, two},
	} {
		require.Equal(t, c.want, literal.EditedNumber(c.old, c.sent, c.as), "%v edited to %v", c.old, c.sent)
	}
}

func TestEditedMarkupIsWellFormedAndSaysWhatWasSent(t *testing.T) {
	pieces := func(from ...string) *rapid.Generator[string] {
		return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(from), 0, 8), func(parts []string) string { return strings.Join(parts, "") })
	}
	rapid.Check(t, func(t *rapid.T) {
		old := xml(pieces("a", " ", "bb", "<b>a bb</b>", "<p>c</p>", "<br/>", "&amp;", "<![CDATA[<]]>", "<!-- a -->", "<style>a</style>", "é").Draw(t, "old"))
		text := pieces("a", " ", "bb", "c", "\n", "\r", "&", "<", "<b>", "]]>", "é").Draw(t, "text")
		edited := literal.Edited(old, text, literal.Plain)
		require.Equal(t, text, literal.PlainText(edited))
		require.True(t, xmltext.WellFormed(edited.Value(), 10), edited.Value())
		require.True(t, xmltext.WellFormed(literal.Edited(old, text, literal.Lexical).Value(), 10))
	})
}
