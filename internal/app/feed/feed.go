// Package feed gives followers the resources that there are, and the changes to them.
package feed

import (
	"context"
	"iter"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

const (
	// A stretch of the log ends where a block of versions does, so that followers
	// who start at different times come to ask for the same stretches.
	logBlock    = 500
	leastEvents = 100
	// logEffort is the most entries that are passed over for one stretch.
	logEffort = 1 << 20

	basePageSize = 1000
)

// Events returns changes of visible resources, newest first, from a version
// back. rest is the version to go on from, or 0 at the start of the log. For one
// set of visible projects, one version always gives the same.
func Events(r *resource.Reader, from uint64) (events []*record.Change, rest uint64, err error) {
	if from > r.Version() {
		return nil, 0, fault.NoSuchFeedPage
	}
	rest = from - min(from, logEffort)
	err = r.Timed(func(ctx context.Context) error {
		for change, err := range eventsBack(r, ctx, from, rest) {
			if err != nil || change.Version <= rest {
				return err
			}
			events = append(events, change)
			if len(events) == leastEvents {
				rest = max(rest, (change.Version-1)/logBlock*logBlock)
			}
		}
		return nil
	})
	return events, rest, err
}

// eventsBack yields the changes of visible resources from one version back to, but not including, another.
func eventsBack(r *resource.Reader, ctx context.Context, from, to uint64) iter.Seq2[*record.Change, error] {
	if from == 0 { // which to a ChangeRange is the latest
		to = r.Version()
	}
	return r.View.Changes(ctx, store.ChangeRange{After: to, UpTo: from, Reverse: true, ResourcesOnly: true, OmitTriples: true})
}

// A BasePage is a page of the visible resources, newest first. Its pages, followed
// by the events after Cutoff, give exactly the resources that there are.
//
// It lists none that was deleted before the page was read, and later pages none
// that was created after the first.
type BasePage struct {
	Members []rdf.IRI
	Cutoff  *record.Change // nil for the start of the log
	Next    BasePosition   // its Before is 0 on the last page
}

// A BasePosition is where a page of a Roster begins. The zero one is the start.
type BasePosition struct {
	Cutoff uint64
	Before uint32
}

// ReadBase returns a page of the visible resources.
func ReadBase(r *resource.Reader, at BasePosition) (*BasePage, error) {
	roster := new(BasePage)
	var rec record.Record
	var headerOnly store.PropertySet
	var newest uint64
	err := r.Timed(func(ctx context.Context) error {
		page := query.Page{From: query.Cursor{Anchor: at.Before, Backward: true}, Limit: basePageSize, SkipTotal: true}
		result, err := r.View.Find(ctx, query.Query{Where: r.Members(nil, nil)}, page)
		if err != nil {
			return err
		}
		if result.More {
			roster.Next.Before = result.Hits[0].Number
		}
		for _, hit := range slices.Backward(result.Hits) {
			if err := r.View.Load(&rec, store.Key{Number: hit.Number}, &headerOnly); err != nil {
				return err
			}
			if rec.IsResource() {
				roster.Members, newest = append(roster.Members, rec.IRI), max(newest, rec.Version)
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
	roster.Next.Cutoff = at.Cutoff
	roster.Cutoff, err = event(r, at.Cutoff)
	return roster, err
}

// latestEvent returns the version of the latest event or, if that is too far back
// to find, the known one. An earlier cutoff only costs a follower more reading.
func latestEvent(r *resource.Reader, known uint64) (uint64, error) {
	for change, err := range eventsBack(r, r.Context, r.Version(), r.Version()-min(r.Version(), logEffort)) {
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
	change, err := resource.ChangeAt(r.Context, r.View, version, true)
	if change == nil && err == nil {
		return nil, fault.NoSuchFeedPage
	}
	return change, err
}
