// Package merge makes up for formats that cannot show all of a resource. It turns what a
// client sends back into what the client means, given what is stored.
package merge

import (
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Format describes a way of showing resources that cannot show everything.
// An update through it leaves alone whatever the client did not see, and
// whatever it sends back as it saw it. An edited value keeps the language or
// datatype that the client did not see. The zero Format shows everything.
type Format struct {
	// Show returns a stored triple as reading it back from the format gives it,
	// or false if the format leaves it out. nil shows each as it is.
	Show func(rdf.Triple) (rdf.Triple, bool)
	// Literals says what a plain string stands for where Show gives one.
	Literals literal.Display
	// Omits reports the properties that the format leaves out, or shows only by
	// reference. They change only if an update gives them values or names them.
	Omits func(rdf.IRI) bool
	// Flat says that the format shows only the resource's own values, and not
	// the nodes inside it. A link's label then stays unless the body has another.
	Flat bool
	// EditedNodes maps blank nodes of a body to the stored ones that they were made
	// from, for a flat format whose clients name those.
	EditedNodes map[rdf.Term]rdf.Term
}

// Shown is Show, also if that is nil.
func (f Format) Shown(t rdf.Triple) (rdf.Triple, bool) {
	if f.Show == nil {
		return t, true
	}
	return f.Show(t)
}

// TextFormat returns the flat format of forms, tables and plain JSON, which show every
// literal but a number or a boolean as plain text. It leaves out what hides reports.
func TextFormat(hides func(rdf.Triple) bool) Format {
	return Format{Flat: true, Literals: literal.Plain, Show: func(t rdf.Triple) (rdf.Triple, bool) {
		hidden := hides(t)
		if kind := literal.KindOf(t.Object.Datatype()); t.Object.IsLiteral() && kind != literal.Number && kind != literal.Boolean {
			t.Object = rdf.String(literal.PlainText(t.Object))
		}
		return t, !hidden
	}}
}

// labelFormat is how a flat format shows the statement that labels a link.
var labelFormat = TextFormat(func(t rdf.Triple) bool { return t.Predicate != vocab.DCTitle })
