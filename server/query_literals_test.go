package server_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// startWithTypedProperties gives change requests a property of each datatype, named after it.
func startWithTypedProperties(t *testing.T) *servertest.Server {
	s := servertest.Start(t)
	var shape strings.Builder
	for _, name := range []string{"dateTime", "date", "integer", "decimal", "double", "float", "boolean", "duration"} {
		shape.WriteString(`; oslc:property [ oslc:propertyDefinition ex:` + name + `; oslc:occurs oslc:Zero-or-one; oslc:valueType xsd:` + name + ` ]`)
	}
	s.AddShapes("typed.ttl", `[] a oslc:ResourceShape; oslc:describes oslc_cm:ChangeRequest `+shape.String()+` .`)
	return s
}

func TestEverySpellingThatAWriteAcceptsFindsItsResource(t *testing.T) {
	s := startWithTypedProperties(t)
	s.Create("changes", `<> dcterms:title "decoy"; ex:dateTime "2001-01-01T00:00:00Z"; ex:date "2001-01-01"; ex:integer 77; ex:decimal 77;
		ex:double 77; ex:float 77; ex:boolean false; ex:duration "P77D" .`)
	for _, c := range []struct {
		name, class string
		spellings   []string
	}{
		{"dateTime", "Long", []string{
			"2024-01-31T14:30:00-0500", "2024-01-31T14:30:00+05:30", "2024-01-31T14:30:00.250+0100", "2024-01-31T14:30:00+02", "2024-01-31 14:30",
			"2024-01-31t14:30:00z", "2024-01-31T14:30:00,5Z", "2024-01-31T24:00:00Z", "Wed, 31 Jan 2024 14:30:00 +0100", "31.01.2024 14:30 Uhr",
			"Jan 31, 2024 2:30 PM UTC+2", " 2024-01-31T14:30:00Z ",
		}},
		{"date", "Long", []string{"2024-01-31", "31.01.2024", "2024/1/31", "January 31st, 2024", "2024年1月31日"}},
		{"date", "", []string{"2024-01-31+05:00", "2024-01-31-05:00"}}, // the JSON API's dates have no zone
		{"integer", "Long", []string{"+5", "007", "1 000", "1'000'000", "1e+3", "−5", "１２", "12345678901234567890123e2"}},
		{"decimal", "Long", []string{"1,5", "1.234,56", "1,234.56", ".5", "2.5e+2"}},
		{"double", "Long", []string{"1,5", "1E+21", "0.1000000000000000000001"}},
		{"float", "Long", []string{"16777217", "3.14159265358979"}},
		{"boolean", "Boolean", []string{"TRUE", "1", "wahr", " true"}},
		{"duration", "String", []string{"P1D"}},
		{"duration", "", []string{" P1D "}},
	} {
		for _, spelling := range c.spellings {
			t.Run(c.name+"/"+spelling, func(t *testing.T) {
				url := s.Create("changes", `<> dcterms:title "wanted"; ex:`+c.name+` `+strconv.Quote(spelling)+` .`)
				defer s.Do(http.MethodDelete, url, "")
				for _, sent := range []string{spelling, strings.ReplaceAll(spelling, "+", " ")} {
					is := `ex:` + c.name + `="` + sent + `"`
					asks := [][2]string{
						{servertest.With(changesPath, "oslc.where", is, "oslc.select", "dcterms:title"), "text/turtle"},
						{servertest.With(changesPath, "oslc_cm.query", is), "application/x-oslc-cm-change-request+json"},
						{servertest.With(changesPath, "oslc.where", is), "text/html"},
						{servertest.With(changesPath, "oslc.where", is), "text/csv"},
					}
					if c.name != "duration" {
						asks = append(asks, [2]string{servertest.With(changesPath, "oslc.where", is+"^^xsd:"+c.name, "oslc.select", "*"), "text/turtle"})
					}
					if c.class != "" {
						asks = append(asks, [2]string{servertest.With("/api/changes/", "filterFields", c.name, "filterType_"+c.name, "eq",
							"filterClass_"+c.name, c.class, "filterValue_"+c.name, sent), "application/json"})
					}
					for _, ask := range asks {
						got := s.Get(ask[0], "Accept", ask[1])
						assert.True(t, strings.Contains(got.Body, "wanted") && !strings.Contains(got.Body, "decoy"), "%d for %v", got.Status, ask)
					}
				}
			})
		}
	}
}

func changesWhere(s *servertest.Server, where string) []string {
	return servertest.Values(s.Read(servertest.With(changesPath, "oslc.where", where)), vocab.RDFSMember)
}

func TestATermMeansInAQueryWhatItMeansInAWrite(t *testing.T) {
	s := startWithTypedProperties(t)
	for _, c := range [][2]string{
		{"ex:boolean", `1`}, {"ex:integer", `"42"@en`}, {"ex:integer", `"42"^^rdf:XMLLiteral`}, {"ex:duration", `"P1D"@en`},
		{"dcterms:contributor", `"Ada Example"`}, {"oslc_cm:relatedChangeRequest", `" https://example.org/1 "`},
		{"ex:unshaped", `"2024-01-31T14:30:00-0500"^^xsd:dateTime`},
	} {
		url := s.Create("changes", `<> dcterms:title "wanted"; `+c[0]+` `+c[1]+` .`)
		assert.Equal(t, []string{url}, changesWhere(s, c[0]+"="+c[1]), c)
		assert.Empty(t, changesWhere(s, c[0]+"!="+c[1]), c)
		s.Do(http.MethodDelete, url, "").Want(http.StatusOK)
	}
	two := s.Create("changes", `<> dcterms:title "two"; dcterms:contributor "Ada Example", "Bob Example" .`)
	assert.Equal(t, []string{two}, changesWhere(s, `dcterms:contributor!="Ada Example"`))
}

func TestAnOffsetInABoundKeepsItsMeaning(t *testing.T) {
	s := startWithTypedProperties(t)
	s.Create("changes", `<> dcterms:title "noon"; ex:dateTime "2024-01-31T12:00:00Z"; ex:date "2024-01-31"; ex:unshaped "2024-01-31T12:00:00Z"^^xsd:dateTime .`)
	for _, property := range []string{"ex:dateTime", "ex:unshaped"} {
		for _, noon := range []string{`"2024-01-31T07:00:00-0500"`, `"2024-01-31T17:00:00 05:00"`, `"2024-01-31T17:00:00 0500"^^xsd:dateTime`} {
			assert.Len(t, changesWhere(s, property+">="+noon+" and "+property+"<="+noon), 1, noon)
			assert.Empty(t, changesWhere(s, property+">"+noon+" or "+property+"<"+noon), noon)
		}
	}
	assert.Empty(t, changesWhere(s, `ex:date>"2024-01-31 05:00"`), "that is a time of day, not a zone")
	for _, where := range []string{`ex:date="01/02/2024"`, `ex:integer="1,000"`, `ex:boolean="maybe"`} {
		s.Get(servertest.With(changesPath, "oslc.where", where)).Want(http.StatusBadRequest)
	}
}
