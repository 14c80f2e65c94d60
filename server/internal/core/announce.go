package core

import (
	"net/http"

	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// announce adds the headers that Core 3.0 wants of a resource and of a container,
// whichever protocol answers for them.
func announce(x *exchange.Exchange, status int) {
	switch c, found := x.FoundCollection(); {
	case x.Route == exchange.ResourcePath:
		x.Add("Link", x.CompactLink(rdf.IRI(x.Path)))
		x.Set("Accept-Patch", acceptPatch)
	case x.Route == exchange.CollectionPath && found && status < http.StatusBadRequest:
		x.Add("Link", "<"+x.URL(c.SelectionDialogIRI())+`>; rel="`+string(vocab.OSLCSelectionDialog)+`"`)
		x.Add("Link", "<"+x.URL(c.CreationDialogIRI())+`>; rel="`+string(vocab.OSLCCreationDialog)+`"`)
	}
}
