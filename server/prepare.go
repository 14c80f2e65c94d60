package server

import (
	"context"
	"errors"

	"oslcd/internal/app/trace"
	"oslcd/store"
)

// prepare builds what the first requests would otherwise wait for. If it fails, they build it.
func (h *handler) prepare(ctx context.Context) {
	err := h.settings.Service.CatchUp(ctx)
	if err == nil {
		err = trace.Prepare(ctx, h.settings.Service)
	}
	if err != nil && ctx.Err() == nil && !errors.Is(err, store.ErrClosed) {
		h.settings.Log.Warn("could not build the index of trace links", "error", err)
	}
}
