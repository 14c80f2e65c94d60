package core

import (
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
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
func describeDialog(d document, c catalog.Collection, kind rdf.IRI) {
	if kind == vocab.OSLCCreationDialog {
		d.text(vocab.DCTitle, c.Shape.Title+": create")
		d.link(vocab.OSLCResourceShape, c.ShapeIRI()) // for prefill
	} else {
		d.text(vocab.DCTitle, c.Shape.Title+": select")
	}
	d.add(vocab.OSLCLabel, rdf.String(c.Shape.Title))
	d.link(vocab.OSLCResourceType, c.Shape.Class)
	d.link(vocab.OSLCDialog, dialogIRI(c, kind))
	d.add(vocab.OSLCHintWidth, rdf.String(catalog.DialogWidth))
	d.add(vocab.OSLCHintHeight, rdf.String(catalog.DialogHeight))
}

// addDialogs lists a collection's dialogs in a service. Each has the IRI of its
// descriptor, to which a client of Core 3.0 posts a prefill.
func addDialogs(service document, c catalog.Collection, isDefault bool) {
	for _, kind := range dialogKinds {
		d := service.child(kind, vocab.OSLCDialogClass, dialogIRI(c, kind))
		describeDialog(d, c, kind)
		d.link(vocab.OSLCUsage, cmUsages[c.Shape.Class])
		if isDefault {
			d.link(vocab.OSLCUsage, vocab.OSLCDefault)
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
	a, err := negotiate(x)
	if err != nil {
		return err
	}
	d := newDocument(dialogIRI(c, kind).Term(), vocab.OSLCDialogClass)
	describeDialog(d, c, kind)
	x.Set("Allow", x.Allow)
	return a.send(http.StatusOK, *d.Description)
}

// inlineDialogs adds the descriptors to a container if the header Prefer asks for them.
func inlineDialogs(x *exchange.Exchange, container *rdf.Description, c catalog.Collection) {
	if !x.Includes(vocab.OSLCPreferDialog) {
		return
	}
	x.Set("Preference-Applied", "return=representation")
	for _, kind := range dialogKinds {
		describeDialog(document{container, container.Subject}.child(kind, vocab.OSLCDialogClass, dialogIRI(c, kind)), c, kind)
	}
}
