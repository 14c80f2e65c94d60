package literal

import (
	"encoding/binary"
	"errors"
	"math"
	"strconv"
	"strings"

	"oslcd/rdf"
	"oslcd/vocab"
)

// A number is 0.digits × 10^exponent. Held as digits, numbers of any size and
// datatype compare exactly. A float counts as its shortest decimal form, so the
// double 0.1 equals the decimal 0.1.
type number struct {
	class    numberClass
	digits   string // with no leading or trailing zero
	exponent int
}

type numberClass byte

const (
	negativeInfinity numberClass = iota
	negative
	zero
	positive
	positiveInfinity
	notANumber
)

func parseNumber(lexical string, datatype rdf.IRI) (number, bool) {
	lexical = strings.TrimSpace(lexical)
	switch datatype {
	case vocab.XSDDouble:
		return parseFloat(lexical, 64)
	case vocab.XSDFloat:
		return parseFloat(lexical, 32)
	}
	if datatype != vocab.XSDDecimal && strings.Contains(lexical, ".") {
		return number{}, false
	}
	return parseDecimal(lexical)
}

func parseDecimal(lexical string) (number, bool) {
	n := number{class: positive}
	if rest, ok := strings.CutPrefix(lexical, "-"); ok {
		n.class, lexical = negative, rest
	} else {
		lexical = strings.TrimPrefix(lexical, "+")
	}
	whole, fraction, _ := strings.Cut(lexical, ".")
	all := whole + fraction
	if !IsDigits(all) {
		return number{}, false
	}
	significant := strings.TrimLeft(all, "0")
	if significant == "" {
		return number{class: zero}, true
	}
	n.exponent = len(significant) - len(fraction)
	n.digits = strings.TrimRight(significant, "0")
	return n, true
}

func parseFloat(lexical string, bits int) (number, bool) {
	switch lexical {
	case "NaN":
		return number{class: notANumber}, true
	case "INF", "+INF", "-INF":
	default:
		if strings.Trim(lexical, "0123456789+-.eE") != "" || strings.Contains(lexical, "_") {
			return number{}, false
		}
	}
	f, err := strconv.ParseFloat(lexical, bits)
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		return number{}, false
	case math.IsInf(f, 1):
		return number{class: positiveInfinity}, true
	case math.IsInf(f, -1):
		return number{class: negativeInfinity}, true
	}
	return parseDecimal(strconv.FormatFloat(f, 'f', -1, bits))
}

func (n number) appendKey(key []byte) []byte {
	key = append(key, byte(Number), byte(n.class))
	if n.class != positive && n.class != negative {
		return key
	}
	start := len(key)
	key = binary.BigEndian.AppendUint32(key, uint32(n.exponent)+1<<31)
	key = append(key, n.digits...)
	if n.class == negative {
		key = append(key, 0) // so that, once inverted, -0.1 follows -0.12
		for i := start; i < len(key); i++ {
			key[i] = ^key[i]
		}
	}
	return key
}
