package console

import (
	"bytes"
	"context"
	"io"
	"net"
	"sync"
)

// A remote is the server's side of a command: a proxy for its user's console.
type remote struct {
	wire    wire
	answers chan message // closed when the user has left
	asking  sync.Mutex
}

// serve runs the command of one connection. The command is cancelled when its user leaves.
func serve(ctx context.Context, connection net.Conn, run func(context.Context, *Console) int) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = connection.Close() })
	r := &remote{wire: newWire(connection), answers: make(chan message, 1)}
	c := &Console{In: stream{r, stdin}, Out: stream{r, stdout}, User: r}
	if err := r.wire.Decode(&c.Invocation); err != nil {
		return
	}
	go func() {
		defer cancel()
		defer close(r.answers)
		for {
			var m message
			if err := r.wire.Decode(&m); err != nil {
				return
			}
			select {
			case r.answers <- m:
			default: // no request is waiting for it
				return
			}
		}
	}()
	messages := newAsyncWriter(stream{r, stderr})
	c.Err = messages
	status := run(ctx, c)
	messages.close()
	_ = r.wire.Encode(message{Verb: exit, Number: int64(status)}) // if the user has left, nobody waits for it
}

func (r *remote) ask(request message) (message, error) {
	r.asking.Lock()
	defer r.asking.Unlock()
	if err := r.wire.Encode(request); err != nil {
		return message{}, err
	}
	m, ok := <-r.answers
	if !ok {
		return m, context.Canceled
	}
	return m, m.err()
}

func (r *remote) Open(name string) (*Input, error) {
	m, err := r.ask(message{Verb: open, Name: name})
	if err != nil {
		return nil, err
	}
	return &Input{ReadCloser: io.NopCloser(stream{r, m.Stream}), Path: m.Name, Size: m.Number}, nil
}

func (r *remote) AskSecret(prompt string) (string, error) {
	m, err := r.ask(message{Verb: askSecret, Name: prompt})
	return string(m.Data), err
}

// A stream is one of the user's streams or files.
type stream struct {
	remote *remote
	number int
}

func (s stream) Read(p []byte) (int, error) {
	m, err := s.remote.ask(message{Verb: read, Stream: s.number, Number: int64(len(p))})
	if m.End {
		err = io.EOF
	}
	return copy(p, m.Data), err
}

func (s stream) Write(p []byte) (int, error) {
	if _, err := s.remote.ask(message{Verb: write, Stream: s.number, Data: p}); err != nil {
		return 0, err
	}
	return len(p), nil
}

// An asyncWriter is a writer that never blocks. Progress is reported from inside a
// write, which a terminal that is paused must not hold up.
type asyncWriter struct {
	mu      sync.Mutex
	pending bytes.Buffer
	wake    chan struct{}
	done    chan struct{}
}

func newAsyncWriter(to io.Writer) *asyncWriter {
	b := &asyncWriter{wake: make(chan struct{}, 1), done: make(chan struct{})}
	go func() {
		defer close(b.done)
		for range b.wake {
			b.mu.Lock()
			text := bytes.Clone(b.pending.Bytes())
			b.pending.Reset()
			b.mu.Unlock()
			_, _ = to.Write(text) // there is nowhere to report that reporting failed
		}
	}()
	return b
}

func (b *asyncWriter) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	select {
	case b.wake <- struct{}{}:
	default:
	}
	return b.pending.Write(p)
}

func (b *asyncWriter) close() {
	close(b.wake)
	<-b.done
}
