package engine

import (
	"errors"
	"strconv"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

func numbered(n int) *record.Record {
	r := titled(n, strconv.Itoa(100_000+n))
	r.UUID, r.Origin = uuid.NewSHA1(uuid.NameSpaceURL, []byte(r.IRI)), "urn:old:"+r.IRI
	return r
}

func TestALongWriteFindsItsRecordsByUUIDAndOrigin(t *testing.T) {
	db := openTest(t, t.TempDir(), defaultTuning)
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) (err error) {
		for n := range 100 {
			r := numbered(n)
			found := func(want bool) {
				byUUID, uuidErr := recordLoader(tx.View)(tx.Query().ByUUID(&eval.Everything, r.UUID))
				byOrigin, originErr := recordLoader(tx.View)(tx.Query().ByOrigin(&eval.Everything, r.Origin))
				if !want {
					assert.Equal(t, []error{ErrNotFound, ErrNotFound}, []error{uuidErr, originErr})
				} else if assert.NoError(t, errors.Join(uuidErr, originErr)) {
					assert.Equal(t, []rdf.IRI{r.IRI, r.IRI}, []rdf.IRI{byUUID.IRI, byOrigin.IRI})
				}
			}
			found(false)
			err = errors.Join(err, tx.Put(r))
			found(true)
			err = errors.Join(err, tx.Delete(r.IRI))
			found(false)
			err = errors.Join(err, tx.Put(numbered(n)))
			found(true)
		}
		assert.True(t, tx.Query().IsTailIndexed())
		return err
	}))
}

// The work is counted in steps, of which reading a record or a key is one.
func TestTheQueriesOfALongWriteReadNeitherAllItsRecordsNorAllKeys(t *testing.T) {
	const size = 1000
	db := openTest(t, t.TempDir(), defaultTuning)
	for half := range 2 {
		require.NoError(t, db.Write(t.Context(), func(tx *Tx) (err error) {
			var steps uint
			for n := half * size; n < (half+1)*size; n++ {
				r := numbered(n)
				err = errors.Join(err, tx.Put(r))
				title := []rdf.Term{r.Graph[0].Object}
				matches, countErr := tx.Query().Count(t.Context(), eval.Everything, query.Or{query.And{
					query.Compare{Property: vocab.DCTitle, Operator: query.LessOrEqual, Values: title},
					query.Compare{Property: vocab.DCTitle, Operator: query.GreaterOrEqual, Values: title},
				}, query.Equals(vocab.DCSubject, title...)})
				assert.NoError(t, countErr)
				assert.Equal(t, 1, matches)
				steps = tx.Query().Steps
			}
			assert.Less(t, steps, uint(size/10))
			return err
		}))
		flushNow(t, db)
	}
}
