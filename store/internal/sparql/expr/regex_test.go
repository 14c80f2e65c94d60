package expr

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/base/fault"
)

func TestRegex(t *testing.T) {
	check(t, `
		REGEX("a\rc", "a.c") => false
		REGEX("a\nc", "a.c", "s") => true
		REGEX("a\nb\nc", "^b$") => false
		REGEX("a\nb\nc", "^b$", "m") => true
		REGEX("a c", " a [ ] c ", "x") => true
		REGEX("A.(", "a.(", "iq") => true
		REGEX("ab", "a.", "q") => false
		REGEX("a CRASH", "crash", "i") => true
		REGEX("a CRAS", "crash", "i") => false
		REGEX("ÄRGER", "ärger", "i") => true
		REGEX("\u212A", "k", "i") => true
		REGEX("B", "[a-c]", "i") => true
		REGEX("B", "[^a-c]", "i") => false
		REGEX("a", "\\p{Lu}", "i") => false
		REGEX("e", "[a-z-[aeiou]]") => false
		REGEX("f", "[a-z-[aeiou]]") => true
		REGEX("e", "[a-z-[a-f-[e]]]") => true
		REGEX("a", "[a-[a]]") => false
		REGEX("-", "^[a-]$") => true
		REGEX("^]", "^[a^][\\]]$") => true
		REGEX("größe٣", "^\\w+\\d$") => true
		REGEX("_", "\\w") => false
		REGEX("-", "[\\W]") => true
		REGEX("\f", "\\s") => false
		REGEX("a:b-1", "^\\i\\c*$") => true
		REGEX("1", "\\i") => false
		REGEX("é", "\\P{IsBasicLatin}") => true
		REGEX("a/b", "^(?:a)\\/b{1,2}?$") => true
		REGEX("a", "(") => error
		REGEX("a", "[") => error
		REGEX("a", "[]") => error
		REGEX("a", "[z-a]") => error
		REGEX("a", "[a-\\d]") => error
		REGEX("a", "a{2,1}") => error
		REGEX("a", "a\\") => error
		REGEX("a", "a", "g") => error
		REGEX("a", "a"@en) => error
		REGEX(<a:a>, "a") => error
		REPLACE("abcd"@en, "(ab)|(a)", "[1=$1][2=$2]") => "[1=ab][2=]cd"@en
		REPLACE("aaa", "^a", "b") => "baa"
		REPLACE("aa\naa", "^(a)", "<$1>", "m") => "<a>a\n<a>a"
		REPLACE("ab", "(a)", "$10$0$5\\$x\\\\") => "a0a$x\\b"
		REPLACE("a.b", ".", "$\\", "q") => "a$\\b"
		REPLACE("a", "x", "$") => error
		REPLACE("a", "a", "$x") => error
		REPLACE("a", "a", "\\n") => error
		REPLACE("a", "b*", "c") => error`)
}

func TestRegexesThatEndTheQuery(t *testing.T) {
	for pattern, want := range map[string]error{
		`(a)\1`:                             fault.RegexBackReference,
		`\bword`:                            fault.RegexUnsupported,
		`a(?=b)`:                            fault.RegexUnsupported,
		`\p{IsKlingon}`:                     fault.RegexUnsupported,
		`a{1001}`:                           fault.RegexTooLarge,
		`(a{100}){100}`:                     fault.RegexTooLarge,
		`\w{1000}`:                          fault.RegexTooLarge,
		strings.Repeat(`a{1000}`, 11):       fault.RegexTooLarge,
		strings.Repeat(`\w`, 1000):          fault.RegexTooLarge,
		strings.Repeat(`(a)`, 101):          fault.RegexTooLarge,
		strings.Repeat(`a`, maxRegexSize+1): fault.RegexTooLarge,
	} {
		e := &Env{}
		assert.True(t, call(e, "REGEX", String("a"), String(pattern)).IsError())
		assert.ErrorIs(t, e.Err(), want, pattern)
	}
}

func TestALongMatchEndsWhenTheQueryIsStopped(t *testing.T) {
	long := String(strings.Repeat("a", 1<<20))
	for name, args := range map[string][]Value{
		"REGEX one match":        {long, String(`(a?){500}b`)},
		"REGEX a costly class":   {String("a"), String("[" + strings.Repeat("!-\U0010FFFF", 1000) + "]"), String("i")},
		"REPLACE one match":      {long, String(`(a?){500}b`), String("")},
		"REPLACE quadratic time": {String(strings.Repeat("a", 100_000)), String(`a*b|a`), String("")},
	} {
		calls := 0
		e := &Env{Stop: func() bool { calls++; return calls > 2 }}
		assert.True(t, call(e, strings.Fields(name)[0], args...).IsError(), name)
		assert.ErrorIs(t, e.Err(), fault.FunctionStopped, name)
		assert.Equal(t, 3, calls, name)
	}
}

func TestALongTextIsMatchedToItsEnd(t *testing.T) {
	e, start := &Env{}, strings.Repeat("ä", 200_000)
	assert.Equal(t, Boolean(true), call(e, "REGEX", String(start+"needle"), String("ne+dle$")))
	assert.Equal(t, String(start+"ee"), call(e, "REPLACE", String(start+"needle"), String("n(e+)dle"), String("$1")))
}

func TestTheRegexCacheIsBounded(t *testing.T) {
	e := &Env{}
	for i := range 2 * maxCachedRegexes {
		text := String(strconv.Itoa(i))
		require.Equal(t, Boolean(true), call(e, "REGEX", text, text))
		require.LessOrEqual(t, len(e.regexes.entries), maxCachedRegexes)
	}
	for i := range 10 {
		call(e, "REGEX", String(""), String(strings.Repeat("a{1000}", 9)+strconv.Itoa(i)))
	}
	assert.NoError(t, e.Err())
	assert.LessOrEqual(t, len(e.regexes.entries), 5)
}

func TestReplaceAgreesWithPackageRegexp(t *testing.T) {
	atoms := rapid.SampledFrom([]string{"a", "b+", "é", "^", "$", "|", "(a|b)", "(b)?", "[^a]", "\n", "a*?"})
	rapid.Check(t, func(t *rapid.T) {
		pattern := strings.Join(rapid.SliceOfN(atoms, 1, 5).Draw(t, "pattern"), "")
		text := rapid.StringOf(rapid.RuneFrom([]rune("abéA\n"))).Draw(t, "text")
		flags := rapid.SampledFrom([]string{"s", "m", "i"}).Draw(t, "flags")
		oracle := regexp.MustCompile("(?" + flags + ")" + pattern)
		want := String(oracle.ReplaceAllString(text, "<${1}>"))
		if oracle.MatchString("") {
			want = Value{}
		}
		require.Equal(t, want, call(&Env{}, "REPLACE", String(text), String(pattern), String("<$1>"), String(flags)))
		require.Equal(t, Boolean(oracle.MatchString(text)), call(&Env{}, "REGEX", String(text), String(pattern), String(flags)))
	})
}
