package codec

import (
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"oslcd/rdf"
)

// The codes that the format leaves unused are given, for as long as the process runs, to the first
// other properties that are put into a PropertySet. They appear in excerpts only, and are never stored.
// So an excerpt with the properties of an added shape is as small, and as easy to match, as any other.
type addedCodes struct {
	properties []rdf.IRI // the first has the code len(common)
	codes      map[rdf.IRI]byte
}

var added = func() *atomic.Pointer[addedCodes] {
	table := new(atomic.Pointer[addedCodes])
	table.Store(&addedCodes{codes: map[rdf.IRI]byte{}})
	return table
}()

// addedCode returns the code that a property has been given, or 0.
func addedCode(property []byte) byte { return added.Load().codes[rdf.IRI(property)] }

// excerptCode returns the code of a property in excerpts, or 0 if it has none and none is left.
func excerptCode(property rdf.IRI) byte {
	if code := Code(property); code != 0 {
		return code
	}
	for {
		old := added.Load()
		code, known := old.codes[property]
		next := len(common) + len(old.properties)
		if known || next == otherSubject {
			return code
		}
		own := rdf.IRI(strings.Clone(string(property)))
		grown := &addedCodes{append(slices.Clip(old.properties), own), maps.Clone(old.codes)}
		grown.codes[own] = byte(next)
		added.CompareAndSwap(old, grown)
	}
}
