package server_test

import (
	"net/http"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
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
	titles := func(target, accept string) (found []string) {
		for _, match := range regexp.MustCompile(`Is (\w+)`).FindAllStringSubmatch(s.Get(target, "Accept", accept).Want(http.StatusOK).Body, -1) {
			if len(found) == 0 || found[len(found)-1] != match[1] {
				found = append(found, match[1])
			}
		}
		return found
	}
	const list = "/projects/main/changes?"
	for _, request := range [][2]string{
		{list + "oslc.orderBy=-oslc_cm:priority&oslc.select=dcterms:title", "text/turtle"},
		{list + "oslc.orderBy=-oslc_cm:priority", "text/csv"},
		{list + "oslc.orderBy=-oslc_cm:priority", "text/html"},
		{list + "oslc_cm.query=dc:title=%22*%22+/sort=-oslc_cm:priority", "application/x-oslc-cm-change-request+json"},
		{"/api/changes?orderField=priority&sortType=desc", "application/json"},
	} {
		assert.Equal(t, []string{"high", "medium", "low", "none"}, titles(request[0], request[1]), request)
	}
	assert.Equal(t, []string{"low", "medium", "high", "none"}, titles(list+"oslc.orderBy=%2Boslc_cm:priority", "text/csv"))
	assert.Equal(t, []string{"high", "low", "none", "medium"}, titles(list+"oslc.orderBy=%2Boslc_cm:status", "text/csv"))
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
