package expr

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"oslcd/internal/base/fault"
)

// A translator turns a regular expression of XPath into one of package regexp.
type translator struct {
	env     *Env
	pattern string
	rest    string
	out     strings.Builder
	size    int // of the classes so far

	fold, dotAll, skipSpace bool
	inClass                 bool
	hasStart                bool
}

// translate returns a pattern in the syntax of package regexp, and whether it has a ^.
// That package is left to check the parentheses and the quantifiers.
func translate(e *Env, key regexKey) (source string, hasStart bool, err error) {
	if len(key.pattern)+len(key.flags) > maxRegexSize {
		return "", false, errRegexTooLarge
	}
	if strings.Trim(key.flags, "smixq") != "" {
		return "", false, errInvalidRegex
	}
	has := func(flag string) bool { return strings.Contains(key.flags, flag) }
	t := translator{env: e, pattern: key.pattern, rest: key.pattern, fold: has("i"), dotAll: has("s"), skipSpace: has("x")}
	if t.fold {
		t.out.WriteString("(?i)")
	}
	if has("q") {
		return t.out.String() + regexp.QuoteMeta(key.pattern), false, nil
	}
	if has("m") {
		t.out.WriteString("(?m)")
	}
	for c := t.next(); c != endOfPattern && err == nil; c = t.next() {
		err = t.translate(c)
	}
	return t.out.String(), t.hasStart, err
}

const endOfPattern = -1

func (t *translator) next() rune {
	if t.skipSpace && !t.inClass {
		t.rest = strings.TrimLeft(t.rest, " \t\r\n")
	}
	if t.rest == "" {
		return endOfPattern
	}
	c, size := utf8.DecodeRuneInString(t.rest)
	t.rest = t.rest[size:]
	return c
}

// take moves past c if it comes next, and reports whether it did.
func (t *translator) take(c rune) bool {
	before := t.rest
	if t.next() == c {
		return true
	}
	t.rest = before
	return false
}

func (t *translator) translate(c rune) error {
	switch c {
	case '\\':
		single, set, err := t.escape()
		if err != nil || single == noSingle {
			return t.writeClass(set, err)
		}
		t.out.WriteString(regexp.QuoteMeta(string(single)))
	case '[':
		t.inClass = true
		set, err := t.class()
		t.inClass = false
		return t.writeClass(set, err)
	case '.':
		if t.dotAll {
			t.out.WriteString(`(?s:.)`)
		} else {
			t.out.WriteString(`[^\n\r]`)
		}
	case '(':
		t.out.WriteByte('(')
		if t.take('?') {
			if !t.take(':') {
				return fault.RegexUnsupported.With(t.pattern, "(?")
			}
			t.out.WriteString("?:")
		}
	default:
		t.hasStart = t.hasStart || c == '^'
		t.out.WriteRune(c)
	}
	return nil
}

// writeClass writes a set that was read, unless there was an error.
func (t *translator) writeClass(set runeSet, err error) error {
	t.size += classSize(len(set))
	switch {
	case err != nil:
		return err
	case t.size > maxRegexSize:
		return errRegexTooLarge
	}
	t.out.WriteString("(?-i:" + set.String() + ")") // the set has all cases already
	return nil
}

// noSingle is the character of an escape that stands for a set.
const noSingle = -2

// escape reads what follows a backslash.
func (t *translator) escape() (single rune, set runeSet, err error) {
	c := t.next()
	switch c {
	case 'n':
		return '\n', nil, nil
	case 'r':
		return '\r', nil, nil
	case 't':
		return '\t', nil, nil
	case 'p', 'P':
		set, err = t.property()
	case 's', 'S', 'd', 'D', 'w', 'W', 'i', 'I', 'c', 'C':
		set = escapeSets()[unicode.ToLower(c)]
	default:
		return c, nil, t.checkEscaped(c)
	}
	if unicode.IsUpper(c) {
		set = set.complement()
	}
	return noSingle, set, err
}

// checkEscaped lets any punctuation stand for itself, as other dialects do. Their escapes with
// letters are reported, since an error would only make a filter find nothing.
func (t *translator) checkEscaped(c rune) error {
	switch {
	case c == endOfPattern:
		return errInvalidRegex
	case c >= '1' && c <= '9' && !t.inClass:
		return fault.RegexBackReference.With(t.pattern, `\`+string(c))
	case unicode.IsLetter(c) || unicode.IsDigit(c):
		return fault.RegexUnsupported.With(t.pattern, `\`+string(c))
	}
	return nil
}

// property reads the name of a category or a block, in braces.
func (t *translator) property() (runeSet, error) {
	opened := t.take('{')
	name, rest, closed := strings.Cut(t.rest, "}")
	if !opened || !closed {
		return nil, errInvalidRegex
	}
	t.rest = rest
	if table := unicode.Categories[name]; table != nil {
		return setOfTables(table), nil
	}
	if block, ok := blocks[name]; ok {
		return runeSet{block}, nil
	}
	return nil, fault.RegexUnsupported.With(t.pattern, `\p{`+name+`}`)
}

// class reads what follows a [, up to its ].
func (t *translator) class() (runeSet, error) {
	negated := t.take('^')
	var set runeSet
	for first := true; first || !strings.HasPrefix(t.rest, "]") && !strings.HasPrefix(t.rest, "-["); first = false {
		item, err := t.classItem()
		if err != nil {
			return nil, err
		}
		set = set.union(item)
		if !t.env.spend(100 * len(set)) {
			return nil, t.env.err
		}
	}
	if negated {
		set = set.complement()
	}
	if t.take('-') && t.take('[') {
		excluded, err := t.class()
		if err != nil {
			return nil, err
		}
		set = set.complement().union(excluded).complement()
	}
	if !t.take(']') {
		return nil, errInvalidRegex
	}
	return set, nil
}

// classItem reads a character, a range or an escape.
func (t *translator) classItem() (runeSet, error) {
	low, set, err := t.classCharacter()
	if err != nil || low == noSingle {
		return set, err
	}
	high := low
	if !strings.HasPrefix(t.rest, "-]") && !strings.HasPrefix(t.rest, "-[") && t.take('-') {
		high, _, err = t.classCharacter()
	}
	switch {
	case err != nil:
		return nil, err
	case high < low:
		return nil, errInvalidRegex
	case t.fold:
		t.env.spend(10 * int(high-low))
		return foldedRange(low, high), nil
	}
	return runeSet{{low, high}}, nil
}

func (t *translator) classCharacter() (single rune, set runeSet, err error) {
	switch c := t.next(); c {
	case endOfPattern, '[', ']':
		return 0, nil, errInvalidRegex
	case '\\':
		return t.escape()
	default:
		return c, nil, nil
	}
}
