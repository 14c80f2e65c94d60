package postgres

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"iter"
	"strconv"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"oslcd/internal/base/fault"
)

// A Tx is a snapshot of the database and, in Write, the commit that is being prepared.
type Tx struct {
	LastCommit CommitID
	Counter    uint64
	Revisions  map[string]string
	Format     int // of the tables

	ctx   context.Context
	tx    pgx.Tx
	batch pgx.Batch // sent with the commit
}

// A Change is one version of one record.
type Change struct {
	Version       uint64
	Number        uint32
	Record, Entry []byte
}

// retainedCommits is how many commits a node may be behind and still replicate incrementally.
const retainedCommits = 100_000

func (t *Tx) statement() (context.Context, context.CancelFunc) {
	return context.WithTimeout(t.ctx, statementTimeout)
}

func (t *Tx) rollback() {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.ctx), probeTimeout)
	defer cancel()
	_ = t.tx.Rollback(ctx) // which fails after a commit, and closes a connection that is broken
}

// Contains reports whether a commit is part of the history that the Tx sees.
func (t *Tx) Contains(id CommitID) (contains bool, err error) {
	if id == t.LastCommit || id == (CommitID{}) {
		return true, nil
	}
	ctx, cancel := t.statement()
	defer cancel()
	err = t.tx.QueryRow(ctx, `select exists (select from oslcd_commits where commit = $1 and token = $2)`, id.Number, id.Token).Scan(&contains)
	return contains, classify(err)
}

// Changes yields the changes after a version, in order.
func (t *Tx) Changes(after uint64) iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		for after < t.LastCommit.Version {
			page, err := t.page(after)
			if err == nil && len(page) == 0 {
				err = damagedAt(after + 1)
			}
			if err != nil {
				yield(Change{}, err)
				return
			}
			for _, change := range page {
				after++
				if !yield(change, nil) {
					return
				}
			}
		}
	}
}

// page returns the next changes: up to 4,096 of them, or about 16 MB.
func (t *Tx) page(after uint64) ([]Change, error) {
	ctx, cancel := t.statement()
	defer cancel()
	rows, _ := t.tx.Query(ctx, `
		select version, number, record, entry, `+t.checksumColumn(changeChecksum)+` from (
			select *, sum(octet_length(record)) over (order by version) - octet_length(record) as before
			from oslcd_changes where version > $1::bigint and version <= $1::bigint + 4096) as page
		where before < 16000000 order by version`, after) // CollectRows returns the error
	var damage error
	page, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (c Change, err error) {
		var stored []byte
		err = row.Scan(&c.Version, &c.Number, &c.Record, &c.Entry, &stored)
		after++
		if damage == nil && (c.Version != after || !bytes.Equal(stored, checksum(c.Record, c.Entry))) {
			damage = damagedAt(after)
		}
		return c, err
	})
	if err != nil {
		return nil, classify(err)
	}
	return page, damage
}

func damagedAt(version uint64) error { return fault.DamagedRow.With(strconv.FormatUint(version, 10)) }

// Settings returns the settings that changed after a commit. nil is a deletion.
func (t *Tx) Settings(after CommitID) (map[string][]byte, error) {
	ctx, cancel := t.statement()
	defer cancel()
	settings := map[string][]byte{}
	var key, value, stored []byte
	var damage error
	rows, _ := t.tx.Query(ctx, `select key, value, `+t.checksumColumn(settingChecksum)+` from oslcd_settings where commit > $1`, after.Number) // ForEachRow returns the error
	_, err := pgx.ForEachRow(rows, []any{&key, &value, &stored}, func() error {                                                                //nolint:forbidigo // pgx's signature
		settings[string(key)] = value
		if !bytes.Equal(stored, checksum(key, value)) {
			damage = fault.DamagedSetting
		}
		return nil
	})
	if err != nil {
		return nil, classify(err)
	}
	return settings, damage
}

// Clear removes all changes, settings and commits, as part of the commit.
func (t *Tx) Clear() error {
	// Not truncate, which would show empty tables to a node that is reading an earlier state.
	_, err := t.tx.Exec(t.ctx, `delete from oslcd_changes; delete from oslcd_settings; delete from oslcd_commits`)
	return classify(err)
}

// Add adds a few changes to the commit.
func (t *Tx) Add(changes []Change) {
	var versions, numbers []int64
	var records, entries, checksums [][]byte
	for _, c := range changes {
		versions, numbers = append(versions, int64(c.Version)), append(numbers, int64(c.Number))
		records, entries, checksums = append(records, c.Record), append(entries, c.Entry), append(checksums, checksum(c.Record, c.Entry))
	}
	if len(changes) > 0 {
		t.batch.Queue(`insert into oslcd_changes select * from unnest($1::bigint[], $2::bigint[], $3::bytea[], $4::bytea[], $5::bytea[])`,
			versions, numbers, records, entries, checksums)
	}
}

// Copy adds many changes to the commit, in any order.
func (t *Tx) Copy(changes []Change) error {
	rows := pgx.CopyFromSlice(len(changes), func(i int) ([]any, error) { //nolint:forbidigo // pgx's signature
		c := changes[i]
		return []any{int64(c.Version), int64(c.Number), c.Record, c.Entry, checksum(c.Record, c.Entry)}, nil //nolint:forbidigo // pgx's signature
	})
	ctx, cancel := context.WithTimeout(t.ctx, 10*statementTimeout)
	defer cancel()
	_, err := t.tx.CopyFrom(ctx, pgx.Identifier{"oslcd_changes"}, []string{"version", "number", "record", "entry", "checksum"}, rows)
	return classify(err)
}

// Commit stores the changes that were added, up to a version, with the changed settings and with
// the Tx's Counter and Revisions. It then sets LastCommit.
func (t *Tx) Commit(version uint64, settings map[string][]byte) error {
	next := CommitID{t.LastCommit.Number + 1, rand.Text(), version}
	revisions, err := json.Marshal(t.Revisions) // as text, since pgx cannot encode a map without a description
	if err != nil {
		return err
	}
	for key, value := range settings {
		t.batch.Queue(`insert into oslcd_settings values ($1, $2, $3, $4)
			on conflict (key) do update set value = excluded.value, commit = excluded.commit, checksum = excluded.checksum`,
			[]byte(key), value, next.Number, checksum([]byte(key), value))
	}
	t.batch.Queue(`insert into oslcd_commits values ($1, $2)`, next.Number, next.Token)
	t.batch.Queue(`update oslcd_head set commit = $1, token = $2, version = $3, counter = $4, revisions = coalesce(nullif($5::jsonb, 'null'), '{}')`,
		next.Number, next.Token, next.Version, t.Counter, string(revisions))
	if next.Number%1000 == 0 {
		t.batch.Queue(`delete from oslcd_commits where commit < $1`, next.Number-retainedCommits)
		t.batch.Queue(`delete from oslcd_settings where commit < $1 and value is null`, next.Number-retainedCommits)
	}
	ctx, cancel := t.statement()
	defer cancel()
	if err := t.tx.SendBatch(ctx, &t.batch).Close(); err != nil {
		return classify(err)
	}
	if err := t.tx.Commit(ctx); pgconn.SafeToRetry(err) {
		return classify(err)
	} else if err != nil {
		return fault.OutcomeUnknown.With().Because(err)
	}
	t.LastCommit = next
	return nil
}
