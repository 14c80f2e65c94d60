package page

import (
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// DocumentPath follows a requirement collection's IRI in the address of its page as a document.
const DocumentPath = "/document"

// NewDocumentPath returns the page that starts a document in a project.
func NewDocumentPath(project *catalog.Project) string {
	return string(catalog.Collection{Project: project, Shape: project.Schema.ByClass(vocab.RMRequirementCollectionClass)}.IRI()) + DocumentPath
}

// Fragment completes markup that a script puts into a page, as Send does for a
// whole one: its links and pictures keep the request's configuration.
func Fragment(x *exchange.Exchange, markup string) (string, error) {
	located, err := LocateAttachments(x, markup, 0)
	return keepConfiguration(x, located), err
}
