package exchange

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/gzhttp"

	"oslcd/internal/app/resource"
)

// ErrNotModified ends a GET whose client has the representation already. Handlers
// return it as they would any error, and the router answers 304.
var ErrNotModified = errors.New("the client's copy is current")

// GzipSuffix ends the entity tag of a response that this server compresses.
const GzipSuffix = "-gzip"

// tags returns the entity tags in a header, without quotes, or nil if it is absent.
func (x *Exchange) tags(header string) (tags []string) {
	for _, line := range x.Request.Header[header] {
		for tag := range strings.SplitSeq(line, ",") {
			tag = strings.TrimSpace(tag)
			if tag != "" {
				tags = append(tags, strings.Trim(strings.TrimPrefix(tag, "W/"), `"`))
			}
		}
	}
	return tags
}

func (x *Exchange) date(header string) (date time.Time) {
	if text := x.Header(header); text != "" {
		date, _ = http.ParseTime(text) // a malformed date is ignored, as HTTP says
	}
	return date
}

func (x *Exchange) isRead() bool {
	return x.Request.Method == http.MethodGet || x.Request.Method == http.MethodHead
}

func (x *Exchange) hasPrecondition() bool {
	header := x.Request.Header
	return header["If-Match"] != nil || header["If-None-Match"] != nil || header["If-Unmodified-Since"] != nil
}

// Precondition returns what the request expects of the resource that it changes.
// A handler that calls it must have it checked. For any other handler, Write does.
func (x *Exchange) Precondition() resource.Precondition {
	x.validators.delegated = true
	return x.precondition()
}

// precondition returns the request's conditions. It replaces a current tag of the list at
// the request's own address by "*", since that tag covers everything in the list.
func (x *Exchange) precondition() resource.Precondition {
	p := resource.Precondition{Match: x.tags("If-Match"), NoneMatch: x.tags("If-None-Match"), UnmodifiedSince: x.date("If-Unmodified-Since")}
	for _, tags := range [...][]string{p.Match, p.NoneMatch} {
		for i, tag := range tags {
			if x.validators.listRead && !x.isRead() && resource.StateOf(tag) == x.validators.listState() {
				tags[i] = "*"
			}
		}
	}
	return p
}

// writeIf makes a write, and refuses it unless the request's precondition held before it. An
// error of the write itself takes precedence, as HTTP and LDP say.
func (x *Exchange) writeIf(w *resource.Writer, write func(*resource.Writer) error) error {
	if !x.hasPrecondition() {
		return write(w)
	}
	x.readListState(w.Reader)
	refusal := x.checkTarget(w.Reader, x.precondition())
	if err := write(w); err != nil || x.validators.delegated {
		return err
	}
	return refusal
}

// checkTarget checks a precondition of the resource that the path is on or below,
// or else of the list at the path.
func (x *Exchange) checkTarget(r *resource.Reader, p resource.Precondition) error {
	if !strings.HasPrefix(x.Route, ResourcePath) {
		return p.CheckState(x.Path, x.validators.listState(), time.Time{})
	}
	res, err := r.Get(x.ResourceIRI())
	if err != nil {
		return err
	}
	return p.Check(res)
}

// CheckPost checks the precondition of a POST that may never call Write: a query, a prefill,
// an upload or a form of administration. A query only reads, and so has no use for
// If-None-Match.
func (x *Exchange) CheckPost() error {
	isQuery := x.ContentType() == FormType && strings.HasPrefix(x.Route, CollectionPath) || x.PostsSPARQLQuery()
	if !x.hasPrecondition() || strings.HasPrefix(x.Route, ResourcePath) || x.Route == CollectionPath && !isQuery {
		return nil
	}
	return x.Read(func(r *resource.Reader) error {
		if x.Named.ByName("collection") != "" {
			if _, err := x.CollectionIn(r); err != nil {
				return nil //nolint:nilerr // the handler refuses that, in its own protocol
			}
		}
		p := x.precondition()
		if isQuery {
			p.NoneMatch = nil
		}
		return x.checkTarget(r, p)
	})
}

// checkRead applies the conditions of a GET, in the order of RFC 9110, 13.2.2, to a
// representation with a tag and at least a size.
func (x *Exchange) checkRead(tag string, size int) error {
	v := &x.validators
	if !x.hasPrecondition() && x.Request.Header["If-Modified-Since"] == nil {
		return nil
	}
	p := x.precondition()
	cached := p.NoneMatch
	p.NoneMatch = nil
	if err := p.CheckState(x.Path, resource.StateOf(tag), v.modified); err != nil {
		return err
	}
	own, _ := resource.SplitTag(tag)
	for _, candidate := range cached {
		// A compressed copy is of use only to a client that still takes its coding.
		if bare, coding := resource.SplitTag(candidate); bare == own && (coding == "" || x.acceptsCoding(coding)) {
			return x.notModified(candidate)
		}
	}
	since := x.date("If-Modified-Since")
	dated := cached == nil && !since.IsZero() && !v.modified.IsZero() && !v.showsOthers && !x.mayGoBackInTime()
	if !slices.Contains(cached, "*") && (!dated || v.modified.Truncate(time.Second).After(since)) {
		return nil
	}
	if size >= gzhttp.DefaultMinSize && x.Request.Method == http.MethodGet && x.acceptsCoding("gzip") {
		own += GzipSuffix
	}
	return x.notModified(own)
}

// notModified names the copy that the client is to use.
func (x *Exchange) notModified(tag string) error {
	if !x.validators.omitTag {
		x.Set("Etag", `"`+tag+`"`)
	}
	return ErrNotModified
}

func (x *Exchange) acceptsCoding(coding string) bool {
	codings := parseAccept(strings.Join(x.Request.Header["Accept-Encoding"], ","))
	return slices.ContainsFunc(codings, func(r MediaRange) bool { return r.Name == coding && r.Quality > 0 })
}
