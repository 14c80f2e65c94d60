package notify_test

import (
	"fmt"
	"log/slog"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

// ann, bob and cat write in the project main, and out in the project other.
var (
	ann = apptest.Member("ann", "main", access.CanWrite)
	bob = apptest.Member("bob", "main", access.CanWrite)
	cat = apptest.Member("cat", "main", access.CanWrite)
	out = apptest.Member("out", "other", access.CanWrite)
)

// A team is a store with those users, and a follower that runs only when told.
type team struct {
	*apptest.App
	t        *testing.T
	users    *accounts.Service
	follower *notify.Follower
}

func newTeam(t *testing.T) *team {
	a := apptest.New(t)
	users := accounts.New(a.Service)
	for _, c := range []access.Caller{ann, bob, cat, out} {
		require.NoError(t, users.AddUser(t.Context(), access.Operator, accounts.NewUser{Name: c.Name, Projects: c.Projects}))
	}
	return &team{a, t, users, &notify.Follower{Service: a.Service, Accounts: users, Log: slog.New(slog.NewTextHandler(failOnWrite{t}, nil)), Mails: true}}
}

type failOnWrite struct{ t *testing.T }

func (f failOnWrite) Write(line []byte) (int, error) {
	f.t.Errorf("the follower has logged: %s", line)
	return len(line), nil
}

func (s *team) follow() {
	s.t.Helper()
	for wait := time.Duration(0); wait == 0; {
		var err error
		wait, err = s.follower.Step(s.t.Context())
		require.NoError(s.t, err)
	}
}

func (s *team) create(as access.Caller, collection, properties string) rdf.IRI {
	s.t.Helper()
	res, err := s.CreateAs(as, collection, properties)
	require.NoError(s.t, err)
	return res.IRI
}

func (s *team) set(as access.Caller, iri rdf.IRI, properties string) {
	s.t.Helper()
	require.NoError(s.t, s.UpdateAs(as, iri, apptest.Partial(s.t, properties)))
}

func (s *team) do(as access.Caller, write func(*resource.Writer) error) {
	s.t.Helper()
	require.NoError(s.t, s.WriteAs(as, write))
}

func (s *team) comment(as access.Caller, iri rdf.IRI, text string) {
	s.t.Helper()
	s.do(as, func(w *resource.Writer) error {
		_, err := comments.Add(w, iri, comments.WithText(rdf.String(text)))
		return err
	})
}

func (s *team) watch(as access.Caller, iri rdf.IRI, watching bool) {
	s.t.Helper()
	res := s.Get(iri)
	s.do(as, func(w *resource.Writer) error { return notify.SetWatching(w, res, watching) })
}

func (s *team) inbox(of access.Caller) (all []notify.Notification) {
	s.t.Helper()
	s.follow()
	s.ReadAs(of, func(r *resource.Reader) {
		var err error
		all, err = notify.List(r)
		require.NoError(s.t, err)
	})
	return all
}

// news returns a user's unread notifications, oldest first, and marks them as read.
func (s *team) news(of access.Caller) (lines []string) {
	s.t.Helper()
	for _, n := range slices.Backward(s.inbox(of)) {
		if !n.Read {
			lines = append(lines, fmt.Sprintf("%s [%s]", n.Sentence(), n.Text))
		}
	}
	s.ReadAs(of, func(r *resource.Reader) {
		unread, err := notify.Unread(r)
		require.NoError(s.t, err)
		require.Len(s.t, lines, unread)
	})
	s.do(of, func(w *resource.Writer) error { return notify.Mark(w, true, func(uint64) bool { return true }) })
	return lines
}
