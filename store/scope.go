package store

import (
	"oslcd/rdf"
	"oslcd/store/internal/eval"
)

// A Scope is the records that a view may see. The zero Scope is none.
type Scope struct {
	All      bool       // all records, whatever the other fields say
	Projects []string   // all records with one of these as their Project
	Also     *RecordSet // and these, whatever their project, even if they are newer than a baseline; may be nil
}

// In returns a view of the same transaction with a scope in the place of v's. To
// it, other records do not exist: they change no match, join, order or count.
// It keeps v's configurations, and sees all settings.
func (v *View) In(scope Scope) *View {
	return &View{view: v.view, scope: eval.Scope{All: scope.All, Projects: scope.Projects, Also: (*eval.RecordSet)(scope.Also), Overlay: v.scope.Overlay}}
}

// A RecordSet is records that are picked one by one. It never changes, and may be
// kept for later transactions, for as long as none of its records is deleted and no backup is restored.
type RecordSet eval.RecordSet

// NewRecordSet returns the set of those records that exist among some IRIs.
func NewRecordSet(v *View, iris []rdf.IRI) *RecordSet {
	return (*RecordSet)(v.view.Query().RecordSet(iris))
}

// Has reports whether a record is in the set, which may be nil.
func (s *RecordSet) Has(iri rdf.IRI) bool { return (*eval.RecordSet)(s).Has(iri) }
