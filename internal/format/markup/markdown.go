package markup

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
)

// Task lists are left out, so that their boxes stay text: a page shows no input in a description.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.Table, extension.Strikethrough, extension.Linkify),
	goldmark.WithRendererOptions(html.WithXHTML(), html.WithHardWraps()))

var (
	webAddress = regexp.MustCompile(`^(?:https?://|mailto:)`)
	itemNumber = regexp.MustCompile(`(?m)^[ \t>]*\d+[.)] `)
)

// fromMarkdown returns "" for a text without markup, and for one with HTML, pictures or
// relative links, which a page would not show.
func fromMarkdown(source string) string {
	raw := []byte(source)
	document, hasMarkup, isShown := markdown.Parser().Parse(text.NewReader(raw)), false, true
	err := ast.Walk(document, func(node ast.Node, _ bool) (ast.WalkStatus, error) {
		switch node := node.(type) {
		case *ast.Document, *ast.Paragraph, *ast.Text, *ast.AutoLink:
		case *ast.RawHTML, *ast.HTMLBlock, *ast.Image:
			isShown = false
		case *ast.Link:
			hasMarkup, isShown = true, isShown && webAddress.Match(node.Destination)
		default:
			hasMarkup = true
		}
		return ast.WalkContinue, nil
	})
	var out strings.Builder
	if err != nil || !hasMarkup || !isShown || markdown.Renderer().Render(&out, raw, document) != nil ||
		!hasWordsOf(out.String(), itemNumber.ReplaceAllString(source, "")) {
		return ""
	}
	// A line break after a tag would be a second one in the text without markup. In code, every < is escaped.
	return strings.NewReplacer("<br />\n", "<br/>", ">\n<", "><", "\n<ul", "<ul", "\n<ol", "<ol").Replace(strings.TrimSpace(out.String()))
}

// hasWordsOf reports whether a text has each word of another as often. Markdown drops a table's surplus cells and unused links.
func hasWordsOf(converted, source string) bool {
	isGap := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	counts := map[string]int{}
	for word := range strings.FieldsFuncSeq(converted, isGap) {
		counts[word]++
	}
	for word := range strings.FieldsFuncSeq(source, isGap) {
		if counts[word] == 0 {
			return false
		}
		counts[word]--
	}
	return true
}
