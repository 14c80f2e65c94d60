package xmltext

import "strconv"

// A scope maps prefixes to namespaces, and can be rolled back.
type scope struct {
	spaces map[string]string
	undo   []binding
}

type binding struct{ prefix, space string }

func (s *scope) bind(prefix, space string) {
	if s.spaces == nil {
		s.spaces = map[string]string{}
	}
	s.undo = append(s.undo, binding{prefix, s.spaces[prefix]})
	s.spaces[prefix] = space
}

// restore undoes all but the first count bindings.
func (s *scope) restore(count int) {
	for i := len(s.undo) - 1; i >= count; i-- {
		if before := s.undo[i]; before.space == "" {
			delete(s.spaces, before.prefix)
		} else {
			s.spaces[before.prefix] = before.space
		}
	}
	s.undo = s.undo[:count]
}

// Namespace returns the namespace that a prefix has in the element that was last
// started and is still open, or "". Ask right after its StartElement.
func (d *Decoder) Namespace(prefix string) string {
	if prefix == "xml" {
		return XMLNamespace
	}
	return d.scope.spaces[prefix]
}

// bindNames applies a start tag's declarations, and gives its names their
// namespaces. It returns what is wrong with them, or "".
func (d *Decoder) bindNames(t *Token) string {
	if reason := repeated(d.attributes, func(n Name) Name { return n }); reason != "" {
		return reason
	}
	t.Attributes = d.attributes[:0]
	for _, a := range d.attributes {
		switch {
		case a.Prefix == "xmlns" && a.Local == "xml" && a.Value == XMLNamespace:
		case a.Prefix != "xmlns" && a.Name != Name{Local: "xmlns"}:
			t.Attributes = append(t.Attributes, a)
		case a.Value == XMLNamespace || a.Value == xmlnsNamespace,
			a.Prefix != "" && (a.Local == "xml" || a.Local == "xmlns" || a.Value == ""):
			return "expected " + a.String() + " to declare a namespace that is neither empty nor reserved"
		case a.Prefix == "":
			d.scope.bind("", a.Value)
		default:
			d.scope.bind(a.Local, a.Value)
		}
	}
	t.Name.Space = d.Namespace(t.Name.Prefix)
	if t.Name.Space == "" && t.Name.Prefix != "" {
		return undeclared(t.Name)
	}
	for i := range t.Attributes {
		if a := &t.Attributes[i]; a.Prefix != "" {
			a.Space = d.Namespace(a.Prefix)
			if a.Space == "" {
				return undeclared(a.Name)
			}
			// Comparing and sorting names takes time by their length.
			if !d.countExpansion(len(a.Space) / 16) {
				return tooMuchExpansion
			}
		}
	}
	return repeated(t.Attributes, func(n Name) Name { return Name{Space: n.Space, Local: n.Local} })
}

func undeclared(name Name) string {
	return "expected xmlns:" + name.Prefix + " to declare the prefix of " + strconv.Quote(name.String())
}

// repeated says which attribute has the same key as an earlier one, or returns "".
func repeated(attributes []Attribute, key func(Name) Name) string {
	if len(attributes) < 2 {
		return ""
	}
	seen := map[Name]bool{}
	for _, a := range attributes {
		if seen[key(a.Name)] {
			return "expected the attribute " + a.String() + " only once"
		}
		seen[key(a.Name)] = true
	}
	return ""
}
