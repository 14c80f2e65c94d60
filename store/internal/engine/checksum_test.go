package engine

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.etcd.io/bbolt"

	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/internal/index"
	"oslcd/store/internal/overlay"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

const sampleBaseline, sampleStream = firstConfiguration, firstConfiguration + 1

// fillSample stores three records, some settings, a baseline with a copy and a stream with two records.
func fillSample(t *testing.T, db *DB) {
	t.Helper()
	put(t, db, titled(1, "one"), titled(2, "two"), titled(3, "three"))
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error {
		_, baselineErr := tx.AddConfiguration(Configuration{Project: "main", Baseline: true})
		_, streamErr := tx.AddConfiguration(Configuration{Project: "main", Parent: sampleBaseline})
		o, err := tx.Overlay([]record.ConfigurationID{sampleStream})
		return errors.Join(baselineErr, streamErr, err, tx.Put(titled(1, "changed")),
			tx.PutIn(tx.Current(o), titled(2, "in the stream")), tx.PutIn(tx.Current(o), titled(4, "new in the stream")),
			tx.SetSetting("kind", "a", []byte("first")), tx.SetSetting("kind", "b", []byte("second")), tx.SetSetting("other", "c", []byte("third")))
	}))
	flushNow(t, db)
}

// A sampleRead describes what it finds in a scope.
type sampleRead func(v *View, scope eval.Scope) (string, error)

func sampleReads(t *testing.T) []sampleRead {
	reads := []sampleRead{
		func(v *View, _ eval.Scope) (string, error) { return fmt.Sprint(maps.Collect(v.Settings("kind"))), nil },
		func(v *View, _ eval.Scope) (string, error) { return string(v.Setting("kind", "b")), nil },
		func(v *View, _ eval.Scope) (string, error) { return string(v.Setting("other", "c")), nil },
		func(v *View, _ eval.Scope) (string, error) { return fmt.Sprint(v.Configurations()), nil },
		func(v *View, scope eval.Scope) (string, error) {
			q := query.Query{OrderBy: []query.SortKey{{Path: []rdf.IRI{vocab.DCTitle}}}}
			result, err := v.Query().Find(t.Context(), scope, q, query.Page{From: query.Cursor{Anchor: 1, AsOf: v.Head - 1}})
			return fmt.Sprint(result), err
		},
	}
	for _, r := range []ChangeRange{{}, {Reverse: true, OmitTriples: true}, {After: 4}, {Of: resource(1)}, {Of: resource(2)}} {
		reads = append(reads, func(v *View, scope eval.Scope) (text string, err error) {
			for c, err := range v.Changes(t.Context(), scope, r) {
				if err != nil {
					return "", err
				}
				text += fmt.Sprint(*c)
			}
			return text, nil
		})
	}
	for n := range 4 {
		reads = append(reads, func(v *View, scope eval.Scope) (string, error) {
			var r record.Record
			err := v.LoadIRI(&scope, &r, resource(1+n), nil)
			if errors.Is(err, ErrNotFound) {
				return "not found", nil
			}
			return fmt.Sprint(r), err
		})
	}
	return reads
}

// answers yields the outcome of each read in each configuration, with empty caches.
func answers(t *testing.T, db *DB) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		db.configurations.Store(nil)
		db.newest.Store(nil)
		db.snapshots.Load().after.overlays = new(overlay.Cache)
		for _, id := range []record.ConfigurationID{record.Main, sampleBaseline, sampleStream} {
			for _, read := range sampleReads(t) {
				var answer string
				err := db.readFile(func(v *View) error {
					o, err := v.Overlay([]record.ConfigurationID{id})
					if err == nil {
						answer, err = read(v, eval.Scope{All: true, Overlay: o})
					}
					return err
				})
				if !yield(answer, err) {
					return
				}
			}
		}
	}
}

func rightAnswers(t *testing.T, db *DB) (right []string) {
	t.Helper()
	for answer, err := range answers(t, db) {
		require.NoError(t, err)
		right = append(right, answer)
	}
	return right
}

// flipEachBit calls use once for each bit of a bucket's keys and values, while that is wrong in the open file.
func flipEachBit(t *testing.T, db *DB, bucket []byte, use func(about string)) {
	t.Helper()
	content, err := os.ReadFile(db.path)
	require.NoError(t, err)
	file, err := os.OpenFile(db.path, os.O_WRONLY, 0)
	require.NoError(t, err)
	defer file.Close()
	var pairs [][]byte
	read(t, db, func(v *View) {
		require.NoError(t, v.tx.Bucket(bucket).ForEach(func(key, value []byte) error {
			pairs = append(pairs, slices.Concat(key, value))
			return nil
		}))
	})
	require.NotEmpty(t, pairs)
	for _, pair := range pairs {
		start := bytes.LastIndex(content, pair)
		require.Positive(t, start)
		for bit := range 8 * len(pair) {
			if bit >= 8*32 && bit%13 != 0 { // keys and headers in full, and a sample of the rest
				continue
			}
			_, err := file.WriteAt([]byte{pair[bit/8] ^ 1<<(bit%8)}, int64(start+bit/8))
			require.NoError(t, err)
			use(fmt.Sprintf("bit %d of %q", bit, pair))
			_, err = file.WriteAt(pair, int64(start))
			require.NoError(t, err)
		}
	}
}

func TestAFlippedBitIsAnErrorAndNeverAWrongAnswer(t *testing.T) {
	for _, bucket := range [][]byte{recordsBucket, logBucket, settingsBucket, versionsBucket} {
		t.Run(string(bucket), func(t *testing.T) {
			db := openTest(t, t.TempDir(), neverIndexing)
			fillSample(t, db)
			db = openTest(t, withoutFreePages(t, db), neverIndexing)
			right := rightAnswers(t, db)
			flipEachBit(t, db, bucket, func(about string) {
				n, served := 0, 0
				for answer, err := range answers(t, db) {
					if err == nil {
						require.Equal(t, right[n], answer, "read %d with %s", n, about)
						served++
					} else {
						require.ErrorIs(t, err, fault.DamagedFile, "read %d with %s", n, about)
					}
					n++
				}
				require.Positive(t, served, about)
				_, err := db.Check(t.Context())
				require.ErrorIs(t, err, fault.DamagedFile, about)
			})
		})
	}
}

// withoutFreePages returns a directory with a copy of a store, whose free pages are zeroed so that each value is in it once.
func withoutFreePages(t *testing.T, db *DB) string {
	t.Helper()
	dir := crashCopy(t, db)
	content, err := os.ReadFile(db.path)
	require.NoError(t, err)
	read(t, db, func(v *View) {
		size := db.bolt.Info().PageSize
		for id := 2; int64(id*size) < v.tx.Size(); id++ {
			page, err := v.tx.Page(id)
			require.NoError(t, err)
			if page.Type == "free" {
				clear(content[id*size:][:size])
			}
		}
	})
	require.NoError(t, os.WriteFile(dir+"/"+FileName, content, 0o600))
	return dir
}

func TestAWrongNumberInANameChangesNoOtherRecord(t *testing.T) {
	dir := closedSample(t)
	tamper(t, dir, func(tx *bbolt.Tx) error {
		return tx.Bucket(namesBucket).Put(index.AppendLink(nil, resource(1)), numberKey(2))
	})
	db := openTest(t, dir, defaultTuning)
	defer db.Close()
	assert.ErrorIs(t, db.Write(t.Context(), func(tx *Tx) error { return tx.Put(titled(1, "astray")) }), fault.DamagedFile)
	for _, scope := range []eval.Scope{eval.Everything, {}} {
		err := db.Read(t.Context(), func(v *View) error { return v.LoadIRI(&scope, new(record.Record), resource(1), nil) })
		assert.ErrorIs(t, err, fault.DamagedFile)
	}
}

func TestADamagedRowInPostgresIsAnErrorAndANodesBackupRepairsIt(t *testing.T) {
	url := pgtest.URL(t)
	healthy := openNode(t, t.TempDir(), url, neverIndexing)
	fillSample(t, healthy)
	right := rightAnswers(t, healthy)
	flips := []string{"number = number # 1", "number = number # 64", "version = version # 64"}
	for _, column := range []string{"record", "entry", "checksum"} {
		for bit := 0; bit < 400; bit += 37 {
			flips = append(flips, fmt.Sprintf("%s = set_bit(%[1]s, %d %% bit_length(%[1]s), 1 - get_bit(%[1]s, %[2]d %% bit_length(%[1]s)))", column, bit))
		}
	}
	flip := func(assignment string) {
		pgtest.Exec(t, url, "update oslcd_changes set "+assignment+" where version % 64 = 5")
	}
	for _, assignment := range flips {
		flip(assignment)
		require.ErrorIs(t, healthy.Rebuild(t.Context()), fault.DamagedRow, assignment)
		flip(assignment)
	}
	for _, column := range []string{"key", "value", "checksum"} {
		flipSettings := fmt.Sprintf("update oslcd_settings set %s = set_bit(%[1]s, 3, 1 - get_bit(%[1]s, 3))", column)
		pgtest.Exec(t, url, flipSettings)
		require.ErrorIs(t, healthy.Rebuild(t.Context()), fault.DamagedSetting, column)
		pgtest.Exec(t, url, flipSettings)
	}
	flip(flips[0])
	fresh := openNode(t, t.TempDir(), url, neverIndexing)
	require.ErrorIs(t, fresh.Read(t.Context(), func(*View) error { return nil }), fault.DamagedRow)
	assert.Equal(t, right, rightAnswers(t, healthy))

	require.NoError(t, fresh.Restore(t.Context(), bytes.NewReader(backupOf(t, healthy)), true))
	assert.Equal(t, right, rightAnswers(t, fresh))
}
