package expr

import (
	"math"

	"github.com/cockroachdb/apd/v3"
)

func (e *Env) add(a, b *Value) Value {
	switch k := max(a.kind, b.kind); {
	case !a.isNumber() || !b.isNumber():
		return addDuration(a, b)
	case k >= kindFloat:
		return floating(k, a.promoted(k)+b.promoted(k), a.flags|b.flags)
	}
	return e.addExact(a, b)
}

func (e *Env) subtract(a, b *Value) Value {
	if a.isTime() && b.isTime() {
		return duration(a.n-b.n, int64(a.fraction-b.fraction))
	}
	if k := max(a.kind, b.kind); a.isNumber() && b.isNumber() && k >= kindFloat {
		return floating(k, a.promoted(k)-b.promoted(k), a.flags|b.flags)
	}
	negative := e.negate(b)
	return e.add(a, &negative)
}

func (e *Env) multiply(a, b *Value) Value {
	switch k := max(a.kind, b.kind); {
	case a.kind == kindDuration && b.isNumber():
		return e.scaleDuration(a, b, (*Env).multiplyExact)
	case a.isNumber() && b.kind == kindDuration:
		return e.scaleDuration(b, a, (*Env).multiplyExact)
	case !a.isNumber() || !b.isNumber():
		return Value{}
	case k >= kindFloat:
		return floating(k, a.promoted(k)*b.promoted(k), a.flags|b.flags)
	}
	return e.multiplyExact(a, b)
}

func (e *Env) divide(a, b *Value) Value {
	switch k := max(a.kind, b.kind); {
	case a.kind == kindDuration && b.isNumber():
		return e.scaleDuration(a, b, (*Env).divideExact)
	case a.kind == kindDuration && b.kind == kindDuration:
		x, y := e.seconds(a.n, a.fraction), e.seconds(b.n, b.fraction)
		return e.divideExact(&x, &y)
	case !a.isNumber() || !b.isNumber():
		return Value{}
	case k >= kindFloat:
		return floating(k, a.promoted(k)/b.promoted(k), a.flags|b.flags)
	}
	return e.divideExact(a, b)
}

func (e *Env) negate(v *Value) Value {
	switch {
	case v.kind == kindDuration:
		return duration(-v.n, -int64(v.fraction))
	case !v.isNumber():
		return Value{}
	case v.isFloating():
		return floating(v.kind, -v.float(), v.flags)
	case v.is(flagBig) || v.n == math.MinInt64:
		return e.calculate(v.kind, apd.BaseContext.Sub, &Value{kind: kindInteger}, v)
	}
	return exact(v.kind, -v.n, v.fraction)
}

// plus returns a number as a computed one, without a derived type or leading zeros.
func (e *Env) plus(v *Value) Value {
	switch {
	case !v.isNumber():
		return Value{}
	case v.isFloating():
		return floating(v.kind, v.float(), v.flags)
	}
	return e.addExact(v, &Value{kind: kindInteger})
}

func (e *Env) abs(v *Value) Value {
	if v.isNumber() && math.Signbit(v.float()) {
		return e.negate(v)
	}
	return e.plus(v)
}

func rounder(mode rounding) Func {
	return func(e *Env, args []Value) Value {
		switch v := &args[0]; {
		case v.isFloating():
			return floating(v.kind, roundFloat(v.float(), mode), v.flags)
		case v.isNumber():
			return e.roundExact(v, mode, v.kind)
		}
		return Value{}
	}
}

func roundFloat(f float64, mode rounding) float64 {
	floor := math.Floor(f)
	if mode == up || mode == halfUp && f-floor >= 0.5 {
		return math.Ceil(f)
	}
	return floor
}
