package configurations

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
)

// An OutlineChange is a place that a document has gained, lost or moved, as people read it.
type OutlineChange struct {
	Kind  Kind   // Added, Removed or Moved
	Title string // of what stands there, or its IRI if the caller may not read it
	// From and To are its section numbers, or for a note where it stands. One is "" unless it is moved.
	From, To string
}

func isInOutline(part Difference) bool { return part.PartKind() == resource.OutlineParts }

// withOutline replaces the records of a document's places, among its difference's parts, by what they mean.
func withOutline(r *resource.Reader, from, to *resource.ConfigurationContext, d Difference) (Difference, error) {
	if d.Before == nil || d.After == nil || d.Resource == nil || !d.Resource.IsDocument() || !slices.ContainsFunc(d.Parts, isInOutline) {
		return d, nil
	}
	before, err := r.In(from)
	if err != nil {
		return d, err
	}
	after, err := r.In(to)
	if err != nil {
		return d, err
	}
	c, err := documents.CompareOutlines(before, after, d.IRI)
	if err != nil {
		return d, err
	}
	d = withParts(differenceOf(r, d.IRI, d.Before, d.After), slices.DeleteFunc(d.Parts, isInOutline))
	oldSpots, nextSpots := spotsOf(c.Before), spotsOf(c.After)
	for _, change := range c.Changes {
		if !change.IsRearranged() {
			continue
		}
		e := change.Entry()
		title := literal.Truncate(strings.TrimSpace(literal.PlainText(e.Title)), resource.MaxNameLength)
		o := OutlineChange{Kind: Moved, Title: cmp.Or(title, string(e.Target)), From: oldSpots[change.Before], To: nextSpots[change.After]}
		switch {
		case change.Before == nil:
			o.Kind, d.Kind = Added, Changed
		case change.After == nil:
			o.Kind, d.Kind = Removed, Changed
		default:
			d.Kind = cmp.Or(d.Kind, Moved)
		}
		d.Outline = append(d.Outline, o)
	}
	return d, nil
}

// spotsOf names where each entry stands: by its number or, without one, by the last number before it.
func spotsOf(o *documents.Outline) map[*documents.Entry]string {
	spots, last := make(map[*documents.Entry]string, len(o.Entries)), "the start"
	for i := range o.Entries {
		e := &o.Entries[i]
		spots[e] = cmp.Or(e.Number, last)
		if e.Number != "" {
			last = "after " + e.Number
		}
	}
	return spots
}

// Text says where the place is, or where it went.
func (o OutlineChange) Text() string {
	if o.Kind == Moved {
		return "moved from " + o.From + " to " + o.To
	}
	spot := o.From + o.To
	if !strings.HasPrefix(spot, "after ") {
		spot = "at " + spot
	}
	return string(o.Kind) + " " + spot
}
