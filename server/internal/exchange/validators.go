package exchange

import (
	"encoding/binary"
	"encoding/hex"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/strhash"
)

// validators is what a response's ETag and Last-Modified are made from.
//
// A tag is "state.variant". The state is what a write's If-Match is checked against: that of
// the resource shown, or else that of the list at the address. An address that takes no
// writes has no state. The variant tells representations apart. It is a hash of the response
// or, if that is streamed, of the request.
type validators struct {
	resource    string // the state of the resource that is shown, if one is
	modified    time.Time
	shapes      uint64 // a digest of the shapes that it is shown with
	showsOthers bool
	omitTag     bool

	listRead   bool // list, version and lastChange are set
	list       uint64
	version    uint64
	lastChange time.Time
	paged      bool // the links to other pages hold the version

	applied   bool // the headers are set and the conditions applied
	delegated bool // the handler checks the precondition itself
}

func (v *validators) listState() string { return strconv.FormatUint(v.list, 36) }

func (x *Exchange) readListState(r *resource.Reader) {
	v := &x.validators
	v.listRead, v.version = true, r.Version()
	v.list, v.lastChange = r.ListState(strings.TrimSuffix(x.Path, "/"))
}

// SetValidators says that the response shows a resource, or something that changes
// only with it. Send then gives it the resource's state and date.
func (x *Exchange) SetValidators(res *resource.Resource) {
	x.validators.resource, x.validators.modified = res.Tag(), res.Modified()
	x.validators.shapes = res.Project.ShapesDigest + res.Project.AttributesDigest
	if x.configured != nil {
		x.locateVersion(res)
	}
}

// ShowsOthers says that the response also shows other resources than the one whose
// validators it has. Its date is then that of all that the caller may see, and
// If-Modified-Since is ignored, since a change of roles has no date.
func (x *Exchange) ShowsOthers() { x.validators.showsOthers = true }

// WithholdTag keeps the response from having an ETag. Its conditions still apply.
func (x *Exchange) WithholdTag() { x.validators.omitTag = true }

// Updated returns when the resource that is shown last changed or, if there is none
// or others are shown too, any that the caller may see.
// It must not be called inside a transaction.
func (x *Exchange) Updated() (time.Time, error) {
	v := &x.validators
	if v.resource != "" && !v.showsOthers {
		return v.modified, nil
	}
	var err error
	if !v.listRead {
		err = x.Service.Read(x.Context(), x.Caller, func(r *resource.Reader) error {
			x.readListState(r)
			return nil
		})
	}
	if v.modified.After(v.lastChange) {
		return v.modified, err
	}
	return v.lastChange, err
}

// CheckList gives a list its tag before its query is evaluated, and returns an error
// if the request's conditions end it there. Call it inside Read or after it.
func (x *Exchange) CheckList(mediaType string) error {
	return x.applyTag(x.validators.listState(), x.requestVariant(mediaType), bufferLimit)
}

// wantsValidators reports whether a response with a status is still to get its validators.
func (x *Exchange) wantsValidators(status int) bool {
	if x.validators.applied || status >= http.StatusMultipleChoices {
		return false
	}
	return x.validators.resource != "" || x.isRead() && status == http.StatusOK
}

// validateBody sets the validators of a response that is wholly in memory, and applies the
// conditions of a GET.
func (x *Exchange) validateBody(mediaType string, body []byte) error {
	v := &x.validators
	state := v.resource
	if state == "" && v.listRead && x.takesWrites() {
		state = v.listState()
	}
	if err := x.setLastModified(); err != nil {
		return err
	}
	return x.applyTag(state, strhash.Sum(xxhash.Sum64(body), x.wireType(mediaType), x.Variant), len(body))
}

// validateStream is validateBody for a response that is too long to wait for.
func (x *Exchange) validateStream(mediaType string) error {
	v := &x.validators
	if v.resource == "" {
		if !v.listRead {
			return nil
		}
		return x.CheckList(mediaType)
	}
	v.showsOthers = v.showsOthers || mediaType == "application/atom+xml" // whose later entries may name their authors
	if err := x.setLastModified(); err != nil {
		return err
	}
	return x.applyTag(v.resource, x.requestVariant(mediaType)+v.shapes, bufferLimit)
}

func (x *Exchange) setLastModified() error {
	if x.validators.resource == "" {
		return nil
	}
	updated, err := x.Updated()
	if err != nil {
		return err
	}
	if now := time.Now(); updated.After(now) { // see Resource.Modified
		updated = now
	}
	x.Set("Last-Modified", updated.UTC().Format(http.TimeFormat))
	return nil
}

func (x *Exchange) takesWrites() bool {
	return strings.Contains(x.Allow, http.MethodPost) || strings.Contains(x.Allow, http.MethodPut) || strings.Contains(x.Allow, http.MethodDelete)
}

// build identifies this binary, since another may serialize the same state differently.
var build = func() uint64 {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return 0
	}
	return xxhash.Sum64String(info.String())
}()

// requestVariant returns a hash of all in the request that a response's bytes depend on.
func (x *Exchange) requestVariant(mediaType string) uint64 {
	variant := strhash.Sum(build, x.wireType(mediaType), x.Variant, x.BaseURL.Base(), x.Extension, x.Request.URL.RawQuery, x.Header("Range"))
	variant = strhash.Sum(variant, x.Request.Header["Prefer"]...)
	if !x.isRead() {
		variant += xxhash.Sum64(x.body)
	}
	if x.validators.paged {
		variant += x.validators.version
	}
	// No state covers the time, on which a predefined query may depend, the confirmations of
	// suspect links, or the other resources that are shown. Such a tag is used once only.
	if x.Named.ByName("query") != "" || x.validators.showsOthers || strings.Contains(x.Request.URL.RawQuery, "hasSuspectLink") {
		variant += uint64(time.Now().UnixNano())
	}
	return variant
}

// applyTag sets the ETag of a representation of at least a size, and applies the conditions of a GET.
func (x *Exchange) applyTag(state string, variant uint64, size int) error {
	var buf [80]byte
	var bits [resource.VariantDigits / 2]byte
	b := append(append(buf[:0], '"'), state...)
	if state != "" {
		b = append(b, '.')
	}
	binary.BigEndian.PutUint64(bits[:], variant)
	tag := string(append(hex.AppendEncode(b, bits[:]), '"'))
	x.validators.applied = true
	if !x.validators.omitTag {
		x.Set("Etag", tag)
	}
	if !x.isRead() {
		return nil
	}
	return x.checkRead(tag, size)
}
