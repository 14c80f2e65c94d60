// Package richtext turns the literals that users write into markup that is safe to show, in a page or in an exported file.
package richtext

import (
	"bufio"
	"encoding/xml"
	"errors"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/microcosm-cc/bluemonday"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

var allowList = func() *bluemonday.Policy {
	p := bluemonday.NewPolicy()
	p.AllowElements("p", "div", "span", "br", "hr", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "pre", "code", "kbd", "samp", "var",
		"b", "strong", "i", "em", "u", "s", "del", "ins", "sub", "sup", "small", "mark", "q", "cite", "abbr",
		"ul", "ol", "li", "dl", "dt", "dd", "table", "caption", "thead", "tbody", "tfoot", "tr", "th", "td")
	p.AllowAttrs("colspan", "rowspan").Matching(bluemonday.Integer).OnElements("th", "td")
	p.AllowAttrs("start").Matching(bluemonday.Integer).OnElements("ol")
	p.AllowAttrs("href").Matching(regexp.MustCompile(`^\s*[A-Za-z]+:|^` + AttachmentPath + `$`)).OnElements("a")
	p.AllowRelativeURLs(true)
	p.AllowAttrs(sourceAttribute, "alt", "name", "type", "width").OnElements("img", "object") // see replacePictures
	p.AllowNoAttrs().OnElements("img", "object")
	p.AllowURLSchemes("http", "https", "mailto")
	p.RequireNoFollowOnLinks(true)
	p.RequireNoReferrerOnLinks(true)
	return p
}()

// HTML returns a literal as markup that is safe in a page, and well formed. An
// XML or HTML literal passes an allow-list. Any other is text, with its line
// breaks kept and its web addresses made links. Its pictures have the paths of attachments.
func HTML(term rdf.Term) template.HTML { return Start(term, 0).HTML }

// Start is HTML for about limit bytes of a literal, or for 0 all.
func Start(term rdf.Term, limit int) Excerpt {
	markup, ok := term.Value(), literal.IsMarkup(term) && strings.Contains(term.Value(), "<")
	if ok && term.Datatype() == vocab.RDFXMLLiteral {
		markup, ok = xmlAsHTML(markup)
	}
	if ok && hasPicture(markup) {
		markup = withSourceAttributes(markup)
	}
	if ok {
		start, truncated := startOfMarkup(allowList.Sanitize(markup), limit)
		if markup, ok := balanced(start); ok {
			return Excerpt{template.HTML(`<div class="rich">` + markup + `</div>`), truncated}
		}
	}
	start, truncated := startOf(literal.PlainText(term), limit)
	return Excerpt{template.HTML(`<div class="rich plain">` + linked(start) + `</div>`), truncated}
}

// xmlAsHTML serializes XML as an HTML parser needs it: without prefixes, and with
// end tags. It reports false if the XML is not well formed.
func xmlAsHTML(fragment string) (string, bool) {
	decoder := xml.NewDecoder(strings.NewReader("<x>" + fragment + "</x>"))
	decoder.Entity = xml.HTMLEntity
	var out strings.Builder
	for {
		token, err := decoder.Token()
		if err != nil {
			return out.String(), errors.Is(err, io.EOF)
		}
		switch token := token.(type) {
		case xml.StartElement:
			out.WriteString("<" + token.Name.Local)
			for _, attribute := range token.Attr {
				out.WriteString(" " + attribute.Name.Local + `="` + html.EscapeString(attribute.Value) + `"`)
			}
			out.WriteString(">")
		case xml.EndElement:
			if !slices.Contains(xml.HTMLAutoClose, token.Name.Local) {
				out.WriteString("</" + token.Name.Local + ">")
			}
		case xml.CharData:
			out.WriteString(html.EscapeString(string(token)))
		}
	}
}

// balanced closes what markup leaves open and drops stray end tags, which the
// allow-list lets through and which would reach into the page around them.
// It reports false if that multiplies the size: HTML repeats an unclosed link,
// with its address, in each paragraph that follows.
func balanced(markup string) (string, bool) {
	nodes, err := html.ParseFragment(strings.NewReader(markup), &html.Node{Type: html.ElementNode, Data: "div", DataAtom: atom.Div})
	if err != nil {
		return "", false
	}
	out := &limitedWriter{limit: 4*len(markup) + 1024}
	buffered := bufio.NewWriter(out) // or Render would make one for each node
	for _, node := range nodes {
		replacePictures(node)
		for inner := range node.Descendants() {
			dropRepeatedAttributes(inner)
		}
		dropRepeatedAttributes(node)
		if err := html.Render(buffered, node); err != nil {
			return "", false
		}
	}
	err = buffered.Flush()
	return out.text.String(), err == nil
}

type limitedWriter struct {
	limit int
	text  strings.Builder
}

func (w *limitedWriter) Write(p []byte) (int, error) {
	if w.text.Len()+len(p) > w.limit {
		return 0, io.ErrShortWrite
	}
	return w.text.Write(p)
}

// dropRepeatedAttributes keeps the first of each name, as HTML does. XML allows no second.
func dropRepeatedAttributes(node *html.Node) {
	seen := map[string]bool{}
	node.Attr = slices.DeleteFunc(node.Attr, func(a html.Attribute) bool {
		repeated := seen[a.Key]
		seen[a.Key] = true
		return repeated
	})
}

// A webAddress ends in no punctuation, unless that closes a bracket of its own.
var webAddress = func() *regexp.Regexp {
	re := regexp.MustCompile(`\bhttps?://[^\s<>"]*(\([^\s<>"()]*\)|[^\s<>".,;:!?')\]])`)
	re.Longest()
	return re
}()

func linked(text string) string {
	var out strings.Builder
	done := 0
	for _, at := range webAddress.FindAllStringIndex(text, -1) {
		address := html.EscapeString(text[at[0]:at[1]])
		out.WriteString(html.EscapeString(text[done:at[0]]) + `<a href="` + address + `" rel="nofollow noreferrer">` + address + `</a>`)
		done = at[1]
	}
	return out.String() + html.EscapeString(text[done:])
}
