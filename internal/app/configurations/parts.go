package configurations

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A group is a record and those of its parts that may differ.
type group struct {
	iri   rdf.IRI
	parts []rdf.IRI
}

// ownerOf returns the IRI of a part's resource, and any other IRI as it is.
func ownerOf(iri rdf.IRI) rdf.IRI {
	of, _ := resource.CutPartIRI(iri)
	return cmp.Or(of, iri)
}

func groupsOf(iris []rdf.IRI) (groups []group) {
	position := make(map[rdf.IRI]int, len(iris))
	for _, iri := range iris {
		owner := ownerOf(iri)
		at, known := position[owner]
		if !known {
			at, position[owner] = len(groups), len(groups)
			groups = append(groups, group{iri: owner})
		}
		if owner != iri {
			groups[at].parts = append(groups[at].parts, iri)
		}
	}
	return groups
}

// PartKind returns the kind of the part that differs, or nil if the record is none.
func (d Difference) PartKind() *resource.PartKind {
	if _, kind := resource.CutPartIRI(d.IRI); kind != nil {
		return kind
	}
	_, kind := resource.OwnerOf(cmp.Or(d.After, d.Before, new(record.Record)).Description())
	return kind
}

// withParts returns a record's difference with those of its parts.
func withParts(d Difference, parts []Difference) Difference {
	for _, part := range parts {
		if part.Kind == "" || resource.IsStamp(part.IRI) {
			continue
		}
		d.Parts = append(d.Parts, part)
		switch {
		case d.Kind != "" && d.Kind != Moved:
		case part.Kind == Changed && part.PartKind().IsOrder:
			d.Kind = Moved
		default:
			d.Kind = Changed
		}
	}
	return d
}

// A PartChange is how a part differs, in words. For a kind without a Text, one stands for all its parts.
type PartChange struct {
	Kind *resource.PartKind
	// Record is the latest version of the part, or nil if the change stands for several.
	Record *record.Record
	// Before and After are "" where the part does not exist.
	Before, After string
}

// PartChanges returns the differences in a resource's parts as people read them.
func (d Difference) PartChanges() (changes []PartChange) {
	var counted []*resource.PartKind
	totals := map[*resource.PartKind]*Totals{}
	for _, part := range d.Parts {
		kind := part.PartKind()
		if kind.Text != nil {
			change := PartChange{Kind: kind, Record: cmp.Or(part.After, part.Before)}
			if part.Before != nil {
				change.Before = kind.Text(part.Before)
			}
			if part.After != nil {
				change.After = kind.Text(part.After)
			}
			changes = append(changes, change)
			continue
		}
		if totals[kind] == nil {
			totals[kind], counted = new(Totals), append(counted, kind)
		}
		if kind.IsOrder && part.Kind == Changed {
			part.Kind = Moved
		}
		totals[kind].count(part.Kind)
	}
	for _, kind := range counted {
		changes = append(changes, PartChange{Kind: kind, After: totals[kind].text()})
	}
	return changes
}

func (t *Totals) text() string {
	var texts []string
	kinds := [...]Kind{Added, Removed, Changed, Moved}
	for i, count := range [...]int{t.Added, t.Removed, t.Changed, t.Moved} {
		if count > 0 {
			texts = append(texts, fmt.Sprint(count, " ", kinds[i]))
		}
	}
	return strings.Join(texts, ", ")
}

// mergeParts merges the parts of a record that neither side has deleted.
func (m *mergePlan) mergeParts(iris []rdf.IRI) (differences []Difference, err error) {
	for _, iri := range iris {
		v, err := m.versionsOf(iri)
		if err != nil {
			return nil, err
		}
		resolve := m.resolver(v)
		if resource.IsStamp(iri) {
			resolve = func(c Conflict) Side { // one that is deleted on one side stays
				if c.Deleted == Target {
					return Source
				}
				return Target
			}
		}
		v[ancestor] = cmp.Or(v[ancestor], places.Unmoved(v[Source], v[Target]))
		differences = append(differences, m.plan(iri, v, v.merge(m.Into.Project, resolve)))
	}
	return differences, nil
}

// isEdited reports whether a part is new or changed on some side that has it.
func (v versions) isEdited() bool {
	return slices.ContainsFunc(v[Source:], func(rec *record.Record) bool { return rec != nil && !sameContent(v[ancestor], rec) })
}

// isAtomic reports whether a slot is one of those that a part takes from one side together.
func (m *recordMerge) isAtomic(s slot) bool {
	_, kind := resource.CutPartIRI(m.latest.IRI)
	return kind != nil && kind.Atomic && s.property != vocab.DCTitle && s.property != vocab.DCDescription && !slices.Contains(managed, s.property)
}

// chooseAtomic returns the side whose values a part gets in its atomic slots.
func (m *recordMerge) chooseAtomic(slots []slot) Side {
	slots = slices.DeleteFunc(slices.Clone(slots), func(s slot) bool { return !m.isAtomic(s) || s.property == vocab.DCCreator })
	firstDifference := func(a, b Side) int {
		return slices.IndexFunc(slots, func(s slot) bool { return !equalValues(m.contents[a].values[s], m.contents[b].values[s]) })
	}
	side, ok := choose(func(a, b Side) bool { return firstDifference(a, b) < 0 })
	if !ok {
		side = m.conflict(slots[firstDifference(Source, Target)])
	}
	return side
}

// followsText reports whether a slot says how, when or by whom a comment's text was written.
func (m *recordMerge) followsText(s slot) bool {
	_, kind := resource.CutPartIRI(m.latest.IRI)
	return kind == resource.CommentParts && s.subject == m.latest.Subject() &&
		(s.property == terms.OwnMarkdown || s.property == vocab.DCModified || s.property == vocab.OSLCModifiedBy)
}

// completeComment fills those slots from the side whose text the merged comment has.
func (m *recordMerge) completeComment(merged *content) {
	side, text := Target, slot{m.latest.Subject(), vocab.DCDescription}
	if !equalValues(merged.values[text], m.contents[Target].values[text]) {
		side = Source
	}
	for _, s := range merged.order {
		if m.followsText(s) {
			merged.values[s] = m.contents[side].values[s]
		}
	}
}
