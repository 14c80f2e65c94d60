package postgres

import (
	"context"
	"crypto/sha256"

	"github.com/jackc/pgx/v5"
)

// checksum returns what the column of that name holds for a change.
func (c Change) checksum() []byte {
	hash := sha256.New()
	hash.Write(c.Record)
	hash.Write(c.Entry)
	return hash.Sum(nil)[:8]
}

const addChecksums = `
	alter table oslcd_changes add column checksum bytea;
	update oslcd_changes set checksum = substr(sha256(record || entry), 1, 8);
	alter table oslcd_changes alter column checksum set not null`

// upgrade converts tables of an earlier format, in one transaction, which takes as long as it
// takes. It holds the writers' lock, and a node of the earlier format refuses to go on afterwards.
func (db *DB) upgrade(ctx context.Context) error {
	options := pgx.TxOptions{BeginQuery: "begin isolation level read committed; set local statement_timeout = 0"}
	return classify(pgx.BeginTxFunc(ctx, db.pool, options, func(tx pgx.Tx) error {
		var format int
		if err := tx.QueryRow(ctx, `select format from oslcd_head for update`).Scan(&format); err != nil || format >= db.format {
			return err // another node was first
		}
		if _, err := tx.Exec(ctx, addChecksums); err != nil {
			return err
		}
		_, err := tx.Exec(ctx, `update oslcd_head set format = $1`, db.format)
		return err
	}))
}
