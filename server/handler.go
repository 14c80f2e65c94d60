package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/klauspost/compress/gzhttp"

	"oslcd/internal/app/accounts"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/health"
	"oslcd/server/internal/oslc/jazz"
	"oslcd/server/internal/signin"
	"oslcd/store"
)

// A handler does what all protocols share: authentication, routing, error responses, metrics and logging.
type handler struct {
	settings    *exchange.Settings
	router      *router
	gate        *signin.Gate
	metrics     *health.Metrics
	ids         *requestIDs
	remotes     *federation.Client
	followers   followers
	issuer      *signin.Provider         // nil without OpenID Connect
	compressing http.Handler             // respond, with gzip
	closed      atomic.Bool              // every request gets 503
	base        *baseurl.Base            // nil to use each request's host
	lastHost    atomic.Pointer[hostBase] // a cache, since nearly all requests name the same host
}

// A hostBase is the base URL that a request's Host header gives.
type hostBase struct {
	host string
	tls  bool
	base *baseurl.Base
}

// Shared by all responses. Their capacity is their length, so appending copies them.
var (
	varyHeader    = []string{"Accept, Accept-Encoding, Accept-Language, Configuration-Context, Content-Type, OSLC-Core-Version, Prefer"}
	cacheHeader   = []string{"private, no-cache"}
	nosniffHeader = []string{"nosniff"}
)

func newHandler(s *store.Store, options Options) (*handler, error) {
	if s == nil {
		return nil, fmt.Errorf("%w: the store is nil", ErrInvalid)
	}
	limits, defaults := options.Limits, DefaultLimits()
	h := &handler{ids: newRequestIDs(), remotes: federation.NewClient(federation.DefaultLimits()), settings: &exchange.Settings{
		Service:         resource.New(s, cmp.Or(limits.QueryTime, defaults.QueryTime)),
		Log:             cmp.Or(options.Logger, slog.Default()),
		ConfigurationAt: jazz.ConfigurationIRI,
		RequireIfMatch:  !options.AllowBlindUpdates,
		MaxBody:         cmp.Or(limits.BodyBytes, defaults.BodyBytes),
		MaxAttachment:   cmp.Or(limits.AttachmentBytes, defaults.AttachmentBytes),
		MaxNesting:      cmp.Or(limits.BodyNesting, defaults.BodyNesting),
		QueryLimits:     listing.Limits{Bytes: limits.QueryBytes, Terms: limits.QueryTerms, Depth: limits.QueryNesting},
	}}
	h.settings.Load = exchange.NewLoad(cmp.Or(limits.Requests, defaults.Requests), h.settings.MaxBody)
	h.settings.SPARQL = sparqlquery.New(h.settings.Service, h.remotes, sparqlquery.Limits{
		Time: limits.QueryTime, TextBytes: limits.SPARQLBytes, MemoryBytes: limits.SPARQLMemory,
		ResultBytes: limits.SPARQLResultBytes, LongQueries: limits.SPARQLLongQueries,
	})
	h.metrics = health.NewMetrics(h.settings, options.PublicMetrics)
	h.settings.Accounts = accounts.New(h.settings.Service)
	h.settings.Configurations = configurations.New(h.settings.Service, h.remotes)
	if options.BaseURL != "" {
		var err error
		h.base, err = baseurl.Parse(options.BaseURL)
		if err != nil {
			return nil, err
		}
	}
	if err := h.setUpGate(options); err != nil {
		return nil, err
	}
	if err := h.setUpMail(options.Mail); err != nil {
		return nil, err
	}
	h.router = newRouter(h.protocols())
	for _, protocol := range h.router.protocols {
		if protocol.Announce != nil {
			h.settings.Announcers = append(h.settings.Announcers, protocol.Announce)
		}
	}
	compress, err := gzhttp.NewWrapper(gzhttp.EnableZstd(false), gzhttp.SuffixETag(exchange.GzipSuffix))
	if err != nil {
		return nil, err
	}
	h.compressing = compress(http.HandlerFunc(h.respond))
	return h, nil
}

// closeClients stops the followers, and the goroutines of the clients that call other servers. No request may be under way.
func (h *handler) closeClients() {
	h.followers.stop()
	h.remotes.Close()
	if h.issuer != nil {
		h.issuer.Close()
	}
}

// ServeHTTP bypasses the compression wrapper, and its cost, for a client that accepts no encoding.
func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if len(r.Header["Accept-Encoding"]) > 0 {
		h.compressing.ServeHTTP(w, r)
	} else {
		h.respond(w, r)
	}
}

func (h *handler) respond(w http.ResponseWriter, r *http.Request) {
	began := time.Now()
	header := w.Header()
	header["Vary"], header["Cache-Control"], header["X-Content-Type-Options"] = varyHeader, cacheHeader, nosniffHeader
	x := &exchange.Exchange{Settings: h.settings, Response: w, Request: r}
	id := h.ids.of(r)
	x.Set(requestIDHeader, id)

	defer x.Leave()
	protocol, err := h.serve(x)
	// A response that fails after its header was sent is aborted, so that the client does not take it for complete.
	truncated := err != nil && x.Status != 0
	if err != nil && !truncated && r.Context().Err() == nil {
		h.refuse(x, protocol, fault.Of(err))
	}
	took := time.Since(began)
	h.metrics.Observe(x, took)
	h.log(x, id, err, took)
	if truncated || x.Status == 0 {
		abort(w, r)
	}
}

// serve returns the protocol that took the request, if one did, and its error.
func (h *handler) serve(x *exchange.Exchange) (protocol *exchange.Protocol, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	if err := h.resolveBaseURL(x); err != nil {
		return nil, err
	}
	if h.closed.Load() {
		return nil, fault.Closed
	}
	if h.metrics.IsProbe(x) {
		return h.router.dispatch(x)
	}
	if err := x.Enter(); err != nil {
		return nil, err
	}
	if err := h.gate.Admit(x); err != nil {
		return nil, err
	}
	answered := signin.Preflight(x)
	if answered {
		return nil, nil
	}
	return h.router.dispatch(x)
}

// resolveBaseURL sets the exchange's base URL, and its path below that.
func (h *handler) resolveBaseURL(x *exchange.Exchange) (err error) {
	r := x.Request
	x.BaseURL, x.Path = h.base, r.URL.EscapedPath()
	if h.base != nil {
		if rest, ok := strings.CutPrefix(x.Path, h.base.Prefix()); ok && (rest == "" || rest[0] == '/') {
			x.Path = "/" + strings.TrimPrefix(rest, "/")
		}
		return nil
	}
	last := h.lastHost.Load()
	if last == nil || last.host != r.Host || last.tls != (r.TLS != nil) {
		last = &hostBase{host: r.Host, tls: r.TLS != nil}
		scheme := "http://"
		if last.tls {
			scheme = "https://"
		}
		last.base, err = baseurl.Parse(scheme + r.Host)
		if err != nil || last.base.Prefix() != "" {
			x.BaseURL, _ = baseurl.Parse("http://localhost") // for the error's document
			return fault.BadHost.With(strconv.Quote(r.Host))
		}
		h.lastHost.Store(last)
	}
	x.BaseURL = last.base
	return nil
}

// refuse sends an error response in the format of a protocol, which may be nil.
func (h *handler) refuse(x *exchange.Exchange, protocol *exchange.Protocol, refusal *fault.Error) {
	header := x.Response.Header()
	for _, name := range [...]string{"Etag", "Last-Modified", "Location", "Content-Location", "Content-Length", "Content-Range", "Content-Disposition"} {
		delete(header, name)
	}
	if c := x.Configuration(); c != nil && c.IRI != "" && errors.Is(refusal, fault.ResourceDeleted) && refusal.Kind() == fault.Gone {
		refusal = refusal.WithKind(fault.NotFound) // as for any concept of which the context selects no version
	}
	if refusal.Kind() == fault.Unavailable {
		x.Set("Retry-After", "1")
	}
	answered := signin.Refuse(x, refusal)
	if answered {
		return
	}
	if protocol == nil || protocol.Fail == nil {
		protocol = h.router.errorProtocol(x)
	}
	protocol.Fail(x, refusal)
}

// log records a failure as an error, a write or a refusal as information, and a
// read for debugging. It leaves out the URL's parameters, which may hold secrets.
func (h *handler) log(x *exchange.Exchange, id string, err error, took time.Duration) {
	r, level := x.Request, slog.LevelInfo
	switch {
	case x.Status == http.StatusServiceUnavailable:
		level = slog.LevelWarn
	case x.Status >= http.StatusInternalServerError, err != nil && x.Status == http.StatusOK && r.Context().Err() == nil:
		level = slog.LevelError
	case err == nil && (r.Method == http.MethodGet || r.Method == http.MethodHead || r.Method == http.MethodOptions || x.PostsSPARQLQuery()):
		level = slog.LevelDebug
	}
	if !h.settings.Log.Enabled(context.Background(), level) {
		return
	}
	attributes := append(make([]slog.Attr, 0, 8),
		slog.String("id", id), slog.String("method", r.Method), slog.String("path", r.URL.Path), slog.Int("status", x.Status), slog.Duration("took", took))
	if x.Caller.Name != "" {
		attributes = append(attributes, slog.String("user", x.Caller.Name))
	}
	if err != nil {
		attributes = append(attributes, slog.String("error", fault.Detail(err)))
	}
	if x.Status == http.StatusUnauthorized || x.Status == http.StatusTooManyRequests {
		attributes = append(attributes, slog.String("client", h.gate.Client(x).String()))
	}
	if panicked, ok := errors.AsType[*fault.PanicError](err); ok {
		attributes = append(attributes, slog.String("stack", string(panicked.Stack)))
	}
	h.settings.Log.LogAttrs(r.Context(), level, "request", attributes...)
}
