package web_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/servertest"
)

func TestAHistoryShowsAMove(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddProject("field", catalog.ProjectSettings{Title: "Field work"})
	s.Create("changes", `<> dcterms:title "Leak" .`)
	ann, bo := s.AddUser("ann", access.CanWrite), s.AddUser("bo", access.CanRead, "field")
	ann.Do(http.MethodPost, "/resources/1/move", `{"project":"field"}`, "Content-Type", "application/json").Want(http.StatusOK)
	for user, former := range map[*servertest.User]string{ann: "Main", bo: "Another project"} {
		move := visit(t, user.Server, "/resources/1/history").one(".events > li:first-child")
		assert.Contains(t, move.text(), "ann moved this")
		assert.Equal(t, []string{former, "Field work"}, move.texts("del, ins"))
	}
}
