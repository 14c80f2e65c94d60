package cm1

import (
	"slices"
	"strconv"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// standardProperties are the properties that CM 1.0 defines, in the order of its content model.
var standardProperties = []rdf.IRI{
	vocab.DCTitle, vocab.DCIdentifier, vocab.DCType, vocab.DCDescription, vocab.DCSubject, vocab.DCCreator, vocab.DCModified,
}

const (
	// A node that several links lead to is repeated in the tree, so the tree needs its own
	// limit.
	maxEntries = 200_000
	// Nodes inside a resource are expanded to this depth unless a selection asks for more.
	maxInnerDepth = 8
)

// A view makes the tree of one resource.
type view struct {
	*projection
	expandedNodes map[rdf.Term]bool
	entries       int
	loss          *rdfio.Loss // counts the values that the format cannot hold
}

func newView(n *names, json bool, g rdf.Graph, loss *rdfio.Loss) *view {
	return &view{projection: newProjection(n, json, g), expandedNodes: map[rdf.Term]bool{}, loss: loss}
}

// viewOf returns a description's subject as far as a selection shows it.
func viewOf(n *names, json bool, d rdf.Description, selection resource.Selection, loss *rdfio.Loss) (entry, error) {
	v := newView(n, json, d.Graph, loss)
	e := entry{uri: string(n.site.Absolute(d.Subject.IRI())), fields: v.fields(v.node(d.Subject), selection, 0)}
	return e, v.check(d.Subject)
}

// check returns an error if the view was truncated.
func (v *view) check(subject rdf.Term) error {
	if v.entries > maxEntries {
		return fault.SelectionTooLarge.With(strconv.Itoa(maxEntries), subject.Value())
	}
	return nil
}

func (v *view) fields(at *node, selection resource.Selection, depth int) []field {
	properties := v.propertiesOf(at, selection)
	fields := make([]field, 0, min(len(properties), 48))
	for _, property := range properties {
		named, nested := false, resource.Selection(nil)
		for _, s := range selection {
			if s.Property == property || s.Property == query.AnyProperty {
				named = named || s.Property == property
				nested = append(nested, s.Nested...)
			}
		}
		if !named && at.values[property] == nil && property != vocab.DCType && !v.isCollection(at, property) {
			continue
		}
		if v.of(property).Local == "" {
			v.loss.Omitted += len(at.values[property])
			continue
		}
		if property == vocab.RDFType && !named {
			continue
		}
		f := v.field(at, property, nested, depth)
		// An unset property is there if it is asked for, or to tell where its links go.
		if len(f.values) > 0 || f.collref != "" || named && at.rule(property) != nil {
			fields = append(fields, f)
		}
	}
	return fields
}

// propertiesOf returns the properties that a selection covers, each once.
func (v *view) propertiesOf(at *node, selection resource.Selection) []rdf.IRI {
	if all, ok := v.everything[at.shape]; ok && len(selection) == 1 && selection[0].Property == query.AnyProperty {
		for _, property := range at.order {
			if at.rule(property) == nil && !slices.Contains(standardProperties, property) {
				all = append(all, property)
			}
		}
		return all
	}
	var all []rdf.IRI
	for _, s := range selection {
		if s.Property != query.AnyProperty {
			all = append(all, s.Property)
			continue
		}
		all = append(all, standardProperties...)
		if at.shape != nil {
			for _, p := range at.shape.Properties {
				all = append(all, p.Definition)
			}
		}
		all = append(all, at.order...)
	}
	seen := make(map[rdf.IRI]bool, len(all))
	return slices.DeleteFunc(all, func(property rdf.IRI) bool {
		repeated := seen[property]
		seen[property] = true
		return repeated
	})
}

func (v *view) field(at *node, property rdf.IRI, nested resource.Selection, depth int) field {
	f, p, shownValues := field{name: v.nameOf(property)}, at.rule(property), v.shownValues(at, property)
	for _, s := range shownValues {
		if text := s.stored.Value(); s.stored.IsLiteral() && v.text(text) != text {
			v.loss.Altered++
		}
	}
	switch {
	case v.isCollection(at, property):
		f.list, f.expanded = true, nested != nil
		if _, local := resource.IdentifierOf(at.subject.IRI()); local {
			f.collref = v.collref(at.subject.IRI(), property)
		}
	case property == vocab.OwnChild || property == vocab.OSLCComment:
		f.list = true
	case p != nil && p.Many && len(p.Allowed) == 0 && !p.Hidden && !slices.Contains(standardProperties, property):
		f.list = naming.Namespace(property) != vocab.FOAF // clients take a person's name for one string
	}
	switch {
	case property == vocab.DCType && len(shownValues) == 0 && kindOf(at.shape) != "":
		f.values = []entry{{literal: rdf.String(kindOf(at.shape))}}
	case property == vocab.DCSubject && p != nil && len(shownValues) > 0:
		f.values = []entry{{literal: tags(shownValues)}}
	case f.collref == "" || f.expanded || v.json:
		f.values = v.values(at, property, shownValues, nested, depth)
	}
	return f
}

func (n *names) collref(res, property rdf.IRI) string {
	return string(n.site.Absolute(res)) + n.linksPath(property)
}

// nameOf returns a property's name as the client asked for it, where the format allows.
func (v *view) nameOf(property rdf.IRI) name {
	asked, ok := v.asked[property]
	asked.Space = v.namespace(asked.Prefix)
	if ok && (v.json || asked.Space != "") {
		return asked
	}
	return v.of(property)
}

func (v *view) values(at *node, property rdf.IRI, shownValues []shownValue, nested resource.Selection, depth int) []entry {
	values := make([]entry, 0, len(shownValues))
	for _, s := range shownValues {
		if s.stored.IsLiteral() || s.shown.IsLiteral() && nested == nil {
			values = append(values, entry{literal: s.shown})
			continue
		}
		e, inside := entry{label: v.label(at, property, s.stored)}, nested
		if s.stored.IsIRI() {
			e.uri = string(v.site.Absolute(s.shown.IRI()))
		} else {
			e.nodeID = s.stored.Value()
			if nested == nil && depth < maxInnerDepth && !v.expandedNodes[s.stored] {
				inside = listing.Everything // it has no URI to be fetched by
				v.expandedNodes[s.stored] = true
			}
		}
		if inside != nil && v.entries <= maxEntries {
			e.fields = v.fields(v.node(s.stored), inside, depth+1)
		}
		values = append(values, e)
	}
	if depth > 0 {
		v.entries += 1 + len(values)
	}
	return values
}
