package rdfio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// existing returns the resource that is at an IRI or came from it, or nil.
func (p *plan) existing(iri rdf.IRI) (*resource.Resource, error) {
	if p.wasEmpty || p.asIs {
		return nil, nil
	}
	if _, ok := resource.IdentifierOf(iri); ok {
		if res, err := p.writer.Get(iri); !resource.IsAbsent(err) {
			return res, err
		}
	}
	res, err := p.writer.GetByOrigin(iri)
	if resource.IsAbsent(err) {
		return nil, nil
	}
	return res, err
}

// deleted returns the resource that a node would restore, or nil. A table names
// such a resource by its IRI, since the origins of rows can fit unrelated ones.
func (p *plan) deleted(n *node, origin rdf.IRI) (*resource.Resource, error) {
	if p.wasEmpty || n.shape == nil {
		return nil, nil
	}
	if _, ok := resource.IdentifierOf(origin); ok {
		res, err := p.writer.Importable(origin, p.options.Project)
		if err != nil {
			return nil, err
		}
		if res != nil {
			return p.copyOrOriginal(n, res)
		}
	}
	if n.isRow {
		return nil, nil
	}
	return p.writer.RestorableByOrigin(origin, n.identifier, p.options.Project)
}

// copyOrOriginal returns the copy that release 1 made of a deleted resource, or else that
// resource. An import that describes the copy too means both. A table has chosen already.
func (p *plan) copyOrOriginal(n *node, deleted *resource.Resource) (*resource.Resource, error) {
	if n.isRow {
		return deleted, nil
	}
	res, err := CopyOfDeleted(p.writer.Reader, deleted)
	if res == nil || p.nodes[p.iris[res.IRI]].described {
		return deleted, err
	}
	return res, err
}

// recognize marks as resources the named subjects that have a shape or are stored as
// one. It returns an error if the documents seem to come from another store with the same URIs.
func (p *plan) recognize() error {
	compared := make([]bool, len(p.nodes))
	for id := range p.nodes {
		n := &p.nodes[id]
		if !n.described || n.name.IsBlank() && n.shape == nil {
			continue
		}
		if !p.wasEmpty && n.shape != nil && !n.isRow { // a table has compared its rows itself
			_, compared[id] = resource.IdentifierOf(n.name.IRI())
		}
		if compared[id] {
			continue
		}
		if _, err := p.recognizeNode(n); err != nil {
			return err
		}
	}
	return p.recognizeAndCompare(compared)
}

// recognizeNode returns the resource that a node would update or restore, or nil, and records that in the node.
func (p *plan) recognizeNode(n *node) (*resource.Resource, error) {
	origin, err := p.originOf(n)
	if err != nil {
		return nil, err
	}
	res, err := p.existing(origin)
	if res == nil && err == nil {
		res, err = p.deleted(n, origin)
	}
	if err != nil {
		return nil, err
	}
	if res != nil {
		n.iri, n.project, n.exists, n.replaces = res.IRI, res.Project, !res.Deleted, res.Deleted
		n.restores = res.Deleted && res.Version != 0
	}
	n.isResource = res != nil || n.shape != nil && n.name.IsIRI()
	return res, nil
}

// assignIRIs gives each record its IRI. Resources keep their own IRIs first, then their
// identifiers where they can, and only then do the others get new ones.
func (p *plan) assignIRIs() error {
	assigned := map[rdf.IRI]bool{}
	for id := range p.nodes {
		n := &p.nodes[id]
		identifier, isLocal := resource.IdentifierOf(n.name.IRI())
		switch {
		case assigned[n.iri]:
			first := slices.IndexFunc(p.runs, func(r run) bool { return r.subject == nodeID(id) })
			return p.withLocation(p.runs[first], n, fault.ImportedTwice.With(string(n.iri)))
		case n.iri != "":
		case isLocal && n.described && !p.writer.IsTaken(n.name.IRI()) && n.owner == nodeID(id):
			n.iri = n.name.IRI()
			if n.isResource {
				p.writer.AdvanceSequence(identifier)
			}
		default:
			continue
		}
		assigned[n.iri] = true
		if n.replaces {
			p.writer.WillReplace(n.iri, n.shape)
		}
	}
	p.reserveMentioned(assigned)
	for id := range p.nodes {
		n := &p.nodes[id]
		if wanted := resource.IRIOf(n.identifier); n.isResource && n.iri == "" && resource.IsIdentifier(n.identifier) && !assigned[wanted] && p.writer.CanAssign(wanted) {
			n.iri = wanted
			assigned[wanted] = true
			p.writer.AdvanceSequence(n.identifier)
		}
	}
	p.advanceSequence()
	for id := range p.nodes {
		var err error
		switch n := &p.nodes[id]; {
		case n.iri != "" || n.owner != nodeID(id):
		case n.isResource:
			n.iri = p.writer.NewIRI(func(iri rdf.IRI) bool { return assigned[iri] })
		case n.described || n.name.IsBlank():
			n.iri, err = p.originOf(n)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// freeUUID returns the UUID in a urn:uuid: origin, if no resource has it.
func (p *plan) freeUUID(origin rdf.IRI) uuid.UUID {
	if text, ok := strings.CutPrefix(string(origin), "urn:uuid:"); ok {
		// Only the canonical form counts, or two subjects of this import could get one UUID.
		if id, err := uuid.Parse(text); err == nil && id.String() == text {
			if _, err := p.writer.GetByUUID(id); resource.IsAbsent(err) {
				return id
			}
		}
	}
	return uuid.Nil
}

// rewrite gives every node in g its new IRI.
func (p *plan) rewrite(g rdf.Graph) (err error) {
	var from, to rdf.Term
	for i := range g {
		t := &g[i]
		if t.Subject != from {
			from = t.Subject
			to, err = p.renamed(from)
			if err != nil {
				return err
			}
		}
		object, err := p.renamed(t.Object)
		if err != nil {
			return err
		}
		t.Subject, t.Predicate, t.Object = to, p.rebased(t.Predicate), object
	}
	return nil
}

func (p *plan) renamed(term rdf.Term) (rdf.Term, error) {
	if term.IsLiteral() {
		return term, nil
	}
	if n := &p.nodes[p.find(term)]; n.iri != "" {
		return n.iri.Term(), nil
	}
	iri := term.IRI()
	if whole := &p.nodes[p.whole(iri)]; whole.isResource || whole.partOf != 0 && whole.iri != "" {
		return (whole.iri + iri[len(whole.name.IRI()):]).Term(), nil
	}
	if _, isLocal := resource.IdentifierOf(iri); isLocal || term.IsBlank() || p.wasEmpty {
		return term, nil
	}
	iri = p.rebased(iri)
	earlier, known := p.earlier[iri]
	if !known {
		const most = 100_000
		if p.earlier == nil || len(p.earlier) == most {
			p.earlier = map[rdf.IRI]rdf.IRI{}
		}
		res, err := p.linked(iri)
		if err != nil {
			return term, err
		}
		if res != nil {
			earlier = res.IRI
		}
		p.earlier[rdf.IRI(strings.Clone(string(iri)))] = earlier
	}
	return cmp.Or(earlier, iri).Term(), nil
}
