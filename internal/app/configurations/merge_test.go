package configurations_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

const titled = `dcterms:title "A" ; `

// setOrdered is Set that takes the order of the values too.
func (a *app) setOrdered(iri rdf.IRI, properties string) {
	a.t.Helper()
	u := apptest.Partial(a.t, properties)
	u.Ordered = true
	require.NoError(a.t, a.UpdateAs(access.Operator, iri, u))
}

func (a *app) links(iri, property rdf.IRI) (texts []string) {
	res := a.Get(iri)
	for _, link := range graphs.LinksOf(res.Description(), property) {
		if link.Target.IsBlank() {
			texts = append(texts, graphs.NameIn(res.Graph, link.Target))
		} else {
			texts = append(texts, link.Target.Value()+link.Label)
		}
	}
	return texts
}

func (a *app) comments(on rdf.IRI) (texts []string) {
	res := a.Get(on)
	a.Read(func(r *resource.Reader) {
		all, _, err := comments.List(r, res, query.Page{})
		require.NoError(a.t, err)
		for _, c := range all {
			texts = append(texts, c.Text().Value())
		}
	})
	return texts
}

func TestMergeByProperty(t *testing.T) {
	tags := func(list string) string { return "dcterms:subject " + list }
	related := func(label string, more ...string) string {
		text := `oslc_cm:relatedChangeRequest <urn:a>`
		for _, target := range more {
			text += ", " + target
		}
		return text + ` . [] rdf:subject <urn:body> ; rdf:predicate oslc_cm:relatedChangeRequest ; rdf:object <urn:a> ; dcterms:title " ` + label + `"`
	}
	people := func(names ...string) string {
		text := "dcterms:contributor "
		for _, name := range names {
			text += `[ foaf:name "` + name + `" ], `
		}
		return text[:len(text)-2]
	}
	a := newApp(t)
	for name, c := range map[string]struct {
		property             rdf.IRI
		base, source, target string
		want                 []string // if the source is preferred
		conflict             bool
	}{
		"other properties":   {vocab.DCDescription, tags(`"a"`), `dcterms:description "new"`, tags(`"b"`), []string{"new"}, false},
		"the same change":    {vocab.DCTitle, tags(`"a"`), `dcterms:title "B" ; ` + tags(`"b"`), `dcterms:title "B"`, []string{"B"}, false},
		"a single value":     {vocab.DCTitle, tags(`"a"`), `dcterms:title "B"`, `dcterms:title "C"`, []string{"B"}, true},
		"sets":               {vocab.DCSubject, tags(`"a", "b", "c"`), tags(`"a", "s", "c"`), tags(`"a", "b", "t"`), []string{"a", "s", "t"}, false},
		"both append":        {vocab.DCSubject, tags(`"a"`), tags(`"a", "s"`), tags(`"a", "t"`), []string{"a", "t", "s"}, false},
		"source reorders":    {vocab.DCSubject, tags(`"a", "b", "c"`), tags(`"c", "a", "b"`), tags(`"a", "t", "b", "c"`), []string{"c", "a", "t", "b"}, false},
		"target reorders":    {vocab.DCSubject, tags(`"a", "b", "c"`), tags(`"a", "s", "b", "c"`), tags(`"c", "a", "b"`), []string{"c", "a", "s", "b"}, false},
		"both reorder":       {vocab.DCSubject, tags(`"a", "b", "c"`), tags(`"c", "a", "b"`), tags(`"b", "t", "a", "c"`), []string{"c", "a", "b", "t"}, true},
		"no shape, one":      {"urn:x:p", `<urn:x:p> "a"`, `<urn:x:p> "s"`, `<urn:x:p> "t"`, []string{"s"}, true},
		"no shape, several":  {"urn:x:p", `<urn:x:p> "a"`, `<urn:x:p> "a", "s"`, `<urn:x:p> "a", "t"`, []string{"a", "t", "s"}, false},
		"a label and a link": {vocab.CM + "relatedChangeRequest", related("old"), related("new"), related("old", "<urn:b>"), []string{"urn:a new", "urn:b"}, false},
		"two labels":         {vocab.CM + "relatedChangeRequest", related("old"), related("s"), related("t", "<urn:b>"), []string{"urn:a s", "urn:b"}, true},
		"other blank nodes":  {vocab.DCContributor, people("Al", "Bo"), people("Alf", "Bo"), people("Al", "Bo", "Cy"), []string{"Alf", "Bo", "Cy"}, false},
		"one blank node":     {vocab.DCContributor, people("Al", "Bo"), people("Alf", "Bo"), people("Ali", "Bo"), []string{"Alf", "Bo"}, true},
		"a state":            {vocab.CMClosed, tags(`"a"`), `oslc_cm:status "Closed"`, tags(`"b"`), []string{"true"}, false},
		"the same state":     {vocab.CMClosed, tags(`"a"`), `oslc_cm:status "Closed"`, `oslc_cm:status "Closed" ; ` + tags(`"b"`), []string{"true"}, false},
		"two states":         {vocab.CMFixed, tags(`"a"`), `oslc_cm:status "In Progress"`, `oslc_cm:status "Resolved"`, []string{"false"}, true},
		"two types":          {vocab.RDFType, tags(`"a"`), `a oslc_cm:Defect`, `a oslc_cm:Task`, []string{vocab.CM + "ChangeRequest", vocab.CM + "Defect"}, true},
	} {
		iri := a.Create("main/changes", titled+c.base)
		stream := a.branch(mainStream)
		a.in(stream).setOrdered(iri, c.source)
		a.setOrdered(iri, c.target)
		result, err := a.try(configurations.MergeRequest{From: stream, Into: mainStream, Prefer: configurations.Source})
		require.NoError(t, err, name)
		assert.Equal(t, c.conflict, len(result.Conflicts) == 1, "%s: %v", name, result.Conflicts)
		assert.LessOrEqual(t, len(result.Conflicts), 1, name)
		assert.Equal(t, c.want, a.links(iri, c.property), name)

		assert.Empty(t, a.merge(mainStream, stream).Conflicts, name)
		assert.Empty(t, a.compare(mainStream, stream, configurations.Page{}).Differences, name)
	}
}

func TestAMergeWithATagStoresOnlyWhatTheDryRunSaw(t *testing.T) {
	a := newApp(t)
	iri, other := a.Create("main/changes", titled), a.Create("main/changes", titled)
	stream := a.branch(mainStream)
	added := a.in(stream).Create("main/changes", titled)
	a.in(stream).Set(iri, `dcterms:title "Seen"`)
	mergeAfter := func(change func()) error {
		seen, _ := a.try(configurations.MergeRequest{From: stream, Into: mainStream, DryRun: true})
		require.NotNil(t, seen)
		change()
		_, err := a.try(configurations.MergeRequest{From: stream, Into: mainStream, IfTag: seen.Tag, Prefer: configurations.Source})
		return err
	}
	for i, change := range []func(){
		func() { a.in(stream).Set(iri, `dcterms:title "Unseen"`) },
		func() { a.in(stream).Create("main/changes", titled) },
		func() { a.in(stream).comment(iri, "Unseen") },
		func() { a.Set(iri, `dcterms:title "A conflict"`) },
	} {
		require.ErrorIs(t, mergeAfter(change), fault.MergePreviewOutdated, i)
		assert.False(t, a.exists(added), i)
	}
	require.NoError(t, mergeAfter(func() { a.Set(other, `dcterms:title "No part of the merge"`) }))
	assert.True(t, a.exists(added))
}

func TestAResolutionHoldsOnlyForTheVersionsThatWereShown(t *testing.T) {
	a := newApp(t)
	iri := a.Create("main/changes", titled)
	stream := a.branch(mainStream)
	a.in(stream).Set(iri, `dcterms:title "Source"`)
	added := a.in(stream).Create("main/changes", titled)
	a.Set(iri, `dcterms:title "Target"`)
	request := configurations.MergeRequest{From: stream, Into: mainStream}

	result, err := a.try(request)
	require.ErrorIs(t, err, fault.MergeConflicts)
	conflict := result.Conflicts[0]
	assert.Equal(t, []string{"A", "Source", "Target"}, []string{conflict.Base[0].Target.Value(), conflict.Source[0].Target.Value(), conflict.Target[0].Target.Value()})
	request.Resolutions, request.DryRun, request.Preview = map[string]configurations.Side{conflict.ID: configurations.Source}, true, 1
	result, err = a.try(request)
	require.NoError(t, err)
	assert.Equal(t, configurations.Totals{Added: 1, Changed: 1}, result.Totals)
	assert.Len(t, result.Differences, 1)

	a.Set(iri, `dcterms:title "Unseen"`)
	request.DryRun, request.Prefer = false, configurations.Source
	_, err = a.try(request)
	require.ErrorIs(t, err, fault.StaleResolution)
	assert.Equal(t, []string{"Unseen"}, a.Values(iri, vocab.DCTitle))
	assert.False(t, a.exists(added))
}

func TestDeletedAgainstChanged(t *testing.T) {
	for _, deleter := range []configurations.Side{configurations.Source, configurations.Target} {
		for _, chosen := range []configurations.Side{configurations.Source, configurations.Target} {
			a := newApp(t)
			edited, discussed, untouched := a.Create("main/changes", titled), a.Create("main/changes", titled), a.Create("main/changes", titled)
			for _, iri := range []rdf.IRI{edited, discussed, untouched} {
				a.comment(iri, "Old")
			}
			stream := a.branch(mainStream)
			deleting, changing := a.in(stream), a
			if deleter == configurations.Target {
				deleting, changing = changing, deleting
			}
			changing.Set(edited, `dcterms:title "B"`)
			changing.comment(discussed, "New")
			for _, iri := range []rdf.IRI{edited, discussed, untouched} {
				deleting.Delete(iri)
			}

			result, err := a.try(configurations.MergeRequest{From: stream, Into: mainStream, Prefer: chosen})
			require.NoError(t, err)
			require.Len(t, result.Conflicts, 2)
			assert.Equal(t, deleter, result.Conflicts[1].Deleted)
			assert.False(t, a.exists(untouched))
			if chosen == deleter {
				assert.False(t, a.exists(edited) || a.exists(discussed))
				a.Read(func(r *resource.Reader) {
					count, err := r.View.Count(t.Context(), nil)
					require.NoError(t, err)
					assert.Zero(t, count, "a comment is left")
				})
			} else {
				assert.Equal(t, []string{"B"}, a.Values(edited, vocab.DCTitle))
				assert.Equal(t, []string{"Old"}, a.comments(edited))
				assert.Equal(t, []string{"Old", "New"}, a.comments(discussed))
			}
		}
	}
}

func reservation(environment rdf.IRI, day int) string {
	return fmt.Sprintf(`oslcd:environment <%s> ; oslcd:startDate "2030-01-0%[2]dT00:00:00Z"^^xsd:dateTime ; oslcd:endDate "2030-01-0%[2]dT12:00:00Z"^^xsd:dateTime`, environment, day)
}

func TestAMergeIsHeldToTheRulesOfTheShapes(t *testing.T) {
	const first, second, release, environment rdf.IRI = "/resources/1", "/resources/2", "/resources/3", "/resources/4"
	for want, diverge := range map[error]func(source, target *app){
		fault.ParentCycle: func(source, target *app) {
			source.Set(first, `oslc_cm:parent </resources/2>`)
			target.Set(second, `oslc_cm:parent </resources/1>`)
		},
		fault.LinkTargetMissing: func(source, target *app) {
			source.Set(first, `oslcd:release </resources/3>`)
			target.Delete(release)
		},
		fault.Overlaps: func(source, target *app) {
			source.Create("main/environmentReservations", reservation(environment, 1))
			target.Create("main/environmentReservations", reservation(environment, 1))
		},
		fault.StillReferenced: func(source, target *app) {
			source.Delete(environment)
			target.Create("main/environmentReservations", reservation(environment, 1))
		},
	} {
		a := newApp(t)
		for _, collection := range []string{"changes", "changes", "releases", "environments"} {
			a.Create("main/"+collection, titled)
		}
		stream := a.branch(mainStream)
		harmless := a.in(stream).Create("main/changes", titled)
		diverge(a.in(stream), a)
		for _, dryRun := range []bool{true, false} {
			_, err := a.try(configurations.MergeRequest{From: stream, Into: mainStream, DryRun: dryRun})
			assert.ErrorIs(t, err, want)
		}
		assert.False(t, a.exists(harmless))
	}
}

func TestTheRulesApplyToTheOutcomeAndNotToTheSteps(t *testing.T) {
	a := newApp(t)
	change, environment, spare := a.Create("main/changes", titled), a.Create("main/environments", titled), a.Create("main/environments", titled)
	early, late := a.Create("main/environmentReservations", reservation(environment, 1)), a.Create("main/environmentReservations", reservation(environment, 2))
	needing := a.Create("main/environmentReservations", reservation(spare, 1))
	newer := a.Create("main/environments", titled)
	a.Set(needing, reservation(newer, 1))
	stream := a.in(a.branch(mainStream))
	stream.Set(early, reservation(environment, 3))
	stream.Set(late, reservation(environment, 1))
	stream.Set(early, reservation(environment, 2))
	stream.Set(change, "oslcd:release <"+string(stream.Create("main/releases", titled))+">")
	stream.Delete(needing)
	stream.Delete(newer)

	assert.Equal(t, configurations.Totals{Added: 1, Removed: 2, Changed: 3}, a.merge("/configurations/2", mainStream).Totals)
}

func TestAMergeIsForWritersAndInTheirName(t *testing.T) {
	a := newApp(t)
	iri := a.Create("main/changes", titled)
	baseline := a.baseline(mainStream)
	stream := a.stream(baseline)
	a.in(stream).Set(iri, `oslc_cm:status "Closed"`)
	added, err := a.in(stream).CreateAs(apptest.Admin, "main/changes", titled)
	require.NoError(t, err)
	request := configurations.MergeRequest{From: stream, Into: mainStream}
	for want, caller := range map[error]access.Caller{fault.NotPermitted: apptest.Reader, fault.NoSuchConfiguration: apptest.OtherWriter, fault.SignIn: apptest.Anonymous} {
		result, err := a.configurations.Merge(t.Context(), caller, request)
		assert.ErrorIs(t, err, want)
		assert.Nil(t, result)
	}
	for into, want := range map[rdf.IRI]error{baseline: fault.BaselineFrozen, stream: fault.CannotMerge, configurations.MainIRI("other"): fault.CannotMerge} {
		_, err := a.try(configurations.MergeRequest{From: stream, Into: into})
		assert.ErrorIs(t, err, want)
	}

	_, err = a.configurations.Merge(t.Context(), apptest.Writer, request)
	require.NoError(t, err)
	merged := a.Get(iri)
	a.Read(func(r *resource.Reader) {
		revisions, _, err := history.Revisions(r, merged, history.Page{})
		require.NoError(t, err)
		require.Len(t, revisions, 2)
		assert.Equal(t, apptest.Writer.Person, revisions[0].By)
	})
	assert.Equal(t, added.UUID, a.Get(added.IRI).UUID)
	assert.Equal(t, []string{string(apptest.Admin.Person)}, a.Values(added.IRI, vocab.DCCreator))
}

func TestSeveralLatestAncestorsAreAllCounted(t *testing.T) {
	a := newApp(t)
	iri := a.Create("main/changes", titled)
	baseline := a.baseline(mainStream)
	one, two, both := a.stream(baseline), a.stream(baseline), a.stream(baseline)
	a.in(one).Set(iri, `dcterms:title "One"`)
	a.in(two).Set(iri, `dcterms:description "Two"`)
	for _, frozen := range []rdf.IRI{a.baseline(one), a.baseline(two)} {
		a.merge(frozen, mainStream)
		a.merge(frozen, both)
	}
	a.in(both).Set(iri, `dcterms:title "Later" ; dcterms:description "Later"`)

	assert.Empty(t, a.merge(both, mainStream).Conflicts)
	assert.Equal(t, []string{"Later"}, a.Values(iri, vocab.DCTitle))
}

func TestADeletionReachesOtherProjectsOnlyInMain(t *testing.T) {
	a := newApp(t)
	release := a.Create("main/releases", titled)
	change := a.Create("other/changes", titled+"oslcd:release <"+string(release)+">")
	stream := a.branch(mainStream)
	a.in(stream).Delete(release)
	assert.Len(t, a.Values(change, vocab.OwnRelease), 1)
	a.merge(stream, mainStream)
	assert.Empty(t, a.Values(change, vocab.OwnRelease))

	release = a.Create("main/releases", titled)
	a.Set(change, "oslcd:release <"+string(release)+">")
	a.in(mainStream).Delete(release)
	assert.Empty(t, a.Values(change, vocab.OwnRelease))
}
