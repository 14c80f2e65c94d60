package eval

import (
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
)

// inlineNodes caches results for the nodes inside one large record. With it, each step of a path
// visits each node once, however many links lead to that node.
type inlineNodes struct {
	iri     rdf.IRI
	version uint64
	index   graphs.Index
	passes  map[inlineStep[*nested]]bool
	keys    map[inlineStep[*sortKey]][]byte
}

type inlineStep[T comparable] struct {
	step T
	node rdf.Term
}

// inlineOf returns nil for a record that is small enough to scan. The evaluation
// keeps the nodes of the last large record only.
func (e *evaluation) inlineOf(r *record.Record) *inlineNodes {
	if len(r.Graph) <= graphs.SmallGraph {
		return nil
	}
	if e.inline == nil || e.inline.iri != r.IRI || e.inline.version != r.Version {
		e.inline = &inlineNodes{r.IRI, r.Version, graphs.NewIndex(r.Graph), map[inlineStep[*nested]]bool{}, map[inlineStep[*sortKey]][]byte{}}
	}
	return e.inline
}

// isInline reports whether a node is described inside the record. It serves many nodes of one record.
func (e *evaluation) isInline(r *record.Record, node rdf.Term) bool {
	if !node.IsIRI() || node == r.Subject() {
		return node.IsBlank()
	}
	if r.Graph[len(r.Graph)-1].Subject == r.Subject() { // a record's own triples come first, so it has no others
		return false
	}
	if nodes := e.inlineOf(r); nodes != nil {
		return nodes.index.About(node) != nil
	}
	return hasInline(r, node)
}

// matchesInline reports whether a node inside a record passes the inner filter.
func (f *nested) matchesInline(e *evaluation, r *record.Record, node rdf.Term) bool {
	nodes := e.inlineOf(r)
	if nodes == nil {
		return f.inner.matchesNode(e, r, node)
	}
	step := inlineStep[*nested]{f, node}
	passes, known := nodes.passes[step]
	if !known {
		passes = f.inner.matchesNode(e, r, node)
		nodes.passes[step] = passes
	}
	return passes
}

// fromInline is fromRecord for a node inside the record.
func (k *sortKey) fromInline(r *record.Record, node rdf.Term) []byte {
	nodes := k.inlineOf(r)
	if nodes == nil {
		return k.fromRecord(r, node)
	}
	step := inlineStep[*sortKey]{k, node}
	key, known := nodes.keys[step]
	if !known {
		key = k.fromRecord(r, node)
		nodes.keys[step] = key
	}
	return key
}

// hasInline reports whether node is one that lives inside the record: a blank
// node, or an IRI other than its own that it has triples about.
func hasInline(r *record.Record, node rdf.Term) bool {
	if !node.IsIRI() || node.IRI() == r.IRI {
		return node.IsBlank()
	}
	for i := range r.Graph {
		if r.Graph[i].Subject == node {
			return true
		}
	}
	return false
}
