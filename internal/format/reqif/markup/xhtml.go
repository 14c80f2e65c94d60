package markup

import (
	"iter"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

var (
	isVoid   = setOf("br hr img col param")
	isUnseen = setOf("script style head title meta link base template")
	isMedia  = setOf("object img table hr")
)

// Parse returns XHTML as the children of a div, without prefixes and scripts. What is not well formed is all text.
func Parse(text string) *Node {
	root, err := new(Parser).Parse(text)
	if err != nil {
		return OfText(text)
	}
	root.Clean()
	return root
}

// OfText returns a div with a plain text, whose lines stay lines.
func OfText(text string) *Node {
	root := &Node{Name: "div"}
	for i, line := range strings.Split(strings.ReplaceAll(xmltext.Clean(text), "\r\n", "\n"), "\n") {
		if i > 0 {
			root.Children = append(root.Children, &Node{Name: "br"})
		}
		root.Children = append(root.Children, &Node{Text: line})
	}
	return root
}

// OfTerm returns a div that shows what a literal does.
func OfTerm(term rdf.Term) *Node {
	switch term.Datatype() {
	case vocab.RDFXMLLiteral:
		return Parse(term.Value())
	case vocab.RDFHTML:
		nodes, err := html.ParseFragment(strings.NewReader(term.Value()), &html.Node{Type: html.ElementNode, Data: "div", DataAtom: atom.Div})
		if err != nil {
			return OfText(literal.PlainText(term))
		}
		root := &Node{Name: "div", Children: ofHTML(slices.Values(nodes))}
		root.Clean()
		return Parse(root.Inner()) // which applies the limit of depth
	}
	return OfText(term.Value())
}

func ofHTML(nodes iter.Seq[*html.Node]) (converted []*Node) {
	for from := range nodes {
		switch from.Type {
		case html.TextNode:
			converted = append(converted, &Node{Text: from.Data})
		case html.ElementNode:
			n := &Node{Name: from.Data, Children: ofHTML(from.ChildNodes())}
			for _, a := range from.Attr {
				n.Set(a.Key, a.Val)
			}
			converted = append(converted, n)
		}
	}
	return converted
}

// Clean takes prefixes, scripts, styles and event handlers from the elements below a node.
func (n *Node) Clean() {
	children := make([]*Node, 0, len(n.Children))
	for _, child := range n.Children {
		child.Prefix, child.Name = "", strings.ToLower(child.Name)
		if isUnseen[child.Name] {
			continue
		}
		if child.Name != "" && !xmltext.IsNCName(child.Name) {
			child.Name = "span"
		}
		child.Attributes = slices.DeleteFunc(child.Attributes, func(a Attribute) bool {
			return a.Name != "xml:lang" && (!xmltext.IsNCName(a.Name) || a.Name == "xmlns" || strings.HasPrefix(strings.ToLower(a.Name), "on"))
		})
		if child.Name == "ol" {
			child.restoreStart()
		}
		child.Clean()
		children = append(children, child)
		if isVoid[child.Name] { // which was left open
			children, child.Children = append(children, child.Children...), nil
		}
	}
	n.Children = children
}

// only returns the element that is all of a node's content, or nil.
func (n *Node) only() (only *Node) {
	for _, child := range n.Children {
		if child.isSpace() {
			continue
		}
		if only != nil || child.Name == "" {
			return nil
		}
		only = child
	}
	return only
}

// Unwrapped returns the innermost of the plain divs that hold all of a div's content.
func (n *Node) Unwrapped() *Node {
	if only := n.only(); only != nil && only.Name == "div" && len(only.Attributes) == 0 {
		return only.Unwrapped()
	}
	return n
}

// IsBlank reports whether a reader would see nothing of the node.
func (n *Node) IsBlank() bool {
	for inner := range n.All() {
		if isMedia[inner.Name] || strings.TrimSpace(inner.Text) != "" || inner.Get("href") != "" {
			return false
		}
	}
	return true
}

// Term returns a div's content as a literal.
func (n *Node) Term() rdf.Term {
	n = n.Unwrapped()
	text := strings.Trim(n.Inner(), spaces)
	if len(n.Elements()) == 0 { // pages keep the line breaks of a text without tags
		text = collapse(text)
	}
	return rdf.Typed(text, vocab.RDFXMLLiteral)
}

// collapse makes one space of each run of XML's white space.
func collapse(text string) string {
	out := make([]byte, 0, len(text))
	for i := range len(text) {
		if c := text[i]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			out = append(out, c)
		} else if len(out) == 0 || out[len(out)-1] != ' ' {
			out = append(out, ' ')
		}
	}
	return string(out)
}

var referenceAttributes = map[string]string{"object": "data", "img": "src", "a": "href"}

// References yields the elements that embed or link to something, each with the attribute that says what.
func (n *Node) References() iter.Seq2[*Node, string] {
	return func(yield func(*Node, string) bool) {
		for inner := range n.All() {
			if name := referenceAttributes[inner.Name]; name != "" && inner.Get(name) != "" && !yield(inner, name) {
				return
			}
		}
	}
}

// MayRefer reports whether XHTML can have references, without parsing it.
func MayRefer(text string) bool {
	return strings.Contains(text, "<object ") || strings.Contains(text, "<img ") || strings.Contains(text, "<a ")
}

// Canonical returns a text that is the same for two divs if they differ only in indentation, in the order
// of attributes, or in what ReqIF cannot express. Stored hashes depend on it. It changes the node.
func (n *Node) Canonical() string {
	c := canonical{atEdge: true}
	n = Strict(n)
	c.attributes(n)
	for only := n.only(); only != nil && (only.Name == "div" || only.Name == "p"); only = n.only() {
		n = only
		c.attributes(n)
	}
	c.children(n, false)
	return string(c.out)
}

type canonical struct {
	out           []byte
	atEdge, space bool // of a line; and whether a space is pending
}

func (c *canonical) children(parent *Node, inPre bool) {
	for _, n := range parent.Children {
		switch {
		case n.Name == "tbody" && len(n.Attributes) == 0: // which some tools add, and others drop
			c.children(n, inPre)
		case n.Name != "":
			c.element(n, inPre || n.Name == "pre")
		case inPre:
			c.word(n.Text)
		default:
			text := collapse(n.Text)
			c.space = c.space || strings.HasPrefix(text, " ")
			if words := strings.Trim(text, " "); words != "" {
				c.word(words)
				c.space = strings.HasSuffix(text, " ")
			}
		}
	}
}

func (c *canonical) word(text string) {
	if c.space && !c.atEdge {
		c.out = append(c.out, ' ')
	}
	c.out, c.space, c.atEdge = xmltext.AppendText(c.out, text), false, false
}

func (c *canonical) element(n *Node, inPre bool) {
	endsLine := !isInline[n.Name] || n.Name == "br" || n.Name == "object"
	c.out, c.atEdge = append(c.out, "<"+n.Name...), c.atEdge || endsLine
	c.attributes(n)
	c.out = append(c.out, '>')
	c.children(n, inPre)
	c.out, c.atEdge = append(c.out, "</>"...), c.atEdge || endsLine
}

func (c *canonical) attributes(n *Node) {
	slices.SortFunc(n.Attributes, func(a, b Attribute) int { return strings.Compare(a.Name, b.Name) })
	for _, a := range n.Attributes {
		if a.Name != "type" && (a.Value != "1" || !strings.HasSuffix(a.Name, "span")) {
			c.out = append(xmltext.AppendAttribute(append(c.out, " "+a.Name+`="`...), a.Value), '"')
		}
	}
}
