// Package feed lists the existing resources and the changes to them, for clients that keep a copy,
// as in OSLC Tracked Resource Set.
package feed

import (
	"context"
	"iter"
	"math"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

const (
	// A segment of the feed ends at a multiple of segmentBlock versions, once it has minEvents
	// events. So clients that start at different times come to request the same segments.
	segmentBlock = 500
	minEvents    = 100
	// maxScannedEntries is the most log entries that are read for one segment.
	maxScannedEntries = 1 << 20

	basePageSize = 1000
)

// A Set is what one feed tracks.
type Set struct {
	// Events and ReadBase are as the functions of these names. An event's Version orders it.
	Events   func(r *resource.Reader, from uint64) (events []*record.Change, rest uint64, err error)
	ReadBase func(r *resource.Reader, at BasePosition) (*BasePage, error)
	// Key changes when the caller's part of the set does so without an event.
	Key func(r *resource.Reader) string
}

// Resources is the set of the resources in the main streams.
var Resources = Set{Events: Events, ReadBase: ReadBase, Key: (*resource.Reader).ScopeKey}

// Events returns one segment of the changes to visible resources, newest first, starting at a
// version. rest is the version at which the next segment starts, or 0 at the start of the log. The
// result depends only on that version and the visible projects.
func Events(r *resource.Reader, from uint64) (events []*record.Change, rest uint64, err error) {
	return segment(r, from, eventsBack)
}

// A source yields changes from one version back to, but not including, another.
type source func(ctx context.Context, r *resource.Reader, from, to uint64) iter.Seq2[*record.Change, error]

// segment is Events for any changes.
func segment(r *resource.Reader, from uint64, changes source) (events []*record.Change, rest uint64, err error) {
	if from > r.Version() {
		return nil, 0, fault.NoSuchFeedPage
	}
	rest = from - min(from, maxScannedEntries)
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		for change, err := range changes(ctx, r, from, rest) {
			if err != nil || change.Version <= rest {
				return err
			}
			events = append(events, change)
			if len(events) == minEvents {
				rest = max(rest, (change.Version-1)/segmentBlock*segmentBlock)
			}
		}
		return nil
	})
	return events, rest, err
}

func rangeBack(r *resource.Reader, from, to uint64) store.ChangeRange {
	if from == 0 { // an UpTo of 0 would mean the latest version, so make the range empty
		to = r.Version()
	}
	return store.ChangeRange{After: to, UpTo: from, Reverse: true, ResourcesOnly: true, OmitTriples: true}
}

// A BasePage is a page of the visible resources, newest first. All pages, followed by the events
// after Cutoff, give exactly the resources that exist.
//
// It lists none that was deleted before the page was read, and later pages none
// that was created after the first.
type BasePage struct {
	Members []rdf.IRI
	Cutoff  *record.Change // nil for the start of the log
	Next    BasePosition   // its Before is 0 on the last page
}

// A BasePosition is where a BasePage begins. The zero BasePosition is the start.
type BasePosition struct {
	Cutoff uint64
	Before uint64
}

// ReadBase returns a page of the visible resources.
func ReadBase(r *resource.Reader, at BasePosition) (*BasePage, error) {
	if at.Before > math.MaxUint32 {
		return nil, fault.NoSuchFeedPage
	}
	base := new(BasePage)
	var rec record.Record
	var headerOnly store.PropertySet
	var newest uint64
	err := r.WithQueryTimeout(func(ctx context.Context) error {
		page := query.Page{From: query.Cursor{Anchor: uint32(at.Before), Backward: true}, Limit: basePageSize, SkipTotal: true}
		result, err := r.View.Find(ctx, query.Query{Where: r.Members(nil, nil)}, page)
		if err != nil {
			return err
		}
		if result.More {
			base.Next.Before = uint64(result.Hits[0].Number)
		}
		for _, hit := range slices.Backward(result.Hits) {
			if err := r.View.Load(&rec, store.Key{Number: hit.Number}, &headerOnly); err != nil {
				return err
			}
			if rec.IsResource() {
				base.Members = append(base.Members, rec.IRI)
				newest = max(newest, rec.Version)
			}
		}
		return nil
	})
	if err == nil && at.Before == 0 {
		at.Cutoff, err = latestEvent(r, newest)
	}
	if err != nil {
		return nil, err
	}
	base.Next.Cutoff = at.Cutoff
	base.Cutoff, err = event(r, at.Cutoff)
	return base, err
}

// latestEvent returns the version of the latest event or, if that is too far back in the log to
// find, known. An earlier cutoff only makes a client read more events.
func latestEvent(r *resource.Reader, known uint64) (uint64, error) {
	for change, err := range eventsBack(r.Context, r, r.Version(), r.Version()-min(r.Version(), maxScannedEntries)) {
		if err != nil {
			return 0, err
		}
		return change.Version, nil
	}
	return known, nil
}

// event returns the change with a version, which must be a visible resource's, or nil for 0.
func event(r *resource.Reader, version uint64) (*record.Change, error) {
	if version == 0 {
		return nil, nil
	}
	for change, err := range eventsBack(r.Context, r, version, version-1) {
		return change, err
	}
	return nil, fault.NoSuchFeedPage
}
