package reqif

import (
	"context"
	"maps"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store/query"
)

// An attribute or a type of relation gets its property by its name. If a later file of the same exchange
// renames it, its identifier still leads to that property. So does its name, if the file gives it another kind.

// A former is a definition or a type of relation as an earlier file had it.
type former struct {
	name     string
	kind     model.Kind // "" for a type of relation
	property rdf.IRI
}

// byName returns the key of a type's definition among the formers, which no identifier can be.
func byName(t *model.Type, d *model.Definition) string { return t.ID + " " + nameOf(d) }

// findFormers reads, by identifier, what the files had from which the same documents and objects came before.
func (im *importer) findFormers(ctx context.Context, service *resource.Service, caller access.Caller) error {
	var hashes []string
	err := service.Read(ctx, caller, func(r *resource.Reader) (err error) {
		hashes, err = im.earlierFrames(r)
		return err
	})
	if err != nil {
		return err
	}
	im.formers, im.choiceNames = map[string]former{}, map[string][]string{}
	datatypes := map[string]*model.Datatype{}
	for _, hash := range slices.Backward(hashes) {
		f, err := readFrame(ctx, service.Store(), im.project.Key, hash)
		if err != nil {
			return err
		} else if f == nil {
			continue
		}
		for _, t := range f.File.Types {
			im.formers[t.ID] = former{name: t.Name, property: f.Properties[t.ID]}
			for _, d := range t.Definitions {
				im.formers[d.ID] = former{nameOf(d), d.Kind, f.Properties[d.ID]}
				im.formers[byName(t, d)] = im.formers[d.ID]
			}
		}
		for _, datatype := range f.File.Datatypes {
			datatypes[datatype.ID] = datatype
		}
		maps.Copy(im.choiceNames, f.ChoiceNames)
	}
	im.findRenamedChoices(datatypes)
	return nil
}

// findRenamedChoices finds the values of enumerations that keep their identifiers, and get a name that none of their siblings had.
func (im *importer) findRenamedChoices(earlier map[string]*model.Datatype) {
	hasName := func(datatype *model.Datatype, name string) bool {
		return slices.ContainsFunc(datatype.Choices, func(c *model.Choice) bool { return c.Name == name })
	}
	im.renamedChoices = map[string]renames{}
	for _, datatype := range im.Datatypes {
		old, found := earlier[datatype.ID], renames{}
		if old == nil {
			continue
		}
		for _, was := range old.Choices {
			c := im.index.Choices[was.ID]
			if c == nil || c.Name == was.Name || !slices.Contains(datatype.Choices, c) || hasName(datatype, was.Name) || hasName(old, c.Name) {
				continue
			}
			found[was.Name] = c.Name
			im.choiceNames[c.ID] = append(slices.Clip(im.choiceNames[c.ID]), was.Name)
			im.Notes.Add("Values of enumerations that the file renames get their new names in its objects", was.Name+" → "+c.Name)
		}
		im.renamedChoices[datatype.ID] = found
	}
}

// renames has the new names of an enumeration's values, by their former ones.
type renames map[string]string

// apply returns some values with their new names.
func (r renames) apply(values []rdf.Term) []rdf.Term {
	if len(r) == 0 {
		return values
	}
	renamed := slices.Clone(values)
	for i, v := range values {
		if name, ok := r[v.Value()]; ok {
			renamed[i] = rdf.String(name)
		}
	}
	return graphs.DistinctTerms(renamed)
}

// reversed returns the former names by the new ones.
func (r renames) reversed() renames {
	back := renames{}
	for former, name := range r {
		back[name] = former
	}
	return back
}

// earlierFrames returns the frames of one element of each type that is here already, the documents' first.
func (im *importer) earlierFrames(r *resource.Reader) (hashes []string, err error) {
	byType := map[string][]string{}
	for _, e := range slices.Concat(im.Specifications, im.Objects) {
		byType[e.Type] = append(byType[e.Type], e.ID)
	}
	for _, typeID := range slices.Sorted(maps.Keys(byType)) {
		owners, err := im.ownersOf(r, byType[typeID], query.Page{Limit: 1})
		if err != nil {
			return nil, err
		}
		for _, iri := range owners {
			res, err := r.Get(iri)
			if resource.IsAbsent(err) {
				continue
			} else if err != nil {
				return nil, err
			}
			s, err := readSnapshot(r, res)
			if err != nil {
				return nil, err
			}
			hashes = append(hashes, s.Earlier...)
			if res.IsDocument() {
				hashes = slices.Insert(hashes, 0, s.Frame)
			} else {
				hashes = append(hashes, s.Frame)
			}
		}
	}
	seen := map[string]bool{"": true}
	return slices.DeleteFunc(hashes, func(hash string) bool {
		isRepeat := seen[hash]
		seen[hash] = true
		return isRepeat
	}), nil
}

// formerProperty returns the property that an identifier had, or "". names has those of its siblings: if its
// former name is another's now, then the tool has numbered them anew, and only names count.
func (m *mapping) formerProperty(id, name string, kind model.Kind, names map[string]bool) rdf.IRI {
	f := m.formers[id]
	if p := m.schema.Property(f.property); p == nil || f.name != name && (f.kind != kind || names[f.name]) || kind != "" && !p.IsAttribute {
		return ""
	}
	if f.kind != kind {
		m.retyped, m.formerKinds[f.property] = append(m.retyped, name), f.kind
	}
	if f.name != name {
		m.renamed = append(m.renamed, f.name+" → "+name)
	}
	return f.property
}
