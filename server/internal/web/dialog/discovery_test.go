package dialog_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

var kinds = map[rdf.IRI]string{vocab.OSLCSelectionDialog: "select", vocab.OSLCCreationDialog: "create"}

func TestTheProviderListsBothDialogsOfEveryType(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	provider := s.Read("/projects/main")
	factories := servertest.Values(provider, vocab.OSLCCreation)
	require.Greater(t, len(factories), 6)
	for kind, action := range kinds {
		var collections, defaults []string
		for _, iri := range servertest.Values(provider, kind) {
			dialog := rdf.IRI(iri).Term()
			url := provider.Object(dialog, vocab.OSLCDialog).Value()
			collections = append(collections, strings.TrimSuffix(url, "/"+action))
			if provider.Has(dialog, vocab.OSLCUsage, vocab.OSLCDefault.Term()) {
				defaults = append(defaults, url)
			}
			for _, property := range []rdf.IRI{vocab.DCTitle, vocab.OSLCLabel, vocab.OSLCResourceType} {
				assert.Len(t, slices.Collect(provider.Objects(dialog, property)), 1, "%s of %s", property, url)
			}
			assert.Regexp(t, `^\d+px \d+px$`, provider.Object(dialog, vocab.OSLCHintWidth).Value()+" "+provider.Object(dialog, vocab.OSLCHintHeight).Value())
			page := s.Get(url).Want(http.StatusOK)
			assert.Contains(t, page.Body, `data-action="`+action+`"`)
			assert.Empty(t, page.Header.Get("X-Frame-Options"))
		}
		assert.ElementsMatch(t, factories, collections)
		assert.Subset(t, defaults, []string{s.URL + "/projects/main/changes/" + action, s.URL + "/projects/main/requirements/" + action})
		assert.NotContains(t, defaults, s.URL+"/projects/main/defects/"+action)
	}
}

func TestAContainerLeadsToItsDialogsAsInCore3(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	container := s.URL + "/projects/main/defects"
	inlined := s.Get(container, "Accept", "text/turtle", "Prefer", `return=representation; include="`+string(vocab.OSLCPreferDialog)+`"`)
	assert.Equal(t, "return=representation", inlined.Header.Get("Preference-Applied"))
	assert.Contains(t, inlined.Header.Get("Vary"), "Prefer")
	assert.Empty(t, servertest.Values(s.Read(container), vocab.OSLCDialog))
	for kind, action := range kinds {
		url := container + "/" + action
		for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodOptions, http.MethodPost} {
			assert.Contains(t, s.Turtle(method, container, `<> dcterms:title "a" .`).Header.Values("Link"), "<"+url+`>; rel="`+string(kind)+`"`, method)
		}
		for _, accept := range []string{"text/html", "*/*", "application/atom+xml", "text/csv"} {
			assert.Contains(t, s.Get(container, "Accept", accept).Want(http.StatusOK).Header.Values("Link"), "<"+url+`>; rel="`+string(kind)+`"`, accept)
		}
		assert.Empty(t, s.Get(url).Want(http.StatusOK).Header.Values("Link"), "a dialog is no container")
		descriptor := s.Read(url)
		assert.Subset(t, descriptor, s.Graph(`<`+url+`> a oslc:Dialog ; oslc:dialog <`+url+`> ; oslc:resourceType oslc_cm:Defect ; oslc:label "Defect" .`))
		assert.Subset(t, inlined.Graph(), append(descriptor, s.Graph(`<`+container+`> <`+string(kind)+`> <`+url+`> .`)...))
		assert.Contains(t, s.Do(http.MethodOptions, url, "").Want(http.StatusOK).Header.Get("Allow"), "POST")
	}
}

func TestDialogsKeepToTheBaseURL(t *testing.T) {
	t.Parallel()
	const base = "https://tracker.example.org/alm"
	s := servertest.StartWith(t, server.Options{BaseURL: base})
	s.Create("changes", `<> dcterms:title "a" .`)
	page := s.Get("/alm" + selectChange).Want(http.StatusOK).Body
	assert.Contains(t, page, `action="/alm`+selectChange+`"`)
	assert.Contains(t, page, `value="`+base+`/resources/1"`)
	prefilled := location(s.Turtle(http.MethodPost, "/alm"+createChange, ""))
	path, ok := strings.CutPrefix(prefilled, "https://tracker.example.org")
	require.True(t, ok, prefilled)
	assert.Contains(t, s.Get(path).Want(http.StatusOK).Body, `action="`+path+`"`)
}
