package triples

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/store/internal/sparql/exec"
)

// HasSubject implements exec.SubjectTester. Looking through every segment costs more the larger the
// store is, so after many calls it collects all of the property's targets.
func (p *property) HasSubject(object exec.ID) bool {
	p.tests++
	if p.tests == int(p.last/1024)+int(p.source.Tuning.FewRecords) {
		p.findLinked()
	}
	batch := 0
	if concept, isNode := object.Node(); isNode && p.linked != nil {
		if p.linked.Test(uint(concept)) {
			return true
		}
		batch = len(p.segments)
	}
	defer p.terms.Release(p.terms.Mark())
	var room [8]exec.ID
	subjects, _ := p.AppendSubjects(room[:0], object, batch)
	return len(subjects) > 0
}

// findLinked sets linked, unless some column is not worth reading yet.
func (p *property) findLinked() {
	for segment := range p.segments {
		if t := p.part(segment); !t.isEmpty() && !t.hasColumn() {
			p.tests = 0
			return
		}
	}
	p.linked = p.session.NewSet()
	p.terms.Charge(8 * len(p.linked.Words()))
	for _, t := range p.segments {
		if t.links != nil {
			t.addTargets(p.linked)
		}
	}
}

// addTargets adds the concepts that the part's regular subjects link to.
func (t *part) addTargets(linked *bitset.BitSet) {
	t.terms.Step()
	having, others := t.having(), uint64(0)
	regular := t.regularWords[t.segment.First()/64:]
	for i := range min(len(having), len(regular)) {
		others |= having[i] &^ regular[i]
	}
	if others == 0 {
		t.links.AddTo(linked.Words())
		return
	}
	isRegular := func(offset uint16) bool { return regular[offset/64]&(1<<(offset%64)) != 0 }
	for n := range t.column.Len() {
		if target := t.links.Target(n); target != 0 && target <= t.last && !linked.Test(uint(target)) && slices.ContainsFunc(t.column.Records(n), isRegular) {
			linked.Set(uint(target))
		}
	}
}
