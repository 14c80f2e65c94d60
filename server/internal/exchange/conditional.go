package exchange

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"oslcd/internal/ops"
)

// tags returns the entity tags in a header, without quotes, or nil if it is
// absent. Scripts written for Jazz send them bare, and proxies that compress
// make them weak, so neither matters.
func (x *Exchange) tags(header string) (tags []string) {
	for _, line := range x.Request.Header[header] {
		for tag := range strings.SplitSeq(line, ",") {
			if tag = strings.TrimSpace(tag); tag != "" {
				tags = append(tags, bareTag(tag))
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

// Precondition returns what the request expects of the resource that it changes.
func (x *Exchange) Precondition() ops.Precondition {
	return ops.Precondition{Match: x.tags("If-Match"), NoneMatch: x.tags("If-None-Match"), UnmodifiedSince: x.date("If-Unmodified-Since")}
}

// SetValidators sends a resource's ETag and Last-Modified.
func (x *Exchange) SetValidators(resource *ops.Resource) {
	x.Set("Etag", `"`+resource.Tag()+`"`)
	x.Set("Last-Modified", httpDate(resource.Changed))
}

// httpDate is Format(http.TimeFormat) without the reading of a layout.
func httpDate(t time.Time) string {
	t = t.UTC()
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	b := []byte("Mon, 00 Jan 0000 00:00:00 GMT")
	copy(b, t.Weekday().String()[:3])
	copy(b[8:], month.String()[:3])
	for _, pair := range [...][2]int{{5, day}, {12, year / 100}, {14, year % 100}, {17, hour}, {20, minute}, {23, second}} {
		b[pair[0]], b[pair[0]+1] = byte('0'+pair[1]/10), byte('0'+pair[1]%10)
	}
	return string(b)
}

// Unchanged sends a resource's validators and applies the conditions of a GET.
// It reports true if it has answered that the client's copy is still good.
func (x *Exchange) Unchanged(resource *ops.Resource) (bool, error) {
	x.SetValidators(resource)
	condition := x.Precondition()
	cached := condition.NoneMatch
	if condition.NoneMatch = nil; condition.Match != nil || !condition.UnmodifiedSince.IsZero() {
		if err := condition.Check(resource); err != nil {
			return false, err
		}
	}
	since := x.date("If-Modified-Since")
	if cached == nil && (since.IsZero() || resource.Changed.Truncate(time.Second).After(since)) ||
		cached != nil && !slices.Contains(cached, resource.Tag()) && !slices.Contains(cached, "*") {
		return false, nil
	}
	x.SendStatus(http.StatusNotModified)
	return true, nil
}

// HasCopy reports whether the request is a GET or a HEAD whose If-None-Match has an
// entity tag, given as the header ETag would give it.
func (x *Exchange) HasCopy(tag string) bool {
	cached := x.tags("If-None-Match")
	return cached != nil && (x.Request.Method == http.MethodGet || x.Request.Method == http.MethodHead) &&
		(slices.Contains(cached, bareTag(tag)) || slices.Contains(cached, "*"))
}

func bareTag(tag string) string { return strings.Trim(strings.TrimPrefix(tag, "W/"), `"`) }
