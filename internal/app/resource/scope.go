package resource

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/store"
)

// A Scope is the records that a caller may read.
type Scope struct {
	All bool
	store.Scope
}

// Has reports whether the scope includes all of a project.
func (s Scope) Has(project string) bool { return s.All || slices.Contains(s.Projects, project) }

// Sees reports whether the scope includes a record of a project.
func (s Scope) Sees(project string, iri rdf.IRI) bool { return s.Has(project) || s.Also.Has(iri) }

func scopeOf(c access.Caller, cat *catalog.Catalog) (s Scope) {
	if c.Role >= access.CanRead {
		return Scope{All: true}
	}
	for _, project := range cat.Projects {
		if c.RoleIn(project) >= access.CanRead {
			s.Projects = append(s.Projects, project.Key)
		}
	}
	return s
}

// ScopeKey returns a short name for the projects, configurations and users that the caller sees,
// or "" for a caller who sees everything in the main streams. A change in them causes no change event.
func (r *Reader) ScopeKey() string {
	if r.scope.All && r.Configuration == nil {
		return ""
	}
	seen := strings.Join(r.scope.Projects, " ")
	for _, id := range r.Configuration.ids() {
		seen += " @" + strconv.FormatUint(uint64(id), 10)
	}
	if r.visibleUsers != nil { // the creation of a new user's person does cause one
		seen += " +" + strings.Join(r.visibleUsers.joined, " ")
		if r.Configuration != nil { // but not in a baseline's history
			seen += " " + strconv.Itoa(r.visibleUsers.count)
		}
	}
	return strconv.FormatUint(xxhash.Sum64String(seen), 36)
}
