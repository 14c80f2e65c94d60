package trace

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/internal/testutil/apptest"
)

func TestPrepareBuildsTheIndexOnlyForRequirements(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	a.Create("main/changes", `dcterms:title "A" ; oslc_cm:testedByTestCase <https://tests.example/1>`)
	require.NoError(t, Prepare(t.Context(), a.Service))
	a.Read(func(r *resource.Reader) { assert.Nil(t, resource.Shared[indexes](r).main.index.Load()) })

	a.Create("main/requirements", `dcterms:title "B"`)
	require.NoError(t, Prepare(t.Context(), a.Service))
	a.ReadAs(apptest.Reader, func(r *resource.Reader) {
		prepared := resource.Shared[indexes](r).main.index.Load()
		g, err := Read(r)
		require.NoError(t, err)
		assert.Same(t, prepared, g.index)
	})
}
