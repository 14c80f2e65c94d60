package sparql_test

import (
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
)

// path returns the pairs of terms that a path connects (section 18.4). A zero end is a variable.
func (n naive) path(from rdf.Term, p *syntax.Path, to rdf.Term) (pairs [][2]rdf.Term) {
	switch p.Kind {
	case syntax.Link, syntax.Negated:
		var predicate rdf.Term
		if p.Kind == syntax.Link {
			predicate = p.IRIs[0].Term()
		}
		for _, t := range n.active.match(from, predicate, to) {
			n.spend(1)
			if slices.Contains(p.IRIs, t.Predicate) == (p.Kind == syntax.Link) {
				pairs = append(pairs, [2]rdf.Term{t.Subject, t.Object})
			}
		}
	case syntax.Inverse:
		pairs = reversed(n.path(to, p.Parts[0], from))
	case syntax.Alternative:
		for _, part := range p.Parts {
			pairs = append(pairs, n.path(from, part, to)...)
		}
	case syntax.Sequence:
		pairs = n.sequence(from, p.Parts, to)
	default:
		pairs = n.repeated(from, p, to)
	}
	return slices.DeleteFunc(pairs, func(ends [2]rdf.Term) bool {
		return !from.IsZero() && ends[0] != from || !to.IsZero() && ends[1] != to
	})
}

func reversed(pairs [][2]rdf.Term) [][2]rdf.Term {
	for i := range pairs {
		slices.Reverse(pairs[i][:])
	}
	return pairs
}

// sequence joins the parts of a path by a variable between each two.
func (n naive) sequence(from rdf.Term, parts []*syntax.Path, to rdf.Term) (pairs [][2]rdf.Term) {
	if len(parts) == 1 {
		return n.path(from, parts[0], to)
	}
	rest := map[rdf.Term][]rdf.Term{}
	for _, ends := range n.sequence(rdf.Term{}, parts[1:], to) {
		rest[ends[0]] = append(rest[ends[0]], ends[1])
	}
	for _, ends := range n.path(from, parts[0], rdf.Term{}) {
		n.spend(len(rest[ends[1]]))
		for _, last := range rest[ends[1]] {
			pairs = append(pairs, [2]rdf.Term{ends[0], last})
		}
	}
	return pairs
}

// repeated evaluates the operators *, + and ?.
func (n naive) repeated(from rdf.Term, p *syntax.Path, to rdf.Term) (pairs [][2]rdf.Term) {
	starts := []rdf.Term{from}
	switch {
	case from.IsZero() && !to.IsZero():
		inverse := &syntax.Path{Kind: syntax.Inverse, Parts: p.Parts}
		return reversed(n.repeated(to, &syntax.Path{Kind: p.Kind, Parts: []*syntax.Path{inverse}}, from))
	case from.IsZero():
		starts = n.active.nodes
	}
	for _, start := range starts {
		seen := map[rdf.Term]bool{}
		reach := func(term rdf.Term) (isNew bool) {
			n.spend(1)
			if seen[term] {
				return false
			}
			seen[term], pairs = true, append(pairs, [2]rdf.Term{start, term})
			return true
		}
		if p.Kind != syntax.OneOrMore {
			reach(start)
		}
		for queue := []rdf.Term{start}; len(queue) > 0; queue = queue[1:] {
			for _, ends := range n.path(queue[0], p.Parts[0], rdf.Term{}) {
				if reach(ends[1]) && p.Kind != syntax.ZeroOrOne {
					queue = append(queue, ends[1])
				}
			}
		}
	}
	return pairs
}
