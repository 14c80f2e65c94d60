package accounts

import (
	"maps"
	"slices"
	"time"

	"oslcd/internal/app/access"
	"oslcd/store"
)

// Kind is the kind of the settings that hold the users, for those who must notice a change of them.
const Kind = directoryKind

// A Member is a user with their present roles, those by groups too.
type Member struct {
	access.Caller
	Created time.Time
}

// Members returns all users of a view, by name. It is for work on their behalf, and checks no role.
func (s *Service) Members(view *store.View) ([]Member, error) {
	d, err := s.directoryOf(view)
	if err != nil {
		return nil, err
	}
	members := make([]Member, 0, len(d.users))
	for _, name := range slices.Sorted(maps.Keys(d.users)) {
		u := d.users[name]
		members = append(members, Member{s.identity(u, new(Proof)).Caller, u.Created})
	}
	return members, nil
}
