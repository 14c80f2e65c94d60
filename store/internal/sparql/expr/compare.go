package expr

import (
	"bytes"
	"cmp"
	"math"
	"strings"

	"oslcd/internal/base/literal"
)

// An outcome is a set of the ways in which two values can compare. None is a type error.
type outcome uint8

const (
	less outcome = 1 << iota
	equal
	greater
	unordered // one is NaN
)

func outcomeOf(sign int) outcome { return 1 << uint(sign+1) }

// compare is the comparison of the operators <, >, <= and >=.
func compare(a, b *Value) outcome {
	switch {
	case a.isNumber() && b.isNumber():
		return compareNumbers(a, b)
	case a.kind != b.kind:
		return 0
	case a.kind == kindString:
		return outcomeOf(strings.Compare(a.term.Value(), b.term.Value()))
	case a.kind >= kindBoolean && a.kind <= kindDuration:
		return outcomeOf(compareFields(a, b))
	}
	return 0
}

// compareFields compares booleans, times or durations.
func compareFields(a, b *Value) int {
	if a.n != b.n {
		return cmp.Compare(a.n, b.n)
	}
	return cmp.Compare(a.fraction, b.fraction)
}

func compareNumbers(a, b *Value) outcome {
	k := max(a.kind, b.kind)
	if k < kindFloat {
		return outcomeOf(compareExact(a, b))
	}
	x, y := a.promoted(k), b.promoted(k)
	if math.IsNaN(x) || math.IsNaN(y) {
		return unordered
	}
	return outcomeOf(cmp.Compare(x, y))
}

func compareExact(a, b *Value) int {
	if x, y, ok := align(a, b); ok {
		return cmp.Compare(x, y)
	}
	return compareDigits(a, b)
}

// compareDigits compares numbers of any size in linear time. A float or a double counts as the
// shortest decimal form of a double.
func compareDigits(a, b *Value) int {
	key := func(v Value) []byte {
		if v.isFloating() {
			v = floating(kindDouble, v.float(), 0)
		}
		return literal.AppendKey(nil, "", v.Term())
	}
	return bytes.Compare(key(*a), key(*b))
}

func comparison(wanted outcome) Func {
	return func(_ *Env, args []Value) Value {
		result := compare(&args[0], &args[1])
		if result == 0 {
			return Value{}
		}
		return Boolean(result&wanted != 0)
	}
}

// equals is the operator =. It is not ok where the values may or may not be equal.
func equals(a, b *Value) (same, ok bool) {
	switch {
	case a.isNumber() && b.isNumber():
		return compareNumbers(a, b) == equal, true
	case !a.isLiteral() || !b.isLiteral():
		return a.term == b.term, true
	case a.kind == kindLangString || b.kind == kindLangString:
		return a.kind == b.kind && a.term.Value() == b.term.Value() && strings.EqualFold(a.term.Language(), b.term.Language()), true
	case a.kind >= kindMarkup || b.kind >= kindMarkup:
		same = a.term == b.term
		return same, same
	case a.kind != b.kind:
		return false, true
	case a.kind == kindString:
		return a.term.Value() == b.term.Value(), true
	case a.kind == kindDate && a.is(flagZoned) != b.is(flagZoned):
		return false, max(a.n-b.n, b.n-a.n) > maxZoneMinutes*60
	}
	return compareFields(a, b) == 0, true
}

func equality(wanted bool) Func {
	return func(_ *Env, args []Value) Value {
		if same, ok := equals(&args[0], &args[1]); ok {
			return Boolean(same == wanted)
		}
		return Value{}
	}
}

// ranks orders the kinds for ORDER BY. Kinds of one rank are sorted among each other.
var ranks = [kindOther + 1]uint8{
	kindBlank: 1, kindIRI: 2, kindBoolean: 3,
	kindInteger: 4, kindDecimal: 4, kindFloat: 4, kindDouble: 4,
	kindDate: 5, kindDateTime: 5, kindDuration: 6,
	kindString: 7, kindLangString: 7, kindMarkup: 7,
	kindIllTyped: 8, kindOther: 8,
}

// Order compares values for ORDER BY. The order is total and agrees with the operator <.
// It is: errors, blank nodes, IRIs, booleans, numbers with NaN last, dates and times,
// durations, strings and markup by code point, and other literals.
func Order(a, b *Value) int {
	switch {
	case ranks[a.kind] != ranks[b.kind]:
		return cmp.Compare(ranks[a.kind], ranks[b.kind])
	case a.isNumber():
		return orderNumbers(a, b)
	case a.kind >= kindBoolean && a.kind <= kindDuration:
		if sign := compareFields(a, b); sign != 0 {
			return sign
		}
		return cmp.Compare(a.kind, b.kind)
	}
	if sign := strings.Compare(a.term.Value(), b.term.Value()); sign != 0 || a.term == b.term {
		return sign
	}
	return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.term.Datatype(), b.term.Datatype()),
		strings.Compare(strings.ToLower(a.term.Language()), strings.ToLower(b.term.Language())))
}

// orderNumbers does not promote, since two integers may be unequal and yet equal to one double.
func orderNumbers(a, b *Value) int {
	if !a.isFloating() && !b.isFloating() {
		return compareExact(a, b)
	}
	sign := cmp.Compare(-b.float(), -a.float()) // negated, to put NaN last
	if sign != 0 || a.isFloating() && b.isFloating() {
		return sign
	}
	return compareDigits(a, b)
}
