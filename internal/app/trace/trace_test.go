package trace_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
)

const (
	requirement rdf.IRI = "/resources/1"
	change      rdf.IRI = "/resources/2"
	titled              = `dcterms:title "A" ; `
)

func isSuspect(t *testing.T, a *apptest.App, other rdf.IRI) (suspect bool) {
	t.Helper()
	of := a.Get(requirement)
	a.Read(func(r *resource.Reader) {
		var err error
		suspect, err = trace.IsSuspect(r, of, other.Term())
		require.NoError(t, err)
	})
	return suspect
}

func confirm(a *apptest.App, caller access.Caller, condition resource.Precondition) error {
	return a.WriteAs(caller, func(w *resource.Writer) error { return trace.Confirm(w, requirement, condition, change.Term()) })
}

func TestALinkIsSuspectFromAChangeOfTheRequirementUntilItIsConfirmed(t *testing.T) {
	for link, holder := range map[string]rdf.IRI{
		`oslc_rm:implementedBy </resources/2>`:         requirement,
		`oslc_rm:trackedBy </resources/2>`:             requirement,
		`oslc_cm:implementsRequirement </resources/1>`: change,
		`oslc_cm:affectsRequirement </resources/1>`:    change,
	} {
		t.Run(link, func(t *testing.T) {
			a := apptest.New(t)
			a.Create("main/requirements", titled)
			a.Create("main/changes", titled)
			a.Set(requirement, `dcterms:title "Before the link"`)
			assert.False(t, isSuspect(t, a, change), "not linked")
			a.Set(holder, link)
			a.Set(change, `dcterms:title "B"`)
			a.Set(requirement, `oslc_rm:validatedBy <https://tests.example/1>`)
			assert.False(t, isSuspect(t, a, change), "neither the other end nor a new link counts")

			a.Set(requirement, `dcterms:title "After the link"`)
			a.Set(change, `dcterms:title "C"`)
			require.ErrorIs(t, confirm(a, apptest.Reader, resource.Precondition{}), fault.NotPermitted)
			require.ErrorIs(t, confirm(a, apptest.Writer, resource.Precondition{Match: []string{"stale"}}), fault.ConcurrentChange)
			assert.True(t, isSuspect(t, a, change))

			tag := a.Get(requirement).Tag()
			require.NoError(t, confirm(a, apptest.Writer, resource.Precondition{Match: []string{tag}}))
			assert.False(t, isSuspect(t, a, change))
			assert.True(t, isSuspect(t, a, "https://tests.example/1"), "each link is confirmed separately")
			assert.Equal(t, tag, a.Get(requirement).Tag())

			a.Set(requirement, `dcterms:description "Again"`)
			assert.True(t, isSuspect(t, a, change))
			a.Delete(change)
			assert.False(t, isSuspect(t, a, change))
		})
	}
}

func TestImportedLinksAreJudgedByTheirOwnDates(t *testing.T) {
	modified := func(year string) string {
		return titled + `dcterms:modified "` + year + `-01-01T00:00:00Z"^^xsd:dateTime ; `
	}
	const link = `oslc_cm:implementsRequirement </resources/1>`
	a := apptest.New(t)
	a.Import("main/changes", "/resources/newer", modified("2021")+link)
	a.Import("main/requirements", requirement, modified("2020"))
	a.Import("main/changes", "/resources/older", modified("2019")+link)
	assert.True(t, isSuspect(t, a, "/resources/older"))
	assert.False(t, isSuspect(t, a, "/resources/newer"))

	a.Import("main/requirements", requirement, modified("2022"))
	assert.True(t, isSuspect(t, a, "/resources/newer"), "a new date alone is a change")
}

func TestCoverage(t *testing.T) {
	a := apptest.New(t)
	a.Import("main/changes", "/resources/open", titled+`oslc_cm:implementsRequirement </resources/mixed>`)
	a.Import("main/changes", "/resources/closed", titled+`oslc_cm:status "Closed" ; oslc_cm:implementsRequirement </resources/backward>`)
	a.Import("main/changes", "/resources/deleted", titled)
	a.Import("other/changes", "/resources/secret", titled+`oslc_cm:implementsRequirement </resources/hidden>`)
	for identifier, links := range map[string]string{
		"none": "", "backward": "", "hidden": "",
		"forward":  `oslc_rm:implementedBy </resources/closed>`,
		"mixed":    `oslc_rm:implementedBy </resources/closed>`,
		"dangling": `oslc_rm:implementedBy </resources/deleted>`,
		"remote":   `oslc_rm:implementedBy <https://tracker.example/1>`,
	} {
		a.Import("main/requirements", resource.IRIOf(identifier), titled+links)
	}
	a.Delete("/resources/deleted")
	in := a.Collection("main/requirements")
	meeting := func(caller access.Caller, where query.Condition) (identifiers []string) {
		a.ReadAs(caller, func(r *resource.Reader) {
			found, _, err := listing.Find(r, listing.Listing{In: in, Query: query.Query{Where: where}})
			require.NoError(t, err)
			for _, each := range found {
				identifiers = append(identifiers, each.Identifier())
			}
		})
		return identifiers
	}
	assert.ElementsMatch(t, []string{"backward", "forward", "mixed", "remote"}, meeting(apptest.Reader, trace.Implementation.Covered()))
	assert.ElementsMatch(t, []string{"backward", "forward", "mixed", "remote", "hidden"}, meeting(access.Operator, trace.Implementation.Covered()))
	assert.ElementsMatch(t, []string{"backward", "forward"}, meeting(apptest.Reader, trace.Finished()))
	assert.Empty(t, meeting(apptest.Reader, trace.Validation.Covered()))
}

func TestOneRequirementsManyLinksDoNotHideThoseOfAnother(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(3, "main/requirements", titled)
	a.CreateMany(5, "main/changes", titled+`oslc_cm:implementsRequirement </resources/1>`) // 4 to 8
	a.Create("other/changes", titled+`oslc_cm:implementsRequirement </resources/2>`)
	a.Create("main/changes", titled+`oslc_cm:implementsRequirement </resources/2>`)
	a.Set("/resources/2", `oslc_rm:implementedBy <https://tracker.example/1>, </resources/10>`)
	a.Set(requirement, `dcterms:title "Changed"`)
	requirements := []*resource.Resource{a.Get(requirement), a.Get("/resources/2"), a.Get("/resources/3")}
	target := func(iri rdf.IRI, suspect bool) trace.Target {
		return trace.Target{Link: graphs.Link{Target: iri.Term()}, Suspect: suspect}
	}
	a.ReadAs(apptest.Reader, func(r *resource.Reader) {
		targets, err := trace.FindTargets(r, requirements, trace.Implementation, 2)
		require.NoError(t, err)
		assert.Equal(t, []trace.Targets{
			{First: []trace.Target{target("/resources/4", true), target("/resources/5", true)}, More: 3},
			{First: []trace.Target{target("https://tracker.example/1", false), target("/resources/10", false)}},
			{},
		}, targets)
		targets, err = trace.FindTargets(r, requirements[:2], trace.Implementation, 1)
		require.NoError(t, err)
		assert.Equal(t, []trace.Targets{
			{First: []trace.Target{target("/resources/4", true)}, More: 4},
			{First: []trace.Target{target("https://tracker.example/1", false)}, More: 1},
		}, targets)
	})
}
