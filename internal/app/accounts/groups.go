package accounts

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
)

// A GroupRole is a role that the members of one of the issuer's groups have.
type GroupRole struct {
	Group   string      `json:"group"`
	Project string      `json:"project,omitempty"` // "" is the whole server
	Role    access.Role `json:"role"`
}

// ParseGroupRole reads GROUP=ROLE or GROUP=PROJECT:ROLE. The group may contain any character.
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

// SetGroupRoles says which groups give which roles, and disables all stored roles that
// are not among them. Without this call, as in a command, a Service reports roles as
// they are stored. It must be called before the Service is shared.
func (s *Service) SetGroupRoles(roles []GroupRole) {
	s.groupRoles = append([]GroupRole{}, roles...)
	slices.SortFunc(s.groupRoles, func(a, b GroupRole) int { return strings.Compare(a.String(), b.String()) })
	s.groupRoles = slices.Compact(s.groupRoles)
}

// RulesForMissingProjects returns the rules of SetGroupRoles whose projects do not exist.
func (s *Service) RulesForMissingProjects(ctx context.Context) ([]GroupRole, error) {
	rules := slices.DeleteFunc(slices.Clone(s.groupRoles), func(g GroupRole) bool { return g.Project == "" })
	if len(rules) == 0 {
		return nil, nil
	}
	err := s.resources.Read(ctx, access.Operator, func(r *resource.Reader) error {
		rules = slices.DeleteFunc(rules, func(g GroupRole) bool { return r.Catalog.Project(g.Project) != nil })
		return nil
	})
	if err != nil {
		return nil, err
	}
	return rules, nil
}

// rolesOfGroups returns the rules that apply to a member of some groups.
func (s *Service) rolesOfGroups(groups []string) []GroupRole {
	var roles []GroupRole
	for _, g := range s.groupRoles {
		if slices.Contains(groups, g.Group) {
			roles = append(roles, g)
		}
	}
	return roles
}

// groupRolesOf returns the roles that a user has by groups. presented is the
// membership of the issuer's bearer token that they sent, or nil. Such a token
// has only the roles that both it and the user's newest token give.
func (s *Service) groupRolesOf(u *User, presented *Membership) []GroupRole {
	stored := u.Membership
	switch {
	case presented != nil:
		return intersect(presented.Roles, stored.Roles)
	case len(stored.Roles) == 0 || s.now().Sub(stored.Issued) >= membershipLifetime:
		return nil
	case s.groupRoles == nil:
		return stored.Roles
	}
	return intersect(stored.Roles, s.groupRoles)
}

// intersect returns the elements of a that are also in b.
func intersect[T comparable](a, b []T) []T {
	return slices.DeleteFunc(slices.Clone(a), func(element T) bool { return !slices.Contains(b, element) })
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
