package spreadsheet

import (
	"slices"
	"time"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// addTimeOfImport makes now the time of modification of a new row that another tool has given
// no times. Otherwise now would also become its time of creation, which was earlier.
func (f *rowConverter) addTimeOfImport() {
	isTime := func(t rdf.Triple) bool { return t.Predicate == vocab.DCCreated || t.Predicate == vocab.DCModified }
	if f.sheet.tool != nil && f.row.stored == nil && !slices.ContainsFunc(f.row.graph, isTime) {
		f.add(vocab.DCModified, literal.OfTime(time.Now()))
	}
}
