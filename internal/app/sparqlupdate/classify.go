package sparqlupdate

import (
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// complete decides what each new subject is, and moves those that are parts into their records. That waits
// for the last operation, since a client may insert one triple at a time, in any order.
func (p *plan) complete() error {
	var added []*draft
	linked := map[rdf.Term]bool{}
	for _, d := range p.drafts {
		inserted := d.inserted()
		for _, t := range inserted {
			if t.Object.IsBlank() {
				linked[t.Object] = true
			}
		}
		if d.record == nil && len(inserted) > 0 {
			added = append(added, d)
		}
	}
	for _, d := range added {
		d.kind = p.kindOf(d, linked[d.name])
	}
	var loose []*draft
	for _, d := range added {
		if moved, err := p.moveToOwner(d); err != nil {
			return err
		} else if !moved && d.kind == innerKind {
			loose = append(loose, d)
		}
	}
	copied, err := p.copyBlankNodes()
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(loose, func(d *draft) bool { return !copied[d.name] }); i >= 0 {
		return fault.UpdateWithLooseNode.With(p.reader.Catalog.Schema.Name(loose[i].inserted()[0].Predicate))
	}
	p.drafts = slices.DeleteFunc(p.drafts, func(d *draft) bool {
		return d.kind == innerKind || d.record == nil && len(d.inserted()) == 0 || len(d.touched) == 0
	})
	if len(p.drafts) > maxRecords {
		return tooLarge()
	}
	return nil
}

func (p *plan) kindOf(d *draft, isLinked bool) kind {
	g := d.inserted()
	shape := shapeOf(p.reader.Catalog.Schema, d.name, g)
	isInline := isLinked && shape.Is(vocab.FOAFPersonClass) && g.Object(d.name, vocab.OSLCServiceProvider).IsZero()
	switch {
	case shape != nil && !isInline:
		return resourceKind
	case !commentedResource(d.name, g).IsZero():
		return commentKind
	case d.name.IsBlank():
		return innerKind
	}
	return foreignKind
}

func shapeOf(s *shapes.Schema, subject rdf.Term, g rdf.Graph) *shapes.Shape {
	return s.ShapeOf(g.Objects(subject, vocab.RDFType))
}

// commentedResource returns what a subject is a comment on, or the zero Term.
func commentedResource(subject rdf.Term, g rdf.Graph) rdf.Term {
	on, ok := strings.CutSuffix(string(g.Object(subject, vocab.OSLCPartOfDiscussion).IRI()), resource.DiscussionPath)
	if ok && baseurl.IsLocal(rdf.IRI(on)) {
		return rdf.IRI(on).Term()
	}
	return g.Object(subject, vocab.OwnCommentOn)
}

// moveToOwner moves a link's label to the link's subject, and a hash node to its new resource.
func (p *plan) moveToOwner(d *draft) (moved bool, err error) {
	if d.kind == resourceKind || d.kind == commentKind {
		return false, nil
	}
	g := d.inserted()
	var owner *draft
	if document, _, isHash := strings.Cut(string(d.name.IRI()), "#"); isHash {
		owner = p.newResource(rdf.IRI(document).Term())
	}
	if link, isLabel := (graphs.Nodes{d.name: g}).Statement(d.name); isLabel && owner == nil {
		if owner, err = p.ownerOfLabel(d, link.Subject); err != nil {
			return false, err
		}
	}
	if owner == nil {
		return false, nil
	}
	for _, t := range g {
		p.set(owner, t, true)
	}
	d.kind = innerKind
	return true, nil
}

func (p *plan) newResource(name rdf.Term) *draft {
	if own := p.byName[name]; len(own) > 0 && own[len(own)-1].record == nil && own[len(own)-1].kind == resourceKind {
		return own[len(own)-1]
	}
	return nil
}

// ownerOfLabel returns the resource with the subject of a link or, for a label without a name, the foreign subject.
func (p *plan) ownerOfLabel(label *draft, subject rdf.Term) (*draft, error) {
	if d := p.newResource(subject); d != nil {
		return d, nil
	}
	if d, err := p.resourceOf(subject); d != nil || err != nil || label.name.IsIRI() || subject.IsBlank() {
		return d, err
	}
	targets, err := p.targets(rdf.Quad{Triple: rdf.Triple{Subject: subject}, Graph: subject})
	if err != nil {
		return nil, err
	}
	return targets[0], nil
}

// copyBlankNodes gives each record its own copy of the blank nodes that it has got links to, since
// records share none. It returns those nodes.
func (p *plan) copyBlankNodes() (copied map[rdf.Term]bool, err error) {
	copied = map[rdf.Term]bool{}
	nodes := map[*draft]graphs.Nodes{}
	for _, d := range p.drafts {
		for i := 0; i < len(d.touched) && d.kind != innerKind; i++ { // which grows
			node := d.touched[i].Object
			source := p.sourceOf(node)
			if source == nil || !d.present[d.touched[i]] || p.held[heldNode{node, d}] {
				continue
			}
			if nodes[source] == nil {
				nodes[source] = graphs.NodesOf(source.graph())
			}
			for _, t := range nodes[source][node] {
				p.set(d, t, true)
			}
			copied[node] = true
			if err := p.checkLimits(); err != nil {
				return nil, err
			}
		}
	}
	return copied, nil
}

// sourceOf returns the draft with the triples of a blank node that is part of a record, or nil.
func (p *plan) sourceOf(node rdf.Term) *draft {
	if !node.IsBlank() {
		return nil
	}
	if own := p.byName[node]; len(own) > 0 {
		if own[0].kind == innerKind {
			return own[0]
		}
		return nil
	}
	if holders := p.holders[node]; len(holders) > 0 {
		return holders[0]
	}
	return nil
}
