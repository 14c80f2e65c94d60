package spreadsheet_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/vocab"
)

func TestHeadingsFindTheirProperties(t *testing.T) {
	result, err := newTestStore(t).tryImport("ID, TITLE* ,short_title,related  Changes,Tag,Assignee,Created (UTC),State,Type,Project,Summary,"+
		"dcterms:Description,https://old.example/risk,oslc:instanceShape,Größe (m²),2024 cost,C++,C#,,%\n"+
		"1,a,,,,,,,,,,,,,,,,,x,", asDefect, "dry-run")
	require.NoError(t, err)
	assert.Equal(t, []string{
		"ID→dcterms:identifier", "TITLE*→dcterms:title", "short_title→oslc:shortTitle", "related Changes→oslc_cm:relatedChangeRequest",
		"Tag→dcterms:subject", "Assignee→dcterms:contributor", "Created (UTC)→dcterms:created", "State→oslc_cm:status", "Type→dcterms:type",
		"Project→custom:project", "Summary→custom:summary", "dcterms:Description→dcterms:description",
		"https://old.example/risk→<https://old.example/risk>", "oslc:instanceShape→custom:instanceShape", "Größe (m²)→custom:größeM2",
		"2024 cost→custom:column2024Cost", "C++→custom:c", "C#→custom:c2", "→custom:columnS", "%→custom:column25",
	}, mapping(result))
}

func TestAssignmentsOverruleHeadings(t *testing.T) {
	d := newTestStore(t)
	const file = "Nr,Anforderung,Title,Intern,Version,Bereich,Thema\n7,Pumpe stoppt,Dr.,geheim,1.10,Wasser,Strom"
	d.mustImport(file, asRequirement, "map=nr=identifier", "map=B=Title", "map=Intern=skip", "map=$E=custom-text", "map=Bereich=tags", "map=Thema=dcterms:subject")
	assert.Equal(t, []string{"Pumpe stoppt"}, d.values("7", vocab.DCTitle))
	assert.Equal(t, []string{"Dr."}, d.values("7", custom+"title"))
	assert.Equal(t, []string{"1.10"}, d.values("7", custom+"version"))
	assert.Equal(t, []string{"Wasser", "Strom"}, d.values("7", vocab.DCSubject))
	assert.NotContains(t, d.export(), "geheim")

	for _, c := range []struct {
		want     string
		settings []string
	}{
		{`There is no column "Nummer". The headings are: Nr, Anforderung, Title`, []string{asRequirement, "map=Nummer=identifier"}},
		{`"titel2" is no property that a column can fill`, []string{asRequirement, "map=Nr=titel2"}},
		{`"dcterms:titel" is no property`, []string{asRequirement, "map=Nr=dcterms:titel"}},
		{"The columns A (Nr) and B (Anforderung) both give Title,", []string{asRequirement, "map=Nr=title", "map=Anforderung=title"}},
		{"No column gives Title", []string{asRequirement, "map=Title=skip"}},
		{"The sheet does not say what its rows are", nil},
	} {
		problems := d.mustRefuse(file, c.settings...)
		require.Len(t, problems, 1)
		assert.Contains(t, problems[0], c.want)
	}
}

func TestColumnsOfOneHeadingAddUp(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("Summary,Labels,Labels,Comment,Comment,Summary\nLeak,a,b,first,second,other", asDefect)
	assert.Equal(t, []string{"a", "b"}, d.values("1", vocab.DCSubject))
	assert.Equal(t, []string{"first", "second"}, d.values("1", custom+"comment"))
	assert.Equal(t, []string{"other"}, d.values("1", custom+"summary"))
}

func TestARowCanNameItsType(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("ID,Resource type,Title,Severity\n1,Task,a,\n2,,b,minor\n3,requirements,c,", asDefect)
	for identifier, want := range map[string]string{"1": "Task", "2": "Defect", "3": "Requirement"} {
		assert.Equal(t, want, d.get(identifier).Shape.Title)
	}
	assert.Equal(t, [3]int{0, 1, 0}, d.mustImport("URI,Resource type\n"+here+"/resources/1,Enhancement"))
	assert.Equal(t, "Enhancement", d.get("1").Shape.Title)
	problems := d.mustRefuse("URI,Resource type,Title\n" + here + "/resources/1,Requirement,a\n,Wish,b\n,,c")
	require.Len(t, problems, 3)
	assert.Contains(t, problems[0], "row 2, column A (URI): The resource 1 has the type Enhancement, not Requirement")
	assert.Contains(t, problems[1], `row 3, column B (Resource type): There is no type "Wish"`)
	assert.Contains(t, problems[2], "row 4, column B (Resource type): The sheet does not say")
}
