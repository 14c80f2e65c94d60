// Package postgres keeps a store's history in PostgreSQL, which orders the commits of any number of
// nodes.
//
//	oslcd_head      one row: the latest commit and the store's counters. A writer locks it.
//	oslcd_changes   every version of every record, with its entry of the change log and a checksum of both
//	oslcd_settings  each setting's value with a checksum, or null for a while after its deletion
//	oslcd_commits   the recent commits' random tokens
//	oslcd_blobs     the bytes of blobs, in parts
//
// A node replays changes and settings into its own file. The tokens let it detect that the database
// was restored, or failed over and lost commits, so that its history differs from the node's. The
// node then replays from the start.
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
	create table if not exists oslcd_changes (version bigint primary key, number bigint not null, record bytea not null, entry bytea not null,
		checksum bytea not null);
	create table if not exists oslcd_settings (key bytea primary key, value bytea, commit bigint not null, checksum bytea not null);
	create index if not exists oslcd_settings_commit on oslcd_settings (commit);
	create table if not exists oslcd_commits (commit bigint primary key, token text not null);` + blobTable

const (
	// probeTimeout is how long a read waits to learn the latest commit.
	probeTimeout = 5 * time.Second
	// statementTimeout is how long any other statement may take, including a wait for the lock, and
	// how long a stalled node may keep the lock.
	statementTimeout = 30 * time.Second
)

// A CommitID identifies a commit. The zero CommitID is the state before the first commit.
type CommitID struct {
	Number  int64  `json:"commit"`
	Token   string `json:"token"`
	Version uint64 `json:"version"` // of the change log, after the commit
}

// A DB is a pool of connections to the database of one store. It is safe for concurrent use.
type DB struct {
	pool         *pgxpool.Pool
	mode         pgx.QueryExecMode // of statements outside a transaction
	format       int
	deferUpgrade bool
	prepared     atomic.Bool

	mu      sync.Mutex
	next    *probe // the probe that has not started yet, which callers of Latest share
	probing sync.Mutex
}

type probe struct {
	once sync.Once
	id   CommitID
	err  error
}

// Open returns the DB at a PostgreSQL URL, for records of a format version. It connects, and
// creates its tables or converts those of an earlier format, on first use. With deferUpgrade, only a
// write converts them.
func Open(url string, format int, deferUpgrade bool) (*DB, error) {
	config, err := poolConfig(url)
	if err != nil {
		return nil, err
	}
	return open(config, format, deferUpgrade)
}

func open(config *pgxpool.Config, format int, deferUpgrade bool) (*DB, error) {
	pool, err := pgxpool.NewWithConfig(context.Background(), config)
	return &DB{pool: pool, mode: standaloneMode(config.ConnConfig.DefaultQueryExecMode), format: format, deferUpgrade: deferUpgrade}, err
}

// Close closes the connections.
func (db *DB) Close() { db.pool.Close() }

func (db *DB) prepare(ctx context.Context) error {
	if db.prepared.Load() {
		return nil
	}
	var exists bool
	err := db.pool.QueryRow(ctx, `select to_regclass('oslcd_head') is not null`, db.mode).Scan(&exists)
	if err == nil && !exists {
		_, err = db.pool.Exec(ctx, tables+`; insert into oslcd_head values (true, `+strconv.Itoa(db.format)+`, 0, '', 0, 0, '{}') on conflict do nothing`)
	}
	db.prepared.Store(err == nil)
	return classify(err)
}

// Latest returns a commit that is no older than any which was acknowledged
// before the call. Calls that arrive while one query runs share the next.
func (db *DB) Latest() (CommitID, error) {
	db.mu.Lock()
	if db.next == nil {
		db.next = new(probe)
	}
	p := db.next
	db.mu.Unlock()
	p.once.Do(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 2*probeTimeout)
		defer cancel()
		db.probing.Lock()
		defer db.probing.Unlock()
		db.mu.Lock()
		db.next = nil
		db.mu.Unlock()
		p.err = db.withReconnect(ctx, func() (err error) {
			p.id, err = db.latest(ctx)
			return err
		})
	})
	return p.id, p.err
}

func (db *DB) latest(ctx context.Context) (id CommitID, err error) {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	if err := db.prepare(ctx); err != nil {
		return id, err
	}
	var role serverRole
	err = db.pool.QueryRow(ctx, `select commit, token, version, `+roleColumns+` from oslcd_head`, db.mode).
		Scan(&id.Number, &id.Token, &id.Version, &role.inRecovery, &role.readOnly)
	if err != nil {
		return id, classify(err)
	}
	return id, role.check()
}

// Read calls read with a consistent snapshot of the database.
func (db *DB) Read(ctx context.Context, read func(*Tx) error) error {
	// Not "read only", which would hide that the server is, and which some proxies send to a standby.
	return db.transact(ctx, "begin isolation level repeatable read", readOnly, read)
}

// Write calls write while no other node can commit. Nothing is stored unless it calls Commit. Set
// slow if write may send no statement for a long time.
func (db *DB) Write(ctx context.Context, slow bool, write func(*Tx) error) error {
	idle := statementTimeout
	if slow {
		idle = time.Hour
	}
	begin := "begin isolation level read committed; set local idle_in_transaction_session_timeout = " + strconv.FormatInt(idle.Milliseconds(), 10)
	return db.transact(ctx, begin, commit, write)
}

// A purpose is what a transaction is for.
type purpose int

const (
	readOnly purpose = iota
	changeBlobs
	commit // under the writers' lock
)

func (db *DB) transact(ctx context.Context, begin string, purpose purpose, use func(*Tx) error) error {
	var lock string
	if purpose == commit {
		lock = " for update"
	}
	beginCtx, cancel := context.WithTimeout(ctx, statementTimeout)
	defer cancel()
	t := &Tx{ctx: ctx}
	if err := db.withReconnect(beginCtx, func() error { return db.begin(beginCtx, t, begin, lock) }); err != nil {
		return err
	}
	if t.Format < db.format && (purpose != readOnly || !db.deferUpgrade) {
		t.rollback()
		if err := db.upgrade(ctx); err != nil {
			return err
		}
		return db.transact(ctx, begin, purpose, use)
	}
	defer t.rollback()
	if t.Format > db.format {
		return fault.NewerFormat.With("PostgreSQL", strconv.Itoa(t.Format), strconv.Itoa(db.format))
	}
	return use(t)
}

// begin starts t on a writable primary, and reads oslcd_head into it.
func (db *DB) begin(ctx context.Context, t *Tx, begin, lock string) (err error) {
	if err := db.prepare(ctx); err != nil {
		return err
	}
	begin += "; set local bytea_output = hex" // the only form that pgx reads in the modes that get text
	t.tx, err = db.pool.BeginTx(ctx, pgx.TxOptions{BeginQuery: begin})
	if err != nil {
		return classify(err)
	}
	var role serverRole
	err = classify(t.tx.QueryRow(ctx, `select format, commit, token, version, counter, revisions, `+roleColumns+` from oslcd_head`+lock).
		Scan(&t.Format, &t.LastCommit.Number, &t.LastCommit.Token, &t.LastCommit.Version, &t.Counter, &t.Revisions, &role.inRecovery, &role.readOnly))
	if err == nil {
		err = role.check()
	}
	if err != nil {
		t.Revisions = nil // or the next Scan would add to them
		t.rollback()
	}
	return err
}
