package configurations_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestCompareTellsTheKindsApartAndPages(t *testing.T) {
	a := newApp(t)
	a.CreateMany(6, "main/changes", titled+`dcterms:subject "a", "b", "c", "d"`)
	baseline := a.baseline(mainStream)
	a.Set("/resources/1", `dcterms:title "B"`)
	a.Set("/resources/2", `dcterms:title "Undone"`)
	a.Set("/resources/2", titled)
	a.setOrdered("/resources/3", `dcterms:subject "b", "c", "d", "a"`)
	a.Delete("/resources/4")
	a.comment(a.Create("main/changes", titled), "On a new one")
	a.comment("/resources/5", "Hello")
	a.Create("other/changes", titled)

	all := a.compare(baseline, mainStream, configurations.Page{Count: true})
	assert.Equal(t, configurations.Totals{Added: 1, Removed: 1, Changed: 2, Moved: 1}, all.Totals)
	require.Len(t, all.Differences, 5)
	edit := all.Differences[0].Edits
	require.Len(t, edit, 1)
	assert.Equal(t, vocab.DCTitle, edit[0].Property)
	assert.Equal(t, [][]graphs.Link{{{Target: rdf.String("A")}}, {{Target: rdf.String("B")}}}, [][]graphs.Link{edit[0].Removed, edit[0].Added})
	assert.Equal(t, []graphs.Link{{Target: rdf.String("a")}}, all.Differences[1].Edits[0].Moved)
	assert.Equal(t, rdf.IRI("/resources/5/comments/1"), all.Differences[4].Parts[0].IRI)

	var paged []configurations.Difference
	for page, more := (configurations.Page{Limit: 2}), true; more; more = page.Start != 0 {
		c := a.compare(baseline, mainStream, page)
		paged, page.Start = append(paged, c.Differences...), c.Next
	}
	assert.Equal(t, all.Differences, paged)

	from := a.resolve(baseline)
	a.ReadAs(apptest.OtherWriter, func(r *resource.Reader) {
		c, err := configurations.Compare(r, from, nil, configurations.Page{Count: true})
		require.NoError(t, err)
		assert.Equal(t, configurations.Totals{Added: 1}, c.Totals, "only the resource of other")
	})
}

func TestCompareAndMergeCostWhatHasChanged(t *testing.T) {
	var allocations [2]float64
	for i, size := range []int{100, 2000} {
		a := newApp(t)
		a.CreateMany(size, "main/changes", titled)
		baseline := a.baseline(mainStream)
		stream := a.stream(baseline)
		for n := range 10 {
			a.in(stream).Set(resource.IRIOf(strconv.Itoa(n+1)), `dcterms:title "B"`)
		}
		allocations[i] = testing.AllocsPerRun(3, func() {
			assert.Len(t, a.compare(baseline, stream, configurations.Page{}).Differences, 10)
			result, err := a.configurations.Merge(t.Context(), access.Operator, configurations.MergeRequest{From: stream, Into: mainStream, DryRun: true})
			require.NoError(t, err)
			assert.Equal(t, 10, result.Totals.Changed)
		})
	}
	assert.Less(t, allocations[1], 1.3*allocations[0])
}
