package postgres

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"oslcd/internal/base/fault"
)

// hostTimeout is how long one of several hosts may take to connect. It leaves a
// probe the time to try the others.
const hostTimeout = 2 * time.Second

// poolConfig returns the settings for connections to a writable primary, which
// by default keep no state in their sessions.
func poolConfig(url string) (*pgxpool.Config, error) {
	if !strings.HasPrefix(url, "postgres://") && !strings.HasPrefix(url, "postgresql://") {
		return nil, fault.BadStoreURL
	}
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, fault.BadStoreURL // without the cause, which may quote a password
	}
	given, err := pgconn.ParseConfig(url) // which leaves pgx's own parameters in RuntimeParams
	if err != nil {
		return nil, fault.BadStoreURL
	}
	c := config.ConnConfig
	c.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	if given.RuntimeParams["default_query_exec_mode"] == "" {
		// One round trip, binary values and no named statement.
		c.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
		if c.DescriptionCacheCapacity == 0 {
			c.DefaultQueryExecMode = pgx.QueryExecModeExec
		}
	}
	if c.DefaultQueryExecMode == pgx.QueryExecModeSimpleProtocol { // which pgx refuses without these
		c.RuntimeParams["client_encoding"] = "UTF8"
		c.RuntimeParams["standard_conforming_strings"] = "on"
	}
	if c.ConnectTimeout == 0 {
		c.ConnectTimeout = probeTimeout
		if slices.ContainsFunc(c.Fallbacks, func(f *pgconn.FallbackConfig) bool { return f.Host != c.Host || f.Port != c.Port }) {
			c.ConnectTimeout = hostTimeout
		}
	}
	return config, nil
}

// standaloneMode returns the mode for a statement outside a transaction. There
// a pooler may give each round trip of describe_exec to another server session.
func standaloneMode(mode pgx.QueryExecMode) pgx.QueryExecMode {
	if mode == pgx.QueryExecModeDescribeExec {
		return pgx.QueryExecModeExec
	}
	return mode
}

// roleColumns are selected with every read of oslcd_head, since a proxy or a
// pooler can put another server behind a connection that was validated.
const roleColumns = `pg_is_in_recovery(), current_setting('transaction_read_only')::boolean`

// A serverRole is the values of roleColumns.
type serverRole struct{ inRecovery, readOnly bool }

// check returns an error unless the server is a writable primary.
func (r serverRole) check() error {
	switch {
	case r.inRecovery:
		return fault.PostgresReadOnly.With().Because(errors.New("PostgreSQL is in recovery"))
	case r.readOnly:
		return fault.PostgresReadOnly.With().Because(errors.New("PostgreSQL has transaction_read_only on"))
	}
	return nil
}

// withReconnect calls try, and if that fails once more on new connections. After
// a restart or a failover, all of the old ones are dead or lead to the wrong server.
func (db *DB) withReconnect(ctx context.Context, try func() error) error {
	err := try()
	if err == nil || ctx.Err() != nil {
		return err
	}
	db.pool.Reset()
	return try()
}

// classify turns the error of a statement into the matching fault, and nil into nil.
func classify(err error) error {
	const diskFull, readOnlyTransaction = "53100", "25006"
	if err == nil {
		return nil
	}
	var code string
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		code = pgErr.Code
	}
	cause := fmt.Errorf("PostgreSQL: %w", err)
	switch {
	case code == diskFull:
		return fault.DiskFull.With().Because(err)
	case code == readOnlyTransaction || errors.Is(err, pgconn.ErrReadOnlyConnection):
		return fault.PostgresReadOnly.With().Because(cause)
	}
	return fault.PostgresDown.With().Because(cause)
}
