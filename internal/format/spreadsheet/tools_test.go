package spreadsheet_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

const asChange = "type=changes"

// row returns a resource's values of some properties, those of each joined by +.
func (d *testStore) row(identifier string, properties ...rdf.IRI) (cells []string) {
	d.t.Helper()
	for _, property := range properties {
		cells = append(cells, strings.Join(d.values(identifier, property), "+"))
	}
	return cells
}

// mustRepeat imports a file that must change nothing.
func (d *testStore) mustRepeat(content string, settings ...string) {
	d.t.Helper()
	before := d.version()
	counts := d.mustImport(content, settings...)
	assert.Equal(d.t, [3]int{0, 0, counts[2]}, counts)
	assert.Equal(d.t, before, d.version())
}

// comments returns each as "time author: text".
func (d *testStore) comments(identifier string) (texts []string) {
	res := d.get(identifier)
	d.read(func(r *resource.Reader) error {
		list, _, err := comments.List(r, res, query.Page{})
		for _, c := range list {
			author := c.Creator().Value()
			if c.Creator().IsBlank() {
				author = c.Graph.Object(c.Creator(), vocab.FOAFName).Value()
			}
			texts = append(texts, c.Value(vocab.DCCreated).Value()+" "+author+": "+literal.PlainText(c.Text()))
		}
		return err
	})
	return texts
}

func TestEachToolsExportComesInRight(t *testing.T) {
	t.Parallel()
	const closed = "2024-03-05T15:05:00Z^dateTime"
	// Each file has the closed defect "Leak" of Ada Poe, of high priority, below the open change "Pumps".
	for name, c := range map[string]struct{ file, leak, pumps, kind string }{
		"Jira": {"Summary,Issue key,Issue id,Issue Type,Status,Priority,Assignee,Resolved,Parent\n" +
			"Pumps,P-1,101,Epic,To Do,Low,,,\nLeak,P-2,102,Bug,Done,Highest,Ada Poe,05/Mar/24 3:05 PM,101", "P-2", "P-1", "Defect"},
		"Jira in French": {"Résumé;Clé de ticket;Type de ticket;État;Priorité;Personne assignée;Résolu;Clé parent\n" +
			"Pumps;P-1;Epic;À faire;Basse;;;\nLeak;P-2;Bug;Terminé(e);Haute;Ada Poe;05/mars/24 15:05;P-1", "P-2", "P-1", "Defect"},
		"Azure DevOps": {"ID,Work Item Type,Title 1,Title 2,State,Priority,Assigned To,Closed Date,Changed Date\n" +
			"7,Epic,Pumps,,New,2,,,3/31/2024\n8,Bug,,Leak,Done,1,Ada Poe <CORP\\ada>,3/5/2024 3:05:00 PM,", "8", "7", "Defect"},
		"GitLab": {"ID,IID,Title,Type,State,Priority,Assignee,Assignee Username,Author Username,Closed At (UTC),Parent ID,Parent IID\n" +
			"901,7,Pumps,Issue,Open,,,,x,,,\n902,8,Leak,Task,Closed,High,Ada Poe,ada,x,2024-03-05 15:05:00,901,7", "8", "7", "Task"},
		"Redmine in Japanese": {encoded(t, "shift_jis", "#,トラッカー,題名,ステータス,優先度,担当者,終了日,親チケット\n"+
			"7,サポート,Pumps,新規,通常,,,\n8,バグ,Leak,終了,急いで,Ada Poe,2024/03/05 15:05,サポート #7: Pumps"), "8", "7", "Defect"},
		"IBM EWM": {"Type\tId\tSummary\tOwned By\tStatus\tPriority\tResolution Date\tParent\n" +
			"Story\t7\tPumps\tUnassigned\tNew\tUnassigned\t\t\nDefect\t8\tLeak\tAda Poe\tDone\t1 - High\tMar 5, 2024 3:05 PM\t#7", "8", "7", "Defect"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newTestStore(t)
			assert.Equal(t, [3]int{2, 0, 0}, d.mustImport(c.file, asChange))
			assert.Equal(t, []string{"Leak", "Closed", vocab.CM + "High", "[Ada Poe]", closed, "/resources/" + c.pumps},
				d.row(c.leak, vocab.DCTitle, vocab.CMStatus, vocab.CMPriority, vocab.DCContributor, vocab.CMCloseDate, vocab.CMParent))
			assert.Equal(t, []string{"Pumps", "Open", ""}, d.row(c.pumps, vocab.DCTitle, vocab.CMStatus, vocab.DCContributor))
			assert.Equal(t, []string{c.kind, "Change request"}, []string{d.get(c.leak).Shape.Title, d.get(c.pumps).Shape.Title})
			d.mustRepeat(c.file, asChange)
		})
	}
}

func TestGitHubsJSON(t *testing.T) {
	t.Parallel()
	const file = `[{"id": "I_x", "number": 12, "title": "Leak", "body": "Drips", "state": "CLOSED", "stateReason": "NOT_PLANNED", "closedAt": "2024-03-05T00:00:00Z",
		"author": {"login": "ada"}, "assignees": [{"login": "tom"}, {"login": "kim"}], "labels": [{"name": "a, b"}],
		"comments": [{"author": {"login": "tom"}, "createdAt": "2024-03-02T00:00:00Z", "body": "Me too"}]},
		{"id": "I_y", "number": 13, "title": "Noise", "state": "OPEN", "closedAt": null, "labels": [], "comments": []}]`
	d := newTestStore(t)
	d.mustImport(file, asChange)
	assert.Equal(t, []string{"Drips", "Closed", "false^boolean", "[ada]", "[tom]+[kim]", "a, b"},
		d.row("12", vocab.DCDescription, vocab.CMStatus, vocab.CMFixed, vocab.DCCreator, vocab.DCContributor, vocab.DCSubject))
	assert.Equal(t, []string{"2024-03-02T00:00:00Z tom: Me too"}, d.comments("12"))
	assert.Empty(t, d.comments("13"))
	d.mustRepeat(file, asChange)
}

func TestCommentsHaveTheirAuthorsAndTimes(t *testing.T) {
	t.Parallel()
	const file = "Summary,Issue key,Watchers,Watchers,Watchers Id,Watchers Id,Comment,Comment\n" +
		"Leak,P-1,Ada Poe,Tom Roe,a1,t2,12/Mar/24 3:05 PM;t2;Seen; again,13/Mar/24 9:00 AM;bob;Me too"
	d := newTestStore(t)
	d.mustImport(file, asChange)
	assert.Equal(t, []string{"2024-03-12T15:05:00Z Tom Roe: Seen; again", "2024-03-13T09:00:00Z bob: Me too"}, d.comments("P-1"))
	d.mustRepeat(file, asChange)

	d.turtle(`<kim> a foaf:Person ; foaf:name "Kim Poe" .`)
	d.caller = access.Caller{Name: "kim", Person: "/resources/kim", Projects: map[string]access.Role{"main": access.CanWrite}}
	d.mustImport(with(file, "P-1", "P-2"), asChange)
	assert.Equal(t, "2024-03-12T15:05:00Z /resources/kim: Tom Roe: Seen; again", d.comments("P-2")[0], "a writer cannot speak for another")
	d.mustRepeat(file, asChange)
}

func TestLinksWaitForTheirTargets(t *testing.T) {
	t.Parallel()
	const file = "Summary,Issue key,Issue id,Parent,Outward issue link (Blocks),Outward issue link (Relates)\nLeak,P-2,102,101,P-1,P-1"
	d := newTestStore(t)
	d.mustImport(file, asChange)
	assert.Equal(t, []string{"", "101", "P-1"}, d.row("P-2", vocab.CMParent, custom+"parent", custom+"outwardIssueLinkBlocks"))
	d.mustRepeat(file, asChange)
	d.mustImport("Summary,Issue key,Issue id\nPumps,P-1,101", asChange)
	d.mustImport(file, asChange)
	assert.Equal(t, []string{"/resources/P-1", "/resources/P-1", "/resources/P-1", ""},
		d.row("P-2", vocab.CMParent, custom+"blocks", vocab.CMRelatedChangeRequest, custom+"parent"))

	d.mustImport("#,Subject,Related issues\n1,a,\"Blocks #2, Precedes (3 days) #2, Related to #2\"\n2,b,Blocked by #1", asChange)
	assert.Equal(t, []string{"/resources/2", "/resources/2", "/resources/2"}, d.row("1", custom+"blocks", custom+"precedes", vocab.CMRelatedChangeRequest))
}

func TestPeopleWithAddresses(t *testing.T) {
	t.Parallel()
	const file = "ID,Title,Assigned To\n1,a,\"Van Dam, Ada Eva <ada@example.org>\"\n2,b,\"Van Dam, Ada Eva\"\n3,c,\"Roe, Tom <tom@example.org>, K <kim@example.org>\""
	d := newTestStore(t)
	d.turtle(`<kim> a foaf:Person ; foaf:name "Kim Poe" ; foaf:mbox <mailto:kim@example.org> .`)
	d.mustImport(file, asChange)
	ada := d.values("1", vocab.DCContributor)
	require.Len(t, ada, 1)
	assert.Equal(t, []string{"Ada Eva Van Dam", "mailto:ada@example.org"}, d.row(strings.TrimPrefix(ada[0], "/resources/"), vocab.FOAFName, vocab.FOAFMbox))
	assert.Equal(t, ada, d.values("2", vocab.DCContributor))
	assert.Equal(t, []string{"/resources/kim"}, d.values("3", vocab.DCContributor)[1:])
	d.mustRepeat(file, asChange)
}

func TestAFilledColumnBeatsAnEmptyOneAndTextGivesATitle(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.mustImport("ID,Title,Description,Text\n1,,,Stop the pump\n2,Own,note,Vent it\n3,,,Log it", asRequirement)
	assert.Equal(t, []string{"Stop the pump", "Stop the pump"}, d.row("1", vocab.DCTitle, vocab.DCDescription))
	assert.Equal(t, []string{"Own", "Vent it", "note"}, d.row("2", vocab.DCTitle, vocab.DCDescription, custom+"description"))
	d.mustImport("ID,Text\n1,Stop the pump soon\n2,Vent it soon\n3,Log it", asRequirement, "overwrite=true")
	assert.Equal(t, []string{"Stop the pump soon", "Own"}, []string{d.get("1").Title(), d.get("2").Title()}, "only a title that was made follows the text")
	assert.Contains(t, d.mustRefuse("Issue key,Summary\nP-1,", asChange)[0], "Title is required")
}

func TestCustomColumnsBecomeAttributes(t *testing.T) {
	t.Parallel()
	const file = "ID,Title,Story points,Due,Area,Summary\n1,a,3,2024-01-31,\"x, y\",s"
	d := newTestStore(t)
	d.mustImport(file, asDefect)
	valueType := func(name rdf.IRI) rdf.IRI { return d.get("1").Shape.Property(custom + name).ValueType }
	assert.Equal(t, []rdf.IRI{vocab.XSDDecimal, vocab.XSDDate, vocab.XSDString}, []rdf.IRI{valueType("storyPoints"), valueType("due"), valueType("area")})
	assert.Equal(t, "Story points", d.get("1").Shape.Property(custom+"storyPoints").Title)
	d.mustRepeat(file, asDefect)
	result, err := d.tryImport("ID,Summary,Story points,Area\n2,b,many,12", asDefect)
	require.NoError(t, err)
	require.Len(t, result.Sheets[0].Notes, 1)
	assert.Contains(t, result.Sheets[0].Notes[0].Text, `Row 2 has "many" for Story points, which took only xsd:decimal`)
	assert.Equal(t, []string{"b", "many", "12"}, d.row("2", vocab.DCTitle, custom+"storyPoints", custom+"area"))
	assert.Equal(t, []rdf.IRI{"", vocab.XSDString}, []rdf.IRI{valueType("storyPoints"), valueType("area")})
}

func TestThousandsOfColumns(t *testing.T) {
	t.Parallel()
	header, row := "Summary,Issue key", "Leak,P-1"
	for i := range 2300 {
		header, row = header+fmt.Sprintf(",Custom field (F%d)", i), row+","+strings.Repeat("x", i%2)
	}
	d := newTestStore(t)
	d.mustImport(header+"\n"+row, asChange)
	assert.Equal(t, []string{"x"}, d.values("P-1", custom+"customFieldF2299"))
	d.mustRepeat(d.export())
}

func TestASecondTableAndShortRows(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	result, err := d.tryImport("ID,Need,Title\nF-1,Stop,a\nID,Title,Limit\nN-1,b,Weight", asRequirement)
	require.NoError(t, err)
	assert.Contains(t, result.Sheets[0].Notes[0].Text, "Row 3 holds the headings of another table")
	assert.Equal(t, []string{"b", "", "Weight"}, d.row("N-1", vocab.DCTitle, custom+"need", custom+"limit"))
	assert.Equal(t, [3]int{3, 0, 0}, d.mustImport("Title,Description,Labels\na,\"x\ny\",\nb,\"x\ny\"\nc,\"x\ny\"", asChange))
}
