package resource

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/merge"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Unnamed stands for the last part of a new resource's or comment's IRI while the body
// that creates it is read, so that relative IRIs resolve as against the real one.
const Unnamed = "~new"

// FindSubject returns a request's graph with the node that it is about: the Unnamed
// one or the address that it was sent to, if the graph says anything of that, and else
// its one root, or its one node of a known type. Link labels are not candidates.
// What the graph says about this server's versions is left out.
func FindSubject(g rdf.Graph, address rdf.IRI, s *shapes.Schema) (rdf.Description, error) {
	if slices.ContainsFunc(g, isAboutVersion) {
		g = slices.DeleteFunc(slices.Clone(g), isAboutVersion)
	}
	nodes := graphs.NodesOf(g)
	for _, iri := range [...]rdf.IRI{IRIOf(Unnamed), address + "/" + Unnamed, address} {
		if nodes[iri.Term()] != nil {
			return rdf.Description{Subject: iri.Term(), Graph: g}, nil
		}
	}
	referred := map[rdf.Term]bool{}
	for _, t := range g {
		if t.Object != t.Subject && !nodes.IsStatement(t.Subject) {
			referred[t.Object] = true
		}
	}
	var all, roots []rdf.Term
	for node := range nodes {
		if !nodes.IsStatement(node) {
			all = append(all, node)
			if !referred[node] {
				roots = append(roots, node)
			}
		}
	}
	if len(all) == 0 {
		return rdf.Description{}, fault.NoSubject
	}
	if len(roots) == 0 { // a cycle
		roots = all
	}
	count := len(roots)
	if count > 1 {
		roots = slices.DeleteFunc(roots, func(node rdf.Term) bool { return s.ShapeOf(nodes[node].Objects(node, vocab.RDFType)) == nil })
	}
	if len(roots) != 1 {
		return rdf.Description{}, fault.SeveralSubjects.With(strconv.Itoa(count))
	}
	return rdf.Description{Subject: roots[0], Graph: g}, nil
}

// isAboutVersion reports whether a triple is one by which a read in a configuration names its version.
func isAboutVersion(t rdf.Triple) bool {
	if t.Predicate != terms.DCIsVersionOf && t.Object != terms.ConfigVersionResourceClass.Term() {
		return false
	}
	_, rest, ok := CutResourceIRI(t.Subject.IRI())
	return ok && strings.HasPrefix(rest, "/versions/")
}

// RenameSubject returns a body's triples with its subject, and that subject's hash
// nodes, under an IRI, which also takes the place of the Unnamed one. Its blank
// nodes get labels that no stored one has. If that changes nothing, it returns the body's own graph.
func RenameSubject(body rdf.Description, iri rdf.IRI) rdf.Graph {
	hash := string(body.Subject.IRI()) + "#"
	unnamed := string(iri[:strings.LastIndexByte(string(iri), '/')+1]) + Unnamed
	named := func(in rdf.IRI) rdf.IRI {
		if rest, ok := strings.CutPrefix(string(in), unnamed); ok && (rest == "" || rest[0] == '#' || rest[0] == '?') {
			return iri + rdf.IRI(rest)
		}
		return in
	}
	rename := func(t rdf.Term) rdf.Term {
		switch {
		case t == body.Subject:
			return iri.Term()
		case t.IsBlank():
			return merge.SentBlank(t)
		case t.IsIRI() && body.Subject.IsIRI() && strings.HasPrefix(t.Value(), hash):
			return (iri + t.IRI()[len(hash)-1:]).Term()
		case t.IsIRI():
			return named(t.IRI()).Term()
		case named(t.Datatype()) != t.Datatype():
			return rdf.Typed(t.Value(), named(t.Datatype()))
		}
		return t
	}
	g, copied := slices.Clip(body.Graph), false
	for i, t := range body.Graph {
		renamed := rdf.Triple{Subject: rename(t.Subject), Predicate: named(t.Predicate), Object: rename(t.Object)}
		if renamed == t {
			continue
		}
		if !copied {
			g, copied = slices.Clone(g), true
		}
		g[i] = renamed
	}
	return g
}
