// Package server serves a store over HTTP, in every protocol that oslcd speaks.
//
// [Open] returns a [Server], which is an http.Handler. Some of its methods do what the
// matching oslcd commands do, under the same rules: [Server.Import],
// [Server.AddProject], [Server.AddShapes], [Server.AddUser] and [Server.AddToken].
// They act with an administrator's rights, may be called while requests are served,
// and take effect at once.
package server

import (
	"context"
	"errors"
	"net/http"
	"sync"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// A Server is the http.Handler that serves one store. It does not listen: give it to
// an http.Server, with DisableGeneralOptionsHandler set so that OPTIONS * reaches it.
// It is safe for concurrent use.
type Server struct {
	handler      *handler
	calls        *callTracker
	closeClients func()
}

// Open returns a server for a store. Close the server before the store.
//
// Until the store has a user, the server lets clients on its own machine do everything,
// and refuses all others. If BaseURL is not on loopback, it refuses every client until
// then. [Access] has the exceptions.
func Open(s *store.Store, options Options) (*Server, error) {
	h, err := newHandler(s, options)
	if err != nil {
		return nil, err
	}
	h.startFollowers()
	return &Server{handler: h, calls: newCallTracker(), closeClients: sync.OnceFunc(h.closeClients)}, nil
}

// New is like [Open], but returns only a handler, which cannot be closed. The store
// must stay open for as long as the handler is used; webhooks and notifications are sent
// until it is closed. Since the handler has no method to add the first user, New refuses
// a BaseURL that is not on loopback while the store has none; see [Access].
func New(s *store.Store, options Options) (http.Handler, error) {
	h, err := newHandler(s, options)
	if err != nil {
		return nil, err
	}
	hasUsers, err := h.settings.Accounts.MayHaveUsers()
	if err != nil {
		return nil, err
	}
	if baseurl.IsPublic(options.BaseURL) && !hasUsers && h.issuer == nil && !options.Access.OpenWithoutUsers {
		return nil, fault.LoopbackOnly.With(options.BaseURL)
	}
	h.startFollowers()
	return h, nil
}

// ServeHTTP answers a request. Once Close or Shutdown has been called, it answers 503.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := &call{response: w}
	if needsOwnContext(w, r) {
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		c.cancel = cancel
		r = r.WithContext(ctx)
	}
	if s.calls.add(c) {
		defer s.calls.remove(c)
	}
	s.handler.ServeHTTP(w, r)
}

// Close stops the server at once. From then on requests get 503, and the methods that
// change data return [ErrClosed]. It cancels the requests and method calls under way,
// waits for them to return, and stops the goroutines that the server started. It cannot
// interrupt a Read of a [File]'s content, or of a request whose ResponseWriter does not
// support the deadlines of http.ResponseController.
//
// Close does not close the store. It may be called more than once, and returns nil.
func (s *Server) Close() error {
	s.refuseNewCalls()
	s.calls.cancelAndWait()
	s.closeClients()
	return nil
}

// Shutdown is like [Server.Close], but lets the requests and method calls under way
// finish. If ctx ends first, it cancels them as Close does, and returns ctx's error.
// Either way the server is closed when it returns.
func (s *Server) Shutdown(ctx context.Context) error {
	s.refuseNewCalls()
	waitErr := s.calls.wait(ctx)
	if err := s.Close(); err != nil {
		return err
	}
	return waitErr
}

func (s *Server) refuseNewCalls() {
	s.handler.closed.Store(true) // first, so that every request that is not tracked is refused
	s.calls.close()
}

// do runs the work of a method: not after Close, and under a context that Close cancels.
func (s *Server) do(ctx context.Context, work func(context.Context) error) error {
	workCtx, cancel := context.WithCancel(ctx)
	defer cancel()
	c := &call{cancel: cancel}
	if !s.calls.add(c) {
		return ErrClosed
	}
	defer s.calls.remove(c)

	err := s.handler.settings.Service.CatchUp(workCtx)
	if err == nil {
		err = work(workCtx)
	}
	if errors.Is(err, context.Canceled) && workCtx.Err() != nil && ctx.Err() == nil {
		return ErrClosed
	}
	return publicError(err)
}
