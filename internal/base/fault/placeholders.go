package fault

import (
	"slices"
	"strconv"
)

// HasValue reports whether one of the message's placeholders was filled with a value, by
// which a form finds the field that a refusal is about.
func (e *Error) HasValue(value string) bool {
	cause, ok := catalogued(e.cause)
	return slices.Contains(e.values, value) || ok && cause.HasValue(value)
}

// ReplaceValue returns e with another value in each placeholder that has a given one.
func (e *Error) ReplaceValue(value, with string) *Error {
	replaced := &Error{e.message, slices.Clone(e.values), e.cause, e.kind}
	for i := range replaced.values {
		if replaced.values[i] == value {
			replaced.values[i] = with
		}
	}
	if cause, ok := catalogued(e.cause); ok && cause.HasValue(value) {
		replaced.cause = cause.ReplaceValue(value, with)
	}
	return replaced
}

// Place returns the query parameter that a refusal is about, and the position
// in it, which counts characters from 1. The position is 0 for other refusals.
func (e *Error) Place() (parameter string, position int) {
	if e.message != QueryAt && e.message != QueryFound && e.message != QueryEnded {
		return "", 0
	}
	position, _ = strconv.Atoi(e.values[1])
	return e.values[0], position
}
