package resource

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// A lineage holds the resources whose values a Writer changed, of a property that
// must not lead in a circle.
type lineage map[rdf.IRI]descent

type descent struct {
	name    rdf.IRI // for a message
	targets []rdf.Term
}

func (l *lineage) note(e *edit, property rdf.IRI) {
	if *l == nil {
		*l = lineage{}
	}
	name := e.old.IRI
	if e.importing {
		name = e.knownAs()
	}
	(*l)[e.old.IRI] = descent{name, e.after.Values[property]}
}

// CheckSoFar refuses a cycle of parents or of duplicates, also one through resources
// that the caller cannot see. Each write ends with it, rather than each edit, since an
// import may pass through a cycle on its way from one tree to another.
func (w *Writer) CheckSoFar() error {
	if name, err := w.parents.onCycle(w.all, vocab.CMParent); err != nil || name != "" {
		return cmp.Or[error](err, fault.ParentCycle.With(string(name)))
	}
	if name, err := w.originals.onCycle(w.all, vocab.CMDuplicateOf); err != nil || name != "" {
		return cmp.Or[error](err, fault.DuplicateCycle.With(string(name)))
	}
	return nil
}

// onCycle returns the name of a changed resource that a property leads back to, or "".
func (l lineage) onCycle(view *store.View, property rdf.IRI) (rdf.IRI, error) {
	if len(l) == 0 {
		return "", nil
	}
	type step struct {
		iri     rdf.IRI
		untried []rdf.Term
	}
	onPath := map[rdf.IRI]bool{} // false once all that it leads to is known to be sound
	for _, start := range slices.Sorted(maps.Keys(l)) {
		for path := []step{{untried: []rdf.Term{start.Term()}}}; len(path) > 0; {
			last := &path[len(path)-1]
			if len(last.untried) == 0 {
				onPath[last.iri], path = false, path[:len(path)-1]
				continue
			}
			next := last.untried[0].IRI()
			last.untried = last.untried[1:]
			if open, met := onPath[next]; open {
				cycle := path[slices.IndexFunc(path, func(s step) bool { return s.iri == next }):]
				if i := slices.IndexFunc(cycle, func(s step) bool { return l[s.iri].name != "" }); i >= 0 {
					return l[cycle[i].iri].name, nil
				}
			} else if !met && baseurl.IsLocal(next) {
				targets, err := l.targetsOf(view, next, property)
				if err != nil {
					return "", err
				}
				onPath[next], path = true, append(path, step{next, targets})
			}
		}
	}
	return "", nil
}

func (l lineage) targetsOf(view *store.View, iri, property rdf.IRI) ([]rdf.Term, error) {
	if changed, ok := l[iri]; ok {
		return changed.targets, nil
	}
	rec, err := RecordAt(view, iri)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return slices.Collect(rec.Graph.Objects(rec.Subject(), property)), nil
}
