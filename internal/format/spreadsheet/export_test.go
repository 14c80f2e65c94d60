package spreadsheet_test

import (
	"errors"
	"flag"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/demo"
	"oslcd/rdf"
	"oslcd/vocab"
)

const rich = `<kim> a foaf:Person ; foaf:name "Kim Poe" . <R> a oslc_rm:Requirement ; dcterms:title "Dry" .
	<1> a oslc_cm:Defect ; dcterms:title "=cmd|' /C calc'!A0"@en, "Leck"@de ; dcterms:subject "a, b", "c" ;
		dcterms:description "<p>It <b>drips</b></p>"^^rdf:XMLLiteral ; oslc_cm:status "Resolved" ; oslc_cm:approved true ; oslc_cm:priority oslc_cm:High ;
		dcterms:contributor <kim>, [ foaf:name "Olu Ade" ; foaf:mbox <mailto:olu@example.org> ] ; oslc_cm:affectsRequirement <R>, <tel:5> ;
		dcterms:created "2024-01-31T14:31:00.000Z"^^xsd:dateTime ; :cost -5 ; :hidden [ :x 1 ] .
	[] rdf:subject <1> ; rdf:predicate oslc_cm:affectsRequirement ; rdf:object <R> ; dcterms:title "label" .`

func (d *testStore) defects() (list listing.Listing) {
	d.read(func(r *resource.Reader) (err error) {
		list.In, err = r.Collection("main", "defects")
		return err
	})
	return list
}

func TestAnExportIsForPeopleToRead(t *testing.T) {
	d := newTestStore(t)
	assert.Equal(t, "\uFEFFURI,Identifier,Resource type,Title\r\n", d.exportOf(d.defects()))
	d.turtle(rich)
	rows := records(t, d.exportOf(d.defects()))
	cells := map[string]string{}
	for i, heading := range rows[0] {
		cells[heading] = rows[1][i]
	}
	assert.Equal(t, map[string]string{
		"URI": here + "/resources/1", "Identifier": "1", "Resource type": "Defect", "Title": "'=cmd|' /C calc'!A0", "Description": "It drips",
		"Tags": "a, b; c", "Status": "Resolved", "Approved": "true", "Priority": "High", "Contributors": "Kim Poe; Olu Ade", "Affects": "R; <tel:5>",
		"Created": "2024-01-31T14:31:00.000Z", "Modified": "2024-01-31T14:31:00.000Z", old + "cost": "'-5", old + "hidden": "",
	}, cells)
}

func TestAnEditedExportKeepsWhatItsCellsCannotShow(t *testing.T) {
	d := newTestStore(t)
	d.turtle(rich)
	before, exported := d.get("1"), d.exportOf(d.defects())
	assert.Equal(t, [3]int{0, 0, 1}, d.mustImport(exported))
	assert.Equal(t, [3]int{0, 0, 1}, d.at("http://127.0.0.1:8080").mustImport(exported), "a command does not know the server's URL")
	var saved strings.Builder // as a German Excel saves it again
	for _, row := range records(t, exported) {
		saved.WriteString(`"` + strings.Join(row, `";"`) + "\"\r\n")
	}
	assert.Equal(t, [3]int{0, 0, 1}, d.mustImport(with(saved.String(), `"true"`, "WAHR")))

	edited := with(exported, "'=cmd|' /C calc'!A0", "Leak", "Kim Poe; Olu Ade", "Olu Ade; Sam Roe", "R; <tel:5>", "R", "Resolved", "Closed") + ",,,Added by hand\r\n"
	assert.Equal(t, [3]int{1, 1, 0}, d.mustImport(edited, asDefect))
	assert.Equal(t, [3]int{0, 0, 2}, d.mustImport(edited, asDefect))
	after := d.get("1")
	assert.Equal(t, []string{"Leak@en", "Leck@de"}, d.values("1", vocab.DCTitle))
	assert.Equal(t, []string{"[Olu Ade]", "[Sam Roe]"}, d.values("1", vocab.DCContributor))
	assert.Equal(t, rdf.IRI("mailto:olu@example.org"), after.Graph.Object(after.Value(vocab.DCContributor), vocab.FOAFMbox).IRI())
	assert.Equal(t, []graphs.Link{{Target: rdf.IRI("/resources/R").Term(), Label: "label"}}, graphs.LinksOf(after.Description(), vocab.CM+"affectsRequirement"))
	for _, property := range []rdf.IRI{vocab.DCDescription, vocab.CMApproved, old + "cost", old + "hidden"} {
		assert.Equal(t, before.Value(property), after.Value(property))
	}
}

func TestAnotherServersExportIsNotTakenForOurs(t *testing.T) {
	theirs, ours := newTestStore(t), newTestStore(t).at("https://ours.example")
	theirs.turtle(rich)
	ours.mustImport("ID,Title\n1,Ours", asDefect)
	exported := theirs.exportOf(theirs.defects())
	assert.Equal(t, [3]int{1, 0, 0}, ours.mustImport(exported))
	assert.Equal(t, [3]int{0, 0, 1}, ours.mustImport(exported))
	assert.Equal(t, "Ours", ours.get("1").Title())
	assert.Equal(t, []string{here + "/resources/R", "tel:5"}, ours.values("2", vocab.CM+"affectsRequirement"))
}

func TestTheDemoComesBackUnchanged(t *testing.T) {
	d, fresh := newTestStore(t), newTestStore(t)
	_, err := demo.Fill(t.Context(), d.service)
	require.NoError(t, err)
	exported := d.export()
	rows := len(records(t, exported)) - 1
	assert.Greater(t, rows, 50)
	assert.Equal(t, [3]int{0, 0, rows}, d.mustImport(exported))
	assert.Equal(t, [3]int{rows, 0, 0}, fresh.mustImport(exported))
	assert.Equal(t, records(t, exported), records(t, fresh.export()))
}

var (
	awkward = rapid.SampledFrom([]string{
		"=", "+", "-", "@", "＝", "'", `"`, ",", ";", "|", " ", "\t", "\n", "\r", "\r\n", "\u00a0", "\uFEFF", "\x00", "[", "]", "[]", `["a"]`, `\`, "<", "&", "e\u0301",
		"1", "007", "1,5", "1.234", "01/02/2024", "TRUE", "#N/A", "Total", "Title", "sep=;", "```", "https://x.example/a", "<b>", "a", "SUM(A1)",
	})
	texts = rapid.Custom(func(t *rapid.T) string {
		return strings.Join(rapid.SliceOfN(rapid.OneOf(awkward, awkward, awkward, rapid.StringN(1, 3, -1)), 1, 4).Draw(t, "pieces"), "")
	})
	literals = rapid.Map(texts, rdf.String)
	values   = rapid.OneOf(literals, literals,
		rapid.Map(rapid.Int(), literal.OfInt), rapid.Map(rapid.Bool(), literal.OfBool),
		rapid.SampledFrom([]rdf.Term{
			rdf.Typed("1.234", vocab.XSDDecimal), rdf.Typed("-1.5E3", vocab.XSDDouble), rdf.Typed("2024-01-02", vocab.XSDDate),
			rdf.Typed("2024-01-02T03:04:05+00:00", vocab.XSDDateTime), rdf.IRI(old + "a").Term(), rdf.IRI("tel:5").Term(),
		}))
)

func drawResource(t *rapid.T) rdf.Description {
	d := rdf.Description{Subject: rdf.Blank("new")}
	d.Graph.Add(d.Subject, vocab.DCTitle, literals.Filter(func(title rdf.Term) bool { return strings.TrimSpace(title.Value()) != "" }).Draw(t, "title"))
	links := rapid.SampledFrom([]rdf.Term{resource.IRIOf("1").Term(), resource.IRIOf("99").Term(), rdf.IRI(old + "a,b").Term(), rdf.IRI(old + "c;d").Term()})
	for _, field := range []struct {
		property rdf.IRI
		values   *rapid.Generator[rdf.Term]
		most     int
	}{
		{vocab.DCDescription, literals, 1}, {vocab.DCSubject, literals, 3}, {vocab.RM + "satisfies", links, 3},
		{custom + "one", values, 1}, {custom + "title", values, 1}, {old + "many", literals, 3},
	} {
		for _, v := range rapid.SliceOfN(field.values, 0, field.most).Draw(t, string(field.property)) {
			d.Graph.Add(d.Subject, field.property, v)
		}
	}
	return d
}

// TestExportThenImport runs from a fixed seed, unless -rapid.seed names another.
func TestExportThenImport(t *testing.T) {
	for name, setting := range map[string]string{"rapid.seed": "20240131", "rapid.checks": map[bool]string{true: "10", false: "60"}[testing.Short()]} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			require.NoError(t, f.Value.Set(setting))
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		d, fresh := newTestStore(t), newTestStore(t)
		bodies := rapid.SliceOfN(rapid.Custom(drawResource), 1, 12).Draw(t, "resources")
		d.write(func(w *resource.Writer) error {
			in, err := w.Collection("main", "requirements")
			for i := 0; i < len(bodies) && err == nil; i++ {
				_, err = w.Create(in, bodies[i])
			}
			return err
		})
		exported := d.export()
		for _, cell := range slices.Concat(records(t, exported)...) {
			assert.NotRegexp(t, `^(\s*[=+\-@＝]|[\t\r])`, cell)
		}
		assert.Equal(t, [3]int{0, 0, len(bodies)}, d.mustImport(exported))
		assert.Equal(t, [3]int{len(bodies), 0, 0}, fresh.mustImport(exported))
		assert.Equal(t, exported, fresh.export())
		for i := range bodies {
			// The items of a custom list keep their texts, but come back as numbers if all look like them.
			was, is := d.get(strconv.Itoa(i+1)), fresh.get(strconv.Itoa(i+1))
			inList := func(t rdf.Triple) bool { return t.Predicate == old+"many" }
			assert.ElementsMatch(t, slices.DeleteFunc(was.Graph, inList), slices.DeleteFunc(is.Graph, inList))
		}
	})
}

// FuzzImport checks that any file is either refused with its problems, or imported so that
// importing it again, and then its export, changes nothing. Run it with
// -fuzzminimizetime 0, since the store's coverage differs from run to run.
func FuzzImport(f *testing.F) {
	for _, seed := range []string{
		clean, separated(";"), "\xff\xfeT\x00i\x00t\x00l\x00e\x00\n\x00a\x00", "Title,Cost\ncaf\xe9,\"1,5\"", "sep=|\nID|Title|Parent\n1|a|2\n2|'=b|",
		"URI,Identifier,Resource type,Title,Tags\n" + here + "/resources/1,1,Task,\" a\",\"[\"\"b\"\"]\"", "Title,Creator,Created,Status\na,\"Poe, Kim\",1/13/24,closed", "Title,\"x\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file string) {
		d := newTestStore(t)
		result, err := d.tryImport(file, asDefect)
		if errors.Is(err, fault.BadRows) {
			assert.NotEmpty(t, result.Problems)
			assert.Zero(t, d.version())
			return
		}
		require.NoError(t, err)
		rows := len(result.Sheets[0].Rows)
		require.Equal(t, rows, result.Created)
		assert.Equal(t, [3]int{0, 0, rows}, d.mustImport(file, asDefect))
		assert.Equal(t, [3]int{0, 0, rows}, d.mustImport(d.export(), asDefect))
	})
}
