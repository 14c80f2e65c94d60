package cm1

import (
	"maps"
	"slices"

	v1 "oslcd/server/internal/oslc/v1"
)

// rootPrefixes are the prefixes that every document declares at its root.
var rootPrefixes = []string{"rdf", "dc", "oslc_cm"}

// changeRequestElement returns a resource, with the declarations that it needs beyond
// rootPrefixes.
func changeRequestElement(e entry) v1.Element {
	root := v1.Tree("oslc_cm:ChangeRequest", fieldElements(e.fields)...)
	return declaring(root, e.fields).With("rdf:about", e.uri)
}

func declaring(root v1.Element, fields []field) v1.Element {
	used := map[string]string{}
	addNamespaces(used, fields)
	for _, prefix := range slices.Sorted(maps.Keys(used)) {
		if !slices.Contains(rootPrefixes, prefix) {
			root = root.With("xmlns:"+prefix, used[prefix])
		}
	}
	return root
}

func addNamespaces(used map[string]string, fields []field) {
	for _, f := range fields {
		used[f.name.Prefix] = f.name.Space
		for _, e := range f.values {
			addNamespaces(used, e.fields)
		}
	}
}

func fieldElements(fields []field) []v1.Element {
	elements := make([]v1.Element, 0, len(fields))
	for _, f := range fields {
		if f.collref != "" || len(f.values) == 0 {
			elements = append(elements, collectionElement(f))
		} else {
			elements = appendValues(elements, f)
		}
	}
	return elements
}

// collectionElement returns a property's values inside an element of the same name.
func collectionElement(f field) v1.Element {
	return v1.Tree(f.name.String(), appendValues(nil, f)...).With("oslc_cm:collref", f.collref)
}

func appendValues(elements []v1.Element, f field) []v1.Element {
	tag := f.name.String()
	for _, e := range f.values {
		if e.isLiteral() {
			elements = append(elements, v1.Text(tag, e.literal.Value()))
		} else {
			link := v1.Tree(tag, fieldElements(e.fields)...)
			elements = append(elements, link.With("rdf:resource", e.uri, "rdf:nodeID", e.nodeID, "oslc_cm:label", e.label))
		}
	}
	return elements
}
