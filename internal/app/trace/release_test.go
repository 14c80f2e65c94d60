package trace_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

// readyRelease returns a store with a release v whose change c has implemented the requirement r, which the case t shows to hold.
func readyRelease(t *testing.T) *apptest.App {
	t.Helper()
	a := apptest.New(t)
	a.Import("main/releases", "/resources/v", titled)
	a.Import("main/requirements", "/resources/r", titled)
	a.Import("main/changes", "/resources/c", titled+`oslc_cm:status "Closed" ; oslcd:release </resources/v> ; oslc_cm:implementsRequirement </resources/r>`)
	a.Import("main/testCases", "/resources/t", titled+`oslc_qm:validatesRequirement </resources/r>`)
	a.Import("main/environments", "/resources/linux", titled)
	a.Import("main/environments", "/resources/windows", titled)
	addResult(a, "/resources/t", "passed", "")
	return a
}

func addResult(a *apptest.App, test rdf.IRI, status, more string) {
	a.Create("main/testResults", titled+`oslc_qm:reportsOnTestCase <`+string(test)+`> ; oslc_qm:status "`+status+`" ; `+more)
}

func TestWhatStopsARelease(t *testing.T) {
	t.Parallel()
	const planned, derived = `oslcd:release </resources/v> ; oslc_qm:usesTestCase </resources/other>`, `oslc_rm:satisfies </resources/r> ; oslc_rm:validatedBy </resources/other>`
	for name, c := range map[string]struct {
		collection, links, status string
		failing, notRun           int
	}{
		"a planned case that was not run":            {"testPlans", planned, "", 0, 1},
		"a planned case that is blocked":             {"testPlans", planned, "blocked", 0, 1},
		"a planned case that failed":                 {"testPlans", planned, "failed", 1, 0},
		"not a planned case that was skipped":        {"testPlans", planned, "skipped", 0, 0},
		"not the case of a plan for no release":      {"testPlans", `oslc_qm:usesTestCase </resources/other>`, "failed", 0, 0},
		"a change's test that was not run":           {"changes", `oslc_cm:status "Closed" ; oslcd:release </resources/v> ; oslc_cm:testedByTestCase </resources/other>`, "", 0, 1},
		"a derived requirement that fails":           {"requirements", derived, "failed", 1, 0},
		"an affected requirement that fails":         {"requirements", `oslc_rm:affectedBy </resources/c> ; oslc_rm:validatedBy </resources/other>`, "failed", 1, 0},
		"not an obsolete derived requirement":        {"requirements", derived + ` ; oslcd:reviewState "Obsolete"`, "failed", 0, 0},
		"not an obsolete requirement without a test": {"requirements", `oslc_rm:implementedBy </resources/c> ; oslcd:reviewState "Obsolete"`, "", 0, 0},
	} {
		a := readyRelease(t)
		require.True(t, scopeOf(t, a, "/resources/v").Readiness(time.Now()).IsReady())
		a.Import("main/testCases", "/resources/other", titled)
		a.Create("main/"+c.collection, titled+c.links)
		if c.status != "" {
			addResult(a, "/resources/other", c.status, "")
		}
		r := scopeOf(t, a, "/resources/v").Readiness(time.Now())
		assert.Equal(t, [2]int{c.failing, c.notRun}, [2]int{len(r.Failing), len(r.NotRun)}, name)
		assert.Equal(t, c.failing+c.notRun == 0, r.IsReady(), name)
	}
}

func TestAPassDoesNotHideTheSameBuildsFailureInAnotherEnvironment(t *testing.T) {
	t.Parallel()
	a := readyRelease(t)
	plan := a.Get(a.Create("main/testPlans", titled+`oslc_qm:usesTestCase </resources/t>`))
	for _, step := range []struct {
		build, environment, status string
		want                       quality.Verdict
	}{
		{"1", "windows", "failed", quality.Failed},
		{"1", "linux", "passed", quality.Failed},
		{"1", "windows", "passed", quality.Passed},
		{"2", "windows", "error", quality.Error},
		{"2", "linux", "skipped", quality.Error},
		{"3", "linux", "passed", quality.Passed},
	} {
		addResult(a, "/resources/t", step.status, `oslcd:build "`+step.build+`" ; oslcd:environment </resources/`+step.environment+`>`)
		s := scopeOf(t, a, "/resources/v")
		assert.Equal(t, step.want, s.Latest(s.Item("/resources/t")).Verdict, step)
		assert.Equal(t, step.want == quality.Passed, s.Readiness(time.Now()).IsReady(), step)
		a.Read(func(r *resource.Reader) {
			progress, err := quality.ProgressOf(r, plan)
			require.NoError(t, err)
			assert.Equal(t, step.want, progress.Cases[0].Verdict, "the plan after %v", step)
		})
	}
}

func TestAnObsoleteRequirementProvesNothingOfItsParent(t *testing.T) {
	t.Parallel()
	a := readyRelease(t)
	need := a.Create("main/requirements", titled+`oslc_rm:satisfiedBy </resources/r>`)
	for _, step := range []struct {
		action  string
		counted int
	}{{"retire", 1}, {"redraft", 2}} {
		require.NoError(t, a.UpdateAs(access.Operator, "/resources/r", resource.Update{Partial: true, Action: step.action}))
		s := scopeOf(t, a, "")
		_, hasDerived := s.Derived(s.Item(need))
		assert.Equal(t, step.counted == 2, hasDerived, step.action)
		assert.Equal(t, step.counted, s.Figures().Total, step.action)
		assert.Contains(t, treeOf(s), ".r", "the tree still shows it")
	}
}

func TestOnlyAPassEndsAFailureForARelease(t *testing.T) {
	t.Parallel()
	a := readyRelease(t)
	a.Import("main/testCases", "/resources/unlinked", titled)
	for _, step := range []struct {
		status  string
		failing int
	}{{"skipped", 0}, {"failed", 1}, {"skipped", 1}, {"blocked", 1}, {"passed", 0}, {"skipped", 0}} {
		addResult(a, "/resources/unlinked", step.status, `oslcd:release </resources/v>`)
		r := scopeOf(t, a, "/resources/v").Readiness(time.Now())
		assert.Len(t, r.Failing, step.failing, step)
		assert.Equal(t, step.failing == 0, r.IsReady(), step)
	}
}

func TestWhatALinkLeadsToIsNotKnownIfItMayBeHidden(t *testing.T) {
	t.Parallel()
	const change, derived = `oslc_cm:status "Closed" ; oslcd:release </resources/v> ; `, `oslc_rm:satisfies </resources/r> ; `
	for name, c := range map[string]struct{ collection, link, hidden string }{
		"a requirement's test":         {"requirements", `oslc_rm:implementedBy </resources/c> ; oslc_rm:validatedBy`, "testCases"},
		"a derived requirement's test": {"requirements", derived + `oslc_rm:validatedBy`, "testCases"},
		"a derived requirement":        {"requirements", derived + `oslc_rm:satisfiedBy`, "requirements"},
		"a defect":                     {"requirements", derived + `oslc_rm:affectedBy`, "defects"},
		"a change's test":              {"changes", change + `oslc_cm:testedByTestCase`, "testCases"},
		"a change's requirement":       {"changes", change + `oslc_cm:implementsRequirement`, "requirements"},
		"a planned case":               {"testPlans", `oslcd:release </resources/v> ; oslc_qm:usesTestCase`, "testCases"},
	} {
		a := readyRelease(t)
		a.Create("main/"+c.collection, titled+c.link+" </resources/hidden>")
		for stage, change := range []func(){func() {}, func() { a.Import("other/"+c.hidden, "/resources/hidden", titled) }, func() { a.Delete("/resources/hidden") }} {
			change()
			a.ReadAs(apptest.Reader, func(reader *resource.Reader) {
				release, err := reader.Get("/resources/v")
				require.NoError(t, err)
				s, err := graphOf(t, reader).Of(release)
				require.NoError(t, err)
				r := s.Readiness(time.Now())
				assert.Equal(t, 1, r.Unknown, "%s, stage %d", name, stage)
				assert.Equal(t, [3]bool{false, false, true}, [3]bool{r.IsReady(), r.IsStopped(), r.IsPartial}, "%s, stage %d", name, stage)
			})
		}
		assert.Zero(t, scopeOf(t, a, "/resources/v").Readiness(time.Now()).Unknown, "%s, for one who sees that it is deleted", name)
	}
}
