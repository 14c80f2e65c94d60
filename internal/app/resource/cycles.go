package resource

import (
	"errors"
	"maps"
	"slices"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// changedLinks holds, by resource, the new values of one property that must have no cycle.
type changedLinks map[rdf.IRI]changedLink

type changedLink struct {
	name    rdf.IRI // of the resource, for a message
	targets []rdf.Term
}

// noteAcyclic records the resource's values of a property for CheckCycles.
func (e *edit) noteAcyclic(property rdf.IRI) {
	if e.acyclic == nil {
		e.acyclic = map[rdf.IRI]changedLinks{}
	}
	if e.acyclic[property] == nil {
		e.acyclic[property] = changedLinks{}
	}
	name := e.old.IRI
	if e.importing {
		name = e.nameInMessages()
	}
	e.acyclic[property][e.old.IRI] = changedLink{name, e.after.Values[property]}
}

// CheckCycles refuses a cycle of parents or of duplicates, also one through resources
// that the caller cannot see. Each write ends with it, rather than each edit, since an
// import may pass through a cycle on its way from one tree to another.
func (w *Writer) CheckCycles() error {
	for _, h := range w.Catalog.Schema.Hierarchies {
		switch name, err := w.acyclic[h.Parent].findCycle(w.all, h.Parent); {
		case err != nil:
			return err
		case name != "" && h.Parent == vocab.CMParent:
			return fault.ParentCycle.With(string(name))
		case name != "":
			return fault.HierarchyCycle.With(string(name), w.Catalog.Schema.Name(h.Parent))
		}
	}
	name, err := w.acyclic[vocab.CMDuplicateOf].findCycle(w.all, vocab.CMDuplicateOf)
	if name != "" {
		return fault.DuplicateCycle.With(string(name))
	}
	return err
}

// findCycle returns the name of a changed resource that a property leads back to, or "".
func (l changedLinks) findCycle(view *store.View, property rdf.IRI) (rdf.IRI, error) {
	if len(l) == 0 {
		return "", nil
	}
	type step struct {
		iri     rdf.IRI
		untried []rdf.Term
	}
	onPath := map[rdf.IRI]bool{} // false once all that it leads to is known to have no cycle
	for _, start := range slices.Sorted(maps.Keys(l)) {
		for path := []step{{untried: []rdf.Term{start.Term()}}}; len(path) > 0; {
			last := &path[len(path)-1]
			if len(last.untried) == 0 {
				onPath[last.iri] = false
				path = path[:len(path)-1]
				continue
			}
			next := last.untried[0].IRI()
			last.untried = last.untried[1:]
			if open, visited := onPath[next]; open {
				cycle := path[slices.IndexFunc(path, func(s step) bool { return s.iri == next }):]
				if i := slices.IndexFunc(cycle, func(s step) bool { return l[s.iri].name != "" }); i >= 0 {
					return l[cycle[i].iri].name, nil
				}
			} else if !visited && baseurl.IsLocal(next) {
				targets, err := l.targetsOf(view, next, property)
				if err != nil {
					return "", err
				}
				onPath[next] = true
				path = append(path, step{next, targets})
			}
		}
	}
	return "", nil
}

func (l changedLinks) targetsOf(view *store.View, iri, property rdf.IRI) ([]rdf.Term, error) {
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
