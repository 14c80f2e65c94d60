package lenient

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A DecimalMark says how to read 1,234 and 1.234. The zero value is unspecified.
type DecimalMark string

// The decimal marks.
const (
	Point DecimalMark = "point"
	Comma DecimalMark = "comma"
)

var (
	numberParts = regexp.MustCompile(`^([+-]?)(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+)(?:\.(\d+))?(?:[eE]([+-]?\d{1,3}))?$`)
	signs       = strings.NewReplacer("−", "-", "–", "-", "’", "'")
	swapMarks   = strings.NewReplacer(".", ",", ",", ".")
)

// Number reads an xsd:integer or an xsd:decimal, with every digit as it was
// written. With no mark, an ambiguous text is refused.
func Number(text string, mark DecimalMark) (rdf.Term, bool) {
	const longest = 200
	if len(text) > longest {
		return rdf.Term{}, false
	}
	var withPoint, withComma rdf.Term
	text = signs.Replace(NormalizeCode(text))
	if mark != Comma {
		withPoint = pointedNumber(text)
	}
	if mark != Point {
		withComma = pointedNumber(swapMarks.Replace(text))
	}
	return either(withPoint, withComma)
}

// pointedNumber returns the zero Term unless text is a number with a decimal point.
func pointedNumber(text string) rdf.Term {
	parts := numberParts.FindStringSubmatch(text)
	if parts == nil || parts[2]+parts[3] == "" {
		return rdf.Term{}
	}
	whole, fraction := Fold(parts[2]), parts[3]
	if exponent, err := strconv.Atoi(parts[4]); err == nil {
		point := len(whole) + exponent
		digits := strings.Repeat("0", max(0, -point)) + whole + fraction + strings.Repeat("0", max(0, exponent-len(fraction)))
		whole, fraction = digits[:max(0, point)], strings.TrimRight(digits[max(0, point):], "0")
	}
	whole = strings.TrimPrefix(parts[1], "+") + cmp.Or(strings.TrimLeft(whole, "0"), "0")
	if fraction == "" {
		return rdf.Typed(whole, vocab.XSDInteger)
	}
	return rdf.Typed(whole+"."+fraction, vocab.XSDDecimal)
}

// WithLeadingMinus returns a text with an accountant's minus, (5) or 5-, written as -5.
func WithLeadingMinus(text string) string {
	text = NormalizeCode(text)
	if rest, ok := strings.CutSuffix(text, "-"); ok {
		return "-" + rest
	}
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		return "-" + text[1:len(text)-1]
	}
	return text
}

// TrimZeroFraction returns 3.0 as 3, and any other number as it is.
func TrimZeroFraction(number rdf.Term) rdf.Term {
	if whole, fraction, _ := strings.Cut(number.Value(), "."); strings.Trim(fraction, "0") == "" {
		return rdf.Typed(whole, vocab.XSDInteger)
	}
	return number
}

var code = regexp.MustCompile(`^(?:\+|0\d|\d+[eE]\d+$|\d{3}(?:(?:,\d{3}){2,}|(?:\.\d{3}){2,})$|\d{1,3}(?:\.\d{3}){3}$)`)

// IsCode reports whether a text that Number reads may well be something else,
// which reading it as a number would change: 007, +49 30, 12e4, 101,102,103 or 10.100.100.100.
func IsCode(text string) bool {
	text = NormalizeCode(text)
	return code.MatchString(text) || literal.IsDigits(text) && len(text) > 18
}
