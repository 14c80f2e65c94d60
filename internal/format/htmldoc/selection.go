package htmldoc

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// LinksName stands for all links among the names of a Selection.
const LinksName = "_links"

// A Selection is what a document shows of each resource beside its text.
type Selection struct {
	Links      bool
	Attributes []*shapes.Property

	isDefault bool // which shows no attributes of headings and notes
}

// Label returns what a property is called.
func Label(p *shapes.Property) string { return cmp.Or(p.Title, p.Name) }

// isRelation reports whether a property links to other work, and not to a person or to one of a few values.
func isRelation(p *shapes.Property) bool { return p.IsLink() && !p.IsPerson() && len(p.Allowed) == 0 }

// Attributes returns the properties that the documents of a project can show.
func Attributes(project *catalog.Project) (attributes []*shapes.Property) {
	seen := map[rdf.IRI]bool{vocab.DCTitle: true, vocab.DCDescription: true, vocab.DCIdentifier: true, vocab.RDFType: true}
	for _, shape := range project.Schema.Shapes {
		if !shape.Is(vocab.RMRequirementClass) && !shape.Is(terms.OwnHeadingClass) && !shape.Is(terms.OwnNoteClass) {
			continue
		}
		for _, p := range shape.Properties {
			if !seen[p.Definition] && !p.Hidden && !p.Computed && !isRelation(p) && !shape.IsState(p.Definition) {
				attributes, seen[p.Definition] = append(attributes, p), true
			}
		}
	}
	return attributes
}

// Select returns the selection of some of a project's Attributes by their names, and ignores other
// names. For nil it has the links, the tags, and the first imported attributes that are enumerations.
func Select(project *catalog.Project, names []string) Selection {
	const mostEnumerations = 4
	enumerations := 0
	isUsual := func(p *shapes.Property) bool {
		if p.IsAttribute && len(p.Allowed) > 0 && !strings.HasPrefix(p.Name, "foreign") { // ReqIF's prefix for the other tool's own records
			enumerations++
			return enumerations <= mostEnumerations
		}
		return p.Definition == vocab.DCSubject
	}
	s := Selection{Links: names == nil || slices.Contains(names, LinksName), isDefault: names == nil}
	for _, p := range Attributes(project) {
		if names == nil && isUsual(p) || slices.Contains(names, p.Name) {
			s.Attributes = append(s.Attributes, p)
		}
	}
	return s
}
