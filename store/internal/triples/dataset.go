// Package triples shows a store's records to SPARQL as a set of triples, and each as a named graph.
//
// Nearly all subjects are regular: they are the subject of an indexed record, and no other record has
// triples about them. Their triples come from the index, as bitmaps and columns, and terms are made
// only for what an expression or the result needs. All other triples come from reading records: those of
// the tail, of blank and hash nodes, and of IRIs that several records describe.
//
// Nothing that a query can observe, not even the order of its plan, depends on a record outside its scope.
package triples

import (
	"context"
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/internal/index"
	"oslcd/store/internal/overlay"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/record"
)

// Options are store.SPARQLOptions.
type Options struct {
	Base        *baseurl.Base // may be nil
	GraphName   func(record rdf.IRI) rdf.IRI
	BlankPrefix rdf.IRI
}

// A Dataset is the records of a scope, for one query. It is also its own default graph.
type Dataset struct {
	Options
	source  *eval.Evaluator
	session eval.Session
	scope   eval.Scope
	overlay *overlay.Overlay
	last    uint32 // the greatest number of a record that can be read
	terms   *exec.Terms

	indexed      *bitset.BitSet
	regular      *bitset.BitSet
	regularWords []uint64 // of regular
	irregular    []uint32 // the other visible records, in order

	tail        map[uint32]*record.Record
	tailHolders map[rdf.IRI][]uint32 // the tail's records that have triples about another IRI than their own

	properties map[exec.ID]*property
	parts      []*part // by the slot of a lazy ID
	records    recordCache
	scratch    record.Record
	duplicates *eval.Duplicates
}

// Open returns the Dataset of a scope, and makes it the Resolver of terms.
func Open(ctx context.Context, source *eval.Evaluator, scope eval.Scope, last uint32, terms *exec.Terms, options Options) *Dataset {
	d := &Dataset{
		Options: options, source: source, session: source.Begin(ctx, scope), scope: scope, overlay: scope.Overlay, last: last, terms: terms,
		properties: map[exec.ID]*property{},
	}
	terms.Resolver = d
	d.indexed = d.session.Indexed()
	d.regular = d.session.Copy(d.indexed)
	d.regularWords = d.regular.Words()
	d.addTail()
	d.addDescribed()
	slices.Sort(d.irregular)
	d.check()
	return d
}

func (d *Dataset) check() { d.terms.Fail(d.session.Err()) }

func (d *Dataset) addTail() {
	for id, r := range d.session.Unindexed() {
		if d.tail == nil {
			d.tail, d.tailHolders = map[uint32]*record.Record{}, map[rdf.IRI][]uint32{}
		}
		d.tail[id], d.irregular = r, append(d.irregular, id)
		for i := len(r.Graph) - 1; i >= 0 && r.Graph[i].Subject != r.Subject(); i-- { // its own triples come first
			iri := r.Graph[i].Subject.IRI()
			if holders := d.tailHolders[iri]; iri != "" && (holders == nil || holders[len(holders)-1] != id) {
				d.tailHolders[iri] = append(holders, id)
				d.makeIrregular(d.source.Number(iri))
			}
		}
	}
}

// addDescribed finds the records whose subjects other indexed records have triples about.
func (d *Dataset) addDescribed() {
	for segment, words := range d.session.Segments(d.indexed) {
		column := d.session.Columns().Get(segment, []byte{byte(index.InnerNodes)})
		if column.Len() == 0 {
			continue
		}
		links := d.session.Links(column)
		for _, n := range links.Resolved() {
			if slices.ContainsFunc(column.Records(int(n)), func(offset uint16) bool { return words[offset/64]&(1<<(offset%64)) != 0 }) {
				d.makeIrregular(links.Target(int(n)))
			}
		}
	}
}

func (d *Dataset) makeIrregular(concept uint32) {
	if id := d.overlay.Version(concept); d.regular.Test(uint(id)) {
		d.regular.Clear(uint(id))
		d.irregular = append(d.irregular, id)
	}
}

// asRegular returns the record of a regular subject, and false for any other node.
func (d *Dataset) asRegular(node exec.ID) (uint32, bool) {
	concept, ok := node.Node()
	if !ok {
		concept, ok = d.asNode(node).Node()
	}
	if !ok {
		return 0, false
	}
	id := d.overlay.Version(concept)
	return id, d.regular.Test(uint(id))
}

// nodeOf returns the ID of a record's subject.
func (d *Dataset) nodeOf(id uint32) exec.ID { return exec.NodeID(d.overlay.Concept(id)) }

// Close implements exec.Dataset.
func (d *Dataset) Close() {
	for _, p := range d.parts {
		p.reportDemand()
	}
	d.session.End()
}

// Default implements exec.Dataset.
func (d *Dataset) Default() exec.Graph { return d }

// Triples implements exec.Graph.
func (d *Dataset) Triples(s, o exec.ID, yield func(s, p, o exec.ID) bool) bool {
	object := d.stored(o)
	var found iter.Seq[heldTriple]
	if s != 0 {
		found = d.about(s)
	} else {
		found = d.distinctTriples(d.holders(rdf.Triple{Object: object.term}, object.holder), object)
	}
	for t := range found {
		d.terms.Step()
		if o == 0 || object.is(t.Object) {
			shown := rdf.Triple{Predicate: d.show(t.Predicate.Term(), 0).IRI(), Object: d.show(t.Object, t.holder)}
			if s == 0 {
				shown.Subject = d.show(t.Subject, t.holder)
			}
			if !d.terms.YieldTriple(&shown, s, o, yield) {
				return false
			}
		}
	}
	return true
}

// holders returns the visible records that may contain a triple that matches a pattern. If that has a
// blank node, they are just that node's.
func (d *Dataset) holders(pattern rdf.Triple, ofBlank uint32) []uint32 {
	if pattern.Subject.IsBlank() || pattern.Object.IsBlank() {
		if ofBlank == 0 {
			return nil
		}
		return []uint32{ofBlank}
	}
	defer d.check()
	return d.session.Holders(pattern)
}

// distinctTriples yields the triples of some records, with an object unless that is zero, and each only once.
func (d *Dataset) distinctTriples(holders []uint32, object storedTerm) iter.Seq[heldTriple] {
	return func(yield func(heldTriple) bool) {
		d.terms.Charge(4 * len(holders))
		defer d.terms.Charge(-4 * len(holders))
		for _, id := range holders {
			r := d.read(id)
			for i := range r.Graph {
				d.terms.Step()
				t := heldTriple{&r.Graph[i], id}
				if (object.term.IsZero() || object.is(t.Object)) && !d.countsElsewhere(t, r.IRI) && !yield(t) {
					return
				}
			}
		}
	}
}

func (d *Dataset) countsElsewhere(t heldTriple, in rdf.IRI) bool {
	if !eval.MayRepeat(*t.Triple, in) {
		return false
	}
	if d.duplicates == nil {
		d.duplicates = d.source.Duplicates(d.scope)
	}
	elsewhere, err := d.duplicates.CountsElsewhere(*t.Triple, t.holder)
	d.terms.Fail(err)
	return elsewhere
}

// Search implements exec.Dataset.
func (d *Dataset) Search(text string) (exec.Set, func(exec.ID) int) {
	matches, score := d.session.Search(text)
	d.check()
	set := d.newRecordSet(matches)
	d.terms.Charge(5 * set.Len())
	return set, func(node exec.ID) int {
		id, ok := set.find(node)
		if !ok {
			return 0
		}
		return int(score(id))
	}
}
