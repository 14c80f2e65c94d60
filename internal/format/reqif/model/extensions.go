package model

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"oslcd/internal/base/xmltext"
	"oslcd/internal/format/reqif/markup"
)

const (
	// OwnNamespace is that of oslcd's tool extension.
	OwnNamespace = "urn:oslcd:reqif"

	xsiNamespace = "http://www.w3.org/2001/XMLSchema-instance"
	maxDepth     = 250
)

// readExtensions returns the content of each tool extension, in a form that is valid in any file that Write makes.
func readExtensions(root *markup.Node, notes *Notes) (extensions []string) {
	list := root.Child("TOOL-EXTENSIONS")
	for _, extension := range list.Elements() {
		elements, scope := extension.Elements(), declarations(root, list, extension)
		if extension.Name != "REQ-IF-TOOL-EXTENSION" {
			elements = []*markup.Node{extension}
		}
		var out []byte
		for _, n := range elements {
			out = selfContained(n, scope).Append(out, "")
		}
		if !xmltext.WellFormed(string(out), maxDepth) {
			notes.Add("Tool extensions that are not well-formed XML were skipped", elements[0].Name)
		} else if len(out) > 0 {
			extensions = append(extensions, string(out))
		}
	}
	return extensions
}

// declarations returns the namespaces that some nested elements declare, by their prefixes.
func declarations(nodes ...*markup.Node) map[string]string {
	scope := map[string]string{}
	for _, n := range nodes {
		if n == nil {
			continue
		}
		for _, a := range n.Attributes {
			if a.Name == "xmlns" || strings.HasPrefix(a.Name, "xmlns:") {
				scope[strings.TrimPrefix(a.Name[len("xmlns"):], ":")] = a.Value
			}
		}
	}
	return scope
}

// selfContained declares the prefixes that an element uses. It wraps one whose namespace the schema
// refuses there, and drops xsi:type, which names a type that a validator would not have.
func selfContained(n *markup.Node, outer map[string]string) *markup.Node {
	scope, used := maps.Clone(outer), map[string]bool{}
	maps.Copy(scope, declarations(n))
	for inner := range n.All() {
		if inner.Name != "" {
			used[inner.Prefix] = true
		}
		inner.Attributes = slices.DeleteFunc(inner.Attributes, func(a markup.Attribute) bool {
			prefix, name, ok := strings.Cut(a.Name, ":")
			isType := name == "type" && (prefix == "xsi" || scope[prefix] == xsiNamespace)
			if ok && !isType && prefix != "xml" && prefix != "xmlns" {
				used[prefix] = true
			}
			return isType
		})
	}
	for _, prefix := range slices.Sorted(maps.Keys(used)) {
		if prefix != "" {
			n.Set("xmlns:"+prefix, cmp.Or(scope[prefix], OwnNamespace+":undeclared"))
		} else if scope[""] != Namespace {
			n.Set("xmlns", scope[""])
		}
	}
	if space := scope[n.Prefix]; space == Namespace || space == "" && n.Prefix == "" {
		return &markup.Node{Prefix: "oslcd", Name: "KEPT", Attributes: []markup.Attribute{{Name: "xmlns:oslcd", Value: OwnNamespace}}, Children: []*markup.Node{n}}
	}
	return n
}
