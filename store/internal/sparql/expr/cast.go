package expr

import (
	"math"
	"strconv"
	"strings"

	"oslcd/rdf"
)

func (e *Env) castString(v *Value) Value {
	switch v.kind {
	case kindBlank:
		return Value{}
	case kindBoolean:
		return String(strconv.FormatBool(v.n != 0))
	case kindFloat, kindDouble:
		plain := floating(v.kind, v.float(), 0)
		return String(e.lexical(&plain))
	case kindInteger, kindDecimal:
		number := e.plus(v)
		if number.IsError() {
			return Value{}
		}
		text := e.lexical(&number)
		if strings.Contains(text, ".") {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		return String(text)
	case kindDuration:
		canonical := duration(v.n, int64(v.fraction))
		return String(e.lexical(&canonical))
	}
	return String(e.lexical(v))
}

func (*Env) castBoolean(v *Value) Value {
	switch {
	case v.kind == kindString:
		return parseBoolean(v.term.Value())
	case v.kind == kindBoolean || v.isNumber():
		truth, _ := v.Truth()
		return Boolean(truth)
	}
	return Value{}
}

// toExact returns a number or a boolean as an integer or a decimal. A float or a double gives
// its shortest decimal form.
func (v *Value) toExact() Value {
	switch {
	case v.kind == kindBoolean:
		return Integer(v.n)
	case v.isFloating():
		return parseExact(strconv.FormatFloat(v.float(), 'f', -1, v.kind.bits()), kindDecimal)
	case v.isNumber():
		return *v
	}
	return Value{}
}

// exactSource returns the exact number that a cast to the kind k starts from.
func (v *Value) exactSource(k kind) Value {
	if v.kind == kindString {
		return parseExact(v.term.Value(), k)
	}
	return v.toExact()
}

func (e *Env) castInteger(v *Value) Value {
	if v.isFloating() && math.Abs(v.float()) < 1<<63 {
		return Integer(int64(v.float()))
	}
	number := v.exactSource(kindInteger)
	if number.IsError() {
		return Value{}
	}
	return e.roundExact(&number, towardZero, kindInteger)
}

func (e *Env) castDecimal(v *Value) Value {
	number := v.exactSource(kindDecimal)
	if number.IsError() {
		return Value{}
	}
	if n, ok := multiply64(number.n, 10); ok && !number.is(flagBig) && number.fraction < maxScale {
		scale := number.fraction + 1
		for scale > 1 && n%10 == 0 {
			n, scale = n/10, scale-1
		}
		return exact(kindDecimal, n, scale)
	}
	return e.calculate(kindDecimal, withFraction, &number, &number)
}

func derivedIntegerCast(datatype rdf.IRI) Func {
	return func(e *Env, args []Value) Value {
		number := e.castInteger(&args[0])
		if v := Of(rdf.Typed(number.lexical(), datatype)); v.kind == kindInteger {
			return v
		}
		return Value{}
	}
}

func floatingCast(k kind) Func {
	return func(_ *Env, args []Value) Value {
		v := args[0]
		switch v.kind {
		case kindString:
			v = parseFloat(v.term.Value(), k)
		case kindBoolean:
			v = Integer(v.n)
		}
		if !v.isNumber() {
			return Value{}
		}
		return floating(k, v.float(), flagScientific)
	}
}

func timeCast(k kind) Func {
	return func(_ *Env, args []Value) Value {
		switch v := &args[0]; {
		case v.kind == kindString:
			result := parseTime(v.term.Value(), k)
			if !result.IsError() {
				result.term = rdf.Typed(strings.TrimSpace(v.term.Value()), computedDatatypes[k])
			}
			return result
		case v.isTime() && v.datatype() == computedDatatypes[k]:
			return *v
		case v.isTime():
			return v.asTime(k)
		}
		return Value{}
	}
}

func (*Env) castDuration(v *Value) Value {
	switch v.kind {
	case kindString:
		return parseDuration(v.term.Value())
	case kindDuration:
		return duration(v.n, int64(v.fraction))
	}
	return Value{}
}
