package trace

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// An index has the items of all projects in one configuration, at one version of the log. It never changes: the
// next one shares the items that have stayed the same. It has each resource of a type that IsTraced, each
// change request and test plan with a release, the cases of those plans, each test with a result, and both ends of every trace link.
type index struct {
	*names
	items     []*Item   // by number; nil for one that only other indexes have
	summaries []summary // of the items
	version   uint64
	logged    int64 // the time of the change with that version, by which a replaced history shows
	// outlines caches the order of documents. A new one is started when a heading is deleted or restored.
	outlines *sync.Map
}

// names numbers the records of the indexes that were made for one set of shapes.
type names struct {
	shapesKey  string
	properties map[rdf.IRI]*property

	mu      sync.RWMutex
	numbers map[rdf.IRI]int32
}

func newNames(r *resource.Reader) *names {
	n := &names{shapesKey: shapesKey(r), properties: map[rdf.IRI]*property{}, numbers: map[rdf.IRI]int32{}}
	for _, iri := range r.Catalog.Schema.TraceLinks() {
		p := &property{Link: r.Catalog.Schema.Link(iri), iri: iri, downstream: iri}
		if p.Trace < 0 && p.Inverse != "" {
			p.downstream = p.Inverse
		}
		if described := r.Catalog.Schema.Property(p.downstream); described != nil {
			p.derives = slices.Contains(described.Range, vocab.RMRequirementClass)
		}
		n.properties[iri] = p
	}
	return n
}

// shapesKey changes with all that an index depends on besides the log.
func shapesKey(r *resource.Reader) string {
	key := fmt.Sprint(r.Catalog.Projects[0].ShapesDigest, " ", r.View.SettingsRevision(store.RestoredKind))
	for _, p := range r.Catalog.Projects {
		if p.WorkflowDigest != "" {
			key += " " + p.Key + " " + p.WorkflowDigest
		}
	}
	return key
}

// number returns the number of a record, and gives it one if need be.
func (n *names) number(name rdf.IRI) int32 {
	n.mu.Lock()
	defer n.mu.Unlock()
	id, known := n.numbers[name]
	if !known {
		id = int32(len(n.numbers))
		n.numbers[cloneIRI(name)] = id
	}
	return id
}

// find returns the item of a record, or nil.
func (x *index) find(name rdf.IRI) *Item {
	x.mu.RLock()
	id, known := x.numbers[name]
	x.mu.RUnlock()
	if !known || int(id) >= len(x.items) {
		return nil
	}
	return x.items[id]
}

// maxIndexes is how many configurations have an index at a time, besides the main streams.
const maxIndexes = 8

// indexes is what a Service keeps for this package.
type indexes struct {
	main          slot
	confirmations atomic.Pointer[confirmationSet]

	mu     sync.Mutex
	others []*slot // the last used first
}

// A slot holds the latest index of a configuration.
type slot struct {
	configuration []store.ConfigurationID
	updating      sync.Mutex
	index         atomic.Pointer[index]
}

func (all *indexes) slotOf(c *resource.ConfigurationContext) *slot {
	var ids []store.ConfigurationID
	if c == resource.Metadata {
		ids = append(ids, store.Metadata)
	} else if c != nil {
		for _, p := range c.Projects {
			if p.ID != store.Main {
				ids = append(ids, p.ID)
			}
		}
	}
	if ids == nil {
		return &all.main
	}
	slices.Sort(ids)
	all.mu.Lock()
	defer all.mu.Unlock()
	s := &slot{configuration: ids}
	if at := slices.IndexFunc(all.others, func(s *slot) bool { return slices.Equal(s.configuration, ids) }); at >= 0 {
		s = all.others[at]
		all.others = slices.Delete(all.others, at, at+1)
	}
	all.others = append([]*slot{s}, all.others[:min(len(all.others), maxIndexes-1)]...)
	return s
}

// indexOf returns the index of a Reader's configuration. It has all that the Reader sees, and may have later changes too.
func indexOf(r *resource.Reader) (*index, error) {
	r = r.Unrestricted()
	if r.InWrite() {
		return build(r)
	}
	r.Context = context.WithoutCancel(r.Context) // others wait for the same work
	all := resource.Shared[indexes](r)
	s := all.slotOf(r.Configuration)
	return s.update(r, func(r *resource.Reader) (*index, error) {
		if s == &all.main || r.Configuration == resource.Metadata || all.main.index.Load() == nil {
			return build(r)
		}
		return all.branch(r)
	})
}

// branch makes the index of a configuration from that of the main streams, if few records differ.
func (all *indexes) branch(r *resource.Reader) (*index, error) {
	main, err := r.In(nil)
	if err != nil {
		return nil, err
	}
	base, err := all.main.update(main, build)
	if err != nil {
		return nil, err
	}
	differences, err := r.View.Differences(r.Context, main.View)
	if err != nil {
		return nil, err
	}
	if base.version != r.Version() || len(differences) > len(base.items) {
		return build(r)
	}
	b := newBuilder(r, base)
	b.outlines = new(sync.Map)
	for _, name := range differences {
		if err := b.replace(name, main.View, 0); err != nil {
			return nil, err
		}
	}
	return b.finish()
}

// update brings the slot's index up to a Reader's version. It calls start if there is none that leads there.
func (s *slot) update(r *resource.Reader, start func(*resource.Reader) (*index, error)) (*index, error) {
	s.updating.Lock()
	defer s.updating.Unlock()
	x := s.index.Load()
	valid, err := x.isValid(r)
	switch {
	case err != nil:
		return nil, err
	case !valid:
		x, err = start(r)
	case x.version < r.Version():
		x, err = newBuilder(r, x).followLog()
	}
	if err == nil {
		s.index.Store(x)
	}
	return x, err
}

// isValid reports whether an index, which may be nil, is of a Reader's shapes and history.
func (x *index) isValid(r *resource.Reader) (bool, error) {
	switch {
	case x == nil || x.shapesKey != shapesKey(r):
		return false, nil
	case x.version > r.Version():
		return x.version <= r.LatestVersion(), nil
	}
	logged, err := loggedAt(r, x.version)
	return logged == x.logged, err
}

// loggedAt returns the time of the last change up to a version, in any stream.
func loggedAt(r *resource.Reader, version uint64) (int64, error) {
	if version == 0 {
		return 0, nil
	}
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{UpTo: version, Reverse: true, OmitTriples: true, AllStreams: true}) {
		if err != nil {
			return 0, err
		}
		return change.Time.UnixMilli(), nil
	}
	return 0, nil
}

// confirmationsOf returns all the confirmations that a Reader sees.
func confirmationsOf(r *resource.Reader) *confirmationSet {
	cache := &resource.Shared[indexes](r).confirmations
	set := cache.Load()
	switch {
	case set == nil || r.InWrite():
		set = readConfirmations(r.View, 0)
	case set.revision != r.View.SettingsRevision(confirmedKind):
		set = readConfirmations(r.View, len(set.byKey))
	}
	if !r.InWrite() {
		cache.Store(set)
	}
	return set
}
