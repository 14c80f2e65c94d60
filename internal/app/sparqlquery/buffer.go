package sparqlquery

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"sync"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
)

// bufferMemory is how much of a result is kept in memory.
const bufferMemory = 256 << 10

var memoryPool = sync.Pool{New: func() any { return new(bytes.Buffer) }} //nolint:forbidigo // sync.Pool's signature

// A buffer holds a result: its end in memory, and all before that in a temporary file. One
// goroutine may write to it while another is in WriteTo, and the first never waits for the second.
type buffer struct {
	runner *Runner
	memory *bytes.Buffer // the writer's, until the end
	file   tempfile.File // opened when the memory is first full

	mu      sync.Mutex
	changed sync.Cond
	size    int64 // of the file
	ended   error // io.EOF once the result is complete
}

func (b *buffer) init(r *Runner) {
	b.runner, b.memory, b.changed.L = r, memoryPool.Get().(*bytes.Buffer), &b.mu
}

func (b *buffer) hasSpilled() bool { return b.size > 0 }

func (b *buffer) Write(p []byte) (int, error) {
	if limit := b.runner.limits.ResultBytes; b.size+int64(b.memory.Len()+len(p)) > limit {
		return 0, fault.SPARQLResultTooLarge.With(strconv.FormatInt(limit, 10))
	}
	if b.memory.Len()+len(p) <= bufferMemory {
		return b.memory.Write(p)
	}
	if err := b.spill(b.memory.Bytes()); err != nil {
		return 0, err
	}
	b.memory.Reset()
	if err := b.spill(p); err != nil {
		return 0, err
	}
	return len(p), nil
}

// spill appends to the file.
func (b *buffer) spill(p []byte) (err error) {
	r, length := b.runner, int64(len(p))
	if b.file.File == nil {
		b.file, err = tempfile.Create(r.service.Store().Status().Dir)
		if err != nil {
			return fault.SPARQLNoRoom.With().Because(err)
		}
	}
	total := r.spilled.Add(length)
	if total/2 > r.limits.ResultBytes {
		err = errors.New("the results of all queries together are over their limit")
	} else {
		_, err = b.file.WriteAt(p, b.size)
	}
	if err != nil {
		r.spilled.Add(-length)
		return fault.SPARQLNoRoom.With().Because(err)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.size += length
	b.changed.Signal()
	return nil
}

// end says that nothing more is written, and why. Only the first call counts.
func (b *buffer) end(cause error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.ended == nil {
		b.ended = cause
	}
	b.changed.Signal()
}

// WriteTo writes the result as it arrives, until its end.
func (b *buffer) WriteTo(w io.Writer) (written int64, err error) {
	var chunk []byte
	for {
		size, ended := b.waitForMore(written)
		switch {
		case ended != nil && !errors.Is(ended, io.EOF):
			return written, ended
		case size == written:
			n, err := w.Write(b.memory.Bytes())
			return written + int64(n), err
		case chunk == nil:
			chunk = make([]byte, bufferMemory/4)
		}
		n, err := b.file.ReadAt(chunk[:min(int64(len(chunk)), size-written)], written)
		if err == nil {
			n, err = w.Write(chunk[:n])
			written += int64(n)
		}
		if err != nil {
			return written, err
		}
	}
}

// waitForMore waits until the file is longer than offset, or the result has ended.
func (b *buffer) waitForMore(offset int64) (size int64, ended error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for b.size == offset && b.ended == nil {
		b.changed.Wait()
	}
	return b.size, b.ended
}

// reset empties a buffer that nobody reads.
func (b *buffer) reset() {
	b.memory.Reset()
	if b.file.File != nil {
		_ = b.file.Close() // its content is of no more use
		b.runner.spilled.Add(-b.size)
		b.file.File, b.size = nil, 0
	}
}

func (b *buffer) release() {
	b.reset()
	memoryPool.Put(b.memory)
}
