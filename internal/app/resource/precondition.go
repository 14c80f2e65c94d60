package resource

import (
	"slices"
	"strings"
	"time"

	"oslcd/internal/base/fault"
)

// A Precondition is what a write expects of a resource. The zero one always holds.
// Its tags count only by the state that they name; see StateOf.
type Precondition struct {
	Match           []string  // tags, one of which it must have; "*" is any
	NoneMatch       []string  // tags that it must not have; "*" is any
	UnmodifiedSince time.Time // counts only without Match
}

// Check returns an error unless the precondition holds of the resource.
func (p Precondition) Check(r *Resource) error {
	return p.CheckState(string(r.IRI), r.Tag(), r.Modified())
}

// CheckState is Check for anything that has a state. modified is zero if it has no date.
func (p Precondition) CheckState(name, state string, modified time.Time) error {
	matches := func(tag string) bool { return tag == "*" || StateOf(tag) == state }
	late := p.Match == nil && !p.UnmodifiedSince.IsZero() && modified.Truncate(time.Second).After(p.UnmodifiedSince)
	if late || p.Match != nil && !slices.ContainsFunc(p.Match, matches) || slices.ContainsFunc(p.NoneMatch, matches) {
		return fault.ConcurrentChange.With(name, `"`+state+`"`)
	}
	return nil
}

// VariantDigits is the length of the part of an entity tag that distinguishes the
// representations of one state. It follows the state, after a dot.
const VariantDigits = 16

// StateOf returns the state that an entity tag names, which is the same for all
// representations. A tag of release 1 is a state alone.
func StateOf(tag string) string {
	tag, _ = SplitTag(tag)
	if state, variant, found := strings.Cut(tag, "."); found && len(variant) == VariantDigits {
		return state
	}
	return tag
}

// SplitTag returns an entity tag without the suffixes that compression adds, here or
// in a proxy, and the content coding that the last of them names. It also drops the
// quotes, which scripts for Jazz leave out, and the W/ that proxies such as nginx add.
func SplitTag(tag string) (bare, coding string) {
	bare = strings.Trim(strings.TrimPrefix(tag, "W/"), `"`)
	for {
		dash := strings.LastIndexByte(bare, '-')
		suffix := bare[dash+1:]
		if dash < 0 || suffix != "gzip" && suffix != "br" && suffix != "zstd" && suffix != "deflate" {
			return bare, coding
		}
		if coding == "" {
			coding = suffix
		}
		bare = strings.TrimSuffix(bare[:dash], "-") // Jetty writes two dashes
	}
}
