package attachments_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

func TestAnotherPictureIsAnotherText(t *testing.T) {
	t.Parallel()
	const text = `dcterms:title "Wiring" ; dcterms:description "<img src='/resources/1/attachments/shown'/>"^^rdf:XMLLiteral`
	for collection, actions := range map[string][]string{"main/requirements": {"submit", "approve"}, "main/changes": {"approve"}} {
		app := apptest.New(t)
		iri := app.Create(collection, text)
		test := app.Create("main/testCases", `dcterms:title "Case" ; oslc_qm:validatesRequirement </resources/1> ; oslc_qm:testsChangeRequest </resources/1>`)
		approve := func() {
			for _, action := range actions {
				require.NoError(t, app.UpdateAs(access.Operator, iri, resource.Update{Partial: true, Action: action}))
			}
		}
		attach(t, app, iri, "shown", "one")
		approve()
		approved := app.Get(iri)
		attach(t, app, iri, "shown", "one")
		attach(t, app, iri, "log", "one")
		attach(t, app, iri, "log", "two")
		assert.Equal(t, approved.Version, app.Get(iri).Version, "the same bytes, and a file that the text does not show")

		attach(t, app, iri, "shown", "two")
		replaced := app.Get(iri)
		assert.True(t, replaced.Position().Lapsed, collection)
		assert.NotEqual(t, approved.TextDigest(), replaced.TextDigest(), "by which reviewers' verdicts lapse")
		app.Read(func(r *resource.Reader) {
			suspect, err := trace.IsSuspect(r, replaced, test.Term())
			require.NoError(t, err)
			assert.True(t, suspect, collection)
		})

		approve()
		require.NoError(t, app.UpdateAs(access.Operator, iri, resource.Update{Body: apptest.Body(t, text)}))
		assert.Len(t, app.Values(iri, terms.OwnChangedFile), 1, "a client need not know the property")
		app.Import(collection, iri, text)
		assert.False(t, app.Get(iri).Position().Lapsed, collection)
		app.Write(func(w *resource.Writer) error {
			return attachments.Remove(w, replaced, "shown", resource.Precondition{})
		})
		assert.True(t, app.Get(iri).Position().Lapsed, collection)
	}
}

func TestAnotherResourcesPictureCountsToo(t *testing.T) {
	t.Parallel()
	app := apptest.New(t)
	owner := app.Create("main/changes", `dcterms:title "Drawings"`)
	attach(t, app, owner, "plan", "one")
	approved := func(project, key string) rdf.IRI {
		iri := app.Create(project+"/requirements", `dcterms:title "Wiring" ; dcterms:description "<img src='/resources/1/attachments/`+key+`'/>"^^rdf:XMLLiteral`)
		for _, action := range []string{"submit", "approve"} {
			require.NoError(t, app.UpdateAs(access.Operator, iri, resource.Update{Partial: true, Action: action}))
		}
		return iri
	}
	near, hidden, unrelated, deleted := approved("main", "plan"), approved("other", "plan"), approved("main", "plan2"), approved("main", "plan")
	app.Delete(deleted)

	_, _, err := putAs(app, apptest.Writer, owner, attachments.File{Key: "plan", Content: upload(t, app, "two")})
	require.NoError(t, err)
	for iri, lapsed := range map[rdf.IRI]bool{near: true, hidden: true, unrelated: false} {
		assert.Equal(t, lapsed, app.Get(iri).Position().Lapsed, iri)
	}
	assert.Contains(t, app.Values(near, terms.OwnChangedFile)[0], "plan.txt")
	assert.NotContains(t, app.Values(hidden, terms.OwnChangedFile)[0], "plan.txt")
}
