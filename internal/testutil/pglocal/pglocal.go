// Package pglocal runs a private PostgreSQL on loopback, with standbys and
// PgBouncer if needed, for the benchmark and for the tests that stop it.
package pglocal

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// ErrNotInstalled is returned by Start on a machine without PostgreSQL's server.
var ErrNotInstalled = errors.New("PostgreSQL's pg_ctl is not installed (Debian: postgresql)")

// A Cluster is a PostgreSQL with its default settings, and files of its own.
type Cluster struct {
	pgCtl, dir string
	port       int
}

// Start makes a cluster in a folder for temporary files, and starts it.
func Start(ctx context.Context) (*Cluster, error) {
	pgCtl, err := exec.LookPath("pg_ctl")
	if debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/pg_ctl"); err != nil && len(debian) > 0 {
		pgCtl = debian[len(debian)-1]
	} else if err != nil {
		return nil, ErrNotInstalled
	}
	return create(ctx, pgCtl, func(c *Cluster) error {
		return c.run(ctx, "init", "--options", "--auth trust --username oslcd --no-sync --encoding UTF8 --locale C")
	})
}

// Standby starts a streaming standby of the cluster, from a base backup.
func (c *Cluster) Standby(ctx context.Context) (*Cluster, error) {
	pgCtl, err := filepath.EvalSymlinks(c.pgCtl)
	if err != nil {
		return nil, err
	}
	return create(ctx, pgCtl, func(standby *Cluster) error {
		return standby.runProgram(ctx, filepath.Join(filepath.Dir(pgCtl), "pg_basebackup"),
			"--dbname", c.URL(), "--pgdata", "data", "--write-recovery-conf", "--checkpoint", "fast", "--no-sync")
	})
}

// create starts a cluster whose data directory is made by fill.
func create(ctx context.Context, pgCtl string, fill func(*Cluster) error) (*Cluster, error) {
	port, err := freePort(ctx)
	if err != nil {
		return nil, err
	}
	dir, err := makeDir(ctx)
	if err != nil {
		return nil, err
	}
	c := &Cluster{pgCtl: pgCtl, dir: dir, port: port}
	err = fill(c)
	if err == nil {
		err = c.Resume(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return c, nil
}

// makeDir returns a new temporary folder that the server's user owns.
func makeDir(ctx context.Context) (string, error) {
	// /tmp is often in memory, where a durable write costs nothing.
	dir, err := os.MkdirTemp("/var/tmp", "oslcd-postgres-")
	if err != nil {
		dir, err = os.MkdirTemp("", "oslcd-postgres-")
	}
	if err != nil || os.Geteuid() != 0 {
		return dir, err
	}
	if err := exec.CommandContext(ctx, "chown", "postgres", dir).Run(); err != nil {
		return "", errors.Join(err, os.RemoveAll(dir))
	}
	return dir, nil
}

// freePort looks below the range of ephemeral ports, since an outgoing connection
// could otherwise take the port while the cluster is stopped.
func freePort(ctx context.Context) (port int, err error) {
	for port = 10000 + os.Getpid()%9000; port < 20000; port++ {
		var listener net.Listener
		if listener, err = new(net.ListenConfig).Listen(ctx, "tcp", loopback(port)); err == nil {
			return port, listener.Close()
		}
	}
	return 0, err
}

func (c *Cluster) run(ctx context.Context, args ...string) error {
	return c.runProgram(ctx, c.pgCtl, append([]string{"--silent", "--pgdata", "data"}, args...)...)
}

func (c *Cluster) runProgram(ctx context.Context, program string, args ...string) error {
	args = append([]string{program}, args...)
	if os.Geteuid() == 0 { // PostgreSQL refuses to run as root
		args = append([]string{"runuser", "-u", "postgres", "--"}, args...)
	}
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir = c.dir
	if output, err := cmd.CombinedOutput(); err != nil {
		log, _ := os.ReadFile(filepath.Join(c.dir, "log"))
		return fmt.Errorf("%s: %w\n%s%s", filepath.Base(program), err, output, log)
	}
	return nil
}

// URL returns the URL of the cluster's database.
func (c *Cluster) URL() string { return URL(c.Address()) }

// Address returns the host and port that the cluster listens on.
func (c *Cluster) Address() string { return loopback(c.port) }

func loopback(port int) string { return fmt.Sprint("127.0.0.1:", port) }

// URL returns the URL of the database at one address, or at any of several.
func URL(addresses ...string) string {
	return "postgres://oslcd@" + strings.Join(addresses, ",") + "/postgres?sslmode=disable"
}

// Promote makes a standby a primary, and returns when it accepts writes.
func (c *Cluster) Promote(ctx context.Context) error { return c.run(ctx, "promote", "--wait") }

// Crash stops the cluster's processes at once, so that Resume must recover.
func (c *Cluster) Crash(ctx context.Context) error { return c.run(ctx, "stop", "--mode", "immediate") }

// Resume starts the cluster again, and returns when it accepts connections.
func (c *Cluster) Resume(ctx context.Context) error {
	options := fmt.Sprintf("-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories=", c.port)
	return c.run(ctx, "start", "--wait", "--log", "log", "--options", options)
}

// Remove stops the cluster and removes its files.
func (c *Cluster) Remove() error {
	_ = c.Crash(context.Background()) // it may be down already
	return os.RemoveAll(c.dir)
}
