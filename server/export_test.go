package server

import (
	"errors"
	"net/http"
	"path"
	"reflect"
	"runtime"

	"oslcd/server/internal/exchange"
)

// WatchRoutes returns the name of every route of a handler that Open made. From
// then on it calls answered whenever one takes a request.
func WatchRoutes(h http.Handler, answered func(x *exchange.Exchange, route string)) (routes []string) {
	plain := h.(*Server).handler
	protocols := plain.protocols()
	for _, p := range protocols {
		for i, route := range p.Routes {
			name := route.Method + " " + route.Path + " (" + path.Base(runtime.FuncForPC(reflect.ValueOf(route.Handle).Pointer()).Name()) + ")"
			routes = append(routes, name)
			p.Routes[i].Handle = func(x *exchange.Exchange) error {
				err := route.Handle(x)
				if !errors.Is(err, exchange.ErrPass) {
					answered(x, name)
				}
				return err
			}
		}
	}
	plain.router = newRouter(protocols)
	return routes
}
