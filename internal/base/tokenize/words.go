// Package tokenize splits text into the words that search compares: without case or
// accents, and as pairs of characters in scripts that are written without spaces.
package tokenize

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Version changes whenever the words of some text may change, which invalidates an index.
const Version = "2/" + unicode.Version + "/" + norm.Version

// longest is the length in bytes to which a word is truncated.
const longest = 64

// Append appends the words under which a text is indexed.
func Append(words []string, text string) []string { return split(words, fold(text), true) }

// OfQuery returns the words that a text must have to match a search term.
func OfQuery(term string) []string { return split(nil, fold(term), false) }

// plainLetters are those whose accent Unicode does not treat as a separate mark.
var plainLetters = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "ħ", "h", "ı", "i", "æ", "ae", "œ", "oe")

// accents are the marks that writers leave out, and characters that only affect the layout
// of a word: the soft hyphen, the Arabic tatweel and the joiners. Other marks,
// such as Indic vowel signs, tell words apart.
var accents = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x00ad, Hi: 0x00ad, Stride: 1},
	{Lo: 0x0300, Hi: 0x036f, Stride: 1},
	{Lo: 0x0591, Hi: 0x05bd, Stride: 1},
	{Lo: 0x05bf, Hi: 0x05c1, Stride: 2},
	{Lo: 0x05c2, Hi: 0x05c4, Stride: 2},
	{Lo: 0x05c5, Hi: 0x05c7, Stride: 2},
	{Lo: 0x0610, Hi: 0x061a, Stride: 1},
	{Lo: 0x0640, Hi: 0x0640, Stride: 1},
	{Lo: 0x064b, Hi: 0x065f, Stride: 1},
	{Lo: 0x0670, Hi: 0x0670, Stride: 1},
	{Lo: 0x1ab0, Hi: 0x1aff, Stride: 1},
	{Lo: 0x1dc0, Hi: 0x1dff, Stride: 1},
	{Lo: 0x200c, Hi: 0x200d, Stride: 1},
	{Lo: 0x2060, Hi: 0x2060, Stride: 1},
	{Lo: 0xfe00, Hi: 0xfe0f, Stride: 1},
}}

func fold(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(accents, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(text))
	return plainLetters.Replace(norm.NFC.String(cases.Fold().String(bare)))
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

type class uint8

const (
	separator class = iota
	spaced
	unspaced
)

func classOf(r rune) class {
	switch {
	case r >= 'a' && r <= 'z' || r >= '0' && r <= '9':
		return spaced
	case r < utf8.RuneSelf || !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark):
		return separator
	case r == 'ー' || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul,
		unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar):
		return unspaced
	}
	return spaced
}

func split(words []string, text string, indexing bool) []string {
	start, current := 0, separator
	finish := func(end int) {
		switch run := text[start:end]; current {
		case spaced:
			words = append(words, run[:min(len(run), longest)])
		case unspaced:
			words = appendPairs(words, run, indexing)
		}
	}
	for i, r := range text {
		if next := classOf(r); next != current {
			finish(i)
			start, current = i, next
		}
	}
	finish(len(text))
	return words
}

// appendPairs appends each two neighbouring characters of a run. An index also
// holds the single characters, for the search that is only one long.
func appendPairs(words []string, run string, indexing bool) []string {
	previous := -1
	for i, r := range run {
		end := i + utf8.RuneLen(r)
		if indexing || end-i == len(run) {
			words = append(words, run[i:end])
		}
		if previous >= 0 {
			words = append(words, run[previous:end])
		}
		previous = i
	}
	return words
}
