package spreadsheet_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/vocab"
)

const system = "ID,Title\n1,Introduction\n2,The system shall stop\n3,The system shall vent"

func TestAnotherListWithTheSameNumbersIsStopped(t *testing.T) {
	d := newTestStore(t)
	d.mustImport(system, asRequirement)
	const software = "ID,Title,Satisfies\n1,Introduction,\n2,The system shall log,The system shall stop\n3,The system shall beep,2\n4,More,"
	problems := d.mustRefuse(software, asRequirement)
	require.Len(t, problems, 1)
	assert.Contains(t, problems[0], `2 of 3. Row 3 would replace "The system shall stop" of 2 with "The system shall log".`)

	assert.Equal(t, [3]int{4, 0, 0}, d.mustImport(software, asRequirement, "id-prefix=SW-"))
	assert.Equal(t, [3]int{0, 0, 4}, d.mustImport(software, asRequirement, "id-prefix=SW-"))
	assert.Equal(t, [3]int{0, 0, 3}, d.mustImport(system, asRequirement))
	assert.Equal(t, [3]int{1, 1, 0}, d.mustImport("ID,Title,Satisfies\n5,Later,3\nSW-4,More,5", asRequirement, "id-prefix=SW-"))
	for from, to := range map[string]string{"SW-2": "2", "SW-3": "SW-2", "SW-5": "SW-3", "SW-4": "SW-5"} {
		assert.Equal(t, []string{"/resources/" + to}, d.values(from, vocab.RM+"satisfies"))
	}

	assert.Equal(t, [3]int{0, 2, 0}, d.mustImport("ID,Title\n2,Halt\n3,Air", asRequirement, "overwrite=true"))
	assert.Equal(t, "Halt", d.get("2").Title())
}

func TestAnEditedListStillUpdates(t *testing.T) {
	const text = "Opens the valve above five bar"
	for edited, updated := range map[string]int{
		"ID,Title\n1,Preface\n2,The system shall stop":              1,
		"ID,Title\n2,The system shall stop at once\n1,INTRODUCTION": 2,
		"ID,Title,Description\n3,Relief," + text:                    1,
		"ID,Tags\n1,a\n2,b":                                         2,
	} {
		d := newTestStore(t)
		d.mustImport(system, asRequirement)
		d.mustImport("ID,Description\n3,"+text, asRequirement)
		assert.Equal(t, updated, d.mustImport(edited, asRequirement)[1], edited)
	}
}

func TestARowThatGivesAnotherTitleIsNamed(t *testing.T) {
	d := newTestStore(t)
	d.mustImport(system, asRequirement)
	result, err := d.tryImport(strings.Replace(system, "vent", "beep", 1), asRequirement)
	require.NoError(t, err)
	require.Len(t, result.Sheets[0].Notes, 1)
	assert.Equal(t, "Rows that give their resource another title: 4.", result.Sheets[0].Notes[0].Text)
}

func TestAnotherListWithATitleInCommonIsStopped(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("Title,Text\nScope,The pump\nStop,Within a second", asRequirement)
	const other = "Title,Text\nScope,The app\nLog,Each start\nBeep,Twice"
	assert.Contains(t, d.mustRefuse(other, asRequirement)[0], `Row 2 would replace "The pump" of 1 with "The app"`)
	assert.Equal(t, [3]int{3, 0, 0}, d.mustImport(other, asRequirement, "id-prefix=app"))
	assert.Equal(t, [3]int{0, 0, 3}, d.mustImport(other, asRequirement, "id-prefix=app"))
	assert.Equal(t, [3]int{1, 2, 0}, d.mustImport("Title,Text\nScope,The valve\nStop,At once\nVent,Soon", asRequirement))
}

func TestTheExportOfAnotherServerAtTheSameURLIsStopped(t *testing.T) {
	d, other := newTestStore(t), newTestStore(t)
	d.mustImport("Title,Created\nLeak,2024-01-31", asDefect)
	other.mustImport("Title,Created\nNoise,2024-02-29", asDefect)
	assert.Contains(t, d.mustRefuse(other.export())[0], "a list from another server")
	assert.Equal(t, [3]int{0, 1, 0}, d.mustImport(strings.Replace(d.export(), "Leak", "Drip", 1)), "its own export is known by its times")
}

func TestASheetForOneProjectChangesNoOther(t *testing.T) {
	d := newTestStore(t)
	d.write(func(w *resource.Writer) error { return w.AddProject("secret", catalog.ProjectSettings{}) })
	d.mustImport("ID,Title,COST_EUR\n1,Leak,5", asDefect)
	assert.Contains(t, d.mustRefuse("URI,Description\n"+here+"/resources/1,Hidden", asDefect, "project=secret")[0], "is in the project main")

	d.mustImport("ID,Title,Cost (EUR)\nS,Hidden,7", asDefect, "project=secret")
	for project, heading := range map[string]string{"main": "COST_EUR", "secret": "Cost (EUR)"} {
		d.caller = access.Caller{Name: "kim", Projects: map[string]access.Role{project: access.CanRead}}
		assert.Contains(t, records(t, d.export())[0], heading, "each project has its own headings")
	}
}

func TestARoundDateOrATitleDoesNotIdentifyARow(t *testing.T) {
	for _, files := range [][2]string{
		{"Title,Created\nPump leaks,2024-01-31", "Title,Created\nLogin broken,2024-01-31"},
		{"Title,Created,Modified\nPump leaks,2024-01-31 09:00,2024-02-01", "Title,Created,Modified\nLogin broken,2024-01-31 09:00,2024-02-01"},
		{"Title,Description\nCrash on start,After the update", "Title,Description\nCrash on start,"},
	} {
		d := newTestStore(t)
		d.mustImport(files[0], asDefect)
		other := newTestStore(t)
		other.mustImport(files[1], asDefect)
		assert.Contains(t, d.mustRefuse(other.export())[0], "a list from another server")
		assert.Equal(t, [3]int{1, 0, 0}, d.mustImport(other.at("https://b.example").export()), files[1])
	}
}
