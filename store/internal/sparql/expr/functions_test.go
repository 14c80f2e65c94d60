package expr

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestArithmetic(t *testing.T) {
	check(t, `
		1 + 2 => 3
		0.1 + 0.2 => 0.3
		1.0 + 2 => 3.0
		1.50 * 2 => 3.00
		0.5 - 1 => -0.5
		"3"^^xsd:decimal + 3 => "6"^^xsd:decimal
		"3"^^xsd:float * 3 => "9"^^xsd:float
		"0.1"^^xsd:float + "0.2"^^xsd:float => "0.3"^^xsd:float
		"3"^^xsd:byte + "3"^^xsd:short => 6
		1e0 + 1 => 2.0E0
		1e0 / 0 => "INF"^^xsd:double
		0e0 / 0 => "NaN"^^xsd:double
		1e-7 * 1 => 1.0E-7
		1 / 0 => error
		1 / 0.00000000000000000000000 => error
		4 / 2 => 2.0
		0 / 2 => 0.0
		1 / 1024 => 0.0009765625
		2 / 3 => 0.666666666666666667
		-100 / 3 => -33.333333333333333333
		1 / 3000 => 0.000333333333333333333
		1.0000000000000000000000001 / 1 => 1.0000000000000000000000001
		100000000000000000000000000000000000000000 / 10 => 10000000000000000000000000000000000000000.0
		9223372036854775807 + 1 => 9223372036854775808
		-(-9223372036854775808) => 9223372036854775808
		-9223372036854775808 / -1 => 9223372036854775808.0
		99999999999999999999 - 99999999999999999999 => 0
		-99999999999999999999 * 0 => 0
		+("+01"^^xsd:int) => 1
		1 + "1" => error
		-"a" => error
		ABS(-1.5) => 1.5
		ABS(-99999999999999999999) => 99999999999999999999
		ABS(-0e0) => 0.0E0
		ROUND(2.5) => "3"^^xsd:decimal
		ROUND(-2.5) => "-2"^^xsd:decimal
		ROUND(-2.5e0) => -2.0E0
		ROUND(0.49999999999999994e0) => 0.0E0
		ROUND(-2.5000000000000000000000) => "-2"^^xsd:decimal
		CEIL(-0.5000000000000000000000) => "0"^^xsd:decimal
		CEIL(1.1) => "2"^^xsd:decimal
		FLOOR(-1.6) => "-2"^^xsd:decimal
		FLOOR(7) => 7`)
}

func TestComparisons(t *testing.T) {
	check(t, `
		1 = 1.0 => true
		01 = 1e0 => true
		0.1 = "0.1"^^xsd:float => true
		0.1e0 = "0.1"^^xsd:float => false
		9007199254740993 > 9007199254740992 => true
		99999999999999999999.1 > 99999999999999999999 => true
		0e0/0 = 0e0/0 => false
		0e0/0 != 0e0/0 => true
		0e0/0 <= 1 => false
		"a" < "b" => true
		"a"@en < "b"@en => error
		"a"@en = "a"@EN => true
		"a"@en = "a" => false
		"1" = 1 => false
		"1" < 1 => error
		false < true => true
		"1"^^xsd:boolean = true => true
		<a:b> = <a:b> => true
		<a:b> = 1 + 1 => false
		<a:b> < <a:c> => error
		"a"^^<a:t> = "a"^^<a:t> => true
		"a"^^<a:t> != "b"^^<a:t> => error
		"x"^^xsd:integer = 1 => error
		sameTerm(1 + 1, 2) => true
		sameTerm(1, 01) => false
		sameTerm("a"@en-GB, "a"@en-gb) => true
		sameTerm("a"@en, "A"@en) => false
		sameTerm("a"@en, "a") => false
		!"" => true
		!"x"^^xsd:integer => true
		!(0e0/0) => true
		!0.000000000000000000000 => true
		!<a:b> => error
		!"x"^^xsd:dateTime => error`)
}

func TestDatesAndDurations(t *testing.T) {
	check(t, `
		NOW() => "2024-03-01T12:00:00.005Z"^^xsd:dateTime
		NOW() = "2024-03-01T12:00:00.005"^^xsd:dateTime => true
		"1999-12-31T24:00:00Z"^^xsd:dateTime = "2000-01-01T01:00:00+01:00"^^xsd:dateTime => true
		"2024-01-01"^^xsd:date < "2024-01-02Z"^^xsd:date => true
		"2024-01-01"^^xsd:date = "2024-01-01Z"^^xsd:date => error
		"2024-01-01"^^xsd:date < NOW() => error
		YEAR("2010-12-31T23:30:00-08:00"^^xsd:dateTime) => 2010
		YEAR("-0044-03-15"^^xsd:date) => -44
		YEAR("12345-01-01"^^xsd:date) => 12345
		MONTH("2024-02-29"^^xsd:date) => 2
		DAY("2023-02-29"^^xsd:date) => error
		DAY("2023-02-01"^^xsd:dateTime) => error
		HOURS("2024-01-01"^^xsd:date) => error
		HOURS("2010-12-21T15:38:02-08:00"^^xsd:dateTime) => 15
		HOURS("2010-12-21T24:00:01Z"^^xsd:dateTime) => error
		HOURS("2010-12-21T10:00:00+14:01"^^xsd:dateTime) => error
		MINUTES("1910-12-21T15:38:02+05:30"^^xsd:dateTime) => 38
		SECONDS(NOW()) => 0.005
		SECONDS("2010-12-21T15:38:02Z"^^xsd:dateTime) => "2"^^xsd:decimal
		TIMEZONE("2010-12-21T15:38:02-08:30"^^xsd:dateTime) => "-PT8H30M"^^xsd:dayTimeDuration
		TIMEZONE(NOW()) => "PT0S"^^xsd:dayTimeDuration
		TIMEZONE("2010-12-21"^^xsd:date) => error
		TZ("2010-12-21-08:00"^^xsd:date) => "-08:00"
		TZ("2010-12-21"^^xsd:date) => ""
		NOW() - "2024-02-28"^^xsd:date => "P2DT12H0.005S"^^xsd:dayTimeDuration
		"2024-03-01T12:00:00Z"^^xsd:dateTime - NOW() => "-PT0.005S"^^xsd:dayTimeDuration
		NOW() - "P1DT0.505S"^^xsd:dayTimeDuration => "2024-02-29T11:59:59.5Z"^^xsd:dateTime
		"PT36H"^^xsd:duration + "2024-01-31-05:00"^^xsd:date => "2024-02-01-05:00"^^xsd:date
		"PT36H"^^xsd:duration - NOW() => error
		NOW() + NOW() => error
		NOW() + "P1M"^^xsd:duration => error
		"PT90M"^^xsd:dayTimeDuration + "PT22H30M"^^xsd:dayTimeDuration => "P1D"^^xsd:dayTimeDuration
		"PT25H"^^xsd:dayTimeDuration > "P1D"^^xsd:dayTimeDuration => true
		"PT36H"^^xsd:dayTimeDuration / "P1D"^^xsd:dayTimeDuration => 1.5
		"-PT1S"^^xsd:dayTimeDuration / 3 => "-PT0.333333333S"^^xsd:dayTimeDuration
		"PT1S"^^xsd:dayTimeDuration / 0 => error
		1.5e0 * "P1D"^^xsd:dayTimeDuration => "P1DT12H"^^xsd:dayTimeDuration
		1e300 * "P1D"^^xsd:dayTimeDuration => error
		xsd:dayTimeDuration("PT") => error
		xsd:dayTimeDuration("PT1.5H") => error
		xsd:dayTimeDuration("PT1S1H") => error`)
}

func TestStrings(t *testing.T) {
	check(t, `
		STRLEN("食べ物") => 3
		STRLEN(1) => error
		SUBSTR("食べ物"@ja, 2, 1) => "べ"@ja
		SUBSTR("12345", 0, 3) => "12"
		SUBSTR("12345", 1.5, 2.6) => "234"
		SUBSTR("12345", 5, -3) => ""
		SUBSTR("12345", 99999999999999999999) => ""
		SUBSTR("12345", -1e0/0, 1e0/0) => ""
		SUBSTR("12345", -42, 1e0/0) => "12345"
		UCASE("straße"@de) => "STRASSE"@de
		LCASE("ABC") => "abc"
		CONTAINS("abc"@en, "b") => true
		CONTAINS("abc", "b"@en) => error
		STRSTARTS("abc"@en, "a"@EN) => true
		STRENDS("abc", "b") => false
		STRBEFORE("abc"@en, "") => ""@en
		STRBEFORE("abc"@en, "z") => ""
		STRAFTER("abc"@en, "b") => "c"@en
		ENCODE_FOR_URI("a b+~*é") => "a%20b%2B~%2A%C3%A9"
		CONCAT() => ""
		CONCAT("a"@en, "b"@en) => "ab"@en
		CONCAT("a"@en, "b") => "ab"
		CONCAT("a", 1) => error
		LANGMATCHES("de-CH", "DE") => true
		LANGMATCHES("deu", "de") => false
		LANGMATCHES("", "*") => false
		MD5("abc") => "900150983cd24fb0d6963f7d28e17f72"
		SHA1("abc") => "a9993e364706816aba3e25717850c26c9cd0d89d"
		SHA256("abc"@en) => error`)
}

func TestStringFunctionsTakeMarkupAsText(t *testing.T) {
	check(t, `
		CONTAINS("<b>R</b>&amp;D"^^rdf:XMLLiteral, "R&D") => true
		CONTAINS("<b>R</b>"^^rdf:XMLLiteral, "b") => false
		REGEX("<i>Crash</i>"^^rdf:HTML, "^crash$", "i") => true
		UCASE("a &lt; b"^^rdf:XMLLiteral) => "A < B"
		REPLACE("<b>a</b>"^^rdf:XMLLiteral, "x", "y") => "a"
		STR("<b>R</b>"^^rdf:XMLLiteral) => "<b>R</b>"`)
}

func TestTerms(t *testing.T) {
	check(t, `
		STR(<a:b>) => "a:b"
		STR(01) => "01"
		STR(1 < 2) => "true"
		STR(BNODE()) => error
		LANG("a"@de-CH) => "de-CH"
		LANG(1 + 1) => ""
		LANG(<a:b>) => error
		DATATYPE("a"@en) => rdf:langString
		DATATYPE(1 / 2) => xsd:decimal
		ISNUMERIC("1200"^^xsd:byte) => false
		ISNUMERIC("18446744073709551615"^^xsd:unsignedLong) => true
		ISNUMERIC("1.0"^^xsd:integer) => false
		ISNUMERIC("0x1p2"^^xsd:double) => false
		ISLITERAL(1 + 1) => true
		ISBLANK(BNODE("a")) => true
		ISIRI(UUID()) => true
		STRLEN(STRUUID()) => 36
		RAND() < 1 => true
		IRI("../c") => <http://example.org/c>
		IRI("a b") => error
		IRI("a"@en) => error
		STRDT("01", xsd:integer) + 1 => 2
		STRDT("a", rdf:langString) => error
		STRLANG("a", "en-US") => "a"@en-US
		STRLANG("a", "") => error
		STRLANG("a", "e n") => error`)
}

func TestCasts(t *testing.T) {
	check(t, `
		xsd:string(1.0) => "1"
		xsd:string(100) => "100"
		xsd:string(1E0) => "1"
		xsd:string(1E6) => "1.0E6"
		xsd:string("0"^^xsd:boolean) => "false"
		xsd:string(<a:b>) => "a:b"
		xsd:boolean("1") => true
		xsd:boolean("0.0") => error
		xsd:boolean(-2.5) => true
		xsd:integer(" +013 ") => 13
		xsd:integer("1.5") => error
		xsd:integer(-7.875e0) => -7
		xsd:integer(1e20) => 100000000000000000000
		xsd:integer(1e0/0) => error
		xsd:integer(true) => 1
		xsd:int("7") => "7"^^xsd:int
		xsd:byte(128) => error
		xsd:int("x") => error
		xsd:decimal("+33.3300") => 33.33
		xsd:decimal(13) => 13.0
		xsd:decimal("100000000000000000000.") => 100000000000000000000.0
		xsd:decimal("+.00000000000000000000100") => 0.000000000000000000001
		xsd:decimal("0.1"^^xsd:float) => 0.1
		xsd:decimal("1E0") => error
		xsd:double("-10.2E3") => -1.02E4
		xsd:double("inf") => error
		xsd:float(1e300) => "INF"^^xsd:float
		xsd:float(true) => "1.0E0"^^xsd:float
		xsd:dateTime("2002-10-10T17:00:00Z") => "2002-10-10T17:00:00Z"^^xsd:dateTime
		xsd:dateTime("2002-10-10+02:00"^^xsd:date) => "2002-10-10T00:00:00+02:00"^^xsd:dateTime
		xsd:dateTime(1) => error
		xsd:date(NOW()) => "2024-03-01Z"^^xsd:date`)
}

func TestANamedBlankNodeLastsForOneSolution(t *testing.T) {
	e := &Env{}
	first := call(e, "BNODE", String("x"))
	assert.Equal(t, first, call(e, "BNODE", String("x")))
	assert.NotEqual(t, first, call(e, "BNODE", String("y")))
	assert.NotEqual(t, first, call(&Env{}, "BNODE", String("x")))
	assert.NotEqual(t, call(e, "BNODE"), call(e, "BNODE"))
	e.NextSolution()
	assert.NotEqual(t, first, call(e, "BNODE", String("x")))
}

func TestLookupRefusesUnknownNamesAndCounts(t *testing.T) {
	assert.Nil(t, Lookup("NOPE", 0))
	assert.Nil(t, Lookup("STR", 2))
	assert.Nil(t, Lookup("http://www.w3.org/2001/XMLSchema#int", 0))
	assert.False(t, IsDeterministic("RAND"))
	assert.True(t, IsDeterministic("NOW"))
}

func TestAggregates(t *testing.T) {
	const day, hour, failure = `"P1D"^^xsd:dayTimeDuration`, `"PT1H"^^xsd:dayTimeDuration`, "1/0"
	for _, c := range []struct {
		name, want string
		values     []string
	}{
		{"SUM", "0", nil},
		{"SUM", "6.7", []string{"1.0", "2.2", "3.5"}},
		{"SUM", "3.21E4", []string{"1.0E2", "2.0E3", "3.0E4"}},
		{"SUM", "18446744073709551614", []string{"9223372036854775807", "9223372036854775807"}},
		{"SUM", failure, []string{"1", `"a"`, "2"}},
		{"SUM", failure, []string{failure, day}},
		{"SUM", failure, []string{day, "NOW()"}},
		{"AVG", "0", nil},
		{"AVG", "2.0", []string{"1", "2", "3"}},
		{"AVG", `"PT12H30M"^^xsd:dayTimeDuration`, []string{day, hour}},
		{"MIN", failure, nil},
		{"MIN", "01", []string{"2.5", "01", `"a"`}},
		{"MIN", failure, []string{"1", failure, "2"}},
		{"MAX", "2.5", []string{failure, "2.5", "1"}},
		{"SAMPLE", "1", []string{failure, "1", "2"}},
		{"GROUP_CONCAT", `""`, nil},
		{"GROUP_CONCAT", `"|a|a:b|2|x"`, []string{`""`, `"a"@en`, "<a:b>", "1+1", `"<b>x</b>"^^rdf:XMLLiteral`}},
		{"GROUP_CONCAT", failure, []string{"BNODE()", "1"}},
	} {
		e, a := &Env{}, NewAccumulator(c.name, "|")
		for _, value := range c.values {
			a.Add(e, evaluate(t, e, value))
		}
		assert.Equal(t, evaluate(t, e, c.want).Term(), a.Result(e).Term(), "%s of %v", c.name, c.values)
		assert.Greater(t, a.Bytes(), len(a.Result(e).term.Value()))
	}
}
