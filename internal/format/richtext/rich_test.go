package richtext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestRich(t *testing.T) {
	asXML := func(text string) rdf.Term { return rdf.Typed(text, vocab.RDFXMLLiteral) }
	asHTML := func(text string) rdf.Term { return rdf.Typed(text, vocab.RDFHTML) }
	const rich, plain, rel = `<div class="rich">`, `<div class="rich plain">`, ` rel="nofollow noreferrer"`
	for term, want := range map[rdf.Term]string{
		rdf.String("<b>a</b>\nb"):                   plain + "&lt;b&gt;a&lt;/b&gt;\nb",
		rdf.String("See https://example.org/?a&b."): plain + `See <a href="https://example.org/?a&amp;b"` + rel + `>https://example.org/?a&amp;b</a>.`,
		asXML("a &amp; b"):                          plain + "a &amp; b",
		asXML("a < b"):                              plain + "a &lt; b",
		asXML(`<h:p xmlns:h="http://www.w3.org/1999/xhtml">a<h:br/><h:b/>b</h:p>`):                       rich + "<p>a<br/><b></b>b</p>",
		asXML(`<p onclick="x()" style="color:red" class="top" id="main">a<script>x()</script></p>`):      rich + "<p>a</p>",
		asXML(`<a href="javascript:x()">a</a><a href="/logout">b</a><img src="https://example.org/i"/>`): rich + `ab<span class="no-picture">Picture not shown: <a href="https://example.org/i"` + rel + `>https://example.org/i</a></span>`,
		asXML(`<a href="mailto:a@example.org">a</a>`):                                                    rich + `<a href="mailto:a@example.org"` + rel + `>a</a>`,
		asHTML(`</div></div><ul><li>a<li>b&nbsp;<br>`):                                                   rich + "<ul><li>a</li><li>b\u00a0<br/></li></ul>",
		asHTML(`<ol start=1 start=2></ol>`):                                                              rich + `<ol start="1"></ol>`,
	} {
		assert.Equal(t, want+"</div>", string(HTML(term)), term.Value())
	}
}

func TestALinkInTextEndsWhereItsAddressDoes(t *testing.T) {
	for text, want := range map[string]string{
		"(see https://example.org/a).":        "https://example.org/a",
		"https://example.org/Valve_(tap).":    "https://example.org/Valve_(tap)",
		"(https://example.org/Valve_(tap))":   "https://example.org/Valve_(tap)",
		"https://example.org/(a)/b, and more": "https://example.org/(a)/b",
	} {
		assert.Contains(t, linked(text), `href="`+want+`"`)
	}
}

func FuzzRichIsWellFormed(f *testing.F) {
	f.Add(`<table><td colspan=2><a href="https://example.org/">a<p></table></b><svg><script>x()`)
	f.Add(`<a href="https://example.org/"><object data="/resources/7/attachments/a" type="a/b"><p><img src="&quot;><script>" alt="<">`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, datatype := range []rdf.IRI{vocab.XSDString, vocab.RDFXMLLiteral, vocab.RDFHTML} {
			markup := xmltext.Clean(string(HTML(rdf.Typed(text, datatype))))
			assert.True(t, xmltext.WellFormed(markup, 1000), markup)
			assert.NotContains(t, strings.ToLower(markup), "<script")
		}
	})
}
