package sparql

import (
	"oslcd/rdf"
	"oslcd/store/internal/sparql/exec"
)

// An Overlay is a dataset with changes on top, which it keeps in memory. With it each operation of an
// update can see what the earlier ones did, before anything is stored. It is not safe for concurrent use,
// and must not be changed during an evaluation. The text index does not see its changes.
type Overlay exec.Overlay

// NewOverlay returns an Overlay that has no changes yet.
func NewOverlay(base *Dataset) *Overlay {
	return (*Overlay)(exec.NewOverlay((*exec.Source)(base)))
}

// Dataset returns the base with the changes, also those that are made later.
func (o *Overlay) Dataset() *Dataset { return (*Dataset)((*exec.Overlay)(o).Source()) }

// Set inserts a quad, or deletes it, in one graph: the default one if the quad has no Graph.
func (o *Overlay) Set(q rdf.Quad, present bool) { (*exec.Overlay)(o).Set(q, present) }

// GraphOf returns the name of the graph that has a blank node which an evaluation on Dataset has
// given, if the base is a store's. It returns "" for a node that the store does not have.
func (o *Overlay) GraphOf(node rdf.Term) rdf.IRI { return (*exec.Overlay)(o).GraphOf(node) }
