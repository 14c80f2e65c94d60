package configurations

import (
	"errors"

	"oslcd/internal/app/resource"
	"oslcd/store"
	"oslcd/store/record"
)

// loadVersion reads a revision in the main streams. That of a resource which has moved out of the caller's
// projects is still theirs to read if one of their baselines or streams has it.
func loadVersion(r *resource.Reader, rec *record.Record, key store.Key) error {
	absent := r.View.Load(rec, key, nil)
	if !errors.Is(absent, store.ErrNotFound) {
		return absent
	}
	for _, project := range r.FormerProjects(key.IRI) {
		all, err := List(r, Filter{Project: project, Archived: true})
		if err != nil {
			return err
		}
		for _, c := range all {
			view, err := r.View.At(c.id)
			if err != nil {
				return err
			}
			if err := view.Load(rec, key, nil); !errors.Is(err, store.ErrNotFound) {
				return err
			}
		}
	}
	return absent
}
