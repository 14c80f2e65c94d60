// Package exchange holds the rules of HTTP that all protocols share: content
// negotiation, bodies, preconditions, paging and the writing of responses.
package exchange

import (
	"context"
	"errors"
	"log/slog"
	"net/http"

	"github.com/julienschmidt/httprouter"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// A Protocol is one API to the graph. Several may have routes with one method and path; the
// first that claims a request and does not pass it on answers it, and the last does so
// without being asked.
type Protocol struct {
	// Prepare, if set, sees each request that has a route before any protocol is asked.
	Prepare func(*Exchange)
	// Announce, if set, adds the headers that the protocol wants of every response,
	// whichever protocol gives it.
	Announce func(x *Exchange, status int)
	// Claims reports whether a request seems to be in this protocol.
	Claims func(*Exchange) bool
	Routes []Route
	// Fail answers a request that one of the routes refused, or that none matched.
	Fail func(*Exchange, *fault.Error)
}

// A Route is a method on a path, in httprouter's syntax. HEAD goes with GET,
// and OPTIONS is answered for every path.
type Route struct {
	Method, Path string
	Handle       func(*Exchange) error
	// Unversioned says that the route ignores a request's configuration context, even an unknown one.
	Unversioned bool
}

// ErrPass is returned by a route's handler that has written nothing, and finds
// that the request is for a later protocol after all.
var ErrPass = errors.New("the request is for another protocol")

// Settings is what all exchanges of a server share.
type Settings struct {
	Service        *resource.Service
	Accounts       *accounts.Service
	Configurations *configurations.Service
	SPARQL         *sparqlquery.Runner
	Log            *slog.Logger
	Load           *Load
	RequireIfMatch bool
	MaxBody        int64
	MaxAttachment  int64
	MaxNesting     int
	QueryLimits    listing.Limits
	// ConfigurationAt returns the IRI of the configuration that a further address stands for, and any other IRI as it is.
	ConfigurationAt func(rdf.IRI) rdf.IRI
	// FriendOrigins returns the other sites that may frame dialogs and previews.
	FriendOrigins func() []string
	// Announcers holds each Protocol's Announce.
	Announcers []func(x *Exchange, status int)
}

// An Exchange is one request and its response.
type Exchange struct {
	*Settings
	Response http.ResponseWriter
	Request  *http.Request
	BaseURL  *baseurl.Base
	Caller   access.Caller
	Proof    *accounts.Proof // how the caller is known; nil unless a user is signed in

	// Set by the router:
	Path string // below the base URL, still escaped
	// Extension, such as ".ttl", chose the format and was taken off Path.
	Extension string
	Route     string // the pattern that Path matched, or ""
	Named     httprouter.Params
	Allow     string // the methods that the path takes

	// Domain, if set, is the only OSLC domain that discovery is to show.
	Domain rdf.IRI

	// Variant, which a handler may set, gives different ETags to responses that
	// share an address and a media type, such as those of two protocols.
	Variant string

	// Status is the status that was sent, or 0 before that.
	Status int

	collection catalog.Collection // that the path names, once a handler has found it
	values     [16]string         // of response headers, which saves an allocation for each
	valuesUsed int
	validators validators
	usage      usage
	configured *configured // nil unless the request names a configuration
	versioned  bool        // the route honours that
	parameters *parameters
	accept     []MediaRange
	body       []byte
	bodyErr    error // cached, since a second read would see only the rest of the body
}

// Context returns the request's context, which is cancelled when the client disconnects.
// It carries the request's configuration to the Service.
func (x *Exchange) Context() context.Context {
	if x.configured != nil {
		return resource.WithConfiguration(x.Request.Context(), x.Configuration())
	}
	return x.Request.Context()
}

// Header returns a request header, whose name must be in canonical form.
func (x *Exchange) Header(name string) string {
	if values := x.Request.Header[name]; len(values) > 0 {
		return values[0]
	}
	return ""
}

// Set sets a response header, spelled exactly as given.
func (x *Exchange) Set(name, value string) { x.Response.Header()[name] = x.headerValue(value) }

// headerValue returns the list of one header value. Its capacity is its length, so appending copies it.
func (x *Exchange) headerValue(value string) []string {
	if x.valuesUsed == len(x.values) {
		return []string{value}
	}
	x.values[x.valuesUsed] = value
	x.valuesUsed++
	return x.values[x.valuesUsed-1 : x.valuesUsed : x.valuesUsed]
}

// ResponseType returns the response's Content-Type, or "" if it has none yet.
func (x *Exchange) ResponseType() string {
	if values := x.Response.Header()["Content-Type"]; len(values) > 0 {
		return values[0]
	}
	return ""
}

// Add adds values to a response header, spelled exactly as given.
func (x *Exchange) Add(name string, values ...string) {
	header := x.Response.Header()
	if before := header[name]; before != nil || len(values) != 1 {
		header[name] = append(before, values...)
	} else {
		header[name] = x.headerValue(values[0])
	}
}

// URL returns the absolute form of a stored IRI.
func (x *Exchange) URL(iri rdf.IRI) string { return string(x.BaseURL.Absolute(iri)) }

// Read calls read with a Reader for the caller; see resource.Service.Read.
func (x *Exchange) Read(read func(*resource.Reader) error) error {
	if x.validators.listRead || x.Route == "" || x.Route == ResourcePath {
		return x.Service.Read(x.Context(), x.Caller, read)
	}
	return x.Service.Read(x.Context(), x.Caller, func(r *resource.Reader) error {
		x.readListState(r) // at the first read, so that a tag is never newer than what it is sent with
		return read(r)
	})
}

// Write calls write with a Writer for the caller; see resource.Service.Write. The request's
// precondition is checked in the same transaction.
func (x *Exchange) Write(write func(*resource.Writer) error) error {
	return x.Service.Write(x.Context(), x.Caller, func(w *resource.Writer) error {
		w.BaseURL = x.BaseURL
		return x.writeIf(w, write)
	})
}
