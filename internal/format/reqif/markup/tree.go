// Package markup has the XML of ReqIF files as a tree, and converts between any
// XHTML and the subset that ReqIF's schema allows.
package markup

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

const (
	maxDepth = 250 // just under libxml2's
	maxNodes = 3_000_000
)

// A Node is an element or, if it has no Name, a text. Prefixes are not resolved.
type Node struct {
	Prefix, Name string
	Attributes   []Attribute
	Children     []*Node
	Text         string
}

// An Attribute may be a namespace declaration.
type Attribute struct{ Name, Value string } // Name includes the prefix

// Get returns the value of an attribute, or "". n may be nil.
func (n *Node) Get(name string) string {
	value, _ := n.Lookup(name)
	return value
}

// Lookup is Get that also reports whether the attribute is there.
func (n *Node) Lookup(name string) (string, bool) {
	if n != nil {
		for _, a := range n.Attributes {
			if a.Name == name {
				return a.Value, true
			}
		}
	}
	return "", false
}

// Set sets an attribute, or removes it for "".
func (n *Node) Set(name, value string) {
	i := slices.IndexFunc(n.Attributes, func(a Attribute) bool { return a.Name == name })
	switch {
	case i >= 0 && value == "":
		n.Attributes = slices.Delete(n.Attributes, i, i+1)
	case i >= 0:
		n.Attributes[i].Value = value
	case value != "":
		n.Attributes = append(n.Attributes, Attribute{name, value})
	}
}

// Child returns the first child with a name, or nil. n may be nil.
func (n *Node) Child(name string) *Node {
	for _, child := range n.Elements() {
		if child.Name == name {
			return child
		}
	}
	return nil
}

// Elements returns the children that are not text. n may be nil.
func (n *Node) Elements() []*Node {
	if n == nil {
		return nil
	}
	isText := func(child *Node) bool { return child.Name == "" }
	if !slices.ContainsFunc(n.Children, isText) {
		return n.Children
	}
	return slices.DeleteFunc(slices.Clone(n.Children), isText)
}

// All yields the node and all below it, in document order.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	return n == nil || yield(n) && !slices.ContainsFunc(n.Children, func(child *Node) bool { return !child.walk(yield) })
}

// Content returns all the text below the node. n may be nil.
func (n *Node) Content() string {
	var text strings.Builder
	for inner := range n.All() {
		text.WriteString(inner.Text)
	}
	return text.String()
}

// Inner returns the node's children as XML. n may be nil.
func (n *Node) Inner() string {
	if n == nil {
		return ""
	}
	var out []byte
	for _, child := range n.Children {
		out = child.Append(out, "")
	}
	return string(out)
}

// Append appends the node as XML. Elements without a prefix get the given one.
func (n *Node) Append(out []byte, prefix string) []byte {
	if n.Name == "" {
		return xmltext.AppendText(out, n.Text)
	}
	name := n.Name
	if n.Prefix != "" {
		name = n.Prefix + ":" + name
	} else if prefix != "" {
		name = prefix + ":" + name
	}
	out = append(append(out, '<'), name...)
	for _, a := range n.Attributes {
		out = append(append(append(out, ' '), a.Name...), `="`...)
		out = append(xmltext.AppendAttribute(out, a.Value), '"')
	}
	if len(n.Children) == 0 && isVoid[n.Name] {
		return append(out, "/>"...)
	}
	out = append(out, '>')
	for _, child := range n.Children {
		out = child.Append(out, prefix)
	}
	return append(append(append(out, "</"...), name...), '>')
}

// A Parser reads XML. It expands no entity that a document declares, and opens nothing.
//
// It is built on encoding/xml rather than xmltext, which rightly refuses what some tools write: a
// bare ampersand, HTML's entities, undeclared prefixes, and unclosed elements of HTML.
type Parser struct {
	// Lenient accepts those faults.
	Lenient bool
	// Take, if set, is called with each complete element and its ancestors. If it returns true, the element leaves the tree.
	Take func(n *Node, ancestors []*Node) bool

	decoder *xml.Decoder
	open    []*Node
	before  []int // for each open element, the count of nodes when it began
	nodes   int
}

// Parse returns a div that holds the text's elements. Errors are of type *charset.Error.
func (p *Parser) Parse(text string) (*Node, error) {
	root := &Node{Name: "div"}
	p.decoder, p.open, p.before = xml.NewDecoder(strings.NewReader(text)), []*Node{root}, []int{0}
	p.decoder.Strict, p.decoder.Entity = !p.Lenient, xml.HTMLEntity
	for {
		token, err := p.decoder.RawToken()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, p.fail(syntax.Msg)
		}
		switch {
		case errors.Is(err, io.EOF) && len(p.open) == 1:
			return root, nil
		case errors.Is(err, io.EOF):
			return nil, p.fail("expected </" + p.top().Name + ">, found the end of the file")
		case err != nil:
			return nil, p.fail(err.Error())
		}
		if err := p.add(token); err != nil {
			return nil, err
		}
	}
}

func (p *Parser) top() *Node { return p.open[len(p.open)-1] }

func (p *Parser) fail(reason string) error {
	line, column := p.decoder.InputPos()
	return &charset.Error{Position: charset.Position{Line: line, Column: column}, Reason: reason}
}

func (p *Parser) add(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		p.start(token)
	case xml.EndElement:
		return p.end(token.Name.Local)
	case xml.CharData:
		p.nodes++
		p.top().Children = append(p.top().Children, &Node{Text: string(token)})
	case xml.Directive:
		if strings.Contains(string(token), "ENTITY") {
			return p.fail("the document declares entities, which are never expanded" + charset.Unsupported)
		}
	}
	switch {
	case len(p.open) > maxDepth:
		return p.fail("the nesting is deeper than the limit of " + strconv.Itoa(maxDepth) + " levels" + charset.Unsupported)
	case p.nodes > maxNodes:
		return p.fail("an element has more than the limit of " + strconv.Itoa(maxNodes) + " nodes" + charset.Unsupported)
	}
	return nil
}

func (p *Parser) start(token xml.StartElement) {
	const maxAttributes = 200
	n := &Node{Prefix: token.Name.Space, Name: token.Name.Local}
	for _, a := range token.Attr[:min(len(token.Attr), maxAttributes)] {
		name := a.Name.Local
		if a.Name.Space != "" {
			name = a.Name.Space + ":" + name
		}
		if _, repeated := n.Lookup(name); !repeated {
			n.Attributes = append(n.Attributes, Attribute{name, a.Value})
		}
	}
	p.open, p.before = append(p.open, n), append(p.before, p.nodes)
	p.nodes += 1 + len(n.Attributes)
}

// end closes an element. ReqIF's own names are in upper case, so any other may be sloppy HTML.
func (p *Parser) end(name string) error {
	isHTML := func(name string) bool {
		return p.Lenient && (name != strings.ToUpper(name) || isVoid[strings.ToLower(name)])
	}
	i := len(p.open) - 1
	for i > 0 && p.open[i].Name != name && isHTML(p.open[i].Name) {
		i--
	}
	switch {
	case i > 0 && p.open[i].Name == name:
		for len(p.open) > i {
			p.close()
		}
	case !isHTML(name):
		return p.fail("expected </" + p.top().Name + ">, found </" + name + ">")
	}
	return nil
}

func (p *Parser) close() {
	last := len(p.open) - 1
	n, before := p.open[last], p.before[last]
	p.open, p.before = p.open[:last], p.before[:last]
	parent := p.top()
	if p.Take == nil || !p.Take(n, p.open[1:]) {
		parent.Children = append(parent.Children, n)
		return
	}
	p.nodes = before
	if end := len(parent.Children) - 1; end >= 0 && parent.Children[end].isSpace() {
		parent.Children, p.nodes = parent.Children[:end], before-1
	}
}

const spaces = " \t\r\n"

func (n *Node) isSpace() bool { return n.Name == "" && strings.Trim(n.Text, spaces) == "" }

func setOf(names string) map[string]bool {
	set := map[string]bool{}
	for name := range strings.FieldsSeq(names) {
		set[name] = true
	}
	return set
}
