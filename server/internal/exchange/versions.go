package exchange

import (
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
)

// The paths of OSLC Configuration Management that several protocols answer or link to.
const (
	ComponentRoute     = configurations.ComponentsPath + ":project"
	ConfigurationRoute = configurations.Path + ":id"
	VersionRoute       = ResourcePath + configurations.VersionsPath + ":version"

	ConfigurationCatalogPath   = "/catalog/config"
	ConfigurationFeedPath      = FeedPath + "/configurations"
	ConfigurationSelectionPath = "/config/select"
	ConfigurationCreationPath  = "/config/create"
)

// ConfigurationInPath returns the IRI that the path names, on or below ConfigurationRoute.
func (x *Exchange) ConfigurationInPath() rdf.IRI {
	return rdf.IRI(configurations.Path + x.Named.ByName("id"))
}

// VersionIn returns the version that the path names, on or below VersionRoute.
func (x *Exchange) VersionIn(r *resource.Reader) (*resource.Resource, error) {
	return configurations.GetVersion(r, x.ResourceIRI(), x.Named.ByName("version"))
}

// locateVersion names the version of a resource that is read at its own URI in a configuration.
func (x *Exchange) locateVersion(res *resource.Resource) {
	if x.Route == ResourcePath && x.isRead() && x.Configuration() != nil {
		x.Set("Content-Location", x.URL(configurations.VersionIRI(res.Header)))
	}
}
