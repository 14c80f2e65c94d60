package follow

import (
	"bytes"
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/jsonsetting"
	"oslcd/rdf"
	"oslcd/store"
)

func open(t *testing.T) *store.Store {
	s, err := store.Open(t.TempDir(), store.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, s.Close()) })
	return s
}

func TestALeaseHasOneHolderUntilItIsReleasedOrExpires(t *testing.T) {
	s := open(t)
	first, second := NewLease(s, "work"), NewLease(s, "work")
	gets := func(l *Lease) bool {
		ran := false
		held, err := l.Do(t.Context(), func(context.Context) error { ran = true; return nil })
		require.NoError(t, err)
		require.Equal(t, held, ran)
		return held
	}
	assert.True(t, gets(first))
	revision := s.SettingsRevision("")
	assert.True(t, gets(first))
	assert.False(t, gets(second))
	assert.Equal(t, revision, s.SettingsRevision(""), "neither has committed")
	assert.True(t, gets(NewLease(s, "other work")))

	first.Release(t.Context())
	assert.True(t, gets(second))
	first.Release(t.Context())
	assert.False(t, gets(first), "only the holder can release it")

	require.NoError(t, s.Update(t.Context(), func(tx *store.Tx) error {
		return jsonsetting.Put(tx, leaseKind, "work", leaseSetting{second.holder, time.Now().Add(-time.Second)})
	}))
	assert.True(t, gets(first), "its holder has crashed")
}

func TestWorkEndsWhenItsLeaseIsLost(t *testing.T) {
	t.Parallel()
	s := open(t)
	_, err := NewLease(s, "work").Do(t.Context(), func(ctx context.Context) error {
		require.NoError(t, s.Update(ctx, func(tx *store.Tx) error {
			return jsonsetting.Put(tx, leaseKind, "work", leaseSetting{"another", time.Now().Add(leaseTime)})
		}))
		<-ctx.Done()
		return ctx.Err()
	})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestASkipHoldsOnlyForTheSameCursorAndHistory(t *testing.T) {
	s, ctx := open(t), t.Context()
	write := func(text string) {
		time.Sleep(2 * time.Millisecond) // the log keeps milliseconds
		require.NoError(t, s.Update(ctx, func(tx *store.Tx) error {
			return tx.Add(rdf.Triple{Subject: rdf.IRI("urn:x:s").Term(), Predicate: "urn:x:p", Object: rdf.String(text)})
		}))
	}
	var skip Skip
	resume := func(stored uint64) (after uint64) {
		require.NoError(t, s.View(ctx, func(view *store.View) (err error) {
			after, err = skip.Resume(ctx, view, stored)
			return err
		}))
		return after
	}
	write("a")
	var backup bytes.Buffer
	require.NoError(t, s.Backup(ctx, &backup))
	write("b")
	write("c")
	require.NoError(t, s.View(ctx, func(view *store.View) (err error) {
		skip, err = NewSkip(ctx, view, 1, 3)
		return err
	}))
	assert.EqualValues(t, 3, resume(1))
	assert.EqualValues(t, 2, resume(2))

	require.NoError(t, s.Restore(ctx, &backup, store.RestoreOptions{Force: true}))
	assert.EqualValues(t, 1, resume(1))
	write("d")
	write("e")
	assert.EqualValues(t, 1, resume(1), "the same versions are other changes now")
}

func TestBackoffDoublesUpToItsLimit(t *testing.T) {
	for failures, want := range map[int]time.Duration{1: time.Second, 2: 2 * time.Second, 6: 32 * time.Second, 7: time.Minute, 1000: time.Minute} {
		assert.Equal(t, want, Backoff(failures, time.Minute))
	}
}
