package spreadsheet_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
	"oslcd/vocab"
)

func TestNoFactIsMadeUp(t *testing.T) {
	t.Parallel()
	const bugs = "bug_id,short_desc,bug_status,resolution,changeddate,cf_last_resolved\n1,a,CLOSED,FIXED,2024-03-05,\n2,b,RESOLVED,WONTFIX,,2024-03-04\n3,c,VERIFIED,FIXED,,\n4,d,REOPENED,FIXED,,"
	d := newTestStore(t)
	d.mustImport(bugs, asChange)
	assert.Equal(t, []string{"Closed", "true^boolean", ""}, d.row("1", vocab.CMStatus, vocab.CMFixed, vocab.CMCloseDate))
	assert.Equal(t, []string{"Resolved", "false^boolean", "2024-03-04^date"}, d.row("2", vocab.CMStatus, vocab.CMFixed, custom+"cfLastResolved"))
	assert.Equal(t, []string{"Resolved", "true^boolean", "VERIFIED"}, d.row("3", vocab.CMStatus, vocab.CMVerified, custom+"originalStatus"))
	assert.Equal(t, []string{"Open", "false^boolean"}, d.row("4", vocab.CMStatus, vocab.CMFixed))
	d.mustRepeat(bugs, asChange)
	d.turtle(`<1> dcterms:subject "later" .`)
	assert.Empty(t, d.values("1", vocab.CMCloseDate), "nor does a later change date it")

	d.mustImport("ID,Title,Phase\nA,a,Done\nB,b,Doing", asChange)
	d.mustImport("ID,Title,closed_at\nC,c,2024-03-05\nD,d,", asChange)
	d.mustImport("Issue key,Summary,Status,Status Category\nE,e,Signed off,Done\nF,f,Done,In Progress", asChange)
	for identifier, want := range map[string]string{"A": "Closed", "B": "In Progress", "C": "Closed", "D": "Open", "E": "Closed", "F": "Closed"} {
		assert.Equal(t, []string{want}, d.values(identifier, vocab.CMStatus), identifier)
	}
}

const parked = "ID,Title,Status,Priority,Type,Area\n1,a,Parked: Ada's,Soon,Story,x\n2,b,Parked: Ada's,Soon,Bug,y\n3,c,To Do,High,,\n4,d,Done,,,"

func TestValuesAreMappedAndTheirProblemsGrouped(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	result, err := d.tryImport(parked, asChange)
	require.ErrorContains(t, err, "the 2 problems")
	problem := result.GroupedProblems()[0]
	assert.Contains(t, problem.Err().Error(), `file, 2 rows (2, 3), column C (Status): "Parked: Ada's" is not an allowed value`)
	assert.Equal(t, `'Status:Parked: Ada'\''s=VALUE'`, problem.Fixes()[0].Values)
	assert.Contains(t, d.mustRefuse(parked, asChange, "map-value=Stand:a=b")[0], `column "Stand"`)
	assert.Contains(t, d.mustRefuse(parked, asChange, "map-value=Status:To Do=Nowhere")[4], `"Nowhere" is not an allowed value`)

	settings := []string{asChange, "map-value=Status:parked: ada's=closed", "map-value=D:Soon=", "map-value=Type:Story=Enhancement", "map-value=Area:x=North"}
	d.mustImport(parked, settings...)
	assert.Equal(t, []string{"Closed", "Parked: Ada's", "", "Soon", "Story", "North"},
		d.row("1", vocab.CMStatus, custom+"originalStatus", vocab.CMPriority, custom+"originalPriority", vocab.DCType, custom+"area"))
	assert.Equal(t, "Enhancement", d.get("1").Shape.Title)
	d.mustRepeat(parked, settings...)
	d.mustImport("ID,Status\n3,Open\n4,Open", asChange)
	assert.Equal(t, []string{"To Do", ""}, append(d.row("3", custom+"originalStatus"), d.row("4", custom+"originalStatus")...))
}

func TestTheFilesStatesBecomeTheWorkflow(t *testing.T) {
	t.Parallel()
	settings := []string{asChange, "own-states=true", "map=Priority=custom"}
	d := newTestStore(t)
	d.mustImport("ID,Title,Status\n9,old,In Progress\n4,d,Open", asChange)
	states := func() (names []string) {
		for _, state := range d.get("9").Shape.Workflow.States {
			names = append(names, state.Status)
		}
		return names
	}
	writer := *d
	writer.caller = access.Caller{Name: "kim", Projects: map[string]access.Role{"main": access.CanWrite}}
	_, err := writer.tryImport(parked, settings...)
	assert.Equal(t, fault.Forbidden, fault.Of(err).Kind())
	d.mustImport(parked, append(settings, "dry-run")...)
	assert.Len(t, states(), 4)

	assert.Equal(t, [3]int{3, 1, 0}, d.mustImport(parked, settings...))
	assert.Equal(t, []string{"To Do", "Open", "Parked: Ada's", "In Progress", "Done"}, states())
	assert.Equal(t, []string{"Done", "true^boolean", ""}, d.row("4", vocab.CMStatus, vocab.CMClosed, vocab.CMCloseDate))
	d.mustRepeat(parked, settings...)
	d.mustRepeat(parked, asChange, "map=Priority=custom")
	assert.Equal(t, [3]int{0, 1, 0}, writer.mustImport("ID,Status\n3,Done", asChange))
}
