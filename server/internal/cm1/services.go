package cm1

import (
	"oslcd/internal/ops"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/legacy"
)

func getServices(x *exchange.Exchange) error {
	return legacy.CM.SendServices(x, legacy.WithXML(legacy.CMServicesType), func(project *ops.Project) []legacy.Element {
		contributor := legacy.Tree("dc:contributor", legacy.Contributor()...)
		contributor.Add(legacy.Text("oslc_cm:icon", x.URL(legacy.IconPath)))
		return []legacy.Element{contributor, capabilities(x, project)}
	})
}

// capabilities lists a factory and both dialogs for each kind of change request.
// The most general kind comes first, is the default, and has the one query.
func capabilities(x *exchange.Exchange, project *ops.Project) legacy.Element {
	capability := func(name, title string, address rdf.IRI) legacy.Element {
		return legacy.Tree("oslc_cm:"+name, legacy.Text("dc:title", title), legacy.Text("oslc_cm:url", x.URL(address)))
	}
	var factories, queries, creations, selections []legacy.Element
	for _, shape := range project.Schema.Shapes {
		if legacy.DomainOf(shape) != legacy.CM {
			continue
		}
		c, isDefault := ops.Collection{Project: project, Shape: shape}, ""
		if queries == nil {
			isDefault, queries = "true", append(queries, capability("simpleQuery", shape.Title+": query", c.IRI()))
		}
		dialog := func(name, verb string, address rdf.IRI) legacy.Element {
			e := capability(name, shape.Title+": "+verb, address)
			e.Add(legacy.Text("oslc_cm:label", shape.Title))
			return e.With("oslc_cm:default", isDefault, "oslc_cm:hintWidth", ops.DialogWidth, "oslc_cm:hintHeight", ops.DialogHeight)
		}
		factories = append(factories, capability("factory", shape.Title+": create", c.IRI()).With("oslc_cm:default", isDefault))
		creations = append(creations, dialog("creationDialog", "create", c.CreationDialogIRI()))
		selections = append(selections, dialog("selectionDialog", "select", c.SelectionDialogIRI()))
	}
	// Servers have spelled the version both ways.
	all := legacy.Tree("oslc_cm:changeRequests", capability("home", project.Title, project.IRI())).With("version", "1.0", "oslc_cm:version", "1.0")
	for _, group := range [...][]legacy.Element{factories, queries, creations, selections} {
		all.Add(group...)
	}
	return all
}
