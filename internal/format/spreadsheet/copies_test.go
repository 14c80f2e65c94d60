package spreadsheet_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestTheDOORSExport(t *testing.T) {
	t.Parallel()
	file, d := testenv.ReadShared(t, "real/doors-next-export.csv"), newTestStore(t)
	require.Equal(t, [3]int{738 - 361, 0, 0}, d.mustImport(file, asRequirement))
	rows := records(t, file)
	cell := func(row []string, heading string) string { return row[slices.Index(rows[0], heading)] }
	links := 0
	d.read(func(r *resource.Reader) error {
		for _, row := range rows[1:] {
			res, err := r.GetByOrigin(rdf.IRI(cell(row, "$uri")))
			if resource.IsAbsent(err) {
				res, err = r.Get(resource.IRIOf(cell(row, "Identifier")))
				require.NoError(t, err)
				assert.Contains(t, slices.Collect(res.Graph.Objects(res.Subject(), terms.OwnFormerURI)), rdf.String(cell(row, "$uri")))
			}
			require.NoError(t, err)
			assert.Equal(t, strings.TrimSpace(cell(row, "Title")), res.Title())
			assert.Equal(t, cell(row, "oslc:instanceShape") == "Heading", res.Shape.Is(terms.OwnHeadingClass))
			if text := strings.TrimSpace(cell(row, "Primary Text")); !res.Shape.Is(terms.OwnHeadingClass) && !strings.ContainsAny(text, "<&") {
				assert.Equal(t, text, literal.PlainText(res.Value(vocab.DCDescription)))
			}
			for _, target := range strings.FieldsFunc(cell(row, "Satisfies"), func(r rune) bool { return r < '0' || r > '9' }) {
				assert.Contains(t, slices.Collect(res.Graph.Objects(res.Subject(), vocab.RMSatisfies)), resource.IRIOf(target).Term())
				links++
			}
		}
		return nil
	})
	assert.Equal(t, 42, links)
	assert.Equal(t, [3]int{0, 0, 377}, d.mustImport(file, asRequirement))
	assert.Equal(t, [3]int{0, 1, 376}, d.mustImport(strings.Replace(file, "Gold Plating", "Silver Plating", 1), asRequirement))
}

const (
	jazz      = "https://jazz.example/rm/resources/"
	doorsNext = "$uri,Identifier,Title,Primary Text,Description,Satisfies,Modified On,Status,oslc:instanceShape\n" +
		jazz + "BI_1,11,Stop,Stop &amp; vent,,13,2024-03-02T00:00:00Z,Approved,Need\n" +
		jazz + "TX_1,11,Stop,Stop &amp; vent,,12,2024-03-01T00:00:00Z,Approved,Need\n" +
		jazz + "TX_2,12,Safe,<p>Be <b>safe</b></p>,A remark,[],2024-03-01T00:00:00Z,Postponed,Need\n" +
		jazz + "TX_3,13,Pumps,Pumps,,[],2024-03-01T00:00:00Z,,Heading\n"
)

func TestAnArtifactAndItsUseAreOneRequirement(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	assert.Equal(t, [3]int{3, 0, 0}, d.mustImport(doorsNext, asRequirement))
	assert.Equal(t, []string{"/resources/12", "/resources/13"}, d.values("11", vocab.RMSatisfies))
	assert.Equal(t, []string{"Stop & vent", "2024-03-02T00:00:00Z^dateTime", "Approved", "Approved"},
		d.row("11", vocab.DCDescription, vocab.DCModified, terms.OwnReviewState, custom+"status"))
	assert.Equal(t, []string{"<p>Be <b>safe</b></p>^XMLLiteral", "A remark", "Draft"}, d.row("12", vocab.DCDescription, custom+"description", terms.OwnReviewState))
	assert.Equal(t, "Heading", d.get("13").Shape.Title)
	d.mustRepeat(doorsNext, asRequirement)

	d.turtle(`<T> a oslc_cm:Task ; dcterms:title "t" ; oslc_cm:implementsRequirement <` + jazz + `BI_1> ; oslc_cm:tracksRequirement <` + jazz + `TX_1> .`)
	assert.Equal(t, []string{"/resources/11", "/resources/11"}, d.row("T", vocab.CM+"implementsRequirement", vocab.CM+"tracksRequirement"))
	assert.Equal(t, [3]int{0, 1, 0}, d.mustImport("URI,Tags\n"+jazz+"BI_1,a", asRequirement))
	assert.Equal(t, [3]int{0, 1, 0}, d.mustImport("$uri,Identifier,Title\n"+jazz+"BI_2,12,Safe", asRequirement), "a use that no file had yet")
}

func TestRowsThatAnEarlierImportDoubledKeepTheirResources(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.turtle(`<` + jazz + `BI_1> a oslc_rm:Requirement ; dcterms:identifier "11" ; dcterms:title "Stop" ; dcterms:subject "mine" .
		<` + jazz + `TX_1> a oslc_rm:Requirement ; dcterms:identifier "11" ; dcterms:title "Stop" .
		<` + jazz + `TX_3> a oslc_rm:Requirement ; dcterms:identifier "13" ; dcterms:title "Pumps" .`)
	assert.Equal(t, [3]int{1, 3, 0}, d.mustImport(doorsNext, asRequirement))
	assert.Equal(t, []string{"mine", "/resources/13"}, d.row("11", vocab.DCSubject, vocab.RMSatisfies))
	assert.Equal(t, "Requirement", d.get("13").Shape.Title)
	d.mustRepeat(doorsNext, asRequirement)
}

func TestARowIsFoundThatCameInBeforeItsIdentifierWasRecognized(t *testing.T) {
	t.Parallel()
	const file = "Issue Number,Title\n463,Pump stalls\n1,Valve leaks"
	d := newTestStore(t)
	d.mustImport(file, asChange, "map=A=custom")
	assert.Equal(t, [3]int{0, 0, 2}, d.mustImport(file, asChange))
	assert.Equal(t, "Pump stalls", d.get("1").Title())
}
