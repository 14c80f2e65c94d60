package setup_test

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const mainWorkflow = "/admin/projects/main/workflow"

// draftIn returns the editor's fields. FormFields takes every radio button for a chosen one.
func draftIn(r *servertest.Response) url.Values {
	form := r.FormFields("#workflow-form")
	if initial := form["initial"]; len(initial) > 1 {
		form.Set("initial", initial[0])
	}
	return form
}

func (s site) editor(path string) url.Values { return draftIn(s.page(path)) }

// press returns the editor's fields after a button that saves nothing.
func (s site) press(form url.Values, button string, fields ...string) url.Values {
	return draftIn(s.submit(mainWorkflow, form, append(fields, "do", button)...).Want(http.StatusOK))
}

func statesOf(w *shapes.Workflow) (names []string) {
	for _, state := range w.States {
		names = append(names, state.Status)
	}
	return names
}

func TestSavingAnUntouchedWorkflowChangesNothing(t *testing.T) {
	s := start(t)
	example := func(name string) string {
		text, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "examples", name))
		require.NoError(t, err)
		return string(text)
	}
	check := func(path, collection string) {
		before := s.shape(collection).Workflow
		for range 2 {
			s.submit(path, s.editor(path), "do", "save").Want(http.StatusSeeOther)
		}
		assert.True(t, before.Equal(s.shape(collection).Workflow), path)
	}
	check(mainWorkflow, "changes")
	s.Do(http.MethodPut, mainWorkflow, example("verified.ttl"), "Content-Type", "text/turtle").Want(http.StatusNoContent)
	check(mainWorkflow, "changes")
	s.Do(http.MethodPut, "/admin/shapes/hazard.ttl", example("hazard.ttl"), "Content-Type", "text/turtle").Want(http.StatusNoContent)
	check("/admin/types/hazards/workflow", "hazards")
	check("/admin/types/requirements/workflow", "requirements")
	assert.Len(t, slices.Collect(s.download(customFile).Graph.Subjects(vocab.RDFType, terms.OwnWorkflowClass.Term())), 2)
}

func TestItemsFollowRenamedAndRemovedStates(t *testing.T) {
	s := start(t)
	open, started := s.Create("changes", `<> dcterms:title "A" .`), s.Create("changes", `<> dcterms:title "B"; oslc_cm:status "In Progress" .`)
	form := s.press(s.editor(mainWorkflow), "remove 1", "s0.name", "Backlog")
	form = s.press(form, "add-state")
	save := func(status int, fields ...string) string {
		response := s.submit(mainWorkflow, form, append(fields, "do", "save")...).Want(status)
		if status != http.StatusSeeOther {
			form = draftIn(response)
		}
		return refusal(response)
	}
	assert.Contains(t, save(http.StatusConflict, "s2.name", "open"), "still the name of another state")
	assert.Equal(t, "No action leads from the initial state to Doing. Add one, or remove the state.", save(http.StatusBadRequest, "s2.name", "Doing"))
	doing := form["state"][2]
	form.Add("a2.from", doing)
	assert.Contains(t, save(http.StatusConflict, "a0.to", doing), "Choose the state that they go to")
	assert.Equal(t, []string{"Open"}, s.values(open, vocab.CMStatus))
	save(http.StatusSeeOther, "s1.move", doing)

	assert.Equal(t, []string{"Backlog"}, s.values(open, vocab.CMStatus))
	assert.Equal(t, []string{"Doing"}, s.values(started, vocab.CMStatus))
	workflow := s.shape("changes").Workflow
	assert.Equal(t, []string{"Backlog", "Doing", "Resolved", "Closed"}, statesOf(workflow))
	assert.Nil(t, workflow.Action("stop"), "it started only in the removed state")
	s.Do(http.MethodPut, started+"/actions/resolve", "").Want(http.StatusOK)
	assert.Equal(t, []string{"true"}, s.values(started, vocab.CMFixed))

	other, source := site{servertest.Start(t), t}, s.download(mainWorkflow)
	require.NoError(t, other.Service.Reconfigure(t.Context(), access.Operator, func(w *resource.Writer) error {
		_, err := w.SetWorkflow("main", &source)
		return err
	}))
	assert.True(t, workflow.Equal(other.shape("changes").Workflow))
}

func TestTwoWhoEditAWorkflowLoseNothing(t *testing.T) {
	s := start(t)
	first, second := s.editor(mainWorkflow), s.editor(mainWorkflow)
	s.submit(mainWorkflow, s.press(first, "remove-action 8"), "s0.name", "Backlog", "a0.name", "Begin", "do", "save").Want(http.StatusSeeOther)
	second = s.press(s.press(second, "up 3"), "add-action")
	refused := s.submit(mainWorkflow, second, "s3.name", "Fixed", "a9.name", "Put back", "a9.from", "Closed", "a9.to", "Open", "do", "save")
	assert.Contains(t, refusal(refused.Want(http.StatusConflict)), "Someone else changed")
	s.submit(mainWorkflow, draftIn(refused), "do", "save").Want(http.StatusSeeOther)

	workflow := s.shape("changes").Workflow
	assert.Equal(t, []string{"Backlog", "In Progress", "Closed", "Fixed"}, statesOf(workflow))
	assert.Equal(t, "Begin", workflow.Action("start").Title)
	assert.Equal(t, "Backlog", workflow.Action("putBack").To.Status)
	assert.Nil(t, workflow.Action("verify"))
}

func TestADamagedEditorsFormIsRefused(t *testing.T) {
	s := start(t)
	for _, fields := range [][]string{{"base", "{"}, {"s0.stage", "77"}, {"initial", "None"}, {"s1.name", " "}, {"a0.to", ""}, {"state", ""}} {
		s.submit(mainWorkflow, s.editor(mainWorkflow), append(fields, "do", "save")...).Want(http.StatusBadRequest)
	}
	for _, button := range []string{"up 0", "down 3", "remove 99", "remove-action -1", "other"} {
		assert.Equal(t, s.editor(mainWorkflow), s.press(s.editor(mainWorkflow), button), button)
	}
	assert.Empty(t, s.mainProject().WorkflowDigest)
}
