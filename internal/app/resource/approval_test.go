package resource_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// asRelease1 removes from a stored resource what release 1 did not store, and sets some values, past every rule.
func asRelease1(t *testing.T, a *apptest.App, by access.Caller, iri rdf.IRI, values map[rdf.IRI]rdf.Term) {
	t.Helper()
	rec := a.Get(iri).Record
	rec.Graph = slices.DeleteFunc(rec.Graph, func(t rdf.Triple) bool {
		return t.Predicate == terms.OwnReviewState || shapes.IsApprovalProperty(t.Predicate) || !values[t.Predicate].IsZero()
	})
	for property, value := range values {
		rec.Graph.Add(rec.Subject(), property, value)
	}
	require.NoError(t, a.WriteAs(by, func(w *resource.Writer) error { return w.Tx.Put(rec) }))
}

func takeActions(t *testing.T, a *apptest.App, by access.Caller, iri rdf.IRI, actions ...string) {
	t.Helper()
	for _, action := range actions {
		time.Sleep(time.Millisecond) // so that each has a dcterms:modified of its own
		require.NoError(t, a.UpdateAs(by, iri, resource.Update{Partial: true, Action: action}))
	}
}

func approvedRequirement(t *testing.T, a *apptest.App) rdf.IRI {
	t.Helper()
	iri := a.Create("main/requirements", `dcterms:title "Stop in 50 m"`)
	a.Set(iri, `dcterms:title "Stop in 40 m"`)
	takeActions(t, a, apptest.Writer, iri, "submit", "approve")
	return iri
}

func stateOf(a *apptest.App, iri rdf.IRI) string { return a.Get(iri).Position().State.Status }

func approvalOf(t *testing.T, a *apptest.App, iri rdf.IRI) (approval *resource.Approval, approvedTitle string) {
	t.Helper()
	res := a.Get(iri)
	a.Read(func(r *resource.Reader) {
		var err error
		approval, err = r.ApprovalOf(res)
		require.NoError(t, err)
		if approval != nil {
			old, err := r.ApprovedRevision(res, approval)
			require.NoError(t, err)
			approvedTitle = old.Title()
		}
	})
	return approval, approvedTitle
}

func importAs(a *apptest.App, by access.Caller, iri rdf.IRI, body rdf.Description) error {
	request := resource.ImportRequest{In: a.Collection("main/requirements"), IRI: iri, Body: body}
	return a.WriteAs(by, func(w *resource.Writer) error {
		_, _, err := w.Import(request)
		return err
	})
}

func retitled(d rdf.Description, title string) rdf.Description {
	d.Graph = slices.DeleteFunc(slices.Clone(d.Graph), func(t rdf.Triple) bool { return t.Predicate == vocab.DCTitle })
	d.Graph.Add(d.Subject, vocab.DCTitle, rdf.String(title))
	return d
}

func TestRequirementWithoutStateIsDraft(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	old := a.Create("main/requirements", `dcterms:title "Old" ; oslc_cm:status "Accepted"`)
	asRelease1(t, a, access.Operator, old, nil)
	a.Create("main/requirements", `dcterms:title "New"`)
	approvedRequirement(t, a)
	a.Create("main/changes", `dcterms:title "No requirement" ; oslc_cm:implementsRequirement </resources/1>`)
	before := a.Get(old)
	assert.True(t, before.Representation().Graph.Has(old.Term(), terms.OwnReviewState, rdf.String("Draft")))

	draft := []rdf.Term{rdf.String("Draft")}
	for _, c := range []struct {
		where query.Condition
		want  int
	}{
		{query.Equals(terms.OwnReviewState, draft...), 2},
		{query.Equals(terms.OwnReviewState, rdf.String("Approved")), 1},
		{query.Compare{Property: terms.OwnReviewState, Operator: query.NotEqual, Values: draft}, 1},
		{query.Compare{Property: terms.OwnReviewState, Operator: query.NotEqual, Values: []rdf.Term{rdf.String("Approved")}}, 2},
		{query.Compare{Property: terms.OwnReviewState, Operator: query.GreaterOrEqual, Values: draft}, 2},
		{query.Match{Property: terms.OwnReviewState, Parts: []string{"dra", ""}}, 2},
		{query.Not{Condition: query.Has{Property: terms.OwnReviewState}}, 1},
		{query.Nested{Property: vocab.CMImplementsRequirement, Where: query.Equals(terms.OwnReviewState, draft...)}, 1},
	} {
		a.Read(func(r *resource.Reader) {
			l := listing.Listing{Query: query.Query{Where: c.where}}
			count, err := listing.Count(r, l)
			require.NoError(t, err)
			matches, err := listing.Match(r, l)
			require.NoError(t, err)
			assert.Equal(t, [2]int{c.want, c.want}, [2]int{count, matches.Total}, "%+v", c.where)
		})
	}

	for _, body := range []rdf.Description{before.Description(), before.Representation()} {
		require.NoError(t, a.UpdateAs(access.Operator, old, resource.Update{Body: body}))
		require.NoError(t, importAs(a, access.Operator, old, body))
	}
	a.Write(func(w *resource.Writer) error { return w.MigrateStates(before.Project) })
	assert.Equal(t, before.Version, a.Get(old).Version, "nothing has changed")
	a.Set(old, `dcterms:title "Edited"`)
	assert.Empty(t, a.Values(old, terms.OwnReviewState), "an edit has no state in its history")
	takeActions(t, a, apptest.Writer, old, "submit")
	assert.Equal(t, []string{"In review"}, a.Values(old, terms.OwnReviewState))
	assert.Equal(t, []string{"Accepted"}, a.Values(old, vocab.CMStatus))
}

func TestClientsThatSendTheStateBack(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	put := func(iri rdf.IRI, body rdf.Description) string {
		require.NoError(t, a.UpdateAs(apptest.Admin, iri, resource.Update{Body: body}))
		return stateOf(a, iri) + ": " + a.Get(iri).Title()
	}
	iri := a.Create("main/requirements", `dcterms:title "One"`)
	asDraft := a.Get(iri).Representation()
	takeActions(t, a, apptest.Writer, iri, "submit")
	assert.Equal(t, "In review: Two", put(iri, retitled(asDraft, "Two")))
	assert.Equal(t, "In review: Three", put(iri, apptest.Body(t, `dcterms:title "Three" ; oslcd:reviewState "Approved"`)))
	assert.Equal(t, "In review: One", put(iri, apptest.Body(t, `dcterms:title "One"`)))
	takeActions(t, a, apptest.Writer, iri, "approve")
	assert.Equal(t, "Approved: One", put(iri, asDraft))
	assert.Equal(t, "Approved: One", put(iri, apptest.Body(t, `dcterms:title "One" ; dcterms:subject "x" ; oslcd:reviewState "In review"`)))
	assert.Equal(t, []string{"/resources/user-walt"}, a.Values(iri, terms.OwnApprovedBy))

	edited := retitled(a.Get(iri).Representation(), "Four")
	time.Sleep(time.Millisecond)
	assert.Equal(t, "Draft: Four", put(iri, edited))
	assert.Equal(t, "Draft: Four", put(iri, edited))
	assert.Equal(t, "In review: Four", put(iri, apptest.Body(t, `dcterms:title "Four" ; oslcd:reviewState "In review"`)), "a deliberate change")
}

func TestApprovalLapsesWithTheText(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	for name, change := range map[string]func(w *resource.Writer, res *resource.Resource) error{
		"update": func(w *resource.Writer, res *resource.Resource) error {
			_, err := w.Update(res.IRI, resource.Update{Body: retitled(res.Representation(), "Stop in 35 m")})
			return err
		},
		"patch": func(w *resource.Writer, res *resource.Resource) error {
			_, err := w.Patch(res.IRI, resource.Update{}, resource.Patch{Inserted: rdf.Graph{{Subject: res.Subject(), Predicate: vocab.DCDescription, Object: rdf.String("If dry")}}})
			return err
		},
		"import": func(w *resource.Writer, res *resource.Resource) error {
			_, _, err := w.Import(resource.ImportRequest{In: res.Collection(), IRI: res.IRI, Body: retitled(res.Description(), "Stop in 35 m")})
			return err
		},
		"revert": func(w *resource.Writer, res *resource.Resource) error {
			_, err := w.Revert(res.IRI, resource.Precondition{}, fmt.Sprint(res.Version-4))
			return err
		},
		"merge": func(w *resource.Writer, res *resource.Resource) error {
			res.Graph = retitled(res.Description(), "Stop in 35 m").Graph
			return w.StoreMerged(res.Project, []*record.Record{res.Record})
		},
	} {
		iri := approvedRequirement(t, a)
		a.Set(iri, `dcterms:subject "brakes" ; oslc_rm:satisfies </resources/1> ; dcterms:title "<p>Stop in\n40 m</p>"^^rdf:XMLLiteral`)
		require.Equal(t, "Approved", stateOf(a, iri), "a tag, a link and the same words")
		res := a.Get(iri)
		a.Write(func(w *resource.Writer) error { return change(w, res) })
		approval, title := approvalOf(t, a, iri)
		assert.Equal(t, "Draft", stateOf(a, iri), name)
		assert.True(t, approval.Lapsed, name)
		assert.Equal(t, []rdf.Term{apptest.Writer.Person.Term()}, approval.By, name)
		assert.Equal(t, res.RevisionIRI(res.Version-2), approval.Version, name)
		assert.Equal(t, "Stop in 40 m", title, name)
	}
}

func TestMarkupThatCountsAsText(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	digests := map[string]string{}
	for _, markup := range []string{`40 m`, `<s>40</s> m`, `<s>40 m</s>`, `40 m<img src='a'/>`, `40 m<img src='b'/>`, `&lt;s>40&lt;/s> m`} {
		digests[a.Get(a.Create("main/requirements", `dcterms:title "`+markup+`"^^rdf:XMLLiteral`)).TextDigest()] = markup
	}
	assert.Len(t, digests, 6)
}

func TestApprovalCannotBeForged(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	const claim = `dcterms:title "Stop" ; oslcd:reviewState "Approved" ; oslcd:approvedBy </resources/user-ada> ; oslcd:approvedAt "2999-01-01T00:00:00Z"^^xsd:dateTime`
	copied, err := a.CreateAs(apptest.Writer, "main/requirements", claim)
	require.NoError(t, err)
	assert.Equal(t, "Draft", stateOf(a, copied.IRI))
	assert.Empty(t, a.Values(copied.IRI, terms.OwnApprovedBy))
	require.ErrorIs(t, a.UpdateAs(apptest.Writer, copied.IRI, apptest.Partial(t, `oslcd:approvedBy </resources/user-ada>`)), fault.ReadOnlyProperty)

	require.NoError(t, importAs(a, apptest.Writer, "/resources/W", apptest.Body(t, claim)))
	assert.Equal(t, []string{"/resources/user-walt"}, a.Values("/resources/W", terms.OwnApprovedBy), "a writer's import is in their own name")
	require.NoError(t, importAs(a, apptest.Admin, "/resources/A", apptest.Body(t, claim)))
	assert.Equal(t, []string{"/resources/user-ada"}, a.Values("/resources/A", terms.OwnApprovedBy))

	iri := approvedRequirement(t, a)
	edited := retitled(a.Get(iri).Description(), "Stop in 35 m")
	for _, into := range []rdf.IRI{iri, iri, "/resources/elsewhere"} {
		require.NoError(t, importAs(a, access.Operator, into, edited))
		assert.Equal(t, "Draft", stateOf(a, into), "an export that was edited")
	}
}

func TestChangeRequestChangedSinceApproval(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	changed := func() (count int) {
		a.Read(func(r *resource.Reader) {
			var err error
			count, err = listing.Count(r, listing.Listing{Query: query.Query{Where: query.Equals(terms.OwnChangedSinceApproval, literal.OfBool(true))}})
			require.NoError(t, err)
		})
		return count
	}
	iri := a.Create("main/changes", `dcterms:title "Replace the seal"`)
	takeActions(t, a, apptest.Writer, iri, "approve", "start")
	require.ErrorIs(t, a.UpdateAs(apptest.Writer, iri, resource.Update{Partial: true, Action: "approve"}), fault.ActionNotAvailable)
	assert.Zero(t, changed())
	a.Set(iri, `dcterms:title "Replace the pump"`)
	assert.Equal(t, 1, changed())
	assert.Equal(t, []string{"true"}, a.Values(iri, vocab.CMApproved))

	u := apptest.Partial(t, `dcterms:title "Replace both"`)
	u.Action = "approve"
	require.NoError(t, a.UpdateAs(apptest.Admin, iri, u))
	approval, title := approvalOf(t, a, iri)
	assert.Zero(t, changed())
	assert.Equal(t, "Replace both", title)
	assert.Equal(t, a.Get(iri).RevisionIRI(a.Get(iri).Version-1), approval.Version)
	assert.Equal(t, []rdf.Term{apptest.Admin.Person.Term()}, approval.By)
}

func TestChangeRequestThatRelease1Approved(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	approved := func() rdf.IRI {
		iri := a.Create("main/changes", `dcterms:title "Replace the seal"`)
		asRelease1(t, a, apptest.Writer, iri, map[rdf.IRI]rdf.Term{vocab.CMApproved: literal.OfBool(true)})
		a.Set(iri, `dcterms:subject "pump"`)
		return iri
	}
	kept, edited, rewritten := approved(), approved(), approved()
	a.Set(edited, `dcterms:title "Replace the pump"`)
	asRelease1(t, a, apptest.Admin, rewritten, map[rdf.IRI]rdf.Term{vocab.DCTitle: rdf.String("Replace the pump")})
	for iri, lapsed := range map[rdf.IRI]bool{kept: false, edited: true, rewritten: true} {
		approval, title := approvalOf(t, a, iri)
		assert.Equal(t, lapsed, approval.Lapsed, iri)
		assert.Equal(t, []rdf.Term{apptest.Writer.Person.Term()}, approval.By, iri)
		assert.Equal(t, "Replace the seal", title, iri)
	}
	assert.Equal(t, []string{"true"}, a.Values(edited, terms.OwnChangedSinceApproval))
	takeActions(t, a, apptest.Admin, rewritten, "approve")
	assert.Equal(t, []string{"false"}, a.Values(rewritten, terms.OwnChangedSinceApproval))
}

func TestRequirementWorkflowGivesWayToAddedShapes(t *testing.T) {
	t.Parallel()
	const own = `<urn:s> oslcd:workflow <urn:w> ; oslcd:stateProperty <urn:x:stage> .
		<urn:w> a oslcd:Workflow ; oslcd:initial <urn:a> ; oslcd:state <urn:a>, <urn:b>, <urn:c> ; oslcd:action <urn:sign> .
		<urn:a> rdfs:label "Idea" . <urn:b> rdfs:label "Signed" ; oslcd:lapsesTo <urn:c> . <urn:c> rdfs:label "Outdated" .
		<urn:sign> oslc:propertyDefinition <urn:x:sign> ; oslc:name "sign" ; oslcd:from <urn:a>, <urn:c> ; oslcd:to <urn:b> ; oslcd:approves dcterms:subject .`
	const requirement, subclass = `<urn:s> a oslc:ResourceShape ; oslc:describes oslc_rm:Requirement . `,
		`<urn:s> a oslc:ResourceShape ; oslc:describes <urn:x:Need> . <urn:x:Need> rdfs:subClassOf oslc_rm:Requirement . `
	a := apptest.New(t)
	iri := a.Create("main/requirements", `dcterms:title "One"`)
	add := func(document string, class rdf.IRI) *shapes.Shape {
		_, schema, err := a.Service.AddShapes(t.Context(), access.Operator, apptest.Source(t, "added.ttl", document))
		require.NoError(t, err)
		return schema.ByClass(class)
	}
	const named = `<urn:s> oslc:property [ oslc:propertyDefinition <urn:x:rs> ; oslc:name "reviewState" ], [ oslc:propertyDefinition <urn:x:by> ; oslc:name "approvedBy" ] .`
	for _, c := range []struct {
		head  string
		class rdf.IRI
	}{{subclass, "urn:x:Need"}, {requirement, vocab.RMRequirementClass}} {
		shape := add(c.head+named, c.class)
		assert.Equal(t, [2]string{"reviewState", "approvedBy"}, [2]string{shape.Property("urn:x:rs").Name, shape.Property("urn:x:by").Name})
		assert.True(t, shape.IsState(terms.OwnReviewState))
		assert.Nil(t, add(c.head+`<urn:s> oslc:property [ oslc:propertyDefinition oslcd:reviewState ; oslc:valueType xsd:integer ] .`, c.class).Workflow)
		shape = add(c.head+own, c.class)
		assert.True(t, shape.IsState("urn:x:stage"))
		assert.Nil(t, shape.Property(terms.OwnReviewState))
	}
	takeActions(t, a, apptest.Writer, iri, "sign")
	a.Set(iri, `dcterms:title "Two"`)
	assert.Equal(t, "Signed", stateOf(a, iri))
	a.Set(iri, `dcterms:subject "covered"`)
	assert.Equal(t, "Outdated", stateOf(a, iri))
	add(requirement, vocab.RMRequirementClass)
	assert.Equal(t, "Draft", stateOf(a, iri))
	assert.Equal(t, []string{"Outdated"}, a.Values(iri, "urn:x:stage"))
}
