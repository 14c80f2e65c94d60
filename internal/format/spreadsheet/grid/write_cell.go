package grid

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
)

// Excel's limits.
const (
	MaxColumns    = 16_384
	maxRows       = 1_048_576
	maxCellLength = 32_767 // in UTF-16 code units
)

// truncationMark ends a text that is too long for a cell.
const truncationMark = "… [truncated]"

// ExactOf returns a Cell's Exact for a term: its text if it is a number, a date or a boolean, and else "".
func ExactOf(term rdf.Term) string {
	switch literal.KindOf(term.Datatype()) {
	case literal.Boolean:
		if truth, ok := literal.ParseBoolean(term.Value()); ok {
			return strconv.FormatBool(truth)
		}
	case literal.Number, literal.Instant:
		if literal.Valid(term.Value(), term.Datatype()) {
			return term.Value()
		}
	}
	return ""
}

// A valueKind is how a workbook holds a cell.
type valueKind uint8

const (
	textValue        valueKind = iota
	escapedTextValue           // a text that would become a formula if somebody edited it
	numberValue
	booleanValue
	dateValue
	timeValue
	preciseTimeValue // with milliseconds
)

var plainNumber = regexp.MustCompile(`^[+-]?\d*\.?\d+(?:[eE][+-]?\d+)?$`)

const millisPerDay = 86_400_000

// serialOf counts days as a workbook does from March 1900 on.
func serialOf(instant time.Time) float64 {
	const daysTo1970 = 25_569
	return daysTo1970 + float64(instant.UnixMilli())/millisPerDay
}

// preciseTime returns a workbook's time with its milliseconds, given an instant within a second of it.
func preciseTime(serial float64, near time.Time) string {
	const day = 24 * time.Hour
	ofDay := time.Duration(math.Round((serial-math.Floor(serial))*millisPerDay)) * time.Millisecond
	return near.Add(-ofDay).Round(day).Add(ofDay).Format("2006-01-02T15:04:05.000Z07:00")
}

// valueOf returns what a workbook holds for a cell. A value that it cannot hold exactly stays text.
func valueOf(c Cell) (kind valueKind, number float64) {
	switch {
	case c.Exact == "":
	case c.Exact == "true":
		return booleanValue, 1
	case c.Exact == "false":
		return booleanValue, 0
	case plainNumber.MatchString(c.Exact):
		const digitsKept = 15
		mantissa, _, _ := strings.Cut(strings.ToLower(c.Exact), "e")
		digits := strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
		number, err := strconv.ParseFloat(c.Exact, 64)
		if err == nil && len(digits) <= digitsKept && (digits == "" || math.Abs(number) > 1e-300 && math.Abs(number) < 1e15) {
			return numberValue, number
		}
	default:
		const first, last = 61, 2_958_465 // 1 March 1900 and 31 December 9999
		kind, instant, ok := instantOf(c.Exact)
		if serial := serialOf(instant); ok && serial >= first && serial <= last {
			return kind, serial
		}
	}
	if needsEscape(c.Text) || strings.HasPrefix(c.Text, "'") {
		return escapedTextValue, 0
	}
	return textValue, 0
}

// instantOf reads a date without a time zone, or a time, which a workbook shows in UTC.
func instantOf(text string) (valueKind, time.Time, bool) {
	instant, ok := literal.ParseInstant(text)
	switch {
	case instant.Nanosecond() != 0:
		return preciseTimeValue, instant, ok && instant.Nanosecond()%int(time.Millisecond) == 0
	case strings.Contains(text, "T"):
		return timeValue, instant, ok
	}
	return dateValue, instant, ok && len(text) == len(time.DateOnly)
}

// truncated returns as much of a text as a cell can hold.
func truncated(text string) string {
	if len(text) <= maxCellLength {
		return text
	}
	units, end := 0, 0
	for i, r := range text {
		if units+len(truncationMark) <= maxCellLength {
			end = i
		}
		units += utf16.RuneLen(r)
		if units > maxCellLength {
			return text[:end] + truncationMark
		}
	}
	return text
}

// IsAsWritten reports whether a cell that was read from a workbook is one that was written, as far as a workbook can hold that.
func IsAsWritten(read, written Cell) bool {
	kind, number := valueOf(written)
	readKind, readNumber := valueOf(read)
	if kind == textValue || kind == escapedTextValue {
		return read.Text == truncated(written.Text)
	}
	return (readKind == kind || readKind == dateValue && kind == timeValue) && readNumber == number // midnight is read as a date
}

// appendText appends a text as XML, with what XML cannot hold in a workbook's own escapes.
func appendText(b []byte, text string) []byte {
	for i, r := range text {
		switch {
		case r == '&':
			b = append(b, "&amp;"...)
		case r == '<':
			b = append(b, "&lt;"...)
		case r == '>':
			b = append(b, "&gt;"...)
		case r == '"':
			b = append(b, "&quot;"...)
		case r == '\r':
			b = append(b, "&#13;"...)
		case r < ' ' && r != '\t' && r != '\n', r == 0xFFFE, r == 0xFFFF, r == '_' && startsWithEscape(text[i:]):
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = append(b, string(r)...)
		}
	}
	return b
}

var escapeSequence = regexp.MustCompile(`^_x[0-9A-Fa-f]{4}`)

func startsWithEscape(text string) bool {
	return strings.HasPrefix(text, "_x") && escapeSequence.MatchString(text)
}
