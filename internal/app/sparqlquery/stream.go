package sparqlquery

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"oslcd/internal/base/fault"
)

// Stream is Query for a result that goes to a client. write writes it to a buffer, so that the
// evaluation never waits for the client, and send takes it from there.
//
// send is called at most once. For a query that is both long and has a large result it runs in
// another goroutine while write goes on, and the result's WriteTo fails if the query does. For any other
// it is called once the query has succeeded. A WriteTo that succeeds ends after write has returned.
func (r *Runner) Stream(ctx context.Context, request Request, write func(*Evaluation, io.Writer) error, send func(result io.WriterTo) error) error {
	s := &stream{job: r.newJob(request), send: send}
	s.buffer.init(r)
	defer s.buffer.release()
	defer func() { // also after a panic
		s.buffer.end(errStopped)
		s.wait()
	}()
	err := s.job.query(ctx, func(e *Evaluation) error {
		s.buffer.reset()
		return write(e, s)
	})
	if err != nil {
		return err
	}
	s.buffer.end(io.EOF)
	if s.sent == nil {
		return send(&s.buffer)
	}
	s.wait()
	return s.sendErr
}

var errStopped = errors.New("the result is incomplete")

// A stream is where a job writes its result.
type stream struct {
	job    *job
	buffer buffer
	send   func(io.WriterTo) error

	sent    chan struct{} // nil unless send runs in a goroutine; closed when it has returned
	sendErr error
}

// Write starts to send only in a long slot. From then on the job makes no other attempt, since
// all calls of SERVICE come before the first result.
func (s *stream) Write(p []byte) (int, error) {
	select {
	case <-s.sent:
		return 0, errors.Join(errStopped, s.sendErr)
	default:
	}
	n, err := s.buffer.Write(p)
	if err == nil && s.sent == nil && s.buffer.hasSpilled() && s.job.isLong.Load() {
		s.sent = make(chan struct{})
		go s.sendAll()
	}
	return n, err
}

func (s *stream) sendAll() {
	defer close(s.sent)
	defer func() { // no handler would recover it in this goroutine
		if cause := recover(); cause != nil {
			s.sendErr = &fault.PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	s.sendErr = s.send(&s.buffer)
}

func (s *stream) wait() {
	if s.sent != nil {
		<-s.sent
	}
}
