package servers

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/workload"
)

const (
	virtuosoServer = "virtuoso-t"
	virtuosoClient = "isql-vt"
	virtuosoData   = "bench.db"
	virtuosoInput  = "input.nt"
)

// virtuosoSettings takes the SQL and the HTTP address. The buffers are those
// that Virtuoso's makers advise for 8 GB, so the data stays in memory.
const virtuosoSettings = `[Database]
DatabaseFile = ` + virtuosoData + `
TransactionFile = bench.trx
ErrorLogFile = bench.log
xa_persistent_file = bench.pxa

[Parameters]
ServerPort = %s
DisableUnixSocket = 1
DirsAllowed = .
CheckpointInterval = 0
NumberOfBuffers = 680000
MaxDirtyBuffers = 500000
MaxQueryMem = 2G

[HTTPServer]
ServerPort = %s
ServerThreads = 20
MaxClientConnections = 20
MaxKeepAlives = 20
KeepAliveTimeout = 30

[SPARQL]
ResultSetMaxRows = 1000000
`

// Virtuoso is the running peer.
type Virtuoso struct {
	Addr string // of the SPARQL endpoint

	dir, sqlAddr string
	process      *process
}

// VirtuosoVersion returns the installed version, or says what to install.
func VirtuosoVersion(ctx context.Context) (string, error) {
	for _, program := range []string{virtuosoServer, virtuosoClient} {
		if _, err := exec.LookPath(program); err != nil {
			return "", fmt.Errorf("%s is not installed: install Debian's virtuoso-opensource-7-bin, or measure oslcd without a peer by -alone", program)
		}
	}
	usage, _ := exec.CommandContext(ctx, virtuosoServer, "-?").CombinedOutput() // asking for the usage counts as a failure
	if version := regexp.MustCompile(`Version ([\d.]+)`).FindSubmatch(usage); version != nil {
		return "Virtuoso " + string(version[1]), nil
	}
	return "Virtuoso of an unknown version", nil
}

// StartVirtuoso serves the database in dir, making both if need be.
func StartVirtuoso(ctx context.Context, dir string) (*Virtuoso, error) {
	addrs, err := freeAddrs(2)
	if err != nil {
		return nil, err
	}
	v := &Virtuoso{Addr: addrs[0], sqlAddr: addrs[1], dir: dir}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, "virtuoso.ini"), fmt.Appendf(nil, virtuosoSettings, v.sqlAddr, v.Addr), 0o600); err != nil {
		return nil, err
	}
	v.process, err = command{program: virtuosoServer, args: []string{"+foreground", "+configfile", "virtuoso.ini"}, dir: dir, log: dir + ".log"}.start(ctx)
	if err != nil {
		return nil, err
	}
	if err := v.process.await(func() bool {
		log, _ := os.ReadFile(v.process.log) // not ready without it
		return bytes.Contains(log, []byte("Server online"))
	}); err != nil {
		return nil, err
	}
	return v, nil
}

// Load reads an N-Triples file into a graph with the bulk loader, indexes its
// text and makes both durable. It returns the time and the bytes of disk taken.
func (v *Virtuoso) Load(ctx context.Context, file, graph string) (time.Duration, int64, error) {
	// Under a fixed name, the file's path needs no quoting in SQL or the settings.
	input := filepath.Join(v.dir, virtuosoInput)
	if err := os.Symlink(file, input); err != nil {
		return 0, 0, err
	}
	defer os.Remove(input)

	// The text is indexed in one batch after the load, which is the faster way.
	if err := v.sql(ctx, "DB.DBA.RDF_OBJ_FT_RULE_ADD(null, null, 'all'); DB.DBA.VT_BATCH_UPDATE('DB.DBA.RDF_OBJ', 'ON', null);"); err != nil {
		return 0, 0, err
	}
	began := time.Now()
	if err := v.sql(ctx, fmt.Sprintf("ld_add('./%s', '%s'); rdf_loader_run(); DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ(); checkpoint;", virtuosoInput, graph)); err != nil {
		return 0, 0, err
	}
	elapsed := time.Since(began)
	info, err := os.Stat(filepath.Join(v.dir, virtuosoData))
	if err != nil {
		return 0, 0, err
	}
	return elapsed, info.Size(), nil
}

// sql runs statements as the administrator that every new database has.
func (v *Virtuoso) sql(ctx context.Context, statements string) error {
	out, err := exec.CommandContext(ctx, virtuosoClient, v.sqlAddr, "dba", "dba", "VERBOSE=OFF", "BANNER=OFF", "exec="+statements).CombinedOutput()
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", virtuosoClient, err, out)
	}
	if bytes.Contains(out, []byte("*** Error")) { // the client still ends with status 0
		return fmt.Errorf("%s: %s", virtuosoClient, bytes.TrimSpace(out))
	}
	return nil
}

// Query returns the request that asks a SPARQL query about the workload's graph, for CSV.
func (v *Virtuoso) Query(sparql string) load.Request {
	target := workload.SPARQLTarget(sparql) + "&default-graph-uri=" + workload.Graph
	return load.NewRequest(http.MethodGet, v.Addr, target, []string{acceptCSV}, nil, http.StatusOK)
}

// Explain adds the end of the server's log to err, if the server has ended.
func (v *Virtuoso) Explain(err error) error { return v.process.explain(err) }

// Stop ends the server. It may be called again.
func (v *Virtuoso) Stop() { v.process.stop() }
