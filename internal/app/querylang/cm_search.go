package querylang

import (
	"strings"

	"oslcd/internal/base/fault"
)

// searchName is the name under which oslc_cm.query asks for full text.
const searchName = "oslc_cm:searchTerms"

// A search is one full-text factor of oslc_cm.query.
type search struct {
	offset       int
	alternatives []string // without the blank ones
}

// atSearch reports whether a full-text factor comes next: a value or a list
// with no property before it, or one with searchName.
func (r *reader) atSearch() bool {
	c := r.peek()
	return c == '"' || c == '[' || isDigit(c) || strings.EqualFold(r.peekName(), searchName)
}

// search takes a full-text factor. A blank text asks for nothing.
func (r *reader) search() error {
	found := search{offset: r.start()}
	if err := r.count(); err != nil {
		return err
	}
	list := r.peek() == '['
	if r.keyword(searchName) {
		list = r.keyword("in")
		if !list && !r.accept("=") {
			return r.unexpected(fault.ExpectedToken.With("="))
		}
	}
	err := r.values(list, func() error {
		if c := r.peek(); c != '"' && !isDigit(c) {
			return r.unexpected(fault.ExpectedSearchText)
		}
		value, err := r.value()
		if text := strings.TrimSpace(value.Value()); text != "" {
			found.alternatives = append(found.alternatives, text)
		}
		return err
	})
	r.searches = append(r.searches, found)
	return err
}

// noSearchSince refuses full text beyond the first count searches. It guards
// the places that Query.Search, which binds the whole query, cannot stand for.
func (r *reader) noSearchSince(count int) error {
	if len(r.searches) > count {
		return r.errorAt(r.searches[count].offset, fault.SearchMisplaced)
	}
	return nil
}

// joinSearches returns the Query.Search that asks for all of r.searches. Its
// terms are alternatives, so texts that must all be found become one term.
func (r *reader) joinSearches() ([]string, error) {
	var list, texts []string
	var prefix string // only a term's last word can be a prefix
	for _, s := range r.searches {
		if len(s.alternatives) == 0 {
			continue
		}
		first := s.alternatives[0]
		switch isPrefix := strings.HasSuffix(first, "*"); {
		case list != nil, isPrefix && prefix != "", len(s.alternatives) > 1 && (texts != nil || prefix != ""):
			return nil, r.errorAt(s.offset, fault.ConflictingSearches)
		case len(s.alternatives) > 1:
			list = s.alternatives
		case isPrefix:
			prefix = first
		default:
			texts = append(texts, first)
		}
	}
	if prefix != "" {
		texts = append(texts, prefix)
	}
	if texts == nil {
		return list, nil
	}
	return []string{strings.Join(texts, " ")}, nil
}
