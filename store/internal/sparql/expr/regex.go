package expr

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/fault"
)

// The bounds of a query's cache, which is emptied when it reaches one.
const (
	maxCachedRegexes   = 256
	maxCachedRegexSize = 5 * maxRegexSize
)

type regexKey struct{ pattern, flags string }

// A regex is a compiled pattern. An invalid one has no program.
type regex struct {
	regexKey
	program *regexp.Regexp
	// resumed is for patterns with a ^, which depends on the character before it.
	// It matches that character and then the pattern, as group 1.
	resumed      *regexp.Regexp
	size         int    // about the number of instructions
	folded       string // in lower case, if the pattern is a short ASCII text in any case
	matchesEmpty bool
}

type regexCache struct {
	last    *regex
	entries map[regexKey]*regex
	size    int
}

// regex returns the regex for a pattern and for the flags, which may be absent.
// It returns nil if they are not valid.
func (e *Env) regex(pattern *Value, flags []Value) *regex {
	if pattern.kind != kindString || len(flags) > 0 && flags[0].kind != kindString {
		return nil
	}
	key := regexKey{pattern: pattern.term.Value()}
	if len(flags) > 0 {
		key.flags = flags[0].term.Value()
	}
	c := &e.regexes
	if c.last == nil || c.last.regexKey != key {
		c.last = c.entries[key]
	}
	if c.last == nil {
		c.add(e.compile(key))
	}
	if c.last.program == nil {
		return nil
	}
	return c.last
}

func (c *regexCache) add(r *regex) {
	size := r.size + len(r.pattern) + len(r.flags)
	if c.entries == nil || len(c.entries) == maxCachedRegexes || c.size+size > maxCachedRegexSize {
		c.entries, c.size = map[regexKey]*regex{}, 0
	}
	c.entries[r.regexKey], c.last = r, r
	c.size += size
}

var (
	errInvalidRegex  = errors.New("invalid regular expression")
	errRegexTooLarge = errors.New("regular expression too large")
)

func (e *Env) compile(key regexKey) *regex {
	r := &regex{regexKey: key}
	err := r.compile(e)
	switch {
	case err == nil:
		return r
	case errors.Is(err, errRegexTooLarge):
		e.fail(fault.RegexTooLarge.With(key.pattern, strconv.Itoa(maxRegexSize), strconv.Itoa(maxRegexGroups)))
	case !errors.Is(err, errInvalidRegex):
		e.fail(err)
	}
	return &regex{regexKey: key}
}

func (r *regex) compile(e *Env) error {
	source, hasStart, err := translate(e, r.regexKey)
	if err != nil {
		return err
	}
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return regexError(err)
	}
	r.size = programSize(tree)
	if r.size > maxRegexSize || tree.MaxCap() > maxRegexGroups {
		return errRegexTooLarge
	}
	if !e.spend(1000 * r.size) {
		return e.err
	}
	r.program, err = regexp.Compile(source)
	if err == nil && hasStart {
		r.resumed, err = regexp.Compile("(?s:.)(" + source + ")")
	}
	if err != nil {
		return regexError(err)
	}
	r.matchesEmpty = r.program.MatchString("")
	if text := string(tree.Rune); tree.Op == syntax.OpLiteral && tree.Flags&syntax.FoldCase != 0 && len(text) <= 64 && isASCII(text) {
		r.folded = strings.ToLower(text)
	}
	return nil
}

func regexError(err error) error {
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		switch e.Code {
		case syntax.ErrInvalidRepeatSize:
			var least, most int
			if n, _ := fmt.Sscanf(e.Expr, "{%d,%d}", &least, &most); n < 2 || least <= most {
				return errRegexTooLarge
			}
		case syntax.ErrLarge, syntax.ErrNestingDepth:
			return errRegexTooLarge
		}
	}
	return errInvalidRegex
}

// programSize estimates the instructions that a tree compiles to, before memory is spent on them.
func programSize(tree *syntax.Regexp) int {
	size := 1
	switch tree.Op {
	case syntax.OpLiteral:
		size = len(tree.Rune)
	case syntax.OpCharClass:
		size = classSize(len(tree.Rune) / 2)
	}
	for _, sub := range tree.Sub {
		size += programSize(sub)
	}
	if tree.Op == syntax.OpRepeat {
		size = 1 + (size-1)*max(tree.Min, tree.Max, 1) + max(tree.Max-tree.Min, 0)
	}
	return size
}

// classSize counts a class of many ranges as several instructions, for its memory.
func classSize(ranges int) int { return 1 + ranges/32 }

// A stoppableReader is a text that ends early when the query is stopped.
type stoppableReader struct {
	strings.Reader
	env         *Env
	workPerRune int
}

func (s *stoppableReader) ReadRune() (r rune, size int, err error) {
	if !s.env.spend(s.workPerRune) {
		return 0, 0, io.EOF
	}
	return s.Reader.ReadRune()
}

// reader returns nil if a match in text is sure to be quick, and else a reader to match instead.
func (r *regex) reader(e *Env, text string) io.RuneReader {
	if work := len(text) * r.size; work <= workPerStop {
		e.spend(work)
		return nil
	}
	return &stoppableReader{*strings.NewReader(text), e, r.size}
}

func matches(e *Env, args []Value) Value {
	text, ok := e.text(&args[0])
	r := e.regex(&args[1], args[2:])
	if !ok || r == nil || e.err != nil {
		return Value{}
	}
	var found bool
	switch reader := r.reader(e, text); {
	case reader != nil:
		found = r.program.MatchReader(reader)
	case r.folded != "" && isASCII(text):
		found = containsFolded(text, r.folded)
	default:
		found = r.program.MatchString(text)
	}
	if e.err != nil {
		return Value{}
	}
	return Boolean(found)
}

// containsFolded searches ASCII text without regard to case, which package regexp does slowly.
func containsFolded(text, part string) bool {
	for i := range len(text) - len(part) + 1 {
		if text[i]|0x20 == part[0]|0x20 && strings.EqualFold(text[i:i+len(part)], part) {
			return true
		}
	}
	return false
}

// find returns the offsets in text of the first match from an offset on, and of its groups.
// The methods of package regexp that find all matches cannot be stopped, and may take
// quadratic time.
func (r *regex) find(e *Env, text string, from int) []int {
	program := r.program
	if from > 0 && r.resumed != nil {
		_, size := utf8.DecodeLastRuneInString(text[:from])
		program, from = r.resumed, from-size
	}
	var match []int
	if reader := r.reader(e, text[from:]); reader != nil {
		match = program.FindReaderSubmatchIndex(reader)
	} else {
		match = program.FindStringSubmatchIndex(text[from:])
	}
	if match != nil && program == r.resumed {
		match = match[2:]
	}
	for i := range match {
		if match[i] >= 0 {
			match[i] += from
		}
	}
	return match
}
