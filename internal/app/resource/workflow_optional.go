package resource

import (
	"slices"
	"time"

	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// ImpliedState returns the initial state of an optional workflow if the resource stores no state, and else the zero Term.
func (r *Resource) ImpliedState() rdf.Term {
	if !r.Shape.HasOptionalWorkflow() || !r.Value(r.Shape.Workflow.Property).IsZero() {
		return rdf.Term{}
	}
	return rdf.String(r.Shape.Workflow.Initial.Status)
}

// keepOptionalState leaves the state of an optional workflow as it is stored, unless the update asks for another.
func (e *edit) keepOptionalState(u Update, from shapes.Position) {
	workflow := e.shape.Workflow
	if !workflow.Optional || e.isNew() || len(e.after.Values[workflow.Property]) > 1 {
		return
	}
	wanted := workflow.State(e.after.First(workflow.Property).Value())
	if wanted == nil || wanted == from.State || !e.importing && e.sendsStateBack(u, from, wanted) {
		e.after.Set(workflow.Property, e.before.Values[workflow.Property]...)
	}
}

// sendsStateBack reports whether an update's state is only one that the client has read earlier, without knowing what it is.
// The dcterms:modified that comes back with it tells. Without that, a whole update that changes the text is taken for one.
func (e *edit) sendsStateBack(u Update, from shapes.Position, wanted *shapes.State) bool {
	read, dated := literal.ParseInstant(e.sent.First(vocab.DCModified).Value())
	stored, _ := literal.ParseInstant(e.before.First(vocab.DCModified).Value())
	switch {
	case dated && (read.Equal(stored) || read.Equal(stored.Truncate(time.Second))), !dated && u.Partial:
		return false
	case dated && read.Before(stored), e.changesText():
		return true
	case slices.ContainsFunc(e.shape.Workflow.Available(from), func(a *shapes.Action) bool { return a.To == wanted }):
		return false
	}
	// No action leads there, and a refusal would lose the rest of the update.
	return from.Lapsed || slices.ContainsFunc(e.after.Order, func(property rdf.IRI) bool { return !e.shape.IsState(property) && e.changed(property) })
}
