// Package listing evaluates queries for resources. It reads each value in a query as its
// property's type, and shows of each result what a selection asks for.
package listing

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sync"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

// MaxPageSize is the size to which a larger page is lowered.
const MaxPageSize = 1000

// A Listing is a query for resources.
type Listing struct {
	// In limits the result to a project, a shape, or both. Either may be nil.
	In    catalog.Collection
	Query query.Query
	// Select is what each member's Description shows; nil is nothing.
	Select resource.Selection
	// KnownOnly refuses a selected property that is in no shape and on no resource.
	KnownOnly bool
	Page      query.Page
	// BaseURL, if set, is the one whose absolute URLs the query and selection hold.
	BaseURL *baseurl.Base
	// OfEarlierVersions says that the query will test records from the log.
	OfEarlierVersions bool
}

// Results is a page of a listing, or all of it. Unlike its Reader, it may be
// used after the transaction.
type Results struct {
	*query.Result

	reader     resource.Reader // for ReadAgain only
	projection *projection
	first      *batch // read along with the result
	unread     []query.Hit
}

// A batch is members that were read together.
type batch struct {
	members []Member
	triples rdf.Graph // which their graphs are parts of
}

var batches = sync.Pool{New: func() any { return new(batch) }} //nolint:forbidigo // sync.Pool's signature

// Release lets a later listing use the memory of the results, which, with all
// their members' graphs, must not be used again. It need not be called.
func (rs *Results) Release() {
	const worthKeeping = 4096
	if b := rs.first; cap(b.triples) <= worthKeeping {
		batches.Put(b)
	}
	rs.first = nil
}

// A Member is a resource in a result, as far as the selection shows it.
type Member struct {
	rdf.Description
	Header record.Header
	Score  int // from 1 to 100 in a search, else 0
}

func newBinder(r *resource.Reader, l Listing) *binder {
	b := &binder{baseURL: l.BaseURL, schema: r.Catalog.Schema, caller: r.Caller, reader: r}
	if l.In.Project != nil {
		b.schema = l.In.Project.Schema
	}
	return b
}

// boundQuery returns a listing's query as the store takes it.
func boundQuery(r *resource.Reader, l Listing) (query.Query, error) {
	b := newBinder(r, l)
	q := b.query(l)
	q.Where = append(r.Members(l.In.Project, l.In.Shape), q.Where)
	return q, b.err
}

func find(ctx context.Context, r *resource.Reader, l Listing) (*query.Result, error) {
	q, err := boundQuery(r, l)
	if err != nil {
		return nil, err
	}
	l.Page.Limit = min(l.Page.Limit, MaxPageSize)
	return r.View.Find(ctx, q, l.Page)
}

// List evaluates a listing.
func List(r *resource.Reader, l Listing) (*Results, error) {
	b := newBinder(r, l)
	results := &Results{reader: *r, projection: newProjection(l.Select, b)}
	if l.KnownOnly {
		if err := checkKnown(r, results.projection, b); err != nil {
			return nil, err
		}
	}
	return results, r.WithQueryTimeout(func(ctx context.Context) (err error) {
		if results.Result, err = find(ctx, r, l); err == nil {
			results.first = batches.Get().(*batch)
			results.unread, err = load(ctx, r, results.first, results.Hits, results.projection)
		}
		return err
	})
}

// Members yields the results in order. It reads them a batch at a time, each in
// a transaction of its own that has ended before a member is yielded, so the
// caller may write to a client; it must not be inside a transaction itself.
// A member that is deleted before its batch is read is left out.
func (rs *Results) Members() iter.Seq2[Member, error] {
	return func(yield func(Member, error) bool) {
		b, unread := rs.first, rs.unread
		for {
			for i := range b.members {
				if !yield(b.members[i], nil) {
					return
				}
			}
			if len(unread) == 0 {
				return
			}
			err := rs.reader.ReadAgain(func(r *resource.Reader) error {
				return r.WithQueryTimeout(func(ctx context.Context) (err error) {
					b = new(batch)
					unread, err = load(ctx, r, b, unread, rs.projection)
					return err
				})
			})
			if err != nil {
				yield(Member{}, err)
				return
			}
		}
	}
}

// load fills a batch with as many hits as fit, and returns the rest.
func load(ctx context.Context, r *resource.Reader, b *batch, hits []query.Hit, p *projection) ([]query.Hit, error) {
	const batchTriples = 50_000
	count := min(len(hits), MaxPageSize)
	members := slices.Grow(b.members[:0], count)
	s := &selector{Reader: r, ctx: ctx, out: slices.Grow(b.triples[:0], count*p.expected)}
	var rec record.Record
	for len(hits) > 0 && len(members) < count && len(s.out) < batchTriples {
		err := r.View.Load(&rec, store.Key{Number: hits[0].Number}, p.wanted)
		if err != nil && !errors.Is(err, store.ErrNotFound) { // the caller's roles may have changed since the last batch
			return nil, err
		}
		if err == nil && !rec.Deleted {
			g, err := s.describe(&rec, p)
			if err != nil {
				return nil, err
			}
			members = append(members, Member{rdf.Description{Subject: rec.Subject(), Graph: g}, rec.Header, int(hits[0].Score)})
		}
		hits = hits[1:]
	}
	b.members, b.triples = members, s.out
	return hits, ctx.Err()
}

// Find evaluates a listing and returns its resources whole. It is for results
// that are sure to be small, such as a page; l.Select is ignored.
func Find(r *resource.Reader, l Listing) (resources []*resource.Resource, result *query.Result, err error) {
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		if result, err = find(ctx, r, l); err == nil {
			resources, err = r.ResourcesAt(result.Hits)
		}
		return err
	})
	return resources, result, err
}

// Count returns the number of resources that meet a listing's condition.
func Count(r *resource.Reader, l Listing) (count int, err error) {
	q, err := boundQuery(r, l)
	if err != nil {
		return 0, err
	}
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		count, err = r.View.Count(ctx, q.Where)
		return err
	})
	return count, err
}
