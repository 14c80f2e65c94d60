package expr

import (
	"encoding/hex"
	"hash"
	"io"
	"math"
	"net/url"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
)

// text returns the text of a string with or without a language, or of markup.
func (e *Env) text(v *Value) (string, bool) {
	if v.kind == kindMarkup {
		return e.plainText(v.term)
	}
	return v.term.Value(), v.kind == kindString || v.kind == kindLangString
}

func (e *Env) plainText(markup rdf.Term) (string, bool) {
	text := markup.Value()
	if strings.IndexByte(text, '<') < 0 && strings.IndexByte(text, '&') < 0 {
		return text, true
	}
	if !e.reserve(min(len(text), maxStringBytes)) { // stored markup may be longer
		return "", false
	}
	return literal.PlainText(markup), true
}

// simpleText is text for an argument that must have no language.
func (e *Env) simpleText(v *Value) (string, bool) {
	text, ok := e.text(v)
	return text, ok && v.kind != kindLangString
}

// texts returns the texts of two arguments, if they are compatible by section 17.4.3.1.2.
func (e *Env) texts(args []Value) (first, second string, ok bool) {
	a, b := &args[0], &args[1]
	first, firstOK := e.text(a)
	second, secondOK := e.text(b)
	return first, second, firstOK && secondOK && (b.kind != kindLangString || sameLanguage(a, b))
}

func sameLanguage(a, b *Value) bool { return strings.EqualFold(a.term.Language(), b.term.Language()) }

// withText returns a string in the language of v, if that has one.
func (v *Value) withText(text string) Value {
	if v.kind == kindLangString {
		return Value{term: rdf.LangString(text, v.term.Language()), kind: kindLangString}
	}
	return String(text)
}

func stringTest(test func(text, part string) bool) Func {
	return func(e *Env, args []Value) Value {
		if text, part, ok := e.texts(args); ok && e.spend(len(text)) {
			return Boolean(test(text, part))
		}
		return Value{}
	}
}

func (e *Env) strlen(v *Value) Value {
	if text, ok := e.text(v); ok && e.spend(len(text)) {
		return Integer(int64(utf8.RuneCountInString(text)))
	}
	return Value{}
}

func substr(e *Env, args []Value) Value {
	text, ok := e.text(&args[0])
	if !ok || !args[1].isNumber() || !args[len(args)-1].isNumber() || !e.spend(len(text)) {
		return Value{}
	}
	start, end := roundFloat(args[1].float(), halfUp), math.Inf(1)
	if len(args) == 3 {
		end = start + roundFloat(args[2].float(), halfUp)
	}
	start = max(start, 1)
	if math.IsNaN(end-start) || end <= start {
		return args[0].withText("")
	}
	text = text[runeOffset(text, start-1):]
	return args[0].withText(text[:runeOffset(text, end-start)])
}

// runeOffset returns the length of the first count characters, or of all.
func runeOffset(text string, count float64) int {
	if count >= float64(len(text)) {
		return len(text)
	}
	left := int(count)
	for offset := range text {
		if left == 0 {
			return offset
		}
		left--
	}
	return len(text)
}

func strBefore(e *Env, args []Value) Value {
	return e.cut(args, func(before, _ string) string { return before })
}

func strAfter(e *Env, args []Value) Value {
	return e.cut(args, func(_, after string) string { return after })
}

func (e *Env) cut(args []Value, choose func(before, after string) string) Value {
	text, separator, ok := e.texts(args)
	if !ok || !e.spend(len(text)) {
		return Value{}
	}
	if before, after, found := strings.Cut(text, separator); found {
		return args[0].withText(choose(before, after))
	}
	return String("")
}

func isASCII(text string) bool {
	var all byte
	for i := range len(text) {
		all |= text[i]
	}
	return all < utf8.RuneSelf
}

// caseMapper makes UCASE or LCASE. Beyond ASCII one letter may become several, as ß does SS.
func caseMapper(ascii func(string) string, full func(language.Tag, ...cases.Option) cases.Caser) Func {
	return func(e *Env, args []Value) Value {
		text, ok := e.text(&args[0])
		switch {
		case !ok || !e.fits(len(text)):
			return Value{}
		case isASCII(text):
			text = ascii(text)
		default:
			text = full(language.Und).String(text)
		}
		if !e.reserve(len(text)) {
			return Value{}
		}
		return args[0].withText(text)
	}
}

func (e *Env) encodeForURI(v *Value) Value {
	text, ok := e.text(v)
	if !ok || !e.fits(len(text)) {
		return Value{}
	}
	text = strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
	if !e.reserve(len(text)) {
		return Value{}
	}
	return String(text)
}

func concat(e *Env, args []Value) Value {
	var buffer [8]string
	parts, length, oneLanguage := buffer[:0], 0, len(args) > 0
	for i := range args {
		text, ok := e.text(&args[i])
		if !ok {
			return Value{}
		}
		parts, length = append(parts, text), length+len(text)
		oneLanguage = oneLanguage && args[i].kind == kindLangString && sameLanguage(&args[0], &args[i])
	}
	switch {
	case !e.reserve(length):
		return Value{}
	case oneLanguage:
		return args[0].withText(strings.Join(parts, ""))
	}
	return String(strings.Join(parts, ""))
}

func (e *Env) langMatches(a, b *Value) Value {
	tag, tagOK := e.simpleText(a)
	wanted, wantedOK := e.simpleText(b)
	switch n := len(wanted); {
	case !tagOK || !wantedOK:
		return Value{}
	case wanted == "*":
		return Boolean(tag != "")
	default:
		return Boolean(len(tag) >= n && strings.EqualFold(tag[:n], wanted) && (len(tag) == n || tag[n] == '-'))
	}
}

func hasher(newHash func() hash.Hash) Func {
	return func(e *Env, args []Value) Value {
		text, ok := e.simpleText(&args[0])
		if !ok || !e.spend(len(text)) {
			return Value{}
		}
		h := newHash()
		_, _ = io.WriteString(h, text) // a hash never fails
		return String(hex.EncodeToString(h.Sum(nil)))
	}
}
