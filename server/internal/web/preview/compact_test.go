package preview_test

import (
	"encoding/xml"
	"fmt"
	"net/http"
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

const (
	oslcType      = "application/x-oslc-compact+xml"
	jazzType      = "application/x-jazz-compact-rendering"
	preferCompact = `return=representation; include="http://open-services.net/ns/core#PreferCompact"`
	// A Compact's title is HTML, so markup that a user typed is escaped in it.
	htmlTitle = `1: a &lt;b&gt; &amp; &quot;c&quot; isn't`
)

func startWithDefect(t *testing.T) (s *servertest.Server, url string) {
	s = servertest.Start(t)
	return s, s.Create("defects", `<> dcterms:title "a <b> & \"c\"\n isn't" .`)
}

// assertCompact checks the whole description of a Compact.
func assertCompact(t *testing.T, s *servertest.Server, g rdf.Graph, subject string) {
	t.Helper()
	icon := s.URL + "/icons/defect"
	assert.Subset(t, g, s.Graph(fmt.Sprintf(`<%s> a oslc:Compact ; dcterms:title %q ; oslc:shortTitle "1" ; oslc:icon <%[3]s-16.png> ;
		oslc:iconSrcSet "%[3]s-16.png 16w, %[3]s-32.png 32w, %[3]s.svg 64w" ; oslc:iconTitle "Defect" ; oslc:iconAltLabel "Defect" .`,
		subject, htmlTitle, icon)))
	for property, want := range map[rdf.IRI][]string{
		vocab.OSLCSmallPreview: {string(vocab.OSLCPreviewClass), s.URL + "/resources/1/hover", "480px", "240px"},
		vocab.OSLCLargePreview: {string(vocab.OSLCPreviewClass), s.URL + "/resources/1/hover?size=large", "600px", "440px"},
	} {
		var got []string
		for _, part := range []rdf.IRI{vocab.RDFType, vocab.OSLCDocument, vocab.OSLCHintWidth, vocab.OSLCHintHeight} {
			got = append(got, g.Object(g.Object(rdf.IRI(subject).Term(), property), part).Value())
		}
		assert.Equal(t, want, got)
	}
}

func compactJSON(s *servertest.Server) string {
	return fmt.Sprintf(`{"title": %q, "shortTitle": "1", "icon": "%[2]s/icons/defect-16.png", "iconTitle": "Defect", "iconAltLabel": "Defect",
		"iconSrcSet": "%[2]s/icons/defect-16.png 16w, %[2]s/icons/defect-32.png 32w, %[2]s/icons/defect.svg 64w",
		"smallPreview": {"document": "%[2]s/resources/1/hover", "hintWidth": "480px", "hintHeight": "240px"},
		"largePreview": {"document": "%[2]s/resources/1/hover?size=large", "hintWidth": "600px", "hintHeight": "440px"}}`, htmlTitle, s.URL)
}

type link struct {
	Resource string `xml:"http://www.w3.org/1999/02/22-rdf-syntax-ns# resource,attr"`
	Width    int    `xml:"http://jazz.net/xmlns/prod/jazz/presentation/1.0/ preferred_width,attr"`
	Height   int    `xml:"http://jazz.net/xmlns/prod/jazz/presentation/1.0/ preferred_height,attr"`
}

func TestTheCompactOfCore2IsAboutTheResourceAndNested(t *testing.T) {
	s, url := startWithDefect(t)
	for _, accept := range []string{oslcType, oslcType + ", " + jazzType + "; q=0.5", "application/rdf+xml; q=0.9, " + oslcType} {
		r := s.Get(url, "Accept", accept, "OSLC-Core-Version", "2.0").Want(http.StatusOK)
		assert.Equal(t, oslcType, r.MediaType())
		g, err := rdf.ReadGraph(strings.NewReader(r.Body), rdf.RDFXML, rdf.ReadOptions{})
		require.NoError(t, err)
		assertCompact(t, s, g, url)

		var document struct {
			XMLName xml.Name `xml:"RDF"`
			Title   string   `xml:"Compact>title"`
			Small   link     `xml:"Compact>smallPreview>Preview>document"`
		}
		require.NoError(t, xml.Unmarshal([]byte(r.Body), &document))
		assert.Equal(t, []string{htmlTitle, url + "/hover"}, []string{document.Title, document.Small.Resource})
	}
	assert.Equal(t, "text/turtle", s.Get(url, "Accept", "text/turtle, "+oslcType+"; q=0.5").MediaType())
}

func TestJazzsCompactRendering(t *testing.T) {
	s, url := startWithDefect(t)
	for _, r := range []*servertest.Response{s.Get(url, "Accept", jazzType), s.Get(url + "?_mediaType=" + jazzType)} {
		assert.Equal(t, jazzType, r.Want(http.StatusOK).MediaType())
		var rendering struct {
			XMLName      xml.Name `xml:"http://jazz.net/xmlns/prod/jazz/presentation/1.0/ CompactRendering"`
			About        string   `xml:"about,attr"`
			Title        string   `xml:"http://purl.org/dc/terms/ title"`
			Abbreviation string   `xml:"abbreviation"`
			Icon         link     `xml:"icon"`
			Small        link     `xml:"smallPreview"`
			Large        link     `xml:"largePreview"`
		}
		require.NoError(t, xml.Unmarshal([]byte(r.Body), &rendering))
		assert.Equal(t, []string{url, htmlTitle, "1"}, []string{rendering.About, rendering.Title, rendering.Abbreviation})
		assert.Equal(t, []link{{Resource: s.URL + "/icons/defect-16.png", Width: 0, Height: 0}, {Resource: url + "/hover", Width: 480, Height: 240}, {Resource: url + "/hover?size=large", Width: 600, Height: 440}},
			[]link{rendering.Icon, rendering.Small, rendering.Large})
	}
}

func TestTheCompactOfCore3IsLinkedFromTheResource(t *testing.T) {
	s, url := startWithDefect(t)
	compact := url + "/compact"
	header := "<" + compact + `>; rel="http://open-services.net/ns/core#Compact"`
	for _, accept := range []string{"text/turtle", "application/json", "application/xml", "text/html", oslcType} {
		for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodOptions} {
			assert.Equal(t, 1, strings.Count(strings.Join(s.Do(method, url, "", "Accept", accept).Want(http.StatusOK).Header.Values("Link"), ","), header),
				"%s of %s", method, accept)
		}
	}
	same := s.Turtle(http.MethodPut, url, s.Get(url, "Accept", "text/turtle").Body, "If-Match", "*").Want(http.StatusOK)
	assert.Equal(t, 1, strings.Count(strings.Join(same.Header.Values("Link"), ","), header))
	assert.Contains(t, s.Turtle(http.MethodPost, "/projects/main/tasks", `<> dcterms:title "b" .`).Header.Values("Link"),
		strings.Replace(header, "/1/", "/2/", 1)+`; anchor="`+s.URL+`/resources/2"`)

	for _, mediaType := range []string{"text/turtle", "application/ld+json", "application/rdf+xml"} {
		r := s.Get(compact, "Accept", mediaType).Want(http.StatusOK)
		assert.Equal(t, mediaType, r.MediaType())
		assertCompact(t, s, r.Graph(), compact)
	}
	assert.JSONEq(t, compactJSON(s), s.Get(compact, "Accept", "application/json").Body)
	assert.JSONEq(t, compactJSON(s), s.Get(compact).Body)
	s.Get(compact, "Accept", "image/png").Want(http.StatusNotAcceptable)
}

func TestPreferInlinesTheCompact(t *testing.T) {
	s, url := startWithDefect(t)
	assert.JSONEq(t, `{"compact": `+compactJSON(s)+`}`, s.Get(url, "Accept", "application/json", "Prefer", preferCompact).Body)
	r := s.Get(url, "Accept", "text/turtle", "Prefer", preferCompact).Want(http.StatusOK)
	assertCompact(t, s, r.Graph(), url+"/compact")
	assert.Subset(t, r.Graph(), s.Graph(`<`+url+`> a oslc_cm:Defect ; oslc:compact <`+url+`/compact> .`))
	assert.Equal(t, "return=representation", r.Header.Get("Preference-Applied"))
	assert.Contains(t, r.Header.Get("Vary"), "Prefer")
	assert.Empty(t, r.Header.Get("ETag"), "with which a client could PUT this part as the whole")
}

func TestACompactIsRevalidatedByItsResource(t *testing.T) {
	s, url := startWithDefect(t)
	tag := s.Get(url, "Accept", oslcType).Header.Get("ETag")
	s.Get(url, "Accept", oslcType, "If-None-Match", tag).Want(http.StatusNotModified)
	s.Turtle(http.MethodPut, url, `<> dcterms:title "Renamed" .`, "If-Match", tag).Want(http.StatusOK)
	assert.Contains(t, s.Get(url, "Accept", oslcType, "If-None-Match", tag).Want(http.StatusOK).Body, "1: Renamed")
}

func TestEveryPreviewIsRefusedAsItsResourceIs(t *testing.T) {
	s, url := startWithDefect(t)
	gone := s.Create("tasks", `<> dcterms:title "b" .`)
	s.Do(http.MethodDelete, gone, "").Want(http.StatusOK)
	s.AddProject("other", catalog.ProjectSettings{})
	reader, outsider := s.AddUser("reader", access.CanRead), s.AddUser("outsider", access.CanRead, "other")
	for _, c := range []struct {
		by     *servertest.Server
		url    string
		status int
	}{
		{s, url, http.StatusUnauthorized}, {outsider.Server, url, http.StatusNotFound},
		{reader.Server, gone, http.StatusGone}, {reader.Server, url + "99", http.StatusNotFound},
	} {
		c.by.Get(c.url, "Accept", "text/turtle").Want(c.status)
		for _, r := range []*servertest.Response{
			c.by.Get(c.url, "Accept", oslcType), c.by.Get(c.url, "Accept", jazzType), c.by.Get(c.url, "Accept", "text/turtle", "Prefer", preferCompact),
			c.by.Get(c.url + "/compact"), c.by.Get(c.url + "/hover"), c.by.Get(c.url + ".hover.html?size=large"),
		} {
			assert.NotContains(t, r.Want(c.status).Body, "isn")
		}
	}
}
