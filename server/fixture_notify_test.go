package server_test

import (
	"net/http"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
)

// notifyOfHiddenProject has two users watch a resource of the vault and be told of it. The first then loses their role there.
func (s *Fixture) notifyOfHiddenProject(former, insider *servertest.User) {
	setRole := func(role access.Role) {
		require.NoError(s.T, s.Accounts().SetRole(s.T.Context(), access.Operator, former.Name, "vault", role))
	}
	setRole(access.CanRead)
	users := []*servertest.User{former, insider}
	for _, u := range users {
		s.send(u.Server, generic, `PUT /resources/{child}/watch {"watching":true}`).Want(http.StatusOK)
	}
	s.Write(func(w *resource.Writer) error {
		_, err := comments.Add(w, resource.IRIOf(s.Names["child"]), comments.WithText(rdf.String("Zebra news")))
		return err
	})
	for _, u := range users {
		require.Eventually(s.T, func() bool { return strings.Contains(u.Get("/inbox").Body, "Zebra news") }, time.Minute, 20*time.Millisecond)
	}
	setRole(access.NoRole)
}
