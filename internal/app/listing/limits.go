package listing

import (
	"cmp"
	"strconv"

	"oslcd/internal/base/fault"
)

// Limits bound the size of a query in any protocol.
type Limits struct {
	Bytes int // the length of one parameter
	Terms int // terms and values in one parameter, counted together
	Depth int // levels of braces, parentheses, "not" and dotted paths
}

// OrDefault returns the limits with each one that is unset at its default.
func (l Limits) OrDefault() Limits {
	return Limits{Bytes: cmp.Or(l.Bytes, 64<<10), Terms: cmp.Or(l.Terms, 1000), Depth: cmp.Or(l.Depth, 8)}
}

// Check applies the limits to a query that was built without a parser: its length in bytes,
// its terms and values, and its depth. name is for the message.
func (l Limits) Check(name string, bytes, terms, depth int) error {
	l = l.OrDefault()
	switch {
	case bytes > l.Bytes:
		return fault.QueryTooLong.With(name, strconv.Itoa(bytes), strconv.Itoa(l.Bytes))
	case terms > l.Terms:
		return fault.QueryTooManyTerms.With(strconv.Itoa(l.Terms))
	case depth > l.Depth:
		return fault.QueryTooDeep.With(strconv.Itoa(l.Depth))
	}
	return nil
}
