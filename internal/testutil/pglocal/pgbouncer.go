package pglocal

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

// ErrNoPgBouncer is returned by StartPgBouncer on a machine without it.
var ErrNoPgBouncer = errors.New("PgBouncer is not installed (Debian: pgbouncer)")

// A PgBouncer pools the connections to a cluster in transaction mode.
type PgBouncer struct {
	dir     string
	port    int
	command *exec.Cmd
}

// Round robin gives a client another server connection as often as it can.
const pgBouncerConfig = `[databases]
postgres = host=127.0.0.1 port=%d user=oslcd
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
logfile = log
auth_type = any
pool_mode = transaction
server_round_robin = 1
server_login_retry = 1
`

// StartPgBouncer starts a PgBouncer on loopback, in front of a cluster.
func StartPgBouncer(ctx context.Context, target *Cluster) (*PgBouncer, error) {
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/pgbouncer")
	}
	if err != nil {
		return nil, ErrNoPgBouncer
	}
	port, err := freePort(ctx)
	if err != nil {
		return nil, err
	}
	dir, err := makeDir(ctx)
	if err != nil {
		return nil, err
	}
	args := []string{"--quiet", "pgbouncer.ini"}
	if os.Geteuid() == 0 { // PgBouncer refuses to run as root
		args = append([]string{"--user", "postgres"}, args...)
	}
	b := &PgBouncer{dir: dir, port: port, command: exec.Command(program, args...)}
	b.command.Dir = dir
	if err := b.connectTo(ctx, target, b.command.Start); err != nil {
		return nil, errors.Join(err, b.Remove())
	}
	return b, nil
}

// URL returns the URL of the database behind the PgBouncer.
func (b *PgBouncer) URL() string { return URL(loopback(b.port)) }

// Switch sends later transactions to another cluster. Clients stay connected.
func (b *PgBouncer) Switch(ctx context.Context, target *Cluster) error {
	return b.connectTo(ctx, target, func() error { return b.command.Process.Signal(syscall.SIGHUP) })
}

// connectTo writes the configuration, calls load, and waits until queries reach the target.
func (b *PgBouncer) connectTo(ctx context.Context, target *Cluster, load func() error) error {
	config := fmt.Appendf(nil, pgBouncerConfig, target.port, b.port)
	if err := os.WriteFile(filepath.Join(b.dir, "pgbouncer.ini"), config, 0o644); err != nil {
		return err
	}
	if err := load(); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	for !b.reaches(ctx, target) {
		if ctx.Err() != nil {
			log, _ := os.ReadFile(filepath.Join(b.dir, "log"))
			return fmt.Errorf("pgbouncer: %w\n%s", ctx.Err(), log)
		}
		time.Sleep(10 * time.Millisecond)
	}
	return nil
}

func (b *PgBouncer) reaches(ctx context.Context, target *Cluster) bool {
	connection, err := pgx.Connect(ctx, b.URL())
	if err != nil {
		return false
	}
	defer connection.Close(ctx)
	var port int
	err = connection.QueryRow(ctx, "select inet_server_port()", pgx.QueryExecModeExec).Scan(&port)
	return err == nil && port == target.port
}

// Remove stops the PgBouncer and removes its files.
func (b *PgBouncer) Remove() error {
	if b.command.Process != nil {
		_ = b.command.Process.Kill() // it may have ended already
		_ = b.command.Wait()         // which reports the kill
	}
	return os.RemoveAll(b.dir)
}
