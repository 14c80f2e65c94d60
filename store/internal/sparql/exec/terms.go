package exec

import (
	"context"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/expr"
)

// An ID stands for a term during one query. Zero is unbound. A term has one canonical ID, and may
// have others that are cheaper to make.
type ID uint64

// The top three bits of an ID are its kind.
const (
	kindShift      = 61
	payloadMask ID = 1<<kindShift - 1

	kindInterned  ID = 0 << kindShift // a position in Terms.interned
	kindInteger   ID = 1 << kindShift // a canonical xsd:integer
	kindNode      ID = 2 << kindShift // an IRI, by a number of the Resolver's
	kindLazy      ID = 4 << kindShift // a place where the Resolver can find the term; not canonical
	kindTemporary ID = 5 << kindShift // a position in Terms.temporary; not canonical
)

// NodeID returns the canonical ID of an IRI that the Resolver knows by a number.
func NodeID(number uint32) ID { return kindNode | ID(number) }

// LazyID returns an ID that the Resolver knows by 61 bits.
func LazyID(payload uint64) ID { return kindLazy | ID(payload) }

// Node returns the number of a NodeID, and false for any other ID.
func (id ID) Node() (uint32, bool) { return uint32(id), id&^payloadMask == kindNode }

// Payload returns the bits of a LazyID.
func (id ID) Payload() uint64 { return uint64(id & payloadMask) }

// IsTemporary reports whether an ID comes from Terms.Temporary.
func (id ID) IsTemporary() bool { return id&^payloadMask == kindTemporary }

func (id ID) isCanonical() bool { return id < kindLazy }

// Terms translates between the terms and the IDs of one query, and holds it to its limits.
type Terms struct {
	Resolver Resolver // may be nil

	interned  []expr.Value
	ids       map[rdf.Term]ID
	temporary []expr.Value
	loaded    expr.Value // for Value

	ctx               context.Context
	steps             uint
	memory, maxMemory int64
}

func newTerms(ctx context.Context, maxMemory int64) *Terms {
	return &Terms{interned: make([]expr.Value, 1, 16), ids: map[rdf.Term]ID{}, ctx: ctx, maxMemory: maxMemory}
}

// A failure is the panic that ends an evaluation. It does not leave the package.
type failure struct{ err error }

// Fail ends the query with an error, unless that is nil.
func (t *Terms) Fail(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Step counts a small piece of work, and ends the query if its context has ended.
func (t *Terms) Step() {
	t.steps++
	if t.steps%512 == 0 {
		t.checkContext()
	}
}

func (t *Terms) checkContext() { t.Fail(t.ctx.Err()) }

// Charge counts bytes that the query keeps, or gives back if they are negative, and ends it if they are too many.
func (t *Terms) Charge(bytes int) {
	t.memory += int64(bytes)
	if t.memory > t.maxMemory {
		t.Fail(fault.SPARQLMemory.With(strconv.FormatInt(t.maxMemory>>20, 10)))
	}
}

// valueSize is the size of an expr.Value, without its text.
const valueSize = 48

// Intern returns the canonical ID of a term.
func (t *Terms) Intern(term rdf.Term) ID {
	key := Fold(term)
	if id, ok := t.ids[key]; ok || term.IsZero() {
		return id
	}
	var id ID
	value := expr.Of(term)
	if term.IsIRI() && t.Resolver != nil {
		var spelled rdf.IRI
		id, spelled = t.Resolver.Resolve(term.IRI())
		if id == 0 && spelled != term.IRI() {
			id = t.Intern(spelled.Term())
		}
	} else if term.IsBlank() && t.Resolver != nil {
		id = t.Resolver.ResolveBlank(term)
	} else if id, ok := integerID(value); ok {
		return id
	}
	if id == 0 {
		id = kindInterned | ID(len(t.interned))
		t.interned = append(t.interned, value)
	}
	t.Charge(3*valueSize + len(term.Value()))
	t.ids[key] = id
	return id
}

// Fold returns a term with its language tag in lower case. Terms that differ only in that are the same.
func Fold(term rdf.Term) rdf.Term {
	language := term.Language()
	if lower := strings.ToLower(language); lower != language {
		return rdf.LangString(term.Value(), lower)
	}
	return term
}

func integerID(value expr.Value) (ID, bool) {
	n, ok := value.Int()
	return kindInteger | ID(n)&payloadMask, ok && n<<3>>3 == n
}

// Mark returns a position for Release. IDs from Temporary are valid until a Release of an earlier position.
func (t *Terms) Mark() int { return len(t.temporary) }

// Release ends the temporary IDs since a Mark.
func (t *Terms) Release(mark int) { t.temporary = t.temporary[:mark] }

// Temporary returns an ID that costs no memory once it is released.
func (t *Terms) Temporary(term rdf.Term) ID { return t.temporaryValue(expr.Of(term)) }

func (t *Terms) temporaryValue(value expr.Value) ID {
	if id, ok := integerID(value); ok {
		return id
	}
	if len(t.temporary) == cap(t.temporary) {
		t.Charge(valueSize * len(t.temporary))
	}
	t.temporary = append(t.temporary, value)
	return kindTemporary | ID(len(t.temporary)-1)
}

// Canonical returns the one ID by which a term compares and hashes.
func (t *Terms) Canonical(id ID) ID {
	if id.isCanonical() {
		return id
	}
	return t.canonical(id)
}

func (t *Terms) canonical(id ID) ID {
	if id&^payloadMask == kindLazy {
		return t.Resolver.Canonical(id)
	}
	return t.Intern(t.temporary[id&payloadMask].Term())
}

// keep returns an ID that lasts for the whole query.
func (t *Terms) keep(id ID) ID {
	if id.IsTemporary() {
		return t.canonical(id)
	}
	return id
}

// Same reports whether two IDs stand for one term.
func (t *Terms) Same(a, b ID) bool {
	switch {
	case a == b:
		return true
	case a.isCanonical() && b.isCanonical():
		return false
	case a.IsTemporary() || b.IsTemporary():
		return Fold(t.Term(a)) == Fold(t.Term(b)) // which keeps neither in memory
	}
	return t.Canonical(a) == t.Canonical(b)
}

// Load sets a value to an ID's term. A Value is large, so the hot paths fill it in place.
func (t *Terms) Load(into *expr.Value, id ID) {
	switch id &^ payloadMask {
	case kindInterned:
		*into = t.interned[id]
	case kindInteger:
		*into = expr.Integer(int64(id) << 3 >> 3)
	case kindTemporary:
		*into = t.temporary[id&payloadMask]
	default:
		t.Resolver.Load(into, id)
	}
}

// Value returns an ID's term for an expression.
func (t *Terms) Value(id ID) expr.Value {
	t.Load(&t.loaded, id)
	return t.loaded
}

// Term returns the term that an ID stands for, and the zero Term for zero.
func (t *Terms) Term(id ID) rdf.Term {
	if id == 0 {
		return rdf.Term{}
	}
	return t.Value(id).Term()
}
