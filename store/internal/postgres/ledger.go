// Package postgres keeps a store's history in PostgreSQL, where it decides the
// order of the commits of any number of nodes.
//
//	oslcd_head      one row: the latest commit and the store's counters. A writer locks it.
//	oslcd_changes   every version of every record, with its entry of the change log
//	oslcd_settings  each setting's value, or null for a while after its deletion
//	oslcd_commits   the recent commits' random tokens
//
// A node replays changes and settings into its own file. By the tokens it can
// tell that the database has another past than the one it followed, as after a
// restore or a failover that lost commits, and must be replayed from the start.
//
// Only a writable primary is used, for reads too: a standby may lag, and would
// then look like such a database. No statement depends on the state of a session,
// so a pooler may give each transaction to another one.
package postgres

import (
	"context"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"oslcd/internal/base/fault"
)

const tables = `
	select pg_advisory_xact_lock(hashtext('oslcd'));
	create table if not exists oslcd_head (
		one boolean primary key default true check (one), format integer not null,
		commit bigint not null, token text not null, version bigint not null, counter bigint not null, revisions jsonb not null);
	create table if not exists oslcd_changes (version bigint primary key, number bigint not null, record bytea not null, entry bytea not null);
	create table if not exists oslcd_settings (key bytea primary key, value bytea, commit bigint not null);
	create index if not exists oslcd_settings_commit on oslcd_settings (commit);
	create table if not exists oslcd_commits (commit bigint primary key, token text not null)`

const (
	// probePatience is how long a read waits to learn the latest commit.
	probePatience = 5 * time.Second
	// patience is how long any other statement may take, a wait for the lock
	// included, and how long a node that has stalled may keep the lock.
	patience = 30 * time.Second
)

// A Mark names a commit. The zero Mark is the start, before any.
type Mark struct {
	Commit  int64  `json:"commit"`
	Token   string `json:"token"`
	Version uint64 `json:"version"` // of the change log, after the commit
}

// A Ledger is safe for concurrent use.
type Ledger struct {
	pool     *pgxpool.Pool
	mode     pgx.QueryExecMode // of statements outside a transaction
	format   int
	prepared atomic.Bool

	mu      sync.Mutex
	next    *probe // the one that has not begun, which callers of Latest join
	probing sync.Mutex
}

type probe struct {
	once sync.Once
	mark Mark
	err  error
}

// Open returns the ledger at a PostgreSQL URL, for records of a format version.
// It connects, and creates its tables, when it is first used.
func Open(url string, format int) (*Ledger, error) {
	config, err := poolConfig(url)
	if err != nil {
		return nil, err
	}
	return open(config, format)
}

func open(config *pgxpool.Config, format int) (*Ledger, error) {
	pool, err := pgxpool.NewWithConfig(context.Background(), config)
	return &Ledger{pool: pool, mode: standaloneMode(config.ConnConfig.DefaultQueryExecMode), format: format}, err
}

// Close closes the connections.
func (l *Ledger) Close() { l.pool.Close() }

func (l *Ledger) prepare(ctx context.Context) error {
	if l.prepared.Load() {
		return nil
	}
	var exists bool
	err := l.pool.QueryRow(ctx, `select to_regclass('oslcd_head') is not null`, l.mode).Scan(&exists)
	if err == nil && !exists {
		_, err = l.pool.Exec(ctx, tables+`; insert into oslcd_head values (true, `+strconv.Itoa(l.format)+`, 0, '', 0, 0, '{}') on conflict do nothing`)
	}
	l.prepared.Store(err == nil)
	return failed(err)
}

// Latest returns a commit that is no older than any which was acknowledged
// before the call. Calls that arrive while one query runs share the next.
func (l *Ledger) Latest() (Mark, error) {
	l.mu.Lock()
	if l.next == nil {
		l.next = new(probe)
	}
	p := l.next
	l.mu.Unlock()
	p.once.Do(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 2*probePatience)
		defer cancel()
		l.probing.Lock()
		defer l.probing.Unlock()
		l.mu.Lock()
		l.next = nil
		l.mu.Unlock()
		p.err = l.withReconnect(ctx, func() (err error) {
			p.mark, err = l.latest(ctx)
			return err
		})
	})
	return p.mark, p.err
}

func (l *Ledger) latest(ctx context.Context) (mark Mark, err error) {
	ctx, cancel := context.WithTimeout(ctx, probePatience)
	defer cancel()
	if err := l.prepare(ctx); err != nil {
		return mark, err
	}
	var role serverRole
	err = l.pool.QueryRow(ctx, `select commit, token, version, `+roleColumns+` from oslcd_head`, l.mode).
		Scan(&mark.Commit, &mark.Token, &mark.Version, &role.inRecovery, &role.readOnly)
	if err != nil {
		return mark, failed(err)
	}
	return mark, role.check()
}

// Read calls read with one state of the ledger.
func (l *Ledger) Read(ctx context.Context, read func(*Tx) error) error {
	// Not "read only", which would hide that the server is, and which some proxies send to a standby.
	return l.transact(ctx, "begin isolation level repeatable read", "", read)
}

// Write calls write while no other node can commit. Nothing is stored unless it
// calls Commit. If write may be silent for long, it must say that it is slow.
func (l *Ledger) Write(ctx context.Context, slow bool, write func(*Tx) error) error {
	idle := patience
	if slow {
		idle = time.Hour
	}
	begin := "begin isolation level read committed; set local idle_in_transaction_session_timeout = " + strconv.FormatInt(idle.Milliseconds(), 10)
	return l.transact(ctx, begin, " for update", write)
}

func (l *Ledger) transact(ctx context.Context, begin, lock string, use func(*Tx) error) error {
	starting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	t := &Tx{ctx: ctx}
	if err := l.withReconnect(starting, func() error { return l.begin(starting, t, begin, lock) }); err != nil {
		return err
	}
	defer t.rollback()
	if t.format > l.format {
		return fault.NewerFormat.With("PostgreSQL", strconv.Itoa(t.format), strconv.Itoa(l.format))
	}
	return use(t)
}

// begin starts t on a writable primary, and reads oslcd_head into it.
func (l *Ledger) begin(ctx context.Context, t *Tx, begin, lock string) (err error) {
	if err := l.prepare(ctx); err != nil {
		return err
	}
	begin += "; set local bytea_output = hex" // the only form that pgx reads in the modes that get text
	t.tx, err = l.pool.BeginTx(ctx, pgx.TxOptions{BeginQuery: begin})
	if err != nil {
		return failed(err)
	}
	var role serverRole
	err = failed(t.tx.QueryRow(ctx, `select format, commit, token, version, counter, revisions, `+roleColumns+` from oslcd_head`+lock).
		Scan(&t.format, &t.Mark.Commit, &t.Mark.Token, &t.Mark.Version, &t.Counter, &t.Revisions, &role.inRecovery, &role.readOnly))
	if err == nil {
		err = role.check()
	}
	if err != nil {
		t.Revisions = nil // or the next Scan would add to them
		t.rollback()
	}
	return err
}
