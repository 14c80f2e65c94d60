package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const commentForm, firstComment = ".comment .reply", "/resources/1/comments/1"

func TestACommentTakesMarkdownAndIsEdited(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	ada, bruno, admin := s.AddUser("ada", access.CanWrite).Server, s.AddUser("bruno", access.CanWrite).Server, s.AddUser("chloe", access.CanAdminister).Server
	const typed = "**Wet** <script>x</script>\r\n- [log](javascript:y)\r\n- ![far](https://example.org/a.png)"
	p := visit(t, ada, change).submit(".reply", "comment", typed)
	assert.Equal(t, "Wet", p.one(".comment .rich strong").text())
	assert.Equal(t, []string{"Wet <script>x</script>", "[log](javascript:y)", "Picture not shown: far"}, p.texts(".comment .rich p, .comment .rich li"))
	assert.Empty(t, p.all(".edited"))

	form := p.follow(".edit-comment")
	assert.Equal(t, typed, form.one(commentForm).fields().Get("comment"))
	assert.Empty(t, form.submit(commentForm).all(".edited"), "nothing has changed")
	assert.Empty(t, visit(t, bruno, change).all(".edit-comment"))
	refused(t, bruno, firstComment+"/edit", http.StatusForbidden)
	assert.Contains(t, doc{Node: form.Node, T: t, S: bruno}.submitRefused(http.StatusForbidden, commentForm, "comment", "Mine now").text(), "Mine now")
	assert.Contains(t, form.submitRefused(http.StatusBadRequest, commentForm, "comment", " ").one(".comment [role=alert]").text(), "needs a text")

	p = visit(t, admin, firstComment+"/edit").submit(commentForm, "comment", "Damp")
	assert.Contains(t, p.one(".edited").text(), "edited by chloe")
	conflict := form.submitRefused(http.StatusConflict, commentForm, "comment", "*Dry*")
	assert.Equal(t, []string{"Damp", "*Dry*"}, conflict.texts(".comment .rich, .comment textarea"))
	p = conflict.submit(commentForm)
	assert.Equal(t, "Dry", p.one(".comment .rich em").text())
	assert.NotContains(t, p.one(".edited").text(), "by")

	history := visit(t, bruno, change).follow(".edited")
	assert.Equal(t, []string{"ada", "chloe"}, history.texts(".past-edits strong"))
	assert.Equal(t, "Damp", history.one(".past-edits del").text())
}

func TestACommentThatIsNoMarkdownIsEditedAsItIs(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	s.Turtle(http.MethodPost, change+"/comments", `<> dcterms:description "# 2*3*4\n    five" .`).Want(http.StatusCreated)
	s.Turtle(http.MethodPost, change+"/comments", `<> dcterms:description "<p>H<sub>2</sub>O</p>"^^rdf:XMLLiteral .`).Want(http.StatusCreated)
	assert.Equal(t, "# 2*3*4\n    five", visit(t, s, change).one(".comment .rich.plain").raw())

	p := visit(t, s, firstComment+"/edit").submit(commentForm, "comment", "# 2*3*4*5")
	assert.Equal(t, "# 2*3*4*5", p.one(".comment .rich.plain").raw())
	form := p.follow("#comment-2 .edit-comment")
	assert.Empty(t, form.submit(commentForm).all("#comment-2 .edited"))
	assert.Equal(t, "<p>H", form.submitRefused(http.StatusConflict, commentForm, "comment", "<p>H").one("textarea[data-rich]").raw())
	p = form.submit(commentForm, "comment", `<p>D<sub>2</sub>O <a href="data:text/plain;name=a.txt;base64,YQ==">a</a></p>`)
	assert.Equal(t, "2", p.one("#comment-2 sub").text())
	assert.Equal(t, "a", s.Get(p.one("#comment-2 .rich a").attribute("href")).Want(http.StatusOK).Body)
}

func TestAClientReplacesAComment(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "Leak" .`)
	posted := s.Do(http.MethodPost, "/resources/1/comments", "**Wet** \xe9", "Content-Type", "text/markdown; charset=ISO-8859-1").Want(http.StatusCreated)
	assert.Equal(t, "Wet é", visit(t, s, firstComment).one(".comment p:has(strong)").text())
	s.Do(http.MethodPut, firstComment, "\xe9 is no UTF-8", "Content-Type", "text/markdown", "If-Match", "*").Want(http.StatusBadRequest)

	for _, mediaType := range []string{"text/turtle", "application/rdf+xml", "application/ld+json", "application/json"} {
		got := s.Get(firstComment, "Accept", mediaType).Want(http.StatusOK)
		put := s.Do(http.MethodPut, firstComment, got.Body, "Content-Type", mediaType, "If-Match", got.Header.Get("ETag")).Want(http.StatusOK)
		assert.Equal(t, posted.State(), put.State(), "%s changes nothing", mediaType)
	}
	body := strings.Replace(s.Get(firstComment, "Accept", "application/json").Body, "strong>Wet", "strong>Dry", 1)
	s.Do(http.MethodPut, firstComment, body, "Content-Type", "application/json", "If-Match", posted.Header.Get("ETag")).Want(http.StatusOK)
	assert.Equal(t, "Dry", visit(t, s, firstComment).one(".comment .rich strong").text())
	s.Turtle(http.MethodPut, firstComment, `<> dcterms:description "Late" .`, "If-Match", posted.Header.Get("ETag")).Want(http.StatusPreconditionFailed)
	s.Turtle(http.MethodPut, firstComment, `<> dcterms:title "No text" .`, "If-Match", "*").Want(http.StatusBadRequest)
	s.Turtle(http.MethodPut, firstComment, `<> dcterms:description "Unguarded" .`).Want(http.StatusBadRequest)
	s.Turtle(http.MethodPut, "/resources/1/comments/2", `<> dcterms:description "New" .`, "If-Match", "*").Want(http.StatusNotFound)
	assert.Len(t, servertest.Values(s.Read(firstComment+"/history"), vocab.OwnVersion), 2)
}

func TestACommentIsEditedWhereItIs(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	visit(t, s, change).submit(".reply", "comment", "**Wet**")
	s.Turtle(http.MethodPost, change+"/comments", `<> dcterms:description "<p>H<sub>2</sub>O</p>"^^rdf:XMLLiteral .`).Want(http.StatusCreated)
	tab := browsertest.Open(t, change)
	page := tab.Frame("/resources/1")
	tab.Type("#comments > .reply textarea", "A draft")
	page.Click("#comment-1 .edit-comment")
	assert.Equal(t, "**Wet**", page.Text("#comment-1 textarea"))
	tab.Press(kb.Escape)
	assert.Equal(t, "Wet", page.Text("#comment-1 .rich"))
	assert.Equal(t, "A draft", page.Text("#comments > .reply textarea"))

	tab.Press(kb.Enter) // on the link, which has the focus again
	page.Text("#comment-1 textarea")
	tab.Press(" again")
	page.Click("#comment-1 .primary")
	tab.Wait(`document.querySelector("#comment-1 .edited") && document.querySelector("#comment-1 .rich").textContent == "Wet again"`)

	page.Click("#comment-2 .edit-comment")
	tab.Wait(`document.activeElement.matches("#comment-2 [contenteditable]")`)
	tab.Press(kb.End, "!")
	page.Click("#comment-2 .primary")
	tab.Wait(`document.querySelector("#comment-2 .edited") && document.querySelector("#comment-2 .rich p").innerHTML == "H<sub>2</sub>O!"`)
}
