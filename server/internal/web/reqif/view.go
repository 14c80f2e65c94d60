package reqif

import (
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// shown is how many rows of each list the page has.
const shown = 200

type view struct {
	x       *exchange.Exchange
	Project *catalog.Project
	refusal *fault.Error

	// Once there are files:
	Report                 *reqif.Report
	Names                  string
	Done                   bool
	Prefer                 reqif.Side
	Conflicts, Taken, Kept list[change]
	Added                  list[reqif.Entry]
}

// A list has the first of some rows.
type list[T change | reqif.Entry] struct {
	Rows      []T
	All, More int
}

func listOf[T change | reqif.Entry](rows []T) list[T] {
	return list[T]{rows[:min(len(rows), shown)], len(rows), max(len(rows)-shown, 0)}
}

type change struct {
	reqif.Change
	Link   string
	Chosen reqif.Side
}

func (v *view) show(u *upload, report *reqif.Report, done bool) {
	var names []string
	for _, f := range u.files {
		names = append(names, f.Name)
	}
	v.Report, v.Names, v.Done, v.Prefer, v.Added = report, strings.Join(names, ", "), done, u.options.Prefer, listOf(report.Added)
	var conflicts, taken, kept []change
	for _, c := range report.Changes {
		switch row := (change{c, v.Link(c.IRI), u.options.Resolve[c.Key]}); {
		case c.IsConflict && !done:
			conflicts = append(conflicts, row)
		case c.Outcome == reqif.Taken:
			taken = append(taken, row)
		default:
			kept = append(kept, row)
		}
	}
	v.Conflicts, v.Taken, v.Kept = listOf(conflicts), listOf(taken), listOf(kept)
}

// Refusal returns why nothing was imported, or "".
func (v *view) Refusal() string {
	if v.refusal == nil {
		return ""
	}
	return v.refusal.In(v.x.Language())
}

// Limit returns the size of the largest upload.
func (v *view) Limit() int64 { return maxUpload(v.x) }

// TooLarge returns the refusal of an upload over the limit, which the script does not send.
func (v *view) TooLarge() string {
	return fault.Of(fault.ReqIFUploadTooLarge.With(attachments.SizeText(v.Limit()))).In(v.x.Language())
}

// Documents returns the list of the project's documents.
func (v *view) Documents() rdf.IRI { return v.collection(vocab.RMRequirementCollectionClass) }

// Requirements returns the list of the project's requirements.
func (v *view) Requirements() rdf.IRI { return v.collection(vocab.RMRequirementClass) }

func (v *view) collection(class rdf.IRI) rdf.IRI {
	return catalog.Collection{Project: v.Project, Shape: v.Project.Schema.ByClass(class)}.IRI()
}

// Link returns the path of a resource in the request's configuration.
func (v *view) Link(iri rdf.IRI) string { return v.x.InConfiguration(string(iri)) }

// DocumentLink is Link for a collection's page as a document.
func (v *view) DocumentLink(iri rdf.IRI) string { return v.Link(iri + "/document") }

// Kind returns "heading", "note" or "requirement".
func (*view) Kind(e reqif.Entry) string {
	switch e.Class {
	case terms.OwnHeadingClass:
		return "heading"
	case terms.OwnNoteClass:
		return "note"
	}
	return "requirement"
}

// Level returns how far an entry is indented.
func (*view) Level(e reqif.Entry) int {
	const deepest = 4
	return min(e.Depth, deepest)
}

// TypeOf says in a few words what an attribute takes.
func (*view) TypeOf(a shapes.Attribute) string {
	const longest = 120
	choices := literal.Truncate(strings.Join(a.Choices, ", "), longest)
	switch {
	case choices != "" && a.Many:
		return "Any of " + choices
	case choices != "":
		return "One of " + choices
	case slices.Contains([]rdf.IRI{vocab.XSDInteger, vocab.XSDDouble}, a.ValueType):
		return "Number"
	}
	return map[rdf.IRI]string{
		vocab.XSDString: "Text", vocab.RDFXMLLiteral: "Rich text", vocab.XSDBoolean: "Yes or no", vocab.XSDDateTime: "Date", vocab.OSLCResource: "Link",
	}[a.ValueType]
}
