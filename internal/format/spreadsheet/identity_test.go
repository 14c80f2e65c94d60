package spreadsheet_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/rdfio"
	"oslcd/vocab"
)

func TestImportingAgainChangesOnlyWhatTheSheetHas(t *testing.T) {
	d := newTestStore(t)
	const first = "ID,Title,Description,Tags,Cost,Modified\nD-1,Leak,Drips,a;b,5,2024-01-31\nD 2,Noise,,,,"
	assert.Equal(t, [3]int{2, 0, 0}, d.mustImport(first, asDefect, "dry-run"))
	assert.Zero(t, d.version())
	assert.Equal(t, [3]int{2, 0, 0}, d.mustImport(first, asDefect))
	assert.Equal(t, [3]int{0, 0, 2}, d.mustImport(first, asDefect))
	assert.Equal(t, []string{"D 2"}, d.values("1", vocab.OwnFormerIdentifier))

	const second = "Tags,ID,Status,Modified\n,D-1,Closed,2024-01-31\n,D 2,,"
	assert.Equal(t, [3]int{0, 1, 1}, d.mustImport(second, asDefect))
	assert.Empty(t, d.values("D-1", vocab.DCSubject), "an empty cell clears")
	assert.Equal(t, []string{"Drips", "5^integer", "Closed"},
		slices.Concat(d.values("D-1", vocab.DCDescription), d.values("D-1", custom+"cost"), d.values("D-1", vocab.CMStatus)))
	assert.Greater(t, d.values("D-1", vocab.DCModified)[0], "2025")
	assert.Equal(t, [3]int{0, 0, 2}, d.mustImport(second, asDefect), "the old time of modification does not come back")
}

func TestRowsWithoutAKeyAreKnownByTheirTitles(t *testing.T) {
	d := newTestStore(t)
	assert.Equal(t, [3]int{3, 0, 0}, d.mustImport("Title,Note\nIntro,one\nScope,two\nIntro,three", asRequirement))
	assert.Equal(t, [3]int{1, 1, 2}, d.mustImport("Title,Note\nNew,zero\nIntro,one\nIntro,changed\nScope,two", asRequirement))
	assert.Equal(t, []string{"changed"}, d.values("3", custom+"note"))
	assert.Equal(t, [3]int{1, 0, 1}, d.mustImport("ID,Title\n,Scope\n2,Scope", asRequirement), "the row that names 2 keeps it")
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport("Title\nIntro", asDefect))
}

func TestANumberOfAnotherKindOrProjectIsNotOverwritten(t *testing.T) {
	d := newTestStore(t)
	d.write(func(w *resource.Writer) error { return w.AddProject("other", catalog.ProjectSettings{}) })
	d.mustImport("ID,Title\n1,Defect", asDefect)
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport("ID,Title\n1,Requirement", asRequirement))
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport("ID,Title\n1,Elsewhere", asDefect, "project=other"))
	assert.Equal(t, [3]int{1, 0, 1}, d.mustImport("ID,Title\n1,Requirement\n2,Second", asRequirement), "2 is only the number that 1 was given")
	for identifier, want := range map[string]string{"1": "Defect", "2": "Requirement", "3": "Elsewhere", "4": "Second"} {
		assert.Equal(t, want, d.get(identifier).Title())
	}

	exported := d.export()
	d.write(func(w *resource.Writer) error { return w.Delete("/resources/4", resource.Precondition{}) })
	assert.Equal(t, [3]int{1, 0, 3}, d.mustImport(exported))
	assert.Equal(t, "Second", d.get("4").Title())
}

func TestAWriterCannotBypassTheRules(t *testing.T) {
	d := newTestStore(t)
	d.turtle(`<kim> a foaf:Person ; foaf:name "Kim Poe" .`)
	d.write(func(w *resource.Writer) error { return w.AddProject("secret", catalog.ProjectSettings{}) })
	d.mustImport("ID,Title,Cost\nS,Hidden,1", asDefect, "project=secret")
	d.mustImport("ID,Title,Status,Creator,Created\n1,Leak,Closed,Olu Ade,2020-01-31", asDefect)
	d.caller = access.Caller{Name: "kim", Person: "/resources/kim", Projects: map[string]access.Role{"main": access.CanWrite}}

	assert.Contains(t, d.mustRefuse("ID,Status\n1,In Progress", asDefect)[0], "column B (Status): No action leads from Closed to In Progress")
	assert.Equal(t, [3]int{1, 1, 0}, d.mustImport("ID,Title,Status,Creator,Created,Cost\n1,Leak,Open,Kim Poe,2024-01-31,\n2,New,,Olu Ade,,2", asDefect))
	assert.Equal(t, []string{"Open", "[Olu Ade]", "2020-01-31T00:00:00Z^dateTime"},
		slices.Concat(d.values("1", vocab.CMStatus), d.values("1", vocab.DCCreator), d.values("1", vocab.DCCreated)))
	assert.Equal(t, []string{"/resources/kim", "Olu Ade"}, append(d.values("2", vocab.DCCreator), d.values("2", custom+"originalCreator")...))
	_, err := rdfio.Import(t.Context(), d.service, d.caller, []rdfio.Source{{Quads: turtleReader(
		`<T> a oslc_cm:Task ; dcterms:title "a" ; dcterms:creator :olu .`)}}, rdfio.Options{BaseURL: d.baseURL})
	require.NoError(t, err)
	assert.Equal(t, []string{"/resources/kim"}, d.values("T", vocab.DCCreator), "the rule holds for RDF too")

	assert.Contains(t, d.mustRefuse("ID,Title,Parent\n3,a,S\n4,b,Hidden", asDefect)[1], "names no row")
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport("URI,Title\n"+here+"/resources/S,Mine", asDefect))
	assert.Equal(t, "Hidden", d.get("S").Title())
	assert.NotContains(t, d.export(), "Hidden")

	d.caller.Projects["main"] = access.CanAdminister
	d.mustImport("ID,Title,Creator\nA,a,Olu Ade\nB,b,", asDefect)
	assert.Equal(t, []string{"[Olu Ade]", "/resources/kim"}, append(d.values("A", vocab.DCCreator), d.values("B", vocab.DCCreator)...))

	d.caller.Projects["main"] = access.CanRead
	assert.Contains(t, d.mustRefuse("ID,Title\n1,Leak again", asDefect)[0], "kim lacks the role writer")
}

func TestARowCannotTakeTheUpdatesOfAnotherProject(t *testing.T) {
	d := newTestStore(t)
	d.write(func(w *resource.Writer) error { return w.AddProject("secret", catalog.ProjectSettings{}) })
	d.mustImport("URI,ID,Title\n"+old+"a,A,Hidden", asDefect, "project=secret")
	writer := d.at(here)
	writer.caller = access.Caller{Name: "kim", Projects: map[string]access.Role{"main": access.CanWrite}}
	const bait = "URI,Title\n" + old + "a,Same\n" + old + "b,Early\nurn:oslcd:row:secret:defects:id:C,Guessed"
	assert.Equal(t, [3]int{3, 0, 0}, writer.mustImport(bait, asDefect, "project=main"))
	assert.Equal(t, [3]int{0, 0, 3}, writer.mustImport(bait, asDefect, "project=main"))

	const later = "URI,ID,Title\n" + old + "a,A,Hidden again\n" + old + "b,B,Hidden too\n,C,Hidden as well"
	assert.Equal(t, [3]int{2, 1, 0}, d.mustImport(later, asDefect, "project=secret"))
	assert.Equal(t, [3]int{0, 0, 3}, d.mustImport(later, asDefect, "project=secret"))
	assert.Equal(t, 3, strings.Count(d.export(), "Hidden"))
	assert.NotContains(t, writer.export(), "Hidden")
}

func TestOverwritingANewerChangeIsReported(t *testing.T) {
	d := newTestStore(t)
	const file = "ID,Title,Modified\n1,Leak,2024-01-31\n2,Noise,2024-01-31"
	d.mustImport(file, asDefect)
	d.mustImport("ID,Title,Tags\n1,Leak again,\n2,Noise,loud", asDefect)
	result, err := d.tryImport(file, asDefect, "dry-run")
	require.NoError(t, err)
	require.Len(t, result.Sheets[0].Notes, 1)
	assert.Equal(t, "Rows that overwrite a change newer than their time of modification: 2.", result.Sheets[0].Notes[0].Text)
}
