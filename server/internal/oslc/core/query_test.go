package core_test

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func startQueried(t *testing.T) *servertest.Server {
	t.Helper()
	s := servertest.Start(t)
	s.Import("main", `
		</resources/2> a oslc_cm:Defect ; dcterms:title "Seal <b>leaks</b>"^^rdf:XMLLiteral ; oslc_cm:severity oslc_cm:Major ;
			dcterms:creator </resources/ada> ; dcterms:modified "2026-03-01T12:00:00Z"^^xsd:dateTime ; ex:size 10 ;
			oslc_cm:implementsRequirement </resources/R1> ; oslc_cm:relatedChangeRequest </resources/10> .
		</resources/10> a oslc_cm:Task ; dcterms:title "Größe prüfen"@de ; dcterms:description "The seal, 密封圈漏水" ; oslc_cm:status "Closed" ;
			dcterms:creator [ foaf:name "Bo" ] ; dcterms:modified "2026-03-01T12:30:00+01:00"^^xsd:dateTime ; ex:size 9.5 ;
			oslc_cm:relatedChangeRequest </resources/2> .
		</resources/9> a oslc_cm:ChangeRequest ; dcterms:title "7" ; dcterms:modified "2026-04-01T00:00:00Z"^^xsd:dateTime .
		</resources/ada> a foaf:Person ; foaf:name "Ada" .
		</resources/R1> a oslc_rm:Requirement ; dcterms:title "Flow" ; oslc_rm:validatedBy <https://tests.example/1> .
		</resources/R2> a oslc_rm:Requirement ; dcterms:title "Noise" .`)
	s.AddProject("other", catalog.ProjectSettings{})
	s.Import("other", `</resources/99> a oslc_cm:Defect ; dcterms:title "Seal leaks" .`)
	return s
}

func identifiersIn(g rdf.Graph) string {
	members := servertest.Values(g, vocab.RDFSMember)
	for i := range members {
		members[i] = path.Base(members[i])
	}
	return strings.Join(members, " ")
}

func TestWhere(t *testing.T) {
	s := startQueried(t)
	for where, want := range map[string]string{
		``:                                                      "2 10 9",
		`dcterms:title="Seal leaks"`:                            "2",
		`dcterms:title="seal leaks"`:                            "",
		`dcterms:title=7`:                                       "9",
		`dcterms:title="Größe prüfen"@de`:                       "10",
		`dcterms:title="Größe prüfen"@en`:                       "",
		`dcterms:identifier=9`:                                  "9",
		`dcterms:identifier>"2"`:                                "10 9",
		`dcterms:identifier in ["2",10]`:                        "2 10",
		`ex:size>9.5`:                                           "2",
		`ex:size="10.0"`:                                        "2",
		`ex:size!=10`:                                           "10",
		`ex:size<="1e1"^^xsd:double`:                            "2 10",
		`dcterms:modified<"2026-03-01T12:00:00Z"`:               "10",
		`dcterms:modified>="2026-03-02"`:                        "9",
		`oslc_cm:closed=false`:                                  "2 9",
		`oslc_cm:closed="true"`:                                 "10",
		`oslc_cm:status="Submitted"`:                            "2 9",
		`oslc_cm:severity="major"`:                              "2",
		`oslc_cm:severity=oslc_cm:Major`:                        "2",
		`rdf:type=oslc_cm:Task`:                                 "10",
		`dcterms:creator{foaf:name="Ada"}`:                      "2",
		`dcterms:creator{foaf:name="Bo"}`:                       "10",
		`dcterms:creator=<` + s.URL + `/resources/ada>`:         "2",
		`dcterms:creator="` + s.URL + `/resources/ada"`:         "2",
		`dcterms:creator="{currentUser}"`:                       "",
		`*="Seal leaks"`:                                        "2",
		`*{dcterms:title="Flow"}`:                               "2",
		`ex:unheardOf="x"`:                                      "",
		`not ex:size=* or (oslc_cm:closed=true and ex:size<10)`: "10 9",
		`^oslc_cm:relatedChangeRequest{oslc_cm:closed=true}`:    "2",
	} {
		target := servertest.With(changesPath, "oslc.where", where, "oslc.prefix", "ex=<"+servertest.Example+">")
		g := s.Read(target)
		assert.Equal(t, want, identifiersIn(g), where)
		assert.Equal(t, []string{strconv.Itoa(len(strings.Fields(want)))}, servertest.Values(g, vocab.OSLCTotalCount), where)

		_, form, _ := strings.Cut(target, "?")
		posted := s.Do(http.MethodPost, changesPath, form, "Content-Type", exchange.FormType, "Accept", "text/turtle")
		assert.Equal(t, want, identifiersIn(posted.Want(http.StatusOK).Graph()), where)
	}
	for _, gap := range []string{`not oslc_rm:validatedBy=*`, `not ^oslc_cm:implementsRequirement=*`} {
		assert.Equal(t, "R2", identifiersIn(s.Read(servertest.With("/projects/main/requirements", "oslc.where", gap))))
	}
}

func TestAValueIsFoundByTheTextThatIsShownOfIt(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `
		</resources/1> a oslc_cm:Task ; dcterms:title "Use <br/> and &amp;" ; ex:p "https://example.org/a"^^xsd:anyURI .
		</resources/2> a oslc_cm:Task ; dcterms:title "R&amp;D"^^rdf:XMLLiteral ; ex:p "word"^^xsd:token .`)
	for where, want := range map[string]string{
		`dcterms:title="Use <br/> and &amp;"`:  "1",
		`dcterms:title!="Use <br/> and &amp;"`: "2",
		`dcterms:title="R&amp;D"`:              "2",
		`dcterms:title="R&D"`:                  "2",
		`ex:p="https://example.org/a"`:         "1",
		`ex:p="word"`:                          "2",
	} {
		target := servertest.With(changesPath, "oslc.where", where, "oslc.prefix", "ex=<"+servertest.Example+">")
		assert.Equal(t, want, identifiersIn(s.Read(target)), where)
	}
}

func TestParametersAsClientsSendThem(t *testing.T) {
	s := startQueried(t)
	for parameters, want := range map[string]string{
		`oslc.where=dcterms:title="a;b"`: "",
		url.QueryEscape("oslc.prefix=x=<"+servertest.Example+">") + "&oslc.where=x:size=10":        "2",
		"oslc.prefix=" + url.QueryEscape("oslc_cm=<"+vocab.DC+">") + `&oslc.where=oslc_cm:title=7`: "9",
		"oslc.orderBy=+dcterms:identifier&oslc.paging=true&oslc.paging=true&unknown=1":             "2 9 10",
		"oslc.pageSize=1":                   "2",
		"oslc.pageSize=1&oslc.paging=false": "2 10 9",
		"oslc.pageSize=1&_startIndex=2":     "9",
	} {
		assert.Equal(t, want, identifiersIn(s.Read(changesPath+"?"+parameters)), parameters)
	}
}

func TestOrderAndSearch(t *testing.T) {
	s := startQueried(t)
	for orderBy, want := range map[string]string{
		`-dcterms:modified`:                   "9 2 10",
		`dcterms:creator{-foaf:name}`:         "10 2 9",
		`dcterms:creator{+foaf:name}`:         "2 10 9",
		`-oslc_cm:status,-dcterms:identifier`: "10 9 2",
	} {
		g := s.Read(servertest.With(changesPath, "oslc.orderBy", orderBy))
		assert.Equal(t, want, identifiersIn(g), orderBy)
		assert.Equal(t, []string{"1", "2", "3"}, servertest.Values(g, vocab.OSLCOrder))
	}
	for terms, want := range map[string]string{
		`"SEAL"`: "2 10", `"grosse"`: "10", `"漏水"`: "10", `"b"`: "", `"seal leaks"`: "2", `"leaks","prufen","grosse"`: "10 2", `"lea*"`: "2", `"?"`: "",
	} {
		g := s.Read(servertest.With(changesPath, "oslc.searchTerms", terms))
		assert.Equal(t, want, identifiersIn(g), terms)
		assert.Len(t, servertest.Values(g, vocab.OSLCScore), len(strings.Fields(want)))
	}
	assert.Equal(t, []string{"60", "10"}, servertest.Values(s.Read(servertest.With(changesPath, "oslc.searchTerms", `"seal"`)), vocab.OSLCScore))
}

func TestSelection(t *testing.T) {
	s := startQueried(t)
	selected := func(selection string) rdf.Graph {
		return s.Read(servertest.With(changesPath, "oslc.select", selection, "oslc.where", "dcterms:identifier in [2,10]"))
	}
	g := selected(`dcterms:creator{foaf:name},oslc_cm:implementsRequirement{dcterms:title}`)
	assert.Equal(t, []string{"Ada", "Bo"}, servertest.Values(g, vocab.FOAFName))
	assert.Equal(t, []string{"Results: 2", "Flow"}, servertest.Values(g, vocab.DCTitle))
	assert.Empty(t, servertest.Values(g, vocab.CMStatus))
	assert.Len(t, servertest.Values(selected(`rdf:nil`), vocab.RDFType), 2, "the container's and the page's")
	assert.Subset(t, selected(`*`), s.Read("/resources/2"))
	assert.Subset(t, selected(`*{*{*{*{*{*{*{*}}}}}}}`), s.Read("/resources/R1"), "the two link to each other")

	one := s.Read("/resources/2?oslc.properties=dcterms:creator{foaf:name}")
	assert.Equal(t, []string{"Ada"}, servertest.Values(one, vocab.FOAFName))
	assert.Empty(t, servertest.Values(one, vocab.DCTitle))
	assert.Contains(t, messageOf(t, s.Get("/resources/2?oslc.properties=dcterms:titel", asCore2...).Want(http.StatusConflict)), "dcterms:titel")
	for parameter, status := range map[string]int{
		"oslc.properties=dcterms:titel": http.StatusConflict, "oslc.properties=rdfs:member{dcterms:titel}": http.StatusConflict,
		"oslc.properties=oslc:totalCount,dcterms:title": http.StatusOK, "oslc.select=dcterms:titel": http.StatusOK,
	} {
		s.Get("/projects/main/changes?"+parameter, asCore2...).Want(status)
	}
}

func TestResultsHaveTheLayoutThatClientsRead(t *testing.T) {
	s := startQueried(t)
	target := servertest.With(changesPath, "oslc.select", "dcterms:identifier,oslc_cm:relatedChangeRequest{dcterms:identifier}", "oslc.pageSize", "2")
	var asXML struct {
		Members []string `xml:"DirectContainer>member>ChangeRequest>identifier"`
		Title   []string `xml:"DirectContainer>title"`
		Total   string   `xml:"ResponseInfo>title"`
	}
	body := s.Get(target, asCore2...).Body
	require.NoError(t, xml.Unmarshal([]byte(body), &asXML))
	assert.Equal(t, []string{"2", "10"}, asXML.Members, "each is nested, though the other links to it")
	assert.Empty(t, asXML.Title)
	assert.Equal(t, "Results: 3", asXML.Total)
	assert.Equal(t, 1, strings.Count(body, "<oslc:nextPage"))

	var asJSON struct {
		About string `json:"rdf:about"`
		Info  struct {
			Total int               `json:"oslc:totalCount"`
			Next  map[string]string `json:"oslc:nextPage"`
		} `json:"oslc:responseInfo"`
		Members []struct {
			Modified string `json:"dcterms:modified"`
			Title    string `json:"dcterms:title"`
			Closed   bool   `json:"oslc_cm:closed"`
		} `json:"rdfs:member"`
	}
	require.NoError(t, json.Unmarshal([]byte(s.Get(changesPath+"?oslc.select=*&oslc.pageSize=2", "Accept", "application/json").Body), &asJSON))
	assert.Equal(t, s.URL+changesPath, asJSON.About)
	assert.Equal(t, 3, asJSON.Info.Total)
	assert.Regexp(t, `_startIndex=0+2$`, asJSON.Info.Next["rdf:resource"])
	require.Len(t, asJSON.Members, 2)
	assert.Equal(t, "{2026-03-01T12:30:00+01:00 Größe prüfen true}", fmt.Sprint(asJSON.Members[1]))
}

func startNumbered(t *testing.T, count int) *servertest.Server {
	t.Helper()
	s := servertest.Start(t)
	var data strings.Builder
	for n := range count {
		fmt.Fprintf(&data, "[] a oslc_cm:ChangeRequest ; dcterms:title %q ; dcterms:modified \"%s\"^^xsd:dateTime .\n",
			strings.Repeat("long ", n%90+1), time.Unix(int64(n/3), 0).UTC().Format(time.RFC3339))
	}
	s.Import("main", data.String())
	return s
}

func TestPagesHoldWhileOthersWriteAndAcrossARestart(t *testing.T) {
	const count = 120
	for _, orderBy := range []string{"", "-dcterms:modified", "+dcterms:title"} {
		s := startNumbered(t, count)
		seen, lengths := map[string]int{}, map[int]bool{}
		next := servertest.With(changesPath, "oslc.orderBy", orderBy, "oslc.paging", "true", "oslc.pageSize", "10")
		for page := 0; next != ""; page++ {
			g := s.Read(next + "&oslc.paging=true&oslc.pageSize=10") // as Lyo repeats them
			for identifier := range strings.FieldsSeq(identifiersIn(g)) {
				seen[identifier]++
			}
			next = strings.TrimPrefix(strings.Join(servertest.Values(g, vocab.OSLCNextPage), ""), s.URL)
			previous := strings.TrimPrefix(strings.Join(servertest.Values(g, vocab.OSLCPreviousPage), ""), s.URL)
			lengths[len(next)], lengths[len(previous)] = true, true
			require.Equal(t, page > 0, previous != "")
			for _, n := range []int{1 + page*7, count - page*7} { // one near either end changes its place
				s.Turtle(http.MethodPut, "/resources/"+strconv.Itoa(n), `<> dcterms:title "`+string(rune('a'+n%26))+`" .`, "If-Match", "*").Want(http.StatusOK)
			}
			if page == 4 {
				s.Restart(server.Options{})
			}
		}
		assert.Len(t, lengths, 2, "no link, or one of a single length")
		for n := range count {
			assert.Equal(t, 1, seen[strconv.Itoa(n+1)], "resource %d by %q", n+1, orderBy)
		}
	}
}

func TestThePreviousLinkLeadsBack(t *testing.T) {
	s := startNumbered(t, 7)
	follow := func(g rdf.Graph, property rdf.IRI) rdf.Graph { return s.Read(servertest.Values(g, property)[0]) }
	first := s.Read(changesPath + "?oslc.orderBy=-dcterms:modified&oslc.pageSize=3")
	second := follow(first, vocab.OSLCNextPage)
	back := follow(follow(second, vocab.OSLCNextPage), vocab.OSLCPreviousPage)
	assert.Equal(t, []string{"7 4 5", "6 1 2", "6 1 2"}, []string{identifiersIn(first), identifiersIn(second), identifiersIn(back)})
	assert.Equal(t, []string{"4", "5", "6"}, servertest.Values(back, vocab.OSLCOrder))
	assert.Empty(t, servertest.Values(follow(back, vocab.OSLCPreviousPage), vocab.OSLCPreviousPage))
}

func TestAnUnpagedResultIsStreamedWholeAndAHugePageIsLowered(t *testing.T) {
	s := startNumbered(t, 2100)
	for _, mediaType := range []string{"text/turtle", "application/rdf+xml", "application/json", "application/ld+json"} {
		r := s.Get(changesPath+"?oslc.select=dcterms:title", "Accept", mediaType).Want(http.StatusOK)
		assert.Empty(t, r.Header.Get("Content-Length"))
		assert.Len(t, servertest.Values(r.Graph(), vocab.RDFSMember), 2100)
	}
	assert.Len(t, servertest.Values(s.Read(changesPath+"?oslc.pageSize=99999999999999999999"), vocab.RDFSMember), 1000)
	assert.Len(t, servertest.Values(s.Read(changesPath+"?oslc.paging=false&oslc.pageSize=5"), vocab.RDFSMember), 2100)
}

func TestABadQueryIsRefusedWithItsPlace(t *testing.T) {
	s := startQueried(t)
	for parameters, says := range map[string]string{
		`oslc.where=dcterms:title="a"+und`:                                       "19",
		`oslc.where=nope:title="a"`:                                              "oslc.prefix",
		`oslc.where=dcterms:modified>"yesterday"`:                                "xsd:dateTime",
		`oslc.where=dcterms:title="100%"`:                                        "%25",
		`oslc.where=dcterms:title="a"&oslc.where=dcterms:title="b"`:              "twice",
		`oslc.where=` + strings.Repeat("*{", 9) + "*=1" + strings.Repeat("}", 9): "8",
		`oslc.select=dcterms:creator{`:                                           "oslc.select",
		`oslc.orderBy=-oslc:score`:                                               "oslc:score",
		`oslc.where=not+oslc_cm:actionClose=*`:                                   "oslc_cm:actionClose is a link that the server adds",
		`oslc.where=oslc_cm:parent{oslcd:history{*=1}}`:                          "oslcd:history is a link that the server adds",
		`oslc.orderBy=oslc:discussedBy`:                                          "oslc:discussedBy is a link that the server adds",
		`oslc.pageSize=0`:                                                        "oslc.pageSize",
		`oslc.paging=maybe`:                                                      "true, false",
		`oslc.paging=true&_page=AAAA`:                                            "first page",
	} {
		assert.Contains(t, messageOf(t, s.Get(changesPath+"?"+parameters, asCore2...).Want(http.StatusBadRequest)), says, parameters)
	}
	s.Restart(server.Options{Limits: server.Limits{QueryTime: time.Nanosecond}})
	assert.Contains(t, messageOf(t, s.Get(changesPath, asCore2...).Want(http.StatusServiceUnavailable)), "--query-timeout")
}
