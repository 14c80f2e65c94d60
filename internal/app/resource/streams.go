package resource

import (
	"context"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// otherStreams returns a context for each stream that is not a main one and not archived: those
// of a project or, for nil, of all. It does not depend on what the caller may see.
func (r *Reader) otherStreams(project *catalog.Project) (streams []*ConfigurationContext, err error) {
	view, err := r.all.At(store.Metadata)
	if err != nil {
		return nil, err
	}
	where := append(r.Members(project, nil), query.Equals(vocab.RDFType, terms.ConfigStreamClass.Term()),
		query.Has{Property: terms.OwnStoreID}, query.Not{Condition: query.Has{Property: terms.OSLCArchived}})
	result, err := view.Find(r.Context, query.Query{Where: where}, query.Page{})
	if err != nil {
		return nil, err
	}
	for _, hit := range result.Hits {
		var rec record.Record
		if err := view.Load(&rec, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, err
		}
		id, err := strconv.ParseUint(rec.Value(terms.OwnStoreID).Value(), 10, 32)
		if err != nil {
			return nil, err
		}
		p := ProjectContext{Project: rec.Project, IRI: rec.IRI, Title: rec.Value(vocab.OSLCShortTitle).Value(), ID: store.ConfigurationID(id)}
		streams = append(streams, &ConfigurationContext{IRI: p.IRI, Title: p.Title, Projects: []ProjectContext{p}})
	}
	return streams, nil
}

// inEachStream calls write with w, which must have no context, and then in each of otherStreams.
func (w *Writer) inEachStream(project *catalog.Project, write func(*Writer) error) error {
	streams, err := w.otherStreams(project)
	if err != nil {
		return err
	}
	if err := write(w); err != nil {
		return err
	}
	for _, stream := range streams {
		if err := w.WriteIn(stream, write); err != nil {
			return fault.InStream.With(strconv.Quote(stream.Title)).Because(err)
		}
	}
	return nil
}

// Reconfigure is the bulk write for a change of shapes or workflows, which may migrate every resource
// in every stream. It ignores ctx's configuration.
func (s *Service) Reconfigure(ctx context.Context, caller access.Caller, write func(*Writer) error) error {
	return s.Bulk(WithConfiguration(ctx, nil), caller, write)
}

// MigrateStates brings a project's resources into the states of their present workflows. It is for
// a stream that has missed a change of those: one that starts from an older baseline, or was archived.
func (w *Writer) MigrateStates(project *catalog.Project) error {
	withStates := slices.DeleteFunc(slices.Clone(project.Schema.Shapes), func(s *shapes.Shape) bool { return s.Workflow == nil })
	unmapped := unmappedStates{}
	if _, err := w.migrateStream(project, project.Schema, withStates, unmapped); err != nil {
		return err
	}
	return unmapped.err(fault.BaselineHasOldStates)
}
