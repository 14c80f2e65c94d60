package postgres

import (
	"context"
	"crypto/sha256"
	"errors"
	"strconv"

	"github.com/jackc/pgx/v5"

	"oslcd/internal/base/fault"
)

// checksum returns what the column of that name holds for a change.
func (c Change) checksum() []byte {
	hash := sha256.New()
	hash.Write(c.Record)
	hash.Write(c.Entry)
	return hash.Sum(nil)[:8]
}

const checksumInSQL = `substr(sha256(record || entry), 1, 8)`

const addChecksums = `
	alter table oslcd_changes add column checksum bytea;
	update oslcd_changes set checksum = ` + checksumInSQL + `;
	alter table oslcd_changes alter column checksum set not null`

// upgrade converts tables of an earlier format, in one transaction, which takes as long as it
// takes. It holds the writers' lock, and a node of the earlier format refuses to go on afterwards.
func (db *DB) upgrade(ctx context.Context) error {
	options := pgx.TxOptions{BeginQuery: "begin isolation level read committed; set local statement_timeout = 0"}
	var size int64
	err := classify(pgx.BeginTxFunc(ctx, db.pool, options, func(tx pgx.Tx) error {
		var format int
		err := tx.QueryRow(ctx, `select format, pg_total_relation_size('oslcd_changes') from oslcd_head for update`).Scan(&format, &size)
		if err != nil || format >= db.format {
			return err // another node was first
		}
		if _, err := tx.Exec(ctx, addChecksums); err != nil {
			return err
		}
		_, err = tx.Exec(ctx, `update oslcd_head set format = $1`, db.format)
		return err
	}))
	if errors.Is(err, fault.DiskFull) { // each row is written again, and to the write-ahead log too
		return fault.NoRoomToUpgrade.With("PostgreSQL", strconv.Itoa(db.format), strconv.FormatInt(3*size/1e6+1, 10))
	}
	return err
}
