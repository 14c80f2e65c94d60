package resource

import (
	"context"
	"time"

	"oslcd/internal/base/strhash"
	"oslcd/store"
	"oslcd/store/record"
)

// ListState returns a number that changes whenever the list at an address may: with
// the caller, and with the shapes, projects and records that they may see. It is the same
// on every node. It also returns when one of those records last changed.
func (r *Reader) ListState(address string) (uint64, time.Time) {
	version, changed := r.latestVisibleChange()
	var room [16]string
	parts := append(room[:0], address, string(r.Caller.Person), r.ScopeKey())
	for _, project := range r.Catalog.Projects {
		if r.scope.Has(project.Key) {
			parts = append(parts, project.Key, project.Title, project.WorkflowDigest)
		}
	}
	// The time distinguishes the versions that a restored backup repeats.
	seed := r.Catalog.Projects[0].ShapesDigest + uint64(changed.UnixMilli())<<24 + version
	return strhash.Sum(seed, parts...), changed
}

// latestVisibleChange returns the version and the time of the latest change that the caller sees,
// or 0 and the Unix epoch. To bound its cost it gives up on a long run of hidden
// changes, and returns one of them, which stays the same for many more.
func (r *Reader) latestVisibleChange() (uint64, time.Time) {
	const run = 128
	oldest := (max(r.Version(), run) - run) / run * run
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{After: oldest, Reverse: true, OmitTriples: true}) {
		if err != nil {
			return r.Version(), time.UnixMilli(0).UTC() // the query that follows reports it
		}
		return change.Version, change.Time
	}
	if oldest > 0 {
		for change, err := range r.all.Changes(r.Context, store.ChangeRange{UpTo: oldest, Reverse: true, OmitTriples: true, AllStreams: true}) {
			if err == nil {
				return change.Version, change.Time
			}
		}
	}
	return 0, time.UnixMilli(0).UTC()
}

// ChangeAt returns the change with a version, without its triples, or nil if a view does not have it.
func ChangeAt(ctx context.Context, view *store.View, version uint64, resourcesOnly bool) (*record.Change, error) {
	if version == 0 {
		return nil, nil
	}
	for change, err := range view.Changes(ctx, store.ChangeRange{After: version - 1, UpTo: version, ResourcesOnly: resourcesOnly, OmitTriples: true}) {
		return change, err
	}
	return nil, nil
}
