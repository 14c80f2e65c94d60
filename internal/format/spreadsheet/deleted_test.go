package spreadsheet_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/store"
	"oslcd/vocab"
)

func (d *testStore) deleteFirst() {
	d.t.Helper()
	d.write(func(w *resource.Writer) error {
		return w.Delete(resource.IRIOf("1"), resource.Precondition{})
	})
}

func TestARowBringsItsDeletedResourceBackOnce(t *testing.T) {
	for _, file := range []string{
		"ID,Title\n1,Leak", "ID,Title\nD 1,Leak", "Title\nLeak", "URI,Title\n" + old + "a,Leak", "URI,Title\n" + here + "/resources/1,Leak",
	} {
		d := newTestStore(t)
		d.mustImport(file, asDefect)
		d.deleteFirst()
		result, err := d.tryImport(file, asDefect)
		require.NoError(t, err, file)
		require.Len(t, result.Sheets[0].Notes, 1, file)
		assert.Equal(t, "Rows that bring back a deleted resource: 2.", result.Sheets[0].Notes[0].Text)
		assert.Equal(t, "Leak", d.get("1").Title())
		assert.Equal(t, [3]int{0, 0, 1}, d.mustImport(file, asDefect), file)
	}
}

func TestAnUnrelatedRowDoesNotGetADeletedURI(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("ID,Title\n1,Leak", asDefect)
	d.deleteFirst()
	assert.Contains(t, d.mustRefuse("URI,Title\n"+here+"/resources/1,Noise", asDefect)[0], "a list from another server")
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport("ID,Title\n1,Noise", asDefect))
	assert.Equal(t, [3]int{0, 0, 1}, d.mustImport("ID,Title\n1,Noise", asDefect))
	assert.Equal(t, "Noise", d.get("2").Title())
}

func TestOnlyAWriterOfItsProjectBringsAResourceBack(t *testing.T) {
	d := newTestStore(t)
	d.write(func(w *resource.Writer) error { return w.AddProject("secret", catalog.ProjectSettings{}) })
	d.mustImport("ID,Title\n1,Hidden", asDefect, "project=secret")
	d.deleteFirst()
	d.caller = access.Caller{Name: "kim", Projects: map[string]access.Role{"main": access.CanWrite}}
	const file = "URI,Title\n" + here + "/resources/1,Mine"
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport(file, asDefect))
	assert.Equal(t, [3]int{0, 0, 1}, d.mustImport(file, asDefect))
	assert.Equal(t, "main", d.get("2").Project.Key)
}

func TestAnExportedSheetReservesWhatItLinksTo(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("URI,Title,Satisfies\n"+here+"/resources/1,One,"+here+"/resources/2", asRequirement)
	d.mustImport("ID,Title\n2,Another sheet", asRequirement)
	assert.Equal(t, "Another sheet", d.get("3").Title())
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport("URI,Title\n"+here+"/resources/2,Two", asRequirement))
	assert.Equal(t, "Two", d.get("2").Title())
}

func TestAnotherServersExportGoesBesideWithAPrefix(t *testing.T) {
	const shared = "ID,Title,Created,Satisfies\n1,Intro,2024-01-31,\n2,Scope,2024-01-31,\n"
	d, other := newTestStore(t), newTestStore(t)
	d.mustImport(shared+"3,Stop,2024-02-01,", asRequirement)
	other.mustImport(shared+"3,Log,2024-03-01,1", asRequirement)
	assert.Contains(t, d.mustRefuse(other.export())[0], "1 of 3")
	assert.Equal(t, [3]int{0, 0, 3}, d.mustImport(d.export(), "id-prefix=B-"), "its own URIs get no prefix")

	assert.Equal(t, [3]int{3, 0, 0}, d.mustImport(other.export(), "id-prefix=B-"))
	assert.Equal(t, [3]int{0, 0, 3}, d.mustImport(other.export(), "id-prefix=B-"))
	assert.Equal(t, [3]int{0, 1, 2}, d.mustImport(strings.Replace(other.export(), "Log", "Beep", 1), "id-prefix=B-"))
	assert.Equal(t, []string{"/resources/B-1"}, d.values("B-3", vocab.RM+"satisfies"))
	assert.Equal(t, "Stop", d.get("3").Title())
}

func TestARowUpdatesTheCopyThatRelease1MadeOfItsResource(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("ID,Title,Created\n1,Leak,2024-01-31", asDefect)
	exported, modified := d.export(), d.get("1").Value(vocab.DCModified).Value()
	d.deleteFirst()
	d.turtle(`<2> a oslc_cm:Defect ; dcterms:title "Leak" ; dcterms:identifier "1" ; dcterms:created "2024-01-31T00:00:00Z"^^xsd:dateTime ;
		dcterms:modified "` + modified + `"^^xsd:dateTime .`)
	assert.Equal(t, [3]int{0, 1, 0}, d.mustImport(strings.Replace(exported, "Leak", "Leak at night", 1)))
	assert.Equal(t, "Leak at night", d.get("2").Title())
}

func TestARowBringsBackWhatRelease1Deleted(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("Title\nLeak", asDefect)
	require.NoError(t, d.service.Store().Update(t.Context(), func(tx *store.Tx) error {
		require.NoError(t, tx.SetSetting("deleted-origins", "complete", nil))
		return tx.Delete("/resources/1")
	}))
	d.mustImport("Title\nLeak", asDefect)
	assert.Equal(t, "Leak", d.get("1").Title())
}
