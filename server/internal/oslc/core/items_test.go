package core_test

import (
	"encoding/json"
	"encoding/xml"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// An atomElement is a feed or an entry.
type atomElement struct {
	XMLName xml.Name
	ID      string `xml:"id"`
	Title   string `xml:"title"`
	Updated string `xml:"updated"`
	Author  string `xml:"author>name"`
	Total   string `xml:"totalCount"`
	Links   []struct {
		Rel  string `xml:"rel,attr"`
		Href string `xml:"href,attr"`
	} `xml:"link"`
	Content struct {
		XML string `xml:",innerxml"`
	} `xml:"content"`
	Entries []atomElement `xml:"entry"`
}

func readAtom(t *testing.T, r *servertest.Response, root string) (e atomElement) {
	t.Helper()
	require.Equal(t, "application/atom+xml", r.Want(http.StatusOK).MediaType())
	require.NoError(t, xml.Unmarshal([]byte(r.Body), &e))
	require.Equal(t, xml.Name{Space: "http://www.w3.org/2005/Atom", Local: root}, e.XMLName)
	return e
}

func (e atomElement) graph(t *testing.T) rdf.Graph {
	t.Helper()
	g, err := rdf.ReadGraph(strings.NewReader(e.Content.XML), rdf.RDFXML, rdf.ReadOptions{})
	require.NoError(t, err)
	return g
}

func TestALinkCollectionIsAFeedOfWhatTheCallerMayRead(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	hidden := s.Turtle(http.MethodPost, "/projects/secret/tasks", `<> dcterms:title "Secret" .`).Header.Get("Location")
	seen := s.Create("changes", `<> dcterms:title "Seen" .`)
	url := s.Create("changes", `<> dcterms:title "A" ; oslc_cm:relatedChangeRequest <`+seen+`>, <`+hidden+`>, ex:a .`+labelled)
	ann := s.AddUser("ann", access.CanRead, "main")
	for _, headers := range [][]string{nil, {"OSLC-Core-Version", "2.0"}} {
		entries := readAtom(t, ann.Get(url+"/links/oslc_cm:relatedChangeRequest.atom", headers...), "feed").Entries
		require.Len(t, entries, 3)
		assert.Equal(t, []string{"Seen", hidden, "label"}, []string{entries[0].Title, entries[1].Title, entries[2].Title})
		assert.True(t, rdf.Isomorphic(ann.Read(seen), entries[0].graph(t)))
		assert.Empty(t, entries[1].graph(t))
		assert.Equal(t, valueOf(ann.Server, url, vocab.DCModified)[:19], entries[2].Updated[:19])
	}
}

func TestAtomForAnItemItsCommentsAndResults(t *testing.T) {
	ann := servertest.Start(t).AddUser("ann", access.CanWrite)
	s := ann.WithHeaders("OSLC-Core-Version", "2.0")
	url := s.Create("changes", `<> dcterms:title "a < b & <c>" ; dcterms:subject "x" .`)
	second := s.Create("changes", `<> dcterms:title "Two" ; oslc_cm:parent <`+url+`> .`)

	entry := readAtom(t, s.Get(url, "Accept", "application/atom+xml"), "entry")
	assert.Equal(t, []string{url, "a < b & <c>", "ann"}, []string{entry.ID, entry.Title, entry.Author})
	assert.Equal(t, valueOf(s, url, vocab.DCModified)[:19], entry.Updated[:19])
	assert.True(t, rdf.Isomorphic(s.Read(url), entry.graph(t)))

	feed := readAtom(t, ann.Get(changesPath+".atom?oslc.pageSize=1&oslc.select=dcterms:subject"), "feed")
	require.Len(t, feed.Entries, 1)
	assert.Equal(t, []string{"2", "a < b & <c>"}, []string{feed.Total, feed.Entries[0].Title})
	assert.Equal(t, []string{"x"}, servertest.Values(feed.Entries[0].graph(t), vocab.DCSubject))
	assert.Empty(t, servertest.Values(feed.Entries[0].graph(t), vocab.CMStatus))
	require.Equal(t, "next", feed.Links[1].Rel)
	derived := readAtom(t, ann.Get(feed.Links[1].Href), "feed")
	assert.Equal(t, []string{feed.ID, second}, []string{derived.ID, derived.Entries[0].ID})

	comment(s, url, `First line\nsecond`).Want(http.StatusCreated)
	act(s, url, actionStart).Want(http.StatusOK)
	for path, title := range map[string]string{"/comments": "First line", "/history": "Changed: Status", "/links/oslcd:child": "Two"} {
		entry = readAtom(t, s.Get(url+path+".atom"), "feed").Entries[0]
		assert.Equal(t, []string{title, "ann"}, []string{entry.Title, entry.Author})
	}
}

func TestTheFormatIsChosenByAcceptParameterOrExtension(t *testing.T) {
	s := servertest.Start(t).WithHeaders("OSLC-Core-Version", "2.0")
	url := s.Create("changes", `<> dcterms:title "Findable" .`)
	for mediaType, extension := range map[string]string{
		"application/rdf+xml": ".rdf", "application/xml": ".xml", "text/xml": "", "application/json": ".json", "text/json": "",
		"text/turtle": ".ttl", "application/x-turtle": "", "application/atom+xml": ".atom", "application/xhtml+xml": ".xhtml",
	} {
		for _, address := range [][2]string{{url, "?"}, {s.URL + changesPath, "?oslc.select=dcterms:title&"}} {
			responses := []*servertest.Response{s.Get(address[0]+address[1], "Accept", mediaType), s.Get(address[0]+address[1]+"_mediaType="+mediaType, "Accept", "text/html")}
			if extension != "" {
				responses = append(responses, s.Get(address[0]+extension+address[1], "Accept", "text/html"))
			}
			for _, r := range responses {
				require.Equal(t, mediaType, r.Want(http.StatusOK).MediaType())
				assert.Contains(t, r.Body, "Findable", mediaType)
				if strings.HasSuffix(mediaType, "xml") {
					assert.NoError(t, xml.Unmarshal([]byte(r.Body), new(struct{})), mediaType)
				} else {
					assert.Contains(t, servertest.Values(r.Graph(), vocab.DCTitle), "Findable", mediaType)
				}
			}
		}
	}
	for _, address := range []string{"/rootservices", "/catalog", "/projects/main", changesPath + "/shape", url + "/comments", url + "/history"} {
		assert.Equal(t, "text/turtle", s.Get(address+"?_mediaType=text/turtle").Want(http.StatusOK).MediaType(), address)
	}
}

func TestJSONIsIndentedOnlyOnRequest(t *testing.T) {
	s := servertest.Start(t).WithHeaders("OSLC-Core-Version", "2.0")
	url := s.Create("changes", `<> dcterms:title "A" .`)
	compact, pretty := s.Get(url+".json").Body, s.Get(url+".json?_pretty=true").Body
	assert.NotContains(t, strings.TrimSpace(compact), "\n")
	assert.Contains(t, pretty, "\n  \"dcterms:title\": \"A\"")
	assert.JSONEq(t, compact, pretty)
	assert.True(t, json.Valid([]byte(s.Get(url+"/history.json?_pretty=true").Want(http.StatusOK).Body)))
}

func TestTheJSONOfCM1IsIndentedOnRequestToo(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" ; oslc_cm:relatedChangeRequest ex:a .`)
	s.Create("changes", `<> dcterms:title "B" .`)
	for _, address := range []string{url, url + "/links/oslc_cm:relatedChangeRequest", changesPath} {
		compact, pretty := s.Get(address+".json").Want(http.StatusOK).Body, s.Get(address+".json?_pretty=true").Body
		assert.NotContains(t, compact, `  "rdf:resource": `)
		assert.Contains(t, pretty, `  "rdf:resource": `)
		assert.JSONEq(t, compact, pretty)
	}
}

func TestTheProviderListsPredefinedQueries(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("public", catalog.ProjectSettings{Public: true})
	assert.Empty(t, identifiersIn(s.Read(changesPath+"/queries/mine")))
	ann, bob := s.AddUser("ann", access.CanWrite), s.AddUser("bob", access.CanWrite)
	s.Import("main", `ex:a a oslc_cm:Task ; dcterms:title "Old" ; dcterms:modified "2001-01-01T00:00:00Z"^^xsd:dateTime ; dcterms:contributor <`+ann.Person+`> .`)
	ann.Create("defects", `<> dcterms:title "Closed" ; oslc_cm:status "Closed" ; dcterms:contributor <`+bob.Person+`> .`)
	ann.Create("requirements", `<> dcterms:title "No change" ; dcterms:contributor <`+ann.Person+`> .`)
	ann.Create("changes", `<> dcterms:title "New" .`)

	g, bases := ann.Read("/projects/main"), map[string]string{}
	for capability := range g.Subjects(vocab.OSLCUsage, vocab.OwnPredefinedQuery.Term()) {
		bases[g.Object(capability, vocab.OSLCLabel).Value()] = g.Object(capability, vocab.OSLCQueryBase).Value()
		assert.Zero(t, g.Object(capability, vocab.OSLCResourceType), "a client must not take it for the type's query")
	}
	require.Len(t, bases, 3)
	assert.Equal(t, "4 1", where(ann.Server, bases["Open"], ""))
	assert.Equal(t, "1", where(ann.Server, bases["Open"], `dcterms:title="Old"`))
	assert.Equal(t, "1", where(ann.Server, bases["Assigned to me"], ""))
	assert.Equal(t, "2", where(bob.Server, bases["Assigned to me"], ""))
	assert.ElementsMatch(t, []string{"2", "4"}, strings.Fields(where(ann.Server, bases["Recently changed"], "")))
	assert.Equal(t, [][]string{{s.URL + "/resources/4"}, {s.URL + "/resources/1"}}, pagesOf(ann.Server, bases["Open"]+"?oslc.pageSize=1", vocab.RDFSMember))
	assert.Len(t, slices.Collect(ann.Read(bases["Open"]).Objects(rdf.IRI(bases["Open"]).Term(), vocab.RDFSMember)), 2)
	ann.Get(changesPath+"/queries/other", asCore2...).Want(http.StatusNotFound)
	s.Get("/projects/public/changes/queries/open", asCore2...).Want(http.StatusOK)
	s.Get("/projects/public/changes/queries/mine", asCore2...).Want(http.StatusUnauthorized)
}

func TestPeopleAndAllowedValuesAreResourcesWithLabels(t *testing.T) {
	s := servertest.Start(t)
	person := s.Create("users", `<> foaf:name "Ann Example" .`)
	url := s.Create("changes", `<> dcterms:title "A" ; oslc_cm:priority "unassigned" ; dcterms:contributor <`+person+`>, "Bob Example" .`)
	assert.Equal(t, vocab.CM+"PriorityUnassigned", valueOf(s, url, vocab.CMPriority))
	g := s.Read(servertest.With(url, "oslc.properties", "oslc_cm:priority{rdfs:label},dcterms:contributor{rdfs:label}"))
	assert.ElementsMatch(t, []string{"Unassigned", "Ann Example", "Bob Example"}, servertest.Values(g, vocab.RDFSLabel))
	assert.Equal(t, []string{"High"}, servertest.Values(s.Read(servertest.With("/describe", "uri", string(vocab.CMPriorityHigh))), vocab.RDFSLabel))
	for condition, want := range map[string]string{
		`oslc_cm:priority{rdfs:label="Unassigned"}`: "2", `oslc_cm:priority{rdfs:label="High"}`: "", `oslc_cm:priority{rdfs:label!="High"}`: "2",
		`dcterms:contributor{foaf:name="Ann Example"}`: "2",
	} {
		assert.Equal(t, want, where(s, changesPath, condition), condition)
	}
}

func TestCustomAttributesAndLinkTypesComeFromShapes(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("own.ttl", `[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property
		[ oslc:propertyDefinition ex:effort ; oslc:valueType xsd:integer ; oslc:occurs oslc:Zero-or-one ],
		[ oslc:propertyDefinition ex:risk ; oslc:allowedValue ex:r1 ], [ oslc:propertyDefinition ex:blocks ; oslc:valueType oslc:Resource ] .
		ex:r1 rdfs:label "Slight" .`)
	blocked, url := s.Create("tasks", `<> dcterms:title "Blocked" .`), s.Create("defects", `<> dcterms:title "A" .`)
	mergePatch(s, url, `{"ex:effort": "3", "ex:risk": "Slight"}`).Want(http.StatusOK)
	mergePatch(s, url, `{"ex:effort": "much"}`).Want(http.StatusConflict)
	s.Turtle(http.MethodPost, url+"/links/ex:blocks", `<> rdfs:member <`+blocked+`> .`).Want(http.StatusCreated)
	assertWritten(t, s, url, `<> dcterms:title "A" ; ex:effort 3 ; ex:risk ex:r1 ; ex:blocks <`+blocked+`> .`)
	assert.Equal(t, "2", where(s, changesPath, `ex:effort>2 and ex:risk{rdfs:label="Slight"} and ex:blocks{dcterms:title="Blocked"}`))
}

func TestAPartOfAResourceIsReadUnderEitherSpelling(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" ; ex:size 1 ; ex:other 2 .`)
	for _, names := range [][2]string{{"oslc.properties", "oslc.prefix"}, {"oslc_properties", "oslc_prefixes"}} {
		g := s.Get(servertest.With(url, names[0], "my:size, oslc_cm:open", names[1], "my=<"+servertest.Example+">")).Want(http.StatusOK).Graph()
		assert.ElementsMatch(t, s.Graph(`<`+url+`> a oslc_cm:ChangeRequest ; ex:size 1 ; oslc_cm:open true .`), g)
	}
}

func TestAWorkItemHasACompactRenderingAndAHoverPage(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "Findable" .`)
	compact := s.Get(url, "Accept", "application/x-jazz-compact-rendering").Want(http.StatusOK).Body
	for _, part := range []string{"Findable", "icon", url + "/hover"} {
		assert.Contains(t, compact, part)
	}
	hover := s.Get(url + ".hover.html").Want(http.StatusOK)
	assert.Equal(t, "text/html", hover.MediaType())
	assert.Contains(t, hover.Body, "Findable")
}

func TestAtomNeedsNoSignOfCore(t *testing.T) {
	s := servertest.Start(t)
	for _, collection := range []string{"changes", "requirements"} {
		assert.Equal(t, "A", readAtom(t, s.Get(s.Create(collection, `<> dcterms:title "A" .`)+".atom"), "entry").Title)
	}
}
