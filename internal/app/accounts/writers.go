package accounts

import (
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
)

// Writers returns the persons of the users who may write in a project, by a role of their own or by the
// groups that they last signed in with, and whether the server has any users. It is for the project's writers.
func Writers(r *resource.Reader, project *catalog.Project) (persons []rdf.IRI, hasUsers bool, err error) {
	if err := r.Caller.Require(access.CanWrite, project); err != nil {
		return nil, false, err
	}
	d, err := readDirectory(r.View)
	if err != nil {
		return nil, false, err
	}
	writes := func(g GroupRole) bool {
		return g.Role >= access.CanWrite && (g.Project == "" || g.Project == project.Key)
	}
	for _, u := range d.users {
		if max(u.Role, u.Projects[project.Key]) >= access.CanWrite || slices.ContainsFunc(u.Membership.Roles, writes) {
			persons = append(persons, u.Person)
		}
	}
	slices.Sort(persons)
	return persons, len(d.users) > 0, nil
}
