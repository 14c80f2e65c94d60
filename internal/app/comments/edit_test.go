package comments_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

func edit(a *apptest.App, caller access.Caller, number string, u comments.Update) (c comments.Comment, err error) {
	err = a.WriteAs(caller, func(w *resource.Writer) error {
		c, err = comments.Edit(w, "/resources/1", number, u)
		return err
	})
	return c, err
}

func typing(source string) comments.Update { return comments.Update{Body: comments.InMarkdown(source)} }

func versions(t *testing.T, a *apptest.App, c comments.Comment) (all []string) {
	t.Helper()
	a.Read(func(r *resource.Reader) {
		for v, err := range comments.Versions(r, c) {
			require.NoError(t, err)
			all = append(all, v.Source()+" "+string(v.By))
		}
	})
	return all
}

func TestItsAuthorOrAnAdministratorEditsAComment(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("main/changes", `dcterms:title "Leak"`)
	tag, admin := a.Get(on).Tag(), apptest.Member("ada", "main", access.CanAdminister)
	say(t, a, on, "gone")
	first, err := add(t, a, apptest.Writer, on, `dcterms:description "2*3*4" ; dcterms:title "Sum" ; oslc:inReplyTo </resources/1/comments/1> ; <urn:x:p> [ <urn:x:q> 1 ]`)
	require.NoError(t, err)
	require.NoError(t, remove(a, admin, on, "1", resource.Precondition{}))

	same, err := edit(a, apptest.Writer, "2", typing("2*3*4"))
	require.NoError(t, err)
	assert.Equal(t, first.Version, same.Version, "a plain text that is sent back stays plain")
	assert.True(t, same.Edited().IsZero())

	_, err = edit(a, apptest.Member("bob", "main", access.CanWrite), "2", typing("Mine"))
	assert.ErrorIs(t, err, fault.OnlyAuthorEdits)
	demoted := apptest.Member("walt", "main", access.CanRead)
	_, err = edit(a, demoted, "2", typing("Mine"))
	assert.Equal(t, fault.Forbidden, fault.Of(err).Kind())
	_, err = edit(a, apptest.Writer, "2", typing(" \n"))
	assert.ErrorIs(t, err, fault.EmptyComment)
	_, err = edit(a, apptest.Writer, "1", typing("Back"))
	assert.ErrorIs(t, err, fault.ResourceDeleted)

	u := typing("**24**")
	u.If.Match = []string{first.Validators().Tag()}
	c, err := edit(a, apptest.Writer, "2", u)
	require.NoError(t, err)
	assert.Contains(t, c.Text().Value(), "<strong>24</strong>")
	assert.Len(t, c.Graph, len(first.Graph)+3, "it keeps all else, and gains its Markdown, a time and an editor")
	_, err = edit(a, admin, "2", u)
	assert.ErrorIs(t, err, fault.ConcurrentChange)

	c, err = edit(a, admin, "2", typing("24"))
	require.NoError(t, err)
	assert.Equal(t, []rdf.Term{rdf.String("24"), {}, first.Creator(), admin.Person.Term()}, []rdf.Term{c.Text(), c.Value(terms.OwnMarkdown), c.Creator(), c.Editor()})
	assert.Equal(t, first.Created(), c.Created())
	assert.Equal(t, []string{"24 /resources/user-ada", "**24** /resources/user-walt", "2*3*4 /resources/user-walt"}, versions(t, a, c))
	assert.Equal(t, tag, a.Get(on).Tag())
}

func TestMarkdownCountsOnlyWhileItGivesTheText(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("main/changes", `dcterms:title "Leak"`)
	say(t, a, on, "a")
	_, err := edit(a, apptest.Writer, "1", typing("**secret**"))
	require.NoError(t, err)
	replace := func(properties string) comments.Comment {
		c, err := edit(a, apptest.Writer, "1", comments.Update{Whole: true, Body: apptest.Body(t, properties)})
		require.NoError(t, err)
		return c
	}
	c := replace(`dcterms:description "<b>open</b>"^^rdf:XMLLiteral ; oslcd:markdown "**secret**" ; dcterms:creator "Mallory" ; oslc:modifiedBy "Mallory"`)
	assert.Zero(t, c.Value(terms.OwnMarkdown))
	assert.Equal(t, []rdf.IRI{apptest.Writer.Person, apptest.Writer.Person}, []rdf.IRI{c.Creator().IRI(), c.Editor().IRI()})
	source, isMarkdown := replace(`dcterms:description "<b>open</b>"^^rdf:XMLLiteral ; oslcd:markdown "**other**"`).Source()
	assert.Equal(t, "open", source)
	assert.False(t, isMarkdown)
}

func TestAnImportKnowsTheVersionsOfAnEditedComment(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("main/changes", `dcterms:title "Leak"`)
	say(t, a, on, "local")
	editedIn := func(year string) rdf.Description {
		d := exported(t, "1", 1, `dcterms:modified "`+year+`-01-01T00:00:00Z"^^xsd:dateTime`)
		for i, triple := range d.Graph {
			if triple.Predicate == vocab.DCDescription {
				d.Graph[i].Object = rdf.String(year)
			}
		}
		return d
	}
	expect := func(want string, d rdf.Description) {
		t.Helper()
		_, err := importAs(a, access.Operator, d)
		require.NoError(t, err)
		lines, _ := list(t, a, on, query.Page{})
		assert.Equal(t, []string{"2 " + want, "1 local"}, lines)
	}
	expect("day 1", exported(t, "1", 1, ""))
	expect("2022", editedIn("2022"))
	expect("2022", editedIn("2021"))
	_, err := edit(a, access.Operator, "2", typing("here"))
	require.NoError(t, err)
	expect("here", exported(t, "1", 1, ""))
}
