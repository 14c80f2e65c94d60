package reqif

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/markup"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A source is the files of one import, and what they mean whatever the store holds.
type source struct {
	*model.Package
	name      string // of the first file, without its extension
	index     model.Index
	roles     map[string]*roles  // by type
	classes   map[string]rdf.IRI // that the names of types speak of
	typeNames []string           // see requirementTypes
	objects   map[string]*model.Element
	tables    map[string][]tableRow

	prefixes       map[string]string // of identifiers, by the objects that have a place
	hasChildren    map[string]bool
	isLinked       map[string]bool
	hasHeadingType bool
}

func newSource(p *model.Package, name string) *source {
	s := &source{
		Package: p, name: name, index: p.Index(), roles: map[string]*roles{}, objects: map[string]*model.Element{},
		classes: map[string]rdf.IRI{}, prefixes: map[string]string{}, hasChildren: map[string]bool{}, isLinked: map[string]bool{},
	}
	isDocumentName := map[string]bool{}
	for _, spec := range p.Specifications {
		isDocumentName[spec.Name] = true
	}
	for _, t := range p.Types {
		s.roles[t.ID] = rolesOf(t)
		if t.Of == model.Object && !isDocumentName[t.Name] {
			s.classes[t.ID] = classNamed(t.Name)
		}
		s.hasHeadingType = s.hasHeadingType || s.classes[t.ID] == terms.OwnHeadingClass
	}
	s.typeNames = s.requirementTypes()
	for _, e := range p.Objects {
		s.objects[e.ID] = e
	}
	for _, e := range p.Relations {
		s.isLinked[e.Source], s.isLinked[e.Target] = true, true
	}
	s.tables = s.foldTables()
	for _, spec := range slices.Backward(p.Specifications) {
		prefix := s.line(spec, s.roles[spec.Type].prefix)
		for n := range model.Walk(spec.Children) {
			s.prefixes[n.Object], s.hasChildren[n.Object] = prefix, s.hasChildren[n.Object] || len(n.Children) > 0
		}
	}
	return s
}

// line returns an element's value as one line of text. d may be nil.
func (s *source) line(e *model.Element, d *model.Definition) string {
	return lineOf(termsOf(valueOf(e, d), s.index, nil)...)
}

// classOf returns what an object is to become.
func (s *source) classOf(e *model.Element) rdf.IRI {
	if rows := s.tables[e.ID]; rows != nil {
		if slices.ContainsFunc(append(elementsOf(rows), e), func(part *model.Element) bool { return s.isLinked[part.ID] }) {
			return vocab.RMRequirementClass
		}
		return terms.OwnNoteClass
	}
	r, ofType := s.roles[e.Type], s.classes[e.Type]
	var said rdf.IRI
	for _, d := range r.kinds {
		said = cmp.Or(said, classNamed(s.line(e, d)))
	}
	switch {
	case ofType == terms.OwnHeadingClass || said == terms.OwnHeadingClass:
		return terms.OwnHeadingClass
	case s.line(e, r.chapter) == "":
	case s.hasHeadingType && ofType == vocab.RMRequirementClass: // Polarion keeps every title as a chapter's name
	case len(termsOf(valueOf(e, r.text), s.index, nil)) == 0 || s.hasChildren[e.ID] && !s.hasHeadingType && said == "":
		return terms.OwnHeadingClass
	}
	return cmp.Or(said, ofType, vocab.RMRequirementClass)
}

// bind chooses the attributes that give an element its title and its text. old is the earlier choice, if there was one.
func (s *source) bind(e *model.Element, class rdf.IRI, old *snapshot) (b binding) {
	r := s.roles[e.Type]
	text := r.text
	if old.Element != nil && old.Element.Type == e.Type && r.textIsGuess { // the file may have only some of the attributes
		text = s.index.Definitions[old.Text]
	}
	if text != nil {
		b.Text = text.ID
	} else if e.Description != "" {
		b.Text = ownDesc
	}
	candidates := []*model.Definition{r.name, r.chapter}
	if class == terms.OwnHeadingClass {
		slices.Reverse(candidates)
	}
	name := strings.TrimSpace(e.Name)
	isIdentifier := name == e.ID || slices.ContainsFunc(r.ids, func(d *model.Definition) bool { return name != "" && s.line(e, d) == name })
	switch i := slices.IndexFunc(candidates, func(d *model.Definition) bool { return s.line(e, d) != "" }); {
	case i >= 0:
		b.Title = candidates[i].ID
	case name != "" && (!isIdentifier || class == vocab.RMRequirementCollectionClass):
		b.Title = longName
	case (class == terms.OwnHeadingClass || class == vocab.RMRequirementCollectionClass) && s.isTitle(e, text):
		b.Title = text.ID
	}
	return b
}

// isTitle reports whether a value loses nothing but its formatting as a title.
func (s *source) isTitle(e *model.Element, d *model.Definition) bool {
	const longest = 200
	line := s.line(e, d)
	return line != "" && literal.Truncate(line, longest) == line && !markup.MayRefer(valueOf(e, d).Text)
}

// madeTitle returns a title for an element that has none.
func (s *source) madeTitle(it *item, text []rdf.Term) string {
	e := it.element
	if it.class == vocab.RMRequirementCollectionClass {
		return cmp.Or(s.Header.Title, s.name, "Untitled")
	}
	if title := resource.TitleFromText(append(text, rdf.Term{})[0]); title != "" {
		return title
	}
	if len(text) == 0 {
		for _, d := range slices.Concat(s.roles[e.Type].ids, s.index.Types[e.Type].Definitions) {
			if line := s.line(e, d); line != "" && d.Kind.IsText() && (slices.Contains(s.roles[e.Type].ids, d) || !strings.HasPrefix(d.Name, "ReqIF.")) {
				return resource.TitleFromText(rdf.String(line))
			}
		}
	}
	return cmp.Or(strings.TrimSpace(e.Name), "Untitled")
}

// foreignID returns the identifier that people know an object by, or "" if that is a bare number or there is none.
func (s *source) foreignID(e *model.Element) string {
	for _, d := range s.roles[e.Type].ids {
		id := s.line(e, d)
		if literal.IsDigits(id) {
			id = s.prefixes[e.ID] + id
		}
		if id != "" && !literal.IsDigits(id) {
			return id
		}
	}
	return ""
}
