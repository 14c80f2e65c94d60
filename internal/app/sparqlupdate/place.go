package sparqlupdate

import (
	"context"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A plan is the drafts of all that a request changes. This file finds the draft for each triple.
type plan struct {
	evaluation
	ctx    context.Context
	reader *resource.Reader // valid until the plan is complete

	drafts   []*draft
	triples  int                   // how many were set
	byRecord map[rdf.IRI]*draft    // the stored ones
	byName   map[rdf.Term][]*draft // an entry, even an empty one, says that the store has been asked
	holders  map[rdf.Term][]*draft // those that have, or had, triples about a node other than their own
	held     map[heldNode]bool     // the same, as a set
	searched map[rdf.Triple]bool   // the patterns whose holders have been looked for
	imported map[rdf.Term]rdf.Term // the resources that came from foreign IRIs; zero for an IRI that has none

	formerURIs listing.FormerURIs
}

type heldNode struct {
	node rdf.Term
	by   *draft
}

func newPlan(ctx context.Context, r *resource.Reader, e evaluation) *plan {
	return &plan{
		evaluation: e, ctx: ctx, reader: r, byRecord: map[rdf.IRI]*draft{}, byName: map[rdf.Term][]*draft{},
		holders: map[rdf.Term][]*draft{}, held: map[heldNode]bool{}, searched: map[rdf.Triple]bool{}, imported: map[rdf.Term]rdf.Term{},
	}
}

// checkLimits ends a plan that has grown too large, or taken too long.
func (p *plan) checkLimits() error {
	if len(p.byRecord) > maxRecords || p.triples > maxTriples {
		return tooLarge()
	}
	return p.ctx.Err()
}

func (p *plan) hold(node rdf.Term, d *draft) {
	if key := (heldNode{node, d}); node != d.name && !p.held[key] {
		p.held[key], p.holders[node] = true, append(p.holders[node], d)
	}
}

func (p *plan) set(d *draft, t rdf.Triple, present bool) {
	p.triples++
	d.set(t, present)
	p.hold(t.Subject, d)
	if d.name.IsIRI() {
		p.show(t, d.name, present)
	}
}

func (p *plan) draftOf(rec *record.Record) *draft {
	if d := p.byRecord[rec.IRI]; d != nil {
		return d
	}
	d := newDraft(resource.DescribedIRI(rec.IRI).Term(), rec.Graph)
	d.record, d.resource = rec, p.reader.ResourceOf(rec)
	if d.resource != nil {
		d.kind = resourceKind
	} else if baseurl.IsLocal(d.name.IRI()) && comments.IsComment(rec.Description()) {
		d.kind = commentKind
	} else if _, kind := resource.OwnerOf(rec.Description()); kind != nil && kind != resource.CommentParts {
		d.kind = partKind
	}
	for _, t := range rec.Graph {
		p.hold(t.Subject, d)
		if t.Object.IsBlank() {
			p.hold(t.Object, d)
		}
	}
	p.byRecord[rec.IRI], p.drafts = d, append(p.drafts, d)
	return d
}

func (p *plan) addNew(name rdf.Term) *draft {
	d := newDraft(name, nil)
	p.byName[name], p.drafts = append(p.byName[name], d), append(p.drafts, d)
	return d
}

// named returns the drafts of a subject's own records.
func (p *plan) named(name rdf.Term) ([]*draft, error) {
	found, asked := p.byName[name]
	if asked || !name.IsIRI() {
		return found, nil
	}
	records, err := p.reader.RecordsNamed(name.IRI())
	for _, rec := range records {
		found = append(found, p.draftOf(rec))
	}
	p.byName[name] = found
	return found, err
}

// resourceOf returns the draft of the stored resource that a node is, or is a hash node of, or nil.
func (p *plan) resourceOf(node rdf.Term) (*draft, error) {
	identifier, rest, ok := resource.CutResourceIRI(node.IRI())
	if !ok || rest != "" && rest[0] != '#' {
		return nil, nil
	}
	found, err := p.named(resource.IRIOf(identifier).Term())
	if len(found) == 0 || found[0].resource == nil {
		return nil, err
	}
	return found[0], err
}

// about returns the drafts that may have triples with a subject, and with a predicate unless that is "".
func (p *plan) about(subject rdf.Term, predicate rdf.IRI) ([]*draft, error) {
	if d, err := p.resourceOf(subject); d != nil || err != nil {
		return []*draft{d}, err
	}
	if err := p.search(rdf.Triple{Subject: subject, Predicate: predicate}); err != nil {
		return nil, err
	}
	own, err := p.named(subject)
	return slices.Concat(own, p.holders[subject]), err
}

// search makes drafts of the records that match a pattern without an object.
func (p *plan) search(pattern rdf.Triple) error {
	if pattern.Subject.IsBlank() {
		if graph := p.overlay.GraphOf(pattern.Subject); graph != "" {
			_, err := p.named(p.base.Local(graph).Term())
			return err
		}
		return nil
	}
	if p.searched[pattern] {
		return nil
	}
	p.searched[pattern] = true
	for q, err := range p.reader.View.Match(p.ctx, pattern.Subject, pattern.Predicate, rdf.Term{}) {
		if err != nil {
			return err
		}
		if _, err := p.named(resource.DescribedIRI(q.Graph.IRI()).Term()); err != nil {
			return err
		}
		if err := p.checkLimits(); err != nil {
			return err
		}
	}
	return nil
}

// delete removes a triple from a named graph, or else from every record that has it.
func (p *plan) delete(q rdf.Quad) error {
	holders, err := p.named(q.Graph)
	if q.Graph.IsZero() || p.isRead && err == nil {
		holders, err = p.about(q.Subject, q.Predicate)
	}
	if err != nil {
		return err
	}
	stays := false
	for _, d := range holders {
		switch t := d.meant(q.Triple, p.base); {
		case !q.Graph.IsZero() && q.Graph != d.name:
			stays = stays || d.has(t)
		case d.has(t) || d.isChildLink(t):
			p.set(d, t, false)
			p.show(t, rdf.Term{}, false)
		}
	}
	if stays {
		p.show(q.Triple, rdf.Term{}, true)
	}
	return p.checkLimits()
}

func (p *plan) insert(quads []rdf.Quad) error {
	for _, q := range quads {
		if err := p.findImported(q); err != nil {
			return err
		}
	}
	for _, q := range quads {
		for _, node := range [...]*rdf.Term{&q.Subject, &q.Object, &q.Graph} {
			if here := p.imported[*node]; !here.IsZero() {
				*node = here
			}
		}
		targets, err := p.targets(q)
		if err != nil {
			return err
		}
		for _, d := range targets {
			p.set(d, q.Triple, true)
		}
		p.show(q.Triple, rdf.Term{}, true)
		if q.Object.IsBlank() { // which may have to be copied from its record
			if err := p.search(rdf.Triple{Subject: q.Object}); err != nil {
				return err
			}
		}
		if err := p.checkLimits(); err != nil {
			return err
		}
	}
	return nil
}

// findImported looks for the resource that was made of a quad's subject, by an import or an earlier update.
func (p *plan) findImported(q rdf.Quad) error {
	iri := q.Subject.IRI()
	if _, asked := p.imported[q.Subject]; asked || iri == "" || baseurl.IsLocal(iri) || !q.Graph.IsZero() && q.Graph != q.Subject {
		return nil
	}
	p.imported[q.Subject] = rdf.Term{}
	if own, err := p.named(q.Subject); len(own) > 0 || err != nil {
		return err
	}
	found, err := p.reader.GetByOrigin(iri)
	if resource.IsAbsent(err) {
		found, err = p.formerURIs.Get(p.reader, iri)
	}
	if err != nil {
		return err
	} else if found != nil {
		p.imported[q.Subject] = found.Subject()
	}
	return p.checkLimits()
}

// targets returns the drafts that a triple is to be inserted into. A foreign subject that the
// caller may only read gets a new one, since each project keeps its own triples about it.
func (p *plan) targets(q rdf.Quad) ([]*draft, error) {
	name := q.Graph
	if name.IsZero() {
		if d, err := p.resourceOf(q.Subject); d != nil || err != nil {
			return []*draft{d}, err
		}
		name = q.Subject
	} else if iri := q.Subject.IRI(); baseurl.IsLocal(iri) && !isGenerated(iri) && q.Subject != name && !strings.HasPrefix(string(iri), name.Value()+"#") {
		return nil, fault.UpdateInWrongGraph.With(q.Subject.String(), name.String())
	}
	own, err := p.named(name)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(own, p.mayWrite); i >= 0 {
		return own[i : i+1], nil
	} else if len(own) > 0 && baseurl.IsLocal(name.IRI()) { // so that the caller is told of the missing role
		return own, nil
	}
	if q.Graph.IsZero() {
		holders, err := p.about(name, "")
		if name.IsIRI() {
			holders = slices.DeleteFunc(holders, func(d *draft) bool { return !p.mayWrite(d) })
		}
		if len(holders) > 0 || err != nil {
			return holders, err
		}
	}
	return []*draft{p.addNew(name)}, nil
}

func (p *plan) mayWrite(d *draft) bool {
	return d.record == nil || p.reader.Caller.RoleIn(p.reader.Catalog.Project(d.record.Project)) >= access.CanWrite
}

// isGenerated reports whether an IRI is one that an import has given to a blank node.
func isGenerated(iri rdf.IRI) bool { return strings.HasPrefix(string(iri), baseurl.SkolemPath) }

// isManagedLink reports whether a triple ties a record to a project or to a resource here, as only the server may.
func isManagedLink(t rdf.Triple) bool {
	return (t.Predicate == vocab.OSLCServiceProvider || t.Predicate == vocab.OwnCommentOn || t.Predicate == terms.OwnPartOf) && baseurl.IsLocal(t.Object.IRI())
}
