package markdown

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"oslcd/internal/base/xmltext"
)

// typed has no parsers for HTML, for addresses in angle brackets or for the definitions of links,
// so that List<String> and "[1]: a note" stay as they are.
var typed = newConverter(goldmark.WithParser(parser.NewParser(
	parser.WithBlockParsers(
		util.Prioritized(parser.NewSetextHeadingParser(), 100), util.Prioritized(parser.NewThematicBreakParser(), 200),
		util.Prioritized(parser.NewListParser(), 300), util.Prioritized(parser.NewListItemParser(), 400),
		util.Prioritized(parser.NewCodeBlockParser(), 500), util.Prioritized(parser.NewATXHeadingParser(), 600),
		util.Prioritized(parser.NewFencedCodeBlockParser(), 700), util.Prioritized(parser.NewBlockquoteParser(), 800),
		util.Prioritized(parser.NewParagraphParser(), 1000)),
	parser.WithInlineParsers(
		util.Prioritized(parser.NewCodeSpanParser(), 100), util.Prioritized(parser.NewLinkParser(), 200),
		util.Prioritized(parser.NewEmphasisParser(), 500)))))

var escape = regexp.MustCompile(`\\([[:punct:]])`)

// Typed converts a text that a user has typed here. It returns false if that should stay plain: if it
// has no markup, is too long or too deep, or would lose words. HTML in it is text, and so is a link that
// leads neither to the web nor to a path that isFile accepts. Headings are below the second level.
func Typed(source string, isFile func(path string) bool) (xhtml string, ok bool) {
	const longest, deepest = 64 << 10, 30
	if len(source) > longest {
		return "", false
	}
	raw := []byte(source)
	document := parseTyped(raw, isFile)
	// A backslash that prevents no markup, as in \\server\share, is no escape.
	if !hasMarkup(document) && (!escape.Match(raw) || !hasMarkup(parseTyped(escape.ReplaceAll(raw, []byte("$1")), isFile))) {
		return "", false
	}
	var out strings.Builder
	if losesCells(document, raw) || typed.Renderer().Render(&out, raw, document) != nil {
		return "", false
	}
	xhtml = xmltext.Clean(lineBreaks.Replace(strings.TrimSpace(out.String())))
	return xhtml, xmltext.WellFormed(xhtml, deepest)
}

func parseTyped(source []byte, isFile func(string) bool) ast.Node {
	document := typed.Parser().Parse(text.NewReader(source))
	leadsSomewhere := func(destination []byte) bool { return webAddress.Match(destination) || isFile(string(destination)) }
	for _, node := range nodesOf(document) {
		switch node := node.(type) {
		case *ast.Heading:
			node.Level = max(node.Level, 3)
		case *ast.Image:
			if !leadsSomewhere(node.Destination) {
				unlink(node, "![", node.Destination, node.Title)
			}
		case *ast.Link:
			if !leadsSomewhere(node.Destination) {
				unlink(node, "[", node.Destination, node.Title)
			} else if !node.HasChildren() {
				node.AppendChild(node, ast.NewString(node.Destination))
			}
		}
	}
	return document
}

// unlink turns what only looks like a link, such as calls[i](x), back into text.
func unlink(link ast.Node, opening string, destination, title []byte) {
	parent, closing := link.Parent(), "]("+string(destination)
	if len(title) > 0 {
		closing += ` "` + string(title) + `"`
	}
	parent.InsertBefore(parent, link, ast.NewString([]byte(opening)))
	for link.HasChildren() {
		parent.InsertBefore(parent, link, link.FirstChild())
	}
	parent.ReplaceChild(parent, link, ast.NewString([]byte(closing+")")))
}

// losesCells reports whether a table has a row with more cells than its head, which Markdown would drop.
func losesCells(document ast.Node, source []byte) bool {
	for _, node := range nodesOf(document) {
		if row, ok := node.(*extended.TableRow); ok && row.HasChildren() && row.LastChild().Lines().Len() > 0 {
			rest, _, _ := bytes.Cut(source[row.LastChild().Lines().At(0).Stop:], []byte("\n"))
			if len(bytes.Trim(rest, " \t|")) > 0 {
				return true
			}
		}
	}
	return false
}
