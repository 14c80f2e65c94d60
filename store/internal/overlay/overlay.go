// Package overlay says which version of each record some configurations select.
//
// A record of a main stream is a concept: its number stands for its IRI in links, hits and cursors.
// Every other version is a record with a number of its own. A stream gets such a record when it
// first changes a concept, and a record that a baseline sees is copied before it is changed. So a
// baseline is just a position in the log, and an Overlay grows with what has changed since.
package overlay

import (
	"cmp"
	"sync/atomic"

	"github.com/bits-and-blooms/bitset"
)

// A Layer is a stream, as it is now or up to a baseline.
type Layer struct {
	Stream uint32 // 0 for a main stream
	Frozen bool
	// For a baseline, the state of the store when it was made:
	Version uint64
	Last    uint32
}

// An Entry notes a record that is not one of a main stream.
type Entry struct {
	Number, Concept uint32
	CopyOf          uint32 // 0 for a stream's own record
	// Absent says that the main stream of the entry's project did not have the concept before.
	Absent bool
}

// An Overlay is what some configurations change in the main streams. The methods that only read
// also work on nil, which changes nothing. An Overlay that readers share must not be changed.
type Overlay struct {
	// Key names the configurations.
	Key string
	// Layers holds each configured project's layers, from its main stream up. If Standalone is
	// set, the project "" stands for all, and no record of a main stream is selected.
	Layers     map[string][]Layer
	Standalone bool
	// UpTo is the greatest number that an entry had in the state that the Overlay reflects.
	UpTo uint32

	// Replaced has the concepts whose version is another record, and Added has those records.
	Replaced, Added bitset.BitSet
	// Absent has, by project, the concepts that came to its main stream after its baseline, though they are older.
	Absent map[string]*bitset.BitSet

	// Visible caches the records that a query last started from.
	Visible atomic.Pointer[Visible]

	versions, concepts numberMap
}

// Visible is the records of some projects that an Overlay selects at one version of the store.
type Visible struct {
	Version  uint64
	All      bool
	Projects []string
	Words    []uint64
}

// Clone returns a copy that may be changed. It shares memory with o until then.
func (o *Overlay) Clone() *Overlay {
	c := &Overlay{Key: o.Key, Layers: o.Layers, Standalone: o.Standalone, UpTo: o.UpTo, versions: o.versions.clone(), concepts: o.concepts.clone()}
	o.Replaced.CopyFull(&c.Replaced)
	o.Added.CopyFull(&c.Added)
	c.Absent = make(map[string]*bitset.BitSet, len(o.Absent))
	for project, concepts := range o.Absent {
		c.Absent[project] = concepts.Clone()
	}
	return c
}

// Apply takes in an entry of the stream of a project's layer. Entries must come in order of number.
func (o *Overlay) Apply(project string, layer Layer, e Entry) {
	later := layer.Frozen && e.Number > layer.Last
	switch {
	case e.CopyOf == 0 && later: // the stream got the record after the baseline
		return
	case e.CopyOf != 0 && (!later || e.CopyOf > layer.Last || o.Version(e.Concept) != e.CopyOf):
		return // only the first copy after a baseline is what that saw
	case e.CopyOf == e.Concept && o.isAbsent(project, e.Concept):
		return
	case e.Absent:
		if o.Absent == nil {
			o.Absent = map[string]*bitset.BitSet{}
		}
		o.Absent[project] = cmp.Or(o.Absent[project], new(bitset.BitSet)).Set(uint(e.Concept))
		return
	}
	if old := o.versions.get(e.Concept); old != 0 {
		o.Added.Clear(uint(old))
	}
	o.versions.set(e.Concept, e.Number)
	o.concepts.set(e.Number, e.Concept)
	o.Replaced.Set(uint(e.Concept))
	o.Added.Set(uint(e.Number))
}

func (o *Overlay) isAbsent(project string, concept uint32) bool {
	absent := o.Absent[project]
	return absent != nil && absent.Test(uint(concept))
}

// Version returns the number of a concept's selected version, or the concept if it has no other.
// Selects tells whether that counts.
func (o *Overlay) Version(concept uint32) uint32 {
	if o != nil {
		if number := o.versions.get(concept); number != 0 {
			return number
		}
	}
	return concept
}

// Concept undoes Version.
func (o *Overlay) Concept(number uint32) uint32 {
	if o != nil {
		if concept := o.concepts.get(number); concept != 0 {
			return concept
		}
	}
	return number
}

// Selects reports whether the configurations include a record of a project. isMain says whether it
// is one of a main stream.
func (o *Overlay) Selects(number uint32, project string, isMain bool) bool {
	switch {
	case o == nil:
		return isMain
	case !isMain:
		return o.Added.Test(uint(number))
	case o.Standalone || o.Replaced.Test(uint(number)):
		return false
	}
	layers := o.Layers[project]
	return layers == nil || number <= layers[0].Last && !o.isAbsent(project, number)
}

var mainStream = []Layer{{}}

func (o *Overlay) layersOf(project string) []Layer {
	switch {
	case o == nil:
	case o.Standalone:
		return o.Layers[""]
	case o.Layers[project] != nil:
		return o.Layers[project]
	}
	return mainStream
}

// Top returns the layer that a project's changes go to, unless it is frozen.
func (o *Overlay) Top(project string) Layer {
	layers := o.layersOf(project)
	return layers[len(layers)-1]
}

// Covers reports whether the configurations' history includes a change in a stream of a project.
func (o *Overlay) Covers(project string, stream uint32, version uint64) bool {
	for _, layer := range o.layersOf(project) {
		if layer.Stream == stream {
			return !layer.Frozen || version <= layer.Version
		}
	}
	return false
}

// Size returns about how many bytes the Overlay takes.
func (o *Overlay) Size() int {
	words := len(o.Replaced.Words()) + len(o.Added.Words())
	for _, concepts := range o.Absent {
		words += len(concepts.Words())
	}
	return o.versions.size() + o.concepts.size() + 8*words
}
