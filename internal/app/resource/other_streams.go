package resource

import (
	"errors"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// An import may name what the Reader's stream lacks, but another stream has: the same file may go
// into both, or one's export into the other. It then gets the IRI, UUID and origin that it has there,
// as a deleted resource would, so that a merge takes the two for one.

// siblingViews returns the views of the other streams of the projects in the Reader's context.
func (r *Reader) siblingViews() ([]*store.View, error) {
	if r.siblings != nil {
		return r.siblings, nil
	}
	streams, err := r.otherStreams(nil)
	if err != nil {
		return nil, err
	}
	views := []*store.View{}
	add := func(project string, id store.ConfigurationID) error {
		if own, selected := r.Configuration.Of(project); !selected || own.ID == id {
			return nil
		}
		view, err := r.all.In(store.Scope{Projects: []string{project}}).At(id)
		views = append(views, view)
		return err
	}
	for _, project := range r.Catalog.Projects {
		if err := add(project.Key, store.Main); err != nil {
			return nil, err
		}
	}
	for _, stream := range streams {
		if err := add(stream.Projects[0].Project, stream.Projects[0].ID); err != nil {
			return nil, err
		}
	}
	r.siblings = views
	return views, nil
}

// inOtherStream returns a record that another stream has, and whose IRI the Reader's has never had, or nil.
func (r *Reader) inOtherStream(key store.Key) (*record.Record, error) {
	if key.IRI != "" && !r.View.Taken(key.IRI) {
		return nil, nil
	}
	views, err := r.siblingViews()
	for _, view := range views {
		rec := new(record.Record)
		switch err := view.Load(rec, key, nil); {
		case errors.Is(err, store.ErrNotFound) || err == nil && rec.Deleted:
			continue
		case err != nil:
			return nil, err
		}
		if _, err := headerAt(r.all, rec.IRI); !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
		return rec, nil
	}
	return nil, err
}

// KnownState is LastState, except that for a record which only other streams have it returns one of those.
func (r *Reader) KnownState(iri rdf.IRI) (*record.Record, error) {
	rec, err := r.LastState(iri)
	if rec != nil || err != nil {
		return rec, err
	}
	return r.inOtherStream(store.Key{IRI: iri})
}

// Importable is Restorable, except that it also returns a resource that only other streams have.
// That is marked as deleted too, but has no Version.
func (r *Reader) Importable(iri rdf.IRI, project string) (*Resource, error) {
	res, err := r.Restorable(iri, project)
	if res != nil || err != nil {
		return res, err
	}
	return r.importableFromOtherStream(store.Key{IRI: iri}, project)
}

func (r *Reader) importableFromOtherStream(key store.Key, project string) (*Resource, error) {
	rec, err := r.inOtherStream(key)
	if rec == nil || project != "" && rec.Project != project {
		return nil, err
	}
	rec.Deleted, rec.Version = true, 0
	res := r.ResourceOf(rec)
	if res == nil || r.Caller.RoleIn(res.Project) < access.CanWrite {
		return nil, nil
	}
	return res, nil
}

// replacedHeader returns the header of the record that an import recreates.
func (r *Reader) replacedHeader(iri rdf.IRI) (record.Header, error) {
	header, err := headerAt(r.all, iri)
	if !errors.Is(err, store.ErrNotFound) {
		return header, err
	}
	rec, failure := r.inOtherStream(store.Key{IRI: iri})
	if failure != nil {
		return header, failure
	} else if rec == nil {
		return header, err
	}
	return rec.Header, nil
}

// IsOnlyInOtherStreams reports whether an IRI is that of a project's resource which this
// configuration has never had. An import can then make it here too, by ImportRequest.Replace.
func (r *Reader) IsOnlyInOtherStreams(iri rdf.IRI, project *catalog.Project) (bool, error) {
	if _, err := headerAt(r.all, iri); !errors.Is(err, store.ErrNotFound) {
		return false, err
	}
	rec, err := r.inOtherStream(store.Key{IRI: iri})
	return rec != nil && rec.Project == project.Key, err
}
