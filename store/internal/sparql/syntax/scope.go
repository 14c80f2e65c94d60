package syntax

// A varSet is a set of variables.
type varSet [(MaxVariables + 63) / 64]uint64

func (s *varSet) add(v Var)      { s[v/64] |= 1 << (v % 64) }
func (s *varSet) has(v Var) bool { return s[v/64]&(1<<(v%64)) != 0 }

func (s *varSet) addAll(other *varSet) {
	for i, word := range other {
		s[i] |= word
	}
}

// A varList holds each variable once, in the order in which they were added.
type varList struct {
	vars []Var
	set  varSet
}

func (l *varList) add(vars ...Var) {
	for _, v := range vars {
		if !l.set.has(v) {
			l.set.add(v)
			l.vars = append(l.vars, v)
		}
	}
}

func (l *varList) addNode(n Node) {
	if n.IsVar() {
		l.add(n.Var)
	}
}

func (l *varList) addTriples(triples []Triple) {
	for i := range triples {
		t := &triples[i]
		l.addNode(t.Subject)
		if t.Path == nil {
			l.addNode(t.Predicate)
		}
		l.addNode(t.Object)
	}
}

// InScope returns the variables that a solution of a pattern may bind (section 18.2.1), hidden
// ones included, in the order in which they appear.
func InScope(p Pattern) []Var {
	var l varList
	l.addPatterns(p)
	return l.vars
}

func (l *varList) addPatterns(patterns ...Pattern) {
	for _, pattern := range patterns {
		switch p := pattern.(type) {
		case *BGP:
			l.addTriples(p.Triples)
		case *Join:
			l.addPatterns(p.Parts...)
		case *Union:
			l.addPatterns(p.Parts...)
		case *LeftJoin:
			l.addPatterns(p.Left, p.Right)
		case *Filter:
			l.addPatterns(p.Input)
		case *Minus:
			l.addPatterns(p.Left)
		case *Extend:
			l.addPatterns(p.Input)
			l.add(p.Var)
		case *Graph:
			l.addNode(p.Name)
			l.addPatterns(p.Input)
		case *Service:
			l.addNode(p.Endpoint)
			l.addPatterns(p.Input)
		case *Values:
			l.add(p.Vars...)
		case *Select:
			l.add(p.Project...)
		}
	}
}
