package sparqlquery

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

// patience is how long a test waits for what must happen.
const patience = time.Minute

func newRunner(t *testing.T, limits Limits) (*Runner, Request) {
	r := New(apptest.New(t).Service, nil, limits)
	t.Cleanup(func() { // nothing is left over
		assert.Zero(t, r.waiting.Load())
		assert.Zero(t, r.spilled.Load())
		assert.True(t, r.long.TryAcquire(int64(r.limits.LongQueries)))
	})
	return r, Request{Caller: access.Operator, BaseURL: apptest.Site(t), Text: "ASK {}"}
}

// runUntil stands for a long evaluation: it polls the context until it ends, or until done says so.
func runUntil(e *Evaluation, done func() bool) error {
	for !done() {
		if _, err := e.Ask(); err != nil {
			return err
		}
		time.Sleep(time.Millisecond)
	}
	return nil
}

func TestLongQueriesWaitOrAreRefusedAndShortOnesDoNot(t *testing.T) {
	r, request := newRunner(t, Limits{LongQueries: 1, Time: patience})
	var released atomic.Bool
	var running, finished atomic.Int64
	var all sync.WaitGroup
	long := func() error {
		return r.Query(t.Context(), request, func(e *Evaluation) error {
			running.Add(1)
			defer running.Add(-1)
			return runUntil(e, released.Load)
		})
	}
	for range 1 + waitingPerSlot {
		all.Go(func() {
			assert.NoError(t, long())
			finished.Add(1)
		})
	}
	require.Eventually(t, func() bool { return r.waiting.Load() == waitingPerSlot }, patience, time.Millisecond)
	assert.EqualValues(t, 1, running.Load(), "those that wait hold no transaction")
	assert.ErrorIs(t, long(), fault.SPARQLTooManyQueries)
	assert.NoError(t, r.Query(t.Context(), request, func(*Evaluation) error { return nil }))
	assert.Zero(t, finished.Load())
	released.Store(true)
	all.Wait()
}

func TestAQueryWaitsNoLongerThanTheTimeLimit(t *testing.T) {
	r, request := newRunner(t, Limits{LongQueries: 1, Time: time.Second})
	require.True(t, r.long.TryAcquire(1))
	defer r.long.Release(1)
	err := r.Query(t.Context(), request, func(e *Evaluation) error { return runUntil(e, func() bool { return false }) })
	assert.ErrorIs(t, err, fault.SPARQLTooManyQueries)
}

func TestAQueryEndsWithItsContext(t *testing.T) {
	r, request := newRunner(t, Limits{})
	ctx, cancel := context.WithCancel(t.Context())
	err := r.Query(ctx, request, func(e *Evaluation) error {
		cancel()
		return runUntil(e, func() bool { return false })
	})
	assert.ErrorIs(t, err, context.Canceled)
}

// numbered returns a text of at least a length, in which no part repeats.
func numbered(length int) []byte {
	var text []byte
	for i := 0; len(text) < length; i++ {
		text = append(strconv.AppendInt(text, int64(i), 10), ' ')
	}
	return text
}

func writeInPieces(w io.Writer, text []byte) error {
	_, err := io.CopyBuffer(w, struct{ io.Reader }{bytes.NewReader(text)}, make([]byte, 30_000))
	return err
}

func holdsLongSlot(w io.Writer) func() bool { return w.(*stream).job.isLong.Load }

func TestAResultOfAnyLengthArrivesWhole(t *testing.T) {
	r, request := newRunner(t, Limits{})
	for _, length := range []int{0, 100, bufferMemory - 10, bufferMemory + 10, 5 * bufferMemory} {
		text := numbered(length)
		var got bytes.Buffer
		require.NoError(t, r.Stream(t.Context(), request, func(_ *Evaluation, w io.Writer) error { return writeInPieces(w, text) }, func(result io.WriterTo) error {
			assert.Equal(t, length > bufferMemory, r.spilled.Load() > 0, "whether %d bytes need a file", length)
			_, err := result.WriteTo(&got)
			return err
		}))
		assert.True(t, bytes.Equal(text, got.Bytes()), length)
	}
}

func TestAnAttemptThatIsGivenUpLeavesNothingInTheResult(t *testing.T) {
	r, request := newRunner(t, Limits{LongQueries: 1})
	require.True(t, r.long.TryAcquire(1))
	text, attempts := numbered(3*bufferMemory), 0
	var got bytes.Buffer
	require.NoError(t, r.Stream(t.Context(), request, func(e *Evaluation, w io.Writer) error {
		attempts++
		if attempts == 1 {
			defer r.long.Release(1)
		}
		require.NoError(t, writeInPieces(w, text))
		return runUntil(e, holdsLongSlot(w))
	}, func(result io.WriterTo) error {
		_, err := result.WriteTo(&got)
		return err
	}))
	assert.Equal(t, 2, attempts)
	assert.True(t, bytes.Equal(text, got.Bytes()))
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestALongResultIsSentAsItFills(t *testing.T) {
	failure := errors.New("the evaluation has failed")
	for _, outcome := range []error{nil, failure} {
		r, request := newRunner(t, Limits{Time: patience})
		text := numbered(4 * bufferMemory)
		var received atomic.Bool
		var got bytes.Buffer
		var sendErr error
		err := r.Stream(t.Context(), request, func(e *Evaluation, w io.Writer) error {
			require.NoError(t, runUntil(e, holdsLongSlot(w)))
			require.NoError(t, writeInPieces(w, text[:2*bufferMemory]))
			require.NoError(t, runUntil(e, received.Load))
			require.NoError(t, writeInPieces(w, text[2*bufferMemory:]))
			return outcome
		}, func(result io.WriterTo) error {
			_, sendErr = result.WriteTo(writerFunc(func(p []byte) (int, error) {
				received.Store(true)
				return got.Write(p)
			}))
			return sendErr
		})
		assert.Equal(t, outcome, err)
		assert.Equal(t, outcome == nil, sendErr == nil, "the sender learns of a failure")
		assert.Equal(t, outcome == nil, bytes.Equal(text, got.Bytes()))
	}
}

func TestAQueryStopsWhenItsResultCannotBeSent(t *testing.T) {
	r, request := newRunner(t, Limits{})
	failure := errors.New("the client has left")
	err := r.Stream(t.Context(), request, func(e *Evaluation, w io.Writer) error {
		require.NoError(t, runUntil(e, holdsLongSlot(w)))
		for {
			if _, err := w.Write(make([]byte, 30_000)); err != nil {
				return err
			}
		}
	}, func(io.WriterTo) error { return failure })
	assert.ErrorIs(t, err, failure)
}

func TestTheFilesOfAllResultsAreBounded(t *testing.T) {
	r, request := newRunner(t, Limits{ResultBytes: 4 * bufferMemory})
	large := func(_ *Evaluation, w io.Writer) error {
		_, err := w.Write(make([]byte, 3*bufferMemory))
		return err
	}
	stalled := 0
	var stall func(io.WriterTo) error
	stall = func(io.WriterTo) error {
		stalled++
		assert.NoError(t, r.Stream(t.Context(), request, func(*Evaluation, io.Writer) error { return nil }, func(io.WriterTo) error { return nil }))
		return r.Stream(t.Context(), request, large, stall)
	}
	assert.ErrorIs(t, r.Stream(t.Context(), request, large, stall), fault.SPARQLNoRoom)
	assert.Equal(t, 2, stalled)
}

func TestASyntaxErrorKeepsItsPlace(t *testing.T) {
	r, request := newRunner(t, Limits{})
	request.Text = "ASK {\n" + strings.Repeat(" ", 4) + "? }"
	place, ok := errors.AsType[*rdf.SyntaxError](r.Query(t.Context(), request, nil))
	require.True(t, ok)
	assert.Equal(t, [2]int{2, 5}, [2]int{place.Line, place.Column})
}
