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

// A Pattern selects triples. A zero part matches anything. A blank node is a variable: it matches
// anything, but the same term wherever it is repeated. Any other part matches only the identical
// term, ignoring the case of its language tag.
type Pattern struct {
	Subject, Predicate, Object rdf.Term
	// BaseURL is the base URL of the absolute IRIs in the pattern.
	BaseURL *baseurl.Base
}

// skolemPrefix begins the IRI that stands for a blank node inside a record. The record's number and
// the node's label follow.
const skolemPrefix = baseurl.SkolemPath

func skolemize(t rdf.Triple, number uint32) rdf.Triple {
	name := func(term rdf.Term) rdf.Term {
		if !term.IsBlank() {
			return term
		}
		return rdf.IRI(skolemPrefix + strconv.FormatUint(uint64(number), 10) + "/" + term.Value()).Term()
	}
	return rdf.Triple{Subject: name(t.Subject), Predicate: t.Predicate, Object: name(t.Object)}
}

// A patternPart is the subject, predicate or object of a pattern, translated to stored terms.
type patternPart struct {
	storedTerms []rdf.Term // each stored term that is published as this part; nil matches anything
	variable    string
	blank       rdf.Term // the blank node that the part stands for, if any,
	holder      uint32   // and its record
}

func partOf(term rdf.Term, in *baseurl.Base) patternPart {
	if term.IsZero() || term.IsBlank() {
		return patternPart{variable: term.Value()}
	}
	s := patternPart{storedTerms: []rdf.Term{term}}
	local := in.LocalTerm(term)
	if local == term || in.AbsoluteTerm(local) != term {
		return s
	}
	s.storedTerms = append(s.storedTerms, local)
	if rest, ok := strings.CutPrefix(string(local.IRI()), skolemPrefix); ok {
		digits, label, _ := strings.Cut(rest, "/")
		if number, err := strconv.ParseUint(digits, 10, 32); err == nil && label != "" && digits[0] != '0' {
			s.blank, s.holder = rdf.Blank(label), uint32(number)
		}
	}
	return s
}

func (s *patternPart) accepts(term rdf.Term, number uint32) bool {
	return s.storedTerms == nil || term == s.blank && number == s.holder || slices.Contains(s.storedTerms, term) ||
		term.Language() != "" && term.Value() == s.storedTerms[0].Value() && strings.EqualFold(term.Language(), s.storedTerms[0].Language())
}

// choices returns the part's stored terms, or the zero Term if it matches anything.
func (s *patternPart) choices() []rdf.Term {
	if s.storedTerms == nil {
		return []rdf.Term{{}}
	}
	return s.storedTerms
}

// A matcher evaluates a pattern in one transaction.
type matcher struct {
	*resource.Reader
	subject, predicate, object patternPart

	computed bool // triples that are computed when a resource is read may match
	record   record.Record
	order    []positioned
}

func newMatcher(r *resource.Reader, p Pattern) *matcher {
	m := &matcher{
		Reader:  r,
		subject: partOf(p.Subject, p.BaseURL), predicate: partOf(p.Predicate, p.BaseURL), object: partOf(p.Object, p.BaseURL),
	}
	m.computed = m.predicate.storedTerms == nil || len(m.computingClasses()) > 0
	return m
}

func (m *matcher) accepts(t rdf.Triple, number uint32) bool {
	predicate := t.Predicate.Term()
	agree := func(a, b *patternPart, x, y rdf.Term) bool {
		return a.variable == "" || a.variable != b.variable || x == y
	}
	return m.predicate.accepts(predicate, number) && m.subject.accepts(t.Subject, number) && m.object.accepts(t.Object, number) &&
		agree(&m.subject, &m.object, t.Subject, t.Object) && agree(&m.subject, &m.predicate, t.Subject, predicate) &&
		agree(&m.predicate, &m.object, predicate, t.Object)
}

// candidates returns the query for the records that may contain a match, based on the pattern's
// most selective part.
func (m *matcher) candidates() query.Query {
	q := query.Query{Patterns: []rdf.Triple{}}
	notIRI := func(term rdf.Term) bool { return !term.IsIRI() }
	if slices.ContainsFunc(m.subject.storedTerms, notIRI) || slices.ContainsFunc(m.predicate.storedTerms, notIRI) {
		return q
	}
	add := func(pattern rdf.Triple) { q.Patterns = append(q.Patterns, pattern) }
	for _, holder := range [...]uint32{m.subject.holder, m.object.holder} {
		if m.View.Load(&m.record, store.Key{Number: holder}, new(store.PropertySet)) == nil {
			add(rdf.Triple{Subject: m.record.Subject()})
		}
	}
	if m.subject.storedTerms != nil {
		for _, subject := range m.subject.storedTerms {
			add(rdf.Triple{Subject: subject})
		}
		return q
	}
	for _, object := range m.object.choices() {
		for _, predicate := range m.predicate.choices() {
			add(rdf.Triple{Predicate: predicate.IRI(), Object: object})
		}
		// Computed links point to IRIs below the resource's own.
		if rest, ok := strings.CutPrefix(string(object.IRI()), resource.ResourcesPath); ok && m.computed && strings.Contains(rest, "/") {
			identifier, _, _ := strings.Cut(rest, "/")
			add(rdf.Triple{Subject: resource.IRIOf(identifier).Term()})
		}
	}
	if m.object.storedTerms == nil {
		for _, class := range m.computingClasses() {
			add(rdf.Triple{Predicate: vocab.RDFType, Object: class.Term()})
		}
	}
	return q
}

// computingClasses returns the types for which the pattern's predicate is computed when a resource
// is read.
func (m *matcher) computingClasses() (classes []rdf.IRI) {
	for _, project := range m.Projects() {
		for _, shape := range project.Schema.Shapes {
			computes := func(predicate rdf.Term) bool {
				p := shape.Property(predicate.IRI())
				return p != nil && p.Computed
			}
			if slices.ContainsFunc(m.predicate.storedTerms, computes) && !slices.Contains(classes, shape.Class) {
				classes = append(classes, shape.Class)
			}
		}
	}
	return classes
}
