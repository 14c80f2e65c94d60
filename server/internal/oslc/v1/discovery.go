package v1

import (
	"cmp"
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// ServicesPath returns the route of a project's service description.
func (d Domain) ServicesPath() string { return string(d.services(":project")) }

func (d Domain) services(key string) rdf.IRI { return rdf.IRI("/services/" + string(d) + "/" + key) }

func (d Domain) catalogOf(x *exchange.Exchange) Element {
	title := map[Domain]string{CM: "Change management projects", RM: "Requirements management projects"}[d]
	return catalogOf(x, rdf.IRI("/catalog/"+d), title)
}

func catalogOf(x *exchange.Exchange, address rdf.IRI, title string) Element {
	return Tree("oslc_disc:ServiceProviderCatalog", Text("dc:title", title)).With("rdf:about", x.URL(address))
}

// GetCatalog answers exchange.CatalogPath with the domain's projects. The domains have
// separate catalogs because clients take every service in a catalog for their own kind.
func (d Domain) GetCatalog(x *exchange.Exchange) error {
	if Domain(x.Named.ByName("domain")) != d || x.Prefers(exchange.RDFTypes, WithXML(CatalogType)) {
		return exchange.ErrPass
	}
	var projects []*catalog.Project
	err := x.Read(func(r *resource.Reader) (err error) {
		projects, err = r.RequireProjects()
		return err
	})
	if err != nil {
		return err
	}
	mediaType, err := x.Negotiate(WithXML(CatalogType))
	if err != nil {
		return err
	}
	root := d.catalogOf(x).Declaring("rdf", "dc", "oslc_disc")
	for _, project := range projects {
		root.Add(Tree("oslc_disc:entry", Tree("oslc_disc:ServiceProvider",
			Text("dc:title", project.Title),
			Reference("oslc_disc:details", x.URL(project.IRI())),
			Reference("oslc_disc:services", x.URL(d.services(project.Key))))))
	}
	return root.Send(x, http.StatusOK, mediaType)
}

// GetCatalogs answers /catalog, for a client that names the 1.0 media type, with pointers to
// both catalogs.
func GetCatalogs(x *exchange.Exchange) error {
	if _, err := x.Negotiate([]string{CatalogType}); err != nil || x.Prefers(exchange.RDFTypes, []string{CatalogType}) {
		return exchange.ErrPass
	}
	root := catalogOf(x, "/catalog", "Projects").Declaring("rdf", "dc", "oslc_disc")
	root.Add(Tree("oslc_disc:entry", CM.catalogOf(x)), Tree("oslc_disc:entry", RM.catalogOf(x)))
	return root.Send(x, http.StatusOK, CatalogType)
}

// SendServices answers ServicesPath with a service description, whose
// capabilities describe gives.
func (d Domain) SendServices(x *exchange.Exchange, offers []string, describe func(*catalog.Project) []Element) error {
	project, err := x.Project()
	if err != nil {
		return err
	}
	mediaType, err := x.Negotiate(offers)
	if err != nil {
		return err
	}
	prefix := "oslc_" + string(d)
	// The title is first, since one client takes the first that it meets.
	root := Tree(prefix+":ServiceDescriptor", Text("dc:title", project.Title), Text("dc:description", cmp.Or(project.Description, project.Title)))
	root.Add(describe(project)...)
	return root.Declaring("rdf", "dc", prefix).With("rdf:about", x.URL(d.services(project.Key))).Send(x, http.StatusOK, mediaType)
}

// IconPath is the server's icon.
const IconPath = "/assets/logo.svg"

// Contributor returns what a service description says of this software.
func Contributor() []Element {
	return []Element{Text("dc:title", "oslcd"), Text("dc:identifier", "oslcd")}
}
