package rdfio

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/record"
)

// partPath returns what follows its resource's IRI in that of a part, or "" if the node is none.
// Comments are numbered anew, so package comments imports them.
func (p *plan) partPath(n *node) string {
	path, below := strings.CutPrefix(string(n.name.IRI()), string(p.nodes[n.partOf].name.IRI()))
	if kind := resource.PartKindAt(path); n.partOf == 0 || n.shape != nil || !below || kind == nil || kind == resource.CommentParts {
		return ""
	}
	return path
}

// assignPartIRIs moves each part below the IRI that its resource has got.
func (p *plan) assignPartIRIs() error {
	for id := range p.nodes {
		n := &p.nodes[id]
		path := p.partPath(n)
		if path == "" || n.isResource {
			continue
		}
		of, err := p.renamed(p.nodes[n.partOf].name)
		if err != nil {
			return err
		}
		if _, ok := resource.IdentifierOf(of.IRI()); ok {
			n.iri = of.IRI() + rdf.IRI(path)
		}
	}
	return nil
}

// storePart stores a part as the document has it. Stamps wait until it is known which parts change.
func (p *plan) storePart(n *node, d rdf.Description, format merge.Format) (changed bool, err error) {
	of, kind := resource.OwnerOf(d)
	project, err := p.writer.ProjectForPartOf(of, p.nodes[n.partOf].project)
	if err != nil {
		return false, err
	}
	if p.stamps == nil {
		p.stamps = map[rdf.IRI]stamp{}
	}
	if resource.IsStamp(n.iri) {
		p.stamps[n.iri] = stamp{of: n.partOf, graph: d.Graph, isStale: p.stamps[n.iri].isStale}
		return false, nil
	}
	if err := p.restoreLossyValues(format, d); err != nil {
		return false, err
	}
	_, changed, err = p.writer.PutPart(project, d)
	if changed && kind == resource.ReviewParts && !p.writer.Caller.MaySetCreator(project) {
		return false, fault.ImportOfReview.With(string(n.iri))
	}
	if iri := of + rdf.IRI(kind.Path); changed && kind.IsOrder {
		p.stamps[iri] = stamp{of: n.partOf, graph: p.stamps[iri].graph, isStale: true}
	}
	return changed, err
}

// A stamp is what an import knows of one; see resource.PartKind.IsOrder.
type stamp struct {
	of      nodeID
	graph   rdf.Graph // nil unless a document has it
	isStale bool      // the import has changed a part that it stands for
}

// storeStamps stores the new stamps, and changes those whose parts have changed.
func (p *plan) storeStamps() error {
	for _, iri := range slices.Sorted(maps.Keys(p.stamps)) {
		s := p.stamps[iri]
		of, _ := resource.CutPartIRI(iri)
		project, err := p.writer.ProjectForPartOf(of, p.nodes[s.of].project)
		if err != nil {
			return err
		}
		stored, err := p.writer.ForeignTriples(iri)
		if err != nil {
			return err
		}
		rec := &record.Record{Header: record.Header{IRI: iri}, Graph: s.graph}
		switch {
		case len(stored) > 0 && !s.isStale:
			continue
		case len(stored) > 0:
			rec.Graph = stored
			rec = p.writer.Tx.Stamped(rec)
		}
		if _, _, err := p.writer.PutPart(project, rec.Description()); err != nil {
			return err
		}
	}
	return nil
}

// restoreLossyValues replaces those of a part's triples that are stored ones as a format shows them.
func (p *plan) restoreLossyValues(format merge.Format, d rdf.Description) error {
	if format.Show == nil || p.wasEmpty {
		return nil
	}
	stored, err := p.writer.ForeignTriples(d.Subject.IRI())
	originals := map[rdf.Triple]rdf.Triple{}
	for _, t := range stored {
		if shown, ok := format.Shown(t); ok && t.Subject.IsIRI() && !t.Object.IsBlank() {
			originals[shown] = t
		}
	}
	for i, t := range d.Graph {
		if original, ok := originals[t]; ok {
			d.Graph[i] = original
		}
	}
	return err
}

var attachmentAttribute = regexp.MustCompile(`(\s(?:src|href|data)=["'])` + resource.ResourcesPath + `([^/"'<>\s]+)` + resource.AttachmentsPath + `/`)

// moveAttachmentPaths makes the pictures and files in a record's markup follow their resources to new
// identifiers. Their paths are relative to the server that the record comes from.
func (p *plan) moveAttachmentPaths(from *node, g rdf.Graph) (err error) {
	for i, t := range g {
		if p.asIs || !literal.IsMarkup(t.Object) || !strings.Contains(t.Object.Value(), resource.AttachmentsPath+"/") {
			continue
		}
		source, _ := mentionIn(from.name.IRI())
		markup := attachmentAttribute.ReplaceAllStringFunc(t.Object.Value(), func(attribute string) string {
			match := attachmentAttribute.FindStringSubmatch(attribute)
			former := rdf.IRI(source.base) + resource.IRIOf(match[2])
			if source.base == "" {
				former = resource.IRIOf(p.prefix + match[2])
			}
			moved, failure := p.renamed(former.Term())
			if failure != nil {
				err = failure
			}
			if _, ok := resource.IdentifierOf(moved.IRI()); !ok {
				return attribute
			}
			return match[1] + moved.Value() + resource.AttachmentsPath + "/"
		})
		g[i].Object = rdf.Typed(markup, t.Object.Datatype())
	}
	return err
}
