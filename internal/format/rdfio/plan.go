package rdfio

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// A plan decides, for each node of a spool, which record holds it and which IRI it gets.
type plan struct {
	*spool
	writer         *resource.Writer
	comments       *comments.Import
	options        Options
	project        *catalog.Project
	followProvider bool
	untyped        *shapes.Shape // the shape of subjects without a type, or nil

	keptProject *catalog.Project // of the subjects that are not resources
	wasEmpty    bool             // the store had no records, so lookups can be skipped
	records     int
	refusedRows bool
	stamps      map[rdf.IRI]stamp
	earlier     map[rdf.IRI]rdf.IRI // caches the resources that earlier imports made of IRIs which this one only links to

	firstNames, firstFolders map[rdf.IRI]rdf.IRI // see recognizeFiles
	formerURIs               listing.FormerURIs
}

func (p *plan) make() error {
	for id := range p.nodes {
		if n := &p.nodes[id]; n.described && !n.typed && n.labels == 0 && n.referrers == nil && !p.isHashNode(n) && p.partPath(n) == "" {
			n.shape = p.untyped
		}
	}
	p.wasEmpty = p.writer.Version() == 0
	if err := p.writer.IndexDeletedOrigins(); err != nil {
		return err
	}
	if err := p.recognizeFiles(); err != nil {
		return err
	}
	if err := p.recognize(); err != nil {
		return err
	}
	p.assignOwners()
	p.assignProjects()
	if err := p.assignIRIs(); err != nil {
		return err
	}
	if err := p.assignPartIRIs(); err != nil {
		return err
	}
	for i := range p.runs {
		r := &p.runs[i]
		// A resource's named graph, as our own N-Quads have it, is that resource's.
		subject := &p.nodes[r.subject]
		r.owner = subject.owner
		inResource := p.nodes[r.graph].isResource && !subject.isResource && !subject.name.IsBlank() // assignOwners has placed a blank node
		if inResource || p.asIs && r.graph != 0 {
			r.owner = r.graph
		}
	}
	// A record's own triples come first, so that messages name their line.
	slices.SortStableFunc(p.runs, func(a, b run) int {
		return cmp.Or(cmp.Compare(a.owner, b.owner), compareBools(a.subject != a.owner, b.subject != b.owner))
	})
	for i, r := range p.runs {
		if i == 0 || r.owner != p.runs[i-1].owner {
			p.records++
		}
	}
	return nil
}

// assignProjects gives each new resource its project, and the other subjects theirs.
func (p *plan) assignProjects() {
	several := false
	for id := range p.nodes {
		if n := &p.nodes[id]; n.isResource {
			n.project = cmp.Or(n.project, p.projectNamed(p.nodes[n.provider].name.IRI()))
			p.keptProject = cmp.Or(p.keptProject, n.project)
			several = several || n.project.Key != p.keptProject.Key
		}
	}
	if several || p.keptProject == nil || !p.followProvider {
		p.keptProject = p.project
	}
}

// projectNamed returns the project for a new resource, given its service provider, which may be "".
func (p *plan) projectNamed(provider rdf.IRI) *catalog.Project {
	if p.followProvider && provider != "" {
		project, err := p.writer.Project(naming.LocalName(provider))
		if err == nil && strings.HasSuffix(string(provider), string(project.IRI())) {
			return project
		}
	}
	return p.project
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// whole returns the node whose IRI is this one's without its fragment, or 0.
func (p *plan) whole(iri rdf.IRI) nodeID {
	if document, _, ok := strings.Cut(string(iri), "#"); ok {
		return p.iris[rdf.IRI(document)]
	}
	return 0
}

func (p *plan) isHashNode(n *node) bool { return p.nodes[p.whole(n.name.IRI())].described }

// assignOwners puts a hash node with its resource, a statement with the subject
// whose link it labels, and a blank node with the resource in whose graph it is, or
// else the record that refers to it. A blank node that several records refer to,
// or none, is a record of its own.
func (p *plan) assignOwners() {
	parents := make([]nodeID, len(p.nodes))
	for id := range p.nodes {
		parents[id] = p.parentOf(nodeID(id))
	}
	for _, r := range p.runs {
		if subject := &p.nodes[r.subject]; subject.name.IsBlank() && !subject.isResource && p.nodes[r.graph].isResource {
			parents[r.subject] = r.graph
		}
	}
	if p.asIs {
		p.separateGraphs(parents)
	}
	for stable := false; !stable; {
		p.followParents(parents)
		stable = true
		for id := range p.nodes {
			n := &p.nodes[id]
			elsewhere := func(referrer nodeID) bool { return p.nodes[referrer].owner != n.owner }
			if parents[id] != 0 && n.referrers != nil && slices.ContainsFunc(*n.referrers, elsewhere) {
				parents[id], stable = 0, false
			}
		}
	}
	for id := range p.nodes {
		n := &p.nodes[id]
		n.isResource = n.isResource || n.shape != nil && n.owner == nodeID(id)
	}
}

func (p *plan) parentOf(id nodeID) nodeID {
	n := &p.nodes[id]
	switch whole := p.whole(n.name.IRI()); {
	case n.isResource:
		return 0
	case p.nodes[whole].isResource || p.partPath(&p.nodes[whole]) != "":
		return whole
	case p.nodes[n.labels].described && (n.name.IsBlank() || p.nodes[n.labels].shape != nil):
		return n.labels
	case n.referrers != nil:
		for _, referrer := range *n.referrers {
			if p.nodes[referrer].labels != id { // the label of one of its own links
				return referrer
			}
		}
	}
	return 0
}

// followParents sets each node's owner to its topmost ancestor. A
// cycle is cut where it closes.
func (p *plan) followParents(parents []nodeID) {
	const onPath = -1
	for id := range p.nodes {
		p.nodes[id].owner = 0
	}
	var path []nodeID
	for id := 1; id < len(p.nodes); id++ {
		top := nodeID(id)
		for path = path[:0]; p.nodes[top].owner == 0; top = cmp.Or(parents[top], top) {
			p.nodes[top].owner = onPath
			path = append(path, top)
		}
		owner := p.nodes[top].owner
		if owner == onPath {
			// Of a cycle, the node that the document mentions first becomes the record.
			owner = slices.Min(path[slices.Index(path, top):])
			parents[owner] = 0
		}
		for _, member := range path {
			p.nodes[member].owner = owner
		}
	}
}
