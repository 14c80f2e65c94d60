package trace_test

import (
	"bytes"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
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
		indexed := slices.ContainsFunc(graphOf(t, r).Suspects(), func(l trace.Link) bool { return l.Upstream.IRI == requirement && l.Downstream.IRI == other })
		assert.Equal(t, suspect, indexed, "the index agrees with the log")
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
		`oslc_rm:satisfiedBy </resources/2>`:           requirement,
		`oslc_rm:satisfies </resources/1>`:             change,
		`oslc_rm:decomposes </resources/1>`:            change,
	} {
		t.Run(link, func(t *testing.T) {
			a := apptest.New(t)
			a.Create("main/requirements", titled)
			if strings.Contains(link, "satisfie") || strings.Contains(link, "decomposes") {
				a.Create("main/requirements", titled)
			} else {
				a.Create("main/changes", titled)
			}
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

func graphOf(t *testing.T, r *resource.Reader) *trace.Graph {
	t.Helper()
	g, err := trace.Read(r)
	require.NoError(t, err)
	return g
}

// scopeOf returns the sorted scope of a resource or, for "", of the project main, as the operator sees it.
func scopeOf(t *testing.T, a *apptest.App, iri rdf.IRI) (s *trace.Scope) {
	t.Helper()
	a.Read(func(r *resource.Reader) {
		s = graphOf(t, r).OfProject(r.Catalog.Project("main"), nil)
		if iri != "" {
			res, err := r.Get(iri)
			require.NoError(t, err)
			s, err = s.Of(res)
			require.NoError(t, err)
		}
		require.NoError(t, s.Sort(r))
	})
	return s
}

// treeOf returns each row as a dot for each level, and its identifier. A repeated one has a star.
func treeOf(s *trace.Scope) string {
	var rows []string
	for row := range s.Tree() {
		rows = append(rows, strings.Repeat(".", row.Depth)+row.Downstream.Identifier()+map[bool]string{true: "*"}[row.Repeated])
	}
	return strings.Join(rows, " ")
}

func TestOnlyARealTestOrChangeCounts(t *testing.T) {
	a := apptest.New(t)
	a.Import("main/changes", "/resources/task", titled)
	a.Import("main/headings", "/resources/heading", titled+`oslc_qm:validatesRequirement </resources/byHeading>`)
	a.Import("main/testCases", "/resources/case", titled)
	for identifier, links := range map[string]string{
		"bySelf": `oslc_rm:validatedBy </resources/bySelf> ; oslc_rm:implementedBy </resources/bySelf>`, "byHeading": "",
		"byTask": `oslc_rm:validatedBy </resources/task> ; oslc_rm:implementedBy </resources/byCase>`, "byNothing": `oslc_rm:validatedBy </resources/missing>`,
		"byCase": `oslc_rm:validatedBy </resources/case>`, "elsewhere": `oslc_rm:validatedBy <https://tests.example/1>`,
	} {
		a.Import("main/requirements", resource.IRIOf(identifier), titled+links)
	}
	s, coverage := scopeOf(t, a, ""), map[string]string{}
	for _, item := range s.Members {
		coverage[item.Identifier()] = s.Status(item).Coverage.String()
	}
	assert.Equal(t, map[string]string{
		"bySelf": "no-test", "byHeading": "no-test", "byTask": "no-test", "byNothing": "no-test", "byCase": "not-run", "elsewhere": "unknown",
	}, coverage)
	assert.Zero(t, s.Figures().Groups["implemented"])
	assert.NotContains(t, treeOf(s), "heading")
}

func TestTheLatestResultGoesByItsDate(t *testing.T) {
	dated := func(property, year string) string {
		return `dcterms:` + property + ` "` + year + `-01-01T00:00:00Z"^^xsd:dateTime ; `
	}
	a := apptest.New(t)
	a.Import("main/requirements", requirement, titled+dated("modified", "2020"))
	a.Import("main/testCases", "/resources/case", titled+`oslc_qm:validatesRequirement </resources/1>`)
	for i, step := range [][3]string{{"2019", "passed", "outdated"}, {"2021", "passed", "passing"}, {"2020", "failed", "passing"}, {"2021", "error", "failing"}, {"2022", "skipped", "not-run"}} {
		a.Import("main/testResults", resource.IRIOf(fmt.Sprint("run", i)), titled+dated("created", step[0])+`oslc_qm:reportsOnTestCase </resources/case> ; oslc_qm:status "`+step[1]+`"`)
		assert.Equal(t, 1, scopeOf(t, a, "").Figures().Groups[step[2]], step)
	}
}

func TestATreeFollowsTheDocumentThroughCyclesAndAddedTypes(t *testing.T) {
	a := apptest.New(t)
	_, _, err := a.Service.AddShapes(t.Context(), access.Operator, apptest.Source(t, "risk.ttl", apptest.Shape("risks")+`
		[] a oslc:ResourceShape ; oslc:describes <urn:x:risks> ; oslc:property [ oslc:propertyDefinition <urn:x:reducedBy> ;
			oslc:valueType oslc:Resource ; oslc:range oslc_rm:Requirement ; oslcd:trace oslcd:Downstream ] .`))
	require.NoError(t, err)
	for identifier, links := range map[string]string{
		"a": "", "b": `oslc_rm:satisfies </resources/a>`, "c": `oslc_rm:decomposes </resources/a>`, "d": `oslc_rm:satisfies </resources/b>, </resources/c>`,
		"x": `oslc_rm:satisfies </resources/y>`, "y": `oslc_rm:satisfies </resources/x>`,
	} {
		a.Import("main/requirements", resource.IRIOf(identifier), titled+links)
	}
	a.Import("main/risks", "/resources/risk", titled+`<urn:x:reducedBy> </resources/a>`)
	assert.Equal(t, "risk .a ..b ...d ..c ...d* x .y ..x*", treeOf(scopeOf(t, a, "")))
	assert.Equal(t, "risk .a ..c ...d", treeOf(scopeOf(t, a, "/resources/c")), "what is above and below one item")

	document := a.Create("main/requirementCollections", titled+`oslc_rm:uses </resources/y>, </resources/c>, </resources/b>`)
	assert.Equal(t, "y .x ..y* c .d b .d*", treeOf(scopeOf(t, a, document)))
	a.Write(func(w *resource.Writer) error {
		e, err := documents.Edit(w, document, resource.Precondition{})
		if err == nil {
			_, err = e.Set([]*documents.Node{{Target: "/resources/b"}, {Target: "/resources/y"}, {Target: "/resources/c"}})
		}
		return err
	})
	s := scopeOf(t, a, document)
	assert.Equal(t, "b .d y .x ..y* c .d*", treeOf(s))
	assert.Equal(t, "0-2", s.Number(s.Item("/resources/y")))
	var heading *resource.Resource
	a.Write(func(w *resource.Writer) error {
		e, err := documents.Edit(w, document, resource.Precondition{})
		if err == nil {
			heading, err = e.Create(terms.OwnHeadingClass, apptest.Body(t, titled))
		}
		if err == nil {
			_, err = e.Set([]*documents.Node{{Target: heading.IRI, Children: []*documents.Node{{Target: "/resources/y"}}}})
		}
		return err
	})
	assert.Equal(t, "1-1", scopeOf(t, a, document).Number(s.Item("/resources/y")))
	a.Delete(heading.IRI)
	assert.Equal(t, "0-1", scopeOf(t, a, document).Number(s.Item("/resources/y")))
	assert.Empty(t, s.Suspects(), "not even the link that came before its target")

	a.Write(func(w *resource.Writer) error {
		risk, err := w.Get("/resources/risk")
		if err != nil {
			return err
		}
		_, err = trace.Derive(w, risk, trace.Derivations(risk)[0], func(body rdf.Description) (*resource.Resource, error) {
			body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String("Derived"))
			return w.Create(catalog.Collection{Project: risk.Project, Shape: risk.Project.Schema.ByClass(vocab.RMRequirementClass)}, body)
		})
		return err
	})
	assert.Equal(t, []string{"/resources/a", "/resources/3"}, a.Values("/resources/risk", "urn:x:reducedBy"))
}

func TestAChangeOfTheLogNamesTheLinksThatItMadeSuspect(t *testing.T) {
	a := apptest.New(t)
	a.Create("main/requirements", `dcterms:title "40 m"`)
	a.Create("main/requirements", titled+`oslc_rm:satisfies </resources/1>`)
	a.Set(requirement, `dcterms:title "35 m" ; dcterms:subject "range"`)
	a.Create("main/changes", titled+`oslc_cm:implementsRequirement </resources/1>`)
	a.Set(requirement, `dcterms:title "30 m"`)
	a.Set(requirement, `oslc_rm:trackedBy <https://tracker.example/1>`)
	a.Read(func(r *resource.Reader) {
		var made [][]trace.Suspect
		for change, err := range r.View.Changes(t.Context(), store.ChangeRange{OmitTriples: true}) {
			require.NoError(t, err)
			links, err := trace.MadeSuspect(r, change)
			require.NoError(t, err)
			made = append(made, links)
		}
		assert.Equal(t, [][]trace.Suspect{nil, nil, {{requirement, "/resources/2", 2, 5}}, nil, {{requirement, "/resources/3", 4, 5}}, nil}, made)

		res, err := r.Get(requirement)
		require.NoError(t, err)
		edits, err := trace.WhatChanged(r, res, 2)
		require.NoError(t, err)
		var shown []string
		for _, e := range edits {
			for _, v := range slices.Concat(e.Removed, e.Added) {
				shown = append(shown, v.Target.Value())
			}
		}
		assert.Equal(t, []string{"40 m", "30 m", "range"}, shown)
	})
}

func TestConfirmingTogetherLeavesWhatChangedMeanwhile(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(2, "main/requirements", titled)
	a.Create("main/changes", titled+`oslc_cm:implementsRequirement </resources/1>, </resources/2>`)
	a.Set(requirement, `dcterms:title "B"`)
	a.Set("/resources/2", `dcterms:title "B"`)
	var seen []trace.Suspect
	for _, l := range scopeOf(t, a, "").Suspects() {
		seen = append(seen, l.Suspect())
	}
	require.Len(t, seen, 2)
	a.Set(requirement, `dcterms:title "C"`)
	confirmAll := func(w *resource.Writer) error { return trace.ConfirmAll(w, seen) }
	require.ErrorIs(t, a.WriteAs(apptest.Reader, confirmAll), fault.NotPermitted)
	require.NoError(t, a.WriteAs(apptest.Writer, confirmAll))
	left := scopeOf(t, a, "").Suspects()
	require.Len(t, left, 1)
	assert.Equal(t, requirement, left[0].Upstream.IRI)
}

func TestARestoredBackupReplacesTheIndex(t *testing.T) {
	a := apptest.New(t)
	a.Create("main/requirements", titled)
	var backup bytes.Buffer
	require.NoError(t, a.Service.Store().Backup(t.Context(), &backup))
	a.Create("main/requirements", titled+`oslc_rm:satisfies </resources/1>`)
	assert.Equal(t, "1 .2", treeOf(scopeOf(t, a, "")))
	require.NoError(t, a.Service.Store().Restore(t.Context(), &backup, store.RestoreOptions{Force: true}))
	a.Create("main/requirements", titled)
	assert.Equal(t, "1 2", treeOf(scopeOf(t, a, "")))
}

func TestProgressHasTheDatesOfAnImport(t *testing.T) {
	date := func(property, day string) string {
		return property + ` "2020-03-` + day + `T12:00:00Z"^^xsd:dateTime ; `
	}
	const planned = titled + `oslcd:release </resources/v> ; `
	a := apptest.New(t)
	a.Import("main/releases", "/resources/v", titled)
	a.Import("main/changes", "/resources/a", planned+date("dcterms:created", "10")+date("oslc_cm:closeDate", "12")+`oslc_cm:status "Closed"`)
	a.Import("main/changes", "/resources/b", planned+date("dcterms:created", "11")+date("dcterms:modified", "13")+`oslc_cm:status "Resolved"`)
	progress := func(now time.Time) (points []string) {
		all := scopeOf(t, a, "/resources/v").Readiness(now).Progress
		for _, p := range all[len(all)-5:] {
			points = append(points, fmt.Sprintf("%d:%d/%d", p.Day.Day(), p.Done, p.Left))
		}
		return points
	}
	assert.Equal(t, []string{"9:0/0", "10:0/1", "11:0/2", "12:1/1", "13:2/0"}, progress(time.Now()))
	a.Set("/resources/b", `oslc_cm:status "Open"`)
	points := progress(time.Now())
	assert.Contains(t, points[3], ":2/0")
	assert.Contains(t, points[4], ":1/1", "it was reopened today")
}

func TestAWriteCostsTheIndexTheSameAtAnySize(t *testing.T) {
	allocations := func(size int) float64 {
		a := apptest.New(t)
		a.Create("main/requirements", titled)
		a.CreateMany(size, "main/requirements", titled+`oslc_rm:validatedBy <https://tests.example/1>`)
		scopeOf(t, a, "")
		fewest := math.Inf(1) // the store allocates in the background too
		for i := range 5 {
			a.Set(requirement, fmt.Sprintf(`dcterms:title "%d"`, i))
			a.Read(func(r *resource.Reader) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				graphOf(t, r)
				runtime.ReadMemStats(&after)
				fewest = min(fewest, float64(after.Mallocs-before.Mallocs))
			})
		}
		return fewest
	}
	assert.Less(t, allocations(500), 1.5*allocations(10))
}
