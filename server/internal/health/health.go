// Package health answers load balancers, supervisors and Prometheus.
package health

import (
	"errors"
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/store"
)

const (
	alivePath   = "/healthz"
	readyPath   = "/readyz"
	metricsPath = "/metrics"
)

// Protocol returns the probes and the metrics. /healthz says that the process
// answers, and /readyz that it can read its store and has lost no part of it.
func (m *Metrics) Protocol() exchange.Protocol {
	return exchange.Protocol{Routes: []exchange.Route{
		{Method: http.MethodGet, Path: alivePath, Handle: sendOK},
		{Method: http.MethodGet, Path: readyPath, Handle: ready},
		{Method: http.MethodGet, Path: metricsPath, Handle: m.send},
	}}
}

// IsProbe reports whether a request is to be answered whoever asks, and however
// busy the server is. Asking who it is would need the store, which may be down.
func (m *Metrics) IsProbe(x *exchange.Exchange) bool {
	return x.Path == alivePath || x.Path == readyPath || m.public && x.Path == metricsPath
}

func sendOK(x *exchange.Exchange) error {
	return x.SendBytes(http.StatusOK, "text/plain", []byte("ok\n"))
}

func ready(x *exchange.Exchange) error {
	if err := x.Read(func(*resource.Reader) error { return nil }); err != nil {
		return err
	}
	if err := x.Service.Store().Status().Unfinished; errors.Is(err, store.ErrDamaged) {
		return err
	}
	return sendOK(x)
}
