package literal_test

import (
	"bytes"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

func key(term rdf.Term) []byte { return literal.AppendKey(nil, vocab.DCTitle, term) }

func TestKeysSortByValue(t *testing.T) {
	typed := func(datatype rdf.IRI) func(string) rdf.Term {
		return func(lexical string) rdf.Term { return rdf.Typed(lexical, datatype) }
	}
	boolean, double, instant := typed(vocab.XSDBoolean), typed(vocab.XSDDouble), typed(vocab.XSDDateTime)
	ascending := [][]rdf.Term{ // each row is one value
		{boolean("false"), boolean("0")},
		{boolean("true"), boolean(" 1 ")},
		{double("-INF"), double("-1e999")},
		{double("-0.0"), rdf.Typed("+000", vocab.XSDInteger)},
		{double("1e-1"), rdf.Typed(".10", vocab.XSDDecimal), rdf.Typed("0.1", vocab.XSDFloat)},
		{double("1.2E1"), rdf.Typed("12", vocab.XSDInt), rdf.Typed("12.", vocab.XSDDecimal)},
		{double("INF")},
		{instant("0001-01-01T00:00:00Z")},
		{instant("2026-03-01T24:00:00Z"), instant("2026-03-02T01:00:00.000+01:00"), instant("2026-03-02T00:00:00"), rdf.Typed("2026-03-02", vocab.XSDDate)},
		{instant("2026-03-02T00:00:00.000000001Z")},
		{instant("9999-12-31T23:59:59Z")},
		{rdf.String("a < b"), rdf.Typed("a &lt; <i>b</i>", vocab.RDFXMLLiteral), rdf.Typed("a < b", vocab.RDFXMLLiteral), rdf.LangString("a < b", "en")},
		{rdf.String("b"), rdf.Typed("b", vocab.XSD+"token"), rdf.Typed("b", vocab.XSD+"normalizedString")},
		{double("NaN")},
		{rdf.IRI("urn:a").Term()},
		{rdf.Blank("a"), rdf.Blank("b")},
	}
	for i, row := range ascending {
		for _, term := range row {
			assert.Equal(t, key(row[0]), key(term), "%v", term)
			if i > 0 {
				assert.Negative(t, bytes.Compare(key(ascending[i-1][0]), key(term)), "%v", term)
			}
		}
	}
}

func TestDecimalsCompareExactly(t *testing.T) {
	decimal := rapid.StringMatching(`-?[019]{1,25}(\.[019]{1,25})?`)
	rapid.Check(t, func(t *rapid.T) {
		a, b := decimal.Draw(t, "a"), decimal.Draw(t, "b")
		x, _ := new(big.Rat).SetString(a)
		y, _ := new(big.Rat).SetString(b)
		assert.Equal(t, x.Cmp(y), bytes.Compare(key(rdf.Typed(a, vocab.XSDDecimal)), key(rdf.Typed(b, vocab.XSDDecimal))))
	})
}

func TestAnIdentifierOfDigitsIsANumber(t *testing.T) {
	assert.Equal(t, key(literal.OfInt(12)), literal.AppendKey(nil, vocab.DCIdentifier, rdf.String("12")))
	assert.Equal(t, key(rdf.String("R12")), literal.AppendKey(nil, vocab.DCIdentifier, rdf.String("R12")))
}

func TestInvalidLexicalForms(t *testing.T) {
	for datatype, forms := range map[rdf.IRI][]string{
		vocab.XSDBoolean:  {"", "True", "yes"},
		vocab.XSDInteger:  {"", "1.0", "1e3", "+-1", "0x10"},
		vocab.XSDDecimal:  {".", "1,5", "1e3", "1.2.3"},
		vocab.XSDDouble:   {"Infinity", "0x1p3", "1_0", "e"},
		vocab.XSDDateTime: {"2026-03-01", "2026-02-30T00:00:00Z", "2026-03-01T9:30:00Z", "2026-03-01T09:30:00,5Z", "2026-03-01T24:00:00.5Z"},
		vocab.XSDDate:     {"2026-03-01T00:00:00Z", "01.03.2026"},
	} {
		for _, form := range forms {
			assert.False(t, literal.Valid(form, datatype), "%q as %s", form, datatype)
		}
	}
}

func TestBlocksOfMarkupPartWords(t *testing.T) {
	assert.Equal(t, "one\ntwo bold\nthree", literal.PlainText(rdf.Typed("<p>one</p><p>two <b>bo</b>ld<br/>three</p>", vocab.RDFXMLLiteral)))
	assert.Equal(t, "<b>text</b>", literal.PlainText(rdf.String("<b>text</b>")))
}

func TestMarkupShowsWhatABrowserWould(t *testing.T) {
	for term, want := range map[rdf.Term]string{
		rdf.Typed("<P>a < b <i>c</i><p>caf&eacute; & co<br>d", vocab.RDFHTML):             "a < b c\ncafé & co\nd",
		rdf.Typed("<style>p { color: red }</style>a<script>x<y</script>b", vocab.RDFHTML): "ab",
		rdf.Typed("<style>p { color: red }</style>a<script/>b", vocab.RDFXMLLiteral):      "ab",
		rdf.Typed("List<String> leaks", vocab.RDFXMLLiteral):                              "List<String> leaks",
	} {
		assert.Equal(t, want, literal.PlainText(term))
	}
}
