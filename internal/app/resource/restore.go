package resource

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"

	"oslcd/internal/app/access"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// The index has no origins of deleted records, so the settings of this kind lead from an
// origin to the last resource of that origin that was deleted.
const deletedOriginKind = "deleted-origins"

// originKey fits an IRI of any length into the key of a setting.
func originKey(origin rdf.IRI) string {
	sum := sha256.Sum256([]byte(origin))
	return hex.EncodeToString(sum[:16])
}

// LastState returns a deleted record with the triples that it last had, or nil if
// no deleted record has the IRI.
func (r *Reader) LastState(iri rdf.IRI) (*record.Record, error) {
	header, err := headerAt(r.all, iri)
	if errors.Is(err, store.ErrNotFound) || err == nil && !header.Deleted {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	for deletion, err := range r.all.Changes(r.Context, store.ChangeRange{Of: iri, Reverse: true}) {
		if err != nil {
			return nil, err
		}
		return &record.Record{Header: header, Graph: deletion.Removed}, nil
	}
	return nil, nil
}

// Restorable returns a deleted resource as it last was, or nil if the IRI is not
// that of one which the caller can bring back. Since it can come back in its own
// project only, that must be the one with the key, unless the key is "".
func (r *Reader) Restorable(iri rdf.IRI, project string) (*Resource, error) {
	rec, err := r.LastState(iri)
	if rec == nil || project != "" && rec.Project != project {
		return nil, err
	}
	resource := r.ResourceOf(rec)
	if resource == nil || r.Caller.RoleIn(resource.Project) < access.CanWrite {
		return nil, nil
	}
	return resource, nil
}

// RestorableByOrigin is Importable for the resource that was imported from an IRI.
func (r *Reader) RestorableByOrigin(origin rdf.IRI, identifier, project string) (*Resource, error) {
	iri, err := r.deletedFrom(origin)
	if err != nil {
		return nil, err
	}
	if iri == "" { // release 1 may have had the store again since IndexDeletedOrigins
		iri = IRIOf(identifier)
	}
	resource, err := r.Restorable(iri, project)
	if err != nil || resource != nil && resource.Origin == origin {
		return resource, err
	}
	return r.importableFromOtherStream(store.Key{Origin: origin}, project)
}
