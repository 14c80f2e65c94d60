package setup_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/store/record"
	"oslcd/vocab"
)

func TestProjectsForPrograms(t *testing.T) {
	s := start(t)
	created := s.json(http.MethodPost, "/admin/projects", `{"title":"Mars Rover","description":"Six wheels"}`).Want(http.StatusCreated)
	assert.Equal(t, s.URL+"/admin/projects/mars-rover", created.Header.Get("Location"))
	changed := s.json(http.MethodPatch, "/admin/projects/mars-rover", `{"title":"Rover","archived":true}`).Want(http.StatusOK)
	assert.JSONEq(t, `{"key":"mars-rover","title":"Rover","description":"Six wheels","archived":true}`, changed.Body)
	assert.Equal(t, []string{"true"}, s.values("/projects/mars-rover", terms.OSLCArchived))
	for body, status := range map[string]int{`{"key":"rover"}`: 409, `{"title":"main"}`: 409, `{"titel":"A"}`: 400, `{"archived":"no"}`: 400, `{} {}`: 400} {
		s.json(http.MethodPatch, "/admin/projects/mars-rover", body).Want(status)
	}
	assert.Equal(t, changed.Body, s.json(http.MethodGet, "/admin/projects/mars-rover", "").Body)
	assert.Contains(t, s.json(http.MethodPost, "/admin/projects", `{"title":"Field\u0000\nwork"}`).Body, `"title":"Field work"`)
	s.json(http.MethodPost, "/admin/projects", `{"title":"Field  work"}`).Want(http.StatusConflict)
}

func TestTwoWhoEditAProjectLoseNothing(t *testing.T) {
	s := start(t)
	const path = "/admin/projects/main"
	shown := s.page(path)
	s.submit(path, shown.FormFields("#rename"), "title", "Rover").Want(http.StatusSeeOther)
	s.submit(path, shown.FormFields("#rename"), "description", "Six wheels").Want(http.StatusSeeOther)
	refused := s.submit(path, shown.FormFields("#rename"), "title", "Lander").Want(http.StatusConflict)
	assert.Equal(t, catalog.ProjectSettings{Title: "Rover", Description: "Six wheels"}, s.mainProject().ProjectSettings)
	s.submit(path, refused.FormFields("#rename")).Want(http.StatusSeeOther)
	assert.Equal(t, catalog.ProjectSettings{Title: "Lander", Description: "Six wheels"}, s.mainProject().ProjectSettings)
}

func TestAnArchivedProjectIsReadOnly(t *testing.T) {
	s := start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	elsewhere := func(collection, turtle string) string {
		return s.Turtle(http.MethodPost, "/projects/other/"+collection, turtle).Want(http.StatusCreated).Header.Get("Location")
	}
	parent, release := elsewhere("changes", `<> dcterms:title "Parent" .`), elsewhere("releases", `<> dcterms:title "Release" .`)
	change := s.Create("changes", `<> dcterms:title "Frozen"; oslc_cm:parent <`+parent+`>; oslcd:release <`+release+`> .`)
	deleted := s.Create("changes", `<> dcterms:title "Deleted" .`)
	s.Do(http.MethodDelete, deleted, "").Want(http.StatusOK)
	s.Import("main", `ex:foreign ex:p 1 .`)
	s.must("/admin/projects/main", "action", "archive")
	before := s.Read(change)

	const turtle, update, title = "text/turtle", "application/sparql-update", `<> <http://purl.org/dc/terms/title> "Sent" .`
	for _, r := range [][4]string{
		{"POST", "/projects/main/changes", turtle, title},
		{"POST", "/api/changes", "application/json", `{"name":"Sent"}`},
		{"POST", "/projects/main/changes/new", exchange.FormType, "title=Sent"},
		{"PUT", change, turtle, title},
		{"PUT", change, "application/x-oslc-cm-change-request+json", `{"dc:title":"Sent"}`},
		{"PUT", change + "/actions/start"},
		{"PATCH", change, update, `INSERT DATA { <> <urn:x:p> 1 }`},
		{"DELETE", change},
		{"POST", deleted + "/restore"},
		{"POST", change + "/comments", turtle, `<> <http://purl.org/dc/terms/description> "Sent" .`},
		{"POST", change + "/attachments", "text/plain", "Sent"},
		{"POST", "/sparql", update, `INSERT DATA { <` + change + `> <urn:x:p> 1 }`},
		{"POST", "/sparql", update, `DELETE WHERE { <https://example.org/ns#foreign> ?p ?o }`},
		{"POST", "/configurations/main-main/baselines"},
		{"DELETE", "/admin/projects/main/workflow"},
	} {
		response := s.Do(r[0], r[1], r[3], "Content-Type", r[2], "If-Match", "*")
		assert.Contains(t, []int{http.StatusConflict, http.StatusBadRequest}, response.Status, r)
		assert.Contains(t, response.Body, "is archived", r)
	}
	require.ErrorIs(t, s.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error {
		g := rdf.Graph{{Subject: rdf.IRI("urn:x:s").Term(), Predicate: "urn:x:p", Object: rdf.String("o")}}
		return w.Tx.Put(&record.Record{Header: record.Header{IRI: "urn:x:s", Project: "main"}, Graph: g})
	}), fault.ProjectArchived, "a write that asks for no role")
	require.ErrorIs(t, s.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error {
		return w.RemoveAttribute(w.Catalog.Project("main"), "urn:x:p")
	}), fault.ProjectArchived)

	s.Do(http.MethodDelete, parent, "").Want(http.StatusOK)
	s.Do(http.MethodDelete, release, "").Want(http.StatusOK)
	assert.Equal(t, before, s.Read(change), "deleting what it links to leaves it alone")
	s.page("/deleted?project=main")

	shown := s.page(change).Body
	assert.Contains(t, shown, `id="project-archived"`)
	assert.NotContains(t, shown, strings.TrimPrefix(change, s.URL)+"/edit")
	active, archived, _ := strings.Cut(s.page("/").Body, `id="archived"`)
	assert.NotContains(t, active, `"/projects/main`)
	assert.NotContains(t, active, "Frozen")
	assert.Contains(t, archived, `"/projects/main"`)

	s.must("/admin/projects/main", "action", "unarchive")
	s.Do(http.MethodPut, change+"/actions/start", "").Want(http.StatusOK)
}

func TestAnArchivedProjectFollowsTheServersTypesAndUsers(t *testing.T) {
	s := start(t)
	s.must("/admin/types", "name", "Risk", "basis", "states")
	risk := s.Create("risks", `<> dcterms:title "Dust" .`)
	s.must("/admin/projects/main", "action", "archive")
	const path = "/admin/types/risks/workflow"
	s.submit(path, s.editor(path), "s0.name", "Found", "do", "save").Want(http.StatusSeeOther)
	assert.Equal(t, []string{"Found"}, s.values(risk, vocab.CMStatus))

	ada := s.AddUser("ada", access.CanAdminister)
	ada.Turtle(http.MethodPut, ada.Person, `<> foaf:name "Ada Example" .`, "If-Match", "*").Want(http.StatusOK)
	ada.Turtle(http.MethodPost, "/projects/main/users", `<> foaf:name "No user" .`).Want(http.StatusConflict)
}
