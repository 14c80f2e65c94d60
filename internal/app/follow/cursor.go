package follow

import (
	"context"
	"sort"
	"time"

	"oslcd/store"
	"oslcd/store/record"
)

// CheckpointInterval is how many changes without work may pass before a cursor is stored all the same.
// It bounds what is read again after a restart.
const CheckpointInterval = 10_000

// A Skip remembers, in memory, that the changes after a stored cursor gave no work. So a
// follower commits only when it has done something. The zero Skip skips nothing.
type Skip struct {
	stored, upTo uint64
	logged       time.Time // of the change at upTo
}

// Resume returns the version after which to read, given the stored cursor. That is the cursor itself if
// another node has moved it, or if a restore or a failover has replaced the changes that were skipped.
func (s Skip) Resume(ctx context.Context, view *store.View, stored uint64) (uint64, error) {
	if s.stored != stored || s.upTo <= stored || s.upTo > view.Version() {
		return stored, nil
	}
	logged, err := timeAt(ctx, view, s.upTo)
	if err != nil || !logged.Equal(s.logged) {
		return stored, err
	}
	return s.upTo, nil
}

// NewSkip returns the Skip from a stored cursor up to a version.
func NewSkip(ctx context.Context, view *store.View, stored, upTo uint64) (Skip, error) {
	logged, err := timeAt(ctx, view, upTo)
	return Skip{stored, upTo, logged}, err
}

// timeAt returns the time of the newest change up to a version.
func timeAt(ctx context.Context, view *store.View, version uint64) (time.Time, error) {
	if version == 0 {
		return time.Time{}, nil
	}
	for change, err := range view.Changes(ctx, store.ChangeRange{UpTo: version, Reverse: true, OmitTriples: true, AllStreams: true}) {
		if err != nil {
			return time.Time{}, err
		}
		return change.Time, nil
	}
	return time.Time{}, nil
}

// VersionBefore returns the last version that was logged before a time.
func VersionBefore(ctx context.Context, view *store.View, t time.Time) (version uint64, err error) {
	found := sort.Search(int(view.Version()), func(i int) bool {
		var logged time.Time
		if err == nil {
			logged, err = timeAt(ctx, view, uint64(i)+1)
		}
		return !logged.Before(t)
	})
	return uint64(found), err
}

// WithTriples reads a change again, with its triples.
func WithTriples(ctx context.Context, view *store.View, change *record.Change) (*record.Change, error) {
	for whole, err := range view.Changes(ctx, store.ChangeRange{After: change.Version - 1, UpTo: change.Version, AllStreams: true}) {
		return whole, err
	}
	return nil, store.ErrNotFound
}
