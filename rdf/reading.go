package rdf

import (
	"errors"
	"fmt"
	"hash/maphash"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/iri"
)

// A reading is the state that the parsers of all syntaxes have in common.
type reading struct {
	options  ReadOptions
	source   *charset.Source
	queue    []quadWithLine
	graph    Term // the graph that emit adds to
	blanks   int
	expanded int64
	emitted  int
	limitErr error // emit met a limit, and has queued nothing since
}

type quadWithLine struct {
	Quad
	line int
}

// emit queues a triple. If that passes a limit, the Reader fails after this step.
func (r *reading) emit(subject Term, predicate IRI, object Term, line int) {
	if r.limitErr != nil {
		return
	}
	// A document can state one long name once, for any number of triples.
	const freeBytes = 512
	names := len(subject.value) + len(predicate) + len(object.tag()) + len(r.graph.value)
	if !object.IsLiteral() {
		names += len(object.value)
	}
	r.emitted++
	err := r.countExpansion(max(0, names-freeBytes))
	if err == nil {
		err = r.hold(r.emitted)
	}
	if err != nil {
		r.limitErr = errorAt(charset.Position{Line: line, Column: 1}, err.Error())
	}
	r.queue = append(r.queue, quadWithLine{Quad{Triple{subject, predicate, object}, r.graph}, line})
}

// A value takes a hundred bytes or more in memory, but can be written in one.
const (
	freeValues    = 500_000
	bytesPerValue = 8
)

var errDensity = fmt.Errorf("the document has more values than the limit of %d plus one for every %d bytes%s", freeValues, bytesPerValue, charset.Unsupported)

// hold returns an error if count values are too many for the bytes read so far.
func (r *reading) hold(count int) error {
	if int64(count) > freeValues+r.source.Consumed()/bytesPerValue {
		return errDensity
	}
	return nil
}

// freshBlank returns a new blank node. No label in Turtle or RDF/XML can hold '#'.
func (r *reading) freshBlank() Term {
	r.blanks++
	return Blank("#" + strconv.Itoa(r.blanks))
}

// labelledBlank keeps a label from JSON, which can hold anything, apart from those of freshBlank.
func labelledBlank(label string) Term {
	if strings.HasPrefix(label, "#") {
		return Blank("#" + label)
	}
	return Blank(label)
}

// A long namespace or base, used often, would turn a small document into a huge graph.
const (
	freeExpansion   = 16 << 20
	expansionFactor = 64
)

var errExpansion = fmt.Errorf("the IRIs, once written out in each triple, take over %d times the size of the document, which is the limit%s", expansionFactor, charset.Unsupported)

// countExpansion accounts for n bytes of IRI that the document does not spell out.
func (r *reading) countExpansion(n int) error {
	r.expanded += int64(n)
	if r.expanded > freeExpansion+expansionFactor*r.source.Consumed() {
		return errExpansion
	}
	return nil
}

// absolute resolves an IRI against base if it is relative. Its error has no position.
func (r *reading) absolute(base, text string) (IRI, error) {
	if hasScheme(text) {
		return IRI(text), nil
	}
	if !hasScheme(base) {
		return "", errors.New("expected an absolute IRI, since there is no base to resolve " + excerpt(text) + " against")
	}
	return IRI(iri.Resolve(base, text)), r.countExpansion(len(base))
}

// checkedIRI is absolute with a check of the characters, for the syntaxes whose grammar allows any.
func (r *reading) checkedIRI(base, iri string) (IRI, error) {
	if n := iriBytes.Span(iri); n < len(iri) {
		return "", fmt.Errorf("expected an IRI, found %s, in which %q must be written as %%%02X", excerpt(iri), iri[n], iri[n])
	}
	return r.absolute(base, iri)
}

// reify queues the triples that make statement stand for t.
func (r *reading) reify(statement Term, t Triple, line int) {
	r.emit(statement, rdfType, rdfStatement.Term(), line)
	r.emit(statement, rdfSubject, t.Subject, line)
	r.emit(statement, rdfPredicate, t.Predicate.Term(), line)
	r.emit(statement, rdfObject, t.Object, line)
}

// A listBuilder queues the cells of an rdf:List, and the triple that leads to them.
type listBuilder struct {
	*reading
	subject   Term // what links to the next cell
	predicate IRI
	head      Term
}

// cell adds a cell, whose rdf:first is for the caller to queue.
func (b *listBuilder) cell(line int) Term {
	cell := b.freshBlank()
	b.link(cell, line)
	b.subject, b.predicate = cell, rdfRest
	return cell
}

// end closes the list and returns its head.
func (b *listBuilder) end(line int) Term {
	b.link(rdfNil.Term(), line)
	return b.head
}

func (b *listBuilder) link(next Term, line int) {
	if b.head.IsZero() {
		b.head = next
	}
	if !b.subject.IsZero() {
		b.emit(b.subject, b.predicate, next, line)
	}
}

func errorAt(at charset.Position, reason string) error {
	return &charset.Error{Position: at, Reason: reason}
}

func (r *reading) tooDeep() string {
	return "the nesting is deeper than the limit of " + strconv.Itoa(r.options.MaxDepth) + " levels" + charset.Unsupported
}

// An interner avoids allocating strings that were seen recently.
type interner struct {
	slots []string
	calls int
}

var internSeed = maphash.MakeSeed()

func (in *interner) intern(text []byte) string {
	const slots, minCalls = 2048, 256
	if in.slots == nil {
		in.calls++
		if in.calls < minCalls {
			return string(text)
		}
		in.slots = make([]string, slots)
	}
	slot := &in.slots[maphash.Bytes(internSeed, text)%slots]
	if *slot != string(text) {
		*slot = string(text)
	}
	return *slot
}
