package reqif

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Report says what an import did or, in a dry run, would do.
type Report struct {
	Tool string // that wrote the file
	// What the file has.
	Objects, Specifications, Relations, Files int
	// What its objects are.
	Requirements, Headings, NoteObjects int
	// Resources, documents too.
	Created, Updated, Unchanged int

	Documents []Document
	// Attributes has the properties that the file's attributes and types of relations fill, each once.
	Attributes []shapes.Attribute
	// Changes has the values of existing resources that differ from the file's.
	Changes []Change
	// Added has the new objects, if any of the documents was here before.
	Added []Entry
	Notes model.Notes
}

// A Document is a specification, with the beginning of its outline.
type Document struct {
	Entry
	Size  int // in places
	Start []Entry
}

// An Entry is a resource as the file has it.
type Entry struct {
	IRI               rdf.IRI
	Identifier, Title string
	Class             rdf.IRI
	Depth             int
	IsNew             bool
}

// An Outcome is what happens to a value that differs.
type Outcome string

// The outcomes.
const (
	Taken    Outcome = "taken"    // from the file
	Kept     Outcome = "kept"     // as it is here
	Conflict Outcome = "conflict" // which stops the import
)

// A Change is a property whose value here is not the file's.
type Change struct {
	IRI               rdf.IRI
	Identifier, Title string // of the resource
	Key               string // for Options.Resolve; it is another once either value changes
	Property          string // its title
	Ours, Theirs      string
	Outcome           Outcome
	IsConflict        bool // also if the options have decided it
}

// An Excerpt is the two values of a change, as the words that differ between those that they share.
type Excerpt struct{ Before, Ours, Theirs, After string }

// Excerpt returns the values, without most of what they share.
func (c Change) Excerpt() Excerpt {
	const context = 12 // words
	ours, theirs := strings.SplitAfter(c.Ours, " "), strings.SplitAfter(c.Theirs, " ")
	head, tail, shortest := 0, 0, min(len(ours), len(theirs))
	for head < shortest && ours[head] == theirs[head] {
		head++
	}
	for tail < shortest-head && ours[len(ours)-1-tail] == theirs[len(theirs)-1-tail] {
		tail++
	}
	join := func(words []string) string { return strings.Join(words, "") }
	e := Excerpt{
		join(ours[max(head-context, 0):head]), join(ours[head : len(ours)-tail]),
		join(theirs[head : len(theirs)-tail]), join(ours[len(ours)-tail:][:min(tail, context)]),
	}
	if head > context {
		e.Before = "… " + e.Before
	}
	if tail > context {
		e.After += "…"
	}
	return e
}

// ChangesWith returns the changes that have an outcome.
func (r *Report) ChangesWith(outcome Outcome) []Change {
	return slices.DeleteFunc(slices.Clone(r.Changes), func(c Change) bool { return c.Outcome != outcome })
}

// Warnings says what was skipped, assumed or left alone.
func (r *Report) Warnings() []string {
	warnings := make([]string, len(r.Notes))
	for i, note := range r.Notes {
		warnings[i] = note.String()
	}
	return warnings
}

func (r *Report) describe(p *model.Package) {
	r.Tool = cmp.Or(p.Header.SourceTool, p.Header.Tool)
	r.Objects, r.Specifications, r.Relations, r.Files = len(p.Objects), len(p.Specifications), len(p.Relations), len(p.Embedded)
}

func (it *item) entry() Entry {
	e := Entry{IRI: it.iri, Class: it.class, IsNew: it.res == nil}
	e.Identifier, _ = resource.IdentifierOf(it.iri)
	if i := slices.IndexFunc(it.fields, func(f field) bool { return f.property == vocab.DCTitle }); i >= 0 {
		e.Title = it.fields[i].values[0].Value()
	}
	return e
}

// summarize fills in the report once all is planned.
func (im *importer) summarize() {
	r, byIRI := im.report, map[rdf.IRI]*item{}
	isUpdate := slices.ContainsFunc(im.items, func(it *item) bool { return it.isDocument() && it.res != nil })
	for _, it := range im.items {
		if it.isAway || it.element == nil && !it.isChanged() {
			continue
		}
		byIRI[it.iri] = it
		r.count(it)
		if isUpdate && it.res == nil && !it.isDocument() {
			r.Added = append(r.Added, it.entry())
		}
	}
	for _, doc := range im.items[:len(im.Specifications)] {
		const shown = 30
		d := Document{Entry: doc.entry(), Size: len(doc.next.Outline)}
		for _, p := range doc.next.Outline[:min(d.Size, shown)] {
			if it := byIRI[p.Target]; it != nil {
				e := it.entry()
				e.Depth = p.Depth
				d.Start = append(d.Start, e)
			}
		}
		r.Documents = append(r.Documents, d)
	}
	seen := map[rdf.IRI]bool{}
	for _, a := range im.added {
		if !seen[a.Definition] {
			r.Attributes, seen[a.Definition] = append(r.Attributes, a), true
		}
	}
}

func (r *Report) count(it *item) {
	switch {
	case it.res == nil:
		r.Created++
	case it.isChanged():
		r.Updated++
	default:
		r.Unchanged++
	}
	switch {
	case it.element == nil:
	case it.class == terms.OwnHeadingClass:
		r.Headings++
	case it.class == terms.OwnNoteClass:
		r.NoteObjects++
	case it.class == vocab.RMRequirementClass:
		r.Requirements++
	}
}
