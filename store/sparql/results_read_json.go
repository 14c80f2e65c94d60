package sparql

import (
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"oslcd/internal/base/charset"
)

// A jsonResultReader reads token by token, since a tree would take many times the memory.
type jsonResultReader struct {
	*resultBuilder
	in *jsontext.Decoder
}

func (b *resultBuilder) readJSON(in io.Reader) error {
	r := jsonResultReader{b, jsontext.NewDecoder(charset.NewSource(in, ""), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))}
	if err := r.object(r.topMember); err != nil {
		return err
	}
	if _, err := r.in.ReadToken(); !errors.Is(err, io.EOF) {
		return errors.New("there is more after the results")
	}
	return nil
}

func (r jsonResultReader) topMember(key string) error {
	switch key {
	case "head":
		return r.arrayAt("vars", func() error {
			variable, err := r.text()
			if err != nil {
				return err
			}
			return r.declare(variable)
		})
	case "results":
		r.hasSolutions = true
		return r.arrayAt("bindings", func() error {
			if err := r.beginSolution(); err != nil {
				return err
			}
			return r.object(r.binding)
		})
	case "boolean":
		text, err := r.text()
		if err != nil {
			return err
		}
		return r.setBoolean(text)
	}
	return r.in.SkipValue()
}

func (r jsonResultReader) binding(variable string) error {
	if r.in.PeekKind() == 'n' {
		return r.in.SkipValue()
	}
	var t resultTerm
	hasValue := false
	err := r.object(func(key string) (err error) {
		switch key {
		case "type":
			t.kind, err = r.text()
		case "value":
			t.value, err = r.text()
			hasValue = true
		case "xml:lang", "lang":
			t.language, err = r.text()
		case "datatype":
			t.datatype, err = r.text()
		default:
			err = r.in.SkipValue()
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case !hasValue && t.kind != "unbound":
		return r.expected("a term with a value")
	}
	return r.bind(variable, t)
}

// arrayAt reads an object, and calls item for each item of the array that it has at a key.
func (r jsonResultReader) arrayAt(wanted string, item func() error) error {
	return r.object(func(key string) error {
		if key != wanted {
			return r.in.SkipValue()
		}
		return r.sequence('[', ']', item)
	})
}

// object calls member to read the value at each key.
func (r jsonResultReader) object(member func(key string) error) error {
	return r.sequence('{', '}', func() error {
		key, err := r.text()
		if err != nil {
			return err
		}
		return member(key)
	})
}

// sequence reads an object or an array. It takes null for an empty one.
func (r jsonResultReader) sequence(start, end jsontext.Kind, item func() error) error {
	token, err := r.in.ReadToken()
	switch {
	case err != nil || token.Kind() == 'n':
		return err
	case token.Kind() != start:
		return r.expected(start.String())
	}
	for r.in.PeekKind() != end {
		if err := item(); err != nil {
			return err
		}
	}
	_, err = r.in.ReadToken()
	return err
}

// text reads a string, or a number or a boolean as it was written. It takes null for "".
func (r jsonResultReader) text() (string, error) {
	token, err := r.in.ReadToken()
	switch {
	case err != nil || token.Kind() == 'n':
		return "", err
	case token.Kind() == '{' || token.Kind() == '[':
		return "", r.expected("a string")
	}
	return token.String(), nil
}

func (r jsonResultReader) expected(what string) error {
	return errors.New("expected " + what + " at \"" + string(r.in.StackPointer()) + "\"")
}
