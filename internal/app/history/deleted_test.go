package history_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
)

func TestDeletedResourcesAreListedForWriters(t *testing.T) {
	a := apptest.New(t)
	a.Create("main/changes", `dcterms:title "Alive"`)
	pump, valve := a.Create("main/changes", `dcterms:title "Pump leaks"`), a.Create("main/requirements", `dcterms:title "Valve" ; dcterms:description "Never leaks"`)
	a.Delete(valve)
	a.Delete(a.Create("other/changes", `dcterms:title "Öl"`))
	require.NoError(t, a.DeleteAs(apptest.Writer, pump))
	for _, c := range []struct {
		caller access.Caller
		page   history.DeletedPage
		want   []string
		next   uint64
		err    error
	}{
		{caller: access.Operator, page: history.DeletedPage{Limit: 9}, want: []string{"Pump leaks" + string(apptest.Writer.Person), "Öl", "Valve"}},
		{caller: access.Operator, page: history.DeletedPage{Limit: 1, Skip: 1}, want: []string{"Öl"}, next: 4},
		{caller: access.Operator, page: history.DeletedPage{Limit: 1, From: 4}, want: []string{"Valve"}},
		{caller: access.Operator, page: history.DeletedPage{Limit: 9, Project: "other"}, want: []string{"Öl"}},
		{caller: access.Operator, page: history.DeletedPage{Limit: 9, Words: "ol"}, want: []string{"Öl"}},
		{caller: apptest.Writer, page: history.DeletedPage{Limit: 9, Words: "LEAK val"}, want: []string{"Valve"}},
		{caller: apptest.OtherWriter, page: history.DeletedPage{Limit: 9}, want: []string{"Öl"}},
		{caller: apptest.OtherWriter, page: history.DeletedPage{Limit: 9, Project: "main"}, err: fault.NoSuchProject},
		{caller: apptest.Reader, page: history.DeletedPage{Limit: 9, Project: "main"}, err: fault.NotPermitted},
		{caller: apptest.Reader, page: history.DeletedPage{Limit: 9}, err: fault.NotPermitted},
	} {
		a.ReadAs(c.caller, func(r *resource.Reader) {
			var got []string
			next, err := history.Deleted(r, c.page, func(d history.Deletion) { got = append(got, d.Title()+string(d.By)) })
			require.ErrorIs(t, err, c.err, "%+v", c)
			assert.Equal(t, c.want, got, "%+v", c)
			assert.Equal(t, c.next, next, "%+v", c)
		})
	}
}

func TestAPageOfDeletedResourcesCostsTheSameInALargeStore(t *testing.T) {
	cost := func(size int) (allocations float64) {
		a := apptest.New(t)
		a.CreateMany(size, "main/teams", `dcterms:title "T"`)
		for range 2 {
			a.Delete(a.Create("main/changes", `dcterms:title "Gone"`))
			a.CreateMany(size, "main/teams", `dcterms:title "T"`)
		}
		a.Read(func(r *resource.Reader) {
			allocations = testing.AllocsPerRun(3, func() {
				count := 0
				_, err := history.Deleted(r, history.DeletedPage{Limit: 9}, func(history.Deletion) { count++ })
				require.NoError(t, err)
				require.Equal(t, 2, count)
			})
		})
		return allocations
	}
	assert.Less(t, cost(1500), 2*cost(15))
}
