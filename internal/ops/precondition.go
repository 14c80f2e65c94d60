package ops

import (
	"slices"
	"time"

	"oslcd/internal/fault"
)

// A Precondition is what a write expects of a resource. The zero one always holds.
type Precondition struct {
	Match           []string  // tags, one of which it must have; "*" is any
	NoneMatch       []string  // tags that it must not have; "*" is any
	UnmodifiedSince time.Time // counts only without Match
}

// Check returns an error unless the precondition holds of the resource.
func (p Precondition) Check(r *Resource) error {
	tag := r.Tag()
	has := func(tags []string) bool { return slices.Contains(tags, tag) || slices.Contains(tags, "*") }
	late := p.Match == nil && !p.UnmodifiedSince.IsZero() && r.Changed.Truncate(time.Second).After(p.UnmodifiedSince)
	if late || p.Match != nil && !has(p.Match) || has(p.NoneMatch) {
		return fault.ChangedMeanwhile.With(string(r.IRI), `"`+tag+`"`)
	}
	return nil
}
