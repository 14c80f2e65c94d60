package servers

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/workload"
)

// Oslcd is the program under test, and a data directory. Its logs are written
// beside that directory.
type Oslcd struct {
	Program string
	Dir     string
	Store   string // the URL of a PostgreSQL, or ""
}

// Cost is what a command took.
type Cost struct {
	Time time.Duration
	Memory
}

// Version returns the output of the program's version command.
func (o Oslcd) Version(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, o.Program, "version").Output()
	if err != nil {
		return "", fmt.Errorf("cannot run %s (build it with `make build`, or name it with -oslcd): %w", o.Program, err)
	}
	return strings.Join(strings.Fields(string(out)), " "), nil
}

// Import loads a file.
func (o Oslcd) Import(ctx context.Context, file string) (Cost, error) {
	return o.run(ctx, nil, "import", file)
}

// AddShapes adds the shapes in some Turtle.
func (o Oslcd) AddShapes(ctx context.Context, turtle string) error {
	file := o.Dir + "-shapes.ttl"
	if err := os.WriteFile(file, []byte(turtle), 0o600); err != nil {
		return err
	}
	_, err := o.run(ctx, nil, "shapes", "add", file)
	return err
}

// The user whom every request is signed in as. The server listens on loopback only.
const user, password = "benchmark", "made up for the benchmark"

var authorization = "Authorization: Basic " + base64.StdEncoding.EncodeToString([]byte(user+":"+password))

// AddUser adds the user that requests sign in as. The server then refuses anonymous requests.
func (o Oslcd) AddUser(ctx context.Context) error {
	cmd := exec.CommandContext(ctx, o.Program, "user", "add", user, "--role", "writer", "--password-stdin", "--data", o.Dir)
	cmd.Stdin = strings.NewReader(password)
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("adding a user: %w: %s", err, output)
	}
	return nil
}

// MoveTo restores a backup into another store, and returns what restoring took.
func (o Oslcd) MoveTo(ctx context.Context, other Oslcd) (Cost, error) {
	backup := other.Dir + ".backup"
	if _, err := o.run(ctx, nil, "backup", backup); err != nil {
		return Cost{}, err
	}
	return other.run(ctx, nil, "restore", backup)
}

// Export writes all the data as N-Triples, and returns how many triples those were.
func (o Oslcd) Export(ctx context.Context) (int, Cost, error) {
	var lines lineCounter
	cost, err := o.run(ctx, &lines, "export", "--format", "ntriples")
	return int(lines), cost, err
}

func (o Oslcd) start(ctx context.Context, stdout io.Writer, args ...string) (*process, error) {
	return command{
		program: o.Program,
		args:    append(args, "--data", o.Dir, "--store", o.Store),
		env:     []string{traceCollections()},
		log:     o.Dir + "-" + args[0] + ".log",
		stdout:  stdout,
	}.start(ctx)
}

func (o Oslcd) run(ctx context.Context, stdout io.Writer, args ...string) (Cost, error) {
	p, err := o.start(ctx, stdout, args...)
	if err != nil {
		return Cost{}, err
	}
	var resident int64
	for {
		select {
		case <-time.After(20 * time.Millisecond):
			resident = max(resident, p.peakResident())
		case <-p.done:
			if p.err != nil {
				return Cost{}, p.failure(fmt.Errorf("%s: %w", args[0], p.err))
			}
			memory, err := p.memory(resident)
			return Cost{p.elapsed, memory}, err
		}
	}
}

// Serve starts the server on loopback and waits until it is ready.
func (o Oslcd) Serve(ctx context.Context, flags ...string) (*Server, error) {
	return serve(ctx, func(addr string) (*process, error) {
		return o.start(ctx, nil, append([]string{"serve", "--addr", addr}, flags...)...)
	})
}

// A Server is a running Go program that takes oslcd's requests.
type Server struct {
	Addr  string
	Ready time.Duration // from its start to the first 200 on /readyz

	process *process
	context []string // the header that names a configuration, if any
}

func serve(ctx context.Context, start func(addr string) (*process, error)) (*Server, error) {
	addrs, err := freeAddrs(1)
	if err != nil {
		return nil, err
	}
	s := &Server{Addr: addrs[0]}
	if s.process, err = start(s.Addr); err != nil {
		return nil, err
	}
	conn := load.NewConn(ctx, s.Addr)
	defer conn.Close()
	if err := s.process.await(func() bool {
		_, err := conn.Fetch(s.Get("/readyz"))
		return err == nil
	}); err != nil {
		return nil, err
	}
	s.Ready = time.Since(s.process.began)
	return s, nil
}

const (
	acceptTurtle = "Accept: text/turtle"
	acceptCSV    = "Accept: text/csv"
	coreVersion  = "OSLC-Core-Version: 2.0"
)

// Get returns the request that reads a path and query as Turtle.
func (s *Server) Get(target string) load.Request { return s.GetAs(Turtle, target) }

// A Format is the headers by which a client asks for one.
type Format []string

// The formats of reads.
var (
	Turtle        = Format{acceptTurtle, coreVersion}
	RDFXML        = Format{"Accept: application/rdf+xml", coreVersion}
	GzippedRDFXML = Format{"Accept: application/rdf+xml", coreVersion, "Accept-Encoding: gzip"}
	CM1XML        = Format{"Accept: application/x-oslc-cm-change-request+xml"}
)

// GetAs is Get in any format.
func (s *Server) GetAs(format Format, target string) load.Request {
	return load.NewRequest(http.MethodGet, s.Addr, target, slices.Concat(format, []string{authorization}, s.context), nil, http.StatusOK)
}

// GetJSON returns the request that reads a path and query of the JSON API.
func (s *Server) GetJSON(target string) load.Request {
	return load.NewRequest(http.MethodGet, s.Addr, target, []string{"Accept: application/json", authorization}, nil, http.StatusOK)
}

// Query returns the request that asks a SPARQL query for CSV.
func (s *Server) Query(sparql string) load.Request {
	return load.NewRequest(http.MethodGet, s.Addr, workload.SPARQLTarget(sparql), []string{acceptCSV, authorization}, nil, http.StatusOK)
}

// Create returns the request that posts Turtle to a factory.
func (s *Server) Create(factory string, body []byte) load.Request {
	headers := []string{acceptTurtle, coreVersion, authorization, "Content-Type: text/turtle"}
	return load.NewRequest(http.MethodPost, s.Addr, factory, headers, body, http.StatusCreated)
}

// Update returns the request that makes an edit, whatever the resource's revision.
func (s *Server) Update(edit workload.Edit) load.Request {
	headers := []string{acceptTurtle, coreVersion, authorization, "Content-Type: text/turtle", "If-Match: *"}
	return load.NewRequest(http.MethodPut, s.Addr, edit.Target, headers, edit.Body, http.StatusOK)
}

// Explain adds the end of the server's log to err, if the server has ended.
func (s *Server) Explain(err error) error { return s.process.explain(err) }

// Stop ends the server. It may be called again.
func (s *Server) Stop() { s.process.stop() }

// Finish ends the server and returns the most memory that it used.
func (s *Server) Finish() (Memory, error) {
	resident := s.process.peakResident()
	s.Stop()
	return s.process.memory(resident)
}

type lineCounter int

func (c *lineCounter) Write(text []byte) (int, error) {
	*c += lineCounter(bytes.Count(text, []byte("\n")))
	return len(text), nil
}
