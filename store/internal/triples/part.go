package triples

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/internal/sparql/expr"
	"oslcd/vocab"
)

// A part is one property in one segment. Until its column is worth reading, it reads records and
// single keys instead, which gives the same answers in the same order.
type part struct {
	*property
	segment index.Segment
	slot    int

	usual              index.Postings
	irregular, seconds index.Postings
	unusual            []formed // Irregular first, since a record with several values may have that beside Usual

	column          *index.Column // nil until it is read
	links           *index.Links  // nil if it has none
	lookups, demand int           // without the column: this query's, and those of earlier ones

	prefixes  []uint64  // the column's sort prefixes, once a time has been asked for
	canonical []exec.ID // by value, as far as it is known
	interned  int
	isSmall   bool
}

// formed is the records whose values have one form.
type formed struct {
	form    index.Form
	records index.Postings
}

func (p *property) newPart(number int) *part {
	t := &part{property: p, segment: p.source.Segment(number), slot: len(p.parts)}
	p.terms.Charge(256)
	p.parts = append(p.parts, t)
	for form, records := range t.segment.Scan(p.formsPrefix, nil) {
		switch f := (formed{index.Form(form), records}); f.form {
		case index.Usual:
			t.usual = records
		case index.Irregular:
			t.irregular, t.unusual = records, slices.Insert(t.unusual, 0, f)
		case index.Seconds:
			t.seconds, t.unusual = records, append(t.unusual, f)
		default:
			t.unusual = append(t.unusual, f)
		}
	}
	if !t.isEmpty() {
		t.setColumn(p.session.Columns().Cached(t.segment, p.prefix))
	}
	return t
}

func (t *part) isEmpty() bool { return t.usual == nil && t.unusual == nil }

// having returns the segment's records that have the property.
func (t *part) having() (words [index.SegmentSize / 64]uint64) {
	t.usual.AddTo(words[:])
	for _, f := range t.unusual {
		f.records.AddTo(words[:])
	}
	return words
}

func (t *part) setColumn(column *index.Column) {
	if column == nil || column.Len() >= maxValues || t.slot >= maxParts {
		return
	}
	t.column, t.lookups = column, 0
	if column.HasLinks() {
		t.links = t.session.Links(column)
	}
	// Where few values repeat often, interning each once makes grouping and filtering cheap.
	const fewValues = 1024
	t.isSmall = column.Len() <= fewValues && column.Entries() >= 4*column.Len() && t.hasOneForm()
}

// hasColumn counts a lookup, and reads the column once lookups have cost about as much as that does.
func (t *part) hasColumn() bool {
	if t.column != nil {
		return true
	}
	if t.lookups == 0 {
		t.demand = t.session.Columns().Demand(t.segment, t.prefix, 0)
	}
	t.lookups++
	records := min(int(t.last-t.segment.First()), index.SegmentSize)
	if t.lookups+t.demand > max(records/16, int(t.source.Tuning.FewRecords)) {
		t.setColumn(t.session.Columns().Get(t.segment, t.prefix))
	}
	return t.column != nil
}

func (t *part) reportDemand() {
	if t.lookups > 0 {
		t.session.Columns().Demand(t.segment, t.prefix, t.lookups)
	}
}

// formOf returns the form of a record's values, if it has any.
func (t *part) formOf(offset uint16) index.Form {
	for i := range t.unusual {
		if t.unusual[i].records.Has(offset) {
			return t.unusual[i].form
		}
	}
	return index.Usual
}

func (t *part) isIrregular(offset uint16) bool {
	return t.irregular != nil && t.irregular.Has(offset)
}

// hasOneForm reports whether a value stands for the same term in all records that are not irregular.
func (t *part) hasOneForm() bool {
	forms := len(t.unusual)
	if t.usual != nil {
		forms++
	}
	return forms == 1 || forms == 2 && t.irregular != nil
}

func (t *part) appendObjects(objects []exec.ID, offset uint16) []exec.ID {
	if t.column == nil && (t.isEmpty() || !t.hasColumn()) || t.isIrregular(offset) {
		return t.appendFromRecord(objects, offset)
	}
	least, greatest := t.column.Of(offset)
	switch {
	case least < 0:
		return objects
	case least == greatest:
		return append(objects, t.id(offset, least))
	}
	for _, n := range t.column.ValuesOf(offset) {
		objects = append(objects, t.id(offset, int(n)))
	}
	return objects
}

func (t *part) id(offset uint16, n int) exec.ID {
	if t.links != nil {
		if concept := t.links.Target(n); concept != 0 && concept <= t.last {
			return exec.NodeID(concept)
		}
	}
	if t.isSmall {
		return t.Canonical(lazyID(t.slot, offset, n))
	}
	return lazyID(t.slot, offset, n)
}

// valuesOf reads a record's values.
func (t *part) valuesOf(values []rdf.Term, offset uint16) []rdf.Term {
	r := t.readPart(t.segment.First()+uint32(offset), &t.wanted)
	return slices.AppendSeq(values, r.Graph.Objects(r.Subject(), t.iri))
}

func (t *part) appendFromRecord(objects []exec.ID, offset uint16) []exec.ID {
	if t.isEmpty() || !t.usual.Has(offset) && t.formOf(offset) == index.Usual {
		return objects
	}
	var room [4]rdf.Term
	values := t.valuesOf(room[:0], offset)
	if len(values) > 1 && !t.isIrregular(offset) { // in the column's order
		keys := make(map[rdf.Term][]byte, len(values))
		for _, value := range values {
			keys[value] = index.AppendValue(nil, t.iri, value)
		}
		slices.SortFunc(values, func(a, b rdf.Term) int { return bytes.Compare(keys[a], keys[b]) })
	}
	for _, value := range values {
		objects = append(objects, t.terms.Temporary(t.show(value, t.segment.First()+uint32(offset))))
	}
	return objects
}

// value returns the term of a record's value, whose form is not Irregular.
func (t *part) value(offset uint16, n int) expr.Value {
	key := t.column.Value(n)
	if index.IsTruncated(key) {
		return expr.Of(t.show(t.truncatedValue(offset, key), 0))
	}
	switch literal.Kind(key[0]) {
	case literal.Text:
		return textValue(t.column.Text(n)[1:], t.formOf(offset))
	case literal.Instant:
		t.prefixes = t.column.SortPrefixes().Of
		seconds, nanos := literal.InstantOfPrefix(index.SortPrefix(key))
		return expr.UTC(seconds, nanos, t.fractionDigits(offset))
	case literal.Number:
		if t.iri == vocab.DCIdentifier {
			return expr.String(strconv.FormatInt(literal.IntegerOfKey(key), 10))
		}
		return expr.Integer(literal.IntegerOfKey(key))
	case literal.Boolean:
		return expr.Boolean(key[1] == 1)
	default:
		return expr.Of(t.show(rdf.IRI(t.column.Text(n)[1:]).Term(), 0))
	}
}

func (t *part) fractionDigits(offset uint16) int {
	if t.seconds != nil && t.seconds.Has(offset) {
		return 0
	}
	return 3
}

func textValue(text string, form index.Form) expr.Value {
	switch form {
	case index.Usual:
		return expr.String(text)
	case index.PlainXML:
		return expr.Of(rdf.Typed(text, vocab.RDFXMLLiteral))
	default:
		return expr.Of(rdf.LangString(text, string(form[1:])))
	}
}

func (t *part) truncatedValue(offset uint16, key []byte) rdf.Term {
	var room [4]rdf.Term
	values := t.valuesOf(room[:0], offset)
	for _, value := range values {
		if len(values) == 1 || strings.HasPrefix(value.Value(), string(index.Truncate(key)[1:])) && bytes.Equal(index.AppendValue(nil, t.iri, value), key) {
			return value
		}
	}
	t.terms.Fail(errors.New("the index has a value that its record lacks"))
	return rdf.Term{}
}

// intern returns the canonical ID of a record's value, and remembers it if that is likely to pay.
func (t *part) intern(offset uint16, n int) exec.ID {
	id := t.terms.Intern(t.value(offset, n).Term())
	t.interned++
	if t.canonical == nil && (t.isSmall || t.interned > t.column.Len()/64) && t.hasOneForm() {
		t.terms.Charge(8 * t.column.Len())
		t.canonical = make([]exec.ID, t.column.Len())
	}
	if t.canonical != nil {
		t.canonical[n] = id
	}
	return id
}

// recordsWith returns the records that have a value equal to an object's.
func (t *part) recordsWith(o *object) []uint16 {
	if !t.hasColumn() {
		return t.segment.Get(t.prefix, t.keyOf(o)).AppendTo(nil)
	}
	n := -1
	if concept, isNode := o.id.Node(); !isNode {
		n = t.column.Find(t.keyOf(o))
	} else if t.links != nil {
		n = t.links.Value(concept)
	}
	if n < 0 {
		return nil
	}
	return t.column.Records(n)
}

// hasExactly reports whether a record that has a value equal to a literal has that literal.
func (t *part) hasExactly(offset uint16, o *object) bool {
	if form := t.formOf(offset); form != index.Irregular {
		return strings.EqualFold(string(form), string(o.form))
	}
	var room [4]rdf.Term
	return slices.ContainsFunc(t.valuesOf(room[:0], offset), o.stored.is)
}
