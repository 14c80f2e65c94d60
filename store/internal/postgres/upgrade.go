package postgres

import (
	"context"
	"crypto/sha256"
	"errors"
	"strconv"

	"github.com/jackc/pgx/v5"

	"oslcd/internal/base/fault"
)

// checksum returns what the column of that name holds for a row: of a change's record and entry, or
// of a setting's key and value.
func checksum(first, second []byte) []byte {
	hash := sha256.New()
	hash.Write(first)
	hash.Write(second)
	return hash.Sum(nil)[:8]
}

const (
	changeChecksum  = `substr(sha256(record || entry), 1, 8)`
	settingChecksum = `substr(sha256(key || coalesce(value, '')), 1, 8)`
)

// checksumColumn returns the column to select, or for tables of format 1 an expression in its place.
func (t *Tx) checksumColumn(expression string) string {
	if t.Format < 2 {
		return expression
	}
	return "checksum"
}

const addChecksums = `
	alter table oslcd_changes add column checksum bytea;
	update oslcd_changes set checksum = ` + changeChecksum + `;
	alter table oslcd_changes alter column checksum set not null;
	alter table oslcd_settings add column checksum bytea;
	update oslcd_settings set checksum = ` + settingChecksum + `;
	alter table oslcd_settings alter column checksum set not null`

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
		if _, err := tx.Exec(ctx, addChecksums+";"+blobTable); err != nil {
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
