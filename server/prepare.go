package server

import (
	"context"
	"errors"
	"strings"

	"oslcd/internal/app/trace"
	"oslcd/server/internal/exchange"
	"oslcd/store"
)

// noticeBrowser lets prepare go on once somebody uses the pages.
func (f *followers) noticeBrowser(x *exchange.Exchange) {
	if !f.hasBrowser.Load() && strings.Contains(x.Header("Accept"), "text/html") && !f.hasBrowser.Swap(true) {
		close(f.browser)
	}
}

// prepare builds what pages would otherwise wait for. If it fails, they build it. A server that only
// programs use is spared the memory.
func (h *handler) prepare(ctx context.Context) {
	err := h.settings.Service.CatchUp(ctx)
	if err == nil {
		select {
		case <-h.followers.browser:
			err = trace.Prepare(ctx, h.settings.Service)
		case <-ctx.Done():
		}
	}
	if err != nil && ctx.Err() == nil && !errors.Is(err, store.ErrClosed) {
		h.settings.Log.Warn("could not build the index of trace links", "error", err)
	}
}
