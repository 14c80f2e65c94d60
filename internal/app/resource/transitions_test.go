package resource_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

// state returns a change request's status, followed by the predicates that are true of it.
func state(a *apptest.App, iri rdf.IRI) string {
	r := a.Get(iri)
	text := r.Value(vocab.CMStatus).Value()
	for _, name := range []rdf.IRI{"open", "inProgress", "fixed", "duplicate", "approved", "verified", "closed"} {
		if literal.IsTrue(r.Value(vocab.CM + name)) {
			text += " " + string(name)
		}
	}
	return text
}

func TestAChangeRequestMovesOnlyAlongItsWorkflow(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/changes", titled)
	a.CreateMany(2, "main/changes", titled)
	for i, step := range []struct {
		action, set string
		want        string
		err         error
	}{
		{"verify", ``, "Open open", fault.ActionNotAvailable},
		{"fly", ``, "Open open", fault.NoSuchAction},
		{"start", `oslc_cm:status "Closed"`, "Open open", fault.StatusContradictsAction},
		{"approve", ``, "Open open approved", nil},
		{"", `oslc_cm:status "In Progress"`, "In Progress open inProgress approved", nil},
		{"", `oslc_cm:status "Resolved"`, "Resolved fixed approved", nil},
		{"verify", ``, "Resolved fixed approved verified", nil},
		{"duplicate", ``, "Resolved fixed approved verified", fault.ActionNeedsOneValue},
		{"duplicate", `oslc_cm:duplicateOf </resources/2>`, "Resolved duplicate approved", nil},
		{"", `oslc_cm:duplicateOf </resources/2>, </resources/3>`, "Resolved duplicate approved", fault.RequirementStays},
		{"close", ``, "Closed duplicate approved closed", nil},
		{"", `oslc_cm:status "In Progress"`, "Closed duplicate approved closed", fault.NoTransitionToStatus},
		{"", `oslc_cm:status "New"`, "Open open approved", nil},
		{"", `oslc_cm:status "Resolved" ; oslc_cm:duplicateOf </resources/3>`, "Resolved duplicate approved", nil},
	} {
		u := apptest.Partial(t, titled+step.set)
		u.Action = step.action
		require.ErrorIs(t, a.UpdateAs(apptest.Writer, iri, u), step.err, "step %d", i)
		require.Equal(t, step.want, state(a, iri), "step %d", i)
		assert.Len(t, a.Values(iri, vocab.CMCloseDate), strings.Count(step.want, "closed"), "step %d", i)
		assert.Len(t, a.Values(iri, vocab.CMDuplicateOf), strings.Count(step.want, "duplicate"), "step %d", i)
	}
}

func TestAnImportKeepsItsStateAndDates(t *testing.T) {
	a := apptest.New(t)
	const date = "2020-01-01T00:00:00Z"
	a.Import("main/changes", "/resources/7", titled+`dcterms:identifier "OLD-1" ; oslc_cm:closed true ; oslc_cm:fixed true ; dcterms:modified "`+date+`"^^xsd:dateTime`)
	assert.Equal(t, "Closed fixed closed", state(a, "/resources/7"))
	for property, want := range map[rdf.IRI]string{
		vocab.DCModified: date, vocab.DCIdentifier: "7", vocab.OwnFormerIdentifier: "OLD-1",
	} {
		assert.Equal(t, []string{want}, a.Values("/resources/7", property), property)
	}
	assert.Empty(t, a.Values("/resources/7", vocab.DCCreated), "it makes up no date")
	a.Import("main/changes", "/resources/8", titled+`oslc_cm:status "Closed"`)
	assert.Empty(t, append(a.Values("/resources/7", vocab.CMCloseDate), a.Values("/resources/8", vocab.CMCloseDate)...))
}

func TestATableRowSkipsTheWorkflowOnlyForAnAdministrator(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/changes", titled+`oslc_cm:status "Closed" ; dcterms:subject "pump"`)
	row := rdf.Description{Subject: iri.Term(), Graph: apptest.Turtle(t, `</resources/1> oslc_cm:status "In Progress" .`)}
	amend := func(w *resource.Writer) error {
		_, err := w.UpdateFromRow(row, []rdf.IRI{vocab.DCSubject})
		return err
	}
	require.ErrorIs(t, a.WriteAs(apptest.Writer, amend), fault.NoTransitionToStatus)
	require.NoError(t, a.WriteAs(apptest.Admin, amend))
	assert.Equal(t, "In Progress open inProgress", state(a, iri))
	assert.Empty(t, a.Values(iri, vocab.DCSubject))
	assert.Equal(t, []string{"Leak"}, a.Values(iri, vocab.DCTitle))
}

func TestANewWorkflowNeedsAStateForEveryResourceOfItsProject(t *testing.T) {
	a := apptest.New(t)
	open, elsewhere := a.Create("main/defects", titled), a.Create("other/changes", titled)
	resolved := a.Create("main/changes", titled+`oslc_cm:status "Resolved"`)
	source := apptest.Source(t, "workflow.ttl", apptest.Workflow)
	var moved int
	set := func(caller access.Caller) error {
		return a.Service.Bulk(t.Context(), caller, func(w *resource.Writer) (err error) {
			moved, err = w.SetWorkflow("main", &source)
			return err
		})
	}
	require.ErrorIs(t, set(apptest.Writer), fault.NotPermitted)
	require.ErrorIs(t, set(apptest.Admin), fault.WorkflowLacksUsedStatus)
	assert.Equal(t, "Open open", state(a, open))

	a.Delete(resolved)
	require.NoError(t, set(apptest.Admin))
	assert.Equal(t, 1, moved)
	assert.Equal(t, "To do open", state(a, open))
	assert.Equal(t, "Open open", state(a, elsewhere))
	assert.Equal(t, (open + "/actions/finish").Term(), a.Get(open).Representation().Graph.Object(open.Term(), "urn:x:actionFinish"))
}
