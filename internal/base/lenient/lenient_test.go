package lenient_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// lexical returns a reading's text, or "" if there is none.
func lexical(term rdf.Term, ok bool) string {
	if !ok {
		return ""
	}
	return term.Value()
}

func TestDates(t *testing.T) {
	for want, texts := range map[string][]string{
		"2024-01-31": {
			"2024-01-31", "2024/1/31", "2024.01.31", "31.01.2024", "31. 1. 2024", "31.01.24", "31/01/2024", "1/31/2024", "1/31/24", "31-01-2024",
			"31 Jan 2024", "31-Jan-24", "31. Januar 2024", "January 31, 2024", "Jan. 31st 2024", "Wednesday, January 31, 2024", "Mi., 31.01.2024",
			"Wed 31 Jan 2024", "2024-Jan-31", "2024年1月31日", "２０２４-０１-３１", " 2024-01-31\u00a0",
		},
		"2024-02-01":           {"01.02.2024"},
		"2024-03-03":           {"03/03/2024", "3. März 2024"},
		"1999-12-31":           {"12/31/99"},
		"2024-01-31T00:05:00Z": {"1/31/2024 12:05 AM"},
		"2024-01-31T14:30:00Z": {
			"2024-01-31T14:30:00Z", "2024-01-31T14:30:00.000+00:00", "2024-01-31 14:30", "2024-01-31 14:30:00 UTC", "31/Jan/24 2:30 PM",
			"Jan 31, 2024, 2:30:00\u202fPM", "31.01.2024 14:30 Uhr", "Wed, 31 Jan 2024 14:30:00 GMT", "January 31, 2024 at 2:30pm",
		},
		"2024-01-31T14:30:05.25+05:30": {"2024-01-31T14:30:05.25+05:30", "2024-01-31 14:30:05,25 +0530"},
		"2024-01-31T14:30:00-08:00":    {"2024-01-31 14:30:00-08", "2024-01-31 14:30 GMT-8"},
		"": {
			"01/02/2024", "1-2-24", "30.02.2024", "13/13/2024", "2024-01-31 25:00", "2024-01-31 13:00 PM", "2024-01-31 14:30 CET", "1.2.3", "1.2.10",
			"4.10.12", "14:30:00", "May 2024", "Sprint 1.2.2024", "1 2 2024", "31 Foo 2024", "45322", "1/2-2024", "2024-01-31+01:00", "",
		},
	} {
		for _, text := range texts {
			assert.Equal(t, want, lexical(lenient.Date(text, "")), text)
		}
	}
	for order, want := range map[lenient.DateOrder]string{lenient.DayFirst: "2003-02-01", lenient.MonthFirst: "2003-01-02", lenient.YearFirst: "2001-02-03"} {
		assert.Equal(t, want, lexical(lenient.Date("01/02/03", order)))
		assert.Equal(t, "2024-01-02", lexical(lenient.Date("2024-01-02", order)))
	}
	assert.Empty(t, lexical(lenient.Date("01/31/2024", lenient.DayFirst)))
}

func TestDatesThatAreOneNumber(t *testing.T) {
	for text, want := range map[string]string{
		"20240131": "2024-01-31", "45322": "2024-01-31T00:00:00Z", "45322,6041666667": "2024-01-31T14:30:00Z",
		"1706711400": "2024-01-31T14:30:00Z", "1706711400250": "2024-01-31T14:30:00.250Z", "2024": "", "7": "", "-45322": "", "4e322": "",
	} {
		assert.Equal(t, want, lexical(lenient.NumericDate(text)), text)
	}
	day, _ := lenient.Date("31.01.2024", "")
	instant := lenient.AsDatatype(day, vocab.XSDDateTime)
	assert.Equal(t, rdf.Typed("2024-01-31T00:00:00Z", vocab.XSDDateTime), instant)
	assert.Equal(t, day, lenient.AsDatatype(instant, vocab.XSDDate))
}

func TestNumbers(t *testing.T) {
	for want, texts := range map[string][]string{
		"1234.5":  {"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1\u202f234,5", "1'234.5", "1.2345E+03", "１２３４．５"},
		"1234567": {"1,234,567", "1.234.567", "1 234 567", "1.234567e6"},
		"-0.125":  {"-0.125", "−0,125", "-.125", "-1.25E-1"},
		"1.10":    {"1.10"},
		"1000":    {"1E3", "+1000"},
		"0":       {"0", "0.0E+00"},
		"":        {"1,234", "1.234", "1,23,4", "1.2.3", "5%", "5 kg", "NaN", "inf", "-", ".", "1e9999", "0x10", ""},
	} {
		for _, text := range texts {
			assert.Equal(t, want, lexical(lenient.Number(text, "")), text)
		}
	}
	assert.Equal(t, "1234", lexical(lenient.Number("1,234", lenient.Point)))
	assert.Equal(t, "1.234", lexical(lenient.Number("1,234", lenient.Comma)))
	assert.Empty(t, lexical(lenient.Number("1,5", lenient.Point)))
	assert.Equal(t, []string{"-5", "-5", "5"}, []string{lenient.WithLeadingMinus("(5)"), lenient.WithLeadingMinus("5-"), lenient.WithLeadingMinus("5")})
	for text, want := range map[string]bool{"007": true, "+49 301": true, "12e4": true, "101,102,103": true, "10.100.100.100": true, "0.5": false, "1,234,567": false, "0": false} {
		assert.Equal(t, want, lenient.IsCode(text), text)
	}
}

func TestLists(t *testing.T) {
	for text, want := range map[string][]string{
		`[]`: {}, `['a', "b's"]`: {"a", "b's"}, `['it\'s', 'x\ny', '\xe4']`: {"it's", "x\ny", "ä"}, `["a,b","\ud83d\ude00"]`: {"a,b", "😀"},
	} {
		items, ok := lenient.ParseList(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, items, text)
	}
	for _, text := range []string{"[draft]", "[1]", "[0, 100]", "['a' 'b']", "['a]", "['a'] or ['b']", "[null]", "a"} {
		_, ok := lenient.ParseList(text)
		assert.False(t, ok, text)
	}
	always := func(string, []string, bool) bool { return true }
	assert.Equal(t, []string{"a", "b"}, lenient.SplitList("a, b,", always))
	assert.Equal(t, []string{"a, b", "c", "d", "e"}, lenient.SplitList("a, b; c\nd | e", always))
}

// FuzzReadings checks that every value that is read is valid, and that a list reads back as it was written.
func FuzzReadings(f *testing.F) {
	for _, seed := range []string{"1/2/24 2:30 PM +5:30", "Mi., 31. Jan 2024", "-1.234,5E-3", "45322,5", `['a\n', "b"]`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		valid := func(term rdf.Term, ok bool) {
			assert.True(t, !ok || literal.Valid(term.Value(), term.Datatype()), term)
		}
		valid(lenient.Date(text, ""))
		valid(lenient.Date(text, lenient.YearFirst))
		valid(lenient.NumericDate(text))
		valid(lenient.Number(text, ""))
		valid(lenient.Number(text, lenient.Comma))
		if items, _ := lenient.ParseList(text); len(items) > 0 {
			again, _ := lenient.ParseList(lenient.FormatList(items))
			assert.Equal(t, items, again)
		}
	})
}
