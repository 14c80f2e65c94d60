package triples

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/sparql/exec"
)

// A recordSet is the subjects of some records.
type recordSet struct {
	*Dataset
	records *bitset.BitSet
	count   int // -1 until it is needed
}

func (d *Dataset) newRecordSet(records *bitset.BitSet) *recordSet {
	d.terms.Charge(8 * len(records.Words()))
	return &recordSet{d, records, -1}
}

func (s *recordSet) Len() int {
	if s.count < 0 {
		s.count = int(s.records.Count())
	}
	return s.count
}

func (s *recordSet) find(node exec.ID) (uint32, bool) {
	id, _ := s.asRegular(node)
	return id, s.records.Test(uint(id))
}

func (s *recordSet) Has(node exec.ID) bool {
	_, ok := s.find(node)
	return ok
}

func (s *recordSet) Each(yield func(exec.ID) bool) bool {
	for i, word := range s.records.Words() {
		for ; word != 0; word &= word - 1 {
			if !yield(s.nodeOf(uint32(64*i + bits.TrailingZeros64(word)))) {
				return false
			}
		}
	}
	return true
}

// A subjectSet is the subjects that meet some conditions: the regular ones by the index, and the others
// by testing each candidate. Records come in order of number, so their order does not depend on when the
// tail is indexed.
type subjectSet struct {
	*recordSet
	conditions []exec.Condition

	hasIrregular bool // the irregular records that are members have been added

	// If every condition's property occurs inside indexed records, the condition that is in the fewest.
	innerKnown   bool
	innerOf      exec.Condition
	innerHolders []uint32

	others      []exec.ID // the members that are not records,
	othersKnown bool      // once they are needed
}

// Subjects implements exec.Graph.
func (d *Dataset) Subjects(conditions []exec.Condition) exec.Set {
	records := d.session.Copy(d.regular)
	for _, c := range conditions { // these first, since they may leave no segment for the others
		if c.Object != 0 {
			d.property(c.Predicate).keepWithObject(records, &object{id: c.Object})
		}
	}
	for _, c := range conditions {
		if c.Object == 0 {
			d.property(c.Predicate).keepWithAny(records)
			d.property(c.Predicate).keepWithin(records, c.Bounds)
		}
	}
	d.check()
	return &subjectSet{recordSet: d.newRecordSet(records), conditions: conditions}
}

func (p *property) keepWithObject(records *bitset.BitSet, o *object) {
	key := p.keyOf(o)
	for segment, words := range p.session.Segments(records) {
		segment.Get(p.prefix, key).Intersect(words)
		if literal.Kind(key[0]) == literal.Link {
			continue
		}
		t := p.part(segment.Number)
		if t.unusual == nil && o.form == index.Usual {
			continue
		}
		for i, word := range words {
			for ; word != 0; word &= word - 1 {
				p.terms.Step()
				if !t.hasExactly(uint16(64*i+bits.TrailingZeros64(word)), o) {
					words[i] &^= word & -word
				}
			}
		}
	}
}

func (p *property) keepWithAny(records *bitset.BitSet) {
	for segment, words := range p.session.Segments(records) {
		switch t := p.part(segment.Number); {
		case t.unusual == nil:
			t.usual.Intersect(words)
		case t.usual == nil && len(t.unusual) == 1:
			t.unusual[0].records.Intersect(words)
		default:
			having := t.having()
			for i := range words {
				words[i] &= having[i]
			}
		}
	}
}

func (s *subjectSet) Has(node exec.ID) bool {
	if id, ok := s.asRegular(node); ok {
		return s.records.Test(uint(id))
	}
	return !slices.ContainsFunc(s.conditions, func(c exec.Condition) bool { return c.Object != 0 && !s.property(c.Predicate).has(node, c.Object) })
}

func (s *subjectSet) Len() int {
	s.addIrregular()
	s.findInnerHolders()
	return s.recordSet.Len() + len(s.innerHolders)
}

func (s *subjectSet) addIrregular() {
	if s.hasIrregular {
		return
	}
	s.hasIrregular = true
	for _, id := range s.irregular {
		lacks := func(c exec.Condition) bool { return !s.property(c.Predicate).has(s.nodeOf(id), c.Object) }
		s.records.SetTo(uint(id), !slices.ContainsFunc(s.conditions, lacks))
	}
}

func (s *subjectSet) findInnerHolders() {
	if s.innerKnown {
		return
	}
	s.innerKnown = true
	if slices.ContainsFunc(s.conditions, func(c exec.Condition) bool { return !s.property(c.Predicate).hasInner() }) {
		return
	}
	for i, c := range s.conditions {
		holders := s.property(c.Predicate).innerHolders(s.stored(c.Object).term)
		if i == 0 || len(holders) < len(s.innerHolders) {
			s.innerOf, s.innerHolders = c, holders
		}
	}
	s.terms.Charge(4 * len(s.innerHolders))
}

func (s *subjectSet) Each(yield func(exec.ID) bool) bool {
	s.addIrregular()
	if !s.recordSet.Each(yield) {
		return false
	}
	if !s.othersKnown {
		s.findOthers()
	}
	return !slices.ContainsFunc(s.others, func(id exec.ID) bool { return !yield(id) })
}

// findOthers tests the subjects of one condition's triples inside records. If a property is inside no
// indexed record, those are all in the tail.
func (s *subjectSet) findOthers() {
	s.othersKnown = true
	s.findInnerHolders()
	if s.irregular == nil && s.innerHolders == nil {
		return
	}
	c := s.innerOf
	if c.Predicate == 0 {
		c = s.conditions[slices.IndexFunc(s.conditions, func(c exec.Condition) bool { return !s.property(c.Predicate).hasInner() })]
	}
	holders := slices.AppendSeq(slices.Clone(s.innerHolders), maps.Keys(s.tail))
	slices.Sort(holders)
	object, seen := s.stored(c.Object), map[rdf.Term]bool{}
	s.property(c.Predicate).eachIrregular(holders, false, true, func(t heldTriple) {
		if seen[t.Subject] || c.Object != 0 && !object.is(t.Object) {
			return
		}
		s.terms.Charge(64)
		seen[t.Subject] = true
		node := s.terms.Intern(s.show(t.Subject, t.holder))
		if id, _ := s.asRegular(node); !s.session.Visible().Test(uint(id)) && s.Has(node) {
			s.others = append(s.others, node)
		}
	})
}
