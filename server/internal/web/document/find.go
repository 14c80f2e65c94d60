package document

import (
	"context"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/format/htmldoc"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

// find leaves the rows that match the search, and the headings above them. A number or an identifier
// that the document has is no search for words.
func (v *view) find() error {
	named := resource.IRIOf(strings.TrimPrefix(v.search, "#"))
	v.found = map[string]bool{}
	var targets query.Is
	for _, row := range v.rows {
		if row.Kind.IsResource() {
			targets = append(targets, row.Target)
			if row.Number == v.search || row.Target == named {
				v.found[row.Key] = true
			}
		}
	}
	if terms := page.PrefixTerms(v.search); terms != nil && targets != nil && len(v.found) == 0 {
		matches, err := matching(v.n.Reader, query.Query{Where: targets, Search: terms})
		if err != nil {
			return err
		}
		for _, row := range v.rows {
			if matches[row.Target] {
				v.found[row.Key] = true
			}
		}
	}
	v.rows = htmldoc.Filter(v.rows, func(row htmldoc.Row) bool { return v.found[row.Key] })
	return nil
}

func matching(r *resource.Reader, q query.Query) (map[rdf.IRI]bool, error) {
	matches := map[rdf.IRI]bool{}
	err := r.WithQueryTimeout(func(ctx context.Context) error {
		result, err := r.View.Find(ctx, q, query.Page{})
		if err != nil {
			return err
		}
		rec, none := new(record.Record), new(store.PropertySet)
		for _, hit := range result.Hits {
			if err := r.View.Load(rec, store.Key{Number: hit.Number}, none); err != nil {
				return err
			}
			matches[rec.IRI] = true
		}
		return nil
	})
	return matches, err
}
