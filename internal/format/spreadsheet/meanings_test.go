package spreadsheet_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/vocab"
)

func TestAHeadingKeepsItsPropertyBesideASimilarOne(t *testing.T) {
	t.Parallel()
	for _, file := range []string{"Title,Work,Work %\na,2 of 4,50", "Title,Work %,Work\na,50,2 of 4", "Title,Work,Work %\na,,50"} {
		d := newTestStore(t)
		d.mustImport(file, asChange)
		d.mustRepeat(file, asChange)
	}
}

func TestStatesAndTypesOfSeveralWords(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.mustImport("Issue key,Summary,Issue Type,Status,Resolution\nA,a,Sprint Defect,Test in UAT,\nB,b,Design task,Signed off,Fixed\nC,c,Not a bug,Blocked by vendor,", asChange)
	d.mustImport("Issue key,Summary,Status,Status Category\nD,d,To Do,In Progress\nE,e,Blocked,In Progress\nF,f,Backlog,Done", asChange)
	for identifier, want := range map[string]string{
		"A": "Defect In Progress", "B": "Task Resolved", "C": "Change request Open",
		"D": "Change request Open", "E": "Change request In Progress", "F": "Change request Closed",
	} {
		assert.Equal(t, want, d.get(identifier).Shape.Title+" "+d.row(identifier, vocab.CMStatus)[0])
	}
	unclear := "Issue key,Summary,Status,Resolution\nG,g,QA passed,\nH,h,Blocked in QA,\nI,i,Signed off,Fixed\nJ,j,Signed off,"
	assert.Len(t, d.mustRefuse(unclear, asChange), 4)
}

func TestJiraInPolishAndInAnyLanguage(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.mustImport("Podsumowanie,Klucz zgłoszenia,Typ zgłoszenia,Twórca,Zewnętrzne łącze do zgłoszenia (Blocks),Pole niestandardowe (Epic Link),Xyz (Relates)\n"+
		"a,P-1,Epik,,,,\nb,P-2,Błąd w programie,Ada Poe,P-1,P-1,P-1", asChange)
	assert.Equal(t, []string{"[Ada Poe]", "/resources/P-1", "/resources/P-1", "/resources/P-1"},
		d.row("P-2", vocab.DCCreator, custom+"blocks", vocab.CMParent, vocab.CMRelatedChangeRequest))
	assert.Equal(t, "Defect", d.get("P-2").Shape.Title)
}

func TestAVersionIsNoNumber(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.mustImport("Issue key,Summary,Fix Version/s,Affects versions,Points\nA,a,1.10,1.0,1.5", asChange)
	assert.Equal(t, []string{"1.10", "1.0", "1.5^decimal"}, d.row("A", custom+"fixVersionS", custom+"affectsVersions", custom+"points"))
}

func TestNoIndentedTitleIsLost(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.mustImport("ID,Work Item Type,Title 1,Title 2,Title 3\n1,Epic,Pumps,,\n2,Story,,Seals,No drips\n3,Task,,,Order\n4,Story,Pumps,Noise,\n5,Epic,Pumps,,", asChange)
	for identifier, want := range map[string][]string{
		"2": {"Seals: No drips", "/resources/1"}, "3": {"Order", "/resources/2"}, "4": {"Noise", "/resources/1"}, "5": {"Pumps", ""},
	} {
		assert.Equal(t, want, d.row(identifier, vocab.DCTitle, vocab.CMParent))
	}
}

func TestTheRowsSettleTheOrderOfDayAndMonth(t *testing.T) {
	t.Parallel()
	const jira = "Issue key,Summary,Created,Updated,Comment,Attachment\n"
	for file, want := range map[string]string{
		jira + "A,a,05/03/2024 9:00,02/04/2024 9:00,,":                                 "2024-03-05",
		jira + "A,a,03/05/2024 9:00,04/02/2024 9:00,,":                                 "2024-03-05",
		jira + "A,a,05/03/2024 9:00,,06/Mar/24 9:00 AM;ada;Seen,":                      "2024-03-05",
		jira + "A,a,03/05/2024 9:00,,,03/25/2024 9:00;ada;a.png":                       "2024-03-05",
		jira + "A,a,05/03/2024 9:00,,,\nB,b,06/03/2024 11:00,07/03/2024 15:00,,":       "2024-03-05",
		"ID,Work Item Type,Title,Created Date\nA,Bug,a,3/5/2024 3:05:00 PM":            "2024-03-05",
		jira + "A,a,05/03/2024 9:00,06/04/2024 9:00,,":                                 "",
		jira + "A,a,01/03/2024 9:00,,,\nB,b,01/04/2024 9:00,01/05/2024 9:00,,":         "",
		jira + "A,a,05/03/2024 9:00,02/04/2024 9:00,,\nB,b,03/05/2024 9:00,4/2/2024,,": "",
	} {
		d := newTestStore(t)
		result, err := d.tryImport(file, asChange)
		if want == "" {
			require.ErrorIs(t, err, fault.BadRows, file)
			assert.ErrorIs(t, result.Problems[0].Cause, fault.AmbiguousDate)
			continue
		}
		require.NoError(t, err, file)
		assert.Equal(t, want, d.row("A", vocab.DCCreated)[0][:len(time.DateOnly)], file)
		assert.True(t, slices.ContainsFunc(result.Sheets[0].Notes, func(n spreadsheet.Note) bool { return n.Setting == spreadsheet.DateOrderSetting }))
	}
}

func TestNoTimeOfCreationIsMadeUp(t *testing.T) {
	t.Parallel()
	const file = "Issue key,Summary,Updated\nA,a,\nB,b,2024-03-05"
	d := newTestStore(t)
	result, err := d.tryImport(file, asChange)
	require.NoError(t, err)
	assert.Equal(t, "Keine Spalte nennt den Status, daher sind neue Zeilen offen.", result.Sheets[0].Notes[0].Message.In(fault.German))
	d.mustRepeat(file, asChange)
	d.mustRepeat(d.export())
	other := newTestStore(t)
	other.mustImport(d.export())
	for _, store := range []*testStore{d, other} {
		assert.Empty(t, append(store.values("A", vocab.DCCreated), store.values("B", vocab.DCCreated)...))
		assert.Len(t, store.values("A", vocab.DCModified), 1)
	}
	d.mustImport("ID,Title\nC,c", asChange)
	assert.Len(t, d.values("C", vocab.DCCreated), 1, "a row of a plain sheet begins here")
}

func TestATrackersMarkupBecomesRichText(t *testing.T) {
	t.Parallel()
	for _, file := range []string{
		"Issue key,Summary,Description,Comment\n7,a,\"It *drips*\n'a' & \"\"b\"\"\",05/Mar/24 9:00 AM;ada;*Seen* it's so",
		`[{"number": 7, "title": "a", "body": "It **drips**\n'a' & \"b\"", "comments": [{"author": {"login": "ada"}, "createdAt": "2024-03-05T09:00:00Z", "body": "**Seen** it's so"}]}]`,
	} {
		d := newTestStore(t)
		d.mustImport(file, asChange)
		description := d.get("7").Value(vocab.DCDescription)
		assert.Equal(t, vocab.RDFXMLLiteral, description.Datatype())
		assert.Contains(t, description.Value(), "<p>It <strong>drips</strong><br")
		assert.Equal(t, []string{"2024-03-05T09:00:00Z ada: Seen it's so"}, d.comments("7"))
		d.mustRepeat(file, asChange)
		d.mustRepeat(d.export())
	}
}

func TestAStatusMayHaveItsResolution(t *testing.T) {
	t.Parallel()
	const file = "bug_id,bug_status,short_desc\n1,CLOSED-ERRATA,a\n2,CLOSED WONTFIX,b\n3,VERIFIED FIXED,c\n4,NEW,d"
	d := newTestStore(t)
	d.mustImport(file, asChange)
	for id, want := range map[string][]string{
		"1": {"Closed", "true^boolean", "CLOSED-ERRATA"}, "2": {"Closed", "false^boolean", "CLOSED WONTFIX"}, "3": {"Resolved", "true^boolean", "VERIFIED FIXED"},
	} {
		assert.Equal(t, want, d.row(id, vocab.CMStatus, vocab.CMFixed, custom+"originalStatus"))
	}
	d.mustRepeat(file, asChange)
}

func TestExportsThatScriptsAndFurtherToolsWrite(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	for id, file := range map[string]string{
		"7":   "no,title,labels,state,user,closed_at\n7,Leak,,open,ada,",
		"8":   "url,user,title\nhttps://github.com/example/pump/issues/8,ada,Leak",
		"9":   `[{"number": 3, "title": "Noise", "state": "open"}][{"number": 9, "title": "Leak", "state": "open", "user": {"login": "ada"}}]`,
		"P-1": "ID,Key ID,Key,Issue Type,Subject,Description,Created by\n901,1,P-1,Bug,Leak,It drips,ada",
	} {
		d.mustImport(file, asChange)
		assert.Equal(t, []string{"Leak", "[ada]"}, d.row(id, vocab.DCTitle, vocab.DCCreator), id)
	}
	d.mustImport("uid,level,text,links\nA-1,1,Stop,\nA-2,2,Vent,A-1", asRequirement)
	assert.Equal(t, []string{"/resources/A-1"}, d.values("A-2", vocab.RM+"satisfies"))
}

func TestAListOfIssuesMayBeInUTF16(t *testing.T) {
	t.Parallel()
	start := "\xff\xfe" + encoded(t, "utf-16le", `[{"title": "Leak"`)
	assert.True(t, grid.IsJSONTable([]byte(start[:len(start)-1])))
}

func TestAnInternalIDMayEndInAPointAndAZero(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.mustImport("Summary,Issue key,Issue id,Parent\nPumps,P-1,101.0,\nLeak,P-2,102.0,101.0", asChange)
	assert.Equal(t, []string{"/resources/P-1"}, d.values("P-2", vocab.CMParent))
}
