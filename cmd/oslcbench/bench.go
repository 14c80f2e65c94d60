package main

import (
	"context"
	"log"
	"os"
	"path/filepath"
	"slices"

	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
)

// A bench is one run.
type bench struct {
	options
	log      *log.Logger
	cleanups []func()

	base     *instance
	larger   *instance // nil without -large
	baseline *instance // nil without -baseline
	peer     *peer     // nil with -alone
	versions []string

	besideRelease1 bool // the baseline is that release, so the targets that are set against it apply

	table, sparql, configurations, comparison, scaling, postgres report.Table
	documents, everyday                                          report.Table
	notes                                                        []string
}

// An instance is one build of oslcd with data of one size.
type instance struct {
	data *workload.Data
	dir  string // holds all that is made for this data
	file string

	oslcd    servers.Oslcd
	imported servers.Cost // zero if kept from another run
	disk     int64
	server   *servers.Server
	getSize  int // the mean size of a get's body, once the answers are checked
}

func (s *instance) String() string {
	return report.Number(float64(s.data.Changes())) + " change requests"
}

func (s *instance) origin() string { return "http://" + s.server.Addr }

func (b *bench) instances() []*instance {
	if b.larger == nil {
		return []*instance{b.base}
	}
	return []*instance{b.base, b.larger}
}

func (b *bench) onClose(cleanup func()) { b.cleanups = append(b.cleanups, cleanup) }

// close stops every server and removes what is not to be kept.
func (b *bench) close() {
	for _, cleanup := range slices.Backward(b.cleanups) {
		cleanup()
	}
}

// explain adds to err the end of the log of any server that has exited.
func (b *bench) explain(err error) error {
	for _, s := range b.instances() {
		if s.server != nil {
			err = s.server.Explain(err)
		}
	}
	if b.baseline != nil {
		err = b.baseline.server.Explain(err)
	}
	if b.peer != nil {
		err = b.peer.Explain(err)
	}
	return err
}

// setUp does one thing at a time, so that nothing competes with a timed import.
func (b *bench) setUp(ctx context.Context) (err error) {
	if err := b.findPrograms(ctx); err != nil {
		return err
	}
	if err := b.chooseWorkFolder(); err != nil {
		return err
	}
	if b.base, err = b.newInstance(b.changes); err != nil {
		return err
	}
	b.table = report.Table{Name: "At " + b.base.String(), Ours: "oslcd", Against: "Against", Ratio: "Ratio"}
	b.everyday = report.Table{Name: "Everyday reads, at " + b.base.String(), Ours: "oslcd", Against: "Against", Ratio: "Ratio (95% interval)"}
	b.configurations = report.Table{Name: "Configurations, at " + b.base.String(), Ours: "oslcd", Against: "Against", Ratio: "Ratio (95% interval)"}
	if b.baselineArg != "" {
		if err := b.setUpBaseline(ctx); err != nil {
			return err
		}
	}
	if b.large != 0 {
		if b.larger, err = b.newInstance(b.large); err != nil {
			return err
		}
		b.scaling = report.Table{Name: "At " + b.larger.String(), Ours: "oslcd", Against: "At " + report.Number(float64(b.changes)), Ratio: "Cost"}
	}
	for _, s := range b.instances() {
		if err := b.loadOslcd(ctx, s); err != nil {
			return err
		}
	}
	if !b.alone && (b.wants(importKind) || len(b.reads()) > 0 || len(b.sparqlReads()) > 0) {
		if err := b.startPeer(ctx); err != nil {
			return err
		}
	}
	for _, s := range b.instances() {
		if err := b.serve(ctx, s); err != nil {
			return err
		}
	}
	if b.baseline != nil {
		return b.serveBaseline(ctx)
	}
	return nil
}

func (b *bench) findPrograms(ctx context.Context) error {
	version, err := servers.Oslcd{Program: b.program}.Version(ctx)
	b.versions = []string{version}
	if err != nil || b.alone {
		return err
	}
	version, err = servers.VirtuosoVersion(ctx)
	b.versions = append(b.versions, version)
	return err
}

// chooseWorkFolder prefers the cache folder to the temporary one, which is often
// in memory, where a durable write costs nothing.
func (b *bench) chooseWorkFolder() (err error) {
	if b.work == "" {
		parent, err := os.UserCacheDir()
		if err != nil || os.MkdirAll(parent, 0o700) != nil {
			parent = os.TempDir()
		}
		if b.work, err = os.MkdirTemp(parent, "oslcbench-"); err != nil {
			return err
		}
		b.onClose(func() { b.remove(b.work) })
	}
	b.work, err = filepath.Abs(b.work)
	return err
}

func (b *bench) remove(dir string) { b.logFailure(os.RemoveAll(dir)) }

func (b *bench) logFailure(err error) {
	if err != nil {
		b.log.Print(err)
	}
}

func (b *bench) newInstance(changes int) (*instance, error) {
	data, err := workload.New(changes, b.seed)
	if err != nil {
		return nil, err
	}
	return b.instanceWith(data)
}

func (b *bench) instanceWith(data *workload.Data) (*instance, error) {
	dir := filepath.Join(b.work, data.Fingerprint())
	return &instance{
		data:  data,
		dir:   dir,
		file:  filepath.Join(dir, "data.nt"),
		oslcd: servers.Oslcd{Program: b.program, Dir: filepath.Join(dir, "oslcd")},
	}, os.MkdirAll(dir, 0o700)
}

func (b *bench) loadOslcd(ctx context.Context, s *instance) error {
	if err := buildOnce(s.file, false, func() error {
		b.log.Printf("generating %v", s)
		return generate(ctx, s.data, s.file)
	}); err != nil {
		return err
	}
	return buildOnce(s.oslcd.Dir, b.wants(importKind), func() error {
		b.log.Printf("importing %v into oslcd", s)
		return s.importData(ctx)
	})
}

// serveOwn starts a program on data that no other kind uses. The name keeps its folder apart from another program's.
func (b *bench) serveOwn(ctx context.Context, data *workload.Data, name, program string) (*instance, error) {
	s, err := b.instanceWith(data)
	if err != nil {
		return nil, err
	}
	s.oslcd = servers.Oslcd{Program: program, Dir: filepath.Join(s.dir, name)}
	if err := b.loadOslcd(ctx, s); err != nil {
		return nil, err
	}
	s.server, err = s.oslcd.Serve(ctx)
	return s, err
}

// importData imports the generated file, and adds the user that requests sign in as.
func (s *instance) importData(ctx context.Context) (err error) {
	if shapes := s.data.Shapes(); shapes != "" {
		if err := s.oslcd.AddShapes(ctx, shapes); err != nil {
			return err
		}
	}
	if s.imported, err = s.oslcd.Import(ctx, s.file); err != nil {
		return err
	}
	if s.disk, err = diskUse(s.oslcd.Dir); err != nil {
		return err
	}
	return s.oslcd.AddUser(ctx)
}

// serve starts an instance's server. One that will be written to gets a copy of
// the data, so that the original stays unchanged for the export and for later
// runs. So does one that is compared with a baseline, which always has a copy.
func (b *bench) serve(ctx context.Context, s *instance) (err error) {
	if s == b.base && (b.wants(createKind) || b.wants(besideWriterKind) || b.baseline != nil) {
		b.onClose(func() { b.remove(s.copyDir()) })
		err = s.serveCopy(ctx, s.oslcd.Dir)
	} else {
		s.server, err = s.oslcd.Serve(ctx)
	}
	if err != nil {
		return err
	}
	b.onClose(s.server.Stop)
	return nil
}

// serveCopy starts the instance's server on a copy of the data directory source.
func (s *instance) serveCopy(ctx context.Context, source string) (err error) {
	if err := copyFolder(s.copyDir(), source); err != nil {
		return err
	}
	s.server, err = servers.Oslcd{Program: s.oslcd.Program, Dir: s.copyDir()}.Serve(ctx)
	return err
}

// finish stops the instance's server, and returns the most memory that it used.
func (s *instance) finish() (servers.Memory, error) {
	server := s.server
	s.server = nil
	return server.Finish()
}

func (s *instance) copyDir() string { return s.oslcd.Dir + "-copy" }
