package resource

import (
	"context"
	"errors"

	"oslcd/store"
)

// CatchUp waits until a node has replicated what PostgreSQL holds, however long that
// takes. It is for callers that, unlike a request, should not be told to try again.
func (s *Service) CatchUp(ctx context.Context) error {
	for {
		_, err := s.Store().Sync(ctx)
		if !errors.Is(err, store.ErrCatchingUp) || ctx.Err() != nil {
			return err
		}
	}
}
