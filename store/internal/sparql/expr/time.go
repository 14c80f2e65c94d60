package expr

import (
	"bytes"
	"strings"
	"time"
)

const (
	secondsPerDay  = 24 * 60 * 60
	maxZoneMinutes = 14 * 60
	// maxSeconds bounds times and durations, so that their sums cannot overflow.
	// It is some three thousand million years.
	maxSeconds = 1e17
)

// parseTime reads an xsd:date or an xsd:dateTime. Unlike literal.ParseInstant, it keeps whether
// there is a zone, and takes years before 0 and after 9999.
func parseTime(lexical string, k kind) Value {
	seconds, rest, ok := cutDate(strings.TrimSpace(lexical))
	v := Value{n: seconds, kind: k}
	if ok && k == kindDateTime {
		seconds, v.fraction, rest, ok = cutClock(rest)
		v.n += seconds
	}
	if ok && rest != "" {
		v.zone, ok = parseZone(rest)
		v.n -= int64(v.zone) * 60
		v.flags = flagZoned
	}
	if !ok {
		return Value{}
	}
	return v
}

// cutDigits reads the digits that text starts with. Of more than 18, n is meaningless.
func cutDigits(text string) (n int64, count int, rest string) {
	for count < len(text) && text[count]-'0' <= 9 {
		n = n*10 + int64(text[count]-'0')
		count++
	}
	return n, count, text[count:]
}

// field reads a separator and two digits. It returns 100 if they are not there.
func field(text string, separator byte) int {
	if text[0] != separator || text[1]-'0' > 9 || text[2]-'0' > 9 {
		return 100
	}
	return int(text[1]-'0')*10 + int(text[2]-'0')
}

func cutDate(text string) (seconds int64, rest string, ok bool) {
	text, negative := strings.CutPrefix(text, "-")
	year, digits, rest := cutDigits(text)
	if digits < 4 || digits > 9 || digits > 4 && text[0] == '0' || len(rest) < 6 {
		return 0, "", false
	}
	if negative {
		year = -year
	}
	month, day := field(rest, '-'), field(rest[3:], '-')
	date := time.Date(int(year), time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date.Unix(), rest[6:], month >= 1 && month <= 12 && day >= 1 && (day <= 28 || date.Day() == day)
}

func cutClock(text string) (seconds int64, nanos int32, rest string, ok bool) {
	if len(text) < 9 {
		return 0, 0, "", false
	}
	hour, minute, second := field(text, 'T'), field(text[3:], ':'), field(text[6:], ':')
	seconds = int64(hour*3600 + minute*60 + second)
	nanos, rest, ok = cutNanos(text[9:])
	return seconds, nanos, rest, ok && minute < 60 && second < 60 && (hour < 24 || seconds == secondsPerDay && nanos == 0)
}

// cutNanos reads a point and the fraction of a second, if text starts with a point.
func cutNanos(text string) (nanos int32, rest string, ok bool) {
	if text == "" || text[0] != '.' {
		return 0, text, true
	}
	n, digits, rest := cutDigits(text[1:])
	if digits > 9 {
		n, digits, _ = cutDigits(text[1:10])
	}
	return int32(n * powersOfTen[9-digits]), rest, digits > 0
}

func parseZone(text string) (minutes int16, ok bool) {
	if len(text) != 6 || text[0] != '+' && text[0] != '-' {
		return 0, text == "Z"
	}
	hour, minute := field(text, text[0]), field(text[3:], ':')
	minutes = int16(hour*60 + minute)
	ok = minute < 60 && minutes <= maxZoneMinutes
	if text[0] == '-' {
		return -minutes, ok
	}
	return minutes, ok
}

// local returns what the clock shows in a time's own zone.
func (v *Value) local() time.Time { return time.Unix(v.n+int64(v.zone)*60, 0).UTC() }

// asTime returns a date or a time as one of the kind k, in the same zone.
func (v *Value) asTime(k kind) Value {
	result := Value{n: v.n, fraction: v.fraction, zone: v.zone, kind: k, flags: v.flags & flagZoned}
	if k == kindDate {
		hour, minute, second := v.local().Clock()
		result.n -= int64(hour*3600 + minute*60 + second)
		result.fraction = 0
	}
	return result
}

func appendField(b []byte, separator byte, n int) []byte {
	return append(b, separator, byte('0'+n/10), byte('0'+n%10))
}

func (v *Value) appendTime(b []byte) []byte {
	local := v.local()
	year, month, day := local.Date()
	if year < 0 {
		b, year = append(b, '-'), -year
	}
	b = appendField(appendField(appendPadded(b, int64(year), 4), '-', int(month)), '-', day)
	if v.kind == kindDateTime {
		hour, minute, second := local.Clock()
		b = appendField(appendField(appendField(b, 'T', hour), ':', minute), ':', second)
		if v.is(flagMillis) {
			b = appendPadded(append(b, '.'), int64(v.fraction/1e6), 3)
		} else {
			b = appendNanos(b, v.fraction)
		}
	}
	return v.appendZone(b)
}

// appendNanos appends the fraction of a second, without trailing zeros.
func appendNanos(b []byte, nanos int32) []byte {
	if nanos == 0 {
		return b
	}
	return bytes.TrimRight(appendPadded(append(b, '.'), int64(nanos), 9), "0")
}

func (v *Value) appendZone(b []byte) []byte {
	minutes, sign := int(v.zone), byte('+')
	switch {
	case !v.is(flagZoned):
		return b
	case minutes == 0:
		return append(b, 'Z')
	case minutes < 0:
		minutes, sign = -minutes, '-'
	}
	return appendField(appendField(b, sign, minutes/60), ':', minutes%60)
}

func now(e *Env, _ []Value) Value { return UTC(e.Now.Unix(), int32(e.Now.Nanosecond()/1e6*1e6), 3) }

// timePart makes a function that takes a part of a time, and of a date if least is kindDate.
func timePart(least kind, part func(time.Time) int) Func {
	return func(_ *Env, args []Value) Value {
		if v := &args[0]; v.kind >= least && v.kind <= kindDateTime {
			return Integer(int64(part(v.local())))
		}
		return Value{}
	}
}

func monthNumber(t time.Time) int { return int(t.Month()) }

func secondsOfMinute(e *Env, args []Value) Value {
	if v := &args[0]; v.kind == kindDateTime {
		return e.seconds(int64(v.local().Second()), v.fraction)
	}
	return Value{}
}

func timezone(_ *Env, args []Value) Value {
	if v := &args[0]; v.is(flagZoned) {
		return duration(int64(v.zone)*60, 0)
	}
	return Value{}
}

func tz(_ *Env, args []Value) Value {
	v := &args[0]
	if !v.isTime() {
		return Value{}
	}
	var buffer [6]byte
	return String(string(v.appendZone(buffer[:0])))
}
