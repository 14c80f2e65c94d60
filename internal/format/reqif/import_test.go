package reqif_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/reqif"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

func TestASpecificationBecomesADocumentWithTypedProperties(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	report := a.mustImport(pump(t))
	assert.Equal(t, []int{5, 3, 1}, []int{report.Created, report.Requirements, report.Headings})
	assert.Empty(t, report.Warnings())
	assert.Equal(t, pumpOutline, a.outline())
	assert.Equal(t, "Pump specification", a.text(doc, vocab.DCTitle))
	assert.Equal(t, []string{string(stop), string(valve), string(noise)}, a.Values(doc, vocab.RMUses))
	assert.Equal(t, []string{string(stop)}, a.Values(valve, vocab.RM+"elaborates"))
	for property, want := range map[rdf.IRI]rdf.Term{
		vocab.DCDescription:     rdf.Typed("The pump shall stop within <b>2 s</b>.", vocab.RDFXMLLiteral),
		risk:                    rdf.String("High"),
		effort:                  rdf.Typed("12", vocab.XSDInteger),
		vocab.Custom + "agreed": rdf.Typed("true", vocab.XSDBoolean),
		vocab.Custom + "due":    rdf.Typed("2026-03-01T12:00:00Z", vocab.XSDDateTime),
	} {
		assert.Equal(t, want, a.Get(stop).Value(property), property)
	}
	for _, wrong := range []string{`custom:risk "Huge"`, `custom:risk "Low", "High"`, `custom:effort "much"`} {
		assert.Error(t, a.UpdateAs(access.Operator, stop, apptest.Partial(t, wrong)), wrong)
	}
	assert.Nil(t, a.Collection("other/requirements").Shape.Property(risk))

	export := a.export(doc)
	assertValid(t, export)
	a.assertRoundTrip(factsOf(t, pump(t)), factsOf(t, export), report)
	a.assertChangesNothing(pump(t))
	assert.Equal(t, 5, a.mustImport(pump(t, "2026-01-12T09", "2027-01-12T09")).Unchanged)
}

func TestADryRunReportsAllAndWritesNothing(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	before := a.version()
	report, err := a.importAs(access.Operator, withPicture(t, "a.png", "a.png"), reqif.Options{DryRun: true})
	require.NoError(t, err)
	assert.Equal(t, []int{5, 1}, []int{report.Created, report.Files})
	assert.Equal(t, before, a.version())
	assert.Nil(t, a.Collection("main/requirements").Shape.Property(risk))
}

func TestTheNameOfATypeSaysWhatItsObjectsAre(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]documents.Kind{
		"Information": documents.Note, "SpecIF:Diagram": documents.Note, "Non-Requirement": documents.Note, "Requirement Note": documents.Note,
		"Heading 1": documents.Heading, "SectionType": documents.Heading,
		"Driver Information System": documents.Requirement, "Chapter 3 Requirements": documents.Requirement, "Image Processing": documents.Requirement,
		"Non-Functional Requirement": documents.Requirement, "Driver Information": documents.Requirement, // which is the document's name
	} {
		a := newApp(t, pump(t, `LONG-NAME="Object"`, `LONG-NAME="`+name+`"`, "Pump specification", "Driver Information"))
		assert.Equal(t, want, a.entries()[1].Kind, name)
	}
}

func TestSloppyFilesAreReadAlike(t *testing.T) {
	t.Parallel()
	const definition = "<DEFINITION><ATTRIBUTE-DEFINITION-INTEGER-REF>effort</ATTRIBUTE-DEFINITION-INTEGER-REF></DEFINITION>"
	const firstAttributes = "<SPEC-OBJECT-TYPE IDENTIFIER=\"object\" LAST-CHANGE=\"2026-01-12T09:00:00Z\" LONG-NAME=\"Object\">\n          <SPEC-ATTRIBUTES>"
	for name, edits := range map[string][]string{
		"without lists":            {"<SPEC-OBJECTS>", "", "</SPEC-OBJECTS>", "", "<DATATYPES>", "", "</DATATYPES>", "", "<CHILDREN>", "", "</CHILDREN>", ""},
		"without content":          {"<REQ-IF-CONTENT>", "", "</REQ-IF-CONTENT>", ""},
		"definitions outside":      {firstAttributes, `<SPEC-OBJECT-TYPE IDENTIFIER="object"/>`, "</SPEC-ATTRIBUTES>\n        </SPEC-OBJECT-TYPE>", ""},
		"references as attributes": {">" + definition, ` DEFINITION="effort">`},
		"a choice as text":         {"<VALUES><ENUM-VALUE-REF>risk-high</ENUM-VALUE-REF></VALUES>", "<THE-VALUE>risk-high</THE-VALUE>"},
		"names as identifiers":     {` LONG-NAME="Effort"`, ""},
		"no times":                 {` LAST-CHANGE="2026-01-12T09:00:00Z"`, ""},
		"URIs as identifiers":      {`"stop"`, `"urn:x:1"`, ">stop<", ">urn:x:1<"},
		"HTML":                     {"xhtml:", "", "within ", "within&nbsp;", "quiet.", "quiet & <font color='red'>small<br></font>"},
		"a value twice":            {`<ATTRIBUTE-VALUE-INTEGER THE-VALUE="12">`, `<ATTRIBUTE-VALUE-INTEGER THE-VALUE="12">` + definition + `</ATTRIBUTE-VALUE-INTEGER><ATTRIBUTE-VALUE-INTEGER THE-VALUE="12">`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := newApp(t)
			assert.Empty(t, a.mustImport(pump(t, edits...)).Warnings())
			assert.Equal(t, pumpOutline, a.outline())
			assert.Equal(t, []string{"Thepumpshallstopwithin2s.", "High", "12"}, []string{withoutSpace(a.text(stop, vocab.DCDescription)), a.text(stop, risk), a.text(stop, effort)})
			assertValid(t, a.export(doc))
			a.assertChangesNothing(pump(t, edits...))
		})
	}
}

func TestWhatIsSkippedIsReported(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	report := a.mustImport(pump(t, `THE-VALUE="12"`, `THE-VALUE="many"`, "<OBJECT><SPEC-OBJECT-REF>safety", "<OBJECT><SPEC-OBJECT-REF>gone", "<SPEC-RELATIONS>", "<SPEC-RELATIONS><LINK/>"))
	assert.Equal(t, []string{
		"Elements that ReqIF does not have were skipped: LINK", `Values that are not a valid integer were skipped: "many" as Effort`,
		"Places of objects that the file lacks were skipped: gone",
	}, report.Warnings())
	assert.Equal(t, "PUMP-2 PUMP-3 PUMP-4", a.outline())
	assertValid(t, a.export(doc))
}

// withPicture returns an archive in which noise refers to a picture, and which has one under a name.
func withPicture(t *testing.T, ref, name string) []byte {
	t.Helper()
	return pack(t, map[string]string{
		"in/pump.reqif": string(pump(t, "quiet.", `quiet.<xhtml:object type="image/png" data="`+ref+`">Plan</xhtml:object>`)), name: "pixels",
	})
}

func TestEmbeddedFilesBecomeAttachments(t *testing.T) {
	t.Parallel()
	for ref, name := range map[string]string{
		"a%20%5B1%5D.png": "in/a [1].png", `files\A.PNG`: "in/files/a.png", "../a.png": "a.png", "top/a.png": "top/a.png", "data:image/png;base64,cGl4ZWxz": "unused",
	} {
		a := newApp(t, withPicture(t, ref, name))
		attached := a.attached(noise)
		require.Equal(t, []string{"pixels"}, slices.Collect(maps.Values(attached)), ref)
		assert.Contains(t, a.Values(noise, vocab.DCDescription)[0], `data="`+string(slices.Collect(maps.Keys(attached))[0])+`"`)
		assert.Contains(t, slices.Collect(maps.Values(unpack(t, a.export(doc)))), "pixels")
		a.assertChangesNothing(withPicture(t, ref, name))
	}
}

func TestNothingOutsideTheArchiveIsRead(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.Create("other/requirements", `dcterms:title "Hidden"`)
	a.attach("/resources/1", "plan", "plan.png", "hidden pixels")
	for _, ref := range []string{"../../helpers_test.go", "helpers_test.go", "file:helpers_test.go", "/resources/1/attachments/plan"} {
		report, err := a.importAs(apptest.Writer, withPicture(t, ref, "unused"), reqif.Options{})
		require.NoError(t, err)
		assert.Zero(t, report.Files, ref)
		assert.Contains(t, strings.Join(report.Warnings(), " "), "Embedded files", ref)
		export, err := reqif.Prepare(a.ctx, a.Service, apptest.Writer, reqif.ExportOptions{})
		require.NoError(t, err)
		assert.Zero(t, export.Files(), ref)
	}
}

func TestBadFilesAreRefusedAndStoreNothing(t *testing.T) {
	t.Parallel()
	a, good := newApp(t), string(pump(t))
	before, many := a.version(), map[string]string{}
	for i := range model.MaxEntries + 1 {
		many[model.Digest(string(rune(i)))+"/"] = ""
	}
	damaged := withPicture(t, "a.png", "in/a.png")
	damaged[len(damaged)/2]++
	for _, c := range []struct {
		want    error
		content []byte
	}{
		{fault.ReqIFPathLeavesArchive, pack(t, map[string]string{"a.reqif": good, "../a.png": ""})},
		{fault.ReqIFPathLeavesArchive, pack(t, map[string]string{"a.reqif": good, `in\..\..\a.png`: ""})},
		{fault.ReqIFUnpacksTooFar, pack(t, map[string]string{"a.reqif": good, "a.png": strings.Repeat("0", 24<<20)})},
		{fault.ReqIFTooManyEntries, pack(t, many)},
		{fault.ReqIFArchiveWithoutDocument, pack(t, map[string]string{"a.txt": good})},
		{fault.ReqIFDamaged, withPicture(t, "a.png", "in/a.png")[:500]},
		{fault.ReqIFDamaged, damaged},
		{fault.ReqIFEmbeddedTooLarge, withPicture(t, "a.png", "in/a.png")},
		{fault.NotReqIF, []byte("<html/>")},
		{fault.NotReqIF, nil},
		{fault.RIFIsNotReqIF, []byte("<RIF/>")},
	} {
		_, err := a.importAs(access.Operator, c.content, reqif.Options{MaxAttachment: 5})
		assert.ErrorIs(t, err, c.want)
	}
	for want, content := range map[string]string{
		"found the end of the file": strings.Split(good, "<SPEC-RELATIONS>")[0],
		"declares entities":         `<!DOCTYPE REQ-IF [<!ENTITY a "b">]><REQ-IF/>`,
		"nesting is deeper":         "<REQ-IF>" + strings.Repeat("<CHILDREN>", 300),
	} {
		_, err := a.importAs(access.Operator, []byte(content), reqif.Options{})
		assert.ErrorContains(t, err, want)
		assert.ErrorContains(t, err, "file.reqif")
	}
	assert.Equal(t, before, a.version())
}

func TestRolesLimitImportsAndExports(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	edited, before := pump(t, "quiet", "loud"), a.version()
	for _, caller := range []access.Caller{apptest.Anonymous, apptest.Reader, apptest.OtherWriter} {
		for _, dryRun := range []bool{false, true} {
			report, err := a.importAs(caller, edited, reqif.Options{Project: "main", DryRun: dryRun})
			require.Error(t, err, caller.Name)
			assert.Empty(t, report.Changes)
		}
		_, err := reqif.Prepare(a.ctx, a.Service, caller, reqif.ExportOptions{Document: doc})
		assert.Equal(t, caller.Name == apptest.Reader.Name, err == nil, caller.Name)
	}
	assert.Equal(t, before, a.version())

	// In another project the same identifiers, and those of an export, are other resources.
	report, err := a.importAs(apptest.OtherWriter, a.export(doc), reqif.Options{Project: "other"})
	require.NoError(t, err)
	assert.Equal(t, 5, report.Created)
	_, err = a.importAs(apptest.OtherWriter, edited, reqif.Options{Project: "other"})
	require.NoError(t, err)
	assert.Equal(t, "The pump shall be loud.", a.text("/resources/other-PUMP-4", vocab.DCDescription))
	assert.Equal(t, "The pump shall be quiet.", a.text(noise, vocab.DCDescription))

	a.edit(func(e *documents.Editor, _ map[rdf.IRI]string) error {
		_, err := e.Insert(documents.Where{Relation: documents.LastIn}, "/resources/other-PUMP-4")
		return err
	})
	export, err := reqif.Prepare(a.ctx, a.Service, apptest.Reader, reqif.ExportOptions{Document: doc})
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, export.WriteXML(&out))
	assert.NotRegexp(t, "loud|other-", out.String())
	_, whole := documentIn(t, a.export(doc))
	assert.Contains(t, whole, "loud")
}

func TestAnotherNodeExportsWhatOneHasImported(t *testing.T) {
	t.Parallel()
	options := store.Options{PostgresURL: pgtest.URL(t)}
	node, err := store.Open(t.TempDir(), options)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, node.Close()) })
	first := &app{apptest.NewWith(t, options), t, t.Context()}
	second := &app{first.In(nil), t, t.Context()}
	second.Service = resource.New(node, resource.DefaultQueryTimeout)
	content := withPicture(t, "a.png", "in/a.png")
	report := first.mustImport(content)
	second.assertRoundTrip(factsOf(t, content), factsOf(t, second.export(doc)), report)
	second.assertChangesNothing(content)
	s := newSupplier(t, second.export(doc))
	s.replace("quiet", "loud")
	assert.Equal(t, 1, first.mustImport(s.answer(false)).Updated)
}
