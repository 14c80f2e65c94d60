// Package sparqlquery runs SPARQL queries for a caller, on what the caller may read, and within
// limits for each query and for all together. Every protocol, page and command that takes a
// query uses it, and updates share its dataset, limits and SERVICE.
//
// Unlike the other packages of internal/app, it takes and gives absolute IRIs.
package sparqlquery

import (
	"cmp"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

// Path is the endpoint's, and the base of a query's relative IRIs.
const Path = "/sparql"

// Limits bound what queries may use. A zero field means the default.
type Limits struct {
	Time        time.Duration // to evaluate one, with its calls to other servers
	TextBytes   int           // the length of one
	MemoryBytes int64         // that one keeps for sorts, groups and the like
	ResultBytes int64         // the length of one result; the temporary files of all may have twice that
	LongQueries int           // how many may run at once for longer than shortTime
}

// DefaultLimits returns the limits that hold unless others are set.
func DefaultLimits() Limits {
	return Limits{Time: resource.DefaultQueryTimeout, TextBytes: 1 << 20, MemoryBytes: sparql.DefaultMaxMemory, ResultBytes: 1 << 30, LongQueries: 4}
}

// A Runner runs the queries of one server. It is safe for concurrent use.
type Runner struct {
	service *resource.Service
	remotes *federation.Client
	limits  Limits

	short, long *semaphore.Weighted // the slots; see job
	waiting     atomic.Int64        // jobs that wait for a long slot or for another server
	spilled     atomic.Int64        // bytes in temporary files
}

// New returns a Runner whose SERVICE calls go through remotes.
func New(service *resource.Service, remotes *federation.Client, limits Limits) *Runner {
	defaults := DefaultLimits()
	limits = Limits{
		Time:        cmp.Or(limits.Time, defaults.Time),
		TextBytes:   cmp.Or(limits.TextBytes, defaults.TextBytes),
		MemoryBytes: cmp.Or(limits.MemoryBytes, defaults.MemoryBytes),
		ResultBytes: cmp.Or(limits.ResultBytes, defaults.ResultBytes),
		LongQueries: cmp.Or(limits.LongQueries, defaults.LongQueries),
	}
	return &Runner{
		service: service, remotes: remotes, limits: limits,
		short: semaphore.NewWeighted(int64(2 * max(2, runtime.GOMAXPROCS(0)))), long: semaphore.NewWeighted(int64(limits.LongQueries)),
	}
}

// Limits returns the limits in force.
func (r *Runner) Limits() Limits { return r.limits }

// A Request is a query or an update, and who asks it.
type Request struct {
	Caller  access.Caller
	BaseURL *baseurl.Base
	Text    string
	// DefaultGraphs and NamedGraphs, if either is set, replace the dataset that Text describes.
	DefaultGraphs, NamedGraphs []rdf.IRI
	// Depth is the number of SERVICE calls, from server to server, that have led to the request.
	Depth int
}
