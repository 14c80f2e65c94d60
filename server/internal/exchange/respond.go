package exchange

import (
	"bytes"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"oslcd/internal/base/fault"
)

const (
	// A response up to this size is sent in one piece, with its length. Until
	// then a failure can still become an error response.
	bufferLimit = 256 << 10
	// A client has this long to take each further piece of a long response.
	writeTimeout = time.Minute
)

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }} //nolint:forbidigo // sync.Pool's signature

// SendStatus sends a response without a body.
func (x *Exchange) SendStatus(status int) {
	if x.configured != nil {
		x.keepConfigurationInLocation(status)
	}
	for _, announce := range x.Announcers {
		announce(x, status)
	}
	if x.ResponseType() == nTriplesType && x.wireType(nTriplesType) == plainType {
		x.Set("Content-Type", plainType+"; charset=utf-8")
	}
	x.Status = status
	x.Response.WriteHeader(status)
}

// Send sends the response that write produces, with its validators. If write fails
// before much is written, nothing has been sent. For a GET it also applies the request's
// conditions, and may return ErrNotModified. It must not be called inside a transaction.
func (x *Exchange) Send(status int, mediaType string, write func(io.Writer) error) error {
	out := &output{x: x, status: status, mediaType: mediaType, buffer: buffers.Get().(*bytes.Buffer)}
	defer func() {
		out.buffer.Reset()
		buffers.Put(out.buffer)
	}()
	switch err := write(out); {
	case out.err != nil:
		return out.err
	case err != nil || x.Status != 0:
		return err
	}
	return x.SendBytes(status, mediaType, out.buffer.Bytes())
}

// SendBytes is Send for a body that is in memory.
func (x *Exchange) SendBytes(status int, mediaType string, body []byte) error {
	if x.wantsValidators(status) {
		if err := x.validateBody(mediaType, body); err != nil {
			return err
		}
	}
	x.Set("Content-Length", strconv.Itoa(len(body)))
	x.sendHeader(status, mediaType)
	if len(body) > bufferLimit {
		return x.writeChunks(body)
	}
	return x.write(body)
}

// writeChunks sends part of a long response.
func (x *Exchange) writeChunks(p []byte) error {
	for chunk := range slices.Chunk(p, bufferLimit) {
		// An embedder's ResponseWriter may have no deadline to set.
		_ = http.NewResponseController(x.Response).SetWriteDeadline(time.Now().Add(writeTimeout))
		if err := x.write(chunk); err != nil {
			return err
		}
	}
	return nil
}

// An output collects a response, and streams it once it is long.
type output struct {
	x         *Exchange
	status    int
	mediaType string
	buffer    *bytes.Buffer
	err       error // that ended the response
}

func (o *output) Write(p []byte) (int, error) {
	if o.x.Status == 0 && o.err == nil {
		if o.buffer.Len()+len(p) <= bufferLimit {
			return o.buffer.Write(p)
		}
		o.err = o.beginStream()
	}
	if o.err == nil {
		o.err = o.x.writeChunks(p)
	}
	if o.err != nil {
		return 0, o.err
	}
	return len(p), nil
}

func (o *output) beginStream() error {
	if o.x.wantsValidators(o.status) {
		if err := o.x.validateStream(o.mediaType); err != nil {
			return err
		}
	}
	o.x.sendHeader(o.status, o.mediaType)
	return o.x.writeChunks(o.buffer.Bytes())
}

func (x *Exchange) sendHeader(status int, mediaType string) {
	// A browser that is shown XML must not run the XHTML that a literal holds.
	if !isPlainData(mediaType) && x.Response.Header()["Content-Security-Policy"] == nil {
		x.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:")
	}
	// Only text/ needs the charset. Some clients compare other types as whole strings.
	if strings.HasPrefix(mediaType, "text/") {
		mediaType += "; charset=utf-8"
	}
	x.Set("Content-Type", mediaType)
	x.SendStatus(status)
}

// isPlainData reports whether browsers never run scripts in a media type.
func isPlainData(mediaType string) bool {
	return mediaType == "text/turtle" || mediaType == "application/json" || mediaType == "application/ld+json"
}

// StatusOf returns the status code of a kind of refusal, in a protocol that does
// not rule otherwise.
func StatusOf(kind fault.Kind) int {
	return [...]int{
		fault.Internal:         http.StatusInternalServerError,
		fault.Malformed:        http.StatusBadRequest,
		fault.Missing:          http.StatusBadRequest,
		fault.Conflict:         http.StatusConflict,
		fault.Stale:            http.StatusPreconditionFailed,
		fault.NotFound:         http.StatusNotFound,
		fault.Gone:             http.StatusGone,
		fault.Unauthenticated:  http.StatusUnauthorized,
		fault.Forbidden:        http.StatusForbidden,
		fault.MethodNotAllowed: http.StatusMethodNotAllowed,
		fault.NotAcceptable:    http.StatusNotAcceptable,
		fault.UnsupportedMedia: http.StatusUnsupportedMediaType,
		fault.TooLarge:         http.StatusRequestEntityTooLarge,
		fault.TooMany:          http.StatusTooManyRequests,
		fault.Unavailable:      http.StatusServiceUnavailable,
		fault.NoSpace:          http.StatusInsufficientStorage,
	}[kind]
}

// Message returns a refusal's text in the client's language, and says which that is.
func (x *Exchange) Message(refusal *fault.Error) string {
	language := x.Language()
	x.Set("Content-Language", language.Tag())
	return refusal.In(language)
}
