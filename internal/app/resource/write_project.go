package resource

import (
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
)

// ProjectToWriteIn returns the project for a new resource that names none: the default
// one, or else the only one that the caller may write to.
func (r *Reader) ProjectToWriteIn() (*catalog.Project, error) {
	open := slices.DeleteFunc(r.Projects(), func(p *catalog.Project) bool { return r.Caller.RoleIn(p) < access.CanWrite })
	switch {
	case len(open) == 0:
		return nil, r.Caller.Require(access.CanWrite, nil)
	case len(open) == 1 || open[0].Key == catalog.DefaultProject:
		return open[0], nil
	}
	keys := make([]string, len(open))
	for i, project := range open {
		keys[i] = project.Key
	}
	return nil, fault.ProjectRequired.With(strings.Join(keys, ", "))
}
