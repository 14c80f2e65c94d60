package store

import (
	"context"
	"iter"

	"oslcd/rdf"
	"oslcd/store/internal/engine"
	"oslcd/store/record"
)

// A ChangeRange picks entries of the change log. The zero one is all, oldest first.
type ChangeRange struct {
	After, UpTo uint64 // versions; an UpTo of 0 is the latest
	Reverse     bool   // newest first
	// Of, if set, picks the changes of one record.
	Of rdf.IRI
	// ResourcesOnly leaves out the records that have no UUID.
	ResourcesOnly bool
	// OmitTriples leaves Added and Removed empty, which is quicker. The log does not hold
	// a creation's triples, so finding those means undoing the record's later changes.
	OmitTriples bool
	// AllStreams takes the changes of every stream, Metadata included, and not just those that
	// led to the view's configurations. It does not count with Of.
	AllStreams bool
}

// Changes yields entries of the change log, which is never truncated. An error ends
// the sequence. A Tx's own changes are not there yet.
func (v *View) Changes(ctx context.Context, r ChangeRange) iter.Seq2[*record.Change, error] {
	return v.view.Changes(ctx, *v.current(), engine.ChangeRange(r))
}

// Wait returns the store's version as soon as that is not the given one. A lower
// version means that a backup was restored, but a restore need not lower it; see RestoredKind.
// A node learns of other nodes' commits within about a second.
func (s *Store) Wait(ctx context.Context, version uint64) (uint64, error) {
	return s.db.Wait(ctx, version)
}
