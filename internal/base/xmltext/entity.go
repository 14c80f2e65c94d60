package xmltext

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
)

const (
	freeExpansion    = 1 << 20
	expansionFactor  = 10
	tooMuchExpansion = "entities and namespaces expand past the limit of 1 MiB plus 10 times the size of the document" + charset.Unsupported
	maxEntityNesting = 16
)

var (
	predefined  = map[string]byte{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}
	numberBytes = charset.Only("0123456789abcdefABCDEF")
)

type entity struct {
	text     string
	external bool
	open     bool
}

// An expansion is an entity that is being read.
type expansion struct {
	name   string
	entity *entity
	outer  *charset.Source
	depth  int // of elements, where it began
	at     charset.Position
}

// countExpansion counts n bytes of expansion, and reports whether the total is within the limit.
func (d *Decoder) countExpansion(n int) bool {
	d.expanded += int64(n)
	return d.expanded <= freeExpansion+expansionFactor*d.document.Consumed()
}

// reference reads what follows '&'. It adds to the text, or enters an entity.
func (d *Decoder) reference() error {
	if d.in.Peek(1) == '#' {
		return d.characterReference()
	}
	n := d.in.Span(1, nameBytes)
	if n == 1 || n > maxName || d.in.Peek(n) != ';' {
		return d.fail(`expected "&amp;" or another reference, found a bare '&'`)
	}
	if c, ok := predefined[string(d.in.Window()[1:n])]; ok {
		d.text = append(d.text, c)
		d.in.Skip(n + 1)
		return nil
	}
	name := string(d.in.Window()[:n+1])
	e := d.entities[name[1:n]]
	switch {
	case e == nil:
		return d.fail("expected the document to declare the entity " + name + " itself")
	case e.external:
		return d.fail("expected an internal entity, found " + name + ", which is external and is never opened" + charset.Unsupported)
	case e.open:
		return d.fail("expected an entity that does not refer to itself, found " + name)
	case len(d.expansion) == maxEntityNesting:
		return d.fail("entities are nested deeper than the limit of " + strconv.Itoa(maxEntityNesting) + " levels" + charset.Unsupported)
	case !d.countExpansion(len(e.text)):
		return d.fail(tooMuchExpansion)
	}
	at := d.position()
	d.in.Skip(n + 1)
	if valueBytes.Covers(e.text) && contentBytes.Covers(e.text) {
		d.text = append(d.text, e.text...)
		return nil
	}
	d.expansion = append(d.expansion, expansion{name, e, d.in, len(d.open), at})
	d.in, e.open = charset.NewTextSource(e.text), true
	return nil
}

func (d *Decoder) characterReference() error {
	from, base := 2, 10
	if d.in.Peek(2) == 'x' {
		from, base = 3, 16
	}
	n := d.in.Span(from, numberBytes)
	code, err := strconv.ParseInt(string(d.in.Window()[from:n]), base, 32)
	if err != nil || d.in.Peek(n) != ';' || !isChar(rune(code)) {
		return d.fail(`expected a reference, such as "&#233;", to a character that XML 1.0 allows`)
	}
	d.text = utf8.AppendRune(d.text, rune(code))
	d.in.Skip(n + 1)
	return nil
}

// entityFloor returns how many of the open elements the current input may not close.
func (d *Decoder) entityFloor() int {
	if len(d.expansion) == 0 {
		return 0
	}
	return d.expansion[len(d.expansion)-1].depth
}

func (d *Decoder) leaveEntity() error {
	last := d.expansion[len(d.expansion)-1]
	if len(d.open) != last.depth {
		return d.fail("expected the entity to close the elements that it opens")
	}
	d.in, last.entity.open = last.outer, false
	d.expansion = d.expansion[:len(d.expansion)-1]
	return nil
}

// withPosition gives an error within an entity the position of the entity's reference.
func (d *Decoder) withPosition(err error) error {
	if inner, ok := errors.AsType[*charset.Error](err); ok && len(d.expansion) > 0 {
		return &charset.Error{Position: d.position(), Reason: "in the entity " + d.expansion[0].name + " " + inner.Reason}
	}
	return err
}

// doctype reads on after "<!DOCTYPE", and keeps the entities that it declares.
func (d *Decoder) doctype() error {
	d.sawDTD, d.entities = true, map[string]*entity{}
	if _, err := d.skipTo("[>"); err != nil {
		return err
	}
	if d.in.Take("[") {
		for d.skipSpace(); !d.in.Take("]"); d.skipSpace() {
			if err := d.declaration(); err != nil {
				return err
			}
		}
		d.skipSpace()
	}
	if !d.in.Take(">") {
		return d.expected(0, "'>' to end the DOCTYPE")
	}
	return nil
}

// skipTo moves to one of the stops that is not in quotes, and reports whether it passed any quotes.
func (d *Decoder) skipTo(stops string) (quoted bool, err error) {
	for err == nil {
		switch c := d.in.Peek(0); {
		case c > 0 && strings.IndexByte(stops, byte(c)) >= 0:
			return quoted, nil
		case c == '"' || c == '\'':
			d.in.Skip(1)
			quoted, err = true, d.until(&Token{}, Text, string(rune(c)))
		default:
			_, err = d.character("'>'")
		}
	}
	return false, err
}

func (d *Decoder) declaration() error {
	at, defaults := d.position(), d.in.HasAt(0, "<!ATTLIST")
	switch {
	case d.in.HasAt(0, "<!--"):
		return d.comment(&Token{})
	case d.in.HasAt(0, "<?"):
		return d.instruction(&Token{Position: at})
	case d.in.Take("<!ENTITY"):
		if err := d.entityDeclaration(); err != nil {
			return err
		}
	case d.in.Peek(0) == '%':
		return d.fail("expected a declaration, found a parameter entity, which is never expanded" + charset.Unsupported)
	case !defaults && !d.in.Take("<!ELEMENT") && !d.in.Take("<!NOTATION"):
		return d.expected(0, "a declaration or ']'")
	}
	quoted, err := d.skipTo(">")
	if err != nil {
		return err
	}
	if defaults && quoted {
		return &charset.Error{Position: at, Reason: "expected no default values in ATTLIST; write the attributes on their elements" + charset.Unsupported}
	}
	d.in.Skip(1)
	return nil
}

// entityDeclaration reads the name and the value of a general entity.
func (d *Decoder) entityDeclaration() error {
	d.skipSpace()
	if d.in.Peek(0) == '%' {
		return nil
	}
	name, err := d.qualifiedName("an entity's name")
	if err != nil {
		return err
	}
	d.skipSpace()
	e := &entity{external: d.in.HasAt(0, "SYSTEM") || d.in.HasAt(0, "PUBLIC")}
	if !e.external {
		e.text, err = d.entityValue()
	}
	if d.entities[name.String()] == nil {
		d.entities[name.String()] = e
	}
	return err
}

func (d *Decoder) entityValue() (string, error) {
	quote, err := d.openingQuote()
	for err == nil {
		switch c := d.in.Peek(0); {
		case c == quote:
			d.in.Skip(1)
			return string(d.text), nil
		case c == '%':
			err = d.expected(0, `"&#37;" in an entity's value`)
		case d.in.HasAt(0, "&#"):
			err = d.characterReference()
		default:
			err = d.copyCharacter("a closing quote")
		}
	}
	return "", err
}
