package expr

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"oslcd/internal/base/fault"
)

// quotientDigits is how many significant digits a quotient has after its whole part.
const quotientDigits = 18

// add64 returns x + y, and whether that did not overflow.
func add64(x, y int64) (int64, bool) {
	sum := x + y
	return sum, (sum > x) == (y > 0)
}

// multiply64 returns x * y, and whether that did not overflow.
func multiply64(x, y int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(x, -x)), uint64(max(y, -y)))
	return x * y, high == 0 && low <= math.MaxInt64
}

// align returns the coefficients of two exact numbers at the same scale, if they fit.
func align(a, b *Value) (x, y int64, ok bool) {
	x, y, ok = a.n, b.n, (a.flags|b.flags)&flagBig == 0
	switch {
	case ok && a.fraction < b.fraction:
		x, ok = multiply64(x, powersOfTen[b.fraction-a.fraction])
	case ok && a.fraction > b.fraction:
		y, ok = multiply64(y, powersOfTen[a.fraction-b.fraction])
	}
	return x, y, ok
}

func (e *Env) addExact(a, b *Value) Value {
	k := max(a.kind, b.kind)
	x, y, aligned := align(a, b)
	if sum, ok := add64(x, y); aligned && ok {
		return exact(k, sum, max(a.fraction, b.fraction))
	}
	return e.calculate(k, apd.BaseContext.Add, a, b)
}

func (e *Env) multiplyExact(a, b *Value) Value {
	k, scale := max(a.kind, b.kind), a.fraction+b.fraction
	if product, ok := multiply64(a.n, b.n); ok && scale <= maxScale && (a.flags|b.flags)&flagBig == 0 {
		return exact(k, product, scale)
	}
	return e.calculate(k, apd.BaseContext.Mul, a, b)
}

func (e *Env) divideExact(a, b *Value) Value {
	if nonzero, _ := b.Truth(); !nonzero {
		return Value{}
	}
	// Many quotients end after a few digits.
	x, y, ok := align(a, b)
	for scale := int32(1); ok && scale <= 6; scale++ {
		x, ok = multiply64(x, 10)
		if ok && x%y == 0 {
			return exact(kindDecimal, x/y, scale)
		}
	}
	return e.calculate(kindDecimal, quotient, a, b)
}

func quotient(result, x, y *apd.Decimal) (apd.Condition, error) {
	context := apd.BaseContext
	context.Precision, context.Rounding = 2*maxDigits+1, apd.RoundHalfEven
	if condition, err := context.QuoInteger(result, x, y); err != nil {
		return condition, err
	}
	x.Reduce(x)
	context.Precision = uint32(max(quotientDigits, -x.Exponent))
	if !result.IsZero() {
		context.Precision += uint32(result.NumDigits())
	}
	condition, err := context.Quo(result, x, y)
	if err != nil {
		return condition, err
	}
	return withFraction(result, result, nil)
}

// withFraction gives x the fewest fraction digits that it needs, but at least one.
func withFraction(result, x, _ *apd.Decimal) (apd.Condition, error) {
	result.Reduce(x)
	if result.Exponent < 0 {
		return 0, nil
	}
	return apd.BaseContext.WithPrecision(3*maxDigits).Quantize(result, result, -1)
}

// calculate applies an operation of any precision to two exact numbers.
func (e *Env) calculate(k kind, operation func(result, x, y *apd.Decimal) (apd.Condition, error), a, b *Value) Value {
	var numbers [3]apd.Decimal
	result, x, y := &numbers[0], &numbers[1], &numbers[2]
	if !a.setDecimal(x) || !b.setDecimal(y) {
		return e.tooManyDigits()
	}
	if _, err := operation(result, x, y); err != nil {
		return e.tooManyDigits()
	}
	result.Negative = result.Negative && !result.IsZero()
	text := result.Text('f')
	if countDigits(text) > maxDigits {
		return e.tooManyDigits()
	}
	if !e.spend(100 * len(text)) {
		return Value{}
	}
	return parseExact(text, k)
}

func (e *Env) tooManyDigits() Value {
	return e.fail(fault.NumberTooManyDigits.With(strconv.Itoa(maxDigits)))
}

func countDigits(number string) int {
	return len(strings.TrimLeft(number, "+-")) - strings.Count(number, ".")
}

// setDecimal sets d to an exact number, unless that has too many digits.
func (v *Value) setDecimal(d *apd.Decimal) bool {
	if !v.is(flagBig) {
		d.SetFinite(v.n, -v.fraction)
		return true
	}
	text := strings.TrimSpace(v.term.Value())
	if countDigits(text) > maxDigits {
		return false
	}
	_, _, err := d.SetString(text)
	return err == nil
}

// A rounding is a way to make a number whole.
type rounding uint8

const (
	down rounding = iota
	up
	towardZero
	halfUp // a half goes toward positive infinity
)

// roundExact returns a whole number of the kind k.
func (e *Env) roundExact(v *Value, mode rounding, k kind) Value {
	if v.is(flagBig) {
		return e.calculate(k, mode.apply, v, v)
	}
	unit := powersOfTen[v.fraction]
	whole, rest := v.n/unit, v.n%unit
	switch {
	case mode == up && rest > 0, mode == halfUp && 2*rest >= unit:
		whole++
	case mode == down && rest < 0, mode == halfUp && -2*rest > unit:
		whole--
	}
	return exact(k, whole, 0)
}

func (mode rounding) apply(result, x, _ *apd.Decimal) (apd.Condition, error) {
	if mode == halfUp {
		if condition, err := apd.BaseContext.Add(x, x, apd.New(5, -1)); err != nil {
			return condition, err
		}
		mode = down
	}
	var rest apd.Decimal
	x.Modf(result, &rest)
	var step int64
	switch {
	case mode == up && rest.Sign() > 0:
		step = 1
	case mode == down && rest.Sign() < 0:
		step = -1
	}
	return apd.BaseContext.Add(result, result, apd.New(step, 0))
}
