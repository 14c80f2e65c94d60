//nolint:forbidigo // json-gold takes and gives JSON as untyped values
package rdf

import (
	"maps"

	"github.com/piprate/json-gold/ld"
)

// simplifyDefinitions rewrites the valid term definitions that json-gold refuses:
// those that JSON-LD ignores, entries that are null, and a keyword's alias as a type.
func (c *ldContext) simplifyDefinitions(local map[string]any) {
	for term, definition := range local {
		entries, expanded := definition.(map[string]any)
		if reverse, _ := entries["@reverse"].(string); isFutureKeyword(term) || isFutureKeyword(reverse) {
			delete(local, term)
			continue
		}
		if !expanded || ld.IsKeyword(term) {
			continue
		}
		entries = maps.Clone(entries) // a scoped context is applied more than once
		maps.DeleteFunc(entries, func(key string, value any) bool { return value == nil && (key == "@container" || key == "@type") })
		if name, ok := entries["@type"].(string); ok && ld.IsKeyword(c.definitionOf(name, local)) {
			entries["@type"] = c.definitionOf(name, local)
		}
		local[term] = entries
	}
}

// definitionOf returns what a term is defined as, in local or else in c, or "".
func (c *ldContext) definitionOf(term string, local map[string]any) string {
	definition, isLocal := local[term]
	if known := c.TermDefinitions[term]; !isLocal && known != nil {
		return known.ID
	}
	if entries, ok := definition.(map[string]any); ok {
		definition = entries["@id"]
	}
	meaning, _ := definition.(string)
	return meaning
}
