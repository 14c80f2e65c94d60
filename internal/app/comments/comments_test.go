package comments_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/vocab"
)

func add(t *testing.T, a *apptest.App, caller access.Caller, on rdf.IRI, properties string) (c comments.Comment, err error) {
	t.Helper()
	body := apptest.Body(t, properties)
	err = a.WriteAs(caller, func(w *resource.Writer) error {
		c, err = comments.Add(w, on, body)
		return err
	})
	return c, err
}

func say(t *testing.T, a *apptest.App, on rdf.IRI, texts ...string) {
	t.Helper()
	for _, text := range texts {
		require.NoError(t, a.WriteAs(apptest.Writer, func(w *resource.Writer) error {
			_, err := comments.Add(w, on, comments.WithText(rdf.String(text)))
			return err
		}))
	}
}

func remove(a *apptest.App, caller access.Caller, on rdf.IRI, number string, condition resource.Precondition) error {
	return a.WriteAs(caller, func(w *resource.Writer) error { return comments.Delete(w, on, number, condition) })
}

// list returns a page of comments as "number text".
func list(t *testing.T, a *apptest.App, on rdf.IRI, page query.Page) (lines []string, result *query.Result) {
	t.Helper()
	of := a.Get(on)
	a.Read(func(r *resource.Reader) {
		var found []comments.Comment
		var err error
		found, result, err = comments.List(r, of, page)
		require.NoError(t, err)
		for _, c := range found {
			lines = append(lines, c.Identifier()+" "+c.Text().Value())
		}
	})
	return lines, result
}

func TestTheServerSetsACommentsCreatorTimeAndDiscussion(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("main/changes", `dcterms:title "Leak"`)
	tag := a.Get(on).Tag()
	const sent = `dcterms:description "Seen" ; dcterms:creator "Mallory" ; dcterms:created "2001-01-01T00:00:00Z"^^xsd:dateTime ;
		dcterms:identifier "9" ; oslcd:commentOn </resources/9> ; oslc:serviceProvider </projects/other>`

	c, err := add(t, a, apptest.Writer, on, sent)
	require.NoError(t, err)
	assert.Equal(t, c.Changed, c.Created())
	rdftest.Same(t, apptest.Turtle(t, `</resources/1/comments/1> a oslc:Comment ; dcterms:identifier "1" ; dcterms:description "Seen" ;
		dcterms:creator </resources/user-walt> ; dcterms:created `+c.Value(vocab.DCCreated).String()+` ;
		oslc:partOfDiscussion </resources/1/comments> ; oslcd:commentOn </resources/1> .`), c.Graph)
	assert.Equal(t, tag, a.Get(on).Tag(), "a comment does not change its resource")

	c, err = add(t, a, access.Operator, on, sent)
	require.NoError(t, err)
	assert.Equal(t, rdf.String("Mallory"), c.Graph.Object(c.Creator(), vocab.FOAFName), "without a user, the body names the creator")
}

func TestWhichCommentsAreAccepted(t *testing.T) {
	a := apptest.New(t)
	on, another := a.Create("main/changes", `dcterms:title "Leak"`), a.Create("main/changes", `dcterms:title "Rust"`)
	release := a.Create("main/releases", `dcterms:title "1.0"`)
	say(t, a, on, "first")
	say(t, a, another, "elsewhere")
	const text = `dcterms:description "a"`
	for name, c := range map[string]struct {
		caller access.Caller
		on     rdf.IRI
		body   string
		want   error
	}{
		"by a reader":                   {apptest.Reader, on, text, fault.NotPermitted},
		"in a hidden project":           {apptest.OtherWriter, on, text, fault.NoSuchResource},
		"anonymous":                     {apptest.Anonymous, on, text, fault.SignIn},
		"on a type without discussions": {apptest.Writer, release, text, fault.NoDiscussion},
		"blank":                         {apptest.Writer, on, `dcterms:description " "`, fault.EmptyComment},
		"a link as the text":            {apptest.Writer, on, `dcterms:description <urn:x>`, fault.EmptyComment},
		"two texts":                     {apptest.Writer, on, text + `, "b"`, fault.TooManyValues},
		"a reply":                       {apptest.Writer, on, text + `; oslc:inReplyTo </resources/1/comments/1>`, nil},
		"a reply to nothing":            {apptest.Writer, on, text + `; oslc:inReplyTo </resources/1/comments/7>`, fault.ReplyTargetMissing},
		"a reply across discussions":    {apptest.Writer, on, text + `; oslc:inReplyTo </resources/2/comments/1>`, fault.ReplyTargetMissing},
	} {
		_, err := add(t, a, c.caller, c.on, c.body)
		assert.ErrorIs(t, err, c.want, name)
	}
	lines, _ := list(t, a, on, query.Page{})
	assert.Equal(t, []string{"1 first", "2 a"}, lines)
}

func TestOnlyTheAuthorOrAnAdministratorDeletesAndNumbersAreNotReused(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("main/changes", `dcterms:title "Leak"`)
	say(t, a, on, "a", "b", "c")
	var always resource.Precondition
	require.ErrorIs(t, remove(a, apptest.Member("wendy", "main", access.CanWrite), on, "1", always), fault.NotTheAuthor)
	require.ErrorIs(t, remove(a, apptest.Member("walt", "main", access.CanRead), on, "1", always), fault.NotPermitted)
	require.ErrorIs(t, remove(a, apptest.Writer, on, "1", resource.Precondition{Match: []string{"stale"}}), fault.ConcurrentChange)
	require.ErrorIs(t, remove(a, apptest.Writer, on, "4", always), fault.NoSuchResource)
	require.NoError(t, remove(a, apptest.Writer, on, "2", always))
	require.NoError(t, remove(a, apptest.Admin, on, "3", always))
	require.ErrorIs(t, remove(a, apptest.Admin, on, "3", always), fault.ResourceDeleted)

	say(t, a, on, "d", "e")
	first, result := list(t, a, on, query.Page{Limit: 2})
	assert.Equal(t, []string{"1 a", "4 d"}, first)
	assert.Equal(t, 3, result.Total)
	second, result := list(t, a, on, query.Page{From: result.After(), Limit: 2})
	assert.Equal(t, []string{"5 e"}, second)
	assert.False(t, result.More)
}

func TestADiscussionIsVisibleExactlyWhileItsResourceIs(t *testing.T) {
	a := apptest.New(t)
	on := a.Create("main/changes", `dcterms:title "Leak"`)
	a.Create("main/changes", `dcterms:title "Claims to be a comment" ; oslcd:commentOn </resources/1>`)
	a.Create("main/releases", `dcterms:title "1.0"`)
	say(t, a, on, "a")
	discussion := func(caller access.Caller, iri rdf.IRI) (g rdf.Graph) {
		a.ReadAs(caller, func(r *resource.Reader) {
			var err error
			g, err = comments.DiscussionAt(t.Context(), r, iri)
			require.NoError(t, err)
		})
		return g
	}
	rdftest.Same(t, apptest.Turtle(t, `</resources/1/comments> a oslc:Discussion ; oslc:discussionAbout </resources/1> ;
		oslc:comment </resources/1/comments/1> .`), discussion(apptest.Reader, on+"/comments"))
	assert.Nil(t, discussion(apptest.OtherWriter, on+"/comments"))
	assert.Nil(t, discussion(apptest.Reader, on))
	assert.Nil(t, discussion(apptest.Reader, "/resources/3/comments"))

	a.Delete(on)
	assert.Nil(t, discussion(apptest.Reader, on+"/comments"))
	a.Read(func(r *resource.Reader) {
		_, err := r.View.Get(on + "/comments/1")
		assert.ErrorIs(t, err, store.ErrNotFound, "the comment is deleted with its resource")
	})
}
