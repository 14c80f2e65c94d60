package rm1

import (
	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

var servicesTypes = append(v1.WithXML(v1.RMServicesType), "application/rdf+xml")

// getServices describes a project in the specification's terms and, for the
// selection dialogs, in those that Jazz uses instead.
func getServices(x *exchange.Exchange) error {
	return v1.RM.SendServices(x, servicesTypes, func(project *catalog.Project) []v1.Element {
		requirements := catalog.Collection{Project: project, Shape: project.Schema.ByClass(vocab.RMRequirementClass)}
		collections := catalog.Collection{Project: project, Shape: project.Schema.ByClass(vocab.RMRequirementCollectionClass)}
		dialog := func(property, class, title string, address rdf.IRI) v1.Element {
			width, height := "oslc_rm:hintWidth", "oslc_rm:hintHeight"
			if class != "Dialog" {
				width, height = "oslc_rm:widthHint", "oslc_rm:heightHint"
			}
			return v1.Tree("oslc_rm:"+property, v1.Tree("oslc_rm:"+class,
				v1.Text("dc:title", title), v1.Reference("oslc_rm:widget", x.URL(address)),
				v1.Text(width, catalog.DialogWidth), v1.Text(height, catalog.DialogHeight)))
		}
		picker := func(property, class string, c catalog.Collection) v1.Element {
			return dialog(property, class, c.Shape.Title+": select", c.SelectionDialogIRI())
		}
		contributor := v1.Tree("oslc_rm:Contributor", v1.Contributor()...)
		contributor.Add(v1.Reference("oslc_rm:icon", x.URL(v1.IconPath)))
		return []v1.Element{
			v1.Tree("dc:contributor", contributor),
			v1.Reference("oslc_rm:requirementFactory", x.URL(requirements.IRI())),
			picker("requirementSelectionDialog", "Dialog", requirements),
			dialog("requirementCreationDialog", "Dialog", requirements.Shape.Title+": create", requirements.CreationDialogIRI()),
			picker("requirementCollectionSelectionDialog", "Dialog", collections),
			picker("requirements", "SelectionDialog", requirements),
			picker("collections", "CollectionSelectionDialog", collections),
		}
	})
}
