package exec

import (
	"math"
	"slices"

	"oslcd/store/internal/sparql/syntax"
)

// unknown is the estimate for a pattern about which nothing is known.
const unknown = math.MaxInt32

// selectiveFirst returns a copy of a join's parts. If a later one starts from far fewer subjects than
// the first, and narrows that one's lookups, it is moved to the front.
func (s scope) selectiveFirst(parts []syntax.Pattern) []syntax.Pattern {
	const factor = 4
	parts = slices.Clone(parts)
	leading, ok := leadingPattern(parts[0]).(*syntax.BGP)
	if !ok || s.graph != &s.evaluation.graph { // the graph of a GRAPH is not known yet
		return parts
	}
	first, narrowing := s.variablesOf(parts[0]), s.variablesOf(leading).certain
	if !first.mentioned.intersection(s.incoming).isEmpty() {
		return parts
	}
	best, fewest := 0, unknown
	for i := 1; i < len(parts); i++ {
		v := s.variablesOf(parts[i])
		if v.certain.intersection(narrowing).isEmpty() || !narrowing.covers(v.possible.intersection(first.mentioned)) {
			continue // the first part would gain nothing, or would have to hide a variable
		}
		if n := s.estimate(parts[i]); n < fewest {
			best, fewest = i, n
		}
	}
	if best > 0 && fewest < s.estimate(parts[0])/factor {
		part := parts[best]
		copy(parts[1:], parts[:best])
		parts[0] = part
	}
	return parts
}

// inputOf returns the pattern with each of whose solutions another does something, or nil.
func inputOf(p syntax.Pattern) syntax.Pattern {
	switch p := p.(type) {
	case *syntax.LeftJoin:
		return p.Left
	case *syntax.Minus:
		return p.Left
	case *syntax.Filter:
		return p.Input
	case *syntax.Extend:
		return p.Input
	}
	return nil
}

// leadingPattern returns the part of a pattern that was written first.
func leadingPattern(p syntax.Pattern) syntax.Pattern {
	if join, ok := p.(*syntax.Join); ok {
		return leadingPattern(join.Parts[0])
	} else if input := inputOf(p); input != nil {
		return leadingPattern(input)
	}
	return p
}

// estimate returns about how many subjects a pattern starts from, in the default graph.
func (s scope) estimate(p syntax.Pattern) (n int) {
	s.terms.Step()
	switch p := p.(type) {
	case nil:
		return unknown
	case *syntax.BGP:
		return s.estimateBGP(p)
	case *syntax.Join:
		n = unknown
		for _, part := range p.Parts {
			n = min(n, s.estimate(part))
		}
		return n
	case *syntax.Union:
		for _, part := range p.Parts {
			n += min(s.estimate(part), unknown-n)
		}
		return n
	}
	return s.estimate(inputOf(p))
}

func (s scope) estimateBGP(p *syntax.BGP) int {
	if n, ok := s.estimates[p]; ok {
		return n
	}
	b, n := s.newBGP(p), unknown
	b.planned, b.sets = *s.graph, map[syntax.Var]Set{}
	for i := range b.triples {
		if t := &b.triples[i]; !t.Subject.IsVar() {
			n = min(n, 1)
		} else if set := b.scanned(t); set != nil {
			n = min(n, set.Len())
		}
	}
	if s.estimates == nil {
		s.estimates = map[*syntax.BGP]int{}
	}
	s.estimates[p] = n
	return n
}
