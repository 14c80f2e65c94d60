package engine

import (
	"errors"
	"time"

	"oslcd/store/internal/postgres"
)

// commitWrites is commit for new writes. With PostgreSQL, they are committed there first.
func (db *DB) commitWrites(change func(*View) error) error {
	if db.postgres == nil {
		return db.commit(change)
	}
	return db.postgres.Write(db.lifetime, false, func(pg *postgres.Tx) error {
		locked, before := time.Now(), pg.LastCommit
		if err := db.replay(pg); err != nil {
			return err
		}
		db.pulledAt = locked
		err := db.commit(func(v *View) error {
			v.applied = &changeSet{settings: map[string][]byte{}}
			if err := change(v); err != nil {
				return err
			}
			pg.Add(changesOf(v.applied.writes, before.Version))
			err := v.commitToPostgres(pg, v.applied.settings)
			v.LastCommit = pg.LastCommit
			return err
		})
		if err != nil && pg.LastCommit != before {
			db.log.Error("a commit is in PostgreSQL, but not yet in this node's file", "error", err)
			db.pulledAt = time.Time{}
			return nil
		}
		return err
	})
}

func (s *state) commitToPostgres(pg *postgres.Tx, settings map[string][]byte) error {
	pg.Counter, pg.Revisions = s.Counter, s.Revisions
	return pg.Commit(s.Head, settings)
}

// changesOf converts writes to rows for PostgreSQL, with the versions that follow after.
func changesOf(writes []write, after uint64) []postgres.Change {
	changes := make([]postgres.Change, len(writes))
	for i, w := range writes {
		changes[i] = postgres.Change{Version: after + uint64(i) + 1, Number: w.id, Record: w.record, Entry: w.entry}
	}
	return changes
}

// bulkToPostgres is a bulk write with PostgreSQL, which takes all of it in one commit.
func (db *DB) bulkToPostgres(update func(*View) (*Tx, error), j *journal) error {
	err := db.postgres.Write(db.lifetime, true, func(pg *postgres.Tx) error {
		if err := db.replay(pg); err != nil {
			return err
		}
		if err := db.flushTail(); err != nil {
			return err
		}
		var tx *Tx
		err := db.readFile(func(v *View) (err error) {
			tx, err = update(v)
			return err
		})
		if err != nil {
			return err
		}
		version := pg.LastCommit.Version
		for writes, err := range j.chunks() {
			if err != nil {
				return err
			}
			if err := pg.Copy(changesOf(writes, version)); err != nil {
				return err
			}
			version += uint64(len(writes))
		}
		return tx.commitToPostgres(pg, tx.pending.settings)
	})
	err = errors.Join(err, j.discard())
	if err == nil {
		db.tryPull()
	}
	return err
}
