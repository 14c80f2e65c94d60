package ops

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sync"

	"oslcd/internal/fault"
	"oslcd/internal/graphdb"
	"oslcd/internal/query"
	"oslcd/internal/record"
	"oslcd/internal/site"
	"oslcd/rdf"
)

// MaxPageSize is the size to which a larger page is lowered.
const MaxPageSize = 1000

// A Listing asks for resources.
type Listing struct {
	// In limits the result to a project, a shape, or both. Either may be nil.
	In    Collection
	Query query.Query
	// Select is what each member's Description shows; nil is nothing.
	Select query.Selection
	// KnownOnly refuses a selected property that is in no shape and on no resource.
	KnownOnly bool
	Page      graphdb.Page
	// Site, if set, is the one whose absolute URLs the query and selection hold.
	Site *site.Site
}

// Results is a page of a listing, or all of it. Unlike its Reader, it may be
// used after the transaction.
type Results struct {
	*graphdb.Result

	reader     Reader // for its service, caller and context only
	projection *projection
	first      *batch // read along with the result
	unread     []graphdb.Hit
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

func (r *Reader) binder(l Listing) *binder {
	b := &binder{site: l.Site, schema: r.Catalog.Schema, caller: r.Caller}
	if l.In.Project != nil {
		b.schema = l.In.Project.Schema
	}
	return b
}

// bound returns a listing's query as the store takes it.
func (r *Reader) bound(l Listing) (query.Query, error) {
	b := r.binder(l)
	q := b.query(l.Query, l.In.Shape)
	q.Where = append(r.members(l.In.Project, l.In.Shape), q.Where)
	return q, b.err
}

// timed runs a query under the limit on its time.
func (r *Reader) timed(run func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(r.ctx, r.service.queryTimeout)
	defer cancel()
	err := run(ctx)
	if errors.Is(err, context.DeadlineExceeded) && r.ctx.Err() == nil {
		return fault.QueryTooSlow.With(r.service.queryTimeout.String())
	}
	return err
}

func (r *Reader) find(ctx context.Context, l Listing) (*graphdb.Result, error) {
	q, err := r.bound(l)
	if err != nil {
		return nil, err
	}
	l.Page.Limit = min(l.Page.Limit, MaxPageSize)
	return r.view.Find(ctx, r.scope, q, l.Page)
}

// List evaluates a listing.
func (r *Reader) List(l Listing) (*Results, error) {
	b := r.binder(l)
	results := &Results{reader: *r, projection: project(l.Select, b)}
	if l.KnownOnly {
		if err := r.checkKnown(results.projection, b); err != nil {
			return nil, err
		}
	}
	return results, r.timed(func(ctx context.Context) (err error) {
		if results.Result, err = r.find(ctx, l); err == nil {
			results.first = batches.Get().(*batch)
			results.unread, err = r.load(ctx, results.first, results.Hits, results.projection)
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
			err := rs.reader.service.Read(rs.reader.ctx, rs.reader.Caller, func(r *Reader) error {
				return r.timed(func(ctx context.Context) (err error) {
					b = new(batch)
					unread, err = r.load(ctx, b, unread, rs.projection)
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

// load fills a batch with as many hits as make one, and returns the rest.
func (r *Reader) load(ctx context.Context, b *batch, hits []graphdb.Hit, p *projection) ([]graphdb.Hit, error) {
	const batchTriples = 50_000
	count := min(len(hits), MaxPageSize)
	members := slices.Grow(b.members[:0], count)
	s := &selector{Reader: r, ctx: ctx, out: slices.Grow(b.triples[:0], count*p.expected)}
	if p.wanted != nil {
		r.view.Preload(hits[:count])
	}
	var rec record.Record
	for len(hits) > 0 && len(members) < count && len(s.out) < batchTriples {
		if err := r.view.Load(&rec, hits[0], p.wanted); err != nil {
			return nil, err
		}
		if !rec.Deleted && r.scope.Sees(rec.Project, rec.IRI) {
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
// that are sure to be small, such as a page; l.Select plays no part.
func (r *Reader) Find(l Listing) (resources []*Resource, result *graphdb.Result, err error) {
	err = r.timed(func(ctx context.Context) error {
		if result, err = r.find(ctx, l); err == nil {
			resources, err = r.resourcesAt(result.Hits)
		}
		return err
	})
	return resources, result, err
}

// resourcesAt reads those of some hits that are resources.
func (r *Reader) resourcesAt(hits []graphdb.Hit) (resources []*Resource, err error) {
	for _, hit := range hits {
		rec := new(record.Record)
		if err := r.view.Load(rec, hit, nil); err != nil {
			return nil, err
		}
		if resource := r.resource(rec); resource != nil {
			resources = append(resources, resource)
		}
	}
	return resources, nil
}

// Count returns the number of resources that meet a listing's condition.
func (r *Reader) Count(l Listing) (count int, err error) {
	q, err := r.bound(l)
	if err != nil {
		return 0, err
	}
	err = r.timed(func(ctx context.Context) error {
		count, err = r.view.Count(ctx, r.scope, q.Where)
		return err
	})
	return count, err
}
