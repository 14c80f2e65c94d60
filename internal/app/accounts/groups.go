package accounts

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
)

// A GroupRole is a role that the members of one of the issuer's groups have.
type GroupRole struct {
	Group   string      `json:"group"`
	Project string      `json:"project,omitempty"` // "" is the whole server
	Role    access.Role `json:"role"`
}

// ParseGroupRole reads GROUP=ROLE or GROUP=PROJECT:ROLE. The group may hold any sign.
func ParseGroupRole(text string) (GroupRole, error) {
	bad := fault.BadGroupRole.With(strconv.Quote(text))
	end := strings.LastIndexByte(text, '=')
	if end < 1 {
		return GroupRole{}, bad
	}
	project, name, inProject := strings.Cut(text[end+1:], ":")
	if !inProject {
		project, name = "", project
	}
	role, err := ParseRole(name)
	if err != nil || role == access.NoRole || inProject && !naming.IsURLName(project) {
		return GroupRole{}, bad
	}
	return GroupRole{text[:end], project, role}, nil
}

// String returns the text that ParseGroupRole reads.
func (g GroupRole) String() string {
	if g.Project == "" {
		return g.Group + "=" + g.Role.String()
	}
	return g.Group + "=" + g.Project + ":" + g.Role.String()
}

// A Membership is the roles that the groups in one of the issuer's tokens give.
// A user's is that of their newest token. It is stored, since their login cookies
// and API tokens name no groups, and so that all nodes agree.
type Membership struct {
	Roles  []GroupRole `json:"roles,omitempty"`
	Issued time.Time   `json:"issued"` // of the token
}

const (
	// membershipLifetime ends the roles of a user who comes with API tokens only,
	// since the issuer does not say when it takes a user out of a group.
	membershipLifetime = 30 * 24 * time.Hour
	// membershipRenewal is how often an unchanged membership is stored again.
	membershipRenewal = 24 * time.Hour
)

// SetGroupRoles says which groups give which roles, and ends all stored roles that
// are not among them. A Service that is not told, as a command's, reports roles as
// they are stored. It must be called before the Service is shared.
func (s *Service) SetGroupRoles(roles []GroupRole) {
	s.groupRoles = append([]GroupRole{}, roles...)
	slices.SortFunc(s.groupRoles, func(a, b GroupRole) int { return strings.Compare(a.String(), b.String()) })
	s.groupRoles = slices.Compact(s.groupRoles)
}

// membershipOf returns what a token's groups give. A token that does not say when
// it was issued, or names a time that is far ahead, counts as new.
func (s *Service) membershipOf(e External) *Membership {
	const clockSkew = 5 * time.Minute
	m, now := &Membership{Issued: e.Issued.UTC()}, s.now().UTC().Truncate(time.Second)
	if e.Issued.IsZero() || e.Issued.After(now.Add(clockSkew)) {
		m.Issued = now
	}
	for _, g := range s.groupRoles {
		if slices.Contains(e.Groups, g.Group) {
			m.Roles = append(m.Roles, g)
		}
	}
	return m
}

// supersedes reports whether m is to be stored in place of another. That of an
// older token never is, or it would bring back a group that was lost.
func (m *Membership) supersedes(stored Membership) bool {
	if m.Issued.Before(stored.Issued) {
		return false
	}
	return !slices.Equal(m.Roles, stored.Roles) || len(m.Roles) > 0 && m.Issued.Sub(stored.Issued) >= membershipRenewal
}

// putMembership stores a user, and lets the members of their projects see their person.
func (c *change) putMembership(u User) error {
	for _, g := range u.Membership.Roles {
		if err := c.writer.Introduce(u.Person, g.Project); err != nil {
			return err
		}
	}
	return c.putUser(u)
}

// groupRolesOf returns the roles that a user has by groups. presented is the
// membership of the issuer's token that they came with, or nil.
func (s *Service) groupRolesOf(u *User, presented *Membership) []GroupRole {
	stored := u.Membership
	switch {
	case presented != nil && presented.Issued.Before(stored.Issued):
		return common(presented.Roles, stored.Roles)
	case presented != nil:
		return presented.Roles
	case len(stored.Roles) == 0 || s.now().Sub(stored.Issued) >= membershipLifetime:
		return nil
	case s.groupRoles == nil:
		return stored.Roles
	}
	return common(stored.Roles, s.groupRoles)
}

func common(a, b []GroupRole) []GroupRole {
	return slices.DeleteFunc(slices.Clone(a), func(g GroupRole) bool { return !slices.Contains(b, g) })
}

// identity returns a user with the stronger of their own roles and their groups'.
func (s *Service) identity(u *User, p *Proof) Identity {
	caller := access.Caller{Name: u.Name, Person: u.Person, Role: u.Role, Projects: u.Projects}
	roles := s.groupRolesOf(u, p.membership)
	if len(roles) > 0 {
		caller.Projects = map[string]access.Role{}
		maps.Copy(caller.Projects, u.Projects)
	}
	for _, g := range roles {
		if g.Project == "" {
			caller.Role = max(caller.Role, g.Role)
		} else {
			caller.Projects[g.Project] = max(caller.Projects[g.Project], g.Role)
		}
	}
	return Identity{caller, p}
}
