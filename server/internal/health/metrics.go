package health

import (
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/common/expfmt"

	"oslcd/internal/app/access"
	"oslcd/server/internal/exchange"
)

// Metrics are one server's Prometheus metrics.
type Metrics struct {
	public    bool
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

// NewMetrics returns the metrics of a server. Unless they are public, reading
// them takes a role on the whole server.
func NewMetrics(settings *exchange.Settings, public bool) *Metrics {
	m := &Metrics{
		public: public, registry: prometheus.NewRegistry(),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "oslcd_requests_total", Help: "Requests that have ended. The status is 0 if the client left first.",
		}, []string{"method", "route", "status"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "oslcd_request_duration_seconds", Help: "The time that requests took.",
			Buckets: []float64{.0001, .0003, .001, .003, .01, .03, .1, .3, 1, 3, 10, 30},
		}, []string{"method", "route"}),
	}
	gauge := func(name, help string, value func() float64) prometheus.Collector {
		return prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, value)
	}
	db := settings.Service.Store()
	m.registry.MustRegister(m.requests, m.durations,
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		gauge("oslcd_requests_working", "Requests that are being worked on, as --max-requests counts them.",
			func() float64 { return float64(settings.Load.Working()) }),
		gauge("oslcd_request_body_bytes", "The size of the large request bodies that are in memory.",
			func() float64 { return float64(settings.Load.Held()) }),
		gauge("oslcd_store_version", "The number of the latest change that this node has.",
			func() float64 { return float64(db.Status().Version) }),
		gauge("oslcd_store_unindexed_records", "Changed records that are waiting for the index.",
			func() float64 { return float64(db.Status().Unindexed) }),
		gauge("oslcd_store_size_bytes", "The size of the store's file.", func() float64 { return float64(db.Status().Bytes) }))
	return m
}

// Observe counts a request that has ended. No label holds a client's own text,
// so their number is bounded.
func (m *Metrics) Observe(x *exchange.Exchange, took time.Duration) {
	method := x.Request.Method
	switch method {
	case http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete, http.MethodOptions:
	default:
		method = "other"
	}
	status := "200"
	if x.Status != http.StatusOK {
		status = strconv.Itoa(x.Status)
	}
	m.requests.WithLabelValues(method, x.Route, status).Inc()
	m.durations.WithLabelValues(method, x.Route).Observe(took.Seconds())
}

func (m *Metrics) send(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanRead, nil); err != nil && !m.public {
		return err
	}
	families, err := m.registry.Gather()
	if err != nil {
		return err
	}
	return x.Send(http.StatusOK, "text/plain; version=0.0.4", func(w io.Writer) error {
		for _, family := range families {
			if _, err := expfmt.MetricFamilyToText(w, family); err != nil {
				return err
			}
		}
		return nil
	})
}
