package listing

import (
	"context"
	"errors"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

// Matches is a result whose resources are read one at a time, in the transaction
// that found them or in later ones.
type Matches struct {
	Total int // on all pages
	// Into, if set, is the memory that each resource is read into, which is then valid until the next.
	Into   *record.Record
	unread []query.Hit
	result *query.Result
}

// Unread returns how many of the page's resources are still to be read.
func (m *Matches) Unread() int { return len(m.unread) }

// Match evaluates a listing that a program has put together: unlike List, it takes
// each value as it is, without parsing it. l.Select is ignored.
func Match(r *resource.Reader, l Listing) (m *Matches, err error) {
	l.Query.Where = append(r.Members(l.In.Project, l.In.Shape), l.Query.Where)
	schema := r.Catalog.Schema
	if l.In.Project != nil {
		schema = l.In.Project.Schema
	}
	if l.seesFormerStates(r) {
		l.Query.Where = withFormerStates(r, l.Query.Where, l.In)
	}
	l.Query.Where = withImplied(l.Query.Where, schema)
	l.Query.OrderBy = ranked(r, l.Query.OrderBy, l)
	l.Page.Limit = min(l.Page.Limit, MaxPageSize)
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		result, err := r.View.Find(ctx, l.Query, l.Page)
		if err == nil {
			m = &Matches{Total: result.Total, unread: result.Hits, result: result}
		}
		return err
	})
	return m, err
}

// Next returns the next of the matches that still exists and may still be read,
// or nil at the end.
func Next(r *resource.Reader, m *Matches) (*resource.Resource, error) {
	for len(m.unread) > 0 {
		rec, hit := m.Into, m.unread[0]
		if rec == nil {
			rec = new(record.Record)
		}
		if err := r.View.Load(rec, store.Key{Number: hit.Number}, nil); err != nil && !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
		m.unread = m.unread[1:]
		if res := r.ResourceOf(rec); res != nil && res.IsDocument() {
			return res, r.ApplyOutline(rec)
		} else if res != nil {
			return res, nil
		}
	}
	return nil, nil
}

// CountBacklinks returns how many resources that the caller may read link to one.
func CountBacklinks(r *resource.Reader, to rdf.IRI, by shapes.Backlink) (int, error) {
	return Count(r, Listing{In: catalog.Collection{Shape: by.From}, Query: query.Query{Where: query.Equals(by.Property.Definition, to.Term())}})
}
