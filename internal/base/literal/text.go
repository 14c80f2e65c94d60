package literal

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"golang.org/x/net/html"

	"oslcd/rdf"
	"oslcd/vocab"
)

// IsMarkup reports whether term is an XML or HTML literal.
func IsMarkup(term rdf.Term) bool {
	datatype := term.Datatype()
	return datatype == vocab.RDFXMLLiteral || datatype == vocab.RDFHTML
}

// PlainText returns what a reader sees of a term: the text of an XML or HTML
// literal without its markup, and any other term's value. XML that is not well
// formed is all text, since clients label titles such as "a < b" as XML.
func PlainText(term rdf.Term) string {
	lexical := term.Value()
	switch {
	case !IsMarkup(term) || !strings.ContainsAny(lexical, "<&"):
		return lexical
	case term.Datatype() == vocab.RDFHTML:
		return textOfHTML(lexical)
	}
	return textOfXML(lexical)
}

func textOfXML(markup string) string {
	decoder := xml.NewDecoder(strings.NewReader("<x>" + markup + "</x>"))
	decoder.Entity = xml.HTMLEntity
	var v visible
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return v.text.String()
		} else if err != nil {
			return markup
		}
		switch token := token.(type) {
		case xml.StartElement:
			v.tag(strings.ToLower(token.Name.Local), true)
		case xml.EndElement:
			v.tag(strings.ToLower(token.Name.Local), false)
		case xml.CharData:
			v.write(token)
		}
	}
}

func textOfHTML(markup string) string {
	tokens := html.NewTokenizer(strings.NewReader(markup))
	var v visible
	for {
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			return v.text.String()
		case html.StartTagToken, html.SelfClosingTagToken, html.EndTagToken:
			name, _ := tokens.TagName()
			v.tag(string(name), kind != html.EndTagToken)
		case html.TextToken:
			v.write(tokens.Text())
		}
	}
}

// visible collects the text that markup shows.
type visible struct {
	text    strings.Builder
	newLine bool // a block has begun or ended since the last text
	hidden  bool // inside a style sheet or a script
}

func (v *visible) tag(element string, opens bool) {
	v.newLine = v.newLine || isBlock(element)
	if element == "style" || element == "script" {
		v.hidden = opens
	}
}

func (v *visible) write(text []byte) {
	if v.hidden {
		return
	}
	if v.newLine && v.text.Len() > 0 {
		v.text.WriteByte('\n')
	}
	v.newLine = false
	v.text.Write(text)
}

// isBlock reports whether an XHTML element parts the words on either side of it.
func isBlock(element string) bool {
	switch element {
	case "p", "div", "br", "hr", "li", "dt", "dd", "tr", "td", "th", "caption", "pre", "blockquote",
		"h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "dl", "table":
		return true
	}
	return false
}
