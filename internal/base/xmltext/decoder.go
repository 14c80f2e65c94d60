package xmltext

import (
	"io"
	"strconv"

	"oslcd/internal/base/charset"
)

// A Kind is the type of a token.
type Kind uint8

// The kinds of token.
const (
	StartElement Kind = iota + 1
	EndElement
	Text
	comment
	instruction
)

// A Name is the name of an element or an attribute.
type Name struct {
	Space  string // the namespace's IRI, or ""
	Prefix string
	Local  string
}

// String returns the name as the document wrote it.
func (n Name) String() string {
	if n.Prefix == "" {
		return n.Local
	}
	return n.Prefix + ":" + n.Local
}

// An Attribute is any attribute but a namespace declaration.
type Attribute struct {
	Name
	Value string
}

// A Token is a tag, or all the text between two tags.
type Token struct {
	Kind       Kind
	Name       Name
	Attributes []Attribute // of a StartElement; the next one reuses the slice
	Text       string
	charset.Position
}

// A Decoder reads XML 1.0 with namespaces, and checks that it is well-formed. It
// expands the entities that the document defines, up to a limit, and never opens
// anything that the document names. Errors are of type *charset.Error.
//
// encoding/xml is not enough: it reads no entity declarations, puts no bound on
// expansion, and does not normalise the white space in attributes.
type Decoder struct {
	document *charset.Source
	in       *charset.Source // the document, or the entity being expanded
	maxDepth int
	fragment bool // the input is an element's content, not a document

	open      []element
	scope     scope
	empty     bool // the last start tag ended with "/>"
	sawRoot   bool
	sawDTD    bool
	entities  map[string]*entity
	expansion []expansion
	expanded  int64

	names      map[string]Name // without Space, by their text
	attributes []Attribute
	text       []byte
	pendingTag Token // a tag that was met at the end of a text
	err        error
}

type element struct {
	name     Name
	bindings int // how many were in scope before it
}

// NewDecoder reads the document in src, whose elements may nest maxDepth deep.
// Make src with charset.NewXMLSource.
func NewDecoder(src *charset.Source, maxDepth int) *Decoder {
	return &Decoder{document: src, in: src, maxDepth: maxDepth, names: map[string]Name{}}
}

// Next returns the next tag or text, and io.EOF after the document element.
// Comments and processing instructions are left out.
func (d *Decoder) Next() (Token, error) {
	if pendingTag := d.pendingTag; pendingTag.Kind != 0 {
		d.pendingTag = Token{}
		return pendingTag, nil
	}
	var text Token
	var joined []byte
	for {
		token, err := d.token()
		switch {
		case err != nil:
			return Token{}, err
		case token.Kind == comment || token.Kind == instruction:
		case token.Kind == Text && text.Kind == 0:
			text = token
		case token.Kind == Text:
			joined = append(joined, token.Text...)
		case text.Kind == 0:
			return token, nil
		default:
			text.Text += string(joined)
			d.pendingTag = token
			return text, nil
		}
	}
}

// token returns the next token of any kind.
func (d *Decoder) token() (Token, error) {
	var token Token
	for token.Kind == 0 && d.err == nil {
		token.Position = d.position()
		d.err = d.read(&token)
		if d.err != nil && d.document.Err() != nil { // the text was cut short, which is the likelier cause
			d.err = d.document.Err()
		}
	}
	return token, d.err
}

// read moves on by one construct, and fills in t if that is a token.
func (d *Decoder) read(t *Token) error {
	if d.empty {
		d.empty = false
		d.closeElement(t)
		return nil
	}
	outside := len(d.open) == 0 && !d.fragment
	switch c := d.in.Peek(0); {
	case c < 0:
		return d.endOfInput()
	case c != '<' && outside:
		if !d.skipSpace() {
			return d.expected(0, "an XML element, and no text outside it")
		}
		return nil
	case c != '<':
		return d.characters(t)
	}
	switch d.in.Peek(1) {
	case '/':
		return d.endTag(t)
	case '?':
		return d.instruction(t)
	case '!':
		return d.markupDeclaration(t, outside)
	}
	if outside && d.sawRoot {
		return d.fail("expected the end of the document, found a second top-level element")
	}
	return d.startTag(t)
}

func (d *Decoder) markupDeclaration(t *Token, outside bool) error {
	switch {
	case d.in.HasAt(0, "<!--"):
		return d.comment(t)
	case !outside && d.in.Take("<![CDATA["):
		return d.until(t, Text, "]]>")
	case outside && !d.sawRoot && !d.sawDTD && d.in.Take("<!DOCTYPE"):
		return d.doctype()
	}
	return d.expected(2, "'--' to start a comment")
}

func (d *Decoder) endOfInput() error {
	switch {
	case len(d.expansion) > 0:
		return d.leaveEntity()
	case len(d.open) > 0:
		return d.expected(0, "</"+d.open[len(d.open)-1].name.String()+">")
	case !d.sawRoot && !d.fragment:
		return d.expected(0, "an XML element")
	}
	return io.EOF
}

func (d *Decoder) startTag(t *Token) (err error) {
	if len(d.open) >= d.maxDepth {
		return d.fail("the nesting is deeper than the limit of " + strconv.Itoa(d.maxDepth) + " levels" + charset.Unsupported)
	}
	d.in.Skip(1)
	if t.Name, err = d.qualifiedName("an element's name"); err != nil {
		return err
	}
	d.attributes = d.attributes[:0]
	for {
		spaced := d.skipSpace()
		d.empty = d.in.Take("/>")
		if d.empty || d.in.Take(">") {
			break
		}
		if !spaced {
			return d.expected(0, "a space, '>' or '/>'")
		}
		if err = d.attribute(); err != nil {
			return err
		}
	}
	before := len(d.scope.undo)
	if reason := d.bindNames(t); reason != "" {
		return &charset.Error{Position: t.Position, Reason: reason}
	}
	t.Kind, d.sawRoot = StartElement, true
	d.open = append(d.open, element{t.Name, before})
	return nil
}

func (d *Decoder) attribute() error {
	name, err := d.qualifiedName("an attribute's name, '>' or '/>'")
	if err != nil {
		return err
	}
	d.skipSpace()
	if !d.in.Take("=") {
		return d.expected(0, "'=' after the attribute's name")
	}
	d.skipSpace()
	value, err := d.attributeValue()
	d.attributes = append(d.attributes, Attribute{name, value})
	return err
}

func (d *Decoder) endTag(t *Token) error {
	if floor := d.entityFloor(); len(d.open) == floor {
		return d.fail("expected no end tag here, since no element is open")
	}
	d.in.Skip(2)
	name, err := d.qualifiedName("an element's name")
	if err != nil {
		return err
	}
	if open := d.open[len(d.open)-1].name; name.Prefix != open.Prefix || name.Local != open.Local {
		return &charset.Error{Position: t.Position, Reason: "expected </" + open.String() + ">, found </" + name.String() + ">"}
	}
	d.skipSpace()
	if !d.in.Take(">") {
		return d.expected(0, "'>'")
	}
	d.closeElement(t)
	return nil
}

func (d *Decoder) closeElement(t *Token) {
	last := d.open[len(d.open)-1]
	d.open = d.open[:len(d.open)-1]
	d.scope.restore(last.bindings)
	t.Kind, t.Name = EndElement, last.name
}

// position returns the place in the document, which for the inside of an entity
// is that of its reference.
func (d *Decoder) position() charset.Position {
	if len(d.expansion) > 0 {
		return d.expansion[0].at
	}
	return d.document.Position()
}

func (d *Decoder) fail(reason string) error {
	return d.withPosition(d.in.Fail(0, reason))
}

func (d *Decoder) expected(offset int, what string) error {
	return d.withPosition(d.in.Expected(offset, what))
}
