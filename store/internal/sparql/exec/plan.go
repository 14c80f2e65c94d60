package exec

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/vocab"
)

// A bgp is a basic graph pattern with the filters that can be tested in it. It is planned when it
// runs, for the active graph and the variables that are bound then.
type bgp struct {
	scope
	triples []triple
	vars    []syntax.Var
	filters []filter
	next    step

	planned Graph
	plans   []plan
	sets    map[syntax.Var]Set
}

type plan struct {
	bound []bool // by position in vars
	run   step
}

// A triple is a triple pattern, with the cells that hold its parts: the row's for a variable.
type triple struct {
	*syntax.Triple
	s, p, o *ID
	search  *search // for the predicate oslcd:search
}

func (s scope) compileBGP(p *syntax.BGP, filters []filter, next step) step {
	if len(p.Triples) == 0 {
		return applying(filters, next)
	}
	b := s.newBGP(p)
	b.filters, b.next = filters, next
	return b.run
}

func (s scope) newBGP(p *syntax.BGP) *bgp {
	b := &bgp{scope: s, vars: s.variablesOf(p).certain.list(), triples: make([]triple, len(p.Triples))}
	for i := range p.Triples {
		b.triples[i] = s.newTriple(&p.Triples[i])
	}
	return b
}

func (s scope) newTriple(pattern *syntax.Triple) triple {
	t := triple{Triple: pattern, s: s.cell(pattern.Subject), o: s.cell(pattern.Object)}
	switch {
	case t.Path != nil:
	case t.Predicate.Term != vocab.OwnSearch.Term():
		t.p = s.cell(t.Predicate)
	case t.Object.Term.IsLiteral():
		t.search = s.search(t.Object.Term.Value())
	default:
		s.terms.Fail(fault.SPARQLSearchNeedsText)
	}
	return t
}

func (s scope) cell(node syntax.Node) *ID {
	if node.IsVar() {
		return &s.row[node.Var]
	}
	return new(s.terms.Intern(node.Term))
}

// hasProperty reports whether the pattern has a constant predicate.
func (t *triple) hasProperty() bool { return t.p != nil && !t.Predicate.IsVar() }

// isCondition reports whether the Set of the pattern's subject decides the whole pattern.
func (t *triple) isCondition() bool { return t.hasProperty() && t.Subject.IsVar() && !t.Object.IsVar() }

func (b *bgp) run() bool {
	if *b.graph != b.planned {
		b.planned, b.plans, b.sets = *b.graph, nil, map[syntax.Var]Set{}
	}
	for i := range b.plans {
		if b.fits(b.plans[i].bound) {
			return b.plans[i].run()
		}
	}
	p := plan{bound: make([]bool, len(b.vars))}
	for i, v := range b.vars {
		p.bound[i] = b.row[v] != 0
	}
	p.run = b.plan()
	const maxPlans = 16
	b.plans = append(b.plans[:min(len(b.plans), maxPlans)], p)
	return p.run()
}

func (b *bgp) fits(bound []bool) bool {
	for i, v := range b.vars {
		if bound[i] != (b.row[v] != 0) {
			return false
		}
	}
	return true
}

// set returns the subjects that a variable can stand for, by its patterns with a constant predicate
// and by the filters on their objects. It returns nil if there is no such pattern.
func (b *bgp) set(v syntax.Var) Set {
	s, ok := b.sets[v]
	if ok {
		return s
	}
	var conditions []Condition
	for i := range b.triples {
		b.terms.Step()
		switch t := &b.triples[i]; {
		case !t.hasProperty() || t.s != &b.row[v]:
		case t.Object.IsVar():
			conditions = append(conditions, Condition{Predicate: *t.p, Bounds: b.boundsOn(t.Object.Var)})
		default:
			conditions = append(conditions, Condition{Predicate: *t.p, Object: *t.o})
		}
	}
	if conditions != nil {
		s = b.planned.Subjects(conditions)
	}
	b.sets[v] = s
	return s
}

func (b *bgp) boundsOn(v syntax.Var) (bounds []Bound) {
	for _, f := range b.filters {
		if other, bound, ok := boundOf(f.expr); ok && other == v {
			bounds = append(bounds, bound)
		}
	}
	return bounds
}

// A planner orders a bgp's patterns greedily. It starts from the smallest set of subjects, follows
// links from there, tests everything as soon as it can, and looks up last what only the result needs.
type planner struct {
	*bgp
	unbound   map[*ID]bool
	remaining []*triple
	untested  []filter
	stages    []func(next step) step

	ignoresEqualities bool
}

func (b *bgp) plan() step {
	p := &planner{bgp: b, unbound: make(map[*ID]bool, len(b.vars)), untested: b.filters}
	for _, v := range b.vars {
		p.unbound[&b.row[v]] = b.row[v] == 0
	}
	for i := range b.triples {
		p.remaining = append(p.remaining, &b.triples[i])
	}
	return p.finish()
}

// finish plans the remaining patterns.
func (p *planner) finish() step {
	for p.addTests(); len(p.remaining) > 0; p.addTests() {
		t := p.cheapest()
		if from, to := p.equality(); to != nil && p.isLongScan(t) {
			return p.chain(p.joinByEquality(from, to))
		}
		p.add(t)
	}
	return p.chain(applying(p.untested, p.next))
}

// chain puts the stages before a step.
func (p *planner) chain(run step) step {
	for _, stage := range slices.Backward(p.stages) {
		run = stage(run)
	}
	return run
}

// addTests adds the conditions and the filters whose variables are now bound.
func (p *planner) addTests() {
	for i := 0; i < len(p.remaining); i++ {
		if t := p.remaining[i]; t.isCondition() && !p.unbound[t.s] {
			p.addStage(p.member(t.s, p.set(t.Subject.Var)))
			p.removeConditions(t.s)
			i--
		}
	}
	var ready, rest []filter
	for _, f := range p.untested {
		if p.canTest(f) {
			ready = append(ready, f)
		} else {
			rest = append(rest, f)
		}
	}
	p.untested = rest
	p.addStage(func(next step) step { return applying(ready, next) })
}

func (p *planner) canTest(f filter) bool {
	for v := range f.needs.all() {
		if p.unbound[&p.row[v]] {
			return false
		}
	}
	return true
}

func (p *planner) addStage(stage func(next step) step) { p.stages = append(p.stages, stage) }

func (p *planner) removeConditions(subject *ID) {
	p.remaining = slices.DeleteFunc(p.remaining, func(t *triple) bool { return t.s == subject && t.isCondition() })
}

// The costs of taking a pattern next. A scan adds the size of its set.
const (
	costTest = iota
	costForward
	costPathTest
	costBackward
	costPath
	costLookup     // of a value that nothing else depends on
	costAnyLink    // with a variable predicate
	costScan       // of a set of subjects
	costEverything = 1 << 40
)

func (p *planner) cheapest() *triple {
	var best *triple
	bestCost := costEverything + 1
	for _, t := range p.remaining {
		p.terms.Step()
		if cost := p.cost(t); cost < bestCost {
			best, bestCost = t, cost
		}
	}
	if bestCost < costScan {
		return best
	}
	for _, t := range p.remaining { // only now is it worth making their sets
		if set := p.scanned(t); set != nil && (bestCost == costScan || costScan+1+set.Len() < bestCost) {
			best, bestCost = t, costScan+1+set.Len()
		}
	}
	return best
}

// scanned returns the set that an unconnected pattern would start from, or nil.
func (b *bgp) scanned(t *triple) Set {
	if t.search != nil {
		return b.matches(t.search)
	} else if t.hasProperty() {
		return b.set(t.Subject.Var)
	}
	return nil
}

// matches returns what a search finds among the subjects of the active graph.
func (b *bgp) matches(s *search) Set {
	if g, ok := b.planned.(*memoryGraph); ok { // a named graph, or several
		return g.subjectsIn(s.set)
	}
	return s.set
}

func (p *planner) cost(t *triple) int {
	hasSubject, hasObject := !p.unbound[t.s], !p.unbound[t.o]
	switch {
	case t.isCondition() || t.search != nil && !hasSubject || t.hasProperty() && !hasSubject && !hasObject:
		return costScan
	case !hasSubject && !hasObject:
		return costEverything
	case t.Path != nil && hasSubject && hasObject:
		return costPathTest
	case t.Path != nil:
		return costPath
	case hasSubject && hasObject:
		return costTest
	case !t.hasProperty():
		return costAnyLink
	case hasObject:
		return costBackward
	case p.isNeeded(t):
		return costForward
	}
	return costLookup
}

// isNeeded reports whether another pattern or a filter waits for a pattern's object.
func (p *planner) isNeeded(t *triple) bool {
	return slices.ContainsFunc(p.remaining, func(other *triple) bool {
		p.terms.Step()
		return other != t && (other.s == t.o || other.p == t.o || other.o == t.o)
	}) || slices.ContainsFunc(p.untested, func(f filter) bool { return f.needs.has(t.Object.Var) })
}

// add adds the stage for a pattern, or the scan that it needs first.
func (p *planner) add(t *triple) {
	hasSubject, hasObject := !p.unbound[t.s], !p.unbound[t.o]
	if t.hasProperty() && p.cost(t) == costScan {
		p.addStage(p.scan(t.s, p.set(t.Subject.Var)))
		p.unbound[t.s] = false
		p.removeConditions(t.s)
		return
	}
	switch {
	case t.search != nil && hasSubject:
		p.addStage(p.member(t.s, p.matches(t.search)))
	case t.search != nil:
		p.addStage(p.scan(t.s, p.matches(t.search)))
	case t.Path != nil:
		p.addStage(p.followPath(t))
	case !t.hasProperty() && !hasSubject && !p.unbound[t.p]:
		p.addStage(p.byPredicate(t, hasObject))
	case !t.hasProperty():
		p.addStage(p.anyLink(t))
	case hasSubject && hasObject:
		p.addStage(p.hasLink(t.s, p.planned.Property(*t.p), t.o))
	case hasSubject:
		p.addStage(p.forward(t.s, p.planned.Property(*t.p), t.o))
	default:
		p.addStage(p.backward(t.s, p.planned.Property(*t.p), t.o))
	}
	p.unbound[t.s], p.unbound[t.p], p.unbound[t.o] = false, false, false
	p.remaining = slices.DeleteFunc(p.remaining, func(other *triple) bool { return other == t })
}
