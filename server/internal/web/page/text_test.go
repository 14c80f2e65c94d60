package page_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

func TestAnExcerptIsWellFormedWhereverItEnds(t *testing.T) {
	const markup = `<ul><li>ä &amp; <a href="https://example.org/?a&amp;b">語</a></li></ul>`
	for _, term := range []rdf.Term{rdf.String(markup), rdf.Typed(markup, vocab.RDFHTML), rdf.Typed(markup, vocab.RDFXMLLiteral)} {
		for limit := 1; limit < len(markup); limit++ {
			e := page.Text{Term: term, Limit: limit}.Excerpt()
			assert.True(t, e.Truncated)
			assert.True(t, utf8.ValidString(string(e.HTML)) && xmltext.WellFormed(string(e.HTML), 10), e.HTML)
		}
		assert.Equal(t, page.Excerpt{HTML: page.Rich(term)}, page.Text{Term: term, Limit: 1000}.Excerpt())
	}
}

func TestAnUnclosedLinkIsNotRepeatedInEveryParagraph(t *testing.T) {
	markup := `<p><a href="https://example.org/` + strings.Repeat("a", 4000) + `">` + strings.Repeat("<p>x", 1000)
	shown := string(page.Rich(rdf.Typed(markup, vocab.RDFHTML)))
	assert.Less(t, len(shown), 5*len(markup))
	assert.Equal(t, 1000, strings.Count(shown, "x"))
}
