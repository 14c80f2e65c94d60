package xmltext

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"oslcd/internal/base/charset"
)

// Content reads to the end of the element whose StartElement Next has just
// returned. It returns what is inside as exclusive canonical XML, with comments.
func (d *Decoder) Content() (string, error) {
	var c canonicalizer
	for {
		token, err := d.token()
		if err == io.EOF && d.fragment || err == nil && token.Kind == EndElement && len(c.marks) == 0 { //nolint:errorlint // only a bare EOF is an orderly end
			return string(c.out), nil
		}
		if err != nil {
			return "", err
		}
		c.write(token)
		if !d.countExpansion(c.declared) {
			return "", d.fail(tooMuchExpansion)
		}
	}
}

// NewFragmentDecoder reads text as the content of an element, with no namespaces in
// scope. Its Content is the canonical form of the whole fragment.
func NewFragmentDecoder(text string, maxDepth int) *Decoder {
	d := NewDecoder(charset.NewTextSource(text), maxDepth)
	d.fragment = true
	return d
}

// WellFormed reports whether a fragment can stand as it is inside any element. It
// must declare the prefixes that it uses, and nest no deeper than maxDepth.
func WellFormed(fragment string, maxDepth int) bool {
	_, err := NewFragmentDecoder(fragment, maxDepth).Content()
	return err == nil
}

type canonicalizer struct {
	out      []byte
	rendered scope
	marks    []int // for each open element, how many bindings were rendered before it
	declared int   // the bytes of namespace that the last token needed
}

func (c *canonicalizer) write(t Token) {
	c.declared = 0
	switch t.Kind {
	case StartElement:
		c.start(t)
	case EndElement:
		c.rendered.restore(c.marks[len(c.marks)-1])
		c.marks = c.marks[:len(c.marks)-1]
		c.put("</", t.Name.String(), ">")
	case Text:
		c.out = AppendText(c.out, t.Text)
	case comment:
		c.put("<!--", t.Text, "-->")
	case instruction:
		c.put("<?", t.Name.String())
		if t.Text != "" {
			c.put(" ", t.Text)
		}
		c.put("?>")
	}
}

func (c *canonicalizer) start(t Token) {
	c.marks = append(c.marks, len(c.rendered.undo))
	c.put("<", t.Name.String())
	visible := []Name{t.Name}
	for _, a := range t.Attributes {
		if a.Prefix != "" {
			visible = append(visible, a.Name)
		}
	}
	slices.SortFunc(visible, func(a, b Name) int { return strings.Compare(a.Prefix, b.Prefix) })
	for _, name := range visible {
		if name.Prefix != "xml" && c.rendered.spaces[name.Prefix] != name.Space {
			c.rendered.bind(name.Prefix, name.Space)
			c.attribute(strings.TrimSuffix("xmlns:"+name.Prefix, ":"), name.Space)
			c.declared += len(name.Space)
		}
	}
	slices.SortFunc(t.Attributes, func(a, b Attribute) int {
		return cmp.Or(strings.Compare(a.Space, b.Space), strings.Compare(a.Local, b.Local))
	})
	for _, a := range t.Attributes {
		c.attribute(a.String(), a.Value)
	}
	c.put(">")
}

func (c *canonicalizer) attribute(name, value string) {
	c.put(" ", name, `="`)
	c.out = append(AppendAttribute(c.out, value), '"')
}

func (c *canonicalizer) put(pieces ...string) {
	for _, piece := range pieces {
		c.out = append(c.out, piece...)
	}
}
