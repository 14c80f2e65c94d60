package querylang

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// The grammar of sort keys:
//
//	keys = key { "," key }
//	key  = [ "+" | "-" ] path [ "{" keys "}" ]
//
// A key without a sign has the direction of the braces around it, and else ascends.

// wholeSort reads the rest of the text as sort keys.
func (r *reader) wholeSort() ([]query.SortKey, error) {
	keys, err := r.sortKeys(nil, query.SortKey{})
	if err == nil {
		err = r.finish(fault.ExpectedCommaOrEnd)
	}
	if err != nil {
		return nil, err
	}
	return keys, nil
}

// sortKeys appends to keys those that come next, each a continuation of outer.
func (r *reader) sortKeys(keys []query.SortKey, outer query.SortKey) ([]query.SortKey, error) {
	for more := true; more; more = r.accept(",") {
		if err := r.count(); err != nil {
			return nil, err
		}
		descending := !r.accept("+") && (r.accept("-") || outer.Descending)
		start := r.start()
		p, err := r.path()
		if err != nil {
			return nil, err
		}
		if p.property == vocab.OSLCScore {
			return nil, r.errorAt(start, fault.SortByScore)
		}
		key := query.SortKey{Path: slices.Concat(outer.Path, p.via, []rdf.IRI{p.property}), Descending: descending}
		if r.peek() != '{' {
			keys = append(keys, key)
			continue
		}
		err = r.braces(p, func() (err error) {
			keys, err = r.sortKeys(keys, key)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return keys, nil
}
