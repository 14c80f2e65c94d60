package profile

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/cmd/oslcbench/internal/workload"
	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/store"
)

const user, password = "benchmark", "made up for the benchmark"

var changes = flag.Int("changes", 100_000, "the `number` of change requests")

func importWorkload(b *testing.B, data *workload.Data, file []byte) *store.Store {
	b.Helper()
	s, err := store.Open(b.TempDir(), store.Options{})
	require.NoError(b, err)
	b.Cleanup(func() { require.NoError(b, s.Close()) })
	sources := []rdfio.Source{{Quads: rdf.NewReader(bytes.NewReader(file), rdf.NTriples, rdf.ReadOptions{})}}
	service := resource.New(s, resource.DefaultQueryTimeout)
	report, err := rdfio.Import(b.Context(), service, access.Operator, sources, rdfio.Options{BaseURL: new(baseurl.Base)})
	require.NoError(b, err)
	require.Equal(b, data.Triples(), report.Triples)
	return s
}

func generate(b *testing.B) (*workload.Data, []byte) {
	b.Helper()
	data, err := workload.New(*changes, 1)
	require.NoError(b, err)
	var file bytes.Buffer
	require.NoError(b, data.Write(&file))
	return data, file.Bytes()
}

func BenchmarkImport(b *testing.B) {
	data, file := generate(b)
	for b.Loop() {
		importWorkload(b, data, file)
	}
}

// A sink is a response that keeps only its status.
type sink struct {
	header http.Header
	status int
}

func (s *sink) Header() http.Header         { return s.header }
func (s *sink) WriteHeader(status int)      { s.status = status }
func (s *sink) Write(p []byte) (int, error) { return len(p), nil }

func serveInProcess(handler http.Handler, r *http.Request, want int) error {
	response := &sink{header: http.Header{}}
	handler.ServeHTTP(response, r)
	if response.status != want {
		return fmt.Errorf("%s gave %d", r.URL, response.status)
	}
	return nil
}

func coreRequest(b *testing.B, method, target string, body io.Reader) *http.Request {
	r := httptest.NewRequestWithContext(b.Context(), method, "http://127.0.0.1"+target, body)
	r.RemoteAddr = "127.0.0.1:1"
	r.Header.Set("Accept", "text/turtle")
	r.Header.Set("OSLC-Core-Version", "2.0")
	r.SetBasicAuth(user, password)
	return r
}

// newHandler returns a server of the imported workload.
func newHandler(b *testing.B, baseURL string) (*workload.Data, http.Handler) {
	b.Helper()
	data, file := generate(b)
	s := importWorkload(b, data, file)
	users := accounts.New(resource.New(s, resource.DefaultQueryTimeout))
	require.NoError(b, users.AddUser(b.Context(), access.Operator, accounts.NewUser{Name: user, Password: password, Role: access.CanWrite}))
	handler, err := server.New(s, server.Options{BaseURL: baseURL, Logger: slog.New(slog.NewTextHandler(io.Discard, nil))})
	require.NoError(b, err)
	return data, handler
}

func runReads(b *testing.B, handler http.Handler, data *workload.Data, reads []workload.Read, encode func(workload.Request) *http.Request) {
	for _, read := range reads {
		var requests []*http.Request
		for _, request := range read.Requests(data) {
			requests = append(requests, encode(request))
		}
		b.Run(read.Name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				require.NoError(b, serveInProcess(handler, requests[i%len(requests)], http.StatusOK))
			}
		})
	}
}

func BenchmarkSPARQL(b *testing.B) {
	data, handler := newHandler(b, workload.BaseURL)
	runReads(b, handler, data, slices.Concat(workload.SPARQLReads, workload.Reports), func(request workload.Request) *http.Request {
		r := coreRequest(b, http.MethodGet, workload.SPARQLTarget(request.SPARQL), nil)
		r.Header.Set("Accept", "text/csv")
		r.Header.Del("OSLC-Core-Version")
		return r
	})
}

func BenchmarkHandler(b *testing.B) {
	data, handler := newHandler(b, "")
	runReads(b, handler, data, workload.Reads, func(request workload.Request) *http.Request {
		return coreRequest(b, http.MethodGet, request.Target, nil)
	})
	b.Run("create", func(b *testing.B) {
		const clients = 16
		bodies := data.Creates("http://127.0.0.1"+workload.ResourcePath, 20_000)
		var next atomic.Int64
		b.SetParallelism(max(1, clients/runtime.GOMAXPROCS(0)))
		b.ReportAllocs()
		b.ResetTimer()
		b.RunParallel(func(pb *testing.PB) {
			for pb.Next() {
				r := coreRequest(b, http.MethodPost, workload.ChangesPath, bytes.NewReader(bodies[int(next.Add(1))%len(bodies)]))
				r.Header.Set("Content-Type", "text/turtle")
				if err := serveInProcess(handler, r, http.StatusCreated); err != nil {
					b.Error(err)
				}
			}
		})
	})
}
