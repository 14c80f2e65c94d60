package expr

import (
	"strings"
	"unsafe"
)

// An Accumulator computes an aggregate for one group.
//
// As section 18.5.1 has it, an error among the values makes SUM, AVG and GROUP_CONCAT an error.
// It also does MIN, since errors sort first, but not MAX or SAMPLE.
type Accumulator interface {
	Add(e *Env, v Value)
	Result(e *Env) Value
	// Bytes returns about how much memory the accumulator holds.
	Bytes() int
}

// NewAccumulator returns an accumulator for SUM, AVG, MIN, MAX, SAMPLE or GROUP_CONCAT,
// and nil for any other name.
func NewAccumulator(name, separator string) Accumulator {
	switch name {
	case "SUM":
		return &sum{total: Integer(0)}
	case "AVG":
		return &average{sum{total: Integer(0)}}
	case "MIN":
		return &extreme{sign: -1}
	case "MAX":
		return &extreme{sign: 1}
	case "SAMPLE":
		return &sample{}
	case "GROUP_CONCAT":
		return &groupConcat{separator: separator}
	}
	return nil
}

type sum struct {
	total Value
	count int64
}

func (s *sum) Add(e *Env, v Value) {
	if s.count == 0 && v.kind == kindDuration {
		s.total = duration(0, 0)
	}
	s.count++
	if v.isTime() { // which could be added to a duration
		v = Value{}
	}
	s.total = e.add(&s.total, &v)
}

func (s *sum) Result(*Env) Value { return s.total }
func (s *sum) Bytes() int        { return int(unsafe.Sizeof(*s)) + len(s.total.term.Value()) }

type average struct{ sum }

func (a *average) Result(e *Env) Value {
	count := Integer(a.count)
	if a.count == 0 {
		return count
	}
	return e.divide(&a.total, &count)
}

// An extreme keeps the least value if its sign is -1, and the greatest if it is 1.
type extreme struct {
	best    Value
	sign    int8
	started bool
}

func (x *extreme) Add(_ *Env, v Value) {
	if !x.started || Order(&v, &x.best) == int(x.sign) {
		x.best, x.started = v, true
	}
}

func (x *extreme) Result(*Env) Value { return x.best }
func (x *extreme) Bytes() int        { return int(unsafe.Sizeof(*x)) + len(x.best.term.Value()) }

type sample struct{ first Value }

func (s *sample) Add(_ *Env, v Value) {
	if s.first.IsError() {
		s.first = v
	}
}

func (s *sample) Result(*Env) Value { return s.first }
func (s *sample) Bytes() int        { return int(unsafe.Sizeof(*s)) + len(s.first.term.Value()) }

type groupConcat struct {
	text            strings.Builder
	separator       string
	started, failed bool
}

func (g *groupConcat) Add(e *Env, v Value) {
	if g.failed {
		return
	}
	text, ok := e.text(&v)
	if !ok && v.kind >= kindIRI {
		text, ok = e.lexical(&v), true
	}
	separator := g.separator
	if !g.started {
		separator, g.started = "", true
	}
	length := len(separator) + len(text)
	if !ok || !e.fits(g.text.Len()+length) || !e.spend(length) {
		g.failed = true
		g.text.Reset()
		return
	}
	g.text.WriteString(separator)
	g.text.WriteString(text)
}

func (g *groupConcat) Result(*Env) Value {
	if g.failed {
		return Value{}
	}
	return String(g.text.String())
}

func (g *groupConcat) Bytes() int { return int(unsafe.Sizeof(*g)) + g.text.Cap() }
