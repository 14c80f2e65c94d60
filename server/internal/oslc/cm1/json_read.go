package cm1

import (
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/jsonbytes"
)

// readJSON reads a body as one field, which has no name. A key that comes twice
// gives its property both values, as an element does in XML.
func readJSON(x *exchange.Exchange) (root field, err error) {
	document, err := jsonbytes.ReadWithDuplicates(x)
	if err != nil {
		return root, err
	}
	err = root.addJSON(document)
	if document.Kind == jsontree.Object && root.values == nil { // {} is a change request that has no fields
		root.values = []entry{{}}
	}
	return root, err
}

// addJSON adds a JSON value to a field. Null and blank text are no value.
func (f *field) addJSON(n *jsontree.Node) error {
	switch {
	case n.Kind == jsontree.String && strings.TrimSpace(n.Text) != "":
		f.values = append(f.values, entry{literal: rdf.String(n.Text)})
	case n.Kind == jsontree.Boolean:
		f.values = append(f.values, entry{literal: literal.OfBool(n.Text == "true")})
	case n.Kind == jsontree.Number:
		f.values = append(f.values, entry{literal: jsonbytes.NumberLiteral(n.Text)})
	case n.Kind == jsontree.Object:
		return f.addObject(n)
	case n.Kind == jsontree.Array:
		f.list = true
		for i := range n.Items {
			if err := f.addJSON(&n.Items[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *field) addObject(object *jsontree.Node) error {
	var e entry
	syntax := map[string]*string{
		"rdf:resource": &e.uri, "rdf:about": &e.uri, "rdf:nodeID": &e.nodeID, "oslc_cm:label": &e.label, "oslc_cm:collref": &f.collref,
	}
	for i := range object.Items {
		n := &object.Items[i]
		member := field{name: parseName(n.Key)}
		if err := member.addJSON(n); err != nil {
			return err
		}
		switch {
		case syntax[n.Key] == nil:
			e.fields = append(e.fields, member)
		case len(member.values) > 1 || len(member.values) == 1 && !member.values[0].isLiteral():
			return fault.OfSyntax("JSON", n.Fail("expected a string as "+n.Key))
		case len(member.values) == 1:
			*syntax[n.Key] = member.values[0].literal.Value()
		}
	}
	if e.uri != "" || e.nodeID != "" || e.label != "" || e.fields != nil {
		f.values = append(f.values, e)
	}
	return nil
}

// isCoreJSON reports whether an object has keys that only Core's JSON would have.
func isCoreJSON(e entry) bool {
	has := func(test func(name) bool) bool {
		return slices.ContainsFunc(e.fields, func(f field) bool { return test(f.name) })
	}
	declares := has(func(n name) bool { return n == name{Local: "prefixes"} || strings.HasPrefix(n.Local, "@") })
	return declares || has(func(n name) bool { return n.Prefix == "dcterms" || n.String() == "rdf:type" }) &&
		!has(func(n name) bool { return n.Prefix == "dc" || n.Prefix == "oslc_cm2" })
}

// applyPrefixes takes the member "prefixes" out of an object, and gives the names in it their namespaces.
func applyPrefixes(e *entry) {
	i := slices.IndexFunc(e.fields, func(f field) bool { return f.name == name{Local: "prefixes"} })
	if i < 0 || len(e.fields[i].values) != 1 || e.fields[i].values[0].isLiteral() {
		return
	}
	namespaces := map[string]string{}
	for _, f := range e.fields[i].values[0].fields {
		for _, v := range f.values {
			namespaces[f.name.Local] = v.literal.Value()
		}
	}
	e.fields = slices.Delete(e.fields, i, i+1)
	var apply func([]field)
	apply = func(fields []field) {
		for i, f := range fields {
			fields[i].name.Space = namespaces[f.name.Prefix]
			for _, v := range f.values {
				apply(v.fields)
			}
		}
	}
	apply(e.fields)
}
