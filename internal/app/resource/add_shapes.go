package resource

import (
	"context"

	"oslcd/internal/app/access"
	"oslcd/internal/shapes"
)

// AddShapes is Writer.AddShapes in a write of its own, since a new workflow may
// change every resource of its type. It returns the schema from before and after.
func (s *Service) AddShapes(ctx context.Context, caller access.Caller, source shapes.Source) (before, after *shapes.Schema, err error) {
	err = s.Reconfigure(ctx, caller, func(w *Writer) error {
		before = w.Catalog.Schema
		err := w.AddShapes(source)
		after = w.Catalog.Schema
		return err
	})
	return before, after, err
}
