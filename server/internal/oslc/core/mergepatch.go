package core

import (
	"cmp"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/jsonbytes"
	"oslcd/vocab"
)

// readOutline returns which properties a merge patch names. Its triples do not
// show those that it clears. The body has been read as OSLC JSON already, so its
// keys are valid.
func readOutline(x *exchange.Exchange, s *shapes.Schema) (resource.Outline, error) {
	patch, err := jsonbytes.ReadWithDuplicates(x)
	if err != nil {
		return nil, err
	}
	if patch.Kind != jsontree.Object {
		return nil, fault.MergePatchNoObject
	}
	declared := map[string]string{}
	var members []jsontree.Node
	for _, member := range patch.Items {
		if member.Key != "prefixes" {
			members = append(members, member)
			continue
		}
		for _, prefix := range member.Items {
			declared[prefix.Key] = prefix.Text
		}
	}
	outline, _ := outlineOf(members, func(key string) rdf.IRI {
		prefix, local, _ := strings.Cut(key, ":")
		if strings.HasPrefix(local, "//") {
			return x.BaseURL.Local(rdf.IRI(key))
		}
		return x.BaseURL.Local(rdf.IRI(cmp.Or(declared[prefix], s.Prefixes[prefix]) + local))
	})
	return outline, nil
}

// outlineOf returns the outline of an object's members. It also reports whether
// the object is a node, rather than a link or a literal.
func outlineOf(members []jsontree.Node, expand func(key string) rdf.IRI) (outline resource.Outline, isNode bool) {
	outline, isNode = resource.Outline{}, true
	for _, member := range members {
		switch property := expand(member.Key); {
		case property == vocab.RDF+"about" || property == vocab.RDF+"nodeID":
		case member.Key == "xml:lang" || property == vocab.RDF+"resource" || property == vocab.RDF+"datatype":
			isNode = false
		default:
			outline[property] = nil
			if member.Kind != jsontree.Object {
				continue
			}
			if nested, ok := outlineOf(member.Items, expand); ok {
				outline[property] = nested
			}
		}
	}
	return outline, isNode
}
