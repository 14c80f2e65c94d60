package bulk

import (
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// Kept is how many of a user's latest writes can be undone.
const Kept = 50

// Latest stands for the ID of the caller's latest write that is not undone.
const Latest = "latest"

// A Kind is what sort of operation a write was.
type Kind string

// The kinds of writes.
const (
	Changed Kind = "change"
	Moved   Kind = "move"
	Deleted Kind = "delete"
)

// An Entry describes one of the caller's writes. It holds nothing of the resources, which they may no longer be allowed to read.
type Entry struct {
	ID     string    `json:"id"`
	Kind   Kind      `json:"kind"`
	Count  int       `json:"count"` // of the resources that it changed
	Time   time.Time `json:"time"`
	Undone bool      `json:"undone"`
}

// The settings of this kind hold each user's latest writes, newest first.
const writesKind = "bulk-writes"

type storedEntry struct {
	Entry
	After uint64                         `json:"after"`
	UpTo  uint64                         `json:"upTo"`
	In    *resource.ConfigurationContext `json:"in,omitempty"`
}

// keyOf has the person, since a later user may get the same name.
func keyOf(c access.Caller) string { return c.Name + " " + string(c.Person) }

func load(r *resource.Reader) ([]storedEntry, error) {
	if r.Caller.IsAnonymous() {
		return nil, nil
	}
	return jsonsetting.Get[[]storedEntry](r.View, writesKind, keyOf(r.Caller))
}

func save(w *resource.Writer, entries []storedEntry) error {
	return jsonsetting.Put(w.Tx.Tx, writesKind, keyOf(w.Caller), entries[:min(len(entries), Kept)])
}

// remember stores the write that has followed a version, and returns its ID.
func remember(w *resource.Writer, o Operation, count int, after uint64) (string, error) {
	entries, err := load(w.Reader)
	if err != nil {
		return "", err
	}
	e := Entry{ID: resource.NewPartKey(), Kind: Changed, Count: count, Time: w.Tx.Now()}
	if o.Delete {
		e.Kind = Deleted
	} else if o.MoveTo != "" {
		e.Kind = Moved
	}
	return e.ID, save(w, slices.Insert(entries, 0, storedEntry{e, after, w.Version(), w.Configuration}))
}

// Remember lets the caller undo the change to one resource that has followed a version in this write.
// It returns the ID for Undo, or "" if nothing has changed.
func Remember(w *resource.Writer, after uint64) (string, error) {
	if w.Version() == after {
		return "", nil
	}
	return remember(w, Operation{}, 1, after)
}

// Recent returns the caller's latest writes, newest first. A page that a write redirects to finds there what to say of it.
func Recent(r *resource.Reader) ([]Entry, error) {
	stored, err := load(r)
	entries := make([]Entry, len(stored))
	for i, e := range stored {
		entries[i] = e.Entry
	}
	return entries, err
}

// An UndoRequest names one of the caller's own writes.
type UndoRequest struct {
	ID     string    // a Result's, or Latest
	Except []rdf.IRI // the resources to leave as they are, for good
	DryRun bool
}

// Undo reverts a write, in one new write and in the configuration that it was made in. The history keeps both.
// It changes only the properties that the write did, and fails as Run does for each resource
// in which one of those has been changed since. The Result is never nil, and has no ID.
func Undo(write Write, request UndoRequest) (*Result, error) {
	return transact(write, request.DryRun, func(j *job) error {
		entries, err := load(j.Reader)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(entries, func(e storedEntry) bool { return e.ID == request.ID || request.ID == Latest && !e.Undone })
		if i < 0 {
			return j.Caller.NotFoundError(fault.NoSuchBulkWrite.With(strconv.Quote(request.ID), strconv.Itoa(Kept)))
		} else if entries[i].Undone {
			return fault.AlreadyUndone
		}
		if err := j.undo(entries[i], request.Except); err != nil {
			return err
		}
		entries[i].Undone = true
		return save(j.Writer, entries)
	})
}

func (j *job) undo(e storedEntry, except []rdf.IRI) error {
	met := map[rdf.IRI]bool{}
	outcome := func(iri rdf.IRI, err error) error {
		if !met[iri] && err == nil {
			j.result.Changed = append(j.result.Changed, iri)
		}
		met[iri] = true
		return j.note(iri, err)
	}
	err := j.Undo(resource.UndoRequest{After: e.After, UpTo: e.UpTo, In: e.In, Except: except, Outcome: outcome, Moved: attachments.FollowMove})
	j.result.Selected = len(met)
	if err != nil && len(j.failed) == 0 {
		return err
	}
	return j.finish()
}
