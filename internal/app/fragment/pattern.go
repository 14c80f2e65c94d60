package fragment

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Pattern selects triples. A zero part fits anything, and so does a blank
// node, though it stands for one term wherever it is repeated. Any other part
// fits the very same term only, whatever the case of its language tag.
type Pattern struct {
	Subject, Predicate, Object rdf.Term
	// Site is the one whose absolute URLs the pattern holds.
	Site *baseurl.Base
}

// innerNodes begins the IRI that stands for a blank node inside a record. The
// record's number and the node's label follow.
const innerNodes = "/.well-known/genid/"

func skolemize(t rdf.Triple, number uint32) rdf.Triple {
	name := func(term rdf.Term) rdf.Term {
		if !term.IsBlank() {
			return term
		}
		return rdf.IRI(innerNodes + strconv.FormatUint(uint64(number), 10) + "/" + term.Value()).Term()
	}
	return rdf.Triple{Subject: name(t.Subject), Predicate: t.Predicate, Object: name(t.Object)}
}

// A slot is one part of a pattern, in the terms of the store.
type slot struct {
	spellings []rdf.Term // each stored term that is published as this part; none if anything fits
	variable  string
	blank     rdf.Term // the blank node that the part stands for, if any,
	holder    uint32   // and its record
}

func slotOf(term rdf.Term, in *baseurl.Base) slot {
	if term.IsZero() || term.IsBlank() {
		return slot{variable: term.Value()}
	}
	s := slot{spellings: []rdf.Term{term}}
	local := in.LocalTerm(term)
	if local == term || in.AbsoluteTerm(local) != term {
		return s
	}
	s.spellings = append(s.spellings, local)
	if rest, ok := strings.CutPrefix(string(local.IRI()), innerNodes); ok {
		digits, label, _ := strings.Cut(rest, "/")
		if number, err := strconv.ParseUint(digits, 10, 32); err == nil && label != "" && digits[0] != '0' {
			s.blank, s.holder = rdf.Blank(label), uint32(number)
		}
	}
	return s
}

func (s *slot) admits(term rdf.Term, number uint32) bool {
	return s.spellings == nil || term == s.blank && number == s.holder || slices.Contains(s.spellings, term) ||
		term.Language() != "" && term.Value() == s.spellings[0].Value() && strings.EqualFold(term.Language(), s.spellings[0].Language())
}

// choices returns the slot's spellings, or the zero Term if anything fits.
func (s *slot) choices() []rdf.Term {
	if s.spellings == nil {
		return []rdf.Term{{}}
	}
	return s.spellings
}

// A matcher is a pattern at work in one transaction.
type matcher struct {
	*resource.Reader
	subject, predicate, object slot

	computed bool // triples that are made when a resource is read may match
	record   record.Record
	order    []placed
}

func newMatcher(r *resource.Reader, p Pattern) *matcher {
	m := &matcher{
		Reader:  r,
		subject: slotOf(p.Subject, p.Site), predicate: slotOf(p.Predicate, p.Site), object: slotOf(p.Object, p.Site),
	}
	m.computed = m.predicate.spellings == nil || len(m.computingClasses()) > 0
	return m
}

func (m *matcher) admits(t rdf.Triple, number uint32) bool {
	predicate := t.Predicate.Term()
	agree := func(a, b *slot, x, y rdf.Term) bool { return a.variable == "" || a.variable != b.variable || x == y }
	return m.predicate.admits(predicate, number) && m.subject.admits(t.Subject, number) && m.object.admits(t.Object, number) &&
		agree(&m.subject, &m.object, t.Subject, t.Object) && agree(&m.subject, &m.predicate, t.Subject, predicate) &&
		agree(&m.predicate, &m.object, predicate, t.Object)
}

// candidates returns the query for the records that may hold a match, going by the pattern's most selective part.
func (m *matcher) candidates() query.Query {
	q := query.Query{Patterns: []rdf.Triple{}}
	notIRI := func(term rdf.Term) bool { return !term.IsIRI() }
	if slices.ContainsFunc(m.subject.spellings, notIRI) || slices.ContainsFunc(m.predicate.spellings, notIRI) {
		return q
	}
	add := func(pattern rdf.Triple) { q.Patterns = append(q.Patterns, pattern) }
	for _, holder := range [...]uint32{m.subject.holder, m.object.holder} {
		if m.View.Load(&m.record, store.Key{Number: holder}, new(store.PropertySet)) == nil {
			add(rdf.Triple{Subject: m.record.Subject()})
		}
	}
	if m.subject.spellings != nil {
		for _, subject := range m.subject.spellings {
			add(rdf.Triple{Subject: subject})
		}
		return q
	}
	for _, object := range m.object.choices() {
		for _, predicate := range m.predicate.choices() {
			add(rdf.Triple{Predicate: predicate.IRI(), Object: object})
		}
		// What is computed points below the resource's own IRI.
		if rest, ok := strings.CutPrefix(string(object.IRI()), resource.ResourcesPath); ok && m.computed && strings.Contains(rest, "/") {
			identifier, _, _ := strings.Cut(rest, "/")
			add(rdf.Triple{Subject: resource.ResourceIRI(identifier).Term()})
		}
	}
	if m.object.spellings == nil {
		for _, class := range m.computingClasses() {
			add(rdf.Triple{Predicate: vocab.RDFType, Object: class.Term()})
		}
	}
	return q
}

// computingClasses returns the types whose resources get the pattern's predicate when they are read.
func (m *matcher) computingClasses() (classes []rdf.IRI) {
	for _, project := range m.Projects() {
		for _, shape := range project.Schema.Shapes {
			computes := func(predicate rdf.Term) bool {
				p := shape.Property(predicate.IRI())
				return p != nil && p.Computed
			}
			if slices.ContainsFunc(m.predicate.spellings, computes) && !slices.Contains(classes, shape.Class) {
				classes = append(classes, shape.Class)
			}
		}
	}
	return classes
}
