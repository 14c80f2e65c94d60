package notify

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// MaxWatches is for how many resources a user can choose. Watching by default is not stored, and has no limit.
const MaxWatches = 1000

// A choice is that a user has started or stopped watching a resource.
type choice struct {
	Watching bool   `json:"watching"`
	Since    uint64 `json:"since"` // the log's version then
}

type choices map[rdf.IRI]choice

// involved returns the persons who watch a resource by default: its creators, assignees and commenters.
// It leaves out the comments that came after a version.
func involved(r *resource.Reader, res *resource.Resource, upTo uint64) (map[rdf.IRI]bool, error) {
	persons := map[rdf.IRI]bool{}
	for _, t := range res.Graph {
		if t.Subject == res.Subject() && (t.Predicate == vocab.DCCreator || t.Predicate == vocab.DCContributor) {
			persons[t.Object.IRI()] = true
		}
	}
	if !res.HasDiscussion() {
		return persons, nil
	}
	found, err := r.View.Find(r.Context, query.Query{Where: resource.CommentParts.Of(res.IRI)}, query.Page{SkipTotal: true})
	if err != nil {
		return nil, err
	}
	var creator store.PropertySet
	creator.Add(vocab.DCCreator)
	var comment record.Record
	for _, hit := range found.Hits {
		if err := r.View.Load(&comment, store.Key{Number: hit.Number}, &creator); err != nil {
			return nil, err
		}
		// A later version may be an edit of a comment that was there before.
		if comment.Version <= upTo || r.View.Load(&comment, store.Key{IRI: comment.IRI, AsOf: upTo}, &creator) == nil {
			persons[comment.Value(vocab.DCCreator).IRI()] = true
		}
	}
	return persons, nil
}

// IsWatching reports whether the caller watches a resource, by choice or by default.
func IsWatching(r *resource.Reader, res *resource.Resource) (bool, error) {
	if r.Caller.Person == "" {
		return false, nil
	}
	chosen, err := jsonsetting.Get[choices](r.View, watchKind, string(r.Caller.Person))
	if c, ok := chosen[res.IRI]; ok || err != nil {
		return c.Watching, err
	}
	persons, err := involved(r, res, r.Version())
	return persons[r.Caller.Person], err
}

// SetWatching starts or stops the caller's watching of a resource that they may read. A stop lasts, even if they comment later.
// The Writer must be in no configuration, and res may have been read in any.
func SetWatching(w *resource.Writer, res *resource.Resource, watching bool) error {
	return changeChoices(w, func(chosen choices) error {
		old, exists := chosen[res.IRI]
		if exists && old.Watching == watching {
			return nil
		}
		if !exists && len(chosen) >= MaxWatches { // what is no longer listed makes room
			maps.DeleteFunc(chosen, func(iri rdf.IRI, _ choice) bool {
				_, err := w.Get(iri)
				return resource.IsAbsent(err)
			})
		}
		if !exists && len(chosen) >= MaxWatches {
			return fault.TooManyWatches.With(strconv.Itoa(MaxWatches))
		}
		chosen[res.IRI] = choice{watching, w.Version()}
		return nil
	})
}

// ResetWatching forgets the caller's choice for a resource, so that the default holds again.
func ResetWatching(w *resource.Writer, iri rdf.IRI) error {
	return changeChoices(w, func(chosen choices) error {
		delete(chosen, iri)
		return nil
	})
}

func changeChoices(w *resource.Writer, change func(choices) error) error {
	key, err := keyOf(w.Caller)
	if err != nil {
		return err
	}
	before, err := jsonsetting.Get[choices](w.View, watchKind, key)
	if err != nil {
		return err
	}
	chosen := choices{}
	maps.Copy(chosen, before)
	if err := change(chosen); err != nil || maps.Equal(chosen, before) {
		return err
	}
	return jsonsetting.Put(w.Tx.Tx, watchKind, key, chosen)
}

// A Watch is a resource that a user has started or stopped watching.
type Watch struct {
	*resource.Resource
	Watching bool
}

// Watches returns the caller's choices, the latest first, as far as they may read the resources.
func Watches(r *resource.Reader) (watches []Watch, err error) {
	key, err := keyOf(r.Caller)
	if err != nil {
		return nil, err
	}
	chosen, err := jsonsetting.Get[choices](r.View, watchKind, key)
	if err != nil {
		return nil, err
	}
	latestFirst := func(a, b rdf.IRI) int {
		return cmp.Or(cmp.Compare(chosen[b].Since, chosen[a].Since), cmp.Compare(a, b))
	}
	for _, iri := range slices.SortedFunc(maps.Keys(chosen), latestFirst) {
		res, err := r.Get(iri)
		if err == nil {
			watches = append(watches, Watch{res, chosen[iri].Watching})
		} else if !resource.IsAbsent(err) {
			return nil, err
		}
	}
	return watches, nil
}
