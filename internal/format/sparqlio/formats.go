// Package sparqlio writes the result of a SPARQL query in the format that a media type or a name stands for.
package sparqlio

import (
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

// A Format has Results for SELECT and ASK, or a Syntax for CONSTRUCT and DESCRIBE.
type Format struct {
	MediaType string
	Results   sparql.Format
	Syntax    rdf.Syntax
	// names are what a parameter, a flag or an extension calls it, the usual one first.
	names []string
}

// Formats are those for one kind of result, the default first.
type Formats struct {
	all        []Format
	MediaTypes []string
}

func newFormats(all ...Format) *Formats {
	fs := &Formats{all: all}
	for _, f := range all {
		fs.MediaTypes = append(fs.MediaTypes, f.MediaType)
	}
	return fs
}

var tables = newFormats(
	Format{MediaType: sparql.JSON.MediaType(), Results: sparql.JSON, names: []string{"json", "srj"}},
	Format{MediaType: sparql.XML.MediaType(), Results: sparql.XML, names: []string{"xml", "srx", "sparql"}},
	Format{MediaType: sparql.CSV.MediaType(), Results: sparql.CSV, names: []string{"csv"}},
	Format{MediaType: sparql.TSV.MediaType(), Results: sparql.TSV, names: []string{"tsv"}},
	Format{MediaType: "application/json", Results: sparql.JSON},
	Format{MediaType: "application/xml", Results: sparql.XML},
	Format{MediaType: "text/xml", Results: sparql.XML},
)

var graphs = newFormats(
	Format{MediaType: "text/turtle", Syntax: rdf.Turtle, names: []string{"turtle", "ttl", "n3"}},
	Format{MediaType: "application/n-triples", Syntax: rdf.NTriples, names: []string{"ntriples", "nt", "n-triples"}},
	Format{MediaType: "application/n-quads", Syntax: rdf.NQuads, names: []string{"nquads", "nq", "n-quads"}},
	Format{MediaType: "application/ld+json", Syntax: rdf.JSONLD, names: []string{"jsonld", "json-ld", "json"}},
	Format{MediaType: "application/rdf+xml", Syntax: rdf.RDFXML, names: []string{"rdfxml", "rdf", "rdf+xml", "xml"}},
	Format{MediaType: "application/json", Syntax: rdf.OSLCJSON, names: []string{"oslc-json"}},
	Format{MediaType: "application/xml", Syntax: rdf.RDFXML},
	Format{MediaType: "text/xml", Syntax: rdf.RDFXML},
	Format{MediaType: "application/x-turtle", Syntax: rdf.Turtle},
	Format{MediaType: "text/n3", Syntax: rdf.Turtle},
)

// For returns the formats of graphs, or else those of SELECT and ASK.
func For(graph bool) *Formats {
	if graph {
		return graphs
	}
	return tables
}

// Find returns the format with a name or a media type.
func (fs *Formats) Find(name string) (Format, error) {
	for _, f := range fs.all {
		if f.MediaType == name || slices.Contains(f.names, name) {
			return f, nil
		}
	}
	return Format{}, fault.SPARQLWrongFormat.With(name, fs.names())
}

func (fs *Formats) names() string {
	var names []string
	for _, f := range fs.all {
		if f.names != nil {
			names = append(names, f.names[0])
		}
	}
	return strings.Join(names, ", ")
}

// Names lists the usual name of each format.
func Names() string { return tables.names() + ", " + graphs.names() }

// Accept returns the media types that a name or a media type may stand for, as an Accept
// header lists them, or "" if it is unknown.
func Accept(name string) string {
	var mediaTypes []string
	for _, fs := range [...]*Formats{tables, graphs} {
		if f, err := fs.Find(name); err == nil {
			mediaTypes = append(mediaTypes, f.MediaType)
		}
	}
	return strings.Join(mediaTypes, ",")
}
