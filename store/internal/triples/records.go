package triples

import (
	"iter"
	"slices"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/record"
)

// A heldTriple is a stored triple with the record that holds it.
type heldTriple struct {
	*rdf.Triple
	holder uint32
}

// A recordCache keeps the records that were read last, since a query asks several things of each.
type recordCache struct {
	recent [16]cachedRecord
	// shared has the distinct triples of the IRIs that several records describe.
	shared map[rdf.IRI][]heldTriple
}

type cachedRecord struct {
	id     uint32
	record *record.Record
	index  *graphs.Index // made on first use, for a large one
}

func (d *Dataset) cached(id uint32) *cachedRecord {
	c := &d.records.recent[id%uint32(len(d.records.recent))]
	if c.id != id {
		r := d.tail[id]
		if r == nil {
			var err error
			r, err = d.source.Packed(id).Unpack()
			d.terms.Fail(err)
		}
		*c = cachedRecord{id: id, record: r}
	}
	return c
}

// read returns a record, which must not be modified.
func (d *Dataset) read(id uint32) *record.Record { return d.cached(id).record }

var headerOnly codec.PropertySet

// header returns a record that may lack its triples. It is valid until the next such call.
func (d *Dataset) header(id uint32) *record.Record { return d.readPart(id, &headerOnly) }

func (d *Dataset) readPart(id uint32, wanted *codec.PropertySet) *record.Record {
	if c := &d.records.recent[id%uint32(len(d.records.recent))]; c.id == id {
		return c.record
	}
	d.terms.Fail(d.source.Load(&d.scratch, id, wanted))
	return &d.scratch
}

// holdersOf returns the visible records that have an IRI as their own, or have triples about it.
func (d *Dataset) holdersOf(node exec.ID, iri rdf.IRI) (holders []uint32) {
	if id, ok := d.asRegular(node); ok {
		return []uint32{id}
	} else if d.session.Visible().Test(uint(id)) {
		holders = append(holders, id)
	}
	key := index.AppendLink([]byte{byte(index.InnerNodes)}, iri)
	for segment := range d.session.Segments(d.indexed) {
		for _, offset := range segment.Get(key, nil).AppendTo(nil) {
			if id := segment.First() + uint32(offset); d.indexed.Test(uint(id)) {
				holders = append(holders, id)
			}
		}
	}
	d.check()
	return append(holders, d.tailHolders[iri]...)
}

// about yields the distinct triples of a subject.
func (d *Dataset) about(node exec.ID) iter.Seq[heldTriple] {
	if id, ok := d.asRegular(node); ok {
		return d.aboutIn(id, d.read(id).Subject())
	}
	subject := d.stored(node)
	if subject.holder != 0 {
		return d.aboutIn(subject.holder, subject.term)
	}
	iri := subject.term.IRI()
	triples, known := d.records.shared[iri]
	if known || iri == "" {
		return slices.Values(triples)
	}
	holders := d.holdersOf(node, iri)
	if len(holders) == 1 {
		return d.aboutIn(holders[0], subject.term)
	} else if len(holders) > 1 {
		triples = d.share(iri, holders)
	}
	return slices.Values(triples)
}

func (d *Dataset) share(iri rdf.IRI, holders []uint32) (triples []heldTriple) {
	seen := map[rdf.Triple]bool{}
	for _, id := range holders {
		for t := range d.aboutIn(id, iri.Term()) {
			if !seen[*t.Triple] {
				d.terms.Charge(4*exec.TripleSize + len(t.Object.Value()))
				seen[*t.Triple], triples = true, append(triples, heldTriple{new(*t.Triple), id})
			}
		}
	}
	if d.records.shared == nil {
		d.records.shared = map[rdf.IRI][]heldTriple{}
	}
	d.records.shared[iri] = triples
	return triples
}

// aboutIn yields the triples that one record has about a subject.
func (d *Dataset) aboutIn(id uint32, subject rdf.Term) iter.Seq[heldTriple] {
	c := d.cached(id)
	g := c.record.Graph
	if len(g) > 4*graphs.SmallGraph && subject != c.record.Subject() {
		if c.index == nil {
			c.index = new(graphs.NewIndex(g))
		}
		g = c.index.About(subject)
	}
	return func(yield func(heldTriple) bool) {
		for i := range g {
			d.terms.Step()
			if g[i].Subject == subject && !yield(heldTriple{&g[i], id}) {
				return
			}
		}
	}
}
