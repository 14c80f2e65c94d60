package engine

import (
	"errors"
	"maps"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An opener returns a DB for one store: always the same DB if it is embedded, and a new node with
// an empty directory each time if it is in PostgreSQL.
type opener func(tuning) *DB

var storeKinds = map[string]func(*testing.T) opener{
	"embedded": func(t *testing.T) opener {
		var db *DB
		return func(tuning tuning) *DB {
			if db == nil {
				db = openTest(t, t.TempDir(), tuning)
			}
			return db
		}
	},
	"postgres": func(t *testing.T) opener {
		url := pgtest.URL(t)
		return func(tuning tuning) *DB { return openNode(t, t.TempDir(), url, tuning) }
	},
}

func TestContract(t *testing.T) {
	for name, test := range map[string]func(*testing.T, opener){
		"a failed write affects no other in its commit":            aFailedWriteAffectsNoOtherInItsCommit,
		"a query sees every acknowledged write":                    aQuerySeesEveryAcknowledgedWrite,
		"the log records each change and can be undone":            theLogRecordsEachChangeAndCanBeUndone,
		"a record is found by uuid and origin until it is deleted": aRecordIsFoundByUUIDAndOriginUntilItIsDeleted,
		"every triple pattern is answerable":                       everyTriplePatternIsAnswerable,
		"a bulk write is all or nothing":                           aBulkWriteIsAllOrNothing,
		"settings are shared and revised":                          settingsAreSharedAndRevised,
		"the evaluator agrees on what another wrote":               theEvaluatorAgreesOnWhatAnotherWrote,
		"compacting and reindexing disturb no reader":              compactingAndReindexingDisturbNoReader,
		"an excerpt is never older than its view":                  anExcerptIsNeverOlderThanItsView,
		"a restore drops the cached excerpts":                      aRestoreDropsTheCachedExcerpts,
	} {
		for kind, store := range storeKinds {
			t.Run(name+"/"+kind, func(t *testing.T) { test(t, store(t)) })
		}
	}
}

func aFailedWriteAffectsNoOtherInItsCommit(t *testing.T, open opener) {
	db := open(defaultTuning)
	refusal := errors.New("refused")
	var writers sync.WaitGroup
	for n := range 90 {
		writers.Go(func() {
			err := db.Write(t.Context(), func(tx *Tx) error {
				err := errors.Join(tx.Put(titled(int(nextSequence(tx)), "of "+strconv.Itoa(n%3))), tx.SetSetting("k", strconv.Itoa(n), []byte("v")))
				switch n % 3 {
				case 1:
					return refusal
				case 2:
					panic("a bug")
				}
				return err
			})
			assert.Equal(t, n%3 == 0, err == nil)
			assert.Equal(t, n%3 == 1, errors.Is(err, refusal))
		})
	}
	writers.Wait()
	db = open(defaultTuning)
	assert.Equal(t, 30, count(t, db, nil))
	assert.Equal(t, 30, count(t, db, titleIs("of 0")))
	read(t, db, func(v *View) {
		assert.Len(t, maps.Collect(v.Settings("k")), 30)
		assert.True(t, v.Number(resource(30)) != 0 && v.Number(resource(31)) == 0, "a refused write uses no number")
	})
}

func aQuerySeesEveryAcknowledgedWrite(t *testing.T, open opener) {
	tuning := defaultTuning
	tuning.tailRecords = 7
	db, other := open(tuning), open(tuning)
	var writers sync.WaitGroup
	for writer := range 8 {
		writers.Go(func() {
			title := "by " + strconv.Itoa(writer)
			for n := range 25 {
				put(t, db, titled(1000*writer+n, title))
				assert.Equal(t, n+1, count(t, other, titleIs(title)))
				assert.Equal(t, n+1, count(t, db, titleIs(title)))
			}
		})
	}
	writers.Wait()
}

func theLogRecordsEachChangeAndCanBeUndone(t *testing.T, open opener) {
	db := open(defaultTuning)
	first, second := titled(1, "first"), titled(1, "second")
	put(t, db, titled(9, "other"), first)
	put(t, db, titled(1, "first")) // changes nothing
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error {
		tx.Actor = "/resources/ada"
		return tx.Put(second)
	}))
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error { return tx.Delete(resource(1)) }))

	read(t, open(defaultTuning), func(v *View) {
		require.Equal(t, uint64(4), v.Head)
		change, err := v.change(3)
		require.NoError(t, err)
		assert.Equal(t, &record.Change{
			Version: 3, Previous: 2, Kind: record.Modified, Time: second.Changed, Actor: "/resources/ada",
			Removed: first.Graph, Added: second.Graph, IRI: resource(1), Project: "main",
		}, &change.Change)
		for version, want := range map[uint64]*record.Record{2: first, 3: second} {
			got, err := v.RecordAsOf(v.Number(resource(1)), version)
			require.NoError(t, err)
			assert.Equal(t, want, got)
		}
		tombstone, err := v.record(v.Number(resource(1)))
		require.NoError(t, err)
		assert.True(t, tombstone.Deleted)
		assert.Empty(t, tombstone.Graph)
	})
}

func aRecordIsFoundByUUIDAndOriginUntilItIsDeleted(t *testing.T, open opener) {
	db := open(neverIndexing)
	r := titled(1, "a")
	r.UUID, r.Origin = uuid.New(), "https://old.example/1"
	expect := func(want error) {
		for range 2 {
			read(t, db, func(v *View) {
				byUUID, err := recordLoader(v)(v.Query().ByUUID(&eval.Everything, r.UUID))
				require.ErrorIs(t, err, want)
				byOrigin, err := recordLoader(v)(v.Query().ByOrigin(&eval.Everything, r.Origin))
				require.ErrorIs(t, err, want)
				if want == nil {
					assert.Equal(t, []*record.Record{r, r}, []*record.Record{byUUID, byOrigin})
				}
			})
			flushNow(t, db)
		}
	}
	expect(ErrNotFound)
	put(t, db, r)
	expect(nil)
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error { return tx.Delete(r.IRI) }))
	expect(ErrNotFound)
}

func everyTriplePatternIsAnswerable(t *testing.T, open opener) {
	db := open(neverIndexing)
	r, ada := titled(1, "a"), rdf.IRI("https://other.example/ada").Term()
	r.Graph.Add(ada, vocab.FOAFName, rdf.String("Ada"))
	put(t, db, r, titled(2, "b"))
	for range 2 {
		read(t, db, func(v *View) {
			for pattern, want := range map[rdf.Triple][]rdf.IRI{
				{}:                            {resource(1), resource(2)},
				{Subject: ada}:                {resource(1)},
				{Subject: resource(2).Term()}: {resource(2)},
				{Predicate: vocab.FOAFName}:   {resource(1)},
				{Object: rdf.String("Ada")}:   {resource(1)},
				{Predicate: vocab.DCTitle, Object: rdf.String("b")}:   {resource(2)},
				{Predicate: vocab.DCTitle, Object: rdf.String("Ada")}: {},
			} {
				result, err := v.Query().Find(t.Context(), eval.Everything, query.Query{Patterns: []rdf.Triple{pattern}}, query.Page{})
				require.NoError(t, err)
				assert.Equal(t, want, irisOf(t, v, result.Hits), "%v", pattern)
			}
			assert.True(t, v.Query().Uses(vocab.FOAFName))
			assert.False(t, v.Query().Uses(vocab.FOAFNick))
		})
		flushNow(t, db)
	}
}

func aBulkWriteIsAllOrNothing(t *testing.T, open opener) {
	db, other := open(smallChunks), open(smallChunks)
	put(t, db, titled(50, "before"))
	refusal := errors.New("refused")
	err := db.Bulk(t.Context(), func(tx *Tx) error { return errors.Join(putHundred("refused")(tx), refusal) })
	require.ErrorIs(t, err, refusal)
	assert.Equal(t, 1, count(t, other, nil))
	assert.NoFileExists(t, db.journalPath)
	read(t, other, func(v *View) { assert.Nil(t, v.Setting("kind", "key")) })

	require.NoError(t, db.Bulk(t.Context(), putHundred("after")))
	assert.Equal(t, 100, count(t, other, titleIs("after")))
	assert.Equal(t, 100, count(t, other, nil))
	assert.NoFileExists(t, db.journalPath)
	read(t, other, func(v *View) { assert.Equal(t, "after", string(v.Setting("kind", "key"))) })
}

func settingsAreSharedAndRevised(t *testing.T, open opener) {
	db, other := open(defaultTuning), open(defaultTuning)
	revisions := map[string]bool{}
	for _, value := range []string{"one", "two", ""} {
		require.NoError(t, db.Write(t.Context(), func(tx *Tx) error { return tx.SetSetting("kind", "key", []byte(value)) }))
		read(t, other, func(v *View) {
			assert.Equal(t, value, string(v.Setting("kind", "key")))
			assert.Len(t, maps.Collect(v.Settings("kind")), min(1, len(value)))
			assert.Empty(t, v.Revisions["another kind"])
			revisions[v.Revisions["kind"]] = true
		})
		db, other = other, db
	}
	assert.Len(t, revisions, 3)
}

func theEvaluatorAgreesOnWhatAnotherWrote(t *testing.T, open opener) {
	small := smallChunks
	small.tailRecords = 12
	mt := newModelTest(t, open(small), 7)
	nodes := []*DB{mt.db, open(small)}
	matches := 0
	for round := range 30 {
		mt.db = nodes[round%3%2]
		mt.write(pick(mt.generator, 1, 5, 40))
		read(t, nodes[round%2], func(v *View) { matches += mt.compare(v) })
	}
	require.Greater(t, matches, 30, "the queries should find something")
	read(t, open(small), func(v *View) { mt.compare(v) })
}

func compactingAndReindexingDisturbNoReader(t *testing.T, open opener) {
	db := open(defaultTuning)
	require.NoError(t, db.Bulk(t.Context(), putHundred("kept")))
	for _, size := range []int{20 << 20, 0} { // leaves free pages behind
		require.NoError(t, db.Write(t.Context(), func(tx *Tx) error { return tx.SetSetting("big", "", []byte(strings.Repeat("x", size))) }))
	}
	before := db.Status().Bytes
	var others sync.WaitGroup
	for writer := range 4 {
		others.Go(func() {
			for n := range 20 {
				put(t, db, titled(1000+100*writer+n, "meanwhile"))
				assert.Equal(t, 100, count(t, db, titleIs("kept")))
			}
		})
	}
	require.NoError(t, db.Compact(t.Context()))
	require.NoError(t, db.Rebuild(t.Context()))
	others.Wait()
	assert.Equal(t, 80, count(t, db, titleIs("meanwhile")))
	after := db.Status().Bytes
	assert.Less(t, after, before/3)
}
