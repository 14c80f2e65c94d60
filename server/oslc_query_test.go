package server_test

import (
	"net/http"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestEveryValueFormOfOSLCQueryWithEveryOperator(t *testing.T) {
	s := startWithTypedProperties(t)
	url := s.Create("changes", `<> dcterms:title "say \"a\\b\""^^rdf:XMLLiteral; dcterms:subject "abc"; ex:boolean true; ex:integer 42; ex:decimal 42.0;
		ex:double "42.1"; ex:float "42.123456789"; ex:dateTime "2018-01-30T13:25:00+01:00"; oslc_cm:relatedChangeRequest ex:other .`)
	holds := func(where string, want bool) {
		t.Helper()
		assert.Equal(t, want, slices.Contains(changesWhere(s, where), url), where)
	}
	for _, c := range []struct {
		property     string
		equal        []string
		other, above string // other is below, if the values have an order
	}{
		{"dcterms:title", []string{`"say \"a\\b\""`, `"say \"a\\b\""^^xsd:string`, `"say \"a\\b\""^^rdf:XMLLiteral`}, `"SAY \"a\\b\""`, ""},
		{"dcterms:subject", []string{`"abc"`, `"abc"^^xsd:string`, `"abc"^^rdf:XMLLiteral`}, `"a%"`, ""},
		{"ex:boolean", []string{`true`, `"true"^^xsd:boolean`, `"true"`}, `false`, ""},
		{"oslc_cm:relatedChangeRequest", []string{`<` + servertest.Example + `other>`, `ex:other`}, `ex:Other`, ""},
		{"ex:integer", []string{`42`, `"42"^^xsd:integer`, `"42"^^xsd:decimal`, `"42"`, `"42"@en`}, `9`, `100`},
		{"ex:decimal", []string{`42`, `42.0`, `"42"^^xsd:decimal`, `"42.0"^^xsd:decimal`, `"42.0"`}, `41.99`, `100`},
		{"ex:double", []string{`42.1`, `"42.1"^^xsd:double`, `"42.1"`}, `42`, `100`},
		{"ex:float", []string{`42.123456789`, `"42.123456789"^^xsd:float`, `"42.123456789"`}, `42`, `100`},
		{"ex:dateTime", []string{`"2018-01-30T12:25:00"^^xsd:dateTime`, `"2018-01-30T12:25:00"`}, `"2018-01-30T12:24:59.9Z"`, `"2018-01-30T12:25:00-01:00"`},
		{"ex:dateTime", nil, `"-0044-03-15T12:00:00Z"^^xsd:dateTime`, `"292278994-08-17T07:12:55.807Z"^^xsd:dateTime`},
	} {
		for _, v := range c.equal {
			holds(c.property+"="+v, true)
			holds(c.property+"!="+v, false)
			holds(c.property+" in ["+c.other+","+v+"]", true)
			if c.above != "" {
				holds(c.property+"<="+v+" and "+c.property+">="+v, true)
				holds(c.property+"<"+v+" or "+c.property+">"+v, false)
			}
		}
		holds(c.property+"="+c.other, false)
		holds(c.property+"!="+c.other, true)
		if c.above != "" {
			holds(c.property+">"+c.other+" and "+c.property+"<"+c.above, true)
			holds(c.property+"<="+c.other+" or "+c.property+">="+c.above, false)
		}
	}
}

func TestEveryQueryBaseListsTheResourcesOfItsType(t *testing.T) {
	s := servertest.StartDemo(t)
	provider, all := s.Read("/projects/main"), s.Get("/dump").Want(http.StatusOK).Graph()
	checked := 0
	for capability := range provider.Subjects(vocab.RDFType, vocab.OSLCQueryCapabilityClass.Term()) {
		base, class := provider.Object(capability, vocab.OSLCQueryBase), provider.Object(capability, vocab.OSLCResourceType)
		if class.IsZero() { // a predefined query
			continue
		}
		var want []rdf.Term
		for resource := range all.Subjects(vocab.RDFType, class) {
			if all.Has(resource, vocab.OSLCServiceProvider, rdf.IRI(s.URL+"/projects/main").Term()) {
				want = append(want, resource)
			}
		}
		assert.ElementsMatch(t, want, slices.Collect(s.Read(base.Value()).Objects(base, vocab.RDFSMember)), base)
		checked += len(want)
	}
	assert.Greater(t, checked, 50)
}

func TestScoresFallAndOrderRisesAcrossPages(t *testing.T) {
	s := servertest.StartDemo(t)
	number := func(term rdf.Term) int {
		n, err := strconv.Atoi(term.Value())
		require.NoError(t, err)
		return n
	}
	var scores []int
	next := []string{servertest.With(changesPath, "oslc.searchTerms", `"the","valve"`, "oslc.where", "oslc_cm:open=true",
		"oslc.orderBy", "-dcterms:identifier", "oslc.select", "oslc_cm:open,dcterms:identifier", "oslc.pageSize", "3")}
	for previous := 0; len(next) > 0; {
		page := s.Read(next[0])
		for member := range page.Objects(rdf.IRI(s.URL+changesPath).Term(), vocab.RDFSMember) {
			score, identifier := number(page.Object(member, vocab.OSLCScore)), number(page.Object(member, vocab.DCIdentifier))
			if len(scores) > 0 && score == scores[len(scores)-1] {
				assert.Less(t, identifier, previous)
			}
			scores = append(scores, score)
			previous = identifier
			assert.Equal(t, len(scores), number(page.Object(member, vocab.OSLCOrder)))
			assert.True(t, literal.IsTrue(page.Object(member, vocab.CMOpen)))
		}
		next = servertest.Values(page, vocab.OSLCNextPage)
	}
	require.Greater(t, len(scores), 6)
	assert.True(t, slices.IsSortedFunc(scores, func(a, b int) int { return b - a }), scores)
	assert.True(t, scores[0] <= 100 && scores[len(scores)-1] >= 0, scores)
}

func TestAQueryThatFailsGivesAnOSLCError(t *testing.T) {
	s := servertest.Start(t)
	for target, status := range map[string]int{
		changesPath + "?oslc.where=x":                 http.StatusBadRequest,
		changesPath + "?oslc.select=no:name":          http.StatusBadRequest,
		changesPath + "?oslc.orderBy=-oslc:score":     http.StatusBadRequest,
		changesPath + "?oslc.where=oslcd:history=*":   http.StatusBadRequest,
		changesPath + "?oslc.pageSize=none":           http.StatusBadRequest,
		"/projects/none/changes?oslc.select=rdf:type": http.StatusNotFound,
	} {
		for _, mediaType := range []string{"text/turtle", "application/ld+json", "application/rdf+xml"} {
			g := s.Get(target, "Accept", mediaType).Want(status).Graph()
			assert.Contains(t, servertest.Values(g, vocab.RDFType), vocab.OSLC+"Error", target)
			assert.Len(t, servertest.Values(g, vocab.OSLC+"message"), 1, target)
		}
	}
}
