package server_test

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/catalog"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAllowedValuesSortInTheirShapesOrderInEveryProtocol(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	for _, properties := range []string{
		`"Is medium" ; oslc_cm:priority oslc_cm:Medium ; oslc_cm:status "Closed"`, `"Is none" ; oslc_cm:status "Resolved"`,
		`"Is high" ; oslc_cm:priority oslc_cm:High`, `"Is low" ; oslc_cm:priority oslc_cm:Low ; oslc_cm:status "In Progress"`,
	} {
		s.Create("changes", `<> dcterms:title `+properties+` .`)
	}
	const list = "/projects/main/changes?"
	for _, request := range [][2]string{
		{list + "oslc.orderBy=-oslc_cm:priority&oslc.select=dcterms:title", "text/turtle"},
		{list + "oslc.orderBy=-oslc_cm:priority", "text/csv"},
		{list + "oslc.orderBy=-oslc_cm:priority", "text/html"},
		{list + "oslc_cm.query=dc:title=%22*%22+/sort=-oslc_cm:priority", "application/x-oslc-cm-change-request+json"},
		{"/api/changes?orderField=priority&sortType=desc", "application/json"},
	} {
		assert.Equal(t, []string{"high", "medium", "low", "none"}, titlesIn(s, request[0], request[1]), request)
	}
	assert.Equal(t, []string{"low", "medium", "high", "none"}, titlesIn(s, list+"oslc.orderBy=%2Boslc_cm:priority", "text/csv"))
	assert.Equal(t, []string{"high", "low", "none", "medium"}, titlesIn(s, list+"oslc.orderBy=%2Boslc_cm:status", "text/csv"))
}

func TestARequirementWithoutAStoredStateSortsAsADraft(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	for _, properties := range []string{`"Is obsolete" ; oslcd:reviewState "Obsolete"`, `"Is draft"`, `"Is sent" ; oslcd:reviewState "In review"`} {
		s.Create("requirements", `<> dcterms:title `+properties+` .`)
	}
	for sign, want := range map[string]string{"%2B": "(?s)Is draft.*Is sent.*Is obsolete", "-": "(?s)Is obsolete.*Is sent.*Is draft"} {
		assert.Regexp(t, want, s.Get("/projects/main/requirements?oslc.orderBy="+sign+"oslcd:reviewState", "Accept", "text/csv").Want(http.StatusOK).Body)
	}
}

// titlesIn returns the word after each "Is" in a response, in order.
func titlesIn(s *servertest.Server, target, accept string) (found []string) {
	for _, match := range regexp.MustCompile(`Is (\w+)`).FindAllStringSubmatch(s.Get(target, "Accept", accept).Want(http.StatusOK).Body, -1) {
		found = append(found, match[1])
	}
	return slices.Compact(found)
}

func TestAChoiceOfASubtypeHasItsPlaceAndItsLabelInTheBaseTypesList(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Form("/admin/types/defects", "action", "choice", "property", string(vocab.CMSeverity), "name", "Annoying", "before", vocab.CM+"Major").Want(http.StatusSeeOther)
	for _, severity := range []string{"Minor", "Annoying", "Major"} {
		s.Create("defects", `<> dcterms:title "Is `+severity+`"; oslc_cm:severity "`+severity+`" .`)
	}
	s.Create("tasks", `<> dcterms:title "Is Normal"; oslc_cm:severity "Normal" .`)

	want := []string{"Major", "Annoying", "Normal", "Minor"}
	assert.Equal(t, want, titlesIn(s, "/projects/main/changes?oslc.orderBy=-oslc_cm:severity", "text/csv"))
	assert.Equal(t, want, titlesIn(s, "/api/changes?orderField=severity&sortType=desc", "application/json"))
	assert.Equal(t, want[1:2], titlesIn(s, "/projects/main/changes?oslc.where=oslc_cm:severity=%22Annoying%22", "text/csv"))
	const filter = "/api/changes?filterFields=severity&filterType_severity=eq&filterClass_severity=Enum&filterValue_severity=Annoying"
	assert.Equal(t, want[1:2], titlesIn(s, filter, "application/json"))
	assert.Contains(t, s.Get(filter, "Accept", "application/json").Body, `"severity":["Annoying"]`)
}

func TestAProjectsOwnStatesSortInTheirOrderAmongAllProjects(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	const workflow = "/admin/projects/main/workflow"
	renamed := strings.ReplaceAll(s.Get(workflow, "Accept", "text/turtle").Body, `"Open"`, `"Backlog"`)
	s.Do(http.MethodPut, workflow, renamed, "Content-Type", "text/turtle").Want(http.StatusNoContent)
	s.AddProject("other", catalog.ProjectSettings{})
	for _, status := range []string{"Closed", "Backlog", "Resolved"} {
		s.Create("changes", `<> dcterms:title "Is `+status+`"; oslc_cm:status "`+status+`" .`)
	}
	assert.Equal(t, []string{"Backlog", "Resolved", "Closed"}, titlesIn(s, "/api/changes?orderField=status", "application/json"))
}
