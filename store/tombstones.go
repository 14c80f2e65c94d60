package store

import (
	"context"
	"iter"

	"github.com/google/uuid"

	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// A TombstoneRange picks deleted resources.
type TombstoneRange struct {
	Projects []string  // those of these projects
	UpTo     uint64    // the version of the latest deletion to take, or 0 for all
	UUID     uuid.UUID // if set, only those that had it
}

// Tombstones yields the headers of the deleted records that have a UUID, the latest deletion
// first. It finds them in the index, so its cost grows with how many are read.
func (v *View) Tombstones(ctx context.Context, r TombstoneRange) iter.Seq2[record.Header, error] {
	return v.view.Query().Tombstones(ctx, *v.current(), eval.TombstoneRange(r))
}
