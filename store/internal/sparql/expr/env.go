package expr

import (
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/fault"
)

// The limits that keep one query from hurting others.
const (
	maxStringBytes = 4 << 20 // of a computed string
	// maxSolutionBytes limits the strings of longStringBytes or more that are computed for one
	// solution, since they may all be arguments of one call.
	maxSolutionBytes = 128 << 20
	longStringBytes  = 16 << 10
	maxDigits        = 1000   // of an operand or result of exact arithmetic
	maxRegexSize     = 10_000 // in bytes of its pattern, and in instructions
	maxRegexGroups   = 100
)

// workPerStop is how many bytes, or steps of a match, pass between calls of Env.Stop.
const workPerStop = 1 << 20

// An Env is what the functions of one query share. It is not safe for concurrent use,
// and must not be copied once it has been used.
type Env struct {
	Now  time.Time
	Base string // for IRI
	// Stop, if not nil, is called during long work. Once it returns true, the function
	// that is running returns an error and Err is fault.FunctionStopped.
	Stop func() bool
	// OnError, if not nil, is called as soon as there is an Err. It need not return.
	OnError func(error)

	err           error
	work          int // since Stop was last called
	solution      uint64
	solutionBytes int
	blankPrefix   string
	blanks        uint64
	regexes       regexCache
	lexicals      strings.Builder // holds several short strings, to save allocations
	scratch       [maxLexicalBytes]byte
}

// NextSolution begins a solution. BNODE gives the same node for a name only within one.
func (e *Env) NextSolution() {
	e.solution++
	e.solutionBytes = 0
}

// Err returns the first limit that a function broke. It ends the query.
func (e *Env) Err() error { return e.err }

// fail records a broken limit and returns an error.
func (e *Env) fail(err error) Value {
	if e.err == nil {
		e.err = err
	}
	if e.OnError != nil {
		e.OnError(e.err)
	}
	return Value{}
}

// spend counts work, and reports whether the query goes on.
func (e *Env) spend(work int) bool {
	e.work += work
	if e.work >= workPerStop {
		e.work = 0
		if e.Stop != nil && e.Stop() {
			e.fail(fault.FunctionStopped)
		}
	}
	return e.err == nil
}

// fits reports whether a computed string may have a length.
func (e *Env) fits(length int) bool {
	if length > maxStringBytes {
		e.fail(fault.ComputedStringTooLong.With(strconv.Itoa(maxStringBytes)))
	}
	return e.err == nil
}

// reserve counts a new string against the limits, and reports whether the query goes on.
func (e *Env) reserve(length int) bool {
	if length >= longStringBytes && e.fits(length) {
		e.solutionBytes += length
		if e.solutionBytes > maxSolutionBytes {
			e.fail(fault.ComputedStringsTooLong.With(strconv.Itoa(maxSolutionBytes)))
		}
	}
	return e.spend(length)
}

// lexical is v.lexical with fewer allocations.
func (e *Env) lexical(v *Value) string {
	if !v.term.IsZero() {
		return v.term.Value()
	}
	text := v.appendLexical(e.scratch[:0])
	if e.lexicals.Cap()-e.lexicals.Len() < len(text) {
		e.lexicals.Reset()
		e.lexicals.Grow(512) // small, since any one string keeps all of it alive
	}
	start := e.lexicals.Len()
	e.lexicals.Write(text)
	return e.lexicals.String()[start:]
}
