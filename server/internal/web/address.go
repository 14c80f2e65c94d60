package web

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// An address is a page's path with its query.
type address struct {
	path       string
	parameters url.Values
}

// addressOf returns a path with some of a request's parameters.
func addressOf(x *exchange.Exchange, path rdf.IRI, names ...string) address {
	a := address{string(path), url.Values{}}
	for _, p := range x.Parameters() {
		if slices.Contains(names, p.Name) && strings.TrimSpace(p.Value) != "" {
			a.parameters.Add(p.Name, p.Value)
		}
	}
	return a
}

// with returns the address with a parameter replaced, or for "" removed.
func (a address) with(name, text string) address {
	parameters := url.Values{}
	for other, values := range a.parameters {
		if other != name {
			parameters[other] = values
		}
	}
	if text != "" {
		parameters.Set(name, text)
	}
	return address{a.path, parameters}
}

// without returns the address without some parameters.
func (a address) without(names ...string) address {
	for _, name := range names {
		a = a.with(name, "")
	}
	return a
}

// fields returns the parameters, for the hidden fields of a form.
func (a address) fields() (fields []exchange.Parameter) {
	for _, name := range slices.Sorted(maps.Keys(a.parameters)) {
		for _, text := range a.parameters[name] {
			fields = append(fields, exchange.Parameter{Name: name, Value: text})
		}
	}
	return fields
}

func (a address) String() string { return strings.TrimSuffix(a.path+"?"+a.parameters.Encode(), "?") }

// A format is another representation of a page's subject.
type format struct{ label, extension, mediaType string }

var rdfFormats = []format{
	{"Turtle", ".ttl", "text/turtle"}, {"JSON-LD", ".jsonld", "application/ld+json"}, {"RDF/XML", ".rdf", "application/rdf+xml"},
	{"N-Triples", ".nt", "application/n-triples"}, {"JSON", ".json", "application/json"},
}

// formatsOf returns the links to a resource or a list in some formats.
func formatsOf(a address, formats ...format) (links []choice) {
	for _, f := range formats {
		links = append(links, choice{Label: f.label, Path: address{a.path + f.extension, a.parameters}.String()})
	}
	return links
}

// listFormats returns the links to the query of a list in the other formats.
func listFormats(a address) []choice {
	a = a.without(columnsParameter, groupParameter, layoutParameter, viewParameter)
	paged := a.with("oslc.select", "*").with("oslc.paging", "true")
	return slices.Concat(
		formatsOf(a, format{label: "CSV", extension: ".csv"}, format{label: "Excel", extension: ".xlsx"}), formatsOf(paged, format{label: "Atom", extension: ".atom"}), formatsOf(paged, rdfFormats...))
}
