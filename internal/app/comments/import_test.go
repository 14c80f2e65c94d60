package comments_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// exported returns a comment on /resources/1 as an export has it, written on a day of January 2020.
func exported(t *testing.T, number string, day int, more string) rdf.Description {
	t.Helper()
	iri := "/resources/1/comments/" + number
	return rdf.Description{Subject: rdf.IRI(iri).Term(), Graph: apptest.Turtle(t, fmt.Sprintf(
		`<%s> oslcd:commentOn </resources/1> ; dcterms:description "day %d" ; dcterms:created "2020-01-%02dT00:00:00Z"^^xsd:dateTime ; %s .`,
		iri, day, day, more))}
}

func importAs(a *apptest.App, caller access.Caller, all ...rdf.Description) (added int, err error) {
	err = a.WriteAs(caller, func(w *resource.Writer) error {
		im := &comments.Import{Writer: w}
		for _, d := range all {
			changed, err := im.Add(d)
			if err != nil {
				return err
			}
			if changed {
				added++
			}
		}
		return im.Store()
	})
	return added, err
}

func TestImportedCommentsKeepTheirNumbersWhereTheyCan(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("main/changes", `dcterms:title "Leak"`)
	say(t, a, on, "local")
	file := []rdf.Description{exported(t, "1", 1, ""), exported(t, "2", 2, "oslc:inReplyTo </resources/1/comments/1>")}
	expect := func(wantAdded int) {
		t.Helper()
		added, err := importAs(a, access.Operator, file...)
		require.NoError(t, err)
		assert.Equal(t, wantAdded, added)
		lines, _ := list(t, a, on, query.Page{})
		assert.Equal(t, []string{"3 day 1", "2 day 2", "1 local"}, lines)
	}
	expect(2)
	of := a.Get(on)
	a.Read(func(r *resource.Reader) {
		reply, err := comments.Get(r, of, "2")
		require.NoError(t, err)
		assert.Equal(t, (on + "/comments/3").Term(), reply.Value(vocab.OSLCInReplyTo), "a reply follows a renumbered comment")
	})
	expect(0)
	require.NoError(t, remove(a, access.Operator, on, "2", resource.Precondition{}))
	expect(1)
}

func TestImportedCommentsGoToTheProjectOfTheirResource(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("other/changes", `dcterms:title "Leak"`)
	_, err := importAs(a, apptest.Writer, exported(t, "1", 1, ""))
	require.ErrorIs(t, err, fault.NotPermitted)

	_, err = importAs(a, apptest.OtherWriter, exported(t, "1", 1, ""))
	require.NoError(t, err)
	lines, _ := list(t, a, on, query.Page{})
	assert.Equal(t, []string{"1 day 1"}, lines)
}

func TestIsComment(t *testing.T) {
	for properties, want := range map[string]bool{
		`oslcd:commentOn </resources/1> ; dcterms:description "a"`:                                         true,
		`oslcd:commentOn </resources/1>`:                                                                   false,
		`oslcd:commentOn <https://other.example/1> ; dcterms:description "a"`:                              false,
		`oslcd:commentOn </resources/1> ; dcterms:description "a" ; oslc:serviceProvider </projects/main>`: false,
	} {
		assert.Equal(t, want, comments.IsComment(apptest.Body(t, properties)), properties)
	}
}
