package core_test

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func comment(s *servertest.Server, url, text string) *servertest.Response {
	return s.Turtle(http.MethodPost, url+"/comments", `<> dcterms:description "`+text+`" .`)
}

// pagesOf follows oslc:nextPage, and returns the values of a property on each page.
func pagesOf(s *servertest.Server, first string, property rdf.IRI) (pages [][]string) {
	for next := []string{first}; len(next) > 0; {
		g := s.Read(next[0])
		pages, next = append(pages, servertest.Values(g, property)), servertest.Values(g, vocab.OSLCNextPage)
	}
	return pages
}

func TestADiscussionHoldsItsCommentsInline(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	discussion, tag := valueOf(s, url, vocab.OSLCDiscussedBy), tagOf(s, url)
	first := s.Turtle(http.MethodPost, discussion, `[] a oslc:Comment ; dcterms:description "<b>One</b>"^^rdf:XMLLiteral ; dcterms:creator "Ann" ;
		dcterms:identifier "9" ; oslc:serviceProvider </projects/main> ; ex:mood 1 .`).Want(http.StatusCreated).Header.Get("Location")
	sendAs(s, http.MethodPost, discussion, "application/json", `{"oslc:comment": [{"dcterms:description": "Two", "oslc:inReplyTo": {"rdf:resource": "`+first+`"}}]}`).Want(http.StatusCreated)
	assert.Equal(t, tag, tagOf(s, url))

	g := s.Read(discussion)
	assert.Subset(t, g, s.Graph(`@base <`+url+`/> . <comments> a oslc:Discussion ; oslc:discussionAbout <`+url+`> ; oslc:comment <comments/1>, <comments/2> .
		<comments/1> a oslc:Comment ; dcterms:identifier "1" ; dcterms:description "<b>One</b>"^^rdf:XMLLiteral ; ex:mood 1 ; oslc:partOfDiscussion <comments> .
		<comments/2> dcterms:description "Two" ; oslc:inReplyTo <comments/1> .`))
	assert.Equal(t, []string{"Ann"}, servertest.Values(g, vocab.FOAFName))
	assert.Len(t, servertest.Values(g, vocab.DCCreated), 2)
	assert.Regexp(t, `<oslc:comment>\s*<oslc:Comment rdf:about=`, s.Get(discussion, asCore2...).Body)
	assert.Equal(t, [][]string{{"1"}, {"2"}}, pagesOf(s, discussion+"?oslc.pageSize=1", vocab.DCIdentifier))
	s.Get(first, "If-None-Match", tagOf(s, first)).Want(http.StatusNotModified)
	assert.Equal(t, []string{"1"}, servertest.Values(s.Read(changesPath), vocab.OSLCTotalCount), "a comment is no change request")
}

func TestCommentsCanBeSelectedAndQueried(t *testing.T) {
	s := servertest.Start(t)
	quiet, url := s.Create("changes", `<> dcterms:title "A" .`), s.Create("changes", `<> dcterms:title "B" .`)
	comment(s, url, "Seen it").Want(http.StatusCreated)
	s.Create("requirements", `<> a oslc:Comment ; dcterms:title "Forged" ; dcterms:description "Seen it" ; oslcd:commentOn <`+quiet+`> .`)
	assert.Empty(t, servertest.Values(s.Read(quiet+"/comments"), vocab.OSLCComment))
	g := s.Read(servertest.With(url, "oslc.properties", "oslc:discussedBy{oslc:comment{dcterms:description}}"))
	assert.Equal(t, []string{"Seen it"}, servertest.Values(g, vocab.DCDescription))
	assert.Equal(t, "2", where(s, changesPath, `oslc:discussedBy{oslc:comment{dcterms:description="Seen it"}}`))
	assert.Empty(t, where(s, changesPath, `oslc:discussedBy{oslc:comment{dcterms:description="Other"}}`))
}

func TestCommentsMadeAtOnceEachGetANumber(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("requirements", `<> dcterms:title "A" .`)
	var clients sync.WaitGroup
	var want []string
	for i := range 20 {
		want = append(want, strconv.Itoa(i+1))
		clients.Go(func() { assert.Equal(t, http.StatusCreated, comment(s, url, "Me too").Status) })
	}
	clients.Wait()
	assert.Equal(t, want, servertest.Values(s.Read(url+"/comments"), vocab.DCIdentifier))
}

func TestABadCommentIsRefused(t *testing.T) {
	s := servertest.Start(t)
	url, other := s.Create("changes", `<> dcterms:title "A" .`), s.Create("changes", `<> dcterms:title "B" .`)
	comment(s, url, "One").Want(http.StatusCreated)
	elsewhere := comment(s, other, "One").Want(http.StatusCreated).Header.Get("Location")
	for body, status := range map[string]int{
		`<> dcterms:title "No text" .`: 400, `<> dcterms:description " " .`: 400, `<> dcterms:description ex:a .`: 400,
		`<> oslc:comment [ dcterms:description "a" ], [ dcterms:description "b" ] .`: 409,
		`<> dcterms:description "a", "b" .`:                                          409, `<> dcterms:description "a" ; oslc:inReplyTo <` + elsewhere + `> .`: 409,
	} {
		s.Turtle(http.MethodPost, url+"/comments", body).Want(status)
	}
	assert.Len(t, servertest.Values(s.Read(url+"/comments"), vocab.OSLCComment), 1)
	s.Get(url+"/comments/2", asCore2...).Want(http.StatusNotFound)
	assert.Contains(t, messageOf(t, comment(s, s.Create("users", `<> foaf:name "Ann" .`), "Hi").Want(http.StatusNotFound)), "oslc:discussedBy")
}

func TestWhoMayReadWriteAndDeleteComments(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	url := s.Create("changes", `<> dcterms:title "A" .`)
	ann, bob, admin := s.AddUser("ann", access.CanWrite), s.AddUser("bob", access.CanWrite), s.AddUser("ada", access.CanAdminister)
	reader, outsider := s.AddUser("rita", access.CanRead), s.AddUser("otto", access.CanWrite, "other")
	r := ann.Turtle(http.MethodPost, url+"/comments", `<> dcterms:description "Secret" ; dcterms:creator [ foaf:name "Bob" ] .`).Want(http.StatusCreated)
	first := r.Header.Get("Location")
	assert.Equal(t, []string{ann.Person}, servertest.Values(r.Graph(), vocab.DCCreator))
	assert.NotContains(t, r.Body, "Bob")
	comment(reader.Server, url, "No").Want(http.StatusForbidden)
	comment(outsider.Server, url, "No").Want(http.StatusNotFound)

	linking := outsider.Turtle(http.MethodPost, "/projects/other/changes", `<> dcterms:title "O" ; ex:see <`+url+`/comments>, <`+first+`> .`).Want(http.StatusCreated)
	nested := servertest.With(linking.Header.Get("Location"), "oslc.properties", "*{*{*}}")
	assert.Contains(t, ann.Get(nested, asCore2...).Body, "Secret")
	assert.NotContains(t, outsider.Get(nested, asCore2...).Want(http.StatusOK).Body, "Secret")
	for _, target := range []string{url + "/comments", first, "/describe?uri=" + first} {
		reader.Get(target, asCore2...).Want(http.StatusOK)
		outsider.Get(target, asCore2...).Want(http.StatusNotFound)
	}

	bob.Do(http.MethodDelete, first, "").Want(http.StatusForbidden)
	ann.Do(http.MethodDelete, first, "", "If-Match", `"stale"`).Want(http.StatusPreconditionFailed)
	ann.Do(http.MethodDelete, first, "", "If-Match", r.Header.Get("ETag")).Want(http.StatusOK)
	ann.Get(first, asCore2...).Want(http.StatusGone)
	second := comment(bob.Server, url, "Two").Header.Get("Location")
	require.Equal(t, url+"/comments/2", second)
	admin.Do(http.MethodDelete, second, "").Want(http.StatusOK)

	third := comment(bob.Server, url, "Three").Header.Get("Location")
	ann.Do(http.MethodDelete, url, "", asCore2...).Want(http.StatusOK)
	ann.Get(url+"/comments", asCore2...).Want(http.StatusGone)
	ann.Get("/describe?uri="+third, asCore2...).Want(http.StatusNotFound)
}

func TestAnImportedResourceKeepsItsDiscussionElsewhere(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:a a oslc_cm:Task ; dcterms:title "A" ; oslc:discussedBy [ oslc:comment [ dcterms:description "Old" ] ] .`)
	g := s.Read("/resources/1")
	assert.Equal(t, []string{s.URL + "/resources/1/comments"}, servertest.Values(g, vocab.OSLCDiscussedBy))
	assert.Len(t, servertest.Values(g, vocab.OwnFormerDiscussion), 1)
	assert.Equal(t, []string{"Old"}, servertest.Values(g, vocab.DCDescription))
}

func TestCommentsSurviveAnExportAndItsImport(t *testing.T) {
	from, to := servertest.Start(t), servertest.Start(t)
	from.AddProject("secret", catalog.ProjectSettings{})
	to.AddProject("secret", catalog.ProjectSettings{})
	url := from.Turtle(http.MethodPost, "/projects/secret/changes", `<> dcterms:title "A" .`).Header.Get("Location")
	first := comment(from, url, "One").Want(http.StatusCreated).Header.Get("Location")
	from.Turtle(http.MethodPost, url+"/comments", `<> dcterms:description "Two" ; dcterms:creator "Ann" ; oslc:inReplyTo <`+first+`> .`).Want(http.StatusCreated)
	export := func() string {
		lines := strings.Split(from.Get("/dump", "Accept", "application/n-triples").Want(http.StatusOK).Body, "\n")
		slices.Sort(lines) // which puts the comments before their resource
		return strings.Join(lines, "\n")
	}
	to.Create("changes", `<> dcterms:title "Has the number 1" .`)
	to.Import("", export())
	moved := to.URL + "/resources/2"
	g := to.Read(moved + "/comments")
	assert.Equal(t, []string{"One", "Two"}, servertest.Values(g, vocab.DCDescription))
	assert.Equal(t, []string{moved + "/comments/1"}, servertest.Values(g, vocab.OSLCInReplyTo))
	assert.Equal(t, []string{"Ann"}, servertest.Values(g, vocab.FOAFName))
	assert.Equal(t, servertest.Values(from.Read(url+"/comments"), vocab.DCCreated), servertest.Values(g, vocab.DCCreated))

	comment(to, moved, "Three here").Want(http.StatusCreated)
	comment(from, url, "Three there").Want(http.StatusCreated)
	to.Import("", export())
	assert.ElementsMatch(t, []string{"One", "Two", "Three here", "Three there"}, servertest.Values(to.Read(moved+"/comments"), vocab.DCDescription))
	assert.NotContains(t, to.AddUser("rita", access.CanRead, "main").Get("/dump").Want(http.StatusOK).Body, "Three")
}

func TestAListThatCannotBeQueriedSaysSo(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	for _, list := range []string{"/comments", "/history", "/links/oslc_cm:parent"} {
		for name, text := range map[string]string{"oslc.where": `dcterms:title="B"`, "oslc.searchTerms": `"B"`, "oslc.orderBy": "-dcterms:created"} {
			assert.Contains(t, messageOf(t, s.Get(servertest.With(url+list, name, text)).Want(http.StatusBadRequest)), "does not take "+name)
		}
	}
}
