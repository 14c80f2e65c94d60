package rdf

import (
	"io"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/jsontree"
)

// A jsonParser reads a whole JSON document, and has interpret queue its quads.
type jsonParser struct {
	*reading
	interpret func(*reading, *jsontree.Node) error
	done      bool
}

func newJSONParser(r *reading, input io.Reader, interpret func(*reading, *jsontree.Node) error) *jsonParser {
	r.source = charset.NewSource(input, r.options.Charset)
	return &jsonParser{reading: r, interpret: interpret}
}

func (p *jsonParser) step() error {
	if p.done {
		return io.EOF
	}
	p.done = true
	root, err := jsontree.Read(p.source, jsontree.Options{MaxDepth: p.options.MaxDepth, AllowDuplicateKeys: true, CheckCount: p.hold})
	if err != nil {
		return err
	}
	if root.Kind != jsontree.Object && root.Kind != jsontree.Array {
		return unexpectedJSON(root, "an object")
	}
	return p.interpret(p.reading, root)
}

// unexpectedJSON returns the error that a value is not of the expected kind.
func unexpectedJSON(v *jsontree.Node, expected string) error {
	if v.Key != "" {
		expected += " for " + excerpt(v.Key)
	}
	return v.Fail("expected " + expected + ", found " + v.Kind.String())
}

// onlyMember returns an object's member with a key, or nil. It fails if there are two.
func onlyMember(object *jsontree.Node, key string) (found *jsontree.Node, err error) {
	for i := range object.Items {
		if item := &object.Items[i]; item.Key == key {
			if found != nil {
				return nil, repeatedKey(item)
			}
			found = item
		}
	}
	return found, nil
}

func repeatedKey(v *jsontree.Node) error { return v.Fail("expected " + excerpt(v.Key) + " only once") }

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
	datatype = xsdInteger
	if peek(n) == '0' {
		n++
	} else if !someDigits() {
		return n, ""
	}
	if peek(n) == '.' {
		n, datatype = n+1, xsdDecimal
		if !someDigits() {
			return n, ""
		}
	}
	if peek(n)|0x20 == 'e' {
		n, datatype = n+1, xsdDouble
		if peek(n) == '+' || peek(n) == '-' {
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
