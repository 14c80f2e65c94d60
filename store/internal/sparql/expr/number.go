package expr

import (
	"bytes"
	"errors"
	"math"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/rdf"
	"oslcd/vocab"
)

// maxScale is the most fraction digits that a decimal has without being big.
const maxScale = 18

var powersOfTen = [maxScale + 1]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// exact returns the integer or decimal n / 10^scale.
func exact(k kind, n int64, scale int32) Value {
	if k == kindInteger {
		return Integer(n)
	}
	return Value{n: n, fraction: scale, kind: kindDecimal}
}

// floating returns a float or a double, in the notation that the flags have.
func floating(k kind, f float64, notation flags) Value {
	if k == kindFloat {
		f = float64(float32(f))
	}
	return Value{n: int64(math.Float64bits(f)), kind: k, flags: notation & flagScientific}
}

// parseExact reads an integer or a decimal. It gives a big one its term.
func parseExact(lexical string, k kind) Value {
	text := strings.TrimSpace(lexical)
	digits, negative := strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(text, "+")
	}
	var magnitude uint64
	point, big := -1, false
	for i := range len(digits) {
		switch c := digits[i]; {
		case c >= '0' && c <= '9':
			big = big || magnitude > math.MaxInt64/10
			magnitude = magnitude*10 + uint64(c-'0')
		case c == '.' && point < 0 && k == kindDecimal:
			point = i
		default:
			return Value{}
		}
	}
	if digits == "" || digits == "." {
		return Value{}
	}
	scale := 0
	if point >= 0 {
		scale = len(digits) - point - 1
	}
	n := int64(magnitude)
	if negative {
		n = -n
	}
	if big || scale > maxScale || n != 0 && n < 0 != negative {
		return Value{term: rdf.Typed(text, computedDatatypes[k]), kind: k, flags: flagBig}
	}
	v := exact(k, n, int32(scale))
	if len(text) != len(lexical) || text[0] == '+' || digits[0] == '0' && text != "0" {
		v.flags = 0
	}
	return v
}

// integerRanges holds the least and greatest values of the types derived from xsd:integer.
// An error stands for no bound.
var integerRanges = map[rdf.IRI][2]Value{
	vocab.XSDLong:               {Integer(math.MinInt64), Integer(math.MaxInt64)},
	vocab.XSDInt:                {Integer(math.MinInt32), Integer(math.MaxInt32)},
	vocab.XSDShort:              {Integer(math.MinInt16), Integer(math.MaxInt16)},
	vocab.XSDByte:               {Integer(math.MinInt8), Integer(math.MaxInt8)},
	vocab.XSDUnsignedLong:       {Integer(0), parseExact(strconv.FormatUint(math.MaxUint64, 10), kindInteger)},
	vocab.XSDUnsignedInt:        {Integer(0), Integer(math.MaxUint32)},
	vocab.XSDUnsignedShort:      {Integer(0), Integer(math.MaxUint16)},
	vocab.XSDUnsignedByte:       {Integer(0), Integer(math.MaxUint8)},
	vocab.XSDNonNegativeInteger: {Integer(0), {}},
	vocab.XSDPositiveInteger:    {Integer(1), {}},
	vocab.XSDNonPositiveInteger: {{}, Integer(0)},
	vocab.XSDNegativeInteger:    {{}, Integer(-1)},
}

func parseDerivedInteger(lexical string, datatype rdf.IRI) Value {
	v := parseExact(lexical, kindInteger)
	bounds := integerRanges[datatype]
	least, greatest := &bounds[0], &bounds[1]
	if v.IsError() || !least.IsError() && compareExact(&v, least) < 0 || !greatest.IsError() && compareExact(&v, greatest) > 0 {
		return Value{}
	}
	v.flags &^= flagCanonical
	return v
}

var floatBytes = charset.Only("0123456789+-.eE")

func parseFloat(lexical string, k kind) Value {
	text := strings.TrimSpace(lexical)
	if !floatBytes.Covers(text) && text != "NaN" && text != "INF" && text != "+INF" && text != "-INF" {
		return Value{}
	}
	f, err := strconv.ParseFloat(text, k.bits())
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return Value{}
	}
	if strings.ContainsAny(text, "eE") {
		return floating(k, f, flagScientific)
	}
	return floating(k, f, 0)
}

func (k kind) bits() int {
	if k == kindFloat {
		return 32
	}
	return 64
}

// float returns the double that is nearest to a number.
func (v *Value) float() float64 {
	switch {
	case v.isFloating():
		return math.Float64frombits(uint64(v.n))
	case !v.is(flagBig) && (v.fraction == 0 || -1<<53 < v.n && v.n < 1<<53):
		return float64(v.n) / float64(powersOfTen[v.fraction])
	}
	f, _ := strconv.ParseFloat(strings.TrimSpace(v.lexical()), 64) // out of range is infinite
	return f
}

// promoted returns a number as a float or a double.
func (v *Value) promoted(k kind) float64 {
	if k == kindFloat {
		return float64(float32(v.float()))
	}
	return v.float()
}

// appendDecimal appends n / 10^scale, with scale fraction digits.
func appendDecimal(b []byte, n int64, scale int) []byte {
	magnitude := uint64(n)
	if n < 0 {
		b, magnitude = append(b, '-'), -magnitude
	}
	unit := uint64(powersOfTen[scale])
	b = strconv.AppendUint(b, magnitude/unit, 10)
	if scale == 0 {
		return b
	}
	return appendPadded(append(b, '.'), int64(magnitude%unit), scale)
}

// appendPadded appends n with leading zeros up to a width.
func appendPadded(b []byte, n int64, width int) []byte {
	for ; width > 1 && n < powersOfTen[width-1]; width-- {
		b = append(b, '0')
	}
	return strconv.AppendInt(b, n, 10)
}

// appendFloat appends XML Schema's canonical form with flagScientific, and else what XPath's
// cast to a string gives.
func (v *Value) appendFloat(b []byte) []byte {
	f := v.float()
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return append(b, "NaN"...)
	case math.IsInf(f, 1):
		return append(b, "INF"...)
	case math.IsInf(f, -1):
		return append(b, "-INF"...)
	case !v.is(flagScientific) && (f == 0 || size >= 1e-6 && size < 1e6):
		return strconv.AppendFloat(b, f, 'f', -1, v.kind.bits())
	}
	var buffer [32]byte
	mantissa, exponent, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], f, 'E', -1, v.kind.bits()), []byte("E"))
	b = append(b, mantissa...)
	if bytes.IndexByte(mantissa, '.') < 0 {
		b = append(b, ".0"...)
	}
	power, _ := strconv.Atoi(string(exponent))
	return strconv.AppendInt(append(b, 'E'), int64(power), 10)
}
