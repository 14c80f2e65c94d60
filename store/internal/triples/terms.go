package triples

import (
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/internal/sparql/expr"
)

// A query sees absolute IRIs, and a blank node's label ends with the number of its record, where
// its triples are found. That is 0 for one that is stored as an IRI; see Options.BlankPrefix.
const holderMark = " @"

// show returns a record's term as the query sees it.
func (d *Dataset) show(term rdf.Term, holder uint32) rdf.Term {
	switch {
	case term.IsBlank():
		return rdf.Blank(term.Value() + holderMark + strconv.FormatUint(uint64(holder), 10))
	case d.BlankPrefix != "" && term.IsIRI() && strings.HasPrefix(term.Value(), string(d.BlankPrefix)):
		return rdf.Blank("g" + term.Value()[len(d.BlankPrefix):] + holderMark + "0")
	case d.Base == nil:
		return term
	}
	return d.Base.AbsoluteTerm(term)
}

func (d *Dataset) showTriple(t heldTriple) rdf.Triple {
	predicate := t.Predicate
	if d.Base != nil {
		predicate = d.Base.Absolute(predicate)
	}
	return rdf.Triple{Subject: d.show(t.Subject, t.holder), Predicate: predicate, Object: d.show(t.Object, t.holder)}
}

// Export implements exec.Dataset.
func (d *Dataset) Export(term rdf.Term) rdf.Term {
	if label, _, ok := strings.Cut(term.Value(), holderMark); ok && term.IsBlank() {
		return rdf.Blank(label)
	}
	return term
}

// A storedTerm is a term as records hold it.
type storedTerm struct {
	term   rdf.Term // with its language tag folded
	holder uint32   // the record of a blank node, or 0
}

// stored undoes show. It gives the zero storedTerm for zero.
func (d *Dataset) stored(id exec.ID) storedTerm {
	if concept, ok := id.Node(); ok {
		return storedTerm{term: d.header(concept).Subject()}
	}
	term := d.terms.Term(id)
	if iri := d.iriOfBlank(term); iri != "" {
		return storedTerm{term: iri.Term()}
	}
	if label, number, ok := strings.Cut(term.Value(), holderMark); ok && term.IsBlank() {
		holder, _ := strconv.ParseUint(number, 10, 32) // which show has written
		return storedTerm{rdf.Blank(label), uint32(holder)}
	}
	if d.Base != nil {
		term = d.Base.LocalTerm(term)
	}
	return storedTerm{term: exec.Fold(term)}
}

// iriOfBlank returns the stored IRI that a blank node is shown for, or "".
func (d *Dataset) iriOfBlank(term rdf.Term) rdf.IRI {
	if label, ok := strings.CutSuffix(term.Value(), holderMark+"0"); ok && term.IsBlank() && d.BlankPrefix != "" {
		return d.BlankPrefix + rdf.IRI(strings.TrimPrefix(label, "g"))
	}
	return ""
}

// ResolveBlank implements exec.Resolver.
func (d *Dataset) ResolveBlank(term rdf.Term) (id exec.ID) {
	if iri := d.iriOfBlank(term); iri != "" {
		id, _ = d.Resolve(iri)
	}
	return id
}

// is reports whether a record's term is this one.
func (s storedTerm) is(term rdf.Term) bool {
	return s.term.Value() == term.Value() && s.term == exec.Fold(term)
}

// asNode returns the NodeID that an ID stands for, if there is one. It keeps no term in memory.
func (d *Dataset) asNode(id exec.ID) exec.ID {
	if !id.IsTemporary() { // a lazy ID is never that of a node
		return id
	}
	term := d.terms.Term(id)
	if term.IsIRI() {
		id, _ = d.Resolve(term.IRI())
	} else if node := d.ResolveBlank(term); node != 0 {
		return node
	}
	return id
}

// Resolve implements exec.Resolver. An IRI is a node if any record has or had it, visible or not.
func (d *Dataset) Resolve(iri rdf.IRI) (exec.ID, rdf.IRI) {
	stored := iri
	if d.Base != nil {
		stored = d.Base.Local(iri)
	}
	if concept := d.source.Number(stored); concept != 0 && concept <= d.last {
		return exec.NodeID(concept), ""
	} else if stored == iri {
		return 0, iri
	}
	return 0, d.Base.Absolute(stored)
}

// Load implements exec.Resolver.
func (d *Dataset) Load(into *expr.Value, id exec.ID) {
	if concept, ok := id.Node(); ok {
		*into = expr.Of(d.show(d.header(concept).Subject(), 0))
		return
	}
	slot, offset, n := splitLazy(id)
	p := d.parts[slot]
	// A record's sort prefix has its one time to the millisecond, and is quicker to reach than the value.
	if int(offset) < len(p.prefixes) && literal.Kind(p.prefixes[offset]>>56) == literal.Instant {
		seconds, nanos := literal.InstantOfPrefix(p.prefixes[offset])
		into.SetUTC(seconds, nanos, p.fractionDigits(offset))
	} else {
		*into = p.value(offset, n)
	}
}

// Canonical implements exec.Resolver.
func (d *Dataset) Canonical(id exec.ID) exec.ID {
	slot, offset, n := splitLazy(id)
	p := d.parts[slot]
	if n < len(p.canonical) && p.canonical[n] != 0 {
		return p.canonical[n]
	}
	return p.intern(offset, n)
}

// A lazy ID has a part's slot, a record's offset in it, and the number of a value in its column.
const (
	valueBits = 24
	maxValues = 1 << valueBits
	maxParts  = 1 << (61 - 16 - valueBits)
)

func lazyID(slot int, offset uint16, n int) exec.ID {
	return exec.LazyID((uint64(slot)<<16|uint64(offset))<<valueBits | uint64(n))
}

func splitLazy(id exec.ID) (slot int, offset uint16, n int) {
	bits := id.Payload()
	return int(bits >> (16 + valueBits)), uint16(bits >> valueBits), int(bits % maxValues)
}
