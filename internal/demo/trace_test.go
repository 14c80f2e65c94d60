package demo_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/demo"
	"oslcd/store"
)

func TestTheDemoHasEveryKindOfCoverageAndASuspectLink(t *testing.T) {
	s, err := store.Open(t.TempDir(), store.Options{})
	require.NoError(t, err)
	defer s.Close()
	service := resource.New(s, resource.DefaultQueryTimeout)
	_, err = demo.Fill(t.Context(), service)
	require.NoError(t, err)
	require.NoError(t, service.Read(t.Context(), access.Operator, func(r *resource.Reader) error {
		g, err := trace.Read(r)
		require.NoError(t, err)
		scope := g.OfProject(r.Projects()[0], nil)
		for _, coverage := range trace.Coverages {
			assert.NotZero(t, scope.Figures().Groups[coverage.String()], coverage)
		}
		changed := scope.Suspects()[0]
		assert.Equal(t, []string{"NEED-1", "SYS-1"}, []string{changed.Upstream.Identifier(), changed.Downstream.Identifier()})
		assert.Equal(t, []string{"Draft", "Approved"}, []string{changed.Upstream.State, changed.Downstream.State})
		need, err := r.Get(changed.Upstream.IRI)
		require.NoError(t, err)
		assert.True(t, need.Position().Lapsed)
		return nil
	}))
}
