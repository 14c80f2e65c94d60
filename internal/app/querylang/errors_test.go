package querylang

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/listing"
	"oslcd/internal/base/fault"
)

// parse reads text as the named parameter, and returns the error alone.
func parse(parameter, text string, limits listing.Limits) (err error) {
	p, cm := newParser(), newCMParser()
	p.Limits, cm.Limits = limits, limits
	switch parameter {
	case "oslc.prefix":
		err = p.Declare(text)
	case "oslc.where":
		_, err = p.Where(text)
	case "oslc.orderBy":
		_, err = p.OrderBy(text)
	case "oslc.searchTerms":
		_, err = p.SearchTerms(text)
	case "oslc_cm.query":
		_, err = cm.Query(text)
	case "oslc_cm.properties":
		_, err = cm.Properties(text)
	default:
		_, err = p.Select(parameter, text)
	}
	return err
}

const (
	wantProperty   = " Expected a property, such as dcterms:title."
	wantCMProperty = " Expected a property, such as dc:title."
	wantValue      = " Expected a value: a text or date in double quotes, a number, true, false, or a URI in angle brackets."
	wantURI        = " Expected a whole URI in angle brackets, such as <http://example.org/terms#>."
	wantJoin       = " Expected “and”, “or” or the end."
	wantComma      = " Expected a comma or the end."
	misplaced      = " A full-text search applies to the whole query, so it cannot stand under “or” or “not”, or in braces. Join it to the rest with “and”."
	clash          = " This full-text search cannot be joined to the one before it. Give either one list of alternatives, or texts of which at most one ends in *."
	checkName      = " Check its spelling and prefix; a text to search for goes in double quotes."
)

// malformed holds, by parameter and text, the message after the parameter's name.
var malformed = map[string]map[string]string{
	"oslc.where": {
		`title="a"`:             " has “title” at position 1." + wantProperty,
		`x:a=1 and `:            " ends too early, at position 11." + wantProperty,
		`x:a{}`:                 " has “}” at position 5." + wantProperty,
		`x:a like "b"`:          " has “like” at position 5. Expected =, !=, <, <=, >, >=, “in” or “{”.",
		`x:a=Open`:              " has “Open” at position 5." + wantValue,
		`x:a>2026-01-31`:        " has “2026-01-31” at position 5." + wantValue,
		`x:a=http://b.example/`: " has “http:” at position 5." + wantValue,
		`x:a<*`:                 " has “*” at position 5." + wantValue,
		`x:a in []`:             " has “]” at position 9." + wantValue,
		`x:a in 1`:              " has “1” at position 8. Expected “[”.",
		`x:a in [1 2]`:          " has “2” at position 11. Expected a comma or “]”.",
		`x:a="größe" x:b=1`:     " has “x:b” at position 13." + wantJoin,
		`x:a=1 android:b=1`:     " has “android:b” at position 7." + wantJoin,
		"x:a=1\x00":             " has “U+0000” at position 6." + wantJoin,
		`(x:a=1}`:               " has “}” at position 7. Expected “and”, “or” or “)”.",
		`x:a{x:b=1`:             " ends too early, at position 10. Expected “and”, “or” or “}”.",
		`x:a="b\"`:              ` ends too early, at position 9. Expected the " that closes the " at position 5.`,
		`x:a in [<a:b,<a:c>]`:   " has “<” at position 14. Expected the > that closes the < at position 9.",
		`x:a="b"@1`:             " has “1” at position 9. Expected a language tag, such as en or de-CH.",
		`x:a="b"^^date`:         " has “date” at position 10. Expected a datatype, such as xsd:dateTime.",
		`<*>=1`:                 ", position 1:" + wantURI,
		`^x:a=7`:                ", position 6:" + wantURI,
		`^x:a>=<a:b>`:           " has “>” at position 5. Expected =, !=, “in” or “{”, since ^ follows a link backwards.",
		`x:a=acme:b`:            ", position 5: The prefix “acme” is not declared. Declare it with the parameter oslc.prefix=acme=<namespace URI>.",
		"x:a=\"\uFFFDgr\xf6\"":  ", position 9: This is not UTF-8. Encode the text as UTF-8 before you percent-encode it.",
	},
	"oslc.prefix": {
		`a:=<urn:a>`:          " has “a:” at position 1. Expected a prefix and its namespace, such as ex=<http://example.org/terms#>.",
		`a<urn:a>`:            " has “<” at position 2. Expected “=”.",
		`a=terms`:             " has “terms” at position 3." + wantURI,
		`a=urn:a>`:            " has “>” at position 8." + wantComma,
		`a=<terms#>`:          ", position 3:" + wantURI,
		`a=<urn:a> b=<urn:b>`: " has “b” at position 11." + wantComma,
	},
	"oslc.properties": {
		`x:a,`:    " ends too early, at position 5." + wantProperty,
		`x:a{x:b`: " ends too early, at position 8. Expected a comma or “}”.",
		`x:a}`:    " has “}” at position 4." + wantComma,
	},
	"oslc.orderBy": {
		`+*`:              " has “*” at position 2." + wantProperty,
		`x:a desc`:        " has “desc” at position 5." + wantComma,
		`x:a,-oslc:score`: ", position 6: oslc:score cannot be a sort key. Leave it out: a search puts its best matches first anyway.",
	},
	"oslc.searchTerms": {
		`"a","b`: ` ends too early, at position 7. Expected the " that closes the " at position 5.`,
	},
	"oslc_cm.query": {
		`seal`:                    ", position 1: No property is called “seal”." + checkName,
		`a.nope=1`:                ", position 3: No property is called “nope”." + checkName,
		`/sort=nope`:              ", position 7: No property is called “nope”." + checkName,
		`a.=1`:                    " has “=” at position 3." + wantCMProperty,
		`a=1 and /sort=b`:         " has “/” at position 9." + wantCMProperty,
		`a>2026-01-31`:            " has “2026-01-31” at position 3." + wantValue,
		`a=1)`:                    " has “)” at position 4." + wantJoin,
		`a=1 /limit=5`:            " has “limit” at position 6. Expected “sort”.",
		`/sort a`:                 " has “a” at position 7. Expected “=”.",
		`/sort=a b=1`:             " has “b” at position 9." + wantComma,
		`oslc_cm:searchTerms!=""`: " has “!” at position 20. Expected “=”.",
		`oslc_cm:searchTerms=a`:   " has “a” at position 21. Expected the words to search for, in double quotes.",
		`"b" or a=1`:              ", position 1:" + misplaced,
		`a=1 or (b=1 "c")`:        ", position 13:" + misplaced,
		`"b" not "c"`:             ", position 9:" + misplaced,
		`a{""}`:                   ", position 3:" + misplaced,
		`"a*" "b*"`:               ", position 6:" + clash,
		`"a" ["b","c"]`:           ", position 5:" + clash,
		`["b","c"] "a"`:           ", position 11:" + clash,
	},
	"oslc_cm.properties": {
		`a,,b`: " has “,” at position 3." + wantCMProperty,
	},
}

func TestMalformedParameters(t *testing.T) {
	for parameter, cases := range malformed {
		for text, want := range cases {
			err := parse(parameter, text, listing.Limits{})
			if assert.EqualError(t, err, parameter+want, text) {
				assert.Equal(t, fault.Malformed, fault.Of(err).Kind(), text)
			}
		}
	}
}

func TestAnErrorIsWhollyInGerman(t *testing.T) {
	assert.Equal(t, "oslc.where endet zu früh, an Position 7. Erwartet wird „and“, „or“ oder „)“.",
		fault.Of(parse("oslc.where", "(x:a=1", listing.Limits{})).In(fault.German))
}

func TestAnUnknownNameInCMPropertiesIsAConflict(t *testing.T) {
	err := parse("oslc_cm.properties", "a{nope}", listing.Limits{})
	require.EqualError(t, err, "oslc_cm.properties, position 3: No property is called “nope”. "+
		"Check its spelling and prefix, or ask for all properties with *.")
	assert.Equal(t, fault.Conflict, fault.Of(err).Kind())
}

// A growth is a text that grows by repeating what stands around its middle.
type growth struct{ parameter, start, before, middle, after, end string }

func (g growth) parse(times int) error {
	return parse(g.parameter, g.start+strings.Repeat(g.before, times)+g.middle+strings.Repeat(g.after, times)+g.end, listing.Limits{})
}

func TestTheDefaultLimitsAreExact(t *testing.T) {
	for _, limit := range []struct {
		refusal *fault.Message
		most    int
		growths []growth
	}{
		{fault.QueryTooLong, 64<<10 - 1, []growth{
			{"oslc.select", "", " ", "*", "", ""},
			{"oslc_cm.query", "", " ", "7", "", ""},
		}},
		{fault.NamespaceTooLong, 1024 - len("urn:"), []growth{
			{"oslc.prefix", "a=<urn:", "a", "", "", ">"},
		}},
		{fault.QueryTooManyTerms, 1000 - 1, []growth{
			{"oslc.where", "", "not(x:a=1) or ", "x:a=1", "", ""},
			{"oslc.where", "x:a in [", "1,", "1", "", "]"},
			{"oslc.select", "", "x:a,", "x:a", "", ""},
			{"oslc.orderBy", "", "x:a,", "x:a", "", ""},
			{"oslc.searchTerms", "", `"a",`, "a", "", ""},
			{"oslc.prefix", "", "a=<a:>,", "a=<a:>", "", ""},
			{"oslc_cm.query", "", `a.b=1 `, `"a"`, "", ""},
			{"oslc_cm.query", "[", `"a",`, `"a"`, "", "]"},
		}},
		{fault.QueryTooDeep, 8, []growth{
			{"oslc.where", "", "(", "x:a=1", ")", ""},
			{"oslc.where", "", "not ", "x:a=1", "", ""},
			{"oslc.where", "x:a{x:b=1} and ", "^x:a{", "x:a=1", "}", ""},
			{"oslc.select", "x:a{*},", "*{", "*", "}", ""},
			{"oslc.orderBy", "", "x:a{", "x:a", "}", ""},
			{"oslc_cm.query", "", "a.", "a=1", "", ""},
			{"oslc_cm.query", "/sort=", "a.", "a", "", ""},
		}},
		{fault.QueryTooDeep, 4, []growth{
			{"oslc_cm.query", "a.b{c=1} ", "a.b{", "c=1", "}", ""},
			{"oslc_cm.properties", "a.b{c},", "a.b{", "c", "}", ""},
		}},
	} {
		for _, g := range limit.growths {
			assert.NoError(t, g.parse(limit.most), g)
			assert.ErrorIs(t, g.parse(limit.most+1), limit.refusal, g)
		}
	}
}

func TestARefusalNamesItsLimit(t *testing.T) {
	const text = "((x:a in [1,2,3]))"
	for limits, want := range map[listing.Limits]string{
		{Bytes: 10}: "oslc.where has 18 bytes, and the limit on a query's length is 10. Shorten it, or split it over several requests.",
		{Terms: 2}:  "oslc.where, position 15: This is over the limit of 2 terms and values. Use fewer, or split them over several requests.",
		{Depth: 1}:  "oslc.where, position 2: This is over the limit of 1 levels of nesting. Use fewer braces, parentheses, “not” or dots within one another.",
	} {
		assert.EqualError(t, parse("oslc.where", text, limits), want)
	}
}

func TestRepeatedDeclarationsShareOneLimit(t *testing.T) {
	p := Parser{Limits: listing.Limits{Terms: 2}}
	require.NoError(t, p.Declare("a=<urn:a>"))
	require.NoError(t, p.Declare("b=<urn:b>"))
	assert.ErrorIs(t, p.Declare("c=<urn:c>"), fault.QueryTooManyTerms)
}
