package store_test

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
)

func TestTombstonesAreListedNewestFirstInEachConfiguration(t *testing.T) {
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		put := func(tx *store.Tx, project string, name rdf.IRI) error {
			r := titled(project, "urn:"+name, "a")
			r.UUID = uuid.UUID{name[0]}
			return tx.Put(r)
		}
		var baseline, stream store.Configuration
		update(t, writer, func(tx *store.Tx) error {
			return errors.Join(put(tx, "p", "a"), put(tx, "p", "b"), put(tx, "p", "c"), put(tx, "p", "d"), put(tx, "q", "e"), tx.Put(titled("p", pump, "no UUID")),
				tx.Delete("urn:b"), tx.Delete("urn:e"), tx.Delete(pump), tx.Delete("urn:a"))
		})
		update(t, writer, func(tx *store.Tx) (err error) {
			if baseline, err = tx.AddBaseline("p", store.Main); err == nil {
				stream, err = tx.AddStream(baseline.ID)
			}
			return err
		})
		index := func(round int) { // a long tail is indexed with the write that follows it
			for _, count := range []int{5000, 1} {
				update(t, writer, func(tx *store.Tx) (err error) {
					for i := 0; i < count && err == nil; i++ {
						err = tx.Put(titled("filler", rdf.IRI("urn:filler:"+strconv.Itoa(i)), strconv.Itoa(count+round)))
					}
					return err
				})
			}
		}
		index(1)
		update(t, writer, func(tx *store.Tx) error {
			in, err := tx.At(stream.ID)
			if err != nil {
				return err
			}
			return errors.Join(put(tx, "p", "b"), tx.Delete("urn:c"), put(in, "p", "a"), in.Delete("urn:d"))
		})
		check := func(v *store.View) {
			names := func(v *store.View, at store.ConfigurationID, r store.TombstoneRange) (names string) {
				v, err := v.At(at)
				require.NoError(t, err)
				for _, h := range collect(t, v.Tombstones(t.Context(), r)) {
					names += strings.TrimPrefix(string(h.IRI), "urn:")
				}
				return names
			}
			p, both := []string{"p"}, []string{"p", "q"}
			assert.Equal(t, "ca", names(v, store.Main, store.TombstoneRange{Projects: p}))
			assert.Equal(t, "cae", names(v, store.Main, store.TombstoneRange{Projects: both}))
			assert.Equal(t, "ae", names(v, store.Main, store.TombstoneRange{Projects: both, UpTo: 10}))
			assert.Equal(t, "e", names(v, store.Main, store.TombstoneRange{Projects: both, UpTo: 9}))
			assert.Equal(t, "e", names(v.In(store.Scope{Projects: []string{"q"}}), store.Main, store.TombstoneRange{Projects: both}))
			assert.Equal(t, "ab", names(v, baseline.ID, store.TombstoneRange{Projects: p}))
			assert.Equal(t, "db", names(v, stream.ID, store.TombstoneRange{Projects: p}))
			for name, want := range map[byte]string{'a': "a", 'b': "", 'c': "c", 'd': "", 'e': ""} {
				assert.Equal(t, want, names(v, store.Main, store.TombstoneRange{Projects: p, UUID: uuid.UUID{name}}))
			}
			assert.Equal(t, "b", names(v, baseline.ID, store.TombstoneRange{Projects: p, UUID: uuid.UUID{'b'}}))
		}
		view(t, reader, check)
		index(2)
		view(t, reader, check)
	})
}
