package configurations

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// Query returns those of some descriptions of components or configurations that meet a listing's
// condition, in its order, and as far as its selection shows them. Its In and Page are ignored.
//
// Components and some main streams have no record, so the store cannot evaluate this. Nested terms
// lead to contributions, and to the components and configurations that the caller may read.
func Query(r *resource.Reader, among []rdf.Description, l listing.Listing) (found []rdf.Description, err error) {
	if len(l.Query.Search) > 0 {
		return nil, fault.ListNotQueried.With("oslc.searchTerms")
	}
	q, err := listing.Bind(r, listing.Listing{Query: l.Query, BaseURL: l.BaseURL})
	if err != nil {
		return nil, err
	}
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		e := &evaluator{ctx: ctx, reader: r, base: cmp.Or(l.BaseURL, new(baseurl.Base)), nodes: graphs.Nodes{}}
		for _, d := range among {
			maps.Copy(e.nodes, graphs.NodesOf(d.Graph))
		}
		for _, d := range among {
			if e.meets(d.Subject, q.Where) {
				found = append(found, rdf.Description{Subject: d.Subject})
			}
		}
		slices.SortStableFunc(found, func(a, b rdf.Description) int { return e.compare(a.Subject, b.Subject, q.OrderBy) })
		for i := range found {
			found[i].Graph = graphs.Distinct(e.appendSelected(nil, found[i].Subject, l.Select, map[visit]bool{}))
		}
		return e.err
	})
	return found, err
}

// An evaluator keeps its first error, after which it finds nothing.
type evaluator struct {
	ctx    context.Context
	reader *resource.Reader
	base   *baseurl.Base
	nodes  graphs.Nodes
	err    error
}

// about returns a node's triples, and reads them if it is a component or a configuration.
func (e *evaluator) about(node rdf.Term) rdf.Graph {
	if e.err == nil {
		e.err = e.ctx.Err()
	}
	if e.err != nil {
		return nil
	}
	if g, known := e.nodes[node]; known || !node.IsIRI() {
		return g
	}
	e.nodes[node] = nil
	if key, ok := strings.CutPrefix(node.Value(), ComponentsPath); ok {
		if project := e.reader.Catalog.Project(key); project != nil && mayRead(e.reader, project) {
			e.nodes[node] = Component{project}.Description().Graph
		}
	} else if c, err := Get(e.reader, node.IRI()); err == nil {
		maps.Copy(e.nodes, graphs.NodesOf(c.Description().Graph))
	} else if !errors.Is(err, fault.NoSuchConfiguration) && !errors.Is(err, fault.SignIn) {
		e.err = err
	}
	return e.nodes[node]
}

// hasValue reports whether a node's property has a value that passes a test.
func (e *evaluator) hasValue(node rdf.Term, property rdf.IRI, test func(rdf.Term) bool) bool {
	return slices.ContainsFunc(e.about(node), func(t rdf.Triple) bool {
		return (t.Predicate == property || property == query.AnyProperty) && test(t.Object)
	})
}

func (e *evaluator) meets(node rdf.Term, condition query.Condition) bool {
	switch c := condition.(type) {
	case nil:
		return true
	case query.And:
		return !slices.ContainsFunc(c, func(c query.Condition) bool { return !e.meets(node, c) })
	case query.Or:
		return slices.ContainsFunc(c, func(c query.Condition) bool { return e.meets(node, c) })
	case query.Not:
		return !e.meets(node, c.Condition)
	case query.Is:
		return slices.Contains(c, node.IRI())
	case query.Has:
		return e.hasValue(node, c.Property, func(rdf.Term) bool { return true })
	case query.Compare:
		return e.hasValue(node, c.Property, func(v rdf.Term) bool { return relates(v, c) })
	case query.Match:
		test := c.Test()
		return e.hasValue(node, c.Property, func(v rdf.Term) bool { return v.Datatype() == vocab.XSDString && test(v.Value()) })
	case query.Nested:
		return e.hasValue(node, c.Property, func(v rdf.Term) bool { return !v.IsLiteral() && e.meets(v, c.Where) })
	}
	e.err = fault.ListNotQueried.With("^") // the parser makes no other condition than an Inverse
	return false
}

// relates reports whether a value stands in a comparison's relation.
func relates(v rdf.Term, c query.Compare) bool {
	own := literal.AppendKey(nil, c.Property, v)
	related := slices.ContainsFunc(c.Values, func(other rdf.Term) bool {
		key := literal.AppendKey(nil, c.Property, other)
		if key[0] != own[0] { // which is the kind
			return false
		}
		switch order := bytes.Compare(own, key); c.Operator {
		case query.Less:
			return order < 0
		case query.LessOrEqual:
			return order <= 0
		case query.Greater:
			return order > 0
		case query.GreaterOrEqual:
			return order >= 0
		default:
			return order == 0
		}
	})
	return related != (c.Operator == query.NotEqual)
}

// compare orders two nodes as query.SortKey says.
func (e *evaluator) compare(a, b rdf.Term, keys []query.SortKey) int {
	for _, key := range keys {
		first, second := e.sortValue(a, key.Path, key.Descending), e.sortValue(b, key.Path, key.Descending)
		if order := compareKeys(first, second, key.Descending); order != 0 {
			return order
		}
	}
	return 0
}

// compareKeys puts nil last in either direction.
func compareKeys(a, b []byte, descending bool) int {
	if descending || a == nil || b == nil {
		return bytes.Compare(b, a)
	}
	return bytes.Compare(a, b)
}

// sortValue returns the key of the value at the end of a path that sorts first, or nil.
func (e *evaluator) sortValue(node rdf.Term, path []rdf.IRI, descending bool) (first []byte) {
	for v := range e.about(node).Objects(node, path[0]) {
		var key []byte
		if len(path) > 1 {
			key = e.sortValue(v, path[1:], descending)
		} else {
			key = literal.AppendKey(nil, path[0], v)
		}
		if compareKeys(key, first, descending) < 0 {
			first = key
		}
	}
	return first
}

// A visit is a node with the selection that has been applied to it.
type visit struct {
	node      rdf.Term
	selection *resource.Selected
}

// appendSelected appends what a selection shows of a node, which includes its types.
func (e *evaluator) appendSelected(g rdf.Graph, node rdf.Term, selection resource.Selection, seen map[visit]bool) rdf.Graph {
	if len(selection) == 0 || seen[visit{node, &selection[0]}] {
		return g
	}
	seen[visit{node, &selection[0]}] = true
	for _, t := range e.about(node) {
		if t.Predicate == vocab.RDFType {
			g = append(g, t)
		}
		for _, s := range selection {
			if s.Property != query.AnyProperty && e.base.Local(s.Property) != t.Predicate {
				continue
			}
			if s.Nested == nil && t.Object.IsBlank() {
				s.Nested = listing.Everything
			}
			g = e.appendSelected(append(g, t), t.Object, s.Nested, seen)
		}
	}
	return g
}
