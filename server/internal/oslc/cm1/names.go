package cm1

import (
	"fmt"
	"hash/fnv"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/base/xmltext"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// A name is a property as a document spells it. In JSON it has no Space, unless
// the document declares its prefix.
type name = xmltext.Name

func parseName(text string) name {
	if prefix, local, ok := strings.Cut(text, ":"); ok {
		return name{Prefix: prefix, Local: local}
	}
	return name{Local: text}
}

// undeclaredNamespace begins the namespace of a prefix that JSON uses and nothing
// declares, so that the property is kept and comes back under the same name.
const undeclaredNamespace = "urn:oslcd:prefix:"

// names translates between the properties of a project and their names.
type names struct {
	*schemaNames
	site   *baseurl.Base
	others map[rdf.IRI]name // of the properties that no shape has
	// asked holds the names that oslc_cm.properties used, under which clients look for the values.
	asked map[rdf.IRI]name
}

// schemaNames is what all requests share that have one schema and one base URL. It never changes.
type schemaNames struct {
	schema     *shapes.Schema
	base       baseurl.Key
	namespaces map[string]string // by prefix
	prefixes   map[string]string // by namespace
	written    map[rdf.IRI]name
	linksPaths map[rdf.IRI]string
	everything map[*shapes.Shape][]rdf.IRI // the standard properties, and then the shape's others
}

// recentNames is a cache with room for a few projects that have attributes of their own.
var recentNames struct {
	slots [8]atomic.Pointer[schemaNames]
	next  atomic.Uint32
}

func newNames(in *baseurl.Base, s *shapes.Schema) *names {
	for i := range recentNames.slots {
		if shared := recentNames.slots[i].Load(); shared != nil && shared.schema == s && shared.base == in.Key() {
			return &names{schemaNames: shared, site: in}
		}
	}
	n := &names{site: in, schemaNames: &schemaNames{
		schema: s, base: in.Key(), namespaces: v1.Prefixes(s), prefixes: map[string]string{},
		linksPaths: map[rdf.IRI]string{}, everything: map[*shapes.Shape][]rdf.IRI{},
	}}
	for prefix, namespace := range n.namespaces {
		n.prefixes[namespace] = prefix
	}
	for _, shape := range s.Shapes {
		all := slices.Clone(standardProperties)
		for _, p := range shape.Properties {
			if !slices.Contains(standardProperties, p.Definition) {
				all = append(all, p.Definition)
			}
		}
		for _, property := range all {
			n.of(property)
			n.linksPaths[property] = n.linksPath(property)
		}
		n.everything[shape] = slices.Clip(all)
	}
	n.written, n.others = n.others, nil
	recentNames.slots[recentNames.next.Add(1)%uint32(len(recentNames.slots))].Store(n.schemaNames)
	return n
}

// of returns a property's name, whose Local is empty if it can have none. A
// namespace without a prefix gets one from its hash, which is the same in every
// response and so can be used in queries, in URLs and in JSON.
func (n *names) of(property rdf.IRI) name {
	if known, ok := n.written[property]; ok {
		return known
	}
	if known, ok := n.others[property]; ok {
		return known
	}
	var found name
	absolute := n.site.Absolute(property)
	probe := rdf.Triple{Subject: rdf.Blank("s"), Predicate: absolute, Object: rdf.Blank("o")}
	if written, ok := rdf.RDFXML.Carries(probe); ok && written.Predicate == absolute {
		found.Space, found.Local, _ = xmltext.SplitIRI(string(absolute))
		found.Prefix = n.prefixOf(found.Space)
	}
	if found.Space != "" && n.propertyOf(found, nil) != property { // 1.0's namespaces are read as 2.0's
		found = name{}
	}
	if n.others == nil {
		n.others = map[rdf.IRI]name{}
	}
	n.others[property] = found
	return found
}

func (n *names) prefixOf(namespace string) string {
	if prefix, ok := n.prefixes[namespace]; ok {
		return prefix
	}
	if rest, ok := strings.CutPrefix(namespace, undeclaredNamespace); ok {
		if prefix, ok := strings.CutSuffix(rest, "#"); ok && isPrefix(prefix) && n.namespace(prefix) == "" {
			return prefix
		}
	}
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(namespace)) // never fails
	return fmt.Sprintf("ns%08x", hash.Sum32())
}

func isPrefix(text string) bool {
	return naming.IsURLName(text) && xmltext.IsNCName(text) && !strings.HasPrefix(strings.ToLower(text), "xml")
}

// namespace returns what a prefix stands for, or "". Core's prefixes count where 1.0 leaves them free.
func (n *names) namespace(prefix string) string {
	if namespace, ok := n.namespaces[prefix]; ok || prefix == "" {
		return namespace
	}
	return n.schema.Prefixes[prefix]
}

// linksPath returns the path of a property's links, below that of their resource.
func (n *names) linksPath(property rdf.IRI) string {
	if known, ok := n.linksPaths[property]; ok {
		return known
	}
	return "/links/" + url.PathEscape(n.inURL(property))
}

// inURL returns the name that a property's links have in their URL, which is Core's if it has one.
func (n *names) inURL(property rdf.IRI) string {
	if text := n.schema.Name(property); !strings.HasPrefix(text, "<") && n.propertyOf(parseName(text), nil) == property {
		return text
	}
	return n.of(property).String()
}

// propertyOf returns the property that a name stands for by its namespace or by the
// shapes, known or not. It returns "" if the name does not say.
func (n *names) propertyOf(written name, shape *shapes.Shape) rdf.IRI {
	namespace := written.Space
	if namespace == "" {
		namespace = n.namespace(written.Prefix)
	}
	switch {
	case written.Prefix == "" && (namespace == "" || namespace == terms.CM1):
		return n.shapeName(written.Local, shape)
	case namespace == "":
		return ""
	case namespace == terms.CM1:
		namespace = vocab.CM
	case namespace == terms.RM1 && n.schema.Property(rdf.IRI(vocab.RM+written.Local)) != nil:
		namespace = vocab.RM
	}
	return n.site.Local(rdf.IRI(namespace + written.Local))
}

// shapeName returns the property that the shapes call by a name, that of the given one first.
func (n *names) shapeName(text string, first *shapes.Shape) rdf.IRI {
	if strings.EqualFold(text, "type") { // in 1.0 that is Dublin Core's
		return vocab.DCType
	}
	exact := func(a, b string) bool { return a == b }
	for _, shape := range append([]*shapes.Shape{first}, n.schema.Shapes...) {
		for _, same := range [...]func(a, b string) bool{exact, naming.SameName} {
			if shape == nil {
				break
			}
			if i := slices.IndexFunc(shape.Properties, func(p *shapes.Property) bool { return same(p.Name, text) }); i >= 0 {
				return shape.Properties[i].Definition
			}
		}
	}
	return ""
}
