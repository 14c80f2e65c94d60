package trace

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// IsTraced reports whether something can be derived from the resources of a type, so that one without links is a gap.
// That leaves out change requests, most of which need no links.
func IsTraced(s *shapes.Schema, shape *shapes.Shape) bool {
	return !shape.Is(vocab.CMChangeRequestClass) && slices.ContainsFunc(shape.Properties, func(p *shapes.Property) bool {
		return s.Link(p.Definition).Trace == shapes.Downstream
	})
}

// A builder makes an index from an earlier one, and copies each item before it first changes it.
type builder struct {
	index
	serial uint64
	reader *resource.Reader
	traced map[rdf.IRI]bool // the classes that are

	changed []int32          // the items that it has made or copied
	unread  []rdf.IRI        // the targets of links, whose records are still to be read
	stale   map[rdf.IRI]bool // the tests whose results must be read again
	isRead  map[rdf.IRI]bool
}

var builders atomic.Uint64

func newBuilder(r *resource.Reader, from *index) *builder {
	b := &builder{
		index: *from, serial: builders.Add(1), reader: r,
		traced: map[rdf.IRI]bool{}, stale: map[rdf.IRI]bool{}, isRead: map[rdf.IRI]bool{},
	}
	b.items = slices.Clone(b.items)
	for _, shape := range r.Catalog.Schema.Shapes {
		if IsTraced(r.Catalog.Schema, shape) {
			b.traced[shape.Class] = true
		}
	}
	return b
}

// build makes an index from the records.
func build(r *resource.Reader) (*index, error) {
	b := newBuilder(r, &index{names: newNames(r), outlines: new(sync.Map)})
	wanted := query.Or{query.And{query.Equals(vocab.RDFType, vocab.CMChangeRequestClass.Term(), terms.QMTestPlanClass.Term()), query.Has{Property: vocab.OwnRelease}}}
	for class := range b.traced {
		wanted = append(wanted, query.Equals(vocab.RDFType, class.Term()))
	}
	for property := range b.properties {
		wanted = append(wanted, query.Has{Property: property})
	}
	if err := eachRecord(r, wanted, nil, func(rec *record.Record) error { return b.put(rec.IRI, rec) }); err != nil {
		return nil, err
	}
	if err := b.readResults(); err != nil {
		return nil, err
	}
	return b.finish()
}

// eachRecord visits the records that meet a condition, oldest first. The record is valid during the call only.
func eachRecord(r *resource.Reader, where query.Condition, only *store.PropertySet, visit func(*record.Record) error) error {
	found, err := r.View.Find(r.Context, query.Query{Where: where}, query.Page{})
	if err != nil {
		return err
	}
	var rec record.Record
	for _, hit := range found.Hits {
		if err := r.Context.Err(); err != nil {
			return err
		}
		if err := r.View.Load(&rec, store.Key{Number: hit.Number}, only); err != nil {
			return err
		}
		if err := visit(&rec); err != nil {
			return err
		}
	}
	return nil
}

// followLog takes the changes up to the Reader's version.
func (b *builder) followLog() (*index, error) {
	r := b.reader
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{After: b.version, OmitTriples: true}) {
		if err != nil {
			return nil, err
		}
		before := r.View
		if change.Previous == 0 || b.version == 0 {
			before = nil
		}
		if err := b.replace(change.IRI, before, b.version); err != nil {
			return nil, err
		}
	}
	return b.finish()
}

// load reads a record, which is zero if there is none, and has only its project if it is deleted.
func load(view *store.View, key store.Key, only *store.PropertySet) (*record.Record, error) {
	rec := new(record.Record)
	err := view.Load(rec, key, only)
	if errors.Is(err, store.ErrNotFound) || rec.Deleted {
		return &record.Record{Header: record.Header{Project: rec.Project}}, nil
	}
	return rec, err
}

// replace takes a record's present state. The index has it as it is in a view at a version or, for nil, not at all.
func (b *builder) replace(name rdf.IRI, before *store.View, asOf uint64) error {
	if _, part := resource.CutPartIRI(name); part != nil || b.isRead[name] {
		return nil
	}
	rec, err := load(b.reader.View, store.Key{IRI: name}, nil)
	if err != nil {
		return err
	}
	if before == nil {
		b.addResult(rec)
		return b.put(name, rec)
	}
	old, err := load(before, store.Key{IRI: name, AsOf: asOf}, resultProperties)
	if err != nil {
		return err
	}
	if isHeading(old) != isHeading(rec) { // which renumbers a document
		b.outlines = new(sync.Map)
	}
	for _, test := range [...]rdf.IRI{testOf(old), testOf(rec)} {
		if test != "" {
			b.stale[test] = true
		}
	}
	return b.put(name, rec)
}

func isHeading(rec *record.Record) bool {
	return rec.Graph.Has(rec.Subject(), vocab.RDFType, terms.OwnHeadingClass.Term())
}

// edit returns the item of a record, for changing it. It adds one if need be, whose record is still to be read.
func (b *builder) edit(name rdf.IRI) *Item {
	id := b.number(name)
	if missing := int(id) + 1 - len(b.items); missing > 0 {
		b.items = append(b.items, make([]*Item, missing)...)
	}
	if b.items[id] == nil {
		b.items[id] = &Item{id: id, Kind: Absent, builder: b.serial}
		b.unread, b.changed = append(b.unread, name), append(b.changed, id)
	}
	return b.own(id)
}

func (b *builder) own(id int32) *Item {
	if b.items[id].builder != b.serial {
		item := *b.items[id]
		item.builder, item.in, item.results = b.serial, slices.Clone(item.in), slices.Clone(item.results)
		b.items[id], b.changed = &item, append(b.changed, id)
	}
	return b.items[id]
}

// put makes the index show a record, if it has or needs that. The record is zero if there is none.
func (b *builder) put(name rdf.IRI, rec *record.Record) error {
	var links rdf.Graph
	for _, t := range rec.Graph {
		if t.Object.IsIRI() && b.properties[t.Predicate] != nil && t.Subject == rec.Subject() && t.Object != t.Subject {
			links = append(links, t)
		}
	}
	res := b.reader.ResourceOf(rec)
	isForRelease := func(class rdf.IRI) bool {
		return res != nil && res.Shape.Is(class) && !rec.Value(vocab.OwnRelease).IsZero()
	}
	isPlan := isForRelease(terms.QMTestPlanClass)
	isNeeded := links != nil || isPlan || isForRelease(vocab.CMChangeRequestClass) || res != nil && b.traced[res.Shape.Class]
	if !isNeeded && b.find(name) == nil {
		return nil
	}
	b.isRead[name] = true
	item, next := b.edit(name), itemOf(name, rec, res)
	next.out = make([]statement, len(links))
	for i, t := range links {
		p := b.properties[t.Predicate]
		next.out[i] = statement{other: b.numberOfTarget(t.Object.IRI()), direction: p.Trace, property: p}
	}
	if isPlan {
		next.plan = b.planOf(rec)
	}
	if rec.IRI != "" {
		if err := next.readTimes(b.reader, rec, res, links); err != nil {
			return err
		}
	}
	b.relink(item, next.out)
	next.id, next.builder, next.in, next.results = item.id, item.builder, item.in, item.results
	*item = next
	return nil
}

func (b *builder) planOf(rec *record.Record) *plan {
	p := &plan{release: rec.Value(vocab.OwnRelease).IRI()}
	for used := range rec.Graph.Objects(rec.Subject(), terms.QMUsesTestCase) {
		if used.IsIRI() {
			p.cases = append(p.cases, b.numberOfTarget(used.IRI()))
		}
	}
	return p
}

func (b *builder) numberOfTarget(name rdf.IRI) int32 {
	if item := b.find(name); item != nil {
		return item.id
	}
	return b.edit(name).id
}

// relink makes the targets of an item's links show some others in their place.
func (b *builder) relink(holder *Item, links []statement) {
	if slices.Equal(holder.out, links) {
		return
	}
	for _, s := range holder.out {
		target := b.own(s.other)
		target.in = slices.DeleteFunc(target.in, func(in statement) bool { return in.other == holder.id })
	}
	for _, s := range links {
		target := b.own(s.other)
		target.in = append(target.in, statement{holder.id, -s.direction, s.property, s.made})
	}
}

func (b *builder) finish() (_ *index, err error) {
	if err := b.readStaleResults(); err != nil {
		return nil, err
	}
	for i := 0; i < len(b.unread); i++ { //nolint:intrange // it may grow
		name := b.unread[i]
		if b.isRead[name] {
			continue
		}
		rec, err := load(b.reader.View, store.Key{IRI: name}, nil)
		if err != nil {
			return nil, err
		}
		if err := b.put(name, rec); err != nil {
			return nil, err
		}
	}
	b.summarize()
	finished := b.index
	finished.version = b.reader.Version()
	finished.logged, err = loggedAt(b.reader, finished.version)
	return &finished, err
}
