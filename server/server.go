// Package server serves a store over HTTP, in every protocol that oslcd speaks.
package server

import (
	"cmp"
	"log/slog"
	"net/http"
	"time"

	"github.com/klauspost/compress/gzhttp"

	"oslcd/internal/app/accounts"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/health"
	"oslcd/server/internal/jsonapi"
	"oslcd/server/internal/linkeddata"
	"oslcd/server/internal/oslc/cm1"
	"oslcd/server/internal/oslc/core"
	"oslcd/server/internal/oslc/querylang"
	"oslcd/server/internal/oslc/rm1"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/server/internal/web"
	"oslcd/server/internal/web/admin"
	"oslcd/server/internal/web/dialog"
	"oslcd/server/internal/web/preview"
	"oslcd/server/internal/web/upload"
	"oslcd/store"
)

// Options adjust New. The zero value is the usual one.
type Options struct {
	// BaseURL is the URL that clients reach the server by, which may have a path.
	// Requests are understood with that path or without it. If BaseURL is empty,
	// each request's own scheme and host are used.
	BaseURL string
	// Logger gets a record of each request. nil means slog.Default().
	Logger *slog.Logger
	// AllowBlindUpdates lets an OSLC Core client PUT without If-Match.
	AllowBlindUpdates bool
	// Limits bound what requests may ask.
	Limits Limits
	// Access says who gets in.
	Access Access
	// PublicMetrics lets anybody read /metrics, and not only a reader of the whole server.
	PublicMetrics bool
}

// Limits bound what requests may ask. A zero field means the default.
type Limits struct {
	BodyBytes    int64
	BodyNesting  int
	QueryBytes   int // in one parameter
	QueryTerms   int // terms or values
	QueryNesting int
	QueryTime    time.Duration // of evaluation
	Requests     int           // that are worked on at once; one that waits for its client does not count
}

// DefaultLimits returns the limits that hold unless others are set.
func DefaultLimits() Limits {
	return Limits{
		BodyBytes: 16 << 20, BodyNesting: 64,
		QueryBytes: 64 << 10, QueryTerms: 1000, QueryNesting: 8, QueryTime: resource.DefaultQueryTimeout,
		Requests: 1024,
	}
}

// protocols lists the protocols in the order in which they may claim a request.
func (h *handler) protocols() []exchange.Protocol {
	return []exchange.Protocol{
		h.metrics.Protocol(),
		jsonapi.Protocol(),
		h.gate.Protocol(),
		linkeddata.Protocol(),
		admin.Protocol(h.remotes),
		preview.Protocol(),
		dialog.Protocol(),
		upload.Protocol(),
		core.CSVProtocol(),
		core.WithResourceTags(web.Protocol()),
		cm1.Protocol(),
		rm1.Protocol(),
		v1.TellingErrors(core.Protocol()),
	}
}

// New returns the handler that serves a store. The store must stay open for as
// long as it is used. While it has no users, the handler answers its own machine
// only, and New refuses a BaseURL that is not on loopback; see Access.
//
// Set DisableGeneralOptionsHandler on the http.Server, so that OPTIONS * gets here.
func New(s *store.Store, options Options) (http.Handler, error) {
	limits, usual := options.Limits, DefaultLimits()
	h := &handler{ids: newRequestIDs(), remotes: federation.NewClient(federation.DefaultLimits()), settings: &exchange.Settings{
		Ops:            resource.New(s, cmp.Or(limits.QueryTime, usual.QueryTime)),
		Log:            cmp.Or(options.Logger, slog.Default()),
		RequireIfMatch: !options.AllowBlindUpdates,
		MaxBody:        cmp.Or(limits.BodyBytes, usual.BodyBytes),
		MaxNesting:     cmp.Or(limits.BodyNesting, usual.BodyNesting),
		QueryLimits:    querylang.Limits{Bytes: limits.QueryBytes, Terms: limits.QueryTerms, Depth: limits.QueryNesting},
	}}
	h.settings.Load = exchange.NewLoad(cmp.Or(limits.Requests, usual.Requests), h.settings.MaxBody)
	h.metrics = health.NewMetrics(h.settings, options.PublicMetrics)
	h.settings.Accounts = accounts.New(h.settings.Ops)
	if options.BaseURL != "" {
		var err error
		if h.site, err = baseurl.Parse(options.BaseURL); err != nil {
			return nil, err
		}
	}
	if err := h.guard(options); err != nil {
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
	return entrance{h, compress(h)}, nil
}

// An entrance spares a client that takes no compression the cost of offering it.
type entrance struct {
	plain      *handler
	compressed http.Handler
}

func (e entrance) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if len(r.Header["Accept-Encoding"]) > 0 {
		e.compressed.ServeHTTP(w, r)
	} else {
		e.plain.ServeHTTP(w, r)
	}
}
