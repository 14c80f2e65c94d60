package trace_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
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
			take := func(in *apptest.App, all steps) {
				for _, step := range all {
					step(in)
				}
			}
			a.Create("main/requirements", titled)
			a.Create("main/changes", titled+`oslc_cm:implementsRequirement </resources/1>`)
			take(a, c.before)
			baseline, stream := branchOf(t, a)
			take(a.In(stream.Context()), c.source)
			take(a, c.target)
			mergeIntoMain(t, a, stream)
			assert.Equal(t, c.wantSuspect, isSuspect(t, a, "/resources/2"))
			assert.Equal(t, c.before != nil, isSuspect(t, a.In(baseline.Context()), "/resources/2"), "the baseline stays as it was")
			change("Later")(a)
			assert.True(t, isSuspect(t, a, "/resources/2"))
		})
	}
}

func branchOf(t *testing.T, a *apptest.App) (baseline, stream *configurations.Configuration) {
	t.Helper()
	a.Write(func(w *resource.Writer) (err error) {
		baseline, err = configurations.AddBaseline(w, configurations.MainIRI("main"), configurations.Draft{Name: "baseline", AdjustName: true})
		if err == nil {
			stream, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "stream", AdjustName: true})
		}
		return err
	})
	return baseline, stream
}

func mergeIntoMain(t *testing.T, a *apptest.App, from *configurations.Configuration) {
	t.Helper()
	_, err := configurations.New(a.Service, nil).Merge(t.Context(), access.Operator, configurations.MergeRequest{From: from.IRI, Into: configurations.MainIRI("main")})
	require.NoError(t, err)
}

func TestAMergeBringsALinkWithItsFlag(t *testing.T) {
	t.Parallel()
	edit := func(in *apptest.App) { in.Set(requirement, `dcterms:title "B"`) }
	confirmIn := func(in *apptest.App) { require.NoError(t, confirm(in, access.Operator, resource.Precondition{})) }
	for holder, triple := range map[rdf.IRI]string{requirement: `oslc_rm:implementedBy </resources/2>`, change: `oslc_cm:implementsRequirement </resources/1>`} {
		link := func(in *apptest.App) { in.Set(holder, triple) }
		type steps = []func(*apptest.App)
		for name, c := range map[string]struct {
			source, target steps
			wantSuspect    bool
		}{
			"turned suspect in the source":          {source: steps{link, edit}, wantSuspect: true},
			"made for a text that the target lacks": {source: steps{link}, target: steps{edit}, wantSuspect: true},
			"made after the change":                 {source: steps{edit, link}},
			"confirmed in the source":               {source: steps{link, edit, confirmIn}},
		} {
			a := apptest.New(t)
			a.Create("main/requirements", titled)
			a.Create("main/changes", titled)
			_, stream := branchOf(t, a)
			for _, step := range c.source {
				step(a.In(stream.Context()))
			}
			for _, step := range c.target {
				step(a)
			}
			mergeIntoMain(t, a, stream)
			require.Equal(t, c.wantSuspect, isSuspect(t, a, change), "%s, held by %s", name, holder)
			if !c.wantSuspect {
				continue
			}
			upstream, since := a.Get(requirement), scopeOf(t, a, "").Suspects()[0].Suspect().Since
			a.Read(func(r *resource.Reader) {
				edits, err := trace.WhatChanged(r, upstream, since)
				require.NoError(t, err)
				require.Len(t, edits, 1, name)
				assert.Equal(t, "B", edits[0].Added[0].Target.Value(), name)
			})
			merged, _ := branchOf(t, a)
			confirmIn(a)
			assert.False(t, isSuspect(t, a, change), name)
			assert.True(t, isSuspect(t, a.In(merged.Context()), change), "a baseline keeps the flag")
			a.Set(requirement, `dcterms:title "C"`)
			assert.True(t, isSuspect(t, a, change), name)
		}
	}
}
