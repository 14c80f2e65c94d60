package configurations

import (
	"cmp"
	"slices"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// A Kind says how a record differs between two configurations.
type Kind string

// The kinds of difference.
const (
	Added   Kind = "added"
	Removed Kind = "removed"
	Changed Kind = "changed" // in its values or its parts
	Moved   Kind = "moved"   // only in the order of its values, or in its outline
)

// A Difference is how one record differs: a resource, a part of one, or a subject that an import kept.
type Difference struct {
	IRI  rdf.IRI
	Kind Kind
	// Before and After are the two versions. One is nil if the record is added or removed.
	Before, After *record.Record
	// Resource is After, or else Before, with its project and shape. It is nil if the record is no resource.
	Resource *resource.Resource
	// Edits has the properties that differ, without the time of modification. For a record
	// that is added or removed it has them all.
	Edits []Edit
	// Parts has the differences in a resource's comments, attachments and other parts.
	Parts []Difference
	// Outline has what differs in a document's outline. A merge has its places among the Parts instead.
	Outline []OutlineChange
}

// An Edit is how one property differs. The Property "" stands for the blank nodes that no property leads to.
type Edit struct {
	history.Edit
	// Moved has the fewest values that must be moved to give those which stay their new order.
	Moved []graphs.Link
	// Before and After are all the property's values, in order.
	Before, After []graphs.Link
}

// A Page picks a part of a comparison. The zero Page is all of it.
type Page struct {
	Start int // 0, or the Next of an earlier page
	Limit int
	// Count asks for the Totals, for which every version that differs is read, and not just the page's.
	Count bool
}

// Totals counts differences by their Kind. Parts count with their resource.
type Totals struct{ Added, Removed, Changed, Moved int }

func (t *Totals) count(kind Kind) {
	switch kind {
	case Added:
		t.Added++
	case Removed:
		t.Removed++
	case Changed:
		t.Changed++
	case Moved:
		t.Moved++
	}
}

// A Comparison is a page of the differences between two configurations, oldest record first.
type Comparison struct {
	Differences []Difference
	Next        int    // the Start of the next page, or 0 on the last
	Totals      Totals // of all pages, if Page.Count is set
}

// Compare returns what leads from one context to another, as far as the caller may read them. Either may be global, or
// nil for all main streams. It reads only records whose versions differ, so its cost grows with what has changed.
func Compare(r *resource.Reader, from, to *resource.ConfigurationContext, page Page) (*Comparison, error) {
	before, err := selectedBy(r, from)
	if err != nil {
		return nil, err
	}
	after, err := selectedBy(r, to)
	if err != nil {
		return nil, err
	}
	iris, err := before.Differences(r.Context, after)
	if err != nil {
		return nil, err
	}
	result := new(Comparison)
	for i, g := range groupsOf(iris) {
		if !page.Count && result.Next != 0 {
			break
		} else if !page.Count && i < page.Start {
			continue
		}
		d, err := g.compare(r, before, after)
		if err == nil {
			d, err = withOutline(r, from, to, d)
		}
		if err != nil {
			return nil, err
		}
		if page.Count {
			result.Totals.count(d.Kind)
		}
		switch {
		case d.Kind == "" || i < page.Start || result.Next != 0:
		case page.Limit > 0 && len(result.Differences) == page.Limit:
			result.Next = i
		default:
			result.Differences = append(result.Differences, d)
		}
	}
	return result, nil
}

// selectedBy returns the records that a context selects and the caller may read, without other projects' persons.
func selectedBy(r *resource.Reader, c *resource.ConfigurationContext) (*store.View, error) {
	in, err := r.In(c)
	if err != nil {
		return nil, err
	}
	var scope store.Scope
	for _, project := range in.Projects() {
		scope.Projects = append(scope.Projects, project.Key)
	}
	return in.View.In(scope), nil
}

// compare returns the group's Difference, whose Kind is "" if there is none.
func (g group) compare(r *resource.Reader, before, after *store.View) (Difference, error) {
	var all []Difference
	for _, iri := range append([]rdf.IRI{g.iri}, g.parts...) {
		old, err := recordIn(before, iri)
		if err != nil {
			return Difference{}, err
		}
		next, err := recordIn(after, iri)
		if err != nil {
			return Difference{}, err
		}
		all = append(all, differenceOf(r, iri, old, next))
	}
	return withParts(all[0], all[1:]), r.Context.Err()
}

// differenceOf compares two versions of a record, which may be nil.
func differenceOf(r *resource.Reader, iri rdf.IRI, before, after *record.Record) Difference {
	d := Difference{IRI: iri, Before: before, After: after}
	if before == nil && after == nil {
		return d
	}
	d.Resource = r.VersionOf(cmp.Or(after, before))
	old, next := contentOf(before, ancestor), contentOf(after, ancestor)
	for _, s := range slotsOf(next, old) {
		if !s.isModified(iri) && !equalValues(old.values[s], next.values[s]) {
			d.Edits = append(d.Edits, editOf(s, old.values[s], next.values[s]))
		}
	}
	switch {
	case before == nil:
		d.Kind = Added
	case after == nil:
		d.Kind = Removed
	case slices.ContainsFunc(d.Edits, func(e Edit) bool { return len(e.Removed)+len(e.Added) > 0 }):
		d.Kind = Changed
	case d.Edits != nil:
		d.Kind = Moved
	}
	return d
}

func editOf(s slot, before, after []value) Edit {
	e := Edit{Edit: history.Edit{Subject: s.subject, Property: s.property}, Before: linksOf(s, before), After: linksOf(s, after)}
	if len(before) == 0 || len(after) == 0 {
		e.Removed, e.Added = e.Before, e.After
		return e
	}
	old, next := byTerm(before), byTerm(after)
	for i, v := range before {
		if !v.equal(next[v.term]) {
			e.Removed = append(e.Removed, e.Before[i])
		}
	}
	for i, v := range after {
		if !v.equal(old[v.term]) {
			e.Added = append(e.Added, e.After[i])
		}
	}
	e.Moved = linksOf(s, moved(among(before, next), among(after, old)))
	return e
}

// moved returns those of some reordered values that are not in the longest sequence which kept its order.
func moved(before, after []value) (others []value) {
	rank := make(map[rdf.Term]int, len(before))
	for i, v := range before {
		rank[v.term] = i
	}
	var ends []int // for each length, where in after the increasing sequence with the lowest last rank ends
	previous := make([]int, len(after))
	for i, v := range after {
		length, _ := slices.BinarySearchFunc(ends, rank[v.term], func(end, wanted int) int { return rank[after[end].term] - wanted })
		previous[i] = -1
		if length > 0 {
			previous[i] = ends[length-1]
		}
		if length == len(ends) {
			ends = append(ends, i)
		}
		ends[length] = i
	}
	if len(ends) == len(after) {
		return nil
	}
	stays := ends[len(ends)-1]
	for i, v := range slices.Backward(after) {
		if i == stays {
			stays = previous[i]
		} else {
			others = append(others, v)
		}
	}
	slices.Reverse(others)
	return others
}
