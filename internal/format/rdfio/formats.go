package rdfio

import (
	"path/filepath"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

var formats = []struct {
	name       string
	syntax     rdf.Syntax
	extensions []string
}{
	{"ntriples", rdf.NTriples, []string{".nt"}},
	{"nquads", rdf.NQuads, []string{".nq"}},
	{"turtle", rdf.Turtle, []string{".ttl", ".n3"}},
	{"jsonld", rdf.JSONLD, []string{".jsonld"}},
	{"rdfxml", rdf.RDFXML, []string{".rdf", ".xml", ".owl", ".rdfs"}},
	{"json", rdf.OSLCJSON, []string{".json"}},
}

// FormatNames lists the names that SyntaxNamed knows.
func FormatNames() string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = format.name
	}
	return strings.Join(names, ", ")
}

// SyntaxNamed returns the syntax with a name such as "turtle".
func SyntaxNamed(name string) (rdf.Syntax, error) {
	for _, format := range formats {
		if strings.EqualFold(format.name, name) {
			return format.syntax, nil
		}
	}
	return 0, fault.NoSuchFormat.With(name, FormatNames())
}

// SyntaxOfFile returns the syntax that a file's name suggests. A .json file is
// JSON-LD if its first bytes have a JSON-LD keyword.
func SyntaxOfFile(name string, start []byte) (rdf.Syntax, error) {
	for _, format := range formats {
		if !slices.Contains(format.extensions, strings.ToLower(filepath.Ext(name))) {
			continue
		}
		text := strings.ReplaceAll(string(start), "\x00", "") // which makes ASCII of UTF-16
		has := func(keyword string) bool { return strings.Contains(text, keyword) }
		if format.syntax == rdf.OSLCJSON && slices.ContainsFunc([]string{`"@context"`, `"@id"`, `"@graph"`}, has) {
			return rdf.JSONLD, nil
		}
		return format.syntax, nil
	}
	return 0, fault.UnknownFileFormat.With(FormatNames())
}
