package cm1

import (
	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	v1 "oslcd/server/internal/oslc/v1"
)

func getServices(x *exchange.Exchange) error {
	return v1.CM.SendServices(x, v1.WithXML(v1.CMServicesType), func(project *catalog.Project) []v1.Element {
		contributor := v1.Tree("dc:contributor", v1.Contributor()...)
		contributor.Add(v1.Text("oslc_cm:icon", x.URL(v1.IconPath)))
		return []v1.Element{contributor, capabilities(x, project)}
	})
}

// capabilities lists a factory and both dialogs for each kind of change request.
// The most general kind comes first, is the default, and has the one query.
func capabilities(x *exchange.Exchange, project *catalog.Project) v1.Element {
	capability := func(name, title string, address rdf.IRI) v1.Element {
		return v1.Tree("oslc_cm:"+name, v1.Text("dc:title", title), v1.Text("oslc_cm:url", x.URL(address)))
	}
	var factories, queries, creations, selections []v1.Element
	for _, shape := range project.Schema.Shapes {
		if v1.DomainOf(shape) != v1.CM {
			continue
		}
		c, isDefault := catalog.Collection{Project: project, Shape: shape}, ""
		if queries == nil {
			isDefault = "true"
			queries = append(queries, capability("simpleQuery", shape.Title+": query", c.IRI()))
		}
		dialog := func(name, verb string, address rdf.IRI) v1.Element {
			e := capability(name, shape.Title+": "+verb, address)
			e.Add(v1.Text("oslc_cm:label", shape.Title))
			return e.With("oslc_cm:default", isDefault, "oslc_cm:hintWidth", catalog.DialogWidth, "oslc_cm:hintHeight", catalog.DialogHeight)
		}
		factories = append(factories, capability("factory", shape.Title+": create", c.IRI()).With("oslc_cm:default", isDefault))
		creations = append(creations, dialog("creationDialog", "create", c.CreationDialogIRI()))
		selections = append(selections, dialog("selectionDialog", "select", c.SelectionDialogIRI()))
	}
	// Servers have spelled the version both ways.
	all := v1.Tree("oslc_cm:changeRequests", capability("home", project.Title, project.IRI())).With("version", "1.0", "oslc_cm:version", "1.0")
	for _, group := range [...][]v1.Element{factories, queries, creations, selections} {
		all.Add(group...)
	}
	return all
}
