// Package access says who a caller is, and which roles they have.
package access

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// A Role is what someone may do. Each includes those before it.
type Role uint8

// The roles.
const (
	NoRole Role = iota
	CanRead
	CanWrite
	CanAdminister
)

// String returns the name by which users know the role.
func (r Role) String() string { return [...]string{"none", "reader", "writer", "admin"}[r] }

// A Caller is who an operation is carried out for. The zero Caller is
// anonymous, and may read public projects only.
type Caller struct {
	Name     string          // "" unless signed in
	Person   rdf.IRI         // the resource that stands for the user in the graph
	Role     Role            // in every project
	Projects map[string]Role // in single projects, by key
}

// Operator is the caller who has every right but is no user: a
// command run on the data directory, or a client of a server with no users.
var Operator = Caller{Role: CanAdminister}

// RoleIn returns the caller's role in a project or, for nil, on the whole server.
func (c Caller) RoleIn(project *catalog.Project) Role {
	if project == nil {
		return c.Role
	}
	role := max(c.Role, c.Projects[project.Key])
	if project.Public {
		return max(role, CanRead)
	}
	return role
}

// Require returns an error unless the caller has a role in a project or, for
// nil, on the whole server. Nobody can write in an archived project, though it can still be administered.
func (c Caller) Require(role Role, project *catalog.Project) error {
	switch {
	case c.RoleIn(project) >= role && role == CanWrite:
		return project.CheckNotArchived()
	case c.RoleIn(project) >= role:
		return nil
	case c.Name == "":
		return fault.SignIn
	}
	return fault.NotPermitted.With(c.Name, role.String())
}

// MayWriteIn reports whether Require lets the caller write in a project.
func (c Caller) MayWriteIn(project *catalog.Project) bool { return c.Require(CanWrite, project) == nil }

// NotFoundError returns the error for something that does not exist or that the caller
// may not see, so that the two cannot be told apart.
// An anonymous caller is asked to sign in.
func (c Caller) NotFoundError(absent error) error {
	if c.IsAnonymous() {
		return fault.SignIn
	}
	return absent
}

// IsAnonymous reports whether the caller is anonymous, and could see more by signing in.
func (c Caller) IsAnonymous() bool { return c.Name == "" && c.Role == NoRole }

// MaySetCreator reports whether an import by the caller keeps the creators that it names.
func (c Caller) MaySetCreator(project *catalog.Project) bool {
	return c.Person == "" || c.RoleIn(project) >= CanAdminister
}
