package resource

import (
	"errors"

	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/store"
)

// IsOnlyInOtherStreams reports whether an IRI is that of a project's resource which this
// configuration has never had. An import can then make it here too, by ImportRequest.Replace.
func (r *Reader) IsOnlyInOtherStreams(iri rdf.IRI, project *catalog.Project) (bool, error) {
	if _, err := headerAt(r.all, iri); !errors.Is(err, store.ErrNotFound) {
		return false, err
	}
	rec, err := r.inOtherStream(store.Key{IRI: iri})
	return rec != nil && rec.Project == project.Key, err
}
