package documents

import (
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/record"
)

// SetKind makes what stands in a place a requirement, a heading or a note. It stays the same resource, in the same places.
func (e *Editor) SetKind(key string, kind Kind) error {
	p, err := e.place(key)
	if err != nil {
		return err
	}
	old, err := e.w.Head(new(record.Record), p.Target)
	switch {
	case err != nil && !resource.IsAbsent(err):
		return err
	case err != nil || KindOf(old) == Other || kind.Class() == "" || old.Project.Key != e.Document.Project.Key:
		return fault.NoSuchKindChange.With(strconv.Quote(string(kind)))
	}
	res, err := e.w.Retype(p.Target, kind.Class(), e.Document.IRI)
	switch {
	case err != nil || res.IsText() == old.IsText():
		return err
	case old.IsText():
		return e.w.ChangeMembers(e.Document.IRI, []rdf.IRI{p.Target}, nil)
	}
	draft, err := e.w.DraftOutline(e.Document.Header)
	if err != nil {
		return err
	}
	for node := range draft.Tree.All() {
		node.Implied = node.Implied && node.Target != p.Target // since only a member implies a place
	}
	if err := e.store(draft); err != nil {
		return err
	}
	return e.w.ChangeMembers(e.Document.IRI, nil, []rdf.IRI{p.Target})
}
