package sparql

import (
	"errors"
	"io"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

// An xmlResultReader knows elements by their local names, since servers differ in the namespace.
type xmlResultReader struct {
	*resultBuilder
	in *xmltext.Decoder
}

func (b *resultBuilder) readXML(in io.Reader) error {
	r := xmlResultReader{b, xmltext.NewDecoder(charset.NewXMLSource(in, ""), maxResultDepth)}
	root, err := r.in.Next()
	if err != nil {
		return err
	}
	if root.Name.Local != "sparql" {
		return errors.New("expected <sparql>, found <" + root.Name.String() + ">")
	}
	if err := r.children("", r.topElement); err != nil {
		return err
	}
	if _, err := r.in.Next(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (r xmlResultReader) topElement(element xmltext.Token) error {
	switch element.Name.Local {
	case "head":
		return r.children("variable", func(variable xmltext.Token) error {
			if err := r.declare(xmlAttribute(variable, "name")); err != nil {
				return err
			}
			return r.skip()
		})
	case "results":
		r.hasSolutions = true
		return r.children("result", func(xmltext.Token) error {
			if err := r.beginSolution(); err != nil {
				return err
			}
			return r.children("binding", r.binding)
		})
	case "boolean":
		text, err := r.text()
		if err != nil {
			return err
		}
		return r.setBoolean(text)
	}
	return r.skip()
}

func (r xmlResultReader) binding(element xmltext.Token) error {
	variable := xmlAttribute(element, "name")
	return r.children("", func(term xmltext.Token) (err error) {
		t := resultTerm{kind: term.Name.Local, language: xmlAttribute(term, "lang"), datatype: xmlAttribute(term, "datatype")}
		t.value, err = r.text()
		if err != nil {
			return err
		}
		if t.kind != "literal" {
			t.value = strings.Trim(t.value, " \t\r\n")
		}
		return r.bind(variable, t)
	})
}

// children reads to the end of the open element. It calls child to read to the end of each
// element with the name, or of every element if name is "".
func (r xmlResultReader) children(name string, child func(xmltext.Token) error) error {
	for {
		token, err := r.in.Next()
		switch {
		case err != nil || token.Kind == xmltext.EndElement:
			return err
		case token.Kind != xmltext.StartElement:
		case name == "" || token.Name.Local == name:
			err = child(token)
		default:
			err = r.skip()
		}
		if err != nil {
			return err
		}
	}
}

func (r xmlResultReader) skip() error {
	return r.children("", func(xmltext.Token) error { return r.skip() })
}

// text reads to the end of the open element, which must have no elements in it.
func (r xmlResultReader) text() (string, error) {
	text := ""
	for {
		token, err := r.in.Next()
		switch {
		case err != nil || token.Kind == xmltext.EndElement:
			return text, err
		case token.Kind == xmltext.StartElement:
			return "", errors.New("expected text, found <" + token.Name.String() + ">")
		}
		text = token.Text
	}
}

func xmlAttribute(element xmltext.Token, name string) string {
	for _, a := range element.Attributes {
		if a.Local == name {
			return a.Value
		}
	}
	return ""
}
