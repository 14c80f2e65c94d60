package rdfio

import (
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
)

// A mention is a resource that a triple names, of this server or of another oslcd.
type mention struct {
	base       string // "" for this server
	identifier string
}

func mentionIn(iri rdf.IRI) (mention, bool) {
	at := 0
	if !baseurl.IsLocal(iri) {
		if !strings.Contains(string(iri), resource.ResourcesPath) { // much quicker than LastIndex, and true of most
			return mention{}, false
		}
		at = strings.LastIndex(string(iri), resource.ResourcesPath)
	}
	identifier, _, ok := resource.CutResourceIRI(iri[at:])
	return mention{string(iri[:at]), identifier}, ok && (at == 0 || literal.IsDigits(identifier))
}

// recordMentions records the resources that triples name, except those that the import has described.
func (s *spool) recordMentions(g rdf.Graph) {
	for iri := range resource.MentionedIRIs(g) {
		m, ok := mentionIn(iri)
		if ok && !s.nodes[s.iris[iri[:len(m.base)+len(resource.ResourcesPath)+len(m.identifier)]]].described && !s.mentions[m] {
			s.mentions[mention{strings.Clone(m.base), strings.Clone(m.identifier)}] = true
		}
	}
}

// reserveMentioned reserves the local IRIs that the import mentions, so that no other subject gets them.
// The import counts as an export if some resource comes under a URI of this server.
func (p *plan) reserveMentioned(assigned map[rdf.IRI]bool) {
	isExport := slices.ContainsFunc(p.nodes, func(n node) bool { return n.isResource && baseurl.IsLocal(n.name.IRI()) })
	for m := range p.mentions {
		if iri := resource.IRIOf(m.identifier); m.base == "" && !assigned[iri] {
			p.writer.Reserve(iri, isExport)
		}
	}
}

// advanceSequence advances the identifier sequence past the mentioned numbers. Those
// of a server whose resources move here count too, since this one may come to have its URL.
func (p *plan) advanceSequence() {
	moving := map[string]bool{"": true}
	for id := range p.nodes {
		if n := &p.nodes[id]; n.isResource {
			if m, ok := mentionIn(n.name.IRI()); ok && n.iri == resource.IRIOf(m.identifier) {
				moving[m.base] = true
			}
		}
	}
	p.writer.AdvanceSequenceIfNear(func(yield func(string) bool) {
		for m := range p.mentions {
			if moving[m.base] && !yield(m.identifier) {
				return
			}
		}
	})
}
