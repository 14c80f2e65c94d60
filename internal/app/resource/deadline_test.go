package resource

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALazyDeadlineExpiresWithoutATimer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx := &lazyDeadline{Context: t.Context(), deadline: time.Now().Add(time.Minute)}
		defer ctx.release()
		time.Sleep(time.Minute - time.Second)
		require.NoError(t, ctx.Err())
		assert.Nil(t, ctx.timed)
		time.Sleep(time.Second)
		require.ErrorIs(t, ctx.Err(), context.DeadlineExceeded)
		<-ctx.Done()
	})
}

func TestALazyDeadlineWakesThoseWhoWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		ctx := &lazyDeadline{Context: t.Context(), deadline: began.Add(time.Minute)}
		defer ctx.release()
		child, cancel := context.WithCancel(ctx)
		defer cancel()
		<-child.Done()
		assert.Equal(t, time.Minute, time.Since(began))
		assert.ErrorIs(t, child.Err(), context.DeadlineExceeded)
	})
}

func TestALazyDeadlineFollowsItsParent(t *testing.T) {
	soon := time.Now().Add(time.Hour)
	parent, cancel := context.WithDeadline(t.Context(), soon)
	ctx := &lazyDeadline{Context: parent, deadline: soon.Add(time.Hour)}
	defer ctx.release()
	deadline, _ := ctx.Deadline()
	assert.Equal(t, soon, deadline)
	cancel()
	assert.ErrorIs(t, ctx.Err(), context.Canceled)
}
