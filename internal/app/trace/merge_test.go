package trace_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/testutil/apptest"
)

func TestAMergeCarriesConfirmations(t *testing.T) {
	change := func(title string) func(*apptest.App) {
		return func(in *apptest.App) { in.Set(requirement, `dcterms:title "`+title+`"`) }
	}
	confirmIn := func(in *apptest.App) { require.NoError(t, confirm(in, access.Operator, resource.Precondition{})) }
	describe := func(in *apptest.App) { in.Set(requirement, `dcterms:description "More"`) }
	type steps = []func(*apptest.App)
	for name, c := range map[string]struct {
		before, source, target steps
		wantSuspect            bool
	}{
		"changed and confirmed in the source":   {source: steps{change("B"), confirmIn}},
		"only confirmed in the source":          {before: steps{change("B")}, source: steps{confirmIn}},
		"not confirmed":                         {source: steps{change("B")}, wantSuspect: true},
		"changed again after its confirmation":  {source: steps{change("B"), confirmIn, change("C")}, wantSuspect: true},
		"changed in the target too":             {source: steps{change("B"), confirmIn}, target: steps{describe}, wantSuspect: true},
		"confirmed in the target before merged": {source: steps{change("B")}, target: steps{describe, confirmIn}, wantSuspect: true},
	} {
		t.Run(name, func(t *testing.T) {
			a := apptest.New(t)
			service, main := configurations.New(a.Service, nil), configurations.MainIRI("main")
			take := func(in *apptest.App, all steps) {
				for _, step := range all {
					step(in)
				}
			}
			a.Create("main/requirements", titled)
			a.Create("main/changes", titled+`oslc_cm:implementsRequirement </resources/1>`)
			take(a, c.before)
			baseline, err := service.AddBaseline(t.Context(), access.Operator, apptest.Site(t), main, configurations.Draft{Name: "baseline"})
			require.NoError(t, err)
			var stream *configurations.Configuration
			require.NoError(t, service.Write(t.Context(), access.Operator, func(w *resource.Writer) (err error) {
				stream, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "stream"})
				return err
			}))
			take(a.In(stream.Context()), c.source)
			take(a, c.target)
			_, err = service.Merge(t.Context(), access.Operator, configurations.MergeRequest{From: stream.IRI, Into: main})
			require.NoError(t, err)
			assert.Equal(t, c.wantSuspect, isSuspect(t, a, "/resources/2"))
			assert.Equal(t, c.before != nil, isSuspect(t, a.In(baseline.Context()), "/resources/2"), "the baseline stays as it was")
			change("Later")(a)
			assert.True(t, isSuspect(t, a, "/resources/2"))
		})
	}
}
