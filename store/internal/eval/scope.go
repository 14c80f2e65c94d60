package eval

import (
	"bytes"
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/overlay"
	"oslcd/store/record"
)

// A Scope is the records that a query may see. The zero Scope sees nothing.
type Scope struct {
	All      bool
	Projects []string
	Also     *RecordSet // visible whatever their project, and even if the Overlay has no version of them; may be nil
	// Overlay selects the versions of records. It is nil for the main streams.
	Overlay *overlay.Overlay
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

// Includes reports whether the scope has the record with a number and a header, which may be a tombstone.
func (s *Scope) Includes(id uint32, h *record.Header, isMain bool) bool {
	switch {
	case h.Version == 0: // a placeholder
		return false
	case s.Overlay.Selects(id, h.Project, isMain):
		return s.Sees(h.Project, h.IRI)
	}
	return isMain && s.also().Has(h.IRI) && s.Overlay.Version(id) == id
}

func (s *Scope) also() *RecordSet {
	if s.Overlay != nil && s.Overlay.Standalone {
		return nil
	}
	return s.Also
}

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
