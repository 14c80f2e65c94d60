package core

import (
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

var dialogKinds = [...]rdf.IRI{vocab.OSLCSelectionDialog, vocab.OSLCCreationDialog}

// dialogIRI takes oslc:selectionDialog or oslc:creationDialog as the kind.
func dialogIRI(c catalog.Collection, kind rdf.IRI) rdf.IRI {
	if kind == vocab.OSLCCreationDialog {
		return c.CreationDialogIRI()
	}
	return c.SelectionDialogIRI()
}

// describeDialog makes a node of class oslc:Dialog the descriptor of a collection's dialog.
func describeDialog(d response.Document, c catalog.Collection, kind rdf.IRI) {
	if kind == vocab.OSLCCreationDialog {
		d.Text(vocab.DCTitle, c.Shape.Title+": create")
		d.Link(vocab.OSLCResourceShape, c.ShapeIRI()) // for prefill
	} else {
		d.Text(vocab.DCTitle, c.Shape.Title+": select")
	}
	d.Add(vocab.OSLCLabel, rdf.String(c.Shape.Title))
	d.Link(vocab.OSLCResourceType, c.Shape.Class)
	d.Link(vocab.OSLCDialog, dialogIRI(c, kind))
	d.Add(vocab.OSLCHintWidth, rdf.String(catalog.DialogWidth))
	d.Add(vocab.OSLCHintHeight, rdf.String(catalog.DialogHeight))
}

// addDialogs lists a collection's dialogs in a service. Each has the IRI of its
// descriptor, to which a client of Core 3.0 posts a prefill.
func addDialogs(service response.Document, c catalog.Collection, isDefault bool) {
	for _, kind := range dialogKinds {
		d := service.Child(kind, vocab.OSLCDialogClass, dialogIRI(c, kind))
		describeDialog(d, c, kind)
		d.Link(vocab.OSLCUsage, cmUsages[c.Shape.Class])
		if isDefault {
			d.Link(vocab.OSLCUsage, vocab.OSLCDefault)
		}
	}
}

// SendDialog sends the descriptor of a dialog of the collection that the path
// names. The kind is oslc:selectionDialog or oslc:creationDialog.
func SendDialog(x *exchange.Exchange, kind rdf.IRI) error {
	c, err := x.Collection()
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	d := response.NewDocument(dialogIRI(c, kind).Term(), vocab.OSLCDialogClass)
	describeDialog(d, c, kind)
	x.Set("Allow", x.Allow)
	return out.Send(http.StatusOK, *d.Description)
}

// inlineDialogs adds the descriptors to a container if the header Prefer asks for them.
func inlineDialogs(x *exchange.Exchange, container *rdf.Description, c catalog.Collection) {
	if !ldp.Includes(x, vocab.OSLCPreferDialog) {
		return
	}
	x.Set("Preference-Applied", "return=representation")
	for _, kind := range dialogKinds {
		describeDialog(response.DocumentOf(container).Child(kind, vocab.OSLCDialogClass, dialogIRI(c, kind)), c, kind)
	}
}
