package sparql_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const addTag = `INSERT DATA { </resources/1> dcterms:subject "sent" }`

func TestAnUpdateRunsOnlyOnceAWriterConfirmsIt(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	baseline := addBaseline(t, s)
	writer := s.WithHeaders("Cookie", s.AddUser("writer", access.CanWrite, "main").Cookie().String())
	reader := s.AddUser("reader", access.CanRead).Server
	fromElsewhere := asBrowser(writer).WithHeaders("Sec-Fetch-Site", "cross-site")

	for _, response := range []*servertest.Response{
		fromElsewhere.Get(pathOf(addTag)),
		fromElsewhere.Get(servertest.With("/sparql", "update", addTag)),
		fromElsewhere.Get(pathOf(addTag, "download", "csv")),
		fromElsewhere.Form("/sparql", "query", addTag),
	} {
		assert.Equal(t, addTag, response.Want(http.StatusOK).FormFields("#confirm").Get("update"))
	}
	fromElsewhere.Form("/sparql", "update", addTag).Want(http.StatusForbidden)
	fromElsewhere.Form("/sparql", "update", addTag, "query", "ASK {}").Want(http.StatusForbidden)
	fromElsewhere.Form(servertest.With("/sparql", "update", addTag), "query", "ASK {}").Want(http.StatusForbidden)

	for name, response := range map[string]*servertest.Response{
		"a reader":            asBrowser(reader).Get(pathOf(addTag)),
		"a reader, by POST":   asBrowser(reader).Form("/sparql", "update", addTag),
		"a baseline":          asBrowser(writer).Get(pathOf(addTag, exchange.ContextParameter, baseline)),
		"a baseline, by POST": asBrowser(writer).Form("/sparql", "update", addTag, exchange.ContextParameter, baseline),
		"LOAD":                asBrowser(writer).Get(pathOf("LOAD <urn:x:a>")),
		"no title":            asBrowser(writer).Form("/sparql", "update", addTag+"; DELETE WHERE { </resources/1> dcterms:title ?t }"),
	} {
		d := parse(t, response)
		assert.Equal(t, 4, response.Status/100, name)
		assert.Len(t, d.all("#mistake"), 1, name)
		assert.Empty(t, d.all("#confirm, #report"), name)
	}
	faulty := parse(t, asBrowser(writer).Get(pathOf("INSERT DATA {\n ?s rdf:value 1 }")).Want(http.StatusBadRequest))
	assert.Equal(t, "2", faulty.one("#query").attribute("data-line"))
	require.Empty(t, servertest.Values(reader.Read(change), vocab.DCSubject))

	for _, want := range []string{"The update is done: 0 created, 1 changed, 0 deleted.", "The update changed nothing."} {
		done := asBrowser(writer).WithHeaders("Sec-Fetch-Site", "same-origin").Form("/sparql", "update", addTag)
		assert.Equal(t, want, parse(t, done.Want(http.StatusOK)).one("#report p").text())
	}
	assert.Equal(t, []string{"sent"}, servertest.Values(reader.Read(change), vocab.DCSubject))
}

func TestAnUpdateTreatsAHiddenResourceAsAMissingOne(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	s.Create("changes", `<> dcterms:title "Leak" .`)
	for status, user := range map[int]*servertest.User{
		http.StatusConflict:  s.AddUser("writer", access.CanWrite, "other"),
		http.StatusForbidden: s.AddUser("reader", access.CanRead, "other"),
	} {
		refusal := func(path string) string {
			response := asBrowser(user.Server).Form("/sparql", "update", "INSERT DATA { <"+path+"> rdf:value 1 }").Want(status)
			return strings.ReplaceAll(parse(t, response).one("#mistake").text(), path, "")
		}
		assert.Equal(t, refusal("/resources/99"), refusal("/resources/1"))
	}
}

func TestConfirmAnUpdateInABrowser(t *testing.T) {
	s := servertest.Start(t)
	tab := browsertest.Open(t, s.URL+pathOf(`INSERT DATA { [] a oslc_cm:Defect; dcterms:title "First" }`))
	tab.Fill("#query", "INSERT DATA { [] a oslc_cm:Defect; dcterms:title '''Two\nlines''' }")
	assert.Equal(t, "true", tab.Eval(`document.querySelector("#confirm").hidden`), "it is for the earlier text")
	tab.Follow("#run")
	require.Equal(t, http.StatusOK, tab.Follow("#confirm button"))
	assert.Contains(t, tab.Text("#report"), "1 created")
	assert.Equal(t, []string{"Two\nlines"}, servertest.Values(s.Read(tab.Eval(`document.querySelector("#report a").href`)), vocab.DCTitle))
}
