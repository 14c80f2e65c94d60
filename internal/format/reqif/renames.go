package reqif

import (
	"context"
	"maps"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store/query"
)

// An attribute or a type of relation gets its property by its name. If a later file of the same exchange
// renames it, its identifier still leads to that property.

// A former is a definition or a type of relation as an earlier file had it.
type former struct {
	name     string
	kind     model.Kind // "" for a type of relation
	property rdf.IRI
}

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
	im.formers = map[string]former{}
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
			}
		}
	}
	return nil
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
	if p := m.schema.Property(f.property); p == nil || f.kind != kind || f.name != name && names[f.name] || kind != "" && !p.IsAttribute {
		return ""
	}
	if f.name != name {
		m.renamed = append(m.renamed, f.name+" → "+name)
	}
	return f.property
}
