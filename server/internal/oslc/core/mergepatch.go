package core

import (
	"bytes"
	"cmp"
	"encoding/json"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// mergePatchType is a patch (RFC 7386) to the resource as OSLC JSON shows it.
const mergePatchType = "application/merge-patch+json"

type jsonObject map[string]json.RawMessage

// readOutline returns which properties a merge patch names, which its triples do
// not tell of those that it clears. The body has been read as OSLC JSON already,
// so its keys are sound and its nesting is within the limit.
func readOutline(x *exchange.Exchange, s *shapes.Schema) (resource.Outline, error) {
	body, err := x.Body()
	if err != nil {
		return nil, err
	}
	var patch jsonObject
	if err := json.NewDecoder(charset.NewSource(bytes.NewReader(body), x.Charset())).Decode(&patch); err != nil || patch == nil {
		return nil, fault.MergePatchNoObject
	}
	var declared map[string]string
	_ = json.Unmarshal(patch["prefixes"], &declared) // fails only if there are none
	delete(patch, "prefixes")
	outline, _ := patch.outline(func(key string) rdf.IRI {
		prefix, local, _ := strings.Cut(key, ":")
		if strings.HasPrefix(local, "//") {
			return x.Site.Local(rdf.IRI(key))
		}
		return x.Site.Local(rdf.IRI(cmp.Or(declared[prefix], s.Prefixes[prefix]) + local))
	})
	return outline, nil
}

// outline also reports whether the object is a node, rather than a link or a literal.
func (o jsonObject) outline(expand func(key string) rdf.IRI) (outline resource.Outline, isNode bool) {
	outline, isNode = resource.Outline{}, true
	for key, raw := range o {
		switch property := expand(key); {
		case property == vocab.RDF+"about" || property == vocab.RDF+"nodeID":
		case key == "xml:lang" || property == vocab.RDF+"resource" || property == vocab.RDF+"datatype":
			isNode = false
		default:
			var inner jsonObject
			if outline[property] = nil; bytes.HasPrefix(raw, []byte("{")) && json.Unmarshal(raw, &inner) == nil {
				if nested, ok := inner.outline(expand); ok {
					outline[property] = nested
				}
			}
		}
	}
	return outline, isNode
}
