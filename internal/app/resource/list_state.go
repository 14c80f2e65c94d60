package resource

import (
	"context"
	"sync"
	"time"

	"oslcd/internal/base/strhash"
	"oslcd/store"
	"oslcd/store/record"
)

// ListState returns a number that changes whenever the list at an address may: with
// the caller, and with the shapes, projects and records that they may see. It is the same
// on every node. It also returns when one of those records last changed.
func (r *Reader) ListState(address string) (uint64, time.Time) {
	scopeKey := r.ScopeKey()
	version, changed := r.latestVisibleChange(scopeKey)
	var room [16]string
	parts := append(room[:0], address, string(r.Caller.Person), scopeKey)
	shapesDigest := r.Catalog.Projects[0].ShapesDigest
	for _, project := range r.Catalog.Projects {
		if r.scope.Has(project.Key) {
			shapesDigest += project.AttributesDigest
			parts = append(parts, project.Key, project.Title, project.WorkflowDigest)
			if project.Archived {
				parts = append(parts, "archived")
			}
		}
	}
	// The time distinguishes the versions that a restored backup repeats.
	seed := shapesDigest + uint64(changed.UnixMilli())<<24 + version
	return strhash.Sum(seed, parts...), changed
}

// A logPosition is the version and the time of a change.
type logPosition struct {
	version uint64
	time    time.Time
}

var startOfLog = logPosition{0, time.UnixMilli(0).UTC()}

// visibleChanges caches findVisibleChange, by ScopeKey, while the log ends at one position.
type visibleChanges struct {
	end     logPosition
	byScope sync.Map
}

// latestVisibleChange returns the version and the time of the latest change that the caller sees,
// or 0 and the Unix epoch.
func (r *Reader) latestVisibleChange(scopeKey string) (uint64, time.Time) {
	newest, err := newestChange(r.Context, r.all, store.ChangeRange{AllStreams: true})
	switch {
	case err != nil:
		return r.Version(), startOfLog.time // the query that follows reports it
	case newest == nil:
		return startOfLog.version, startOfLog.time
	case r.Configuration == nil && newest.Stream == store.Main && r.scope.Sees(newest.Project, newest.IRI):
		return newest.Version, newest.Time
	}
	cache, end := r.service.visibleChanges.Load(), logPosition{newest.Version, newest.Time}
	if cache == nil || cache.end != end {
		cache = &visibleChanges{end: end}
		r.service.visibleChanges.Store(cache)
	}
	cached, _ := cache.byScope.Load(scopeKey)
	found, ok := cached.(logPosition)
	if !ok {
		if found, err = r.findVisibleChange(); err != nil {
			return r.Version(), startOfLog.time
		}
		cache.byScope.Store(scopeKey, found)
	}
	return found.version, found.time
}

// findVisibleChange reads the log backward. To bound its cost it gives up on a long run of hidden
// changes, and returns one of them, which stays the same for many more.
func (r *Reader) findVisibleChange() (logPosition, error) {
	const run = 128
	oldest := (max(r.Version(), run) - run) / run * run
	change, err := newestChange(r.Context, r.View, store.ChangeRange{After: oldest})
	if change == nil && err == nil && oldest > 0 {
		change, err = newestChange(r.Context, r.all, store.ChangeRange{UpTo: oldest, AllStreams: true})
	}
	if change == nil {
		return startOfLog, err
	}
	return logPosition{change.Version, change.Time}, err
}

// newestChange returns the newest change in a range, without its triples, or nil.
func newestChange(ctx context.Context, view *store.View, in store.ChangeRange) (*record.Change, error) {
	in.Reverse, in.OmitTriples = true, true
	for change, err := range view.Changes(ctx, in) {
		return change, err
	}
	return nil, nil
}

// VisibleVersion returns a version at which all that the caller sees was as it is now. Unlike
// Version, it does not count the changes that are hidden from them, so a page may hold it.
func (r *Reader) VisibleVersion() uint64 {
	version, _ := r.latestVisibleChange(r.ScopeKey())
	return version
}
