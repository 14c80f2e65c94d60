package richtext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/rdf"
	"oslcd/vocab"
)

func TestPictures(t *testing.T) {
	const a, b, note = "/resources/7/attachments/a", "/resources/7/attachments/b", `<span class="no-picture">Picture not shown`
	img := func(src, alt string) string { return `<img src="` + src + `" alt="` + alt + `" loading="lazy"/>` }
	for markup, want := range map[string]string{
		`<p><img src="` + a + `" alt="&quot;A&quot;" onerror="x()" srcset="https://example.org/i 2x"/></p>`: "<p>" + img(a, "&#34;A&#34;") + "</p>",
		`<img src="` + a + `" width="120px"/>`:    `<img src="` + a + `" alt="Picture" width="120" loading="lazy"/>`,
		`<img src="data:image/png;base64,AA=="/>`: img("data:image/png;base64,AA==", "Picture"),

		`<img/>`: note + "</span>", `<img src="data:text/html;base64,AA=="/>`: note + "</span>",
		`<img src="files/&lt;b&gt;.png"/>`:       note + ": files/&lt;b&gt;.png</span>",
		`<img src="javascript:x()" alt="Pump"/>`: note + ": Pump</span>",
		`<img src="/logout"/>`:                   note + ": /logout</span>",
		`<img src="//example.org` + a + `"/>`:    note + ": //example.org" + a + "</span>",
		`<img src="` + a + `/../../../logout"/>`: note + ": " + a + "/../../../logout</span>",

		`<h:object xmlns:h="http://www.w3.org/1999/xhtml" data="` + a + `" type="image/svg+xml"/>after`: img(a, "Picture") + "after",
		`<object data="` + a + `" type="application/rtf"><object data="` + b + `" type="image/png">The <b>pump</b></object></object>`: img(b, "The pump") +
			`<a class="embedded" href="` + a + `">Embedded file</a>`,
		`<object data="` + a + `" type="text/html">Report</object>`:  `<a class="embedded" href="` + a + `">Report</a>`,
		`<object data="x.ole" type="application/rtf">Table</object>`: note + ": Table</span>",
		`<a href="` + a + `">file</a><a href="//example.org/">b</a>`: `<a href="` + a + `" rel="nofollow noreferrer">file</a>b`,
	} {
		for _, datatype := range []rdf.IRI{vocab.RDFXMLLiteral, vocab.RDFHTML} {
			if datatype == vocab.RDFXMLLiteral || !strings.Contains(markup, "<h:") {
				assert.Equal(t, `<div class="rich">`+want+"</div>", string(HTML(rdf.Typed(markup, datatype))), markup)
			}
		}
	}
}

func TestAComparedTextNamesItsPictures(t *testing.T) {
	text := func(key string) string {
		return TextWithPictures(rdf.Typed(`<p>See<img src="/resources/7/attachments/`+key+`" alt="a &amp; b"/></p>`, vocab.RDFXMLLiteral))
	}
	assert.Regexp(t, `See \[picture \w{4}: a & b\]`, text("a"))
	assert.NotEqual(t, text("a"), text("b"))
}
