package rdf

import (
	"io"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"oslcd/internal/base/charset"
)

type jsonKind uint8

const (
	jsonNull jsonKind = iota
	jsonBoolean
	jsonNumber
	jsonString
	jsonArray
	jsonObject
)

func (k jsonKind) String() string {
	return [...]string{"null", "a boolean", "a number", "a string", "an array", "an object"}[k]
}

// A jsonValue keeps what encoding/json would lose: positions, the order of keys,
// repeated keys, and numbers as they were written.
type jsonValue struct {
	kind  jsonKind
	key   string // if it is a member of an object
	text  string
	items []jsonValue
	at    charset.Position // of the key, if there is one
}

func (v *jsonValue) fault(reason string) error { return faultAt(v.at, reason) }

// placed gives an error the value's position.
func (v *jsonValue) placed(err error) error {
	if err == nil {
		return nil
	}
	return v.fault(err.Error())
}

func (v *jsonValue) unexpected(what string) error {
	if v.key != "" {
		what += " for " + excerpt(v.key)
	}
	return v.fault("expected " + what + ", found " + v.kind.String())
}

// list returns an array's items, or else the value alone.
func (v *jsonValue) list() []jsonValue {
	if v.kind == jsonArray {
		return v.items
	}
	return []jsonValue{*v}
}

// member returns an object's only member with the key, or nil.
func (v *jsonValue) member(key string) (found *jsonValue, err error) {
	for i := range v.items {
		if item := &v.items[i]; item.key == key {
			if found != nil {
				return nil, item.repeated()
			}
			found = item
		}
	}
	return found, nil
}

func (v *jsonValue) repeated() error { return v.fault("expected " + excerpt(v.key) + " only once") }

var jsonStringBytes = charset.Between(' ', 0xFF, `"\`)

// A jsonParser reads a whole JSON document, and has interpret queue its quads.
type jsonParser struct {
	*reading
	interner
	interpret func(*reading, *jsonValue) error
	scratch   []byte
	values    int
	done      bool
}

func newJSONParser(r *reading, input io.Reader, interpret func(*reading, *jsonValue) error) *jsonParser {
	r.source = charset.NewSource(input, r.options.Charset)
	return &jsonParser{reading: r, interpret: interpret}
}

func (p *jsonParser) step() error {
	if p.done {
		return io.EOF
	}
	p.done = true
	root, err := p.value(0)
	if err != nil {
		return err
	}
	if p.next() >= 0 || p.source.Err() != nil {
		return p.source.Expected(0, "the end of the document")
	}
	if root.kind != jsonObject && root.kind != jsonArray {
		return root.unexpected("an object")
	}
	return p.interpret(p.reading, &root)
}

// next moves to the next token and returns its first byte.
func (p *jsonParser) next() int {
	p.source.Skip(p.source.Span(0, spaceBytes))
	return p.source.Peek(0)
}

func (p *jsonParser) take(token string) bool {
	p.next()
	return p.source.Take(token)
}

func (p *jsonParser) value(depth int) (v jsonValue, err error) {
	c, s := p.next(), p.source
	v.at = s.Position()
	p.values++
	if err := p.hold(p.values); err != nil {
		return v, v.placed(err)
	}
	switch {
	case (c == '{' || c == '[') && depth >= p.options.MaxDepth:
		err = s.Fail(0, p.tooDeep())
	case c == '{':
		v.kind = jsonObject
		v.items, err = p.items(depth, "}", p.member)
	case c == '[':
		v.kind = jsonArray
		v.items, err = p.items(depth, "]", p.value)
	case c == '"':
		v.kind = jsonString
		err = p.quoted()
		v.text = string(p.scratch)
	case c == '-' || isDigit(c):
		v.kind = jsonNumber
		v.text, err = p.number()
	case s.Take("true"):
		v.kind, v.text = jsonBoolean, "true"
	case s.Take("false"):
		v.kind, v.text = jsonBoolean, "false"
	case !s.Take("null"):
		err = s.Expected(0, "a JSON value")
	}
	return v, err
}

func (p *jsonParser) items(depth int, closing string, item func(depth int) (jsonValue, error)) ([]jsonValue, error) {
	p.source.Skip(1)
	var items []jsonValue
	for !p.take(closing) {
		if len(items) > 0 && !p.take(",") {
			return nil, p.source.Expected(0, "',' or '"+closing+"'")
		}
		v, err := item(depth + 1)
		if err != nil {
			return nil, err
		}
		items = append(items, v)
	}
	return items, nil
}

func (p *jsonParser) member(depth int) (jsonValue, error) {
	if p.next() != '"' {
		return jsonValue{}, p.source.Expected(0, "a key in double quotes")
	}
	at := p.source.Position()
	if err := p.quoted(); err != nil {
		return jsonValue{}, err
	}
	key := p.intern(p.scratch)
	if !p.take(":") {
		return jsonValue{}, p.source.Expected(0, "':' after the key")
	}
	v, err := p.value(depth)
	v.key, v.at = key, at
	return v, err
}

// quoted reads a string into scratch.
func (p *jsonParser) quoted() error {
	s := p.source
	s.Skip(1)
	for p.scratch = p.scratch[:0]; ; {
		n := s.Span(0, jsonStringBytes)
		p.scratch = append(p.scratch, s.Window()[:n]...)
		if s.Skip(n); s.Take(`"`) {
			return nil
		}
		if s.Peek(0) != '\\' {
			return s.Expected(0, `'"' to end the string, or an escape such as \n`)
		}
		r, size, err := p.escape()
		if err != nil {
			return err
		}
		p.scratch = utf8.AppendRune(p.scratch, r)
		s.Skip(size)
	}
}

func (p *jsonParser) escape() (r rune, size int, err error) {
	s := p.source
	if i := strings.IndexByte(`tbnrf"/\`, byte(s.Peek(1))); i >= 0 {
		return rune("\t\b\n\r\f\"/\\"[i]), 2, nil
	}
	if s.Peek(1) != 'u' {
		return 0, 0, s.Expected(1, `an escape such as \n or \u00E9 after '\'`)
	}
	if r, err = hexAt(s, 2, 4); err != nil || !utf16.IsSurrogate(r) {
		return r, 6, err
	}
	if s.HasAt(6, `\u`) {
		low, err := hexAt(s, 8, 4)
		if r = utf16.DecodeRune(r, low); err != nil || r != utf8.RuneError {
			return r, 12, err
		}
	}
	return 0, 0, s.Fail(0, "expected both halves of a surrogate pair")
}

func (p *jsonParser) number() (string, error) {
	s := p.source
	n, datatype := numberAt(s.Peek)
	if datatype == "" {
		return "", s.Expected(n, "a digit")
	}
	text := string(s.Window()[:n])
	s.Skip(n)
	return text, nil
}

// numberAt measures the JSON number that peek shows, and gives it the datatype that
// Turtle would. If it is malformed, n is where a digit is missing and datatype is "".
func numberAt(peek func(int) int) (n int, datatype IRI) {
	someDigits := func() bool {
		from := n
		for isDigit(peek(n)) {
			n++
		}
		return n > from
	}
	if peek(n) == '-' {
		n++
	}
	if datatype = xsdInteger; peek(n) == '0' {
		n++
	} else if !someDigits() {
		return n, ""
	}
	if peek(n) == '.' {
		if n, datatype = n+1, xsdDecimal; !someDigits() {
			return n, ""
		}
	}
	if peek(n)|0x20 == 'e' {
		if n, datatype = n+1, xsdDouble; peek(n) == '+' || peek(n) == '-' {
			n++
		}
		if !someDigits() {
			return n, ""
		}
	}
	return n, datatype
}

// numberType returns the datatype of text if that is a JSON number, or "".
func numberType(text string) IRI {
	n, datatype := numberAt(func(i int) int {
		if i < len(text) {
			return int(text[i])
		}
		return -1
	})
	if n < len(text) {
		return ""
	}
	return datatype
}
