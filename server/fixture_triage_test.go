package server_test

import (
	"encoding/json"
	"net/http"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/store/query"
	"oslcd/vocab"
)

// createView gives a project one shared view of its changes, in the place of those that it had. {name} is its key.
func (s *Fixture) createView(w *resource.Writer, project, name, title string) {
	in, err := w.Collection(project, "changes")
	require.NoError(s.T, err)
	old, err := views.List(w.Reader, w.BaseURL, in.Project)
	require.NoError(s.T, err)
	for _, v := range old {
		require.NoError(s.T, views.Delete(w, v.Key, resource.Precondition{}))
	}
	all := func(views.Query, catalog.Collection) (query.Query, error) { return query.Query{}, nil }
	v, err := views.Add(w, in, views.Definition{Title: title, Shared: true}, all)
	require.NoError(s.T, err)
	s.Names[name] = v.Key
}

const undoLatest request = "POST /bulk/latest/undo"

// undoing is the path of a bulk write that is then undone, and so leaves the change as it was.
func undoing(r request) writePath {
	return writePath{name: string(r) + ", undone", changes: "change", write: func(s *writeFixture) {
		s.addTriageProject()
		s.must(generic, r)
		s.must(generic, undoLatest)
	}}
}

func (s *writeFixture) addTriageProject() {
	if s.Get("/projects/elsewhere").Status == http.StatusNotFound {
		s.AddProject("elsewhere", catalog.ProjectSettings{})
	}
}

var triagePaths = []writePath{
	sending(generic, `POST /bulk {"resources":["{change}"],"set":{"severity":"Major"}}`, "change", vocab.CMSeverity),
	sending(generic, `POST /bulk {"resources":["{change}"],"add":{"`+added+`":1}}`, "change", added),
	sending(generic, `POST /bulk {"resources":["{change}"],"action":"resolve"}`, "change", workflowProperties...),
	sending(generic, `POST /bulk {"resources":["{parent}"],"delete":true}`, "change", vocab.CMParent).deleting("parent"),
	undoing(`POST /bulk {"resources":["{change}"],"set":{"title":"Sent","contributor":null,"tracksRequirement":[]},"action":"resolve"}`),
	undoing(`POST /bulk {"resources":["{change}"],"delete":true}`),
	undoing(`POST /resources/{change}/move {"project":"elsewhere"}`),
	{name: "the page that moves, there and back", changes: "change", write: func(s *writeFixture) {
		s.addTriageProject()
		s.must(html, "POST /resources/{change}/move tag=*&project=elsewhere")
		s.must(html, "POST /resources/{change}/move tag=*&project=main")
	}},
	{name: "views", write: func(s *writeFixture) {
		var saved struct{ URI string }
		created := s.send(s.Server, generic, `POST /views {"collection":"changes","title":"Sent","shared":true}`).Want(http.StatusCreated)
		require.NoError(s.T, json.Unmarshal([]byte(created.Body), &saved))
		s.must(generic, request("PUT "+saved.URI+" "+created.Body))
		s.must(generic, request("DELETE "+saved.URI))
	}},
}
