package web_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
)

func TestABaselinesItemsAreFoundByAStateThatWasRenamedSince(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "Done"; oslc_cm:status "Closed" .`)
	s.Create("changes", `<> dcterms:title "Waiting" .`)
	s.Create("changes", `<> dcterms:title "Below"; oslc_cm:status "Resolved"; oslc_cm:parent <`+s.URL+`/resources/2> .`)
	baseline := branchFrom(t, s, mainStream, "one")
	s.Form("/admin/types", "name", "Risk", "basis", "states").Want(http.StatusSeeOther) // which has a state Open too
	visit(t, s, "/admin/projects/main/workflow").submit("#workflow-form", "s0.name", "Backlog", "do", "save")

	for _, list := range []string{changes + "?", within(changes, baseline) + "&"} {
		assert.Equal(t, []string{"Waiting"}, visit(t, s, list+"_layout=board").texts("[data-state=Backlog] [data-row]"), list)
		assert.Equal(t, []string{"Waiting", "Below", "Done"}, visit(t, s, list+"oslc.orderBy=%2Boslc_cm:status").texts("[data-row]"), list)
		for where, want := range map[string][]string{
			`oslc_cm:status="Backlog"`: {"Waiting"}, `oslc_cm:status="Open"`: {"Waiting"}, `oslc_cm:status!="Backlog"`: {"Below", "Done"},
			`oslc_cm:parent{oslc_cm:status="Open"}`: {"Below"},
		} {
			assert.ElementsMatch(t, want, visit(t, s, list+"oslc.where="+where).texts("[data-row]"), list+where)
		}
	}
	const filter = "/api/changes/name?filterFields=status&filterType_status=eq&filterClass_status=Enum&filterValue_status=Open"
	assert.Contains(t, s.Get(within(filter, baseline), "Accept", "application/json").Body, "Waiting")
}
