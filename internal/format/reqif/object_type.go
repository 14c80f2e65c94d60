package reqif

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Where a file has several types of requirements, such as Use Case and User Story, each requirement has its type's name
// as an attribute. So it can be filtered by, and changing it gives the object that type in an export.

const typeProperty rdf.IRI = vocab.Custom + "reqifType"

func typeName(t *model.Type) string {
	if t.Of != model.Object || strings.HasPrefix(t.ID, ownTypePrefix) {
		return ""
	}
	return titleOf(t.Name, "")
}

// requirementTypes returns the names of the types that are not for headings or notes, each once.
func (s *source) requirementTypes() (names []string) {
	seen := map[string]bool{"": true}
	for _, t := range s.Types {
		if name, class := typeName(t), s.classes[t.ID]; !seen[name] && class != terms.OwnHeadingClass && class != terms.OwnNoteClass {
			names, seen[name] = append(names, name), true
		}
	}
	return names
}

// typeField returns the field for an item's type, unless it has none. Only a new resource begins to have it, since
// an export of several documents may have several types where no import had.
func (im *importer) typeField(it *item) (field, bool) {
	name := typeName(im.index.Types[it.element.Type])
	isWanted := it.res == nil && len(im.typeNames) > 1 || it.res != nil && !it.res.Value(typeProperty).IsZero()
	if !isWanted || it.class != vocab.RMRequirementClass || !slices.Contains(im.typeNames, name) {
		return field{}, false
	}
	a := shapes.Attribute{Class: it.class, Definition: typeProperty, Title: "ReqIF type", ValueType: vocab.XSDString, Choices: im.typeNames}
	if key := (neededAttribute{it.class, string(typeProperty)}); !im.needed[key] {
		im.needed[key], im.added = true, append(im.added, a)
	}
	return field{property: typeProperty, title: a.Title, kind: model.Enumeration, values: []rdf.Term{rdf.String(name)}}, true
}

// chosenUsage returns the type that somebody has chosen for a resource here, if it is not the one that it came with.
func (x *exporter) chosenUsage(o *outgoing) (u usage, ok bool) {
	name := o.Value(typeProperty).Value()
	if e := o.snapshot.Element; name == "" || o.snapshot.Rows != nil || e != nil && typeName(x.index.Types[e.Type]) == name {
		return u, false
	}
	i := slices.IndexFunc(x.file.Types, func(t *model.Type) bool { return typeName(t) == name })
	if i < 0 {
		x.Notes.Add("Types that came with another document were not applied", o.Identifier()+" "+name)
		return u, false
	}
	u.typeID = x.file.Types[i].ID
	r, none := x.roles[u.typeID], new(model.Definition)
	u.Title, u.Text = cmp.Or(r.name, r.chapter, none).ID, cmp.Or(r.text, none).ID
	return u, true
}
