package resource_test

import (
	"errors"
	"fmt"
	"strconv"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

const includesApplication = vocab.Own + "includesApplication"

func restoreAs(a *apptest.App, caller access.Caller, iri rdf.IRI) (skipped []resource.SkippedLink, err error) {
	err = a.WriteAs(caller, func(w *resource.Writer) error {
		restored, err := w.Restore(iri, resource.Precondition{})
		if err == nil {
			skipped = restored.Skipped
		}
		return err
	})
	return skipped, err
}

func restore(t *testing.T, a *apptest.App, iri rdf.IRI) []resource.SkippedLink {
	t.Helper()
	skipped, err := restoreAs(a, access.Operator, iri)
	require.NoError(t, err)
	return skipped
}

func deleteInOneWrite(a *apptest.App, iris ...rdf.IRI) {
	var all []*resource.Resource
	for _, iri := range iris {
		all = append(all, a.Get(iri))
	}
	a.Write(func(w *resource.Writer) (err error) {
		for _, res := range all {
			w.WillDelete(res)
		}
		for _, res := range all {
			err = errors.Join(err, w.Delete(res.IRI, resource.Precondition{}))
		}
		return err
	})
}

// contentOf returns a resource's values in their order and with their labels, but for its date.
func contentOf(a *apptest.App, iri rdf.IRI) map[rdf.IRI][]graphs.Link {
	res, content := a.Get(iri), map[rdf.IRI][]graphs.Link{}
	for _, t := range res.Graph {
		if t.Subject == res.Subject() && t.Predicate != vocab.DCModified {
			content[t.Predicate] = graphs.LinksOf(res.Description(), t.Predicate)
		}
	}
	return content
}

func labelOn(property string, target rdf.IRI) string {
	return fmt.Sprintf(` . [] a rdf:Statement ; rdf:subject <urn:body> ; rdf:predicate %s ; rdf:object <%s> ; dcterms:title "label of %[2]s"`, property, target)
}

func permutations(n int) (all [][]int) {
	if n == 0 {
		return [][]int{nil}
	}
	for _, shorter := range permutations(n - 1) {
		for at := range n {
			all = append(all, append(append(append([]int{}, shorter[:at]...), n-1), shorter[at:]...))
		}
	}
	return all
}

func TestLinksReturnToTheirPlacesWithTheirLabels(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(5, "main/applications", `dcterms:title "App"`)
	apps := []rdf.IRI{"/resources/2", "/resources/5", "/resources/1"}
	release := a.Create("main/releases", `dcterms:title "R" ; oslcd:includesApplication </resources/4>, </resources/2>, </resources/5>, </resources/1>, </resources/3>`+
		labelOn("oslcd:includesApplication", apps[0])+labelOn("oslcd:includesApplication", "/resources/3"))
	want, id := contentOf(a, release), a.Get(apps[0]).UUID
	for _, together := range []bool{false, true} {
		for _, deleting := range permutations(3) {
			for _, restoring := range permutations(3) {
				if together {
					deleteInOneWrite(a, apps[deleting[0]], apps[deleting[1]], apps[deleting[2]])
				} else {
					for _, i := range deleting {
						a.Delete(apps[i])
					}
				}
				for back, i := range restoring {
					require.Len(t, a.Values(release, includesApplication), 2+back)
					require.Empty(t, restore(t, a, apps[i]))
				}
				require.Equal(t, want, contentOf(a, release), "together %v, deleted %v, restored %v", together, deleting, restoring)
			}
		}
	}
	assert.Equal(t, id, a.Get(apps[0]).UUID)
}

func TestWhatOneWriteDeletedComesBackWholeInAnyOrder(t *testing.T) {
	a := apptest.New(t)
	release := a.Create("main/releases", `dcterms:title "R"`)
	parent := a.Create("main/changes", `dcterms:title "Parent" ; oslcd:release </resources/1>`)
	child := a.Create("main/changes", `dcterms:title "Child" ; oslcd:release </resources/1> ; oslc_cm:parent </resources/2>`+labelOn("oslc_cm:parent", parent))
	all := []rdf.IRI{release, parent, child}
	wantParent, wantChild := contentOf(a, parent), contentOf(a, child)
	for _, deleting := range permutations(3) {
		for _, restoring := range permutations(3) {
			deleteInOneWrite(a, all[deleting[0]], all[deleting[1]], all[deleting[2]])
			for _, i := range restoring {
				restore(t, a, all[i])
			}
			require.Equal(t, wantParent, contentOf(a, parent), "deleted %v, restored %v", deleting, restoring)
			require.Equal(t, wantChild, contentOf(a, child), "deleted %v, restored %v", deleting, restoring)
		}
	}
}

// The clock of synctest stands still, so all writes have the same time.
func TestOnlyTheCommentsThatWentWithAResourceReturn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := apptest.New(t)
		iri := a.Create("main/changes", `dcterms:title "Leak"`)
		for _, text := range []string{"withdrawn", "first", "second"} {
			a.Write(func(w *resource.Writer) error {
				_, err := comments.Add(w, iri, comments.WithText(rdf.String(text)))
				return err
			})
		}
		a.Write(func(w *resource.Writer) error { return comments.Delete(w, iri, "1", resource.Precondition{}) })
		a.Delete(iri)
		restore(t, a, iri)
		of := a.Get(iri)
		a.Read(func(r *resource.Reader) {
			thread, _, err := comments.List(r, of, query.Page{})
			require.NoError(t, err)
			require.Len(t, thread, 2)
			assert.Equal(t, []string{"2", "first", "3", "second"}, []string{thread[0].Identifier(), thread[0].Text().Value(), thread[1].Identifier(), thread[1].Text().Value()})
		})
	})
}

func TestLinksThatCannotReturnAreReportedUnlessHidden(t *testing.T) {
	for role, wantOther := range map[access.Role]error{access.NoRole: nil, access.CanRead: fault.LinkHolderReadOnly} {
		a := apptest.New(t)
		release, next := a.Create("main/releases", `dcterms:title "R"`), a.Create("main/releases", `dcterms:title "Next"`)
		const member = `dcterms:title "C" ; oslcd:release </resources/1>`
		plain, moved, gone, other := a.Create("main/changes", member), a.Create("main/changes", member), a.Create("main/changes", member), a.Create("other/changes", member)
		a.Delete(release)
		a.Set(moved, `oslcd:release </resources/2>`)
		a.Delete(gone)

		caller := apptest.Member("walt", "main", access.CanWrite)
		caller.Projects["other"] = role
		skipped, err := restoreAs(a, caller, release)
		require.NoError(t, err)
		reasons := map[rdf.IRI]error{}
		for _, link := range skipped {
			reasons[link.Subject.IRI()] = link.Reason
		}
		for holder, want := range map[rdf.IRI]error{plain: nil, moved: fault.LinkReplaced, gone: fault.LinkHolderDeleted, other: wantOther} {
			require.ErrorIs(t, reasons[holder], want, holder)
		}
		assert.Equal(t, []string{string(release)}, a.Values(plain, vocab.OwnRelease))
		assert.Equal(t, []string{string(next)}, a.Values(moved, vocab.OwnRelease))
		assert.Empty(t, a.Values(other, vocab.OwnRelease))
	}
}

func TestARestoredResourceLosesItsOptionalLinksToDeletedOnes(t *testing.T) {
	a := apptest.New(t)
	release := a.Create("main/releases", `dcterms:title "R"`)
	change := a.Create("main/changes", `dcterms:title "C" ; oslcd:release </resources/1> ; rdfs:seeAlso </resources/1>`)
	a.Delete(change)
	a.Delete(release)
	skipped := restore(t, a, change)
	require.Len(t, skipped, 1)
	require.ErrorIs(t, skipped[0].Reason, fault.LinkTargetDeleted)
	assert.Empty(t, a.Values(change, vocab.OwnRelease))
	assert.Len(t, a.Values(change, vocab.RDFS+"seeAlso"), 1)
}

func TestARestorationThatBreaksARuleChangesNothing(t *testing.T) {
	a := apptest.New(t)
	refused := func(caller access.Caller, iri rdf.IRI, want error, mentions string) {
		t.Helper()
		version := a.Service.Store().Status().Version
		_, err := restoreAs(a, caller, iri)
		require.ErrorIs(t, err, want)
		assert.Contains(t, err.Error(), mentions)
		assert.Equal(t, version, a.Service.Store().Status().Version)
	}
	const period = `dcterms:title "Booked" ; oslcd:environment </resources/1> ;
		oslcd:startDate "2030-01-01T00:00:00Z"^^xsd:dateTime ; oslcd:endDate "2030-01-02T00:00:00Z"^^xsd:dateTime`
	environment, reservation := a.Create("main/environments", `dcterms:title "Lab"`), a.Create("main/environmentReservations", period)
	a.Delete(reservation)
	a.Delete(environment)
	refused(apptest.Writer, reservation, fault.RestoreFirst, `"Lab" (/resources/1)`)
	refused(apptest.Reader, environment, fault.NotPermitted, "writer")
	refused(apptest.OtherWriter, environment, fault.NoSuchResource, "/resources/1")
	restore(t, a, environment)
	refused(apptest.Writer, environment, fault.NotDeleted, "Lab")
	rival := a.Create("main/environmentReservations", period)
	refused(apptest.Writer, reservation, fault.Overlaps, string(rival))
	a.Delete(rival)
	restore(t, a, reservation)

	top := a.Create("main/changes", `dcterms:title "Top"`)
	middle := a.Create("main/changes", `dcterms:title "Middle" ; oslc_cm:parent <`+string(top)+`>`)
	bottom := a.Create("main/changes", `dcterms:title "Bottom" ; oslc_cm:parent <`+string(middle)+`>`)
	a.Delete(middle)
	a.Set(top, `oslc_cm:parent <`+string(bottom)+`>`)
	refused(apptest.Writer, middle, fault.ParentCycle, "Middle")

	id := a.Get(top).UUID
	a.Delete(top)
	in := a.Collection("other/changes")
	a.Write(func(w *resource.Writer) error {
		_, _, err := w.Import(resource.ImportRequest{In: in, IRI: "/resources/copy", UUID: id, Body: apptest.Body(t, `dcterms:title "Copy"`)})
		return err
	})
	refused(access.Operator, top, fault.ImportedAgain, "/resources/copy")
	refused(apptest.Writer, top, fault.ImportedAgainHidden, "Top")
}

func TestARestorationNeitherFlagsNorClearsALink(t *testing.T) {
	a := apptest.New(t)
	requirement := a.Create("main/requirements", `dcterms:title "R"`)
	change := a.Create("main/changes", `dcterms:title "C" ; oslc_cm:implementsRequirement </resources/1>`)
	for _, want := range []bool{false, true} {
		for _, iri := range []rdf.IRI{requirement, change} {
			a.Delete(iri)
			restore(t, a, iri)
			upstream := a.Get(requirement)
			a.Read(func(r *resource.Reader) {
				suspect, err := trace.IsSuspect(r, upstream, change.Term())
				require.NoError(t, err)
				assert.Equal(t, want, suspect, "after restoring %s", iri)
			})
		}
		a.Set(requirement, `dcterms:title "Changed"`)
	}
}

func TestAResourceWhoseTypeIsGoneComesBackOnlyWithItsShape(t *testing.T) {
	a := apptest.New(t)
	declare := func(name string) {
		_, _, err := a.Service.AddShapes(t.Context(), access.Operator, apptest.Source(t, "own.ttl", apptest.Shape(name)))
		require.NoError(t, err)
	}
	declare("hazards")
	iri := a.Create("main/hazards", `dcterms:title "Fire"`)
	a.Delete(iri)
	declare("risks")
	_, err := restoreAs(a, apptest.Writer, iri)
	require.ErrorIs(t, err, fault.TypeRemoved)
	declare("hazards")
	restore(t, a, iri)
}

func revertAs(a *apptest.App, caller access.Caller, iri rdf.IRI, version uint64) error {
	return a.WriteAs(caller, func(w *resource.Writer) error {
		_, err := w.Revert(iri, resource.Precondition{}, strconv.FormatUint(version, 10))
		return err
	})
}

func TestRevertBringsBackValuesOrderAndLabelsButNotTheState(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/defects", `dcterms:title "Leak"@en ; dcterms:subject "a", "b", "c" ; dcterms:contributor [ foaf:name "Ada" ] ; <urn:x:link> <urn:t>`+labelOn("<urn:x:link>", "urn:t"))
	first, want := a.Get(iri).Version, contentOf(a, iri)
	require.NoError(t, a.UpdateAs(access.Operator, iri, resource.Update{Ordered: true, Body: apptest.Body(t,
		`a oslc_cm:Task ; dcterms:title "Drip" ; dcterms:subject "c", "a", "b" ; <urn:x:more> 1 ; <urn:x:link> <urn:t>`)}))
	require.NoError(t, revertAs(a, apptest.Writer, iri, first))
	assert.Equal(t, want, contentOf(a, iri))

	reverted := a.Get(iri).Version
	require.NoError(t, revertAs(a, apptest.Writer, iri, first))
	assert.Equal(t, reverted, a.Get(iri).Version, "nothing differs")

	a.Set(iri, `dcterms:title "Done" ; oslc_cm:status "Closed"`)
	require.NoError(t, revertAs(a, apptest.Writer, iri, first))
	assert.Equal(t, []string{"Leak"}, a.Values(iri, vocab.DCTitle))
	assert.Equal(t, []string{"Closed"}, a.Values(iri, vocab.CMStatus))
	assert.Len(t, a.Values(iri, vocab.CMCloseDate), 1)
}

func TestRevertRefuses(t *testing.T) {
	a := apptest.New(t)
	release, hidden := a.Create("main/releases", `dcterms:title "R"`), a.Create("other/changes", `dcterms:title "Hidden"`)
	iri := a.Create("main/changes", `dcterms:title "Leak" ; oslcd:release </resources/1>`)
	first := a.Get(iri).Version
	a.Delete(release)
	a.Delete(iri)
	deletion := a.Service.Store().Status().Version
	require.ErrorIs(t, revertAs(a, apptest.Writer, iri, first), fault.ResourceDeleted)
	restore(t, a, iri)
	require.ErrorIs(t, revertAs(a, apptest.Reader, iri, first), fault.NotPermitted)
	require.ErrorIs(t, revertAs(a, apptest.Writer, iri, first), fault.RestoreFirst)
	for _, version := range []uint64{0, deletion, a.Get(hidden).Version, 999} {
		require.ErrorIs(t, revertAs(a, apptest.Writer, iri, version), fault.NoSuchRevision, version)
	}
}
