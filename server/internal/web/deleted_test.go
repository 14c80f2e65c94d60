package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/server/internal/servertest"
)

func TestAWriterFindsAndRestoresWhatWasDeleted(t *testing.T) {
	s := servertest.Start(t)
	walt, rita := s.AddUser("walt", access.CanWrite).Server, s.AddUser("rita", access.CanRead).Server
	release := walt.Create("releases", `<> dcterms:title "<b>Spring</b>" .`)
	change := walt.Create("changes", `<> dcterms:title "Leak" ; dcterms:description "It drips." ; oslcd:release <`+release+`> .`)
	walt.Do(http.MethodDelete, release, "").Want(http.StatusOK)
	walt.Do(http.MethodDelete, change, "").Want(http.StatusOK)

	assert.Empty(t, visit(t, rita, "/projects/main").all("#deleted"))
	assert.NotContains(t, refused(t, rita, change, http.StatusGone).text(), "Leak")
	refused(t, rita, change+"/history", http.StatusGone)

	list := visit(t, walt, "/projects/main").follow("#deleted")
	assert.Equal(t, []string{"Leak", "<b>Spring</b>"}, list.texts(".deleted .name a"))
	assert.Equal(t, "Release · walt deleted it just now", list.texts(".deleted .about")[1])
	assert.Equal(t, []string{"Leak"}, visit(t, walt, "/deleted?project=main&q=drip").texts(".deleted .name a"))

	gone := refused(t, walt, change, http.StatusGone)
	assert.Contains(t, gone.one("#deletion").text(), "walt deleted this just now")
	assert.Contains(t, gone.one(".snapshot").text(), "It drips.")
	assert.Equal(t, "walt deleted this just now", gone.texts(".events > li > p")[0])
	assert.Empty(t, gone.all(".revert"))

	report := parse(t, walt, walt.Do(http.MethodPost, release+"/restore", "", "Accept", asHTML).Want(http.StatusOK))
	assert.Contains(t, report.one("#skipped li").text(), `"Leak"`)
	back := gone.submit("#restore")
	assert.Equal(t, "walt restored this just now", back.follow(`.tabs a:contains("History")`).texts(".events > li > p")[0])
	assert.Empty(t, visit(t, walt, "/deleted").all(".deleted li"))
}

func TestAnEarlierRevisionIsViewedAndBroughtBack(t *testing.T) {
	s := servertest.Start(t)
	const task = `ex:t a oslc_cm:Task ; dcterms:identifier "1" ; dcterms:title "T" ; dcterms:subject `
	s.Import("main", task+`"a", "b", "c" .`)
	s.Import("main", task+`"c", "a", "b" .`)
	walt, rita := s.AddUser("walt", access.CanWrite).Server, s.AddUser("rita", access.CanRead).Server

	history := visit(t, walt, "/resources/1/history")
	assert.Equal(t, "a b c c a b", strings.Join(history.one(".events > li").texts("del, ins"), " "))
	assert.Empty(t, visit(t, rita, "/resources/1/history").follow(".revision a").all(".revert"))
	earlier := history.follow(".revision a")
	assert.Equal(t, []string{"a", "b", "c"}, earlier.property("Tags"))
	assert.Equal(t, []string{"a", "b", "c"}, earlier.submit(".revert").property("Tags"))
	walt.Do(http.MethodPost, "/resources/1/revert", history.one(".revert").fields().Encode(), "Accept", asHTML).Want(http.StatusConflict)
}
