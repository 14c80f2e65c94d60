package exchange

import (
	"bytes"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"oslcd/internal/fault"
)

const (
	// A response up to this size is sent in one piece, with its length. Until
	// then a failure can still become an error response.
	bufferLimit = 256 << 10
	// A client has this long to take each further piece of a long response.
	writePatience = time.Minute
)

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }} //nolint:forbidigo // sync.Pool's signature

// SendStatus sends a response without a body.
func (x *Exchange) SendStatus(status int) {
	for _, announce := range x.Announcers {
		announce(x, status)
	}
	x.Status = status
	x.Response.WriteHeader(status)
}

// Send sends the response that write produces. If write fails before much is
// written, nothing has been sent. It must not be called inside a transaction.
func (x *Exchange) Send(status int, mediaType string, write func(io.Writer) error) error {
	out := &output{x, status, mediaType, buffers.Get().(*bytes.Buffer)}
	defer func() {
		out.buffer.Reset()
		buffers.Put(out.buffer)
	}()
	if err := write(out); err != nil || x.Status != 0 {
		return err
	}
	x.Set("Content-Length", strconv.Itoa(out.buffer.Len()))
	return out.begin()
}

// SendBytes is Send for a body that is at hand.
func (x *Exchange) SendBytes(status int, mediaType string, body []byte) error {
	return x.Send(status, mediaType, func(w io.Writer) error {
		_, err := w.Write(body)
		return err
	})
}

type output struct {
	x         *Exchange
	status    int
	mediaType string
	buffer    *bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	if o.x.Status == 0 {
		if o.buffer.Len()+len(p) <= bufferLimit {
			return o.buffer.Write(p)
		}
		if err := o.begin(); err != nil {
			return 0, err
		}
	}
	// An embedder's ResponseWriter may have no deadline to set.
	_ = http.NewResponseController(o.x.Response).SetWriteDeadline(time.Now().Add(writePatience))
	return o.x.write(p)
}

func (o *output) begin() error {
	// A browser that is shown XML must not run the XHTML that a literal holds.
	if !isInert(o.mediaType) && o.x.Response.Header()["Content-Security-Policy"] == nil {
		o.x.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:")
	}
	// Only text/ needs the charset. Some clients compare other types as whole strings.
	if strings.HasPrefix(o.mediaType, "text/") {
		o.mediaType += "; charset=utf-8"
	}
	o.x.Set("Content-Type", o.mediaType)
	o.x.SendStatus(o.status)
	_, err := o.x.write(o.buffer.Bytes())
	return err
}

// isInert reports whether browsers are sure to take a media type for mere text.
func isInert(mediaType string) bool {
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
