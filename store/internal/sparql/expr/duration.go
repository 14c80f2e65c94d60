package expr

import (
	"strconv"
	"strings"
)

// duration returns an xsd:dayTimeDuration, or an error if it is too long.
func duration(seconds, nanos int64) Value {
	seconds, nanos = seconds+nanos/1e9, nanos%1e9
	if nanos < 0 {
		seconds, nanos = seconds-1, nanos+1e9
	}
	if seconds <= -maxSeconds || seconds >= maxSeconds {
		return Value{}
	}
	return Value{n: seconds, fraction: int32(nanos), kind: kindDuration}
}

var clockUnits = [...]struct {
	letter  byte
	seconds int64
}{{'H', 3600}, {'M', 60}, {'S', 1}}

// parseDuration reads a duration that has no years or months.
func parseDuration(lexical string) Value {
	text, negative := strings.CutPrefix(strings.TrimSpace(lexical), "-")
	text, ok := strings.CutPrefix(text, "P")
	days, clock, hasClock := strings.Cut(text, "T")
	if !ok || text == "" || hasClock && clock == "" {
		return Value{}
	}
	seconds, nanos, days := cutUnit(days, 'D', secondsPerDay)
	for _, unit := range clockUnits {
		var part int64
		part, nanos, clock = cutUnit(clock, unit.letter, unit.seconds)
		seconds += part
	}
	switch {
	case days != "" || clock != "":
		return Value{}
	case negative:
		return duration(-seconds, -int64(nanos))
	}
	return duration(seconds, int64(nanos))
}

// cutUnit reads a number and a unit's letter, if text starts with them.
func cutUnit(text string, letter byte, unit int64) (seconds int64, nanos int32, rest string) {
	n, digits, rest := cutDigits(text)
	ok := digits > 0 && digits <= 18 && n <= maxSeconds/unit
	if ok && unit == 1 {
		nanos, rest, ok = cutNanos(rest)
	}
	if !ok || rest == "" || rest[0] != letter {
		return 0, 0, text
	}
	return n * unit, nanos, rest[1:]
}

func (v *Value) appendDuration(b []byte) []byte {
	seconds, nanos := v.n, v.fraction
	if seconds < 0 {
		positive := duration(-seconds, -int64(nanos))
		b, seconds, nanos = append(b, '-'), positive.n, positive.fraction
	}
	b = append(b, 'P')
	if seconds >= secondsPerDay {
		b = append(strconv.AppendInt(b, seconds/secondsPerDay, 10), 'D')
		seconds %= secondsPerDay
		if seconds == 0 && nanos == 0 {
			return b
		}
	}
	b = append(b, 'T')
	if seconds >= 3600 {
		b = append(strconv.AppendInt(b, seconds/3600, 10), 'H')
	}
	if seconds%3600 >= 60 {
		b = append(strconv.AppendInt(b, seconds%3600/60, 10), 'M')
	}
	if seconds%60 != 0 || nanos != 0 || seconds == 0 {
		b = append(appendNanos(strconv.AppendInt(b, seconds%60, 10), nanos), 'S')
	}
	return b
}

// addDuration adds a duration to a date, a time or another duration, in either order.
func addDuration(a, b *Value) Value {
	if b.kind != kindDuration {
		a, b = b, a
	}
	if b.kind != kindDuration || a.kind != kindDuration && !a.isTime() {
		return Value{}
	}
	sum := duration(a.n+b.n, int64(a.fraction)+int64(b.fraction))
	if sum.IsError() || a.kind == kindDuration {
		return sum
	}
	sum.zone, sum.flags = a.zone, a.flags
	return sum.asTime(a.kind)
}

// seconds returns seconds and nanoseconds as a decimal, without trailing zeros.
func (e *Env) seconds(seconds int64, nanos int32) Value {
	whole, fraction := exact(kindDecimal, seconds, 0), exact(kindDecimal, int64(nanos), 9)
	for fraction.fraction > 0 && fraction.n%10 == 0 {
		fraction.n /= 10
		fraction.fraction--
	}
	return e.addExact(&whole, &fraction)
}

// scaleDuration multiplies or divides a duration by a number, to the nearest nanosecond.
func (e *Env) scaleDuration(d, number *Value, operation func(e *Env, a, b *Value) Value) Value {
	seconds, factor := e.seconds(d.n, d.fraction), number.toExact()
	if factor.IsError() {
		return Value{}
	}
	scaled := operation(e, &seconds, &factor)
	if scaled.IsError() {
		return Value{}
	}
	whole := e.roundExact(&scaled, down, kindInteger)
	if _, ok := whole.Int(); !ok {
		return Value{}
	}
	rest := e.subtract(&scaled, &whole)
	return duration(whole.n, int64(rest.float()*1e9+0.5))
}
