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
	"oslcd/internal/base/fault"
	"oslcd/internal/format/reqif"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestAnEditedFileUpdatesInPlaceAndKeepsOurEdits(t *testing.T) {
	t.Parallel()
	withEachTool(t, func(t *testing.T, isForgetful bool) {
		a := newApp(t, pump(t))
		s := newSupplier(t, a.export(doc))
		s.replace("2 s", "3 s")
		s.object("valve").Value("risk").Choices = []string{"risk-medium"}
		s.object("valve").Values = slices.DeleteFunc(s.object("valve").Values, func(v model.Value) bool { return v.Definition == "effort" })
		s.Objects = append(s.Objects, &model.Element{Identity: model.Identity{ID: "seal"}, Type: "object", Values: []model.Value{
			{Definition: "id", Kind: model.String, Text: "PUMP-5"}, {Definition: "text", Kind: model.XHTML, Text: "The seal shall hold."},
		}})
		safety := s.Specifications[0].Children[0]
		safety.Children = []*model.Node{safety.Children[1], {Object: "seal"}, safety.Children[0]}
		s.Relations[0].Source = "seal"
		answer := s.answer(isForgetful)
		a.Set(stop, `custom:effort 20`)
		a.add(vocab.RMRequirementClass, `dcterms:title "Ours"`)

		want := []string{
			"taken 1 Outline: 1 added | 1 added, rearranged",
			"taken PUMP-3 Risk: Low | Medium", "taken PUMP-3 Effort: 3 | ", "taken PUMP-3 Elaborates: PUMP-2 | ",
			"taken PUMP-2 Description: The pump shall stop within 2 s. | The pump shall stop within 3 s.",
			"kept PUMP-2 Effort: 20 | 12",
		}
		before := a.version()
		preview, err := a.importAs(access.Operator, answer, reqif.Options{DryRun: true})
		require.NoError(t, err)
		assert.Equal(t, want, changesOf(preview))
		assert.Equal(t, before, a.version())

		report := a.mustImport(answer)
		assert.Equal(t, want, changesOf(report))
		assert.Equal(t, []int{1, 3, 2}, []int{report.Created, report.Updated, report.Unchanged})
		assert.Equal(t, "Safety(PUMP-3 PUMP-5 PUMP-2) PUMP-4 2", a.outline())
		assert.Equal(t, []string{"The pump shall stop within 3 s.", "20", "Medium", ""}, []string{a.text(stop, vocab.DCTitle), a.text(stop, effort), a.text(valve, risk), a.text(valve, effort)})
		assert.Equal(t, []string{string(stop)}, a.Values("/resources/PUMP-5", vocab.RM+"elaborates"))
		assertValid(t, a.export(doc))

		before = a.version()
		a.mustImport(answer)
		assert.Equal(t, before, a.version())
	})
}

func TestAValueThatBothSidesChangedStopsTheImport(t *testing.T) {
	t.Parallel()
	withEachTool(t, func(t *testing.T, isForgetful bool) {
		a := newApp(t, pump(t))
		s := newSupplier(t, a.export(doc))
		s.replace("quiet", "silent")
		s.object("stop").Value("effort").Text = "14"
		s.object("valve").Value("effort").Text = "4"
		s.object("valve").Value("risk").Choices = []string{"risk-high"}
		answer := s.answer(isForgetful)
		a.Set(stop, `custom:effort 20`)
		a.Set(valve, `custom:effort 5 ; custom:risk "High"`)

		before := a.version()
		report, err := a.importAs(access.Operator, answer, reqif.Options{})
		require.ErrorIs(t, err, fault.ReqIFConflicts)
		assert.Equal(t, []string{
			"conflict PUMP-2 Effort: 20 | 14", "conflict PUMP-3 Effort: 5 | 4", "taken PUMP-4 Description: The pump shall be quiet. | The pump shall be silent.",
		}, changesOf(report))
		assert.Equal(t, before, a.version())

		// A choice holds only for the values that were seen.
		options := reqif.Options{Resolve: map[string]reqif.Side{report.Changes[0].Key: reqif.Theirs, "PUMP-3": reqif.Ours}}
		a.Set(stop, `custom:effort 21`)
		_, err = a.importAs(access.Operator, answer, options)
		require.ErrorIs(t, err, fault.ReqIFConflicts)
		a.Set(stop, `custom:effort 20`)
		_, err = a.importAs(access.Operator, answer, options)
		require.NoError(t, err)
		assert.Equal(t, []string{"14", "5"}, []string{a.text(stop, effort), a.text(valve, effort)})
		assert.Equal(t, []string{"kept PUMP-3 Effort: 5 | 4"}, changesOf(a.mustImport(answer)))
	})
}

func TestASupplierEditsWhatWeHadEditedBeforeTheExport(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	a.Set(stop, `custom:effort 20`)
	a.Set(valve, `custom:effort 5`)
	s := newSupplier(t, a.export(doc))
	s.object("stop").Value("effort").Text = "22"
	a.Set(valve, `custom:effort 6`)
	preview := func(isForgetful bool) []string {
		report, _ := a.importAs(access.Operator, s.answer(isForgetful), reqif.Options{DryRun: true}) // the changes show a conflict
		return changesOf(report)
	}
	want := []string{"taken PUMP-2 Effort: 20 | 22", "kept PUMP-3 Effort: 6 | 5"}
	assert.Equal(t, want, preview(false))
	s.Extensions = nil
	assert.Equal(t, want, preview(false), "the times tell what was sent")
	assert.Equal(t, []string{"conflict PUMP-2 Effort: 20 | 22", want[1]}, preview(true), "nothing tells")
}

func TestASupplierTakesBackOurEdit(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	a.Set(stop, `custom:effort 20`)
	s := newSupplier(t, a.export(doc))
	s.object("stop").Value("effort").Text = "12"
	assert.Equal(t, []string{"taken PUMP-2 Effort: 20 | 12"}, changesOf(a.mustImport(s.answer(false))))
}

func TestTheFirstFileAgainUndoesNoEdit(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	a.Set(stop, `custom:effort 20 ; dcterms:title "Stop"`)
	a.Set(valve, `oslc_rm:elaborates </resources/PUMP-4>`)
	a.Delete(noise)
	a.edit(func(e *documents.Editor, at map[rdf.IRI]string) error {
		return e.Move(at[stop], documents.Where{Relation: documents.LastIn})
	})
	before := a.version()
	report := a.mustImport(pump(t))
	assert.Equal(t, before, a.version())
	assert.Equal(t, []string{"Objects that were deleted here stay deleted: PUMP-4"}, report.Warnings())
}

func TestAnObjectThatTheFileLacksStays(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	s := newSupplier(t, a.export(doc))
	s.Objects = slices.DeleteFunc(s.Objects, func(e *model.Element) bool { return e.ID == "noise" })
	assert.Equal(t, []string{"Objects that a document has here, and the file lacks, stay: PUMP-4"}, a.mustImport(s.answer(false)).Warnings())
	assert.Equal(t, pumpOutline, a.outline())
}

func TestAFileWithFewerAttributesKeepsTheOthers(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	s := newSupplier(t, a.export(doc))
	s.Types[0].Definitions = slices.DeleteFunc(s.Types[0].Definitions, func(d *model.Definition) bool { return d.ID == "effort" || d.ID == "text" })
	for _, e := range s.Objects {
		e.Values = slices.DeleteFunc(e.Values, func(v model.Value) bool { return v.Definition == "effort" || v.Definition == "text" })
	}
	s.Relations, s.Types = nil, slices.DeleteFunc(s.Types, func(t *model.Type) bool { return t.Of == model.Relation })
	s.object("stop").Value("agreed").Text = "false"
	answer := s.answer(true)
	assert.Equal(t, []string{"taken PUMP-2 Agreed: true | false"}, changesOf(a.mustImport(answer)))
	a.assertChangesNothing(answer)
	lost := factsOf(t, pump(t, `THE-VALUE="true"`, `THE-VALUE="false"`)).lostIn(factsOf(t, a.export(doc)), func(fact string) bool {
		return strings.HasPrefix(fact, "LAST-CHANGE")
	})
	assert.Empty(t, slices.DeleteFunc(lost, func(fact string) bool { return strings.Contains(fact, "at-") }))
}

func TestTwoMovesOfOnePlaceConflict(t *testing.T) {
	t.Parallel()
	for side, want := range map[reqif.Side]string{reqif.Ours: "Safety(PUMP-2) PUMP-4 PUMP-3", reqif.Theirs: "Safety(PUMP-2) PUMP-4(PUMP-3)"} {
		a := newApp(t, pump(t))
		s := newSupplier(t, a.export(doc))
		top := s.Specifications[0].Children
		top[0].Children, top[1].Children = top[0].Children[:1], top[0].Children[1:]
		a.edit(func(e *documents.Editor, at map[rdf.IRI]string) error {
			return e.Move(at[valve], documents.Where{Relation: documents.LastIn})
		})
		_, err := a.importAs(access.Operator, s.answer(false), reqif.Options{})
		require.ErrorIs(t, err, fault.ReqIFConflicts)
		_, err = a.importAs(access.Operator, s.answer(false), reqif.Options{Prefer: side})
		require.NoError(t, err)
		assert.Equal(t, want, a.outline())
	}
}

func TestAChangedPictureIsAChange(t *testing.T) {
	t.Parallel()
	a := newApp(t, withPicture(t, "a.png", "in/a.png"))
	s := newSupplier(t, a.export(doc))
	s.files["in/a.png"] = "other pixels"
	assert.Equal(t, 1, a.mustImport(s.answer(false)).Updated)
	files := slices.Collect(maps.Values(unpack(t, a.export(doc))))
	assert.Contains(t, files, "other pixels")
	assert.NotContains(t, files, "pixels")
}

func TestAnExcerptHasTheWordsThatDiffer(t *testing.T) {
	t.Parallel()
	const far = "1 2 3 4 5 6 7 8 9 10 11 12 "
	assert.Equal(t, reqif.Excerpt{Before: "… " + far, Ours: "a ", Theirs: "b c ", After: far + "…"}, reqif.Change{Ours: "0 " + far + "a " + far + "z", Theirs: "0 " + far + "b c " + far + "z"}.Excerpt())
	assert.Equal(t, reqif.Excerpt{Ours: "a"}, reqif.Change{Ours: "a"}.Excerpt())
}
