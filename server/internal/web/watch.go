package web

import (
	"oslcd/internal/app/access"
	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/vocab"
)

const watchParts = "templates/watch.html"

// A watchButton starts or stops the user's watching of a resource.
type watchButton struct {
	IRI      rdf.IRI
	Watching bool
}

// watchButtonOf returns nil if the caller is no user, or the resource is a person.
func watchButtonOf(r *resource.Reader, res *resource.Resource) (*watchButton, error) {
	if r.Caller.Person == "" || r.Caller.RoleIn(res.Project) < access.CanRead || res.Shape.Is(vocab.FOAFPersonClass) {
		return nil, nil
	}
	watching, err := notify.IsWatching(r, res)
	return &watchButton{res.IRI, watching}, err
}
