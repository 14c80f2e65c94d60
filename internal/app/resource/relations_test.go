package resource_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestParentsAndDuplicatesCannotFormACycle(t *testing.T) {
	for property, want := range map[string]error{"oslc_cm:parent": fault.ParentCycle, "oslc_cm:duplicateOf": fault.DuplicateCycle} {
		a := apptest.New(t)
		top := a.Create("main/changes", titled)
		a.Create("other/changes", titled+property+` </resources/1>`)
		a.Create("main/changes", titled+property+` </resources/2>`)
		assert.ErrorIs(t, a.UpdateAs(apptest.Writer, top, apptest.Partial(t, property+` </resources/3>`)), want, "even through a hidden resource")
		_, err := a.CreateAs(apptest.Writer, "main/changes", titled+property+` </resources/1>, </resources/3>`)
		assert.NoError(t, err, "two paths to one resource are no cycle")
	}
}

func TestWritingChildrenChangesTheirParents(t *testing.T) {
	a := apptest.New(t)
	parent := a.Create("main/changes", titled)
	former, hidden := a.Create("main/changes", titled+`oslc_cm:parent </resources/1>`), a.Create("other/changes", titled+`oslc_cm:parent </resources/1>`)
	child := a.Create("main/changes", titled)
	require.NoError(t, a.UpdateAs(apptest.Writer, parent, apptest.Partial(t, `oslcd:child </resources/4>`)))
	assert.Empty(t, a.Values(former, vocab.CMParent))
	assert.Equal(t, []string{"/resources/1"}, a.Values(hidden, vocab.CMParent))
	assert.Equal(t, []string{"/resources/1"}, a.Values(child, vocab.CMParent))
	assert.Empty(t, a.Values(parent, vocab.OwnChild), "only the link to the parent is stored")
	require.ErrorIs(t, a.UpdateAs(apptest.Writer, child, apptest.Partial(t, `oslcd:child </resources/1>`)), fault.ParentCycle)

	require.NoError(t, a.DeleteAs(apptest.Writer, parent))
	assert.Empty(t, a.Values(child, vocab.CMParent))
}

func TestLinksAreAddedRelabelledAndRemovedOneByOne(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/changes", titled+`<urn:x:link> <urn:a>, <urn:b>`)
	link := func(target rdf.IRI, label string) graphs.Link {
		return graphs.Link{Target: target.Term(), Label: label}
	}
	for _, step := range []struct {
		add    graphs.Link
		remove []rdf.Term
		want   []graphs.Link
	}{
		{link("urn:c", "C"), []rdf.Term{rdf.IRI("urn:a").Term()}, []graphs.Link{link("urn:b", ""), link("urn:c", "C")}},
		{link("urn:b", "B"), nil, []graphs.Link{link("urn:b", "B"), link("urn:c", "C")}},
		{link("urn:c", "D"), []rdf.Term{rdf.IRI("urn:b").Term()}, []graphs.Link{link("urn:c", "D")}},
	} {
		a.Write(func(w *resource.Writer) error {
			_, err := w.Relink(iri, resource.Precondition{}, "urn:x:link", []graphs.Link{step.add}, step.remove)
			return err
		})
		assert.Equal(t, step.want, graphs.LinksOf(a.Get(iri).Description(), "urn:x:link"))
	}
	assert.Len(t, graphs.LabelsOf(a.Get(iri).Graph), 1, "a label is removed with its link")
}

// reservation returns the body of a reservation between two days of March 2026.
func reservation(environment rdf.IRI, from, to int) string {
	return fmt.Sprintf(`oslcd:environment <%s> ; oslcd:startDate "2026-03-%02dT00:00:00Z"^^xsd:dateTime ; oslcd:endDate "2026-03-%02dT00:00:00Z"^^xsd:dateTime`, environment, from, to)
}

func TestReservationsOfOneEnvironmentCannotOverlap(t *testing.T) {
	a := apptest.New(t)
	lab, rig := a.Create("main/environments", titled), a.Create("main/environments", titled)
	first := a.Create("main/environmentReservations", reservation(lab, 10, 12))
	a.Create("other/environmentReservations", reservation(lab, 20, 22))
	for body, want := range map[string]error{
		reservation(lab, 8, 10):  nil,
		reservation(lab, 12, 14): nil,
		reservation(rig, 10, 12): nil,
		reservation(lab, 11, 12): fault.Overlaps,
		reservation(lab, 9, 13):  fault.Overlaps,
		reservation(lab, 21, 23): fault.OverlapsHidden,
		reservation(lab, 5, 5):   fault.EndsTooEarly,
	} {
		_, err := a.CreateAs(apptest.Writer, "main/environmentReservations", body)
		assert.ErrorIs(t, err, want, body)
	}
	assert.NoError(t, a.UpdateAs(apptest.Writer, first, apptest.Partial(t, reservation(lab, 11, 12))), "it does not overlap itself")
}

func TestABulkWriteChecksLinksAndPeriodsAtItsEnd(t *testing.T) {
	for name, c := range map[string]struct {
		target string // the collection of the resource that the reservations link to
		second int    // the day on which the second reservation starts
		want   error
	}{
		"a target that comes later":  {"main/environments", 3, nil},
		"a target of the wrong type": {"main/teams", 3, fault.LinkToWrongType},
		"an overlap":                 {"main/environments", 2, fault.Overlaps},
	} {
		a := apptest.New(t)
		reservations := a.Collection("main/environmentReservations")
		requests := []resource.ImportRequest{
			{In: reservations, IRI: "/resources/1", Body: apptest.Body(t, reservation("/resources/3", c.second, 5))},
			{In: reservations, IRI: "/resources/2", Body: apptest.Body(t, reservation("/resources/3", 1, 3))},
			{In: a.Collection(c.target), IRI: "/resources/3", Body: apptest.Body(t, titled)},
		}
		assert.ErrorIs(t, a.Service.Bulk(t.Context(), access.Operator, func(w *resource.Writer) error {
			for _, request := range requests {
				if _, _, err := w.Import(request); err != nil {
					return err
				}
			}
			return nil
		}), c.want, name)
	}
}

func TestDeletingRemovesOptionalLinksAndIsRefusedForRequiredOnes(t *testing.T) {
	a := apptest.New(t)
	release := a.Create("main/releases", titled)
	change := a.Create("other/changes", titled+`oslcd:release </resources/1> ; <urn:x:link> </resources/1>`)
	require.NoError(t, a.DeleteAs(apptest.Writer, release))
	assert.Empty(t, a.Values(change, vocab.Own+"release"), "even in a hidden project")
	assert.Equal(t, []string{"/resources/1"}, a.Values(change, "urn:x:link"))

	lab := a.Create("main/environments", titled)
	needing := a.Create("other/environmentReservations", reservation(lab, 1, 2))
	require.ErrorIs(t, a.DeleteAs(access.Operator, lab), fault.StillReferenced)
	require.ErrorIs(t, a.DeleteAs(apptest.Writer, lab), fault.StillReferencedByHidden)
	a.Delete(needing)
	require.NoError(t, a.DeleteAs(apptest.Writer, lab))
}
