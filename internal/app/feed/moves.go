package feed

import (
	"context"
	"errors"
	"iter"

	"oslcd/internal/app/resource"
	"oslcd/store"
	"oslcd/store/record"
)

// withDepartures yields a view's changes of resources in a range, and for each resource that has moved out of
// one of its projects a deletion, under a name for resource.Departed.
func withDepartures(ctx context.Context, r *resource.Reader, view *store.View, in store.ChangeRange) iter.Seq2[*record.Change, error] {
	if !r.HasDepartures() {
		return view.Changes(ctx, in)
	}
	in.ResourcesOnly = false
	return func(yield func(*record.Change, error) bool) {
		for change, err := range view.Changes(ctx, in) {
			wanted := false
			if err == nil {
				wanted, err = isEvent(ctx, view, change)
			}
			if (wanted || err != nil) && !yield(change, err) || err != nil {
				return
			}
		}
	}
}

func isEvent(ctx context.Context, view *store.View, change *record.Change) (bool, error) {
	if resource.Departed(change.IRI) != "" {
		return change.Kind == record.Deleted, nil
	}
	if _, ok := resource.IdentifierOf(change.IRI); !ok {
		return false, nil
	}
	for _, err := range view.Changes(ctx, store.ChangeRange{After: change.Version - 1, UpTo: change.Version, ResourcesOnly: true, OmitTriples: true, AllStreams: true}) {
		return true, err
	}
	return false, nil
}

// eventsBack is the source of the changes of visible resources. One that has moved
// to a project which the caller may not read counts as deleted.
func eventsBack(ctx context.Context, r *resource.Reader, from, to uint64) iter.Seq2[*record.Change, error] {
	if r.Scope().All {
		return r.View.Changes(ctx, rangeBack(r, from, to))
	}
	return func(yield func(*record.Change, error) bool) {
		var rec record.Record
		for change, err := range withDepartures(ctx, r, r.View, rangeBack(r, from, to)) {
			if err == nil && resource.Departed(change.IRI) != "" {
				change.IRI = resource.Departed(change.IRI)
				err = r.View.Load(&rec, store.Key{IRI: change.IRI}, new(store.PropertySet))
				if err == nil { // its own entries tell
					continue
				} else if errors.Is(err, store.ErrNotFound) {
					err = nil
				}
			}
			if !yield(change, err) || err != nil {
				return
			}
		}
	}
}
