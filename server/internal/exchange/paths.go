package exchange

import (
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
)

// The paths that several protocols answer.
const (
	ResourcePath   = "/resources/:id"
	LinksPath      = ResourcePath + "/links/:property" // the values of one property, by its prefixed name
	ActionPath     = ResourcePath + "/actions/:action"
	DiscussionPath = ResourcePath + "/comments"
	RestorePath    = ResourcePath + resource.RestorePath
	RevertPath     = ResourcePath + "/revert"
	DeletedPath    = "/deleted" // the list of deleted resources
	ProjectPath    = "/projects/:project"
	CollectionPath = ProjectPath + "/:collection"
	PredefinedPath = CollectionPath + "/queries/:query"
	CatalogPath    = "/catalog/:domain" // "cm" or "rm"
	FeedPath       = "/trs"             // the Tracked Resource Set, which rootservices announces
	// One client takes a URL for a project's only if it holds this path.
	ProjectAreasPath = "/process/project-areas"
)

// ResourceIRI returns the IRI that the path names, on or below ResourcePath.
func (x *Exchange) ResourceIRI() rdf.IRI { return resource.IRIOf(x.Named.ByName("id")) }

// Resource reads the resource that the path names, in a transaction of its own.
func (x *Exchange) Resource() (res *resource.Resource, err error) {
	err = x.Read(func(r *resource.Reader) error {
		res, err = r.Get(x.ResourceIRI())
		return err
	})
	return res, err
}

// Project reads the project that the path names, on or below ProjectPath.
func (x *Exchange) Project() (project *catalog.Project, err error) {
	err = x.Read(func(r *resource.Reader) error {
		project, err = r.Project(x.Named.ByName("project"))
		return err
	})
	return project, err
}

// CollectionIn returns the collection that the path names, on or below CollectionPath.
func (x *Exchange) CollectionIn(r *resource.Reader) (_ catalog.Collection, err error) {
	x.collection, err = r.Collection(x.Named.ByName("project"), x.Named.ByName("collection"))
	return x.collection, err
}

// FoundCollection returns what CollectionIn has found, and whether it has.
func (x *Exchange) FoundCollection() (catalog.Collection, bool) {
	return x.collection, x.collection.Shape != nil
}

// Collection is CollectionIn, in a transaction of its own.
func (x *Exchange) Collection() (collection catalog.Collection, err error) {
	err = x.Read(func(r *resource.Reader) error {
		collection, err = x.CollectionIn(r)
		return err
	})
	return collection, err
}

// CompactSuffix leads from a resource to its Compact.
const CompactSuffix = "/compact"

// Realm is the name of the server in a challenge to sign in.
const Realm = "oslcd"

// The paths of OAuth 1.0a and of the Jazz friend handshake, which rootservices announces.
const (
	ConsumerKeyPath  = "/oauth/consumer-key"
	ApprovalPath     = "/oauth/approve"
	RequestTokenPath = "/oauth/request-token"
	AuthorizePath    = "/oauth/authorize"
	AccessTokenPath  = "/oauth/access-token"
)

// DeleteResource answers a DELETE of a resource, which is the same in every version of OSLC.
func DeleteResource(x *Exchange) error {
	err := x.Write(func(w *resource.Writer) error { return w.Delete(x.ResourceIRI(), x.Precondition()) })
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}
