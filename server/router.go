package server

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/julienschmidt/httprouter"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/jsonapi"
	"oslcd/server/internal/oslc/jazz"
)

// A router finds the protocol and the handler for a request.
type router struct {
	protocols []exchange.Protocol
	// paths only matches paths. Methods are matched here, since a path's methods
	// are those of all its protocols together.
	paths    *httprouter.Router
	allowAny string
}

// An endpoint holds the routes that all protocols have for one path.
type endpoint struct {
	candidates  map[string][]candidate // by method
	path, allow string
}

type candidate struct {
	protocol  *exchange.Protocol
	handle    func(*exchange.Exchange) error
	versioned bool
}

// A match carries an endpoint out of httprouter, which has only handlers to return.
type match struct {
	http.ResponseWriter
	endpoint *endpoint
}

func newRouter(protocols []exchange.Protocol) *router {
	r := &router{protocols: protocols, paths: httprouter.New()}
	endpoints, all := map[string]*endpoint{}, map[string][]candidate{}
	for i := range protocols {
		for _, route := range protocols[i].Routes {
			e := endpoints[route.Path]
			if e == nil {
				e = &endpoint{path: route.Path, candidates: map[string][]candidate{}}
				endpoints[route.Path] = e
				r.paths.GET(route.Path, func(w http.ResponseWriter, _ *http.Request, _ httprouter.Params) { w.(*match).endpoint = e })
			}
			e.candidates[route.Method] = append(e.candidates[route.Method], candidate{&protocols[i], route.Handle, !route.Unversioned})
			e.allow = allowHeader(e.candidates)
			all[route.Method] = nil
		}
	}
	r.allowAny = allowHeader(all)
	return r
}

func allowHeader(candidates map[string][]candidate) string {
	methods := append(slices.Collect(maps.Keys(candidates)), http.MethodOptions)
	if slices.Contains(methods, http.MethodGet) {
		methods = append(methods, http.MethodHead)
	}
	slices.Sort(methods)
	return strings.Join(slices.Compact(methods), ", ")
}

// find returns the endpoint of the exchange's path, and sets its path parameters. It
// matches the escaped path, so that %2F is no separator.
func (r *router) find(x *exchange.Exchange) *endpoint {
	found, named, _ := r.paths.Lookup(http.MethodGet, x.Path)
	if found == nil {
		return nil
	}
	for i := range named {
		named[i].Value, _ = url.PathUnescape(named[i].Value) // net/http has refused a bad escape
	}
	var m match
	found(&m, nil, nil)
	x.Route, x.Named, x.Allow = m.endpoint.path, named, m.endpoint.allow
	return m.endpoint
}

func (r *router) dispatch(x *exchange.Exchange) (*exchange.Protocol, error) {
	method := methodOf(x)
	if x.Request.RequestURI == "*" && method == http.MethodOptions {
		x.Set("Allow", r.allowAny)
		x.SendStatus(http.StatusOK)
		return nil, nil
	}
	jazz.Rewrite(x)
	readExtension(x)
	e := r.find(x)
	if e == nil {
		return nil, fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
	}
	if err := x.CheckParameters(); err != nil {
		return nil, err
	}
	candidates := e.candidates[method]
	if method == http.MethodOptions || len(candidates) == 0 {
		x.Set("Allow", e.allow)
	}
	// An error comes again below, where a protocol can format it.
	_ = x.UseConfiguration(slices.ContainsFunc(candidates, func(c candidate) bool { return c.versioned }))
	for i := range r.protocols {
		if prepare := r.protocols[i].Prepare; prepare != nil && len(candidates) > 0 {
			prepare(x)
		}
	}
	if method == http.MethodPost && len(candidates) > 0 && !jsonapi.Claims(x) { // x.Write checks all of the JSON API's writes
		if err := x.CheckPost(); err != nil {
			return nil, err
		}
	}
	for i, c := range candidates {
		if i < len(candidates)-1 && !c.protocol.Claims(x) {
			continue
		}
		if err := x.UseConfiguration(c.versioned); err != nil {
			return c.protocol, err
		}
		err := c.handle(x)
		switch {
		case errors.Is(err, exchange.ErrNotModified):
			x.SendStatus(http.StatusNotModified)
			return c.protocol, nil
		case !errors.Is(err, exchange.ErrPass):
			return c.protocol, err
		}
	}
	switch {
	case method == http.MethodOptions:
		x.SendStatus(http.StatusOK)
		return nil, nil
	case len(candidates) == 0:
		return nil, fault.WrongMethod.With(x.Path, method, e.allow)
	}
	return nil, fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
}

// methodOf returns the method whose route answers a request.
func methodOf(x *exchange.Exchange) string {
	switch method := x.Request.Method; method {
	case http.MethodHead:
		return http.MethodGet
	case http.MethodPost: // for clients that can send nothing else
		switch override := strings.ToUpper(x.Header("X-Http-Method-Override")); override {
		case http.MethodPut, http.MethodPatch, http.MethodDelete:
			return override
		}
	}
	return x.Request.Method
}

// errorProtocol returns the protocol that formats an error if no route matched, or the route's protocol has no Fail.
func (r *router) errorProtocol(x *exchange.Exchange) *exchange.Protocol {
	last := len(r.protocols) - 1
	for i := range r.protocols[:last] {
		if p := &r.protocols[i]; p.Fail != nil && p.Claims(x) {
			return p
		}
	}
	return &r.protocols[last]
}
