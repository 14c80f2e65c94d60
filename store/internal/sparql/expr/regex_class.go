package expr

import (
	"cmp"
	"slices"
	"strconv"
	"sync"
	"unicode"

	"oslcd/internal/base/xmltext"
)

type runeRange struct{ low, high rune }

// A runeSet is a character class, as ranges in order that do not touch. Package regexp cannot
// subtract classes, and ignores case in more of them than XPath does.
type runeSet []runeRange

// union takes ranges in any order, and changes neither set.
func (s runeSet) union(other runeSet) runeSet {
	all := slices.Concat(s, other)
	slices.SortFunc(all, func(a, b runeRange) int { return cmp.Compare(a.low, b.low) })
	merged := all[:0]
	for _, r := range all {
		merged = merged.extend(r)
	}
	return merged
}

// extend adds a range that starts no earlier than the last one.
func (s runeSet) extend(r runeRange) runeSet {
	if last := len(s) - 1; last >= 0 && r.low <= s[last].high+1 {
		s[last].high = max(s[last].high, r.high)
		return s
	}
	return append(s, r)
}

func (s runeSet) complement() runeSet {
	var gaps runeSet
	var next rune
	for _, r := range s {
		if r.low > next {
			gaps = append(gaps, runeRange{next, r.low - 1})
		}
		next = r.high + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, runeRange{next, unicode.MaxRune})
	}
	return gaps
}

// String returns the set in the syntax of package regexp.
func (s runeSet) String() string {
	if len(s) == 0 {
		return `[^\x00-\x{10FFFF}]`
	}
	b := []byte{'['}
	for _, r := range s {
		b = strconv.AppendInt(append(b, `\x{`...), int64(r.low), 16)
		b = strconv.AppendInt(append(b, `}-\x{`...), int64(r.high), 16)
		b = append(b, '}')
	}
	return string(append(b, ']'))
}

// foldedRange returns a range with the other cases of its letters.
func foldedRange(low, high rune) runeSet {
	var others runeSet
	lastCased := rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)
	for c := low; c <= min(high, lastCased); c++ {
		for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
			others = append(others, runeRange{other, other})
		}
	}
	return runeSet{{low, high}}.union(others)
}

func setOfTables(tables ...*unicode.RangeTable) runeSet {
	var ranges runeSet
	add := func(low, high, stride rune) {
		if stride == 1 {
			ranges = append(ranges, runeRange{low, high})
			return
		}
		for c := low; c <= high; c += stride {
			ranges = append(ranges, runeRange{c, c})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return ranges.union(nil)
}

// setOfName returns the colon and the characters that pass a test for XML's names.
func setOfName(test func(rune) bool) runeSet {
	var set runeSet
	for c := range rune(unicode.MaxRune) {
		if c == ':' || test(c) {
			set = set.extend(runeRange{c, c})
		}
	}
	return set
}

// escapeSets holds the classes \s, \d, \w, \i and \c by their letters.
var escapeSets = sync.OnceValue(func() map[rune]runeSet {
	return map[rune]runeSet{
		's': {{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}},
		'd': setOfTables(unicode.Nd),
		'w': setOfTables(unicode.L, unicode.M, unicode.N, unicode.S),
		'i': setOfName(xmltext.IsNameStart),
		'c': setOfName(xmltext.IsNameChar),
	}
})

// blocks holds the more common of Unicode's blocks, which package unicode does not have.
var blocks = map[string]runeRange{
	"IsBasicLatin":                {0x0000, 0x007F},
	"IsLatin-1Supplement":         {0x0080, 0x00FF},
	"IsLatinExtended-A":           {0x0100, 0x017F},
	"IsLatinExtended-B":           {0x0180, 0x024F},
	"IsCombiningDiacriticalMarks": {0x0300, 0x036F},
	"IsGreek":                     {0x0370, 0x03FF},
	"IsGreekandCoptic":            {0x0370, 0x03FF},
	"IsCyrillic":                  {0x0400, 0x04FF},
	"IsArmenian":                  {0x0530, 0x058F},
	"IsHebrew":                    {0x0590, 0x05FF},
	"IsArabic":                    {0x0600, 0x06FF},
	"IsDevanagari":                {0x0900, 0x097F},
	"IsThai":                      {0x0E00, 0x0E7F},
	"IsLatinExtendedAdditional":   {0x1E00, 0x1EFF},
	"IsGeneralPunctuation":        {0x2000, 0x206F},
	"IsCurrencySymbols":           {0x20A0, 0x20CF},
	"IsHiragana":                  {0x3040, 0x309F},
	"IsKatakana":                  {0x30A0, 0x30FF},
	"IsCJKUnifiedIdeographs":      {0x4E00, 0x9FFF},
	"IsHangulSyllables":           {0xAC00, 0xD7AF},
}
