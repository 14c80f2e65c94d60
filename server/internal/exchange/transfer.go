package exchange

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/compress/gzhttp"
	"github.com/klauspost/compress/gzip"

	"oslcd/internal/base/fault"
)

// storeTimeout is how long the server may take to store a streamed body and answer.
const storeTimeout = 10 * time.Minute

// Stream returns the request's body, decompressed, for reading it once in constant memory. It
// may take as long as it keeps coming. Over the limit, announced or not, the error is tooLarge.
func (x *Exchange) Stream(limit int64, tooLarge error) (io.Reader, error) {
	if x.Request.ContentLength > limit {
		return nil, tooLarge
	}
	var body io.Reader = &streamedBody{x: x, from: x.Request.Body}
	if x.bodyErr != nil {
		return nil, x.bodyErr
	} else if x.body != nil { // a form's body, which was searched for a signature
		return Limited(bytes.NewReader(x.body), limit, tooLarge), nil
	}
	switch coding := strings.ToLower(x.Header("Content-Encoding")); coding {
	case "", "identity":
	case "gzip", "x-gzip":
		unzipped, err := gzip.NewReader(Limited(body, limit, tooLarge))
		if err != nil {
			return nil, AsBrokenBody(err)
		}
		body = unzipped
	default:
		return nil, fault.UnreadableCoding.With(strconv.Quote(coding))
	}
	return Limited(body, limit, tooLarge), nil
}

// Limited returns a reader of part of a request's body that fails with tooLarge
// after a number of bytes. Its other errors blame the client.
func Limited(from io.Reader, limit int64, tooLarge error) io.Reader {
	return &limitedBody{from: from, left: limit, tooLarge: tooLarge}
}

type limitedBody struct {
	from     io.Reader
	left     int64
	tooLarge error
}

func (b *limitedBody) Read(p []byte) (int, error) {
	n, err := b.from.Read(p)
	b.left -= int64(n)
	switch {
	case b.left < 0:
		return 0, b.tooLarge
	case err == nil || err == io.EOF: // a wrapped one is a failure
		return n, err
	}
	return n, AsBrokenBody(err)
}

// AsBrokenBody blames the client for an error in reading a body, unless that is a refusal already.
func AsBrokenBody(err error) error {
	if fault.Of(err).Kind() != fault.Internal {
		return fault.Of(err)
	}
	return fault.BodyBroken.With(describeReadError(err))
}

// A streamedBody extends the connection's deadlines while bytes arrive.
type streamedBody struct {
	x     *Exchange
	from  io.Reader
	due   int // the bytes until the next extension
	ended bool
}

func (b *streamedBody) Read(p []byte) (int, error) {
	if b.ended {
		return 0, io.EOF
	}
	if b.due <= 0 {
		b.due = smallBody
		b.extend(time.Now().Add(readTimeout))
	}
	b.x.pause()
	n, err := b.from.Read(p)
	b.x.resume()
	b.due -= n
	if errors.Is(err, io.EOF) {
		b.ended = true
		b.extend(time.Time{}) // or the deadline would end the request
	}
	return n, err
}

func (b *streamedBody) extend(reading time.Time) {
	// An embedder's ResponseWriter may have no deadlines to set.
	controller := http.NewResponseController(b.x.Response)
	_ = controller.SetReadDeadline(reading)
	_ = controller.SetWriteDeadline(time.Now().Add(storeTimeout))
}

// SendContent sends bytes as they are, in constant memory, with the ranges and conditions that the
// request asks for. The caller has set Content-Type and Etag. It must not be called inside a transaction.
func (x *Exchange) SendContent(content io.ReadSeeker, modified time.Time) error {
	if len(x.Request.Header["Accept-Encoding"]) > 0 { // only then is there a wrapper, which removes this header
		x.Set(gzhttp.HeaderNoCompression, "1")
	}
	if x.mayGoBackInTime() {
		modified = time.Time{}
	}
	in, out := &watchedContent{ReadSeeker: content, failed: make(chan error, 1)}, &contentWriter{x: x}
	http.ServeContent(out, x.Request, "", modified, in)
	select {
	case err := <-in.failed:
		return err
	default:
		return nil
	}
}

// watchedContent keeps the error of a read, which http.ServeContent drops. For
// several ranges that reads in a goroutine of its own.
type watchedContent struct {
	io.ReadSeeker
	failed chan error
}

func (c *watchedContent) Read(p []byte) (int, error) {
	n, err := c.ReadSeeker.Read(p)
	if err != nil && !errors.Is(err, io.EOF) && len(c.failed) == 0 {
		c.failed <- err
	}
	return n, err
}

// A contentWriter lets http.ServeContent answer as other handlers do.
type contentWriter struct{ x *Exchange }

func (w *contentWriter) Header() http.Header { return w.x.Response.Header() }

func (w *contentWriter) WriteHeader(status int) {
	if status >= http.StatusBadRequest {
		delete(w.Header(), "Content-Disposition")
		w.x.Set("Cache-Control", "no-store")
	}
	w.x.SendStatus(status)
}

func (w *contentWriter) Write(p []byte) (int, error) {
	if err := w.x.writeChunks(p); err != nil {
		return 0, err
	}
	return len(p), nil
}
