package eval

import (
	"bytes"
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/rdf"
	"oslcd/store/internal/index"
)

// A Scope is the records that a query may see. The zero Scope sees nothing.
type Scope struct {
	All      bool
	Projects []string
	Also     *RecordSet // visible whatever their project; may be nil
}

// Everything is the scope that hides nothing.
var Everything = Scope{All: true}

// Has reports whether the scope includes all of a project.
func (s Scope) Has(project string) bool { return s.All || slices.Contains(s.Projects, project) }

// hasIndexed is Has for a project's name as the index holds it, which may be truncated.
func (s Scope) hasIndexed(project []byte) bool {
	if s.All || !index.IsTruncated(project) {
		return s.Has(string(project))
	}
	return slices.ContainsFunc(s.Projects, func(name string) bool { return bytes.Equal(index.Indexed([]byte(name)), project) })
}

// Sees reports whether the scope includes a record of a project.
func (s Scope) Sees(project string, iri rdf.IRI) bool { return s.Has(project) || s.Also.Has(iri) }

// A RecordSet is an immutable set of individual records. It stays valid in later transactions, as
// long as none of its records is deleted.
type RecordSet struct {
	iris    map[rdf.IRI]bool
	numbers []uint32
}

// RecordSet returns the set of the records with the given IRIs that exist.
func (v *Evaluator) RecordSet(iris []rdf.IRI) *RecordSet {
	s := &RecordSet{iris: map[rdf.IRI]bool{}}
	for _, iri := range iris {
		id := v.Number(iri)
		if header, err := v.Packed(id).Header(); err == nil && !header.Deleted {
			s.iris[iri] = true
			s.numbers = append(s.numbers, id)
		}
	}
	return s
}

// Has reports whether a record is in the set, which may be nil.
func (s *RecordSet) Has(iri rdf.IRI) bool { return s != nil && s.iris[iri] }

// findVisible returns the records in the evaluation's scope.
func (e *evaluation) findVisible() set {
	s := e.inProjects()
	if also := e.scope.Also; also != nil {
		for _, number := range also.numbers {
			s.Set(uint(number))
		}
	}
	return s
}

// Hidden returns the records outside a scope, except deleted ones, which are not indexed.
func (v *Evaluator) Hidden(ctx context.Context, scope Scope) *bitset.BitSet {
	if scope.All {
		return new(bitset.BitSet)
	}
	e := v.evaluate(ctx, Everything)
	defer e.release()
	all := e.visible
	e.scope = scope
	return all.Difference(e.findVisible())
}
