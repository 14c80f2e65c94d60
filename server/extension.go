package server

import (
	"path"
	"strings"

	"oslcd/internal/format/sparqlio"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/exchange"
)

// extensions choose a format where a client cannot set Accept. No identifier or
// project key can end in one.
var extensions = map[string]string{
	".rdf": "application/rdf+xml", ".ttl": "text/turtle", ".jsonld": "application/ld+json", ".nt": "application/n-triples",
	".xml": "application/xml", ".json": "application/json", ".atom": "application/atom+xml",
	".xhtml": "application/xhtml+xml", ".html": "text/html", ".csv": "text/csv",
	".xlsx": grid.XLSX.MediaType,
}

// readExtension removes a format's extension from the path of a resource, a project
// or the SPARQL endpoint, and uses its media type in place of Accept.
func readExtension(x *exchange.Exchange) {
	if name, ok := strings.CutPrefix(x.Path, exchange.SPARQLPath+"."); ok && sparqlio.Accept(name) != "" {
		x.Prefer(sparqlio.Accept(name))
		x.Path, x.Extension = exchange.SPARQLPath, "."+name
		return
	}
	mediaType, ok := extensions[path.Ext(x.Path)]
	if !ok || !strings.HasPrefix(x.Path, "/resources/") && !strings.HasPrefix(x.Path, "/projects/") {
		return
	}
	x.Prefer(mediaType)
	x.Extension = path.Ext(x.Path)
	x.Path = strings.TrimSuffix(x.Path, x.Extension)
	if resource, ok := strings.CutSuffix(x.Path, ".hover"); ok {
		x.Path = resource + "/hover"
	}
}
