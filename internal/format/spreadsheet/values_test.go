package spreadsheet_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestLinksByIdentifierURIAndTitle(t *testing.T) {
	d := newTestStore(t)
	d.turtle(`<1> a oslc_cm:Task ; dcterms:title "Takes the number 1" . <R-9> a oslc_rm:Requirement ; dcterms:title "Stop, then vent" .
		:earlier a oslc_rm:Requirement ; dcterms:identifier "E" ; dcterms:title "Earlier" .`)
	d.mustImport(`ID,Title,Satisfies
A,forward,"#B; 1
R-9"
B,by URI,"`+here+`/resources/R-9, https://old.example/earlier, https://elsewhere.example/a"
1,renumbered,"['A', 'B']"
C,by title,"Stop, then vent"
D,from a table of numbers,1.0
F,one URI,"https://elsewhere.example/a,b;c"`, asRequirement)
	for identifier, want := range map[string][]string{
		"A": {"/resources/B", "/resources/2", "/resources/R-9"}, "B": {"/resources/R-9", "/resources/E", "https://elsewhere.example/a"},
		"2": {"/resources/A", "/resources/B"}, "C": {"/resources/R-9"}, "D": {"/resources/2"}, "F": {"https://elsewhere.example/a,b;c"},
	} {
		assert.Equal(t, want, d.values(identifier, vocab.RM+"satisfies"), identifier)
	}

	// A later sheet knows the requirement by the number that the first gave it, and the task by its own.
	d.mustImport("ID,Title,Implements,Parent\nX,later,1,1", asDefect)
	assert.Equal(t, []string{"/resources/2"}, d.values("X", vocab.CM+"implementsRequirement"))
	assert.Equal(t, []string{"/resources/1"}, d.values("X", vocab.CMParent))

	problems := d.mustRefuse("ID,Title,Implements,Tested by\nY,wrong kind,X,\nZ,unknown,,TC-1", asDefect)
	require.Len(t, problems, 2)
	assert.Contains(t, problems[0], `row 2, column C (Implements): "X" names no row`)
	assert.Contains(t, problems[1], `row 3, column D (Tested by): "TC-1" names no row`)
}

func TestPeopleByName(t *testing.T) {
	d := newTestStore(t)
	d.turtle(`<ina> a foaf:Person ; foaf:name "Ina Müller" ; foaf:nick "ina" ; foaf:mbox <mailto:ina@example.org> .
		<olu> a foaf:Person ; foaf:name "Olu Ade" ; foaf:nick "olu" . <sam1> a foaf:Person ; foaf:name "Sam Roe" . <sam2> a foaf:Person ; foaf:name "Sam Roe" .`)
	const ina, olu = "/resources/ina", "/resources/olu"
	for cell, want := range map[string][]string{
		"INA  MU\u0308LLER": {ina}, "Müller, Ina": {ina}, "ina@example.org": {ina}, "ina, olu": {ina, olu}, "Ina Müller, Kim Poe": {ina, "[Kim Poe]"},
		"Poe, Kim": {"[Poe, Kim]"}, "Poe, Kim; Ade, Olu": {"[Poe, Kim]", olu}, "sam2": {"/resources/sam2"}, "https://old.example/kim": {old + "kim"},
	} {
		file := "ID,Title,Contributors\n1,a,\"" + cell + "\""
		d.mustImport(file, asDefect)
		assert.Equal(t, want, d.values("1", vocab.DCContributor), cell)
		assert.Equal(t, [3]int{0, 0, 1}, d.mustImport(file, asDefect), cell)
	}
	assert.Contains(t, d.mustRefuse("Title,Creator\na,Sam Roe", asDefect)[0], `"Sam Roe" can mean `+here+"/resources/sam1 or "+here+"/resources/sam2")
}

func TestEnumerationsByLabel(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("ID,Title,Status,Priority,Severity,Approved\n1,a,in progress,ＨＩＧＨ,\"minor., oslc_cm:Major\",yes\n2,b,New,http://open-services.net/ns/cm#Low,,", asDefect)
	assert.Equal(t, []string{"In Progress"}, d.values("1", vocab.CMStatus))
	assert.Equal(t, []string{vocab.CM + "High"}, d.values("1", vocab.CM+"priority"))
	assert.Equal(t, []string{vocab.CM + "Minor", vocab.CM + "Major"}, d.values("1", vocab.CM+"severity"))
	assert.Equal(t, []string{"true^boolean"}, d.values("1", vocab.CMApproved))
	assert.Equal(t, []string{"Open"}, d.values("2", vocab.CMStatus))
	assert.Equal(t, []string{vocab.CM + "Low"}, d.values("2", vocab.CM+"priority"))
}

func TestProblemsCallPropertiesByTheirLabels(t *testing.T) {
	d := newTestStore(t)
	assert.Equal(t, []string{
		"file, row 2, column A (Summary): Title is required. Give it a value.",
		`file, row 3, column B (Priority): "Whenever" is not an allowed value of Priority. Choose from: Unassigned, Low, Medium, High.`,
	}, d.mustRefuse("Summary,Priority\n,High\nLeak,Whenever", asDefect))
}

// columnOf imports one column beside a title, with semicolons, and returns its values row by row.
func columnOf(t *testing.T, heading string, property rdf.IRI, cells []string, settings ...string) (values []string) {
	d, file := newTestStore(t).withParts(), "Title;"+heading
	for _, cell := range cells {
		file += "\nx;" + cell
	}
	d.mustImport(file, append(settings, asPart)...)
	for i := range cells {
		values = append(values, strings.Join(d.values(string(rune('1'+i)), property), "+"))
	}
	return values
}

func TestCellsAreReadAsTheirPropertyHasThem(t *testing.T) {
	assert.Equal(t, []string{"1.5^decimal", "1.234^decimal", "-2^decimal", "1000.25^decimal"},
		columnOf(t, "Weight", old+"weight", []string{"1,5", "1,234", "(2)", "1.000,25"}))
	assert.Equal(t, []string{"3^integer", "12000^integer", "1^integer"}, columnOf(t, "Count", old+"count", []string{"3.0", "12,000", ""}))
	assert.Equal(t, []string{"2024-01-13^date", "2024-01-02^date", "2024-01-31^date", "2024-03-01^date"},
		columnOf(t, "Due", old+"due", []string{"1/13/2024", "1/2/2024", "45322", "2024-03-01 00:00"}))
	assert.Equal(t, []string{"2024-02-01T00:00:00Z^dateTime"}, columnOf(t, "Created", vocab.DCCreated, []string{"1/2/2024"}, "date-order=dmy"))
	assert.Equal(t, []string{"true^boolean", "false^boolean", "true^boolean"}, columnOf(t, "Spare", old+"spare", []string{"x", "Nein", "TRUE"}))
}

func TestACustomColumnIsOfTheKindThatMostOfItsCellsAre(t *testing.T) {
	for cells, want := range map[string]string{
		"1,5 2 n/a":                    "1.5^decimal 2^integer n/a",
		"1 2 3 (4.5) 5-":               "1^integer 2^integer 3^integer -4.5^decimal -5^integer",
		"(1) (2) (3)":                  "(1) (2) (3)",
		"007 12 13":                    "007 12^integer 13^integer",
		"1.2.3 1.10 2.0.1":             "1.2.3 1.10 2.0.1",
		"31/01/2024 01/02/2024 soon":   "2024-01-31^date 2024-02-01^date soon",
		"WAHR falsch":                  "true^boolean false^boolean",
		"yes no":                       "yes no",
		"[] ['a','b'] [draft] a,b":     " a+b [draft] a,b",
		"101 102 101,102,103":          "101^integer 102^integer 101,102,103",
		"'=1+1 '-'_is_a_dash <b>x</b>": "=1+1 '-'_is_a_dash <b>x</b>",
	} {
		assert.Equal(t, want, strings.Join(columnOf(t, "Other", custom+"other", strings.Fields(cells)), " "))
	}
}

func TestAnAmbiguousColumnIsReportedOnce(t *testing.T) {
	d := newTestStore(t).withParts()
	const file = "ID;Title;Due;Cost\n1;a;01/02/2024;1.234\n2;b;03/04/2024;5.678"
	result, err := d.tryImport(file, asPart)
	require.ErrorIs(t, err, fault.BadRows)
	require.Equal(t, []string{
		`file, row 2, column C (Due): "01/02/2024" can be 2024-02-01 or 2024-01-02, and the other dates do not settle it. Say whether the day or the month comes first.`,
		`file, row 2, column D (Cost): "1.234" can be 1.234 or 1234, and the other numbers do not settle it. Say whether decimals follow a point or a comma.`,
	}, messages(result))
	setting := result.Problems[0].Fixes()[0].Setting
	assert.EqualValues(t, "date-order", setting)

	d.mustImport(file, asPart, "date-order=mdy", "decimal=point")
	assert.Equal(t, []string{"2024-03-04^date", "5.678^decimal"}, append(d.values("2", old+"due"), d.values("2", custom+"cost")...))
	assert.Equal(t, [3]int{0, 2, 0}, d.mustImport(file, asPart, "date-order=DMY", "decimal=,"))
	assert.Equal(t, []string{"2024-04-03^date", "5678^decimal"}, append(d.values("2", old+"due"), d.values("2", custom+"cost")...))

	// Another column can tell; so can commas between the cells; and a column that contradicts itself cannot.
	d.mustImport("ID;Title;Due;Cost;Created;Weight\n1;a;01/02/2024;1.234;01/31/2024;0,5", asPart)
	assert.Equal(t, []string{"2024-01-02^date", "1234^decimal"}, append(d.values("1", old+"due"), d.values("1", custom+"cost")...))
	d.mustImport("ID,Title,Cost\n1,a,1.234", asPart)
	assert.Equal(t, []string{"1.234^decimal"}, d.values("1", custom+"cost"))
	assert.Contains(t, d.mustRefuse("Title,Due\na,13/01/2024\nb,01/13/2024\nc,01/02/2024", asPart)[0], "row 4")
	assert.Contains(t, d.mustRefuse("Title,Due\na,01/13/2024", asPart, "date-order=dmy")[0], "is no date")
}

func TestEveryBadCellIsListedAndNothingIsWritten(t *testing.T) {
	d := newTestStore(t)
	problems := d.mustRefuse(`Defects of the pump

ID,Title,Priority,Created,Parent,Fixed,Cost
1,Sound,High,,,,
2,"Two
lines",Whenever,yesterday,99,perhaps,#DIV/0!
3,,Low,,,,
1,Twice,,,,,
4,Came, apart,High,,,,5
5,#REF!,,,,,
6,Zero`+"\x00"+`byte,,,,,`, asDefect)
	want := []string{
		`row 5, column C (Priority): "Whenever" is not`, `row 5, column D (Created): "yesterday" is no date`, `row 5, column E (Parent): "99" names no row`,
		`row 5, column F (Fixed): "perhaps" is neither`, "row 5, column G (Cost): The cell holds the error #DIV/0!", "row 6, column B (Title): ",
		`row 7, column A (ID): "1" is also in row 4`, `row 8, column H: "5" stands beyond the last heading`,
		"row 9, column B (Title): The cell holds the error #REF!", "row 10, column B (Title): The cell holds a zero byte",
	}
	require.Len(t, problems, len(want), "%q", problems)
	for i := range want {
		assert.Contains(t, problems[i], "file, "+want[i])
	}
	cycle := d.mustRefuse("ID,Title,Parent\nA,a,B\nB,b,A", asDefect)
	require.Len(t, cycle, 1)
	assert.Contains(t, cycle[0], "file, row 2")
	assert.NotContains(t, cycle[0], "urn:")
}
