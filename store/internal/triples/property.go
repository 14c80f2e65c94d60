package triples

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/sparql/exec"
)

// A property is the triples with one predicate.
type property struct {
	*Dataset
	iri                 rdf.IRI
	prefix, formsPrefix []byte
	wanted              codec.PropertySet
	segments            []*part // made on first use

	innerKnown, inner bool // see hasInner

	// byObject has the subjects that are not regular, by their objects. At first it lacks those
	// inside indexed records, which are looked up one object at a time.
	byObject     map[exec.ID][]exec.ID
	innerLookups int

	tests  int            // calls of HasSubject
	linked *bitset.BitSet // the concepts that regular subjects link to, once there have been many
}

// Property implements exec.Graph.
func (d *Dataset) Property(predicate exec.ID) exec.Property { return d.property(predicate) }

func (d *Dataset) property(predicate exec.ID) *property {
	p := d.properties[predicate]
	if p == nil {
		p = &property{Dataset: d, iri: d.stored(predicate).term.IRI(), segments: make([]*part, index.Segments(d.source.Last))}
		p.prefix, p.formsPrefix = index.PropertyPrefixes(index.Own, p.iri)[0], index.AppendProperty(nil, index.Forms, p.iri)
		p.wanted.Add(p.iri)
		d.properties[predicate] = p
	}
	return p
}

func (p *property) part(segment int) *part {
	if p.segments[segment] == nil {
		p.segments[segment] = p.newPart(segment)
	}
	return p.segments[segment]
}

// OnlyObject implements exec.Property. It is the usual case of AppendObjects, with the fewest calls.
func (p *property) OnlyObject(subject exec.ID) (exec.ID, bool) {
	concept, isNode := subject.Node()
	id := p.overlay.Version(concept)
	if words := p.regularWords; !isNode || int(id/64) >= len(words) || words[id/64]&(1<<(id%64)) == 0 {
		return 0, false
	}
	t := p.segments[id/index.SegmentSize]
	if t == nil || t.column == nil || t.irregular != nil && t.irregular.Has(uint16(id)) {
		return 0, false
	}
	least, greatest := t.column.Of(uint16(id))
	switch {
	case least != greatest:
		return 0, false
	case least < 0:
		return 0, true
	case least < len(t.canonical) && t.canonical[least] != 0:
		return t.canonical[least], true
	}
	return t.id(uint16(id), least), true
}

// AppendObjects implements exec.Property.
func (p *property) AppendObjects(objects []exec.ID, subject exec.ID) []exec.ID {
	if id, ok := p.asRegular(subject); ok {
		return p.part(int(id/index.SegmentSize)).appendObjects(objects, uint16(id))
	}
	return p.appendIrregularObjects(objects, subject)
}

func (p *property) appendIrregularObjects(objects []exec.ID, subject exec.ID) []exec.ID {
	for t := range p.about(subject) {
		if t.Predicate == p.iri {
			objects = append(objects, p.terms.Temporary(p.show(t.Object, t.holder)))
		}
	}
	return objects
}

// An object is a term that is looked for, with what the index needs of it, which keyOf fills in.
type object struct {
	id     exec.ID
	stored storedTerm
	key    []byte
	form   index.Form
}

func (p *property) keyOf(o *object) []byte {
	if o.key == nil {
		o.stored = p.stored(o.id)
		o.key = index.AppendValue(nil, p.iri, o.stored.term)
		o.form = index.FormOf(p.iri, o.stored.term, literal.Kind(o.key[0]))
	}
	return o.key
}

// AppendSubjects implements exec.Property. A batch ends after a segment that has any subjects, and
// the last one has those that are not regular.
func (p *property) AppendSubjects(subjects []exec.ID, id exec.ID, batch int) ([]exec.ID, int) {
	o := object{id: p.asNode(id)}
	concept, isNode := o.id.Node()
	if !isNode {
		o.id = id
		if p.keyOf(&o)[0] == byte(literal.Blank) {
			return p.appendSubjectsOfBlank(subjects, o.stored), 0
		}
	}
	isLiteral, before := !isNode && o.stored.term.IsLiteral(), len(subjects)
	for segment := batch; segment < len(p.segments); segment++ {
		t := p.part(segment)
		if isNode && t.links != nil && !t.links.Has(concept) || t.isEmpty() {
			continue
		}
		for _, offset := range t.recordsWith(&o) {
			if id := t.segment.First() + uint32(offset); p.regular.Test(uint(id)) && (!isLiteral || t.hasExactly(offset, &o)) {
				subjects = append(subjects, p.nodeOf(id))
			}
		}
		if len(subjects) > before {
			return subjects, segment + 1
		}
	}
	if p.irregular == nil && !p.hasInner() {
		return subjects, 0
	}
	return p.appendIrregularSubjects(subjects, &o), 0
}

func (p *property) appendSubjectsOfBlank(subjects []exec.ID, blank storedTerm) []exec.ID {
	if blank.holder == 0 {
		return subjects
	}
	for subject := range p.read(blank.holder).Graph.Subjects(p.iri, blank.term) {
		subjects = append(subjects, p.terms.Temporary(p.show(subject, blank.holder)))
	}
	return subjects
}

// hasInner reports whether the index has the property on any node inside a record.
func (p *property) hasInner() bool {
	if !p.innerKnown {
		p.innerKnown = true
		prefix := index.AppendProperty(nil, index.Inner, p.iri)
		for segment := 0; segment < len(p.segments) && !p.inner; segment++ {
			for range p.source.Segment(segment).Scan(prefix, nil) {
				p.inner = true
				break
			}
		}
	}
	return p.inner
}

func (p *property) innerHolders(object rdf.Term) []uint32 {
	if !p.hasInner() {
		return nil
	}
	defer p.check()
	return p.session.InnerHolders(p.indexed, p.iri, object)
}

// eachIrregular calls visit with the property's triples in some records, except those of regular
// subjects and those that count for another record.
func (p *property) eachIrregular(holders []uint32, own, inner bool, visit func(heldTriple)) {
	for _, id := range holders {
		r := p.read(id)
		for i := range r.Graph {
			p.terms.Step()
			t := heldTriple{&r.Graph[i], id}
			if t.Predicate != p.iri {
				continue
			}
			if isOwn := t.Subject == r.Subject(); isOwn && own || !isOwn && (inner || p.tail[id] != nil) && !p.countsElsewhere(t, r.IRI) {
				visit(t)
			}
		}
	}
}

func (p *property) appendIrregularSubjects(subjects []exec.ID, o *object) []exec.ID {
	const fewLookups = 32
	add := func(t heldTriple) {
		if !t.Object.IsBlank() {
			object := p.terms.Intern(p.show(t.Object, t.holder))
			p.terms.Charge(64)
			p.byObject[object] = append(p.byObject[object], p.terms.Intern(p.show(t.Subject, t.holder)))
		}
	}
	if p.byObject == nil {
		p.byObject = map[exec.ID][]exec.ID{}
		p.eachIrregular(p.irregular, true, false, add)
	}
	p.innerLookups++
	if p.innerLookups == fewLookups {
		p.eachIrregular(p.innerHolders(rdf.Term{}), false, true, add)
	}
	if len(p.byObject) > 0 {
		subjects = append(subjects, p.byObject[p.terms.Canonical(o.id)]...)
	}
	if p.innerLookups < fewLookups && p.hasInner() {
		p.keyOf(o)
		p.eachIrregular(p.innerHolders(o.stored.term), false, true, func(t heldTriple) {
			if o.stored.is(t.Object) {
				subjects = append(subjects, p.terms.Temporary(p.show(t.Subject, t.holder)))
			}
		})
	}
	return subjects
}

// has reports whether a subject has the property, with an object unless that is zero.
func (p *property) has(subject, object exec.ID) bool {
	defer p.terms.Release(p.terms.Mark())
	var room [4]exec.ID
	return slices.ContainsFunc(p.AppendObjects(room[:0], subject), func(id exec.ID) bool { return object == 0 || p.terms.Same(id, object) })
}
