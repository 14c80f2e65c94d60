package jsonbytes

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// The kinds of Node, as jsontext has them, but for one kind for both booleans.
const (
	Null    jsontext.Kind = 'n'
	Boolean jsontext.Kind = 't'
	Number  jsontext.Kind = '0'
	Text    jsontext.Kind = '"'
	Array   jsontext.Kind = '['
	Object  jsontext.Kind = '{'
)

// A Node is a JSON value that a client sent.
type Node struct {
	Kind  jsontext.Kind
	Key   string // if it is a member of an object
	Text  string // a string's content, or any other scalar as it was written
	Items []Node

	end int64 // the offset after its first token
}

// Member returns an object's member with a key, or nil.
func (n *Node) Member(key string) *Node {
	for i := range n.Items {
		if n.Kind == Object && n.Items[i].Key == key {
			return &n.Items[i]
		}
	}
	return nil
}

// TextAt returns an object's member if that is a string, and else "".
func (n *Node) TextAt(key string) string {
	if member := n.Member(key); member != nil && member.Kind == Text {
		return member.Text
	}
	return ""
}

// List returns an array's items, or else the value alone.
func (n *Node) List() []Node {
	if n.Kind == Array {
		return n.Items
	}
	return []Node{*n}
}

// String returns the value as a message shows it.
func (n *Node) String() string {
	switch n.Kind {
	case Text:
		return string(String(nil, n.Text))
	case Array:
		return "[…]"
	case Object:
		return "{…}"
	}
	return n.Text
}

// NumberLiteral returns a JSON number in the narrowest datatype that holds it as it is written.
func NumberLiteral(text string) rdf.Term {
	switch {
	case strings.ContainsAny(text, "eE"):
		return rdf.Typed(text, vocab.XSDDouble)
	case strings.Contains(text, "."):
		return rdf.Typed(text, vocab.XSDDecimal)
	}
	return rdf.Typed(text, vocab.XSDInteger)
}

// A Document is a request's body.
type Document struct {
	Root   Node
	source []byte // in UTF-8, without a byte-order mark
}

// Read reads a request's body. Unless an option allows it, a key that an object
// has twice is refused, since taking either value would lose the other.
func Read(x *exchange.Exchange, options ...jsontext.Options) (*Document, error) {
	body, err := x.Body()
	if err != nil {
		return nil, err
	}
	source, err := io.ReadAll(charset.NewSource(bytes.NewReader(body), x.Charset()))
	if err != nil {
		return nil, fault.OfSyntax("JSON", err)
	}
	p := &parser{Decoder: jsontext.NewDecoder(bytes.NewBuffer(source), options...), Document: &Document{source: source}, maxDepth: x.MaxNesting}
	p.Root, err = p.value()
	if rest := bytes.TrimLeft(source[p.InputOffset():], " \t\r\n"); err == nil && len(rest) > 0 {
		err = p.fault(int64(len(source)-len(rest)), "expected the end of the document; several elements go into one array")
	}
	return p.Document, err
}

// Fault returns the refusal of the body, with the line and column of a node.
func (d *Document) Fault(n *Node, reason string) error { return d.fault(n.end-1, reason) }

func (d *Document) fault(offset int64, reason string) error {
	before := d.source[:min(int(offset), len(d.source))]
	breaks := bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	line := before[bytes.LastIndexAny(before, "\r\n")+1:]
	return fault.OfSyntax("JSON", &rdf.SyntaxError{Line: breaks + 1, Column: utf8.RuneCount(line) + 1, Reason: reason})
}

// maxValues keeps the memory that a body's nodes take near to that of a real body of the greatest size.
const maxValues = 1 << 20

type parser struct {
	*jsontext.Decoder
	*Document
	values, maxDepth int
}

func (p *parser) value() (n Node, err error) {
	token, err := p.token()
	if err != nil {
		return n, err
	}
	n.end = p.InputOffset()
	if n.Kind, n.Text = token.Kind(), token.String(); n.Kind == 'f' {
		n.Kind = Boolean
	}
	switch p.values++; {
	case p.values > maxValues:
		return n, p.fault(p.InputOffset()-1, "more than the limit of "+strconv.Itoa(maxValues)+" values")
	case n.Kind != Array && n.Kind != Object:
		return n, nil
	case p.StackDepth() > p.maxDepth:
		return n, p.fault(p.InputOffset()-1, "nested deeper than the limit of "+strconv.Itoa(p.maxDepth)+" levels")
	}
	for p.PeekKind() != ']' && p.PeekKind() != '}' {
		key := ""
		if n.Kind == Object {
			if token, err = p.token(); err != nil {
				return n, err
			}
			key = token.String()
		}
		item, err := p.value()
		if err != nil {
			return n, err
		}
		item.Key = key
		n.Items = append(n.Items, item)
	}
	_, err = p.token()
	return n, err
}

func (p *parser) token() (jsontext.Token, error) {
	token, err := p.ReadToken()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return token, p.fault(int64(len(p.source)), "the document ends too early")
	}
	if e, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return token, p.fault(e.ByteOffset, cmp.Or(e.Err, err).Error())
	}
	return token, err
}
