package resource

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/base/fault"
	"oslcd/store"
	"oslcd/store/record"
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
		return fault.ChangedMeanwhile.With(name, `"`+state+`"`)
	}
	return nil
}

// VariantDigits is the length of the part of an entity tag that tells apart the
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

// ListState returns a number that changes whenever the list at an address may: with
// who asks, and with the shapes, projects and records that they may see. It is the same
// on every node. It also returns when one of those records last changed.
func (r *Reader) ListState(address string) (uint64, time.Time) {
	version, changed := r.latestVisibleChange()
	var digest xxhash.Digest
	// The time tells apart the versions that a restored backup repeats.
	digest.ResetWithSeed(r.Catalog.Projects[0].ShapesDigest + uint64(changed.UnixMilli())<<24 + version)
	add := func(parts ...string) {
		for _, part := range parts {
			_, _ = digest.WriteString(part) // which never fails
			_, _ = digest.WriteString("\x00")
		}
	}
	add(address, string(r.Caller.Person), r.ScopeKey())
	for _, project := range r.Catalog.Projects {
		if r.scope.Has(project.Key) {
			add(project.Key, project.Title, project.WorkflowDigest)
		}
	}
	return digest.Sum64(), changed
}

// latestVisibleChange returns the version and the time of the latest change that the caller sees,
// or 0 and the Unix epoch. To bound its cost it gives up on a long run of hidden
// changes, and returns one of them, which stays the same for many more.
func (r *Reader) latestVisibleChange() (uint64, time.Time) {
	const run = 128
	oldest := (max(r.Version(), run) - run) / run * run
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{After: oldest, Reverse: true, OmitTriples: true}) {
		if err != nil {
			return r.Version(), time.UnixMilli(0).UTC() // the query that follows reports it
		}
		return change.Version, change.Time
	}
	if change, _ := ChangeAt(r.Context, r.all, oldest, false); change != nil {
		return change.Version, change.Time
	}
	return 0, time.UnixMilli(0).UTC()
}

// ChangeAt returns the change with a version, without its triples, or nil if a view does not have it.
func ChangeAt(ctx context.Context, view *store.View, version uint64, resourcesOnly bool) (*record.Change, error) {
	if version == 0 {
		return nil, nil
	}
	for change, err := range view.Changes(ctx, store.ChangeRange{After: version - 1, UpTo: version, ResourcesOnly: resourcesOnly, OmitTriples: true}) {
		return change, err
	}
	return nil, nil
}
