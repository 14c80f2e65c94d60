// Package markdown converts Markdown, as GitHub and GitLab have it, to XHTML.
package markdown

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

// newConverter leaves task lists out, so that their boxes stay text: a page shows no input in a text.
func newConverter(options ...goldmark.Option) goldmark.Markdown {
	return goldmark.New(append(options,
		goldmark.WithExtensions(extension.Table, extension.Strikethrough, extension.Linkify),
		goldmark.WithRendererOptions(html.WithXHTML(), html.WithHardWraps()))...)
}

var (
	standard   = newConverter()
	webAddress = regexp.MustCompile(`^(?:https?://|mailto:)`)
	itemNumber = regexp.MustCompile(`(?m)^[ \t>]*\d+[.)] `)
)

// Imported converts a text from another tool. It returns "" for one without markup, and
// for one with HTML, pictures or relative links, which a page would not show.
func Imported(source string) string {
	raw := []byte(source)
	document := standard.Parser().Parse(text.NewReader(raw))
	for _, node := range nodesOf(document) {
		switch node := node.(type) {
		case *ast.RawHTML, *ast.HTMLBlock, *ast.Image:
			return ""
		case *ast.Link:
			if !webAddress.Match(node.Destination) {
				return ""
			}
		}
	}
	var out strings.Builder
	if !hasMarkup(document) || standard.Renderer().Render(&out, raw, document) != nil || !hasWordsOf(out.String(), itemNumber.ReplaceAllString(source, "")) {
		return ""
	}
	return lineBreaks.Replace(strings.TrimSpace(out.String()))
}

func nodesOf(document ast.Node) (nodes []ast.Node) {
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // which fails only if this does
		if entering {
			nodes = append(nodes, node)
		}
		return ast.WalkContinue, nil
	})
	return nodes
}

func hasMarkup(document ast.Node) bool {
	for _, node := range nodesOf(document) {
		switch node.(type) {
		case *ast.Document, *ast.Paragraph, *ast.Text, *ast.String, *ast.AutoLink:
		default:
			return true
		}
	}
	return false
}

// A line break after a tag would be a second one in the text without markup. In code, every < is escaped.
var lineBreaks = strings.NewReplacer("<br />\n", "<br/>", ">\n<", "><", "\n<ul", "<ul", "\n<ol", "<ol")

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
