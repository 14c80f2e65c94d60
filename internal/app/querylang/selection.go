package querylang

import (
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/vocab"
)

// The grammar of selections:
//
//	selection = selected { "," selected }
//	selected  = ( path | "*" ) [ "{" selection "}" ]

// wholeSelection reads the rest of the text as a selection.
func (r *reader) wholeSelection() (resource.Selection, error) {
	selection, err := r.selection()
	if err == nil {
		err = r.finish(fault.ExpectedCommaOrEnd)
	}
	switch {
	case err != nil:
		return nil, err
	case selection == nil:
		return resource.Selection{}, nil
	default:
		return selection, nil
	}
}

// selection returns nil if all that it reads are names that select nothing.
func (r *reader) selection() (resource.Selection, error) {
	var selection resource.Selection
	for more := true; more; more = r.accept(",") {
		if err := r.count(); err != nil {
			return nil, err
		}
		// A CM 1.0 reference always shows its URI, which is no property.
		if r.cm && (r.keyword("rdf:resource") || r.keyword("rdf:about")) {
			continue
		}
		selected, err := r.selected()
		if err != nil {
			return nil, err
		}
		if selected.Property != vocab.RDFNil {
			selection = with(selection, selected)
		}
	}
	return selection, nil
}

func (r *reader) selected() (resource.Selected, error) {
	p, err := r.pathOrWildcard()
	if err != nil {
		return resource.Selected{}, err
	}
	selected := resource.Selected{Property: p.property}
	err = r.braces(p, func() (err error) {
		selected.Nested, err = r.selection()
		return err
	})
	for _, link := range slices.Backward(p.via) {
		selected = resource.Selected{Property: link, Nested: resource.Selection{selected}}
	}
	return selected, err
}

// braces calls list for the content of the braces after a path, if there are any.
func (s *scanner) braces(p path, list func() error) error {
	if !s.accept("{") {
		return nil
	}
	if err := s.descend(s.pos-1, len(p.via)+1); err != nil {
		return err
	}
	if err := list(); err != nil {
		return err
	}
	s.depth -= len(p.via) + 1
	return s.expect("}", fault.ExpectedCommaOr)
}

// with adds to s, so that a property named twice is listed once with all that
// was asked of it.
func with(s resource.Selection, selected resource.Selected) resource.Selection {
	for i := range s {
		if s[i].Property == selected.Property {
			for _, nested := range selected.Nested {
				s[i].Nested = with(s[i].Nested, nested)
			}
			return s
		}
	}
	if s == nil {
		s = make(resource.Selection, 0, 4)
	}
	return append(s, selected)
}
