package rdfio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/demo"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

func (d *testStore) write(write func(*resource.Writer) error) {
	d.T.Helper()
	require.NoError(d.T, d.Service.Write(d.T.Context(), access.Operator, write))
}

// create makes a task as a client does.
func (d *testStore) create(links ...rdf.IRI) (iri rdf.IRI) {
	d.T.Helper()
	body := rdf.Description{Subject: rdf.Blank("new")}
	body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String("New"))
	for _, link := range links {
		body.Graph.Add(body.Subject, "https://old.example/see", link.Term())
	}
	d.write(func(w *resource.Writer) error {
		in, err := w.Collection("main", "tasks")
		require.NoError(d.T, err)
		res, err := w.Create(in, body)
		require.NoError(d.T, err)
		iri = res.IRI
		return nil
	})
	return iri
}

func (d *testStore) comment(on rdf.IRI, text string) (iri rdf.IRI) {
	d.T.Helper()
	d.write(func(w *resource.Writer) error {
		c, err := comments.Add(w, on, comments.WithText(rdf.String(text)))
		require.NoError(d.T, err)
		iri = c.IRI
		return nil
	})
	return iri
}

func (d *testStore) delete(iri rdf.IRI) {
	d.T.Helper()
	d.write(func(w *resource.Writer) error { return w.Delete(iri, resource.Precondition{}) })
}

// assertImportChangesNothing imports documents that the store has all of.
func (d *testStore) assertImportChangesNothing(syntax rdf.Syntax, documents ...string) {
	d.T.Helper()
	before := d.Service.Store().Status().Version
	report, err := d.tryImport(syntax, documents...)
	require.NoError(d.T, err)
	assert.Zero(d.T, report.Created+report.Updated+report.Kept)
	assert.Equal(d.T, before, d.Service.Store().Status().Version)
}

func task(subject, title string) string {
	return fmt.Sprintf(`%s a oslc_cm:Task ; dcterms:title %q . `, subject, title)
}

func TestAMentionedNameIsKeptForItsOwnResource(t *testing.T) {
	for _, mention := range []string{
		`<resources/1> :see <resources/2> .`,
		`<resources/1> :see <resources/2#part> .`,
		`<resources/1> :see <resources/2.ttl> .`,
		`<resources/1> :see [ :also <resources/2/comments/7> ] .`,
		`<resources/1> <resources/2#property> 1 .`,
		`<resources/1> :size "1"^^<resources/2#unit> .`,
		`<resources/2#part> rdfs:label "part" .`,
		`[] rdf:subject :x ; rdf:predicate :see ; rdf:object <resources/2> .`,
		`:c oslcd:commentOn <resources/2> ; dcterms:description "early" .`,
	} {
		t.Run(mention, func(t *testing.T) {
			d := newTestStore(t, here)
			d.mustImport(task("<resources/1>", "One") + task(":same", "Same import") + `:same dcterms:identifier "2" . ` + mention)
			d.mustImport(task(":later", "Later import") + `:later dcterms:identifier "2" .`)
			assert.EqualValues(t, "/resources/5", d.create())
			assert.Equal(t, 1, d.mustImport(task("<resources/2>", "Two")).Created)
			d.assertContains(`<resources/2> dcterms:title "Two" . <resources/3> dcterms:title "Same import" . <resources/4> dcterms:title "Later import" .`)
		})
	}
}

func TestAMentionedNameNeedNotBeASmallNumber(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(task("<resources/1>", "One") + `<resources/1> :see <resources/SYS-1>, <resources/user-ada>, <resources/4000000000>, <resources/99999999999999999999> .`)
	assert.EqualValues(t, "/resources/2", d.create())
	d.mustImport(task(":a", "A") + `:a dcterms:identifier "SYS-1" .` + task(":b", "B") + `:b dcterms:identifier "4000000000" .`)
	d.assertContains(`<resources/3> oslcd:formerIdentifier "SYS-1" . <resources/4> oslcd:formerIdentifier "4000000000" .`)
	d.write(func(w *resource.Writer) error {
		person, err := w.AddUserPerson("ada", "", nil)
		assert.EqualValues(t, "/resources/user-ada-2", person)
		return err
	})
}

func TestTheNumbersOfAServerThatMovesHereAreNotUsedAgain(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(task("<https://old.example/resources/1>", "One") + `<https://old.example/resources/1> dcterms:identifier "1" ;
		:see <https://old.example/resources/3>, <https://third.example/resources/9> .`)
	assert.EqualValues(t, "/resources/4", d.create())
}

func TestAClientsDanglingLinkIsNotCaptured(t *testing.T) {
	d := newTestStore(t, here)
	assert.EqualValues(t, "/resources/1", d.create("/resources/2", "/resources/4#part", "/resources/1/comments/1"))
	assert.EqualValues(t, "/resources/3", d.create())
	assert.EqualValues(t, "/resources/5", d.create())
	assert.EqualValues(t, "/resources/1/comments/2", d.comment("/resources/1", "Unrelated"))
}

func TestALinkMayBeWrittenBeforeItsTargetIsImported(t *testing.T) {
	d := newTestStore(t, here)
	d.create("/resources/SYS-1")
	d.mustImport(task(":a", "A") + `:a :see <resources/7> .`)
	d.mustImport(task(":b", "B") + `:b dcterms:identifier "SYS-1" .` + task(":c", "C") + `:c dcterms:identifier "7" .`)
	d.assertContains(`<resources/SYS-1> dcterms:title "B" . <resources/7> dcterms:title "C" .`)
}

func TestALooseBlankNodeStaysInItsResourcesGraph(t *testing.T) {
	from, to := newTestStore(t, here), newTestStore(t, here)
	const one, two = "<" + here + "/resources/1>", "<" + here + "/resources/2>"
	var quads string
	for _, res := range []string{one, two} {
		quads += fmt.Sprintf("%[1]s <%[2]s> <%[3]s> %[1]s .\n%[1]s <%[4]s> \"a\" %[1]s .\n%[1]s <urn:x:p> _:shared %[1]s .\n", res, vocab.RDFType, vocab.RMRequirementClass, vocab.DCTitle)
	}
	_, err := from.tryImport(rdf.NQuads, quads+`_:loose <urn:x:p> "loose" `+one+" .\n"+`_:shared <urn:x:p> "shared" `+one+" .\n")
	require.NoError(t, err)
	exported := from.export(rdf.NQuads)
	assert.Contains(t, exported, `"loose" `+one)
	assert.Contains(t, exported, `"shared"`)
	_, err = to.tryImport(rdf.NQuads, exported)
	require.NoError(t, err)
	rdftest.Same(t, from.graph(), to.graph())
}

func TestAMentionedCommentKeepsItsNumber(t *testing.T) {
	d := newTestStore(t, here)
	comment := func(subject, text string) string {
		return fmt.Sprintf(`%s oslcd:commentOn <resources/1> ; dcterms:description %q . `, subject, text)
	}
	d.mustImport(task("<resources/1>", "One") + comment(":c", "Foreign") + comment("<resources/1/comments/3>", "Reply") +
		`<resources/1/comments/3> oslc:inReplyTo <resources/1/comments/1> .`)
	assert.EqualValues(t, "/resources/1/comments/4", d.comment("/resources/1", "New"))
	d.mustImport(comment("<resources/1/comments/1>", "First"))
	d.assertContains(`<resources/1/comments/1> dcterms:description "First" . <resources/1/comments/2> dcterms:description "Foreign" .`)
}

func TestAnExportBringsBackWhatWasDeletedOnce(t *testing.T) {
	d := newTestStore(t, here)
	_, err := demo.Fill(t.Context(), d.Service)
	require.NoError(t, err)
	exported, before := d.export(rdf.NQuads), d.graph()
	var deleted []rdf.IRI // all that can be, so that links which must lead somewhere come before their targets
	for number := 1; number < 60; number++ {
		iri := resource.IRIOf(fmt.Sprint(number))
		if d.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error { return w.Delete(iri, resource.Precondition{}) }) == nil {
			deleted = append(deleted, iri)
		}
	}
	require.Contains(t, deleted, rdf.IRI("/resources/22"), "which has comments")
	for _, d.Options.DryRun = range []bool{true, false} {
		report, err := d.tryImport(rdf.NQuads, exported)
		require.NoError(t, err)
		assert.ElementsMatch(t, deleted, report.Restored)
		assert.Len(t, deleted, report.Created)
	}
	rdftest.Same(t, before, d.graph())
	d.assertImportChangesNothing(rdf.NQuads, exported)
}

func TestAForeignResourceComesBackUnderItsURI(t *testing.T) {
	d := newProjects(t)
	file := task(":a", "Named") + task("[]", "Nameless") + `:c oslcd:commentOn :a ; dcterms:description "Said" .`
	d.inProject("secret").mustImport(file)
	for range 2 {
		d.delete("/resources/1")
		d.delete("/resources/2")
		assert.Equal(t, []rdf.IRI{"/resources/1", "/resources/2"}, d.mustImport(file).Restored)
		d.assertImportChangesNothing(rdf.Turtle, file)
	}
	d.assertContains(`<resources/1> oslc:serviceProvider <projects/secret> .`)
	assert.Equal(t, 1, strings.Count(d.export(rdf.NTriples), `"Said"`))
}

func TestADeletedResourceIsNewInAnotherProjectOnce(t *testing.T) {
	d := newProjects(t)
	file := task("<resources/1>", "One")
	d.mustImport(file)
	d.delete("/resources/1")
	assert.Equal(t, rdfio.Report{Triples: 2, Created: 1}, d.inProject("secret").mustImport(file))
	d.inProject("secret").assertImportChangesNothing(rdf.Turtle, file)
	d.assertContains(`<resources/2> oslc:serviceProvider <projects/secret> .`)
}

func TestNoFileGivesASecondCopy(t *testing.T) {
	for name, file := range map[string]string{
		"an identifier that is taken":       task("<resources/7>", "Seven") + `<resources/7> dcterms:identifier "1" .`,
		"a local IRI that is no resource's": task("<things/a>", "Thing"),
		"an IRI that kept triples have":     task("<resources/kept>", "Late"),
		"a comment without its resource":    `:c oslcd:commentOn <resources/9> ; dcterms:description "Alone" .`,
		"blank nodes":                       task("[]", "Nameless") + `[] :says "loose" . :a :has _:x . :b :has _:x .`,
	} {
		t.Run(name, func(t *testing.T) {
			d := newTestStore(t, here)
			other := task("<resources/1>", "One") + `<resources/kept> :says "early" . :nothing :new 1 .`
			d.mustImport(other)
			report := d.mustImport(file, file)
			assert.Positive(t, report.Created+report.Kept)
			assert.LessOrEqual(t, report.Created, 1)
			d.assertImportChangesNothing(rdf.Turtle, file)
			d.assertImportChangesNothing(rdf.Turtle, `:nothing :new 1 .`, file)
		})
	}
}

func TestAStoresOwnExportDoesNotCopyItsBlankNodes(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(`[] :says "loose" . :a :has _:x . :b :has _:x . _:x :says "shared" .`)
	for _, syntax := range []rdf.Syntax{rdf.NTriples, rdf.NQuads, rdf.Turtle, rdf.JSONLD, rdf.RDFXML} {
		t.Run(syntax.String(), func(t *testing.T) {
			sub := *d
			sub.T = t
			exported := sub.export(syntax)
			require.Contains(t, exported, "shared")
			sub.assertImportChangesNothing(syntax, exported)
		})
	}
}

func TestARenamedFileIsKnownByItsContent(t *testing.T) {
	d := newTestStore(t, here)
	mustImport := func(base rdf.IRI, title string) rdfio.Report {
		text := declarations + task("<#a>", title) + task("<b>", "B") + task("[]", "C") + `<#a> <#sees> <b>, <elsewhere> . <> :says 1 .`
		source := rdfio.Source{Quads: rdf.NewReader(strings.NewReader(text), rdf.Turtle, rdf.ReadOptions{Base: base}), Base: base}
		report, err := rdfio.Import(t.Context(), d.Service, d.Caller, []rdfio.Source{source}, d.Options)
		require.NoError(t, err)
		return report
	}
	assert.Equal(t, 3, mustImport("file:///in/a.ttl", "A").Created)
	for _, base := range []rdf.IRI{"file:///in/a.ttl.gz", "file:///done/b.ttl"} {
		assert.Equal(t, rdfio.Report{Triples: 9, Unchanged: 3}, mustImport(base, "A"))
	}
	assert.Equal(t, 3, mustImport("file:///more/a.ttl", "Another").Created)
}

func dated(subject, title, day string) string {
	return task(subject, title) + fmt.Sprintf(`%s dcterms:created "%sT00:00:00Z"^^xsd:dateTime . `, subject, day)
}

func TestWhatCountsAsAnotherResource(t *testing.T) {
	shared := dated("<resources/2>", "Two", "2024-02-02") + dated("<resources/3>", "Three", "2024-03-03")
	for file, stops := range map[string]bool{
		shared + dated("<resources/1>", "Noise", "2025-05-05"):                                     true,
		shared + dated("<resources/1>", "Leak in the roof", "2025-05-05"):                          true,
		shared + `<resources/1> a oslc_rm:Requirement ; dcterms:title "Leak" .`:                    true,
		task("<resources/1>", "Noise"):                                                             true,
		shared + task("<resources/1>", "Noise"):                                                    false,
		dated("<resources/1>", "Rewritten", "2024-01-01"):                                          true,
		shared + dated("<resources/1>", "Rewritten", "2024-01-01"):                                 false,
		dated("<resources/1>", "Leak", "2025-05-05"):                                               false,
		`<resources/1> dcterms:title "Noise" .`:                                                    false,
		`<resources/1> a oslc_rm:Requirement, oslc_cm:Task ; dcterms:title "Leak, of two types" .`: false,
	} {
		d := newTestStore(t, here)
		d.mustImport(dated("<resources/1>", "Leak", "2024-01-01") + shared)
		before := d.export(rdf.NTriples)
		_, err := d.tryImport(rdf.Turtle, file)
		if !stops {
			require.NoError(t, err, file)
			assert.NotEqual(t, before, d.export(rdf.NTriples), file)
			continue
		}
		require.ErrorIs(t, err, fault.OtherStore, file)
		assert.Equal(t, before, d.export(rdf.NTriples))
	}
}

func TestAnotherStoresExportGoesBesideOrOverwrites(t *testing.T) {
	other := newTestStore(t, here)
	other.mustImport(`<resources/1> a oslc_rm:Requirement ; dcterms:title "Flow" ; dcterms:created "2025-05-05T00:00:00Z"^^xsd:dateTime .` +
		dated("<resources/2>", "Noise", "2025-05-05") + `<resources/2> :see <resources/1#part>, <resources/2/comments/1>, <resources/3> .`)
	other.mustImport(`<resources/2/comments/1> oslcd:commentOn <resources/2> ; dcterms:description "Loud" .`)
	exported := other.export(rdf.NQuads)

	d := newTestStore(t, here)
	d.mustImport(dated("<resources/1>", "Leak", "2024-01-01") + `<resources/1> dcterms:creator :ada .` + dated("<resources/2>", "Gone", "2024-01-01"))
	d.delete("/resources/2")
	before := d.graph()
	_, err := d.tryImport(rdf.NQuads, exported)
	require.ErrorContains(t, err, `2 of 2. At /resources/1 it would replace "Leak" (Task, 2024-01-01T00:00:00Z) with "Flow" (Requirement, 2025-05-05T00:00:00Z). `+
		`At /resources/2 it would replace the deleted "Gone"`)

	beside := *d
	beside.Options.IDPrefix = "B-"
	report, err := beside.tryImport(rdf.NQuads, exported)
	require.NoError(t, err)
	assert.Equal(t, 2, report.Created)
	beside.assertImportChangesNothing(rdf.NQuads, exported)
	assert.Subset(t, d.graph(), before)
	d.assertContains(`<resources/B-2> :see <resources/B-1#part>, <resources/B-2/comments/1>, <resources/B-3> ; oslcd:formerIdentifier "2" .
		<resources/B-2/comments/1> dcterms:description "Loud" .`)

	d.Options.Overwrite = true
	report, err = d.tryImport(rdf.NQuads, exported)
	require.NoError(t, err)
	assert.Equal(t, [2]int{1, 1}, [2]int{report.Created, report.Updated})
	assert.Subset(t, d.graph(), other.graph())
	require.Contains(t, fmt.Sprint(before), "https://old.example/ada")
	assert.NotContains(t, d.export(rdf.NTriples), "https://old.example/ada", "nothing of the old resource stays")
	d.Options.Overwrite = false
	d.assertImportChangesNothing(rdf.NQuads, exported)
}

func TestOverwritingLeavesNoLinkToTheWrongType(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(`<resources/1> a oslcd:Release ; dcterms:title "Spring" .` + task("<resources/2>", "Planned") + `<resources/2> oslcd:release <resources/1> .`)
	d.Options.Overwrite = true
	_, err := d.tryImport(rdf.Turtle, task("<resources/1>", "Noise"))
	require.ErrorIs(t, err, fault.LinkToWrongType)
	assert.Equal(t, 2, d.mustImport(task("<resources/1>", "Noise")+`<resources/2> a oslc_rm:Requirement ; dcterms:title "Flow" .`).Updated)
}

func TestAResourceThatRelease1DeletedIsFoundByItsIdentifier(t *testing.T) {
	d := newTestStore(t, here)
	file := task(":a", "A") + `:a dcterms:identifier "A-1" .`
	d.mustImport(file)
	// Release 1 wrote the tombstone and nothing else.
	require.NoError(t, d.Service.Store().Update(t.Context(), func(tx *store.Tx) error { return tx.Delete("/resources/A-1") }))
	assert.Empty(t, d.mustImport(task(":b", "B")+`:b dcterms:identifier "A-1" .`).Restored)
	assert.Equal(t, []rdf.IRI{"/resources/A-1"}, d.mustImport(file).Restored)
}
