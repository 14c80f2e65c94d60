package configurations

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// A MergeRequest asks to bring into a stream what another configuration of its project has changed.
type MergeRequest struct {
	From rdf.IRI // a baseline or a stream
	Into rdf.IRI // a stream
	// Resolutions gives the side to take in conflicts, by their ID. One that fits no conflict fails the merge.
	Resolutions map[string]Side
	// Prefer, if set, is the side to take in all other conflicts.
	Prefer Side
	// IfTag, if set, fails the merge with fault.MergePreviewOutdated unless it is the result's Tag.
	IfTag string
	// DryRun checks and reports everything, and stores nothing.
	DryRun bool
	// Preview is how many of the result's Differences to return.
	Preview int
}

// A Conflict is something that source and target have changed in different ways.
type Conflict struct {
	// ID names the conflict between these very versions. It is another once either side changes the record.
	ID  string
	IRI rdf.IRI // of the record
	// Resource is the target's version, or else the source's. It is nil if the record is no resource.
	Resource *resource.Resource

	// Deleted, if set, is the side that deleted the record, while the other changed it or its parts.
	// The fields up to Resolution are then empty.
	Deleted Side
	// Subject is the record's, or a node inside it with an IRI. A workflow's state is one
	// conflict, in its Property, with all that is derived from it.
	Subject  rdf.Term
	Property rdf.IRI
	// Base, Source and Target are all the property's values in the common ancestor and on each side. If it
	// allows many, a resolution decides only about those in conflict, or about their order.
	Base, Source, Target []graphs.Link

	// Resolution is the side that the request has chosen, if any.
	Resolution Side
}

// A MergeResult says what a merge does to its target. An unresolved conflict counts as if the target were chosen.
type MergeResult struct {
	From, Into  *Configuration
	Totals      Totals
	Differences []Difference // the first MergeRequest.Preview of them
	Conflicts   []Conflict   // all, resolved or not
	// Tag stands for the versions that the merge reads, whatever the resolutions. It is another once the source
	// changes anything, or the target changes something that the source has changed.
	Tag string
}

var errDryRun = errors.New("the merge was a dry run")

// Merge makes a three-way merge by property, from the latest state that the two configurations have in common, which
// may be that of an earlier merge in either direction. It is for writers of the project. It stores all, in the
// caller's name and under the rules of the shapes, or nothing.
//
// With fault.MergeConflicts, fault.StaleResolution, fault.MergePreviewOutdated or a broken rule it also returns
// the result, whose Conflicts are the present ones. A dry run returns the same errors.
func (s *Service) Merge(ctx context.Context, caller access.Caller, request MergeRequest) (result *MergeResult, err error) {
	err = s.Write(ctx, caller, func(w *resource.Writer) error {
		m, err := planMerge(w.Reader, request)
		if err != nil {
			return err
		}
		result = &m.MergeResult
		if request.IfTag != "" && request.IfTag != m.Tag {
			return fault.MergePreviewOutdated
		}
		if err := m.checkResolved(); err != nil {
			return err
		}
		if err := m.store(w); err != nil || !request.DryRun {
			return err
		}
		return errDryRun
	})
	if errors.Is(err, errDryRun) {
		err = nil
	}
	return result, err
}

// A mergePlan is a merge that is worked out, but not stored.
type mergePlan struct {
	MergeResult
	request        MergeRequest
	reader         *resource.Reader
	base           *mergeBase
	source, target *store.View
	isAhead        bool             // the source has changes or ancestors that the base lacks
	records        []*record.Record // to store, with tombstones for those to delete
	digest         hash.Hash        // of the versions that were read
}

func planMerge(r *resource.Reader, request MergeRequest) (*mergePlan, error) {
	m := &mergePlan{request: request, reader: r, digest: sha256.New()}
	_, _ = fmt.Fprintln(m.digest, request.From, request.Into) // a hash takes all
	if err := m.findSides(); err != nil {
		return nil, err
	}
	if err := m.openViews(); err != nil {
		return nil, err
	}
	var changed []rdf.IRI
	for base := m.base; base != nil; base = base.others {
		iris, err := m.source.Differences(r.Context, base.view)
		if err != nil {
			return nil, err
		}
		changed = append(changed, iris...)
	}
	m.isAhead = m.isAhead || len(changed) > 0
	for _, g := range groupsOf(distinct(changed)) {
		if err := m.mergeGroup(g); err != nil {
			return nil, err
		}
	}
	m.Tag = hex.EncodeToString(m.digest.Sum(nil)[:12])
	return m, nil
}

func distinct(iris []rdf.IRI) []rdf.IRI {
	seen := map[rdf.IRI]bool{}
	return slices.DeleteFunc(iris, func(iri rdf.IRI) bool {
		repeated := seen[iri]
		seen[iri] = true
		return repeated
	})
}

func (m *mergePlan) findSides() (err error) {
	m.From, err = Get(m.reader, m.request.From)
	if err != nil {
		return err
	}
	m.Into, err = getForChange(m.reader, m.request.Into, access.CanWrite, resource.Precondition{})
	switch {
	case err != nil:
		return err
	case m.Into.Baseline:
		return fault.BaselineFrozen.With(m.Into.quoted())
	case m.Into.Archived:
		return fault.StreamArchived.With(m.Into.quoted())
	case m.From.Global || m.Into.Global || m.From.Project != m.Into.Project || m.From.IRI == m.Into.IRI:
		return fault.CannotMerge.With(m.From.quoted(), m.Into.quoted())
	}
	return nil
}

func (m *mergePlan) openViews() error {
	a := ancestry{m.reader, m.Into.Project}
	left, err := a.heads(m.From)
	if err != nil {
		return err
	}
	right, err := a.heads(m.Into)
	if err != nil {
		return err
	}
	m.base, err = a.mergeBase(left, right)
	if err != nil {
		return err
	}
	m.isAhead = slices.ContainsFunc(left, func(id store.ConfigurationID) bool { return !m.base.has(id) })
	m.source, err = a.view(m.From.id)
	if err != nil {
		return err
	}
	m.target, err = a.view(m.Into.id)
	return err
}

func (m *mergePlan) versionsOf(iri rdf.IRI) (v versions, err error) {
	v[ancestor], err = m.base.get(m.reader.Context, iri)
	if err != nil {
		return v, err
	}
	v[Source], err = recordIn(m.source, iri)
	if err != nil {
		return v, err
	}
	v[Target], err = recordIn(m.target, iri)
	if err != nil {
		return v, err
	}
	_, _ = m.digest.Write(appendVersions([]byte("\n"+iri), v))
	return v, m.reader.Context.Err()
}

// appendVersions appends a text that changes whenever either side changes a record.
func appendVersions(text []byte, v versions) []byte {
	for _, rec := range v[Source:] {
		text = append(text, ' ')
		if rec != nil {
			text = fmt.Appendf(text, "%d-%d", rec.Version, rec.Changed.UnixMilli())
		}
	}
	return text
}

// mergeGroup merges a record and its parts.
func (m *mergePlan) mergeGroup(g group) error {
	v, err := m.versionsOf(g.iri)
	if err != nil {
		return err
	}
	if v.isDeletedOnOneSide() {
		return m.mergeDeleted(g.iri, v)
	}
	own := m.plan(g.iri, v, v.merge(m.Into.Project, m.resolver(v)))
	parts, err := m.mergeParts(g.parts)
	m.report(withParts(own, parts))
	return err
}

// mergeDeleted is mergeGroup for a resource that one side has deleted. Its parts stay or go with it.
func (m *mergePlan) mergeDeleted(iri rdf.IRI, v versions) error {
	kept, deleted, view := Source, Target, m.source
	if v[Source] == nil {
		kept, deleted, view = Target, Source, m.target
	}
	records, err := resource.PartsIn(m.reader.Context, view, iri, nil)
	if err != nil {
		return err
	}
	parts := make([]versions, len(records))
	for i, rec := range records {
		parts[i], err = m.versionsOf(rec.IRI)
		if err != nil {
			return err
		}
	}
	resolve := m.resolver(append([]versions{v}, parts...)...)
	var merged *record.Record
	if slices.ContainsFunc(parts, versions.isEdited) {
		merged = v[resolve(Conflict{Deleted: deleted})]
	} else {
		merged = v.merge(m.Into.Project, resolve)
	}
	own, side := m.plan(iri, v, merged), kept
	if merged == nil {
		side = deleted
	}
	var differences []Difference
	for _, part := range parts {
		differences = append(differences, m.plan(part[kept].IRI, part, part[side]))
	}
	m.report(withParts(own, differences))
	return nil
}

// resolver returns the function that notes and decides the conflicts in the first of some
// records. Their IDs depend on the versions of all.
func (m *mergePlan) resolver(records ...versions) func(Conflict) Side {
	return func(c Conflict) Side {
		latest := cmp.Or(records[0][Target], records[0][Source])
		c.IRI, c.Resource = latest.IRI, m.reader.VersionOf(latest)
		state := fmt.Appendf(nil, "%s %s %q %q %q", m.From.IRI, m.Into.IRI, c.IRI, c.Subject.Value(), c.Property)
		for _, v := range records {
			state = appendVersions(state, v)
		}
		sum := sha256.Sum256(state)
		c.ID = hex.EncodeToString(sum[:6])
		c.Resolution = cmp.Or(m.request.Resolutions[c.ID], m.request.Prefer)
		m.Conflicts = append(m.Conflicts, c)
		return cmp.Or(c.Resolution, Target)
	}
}

// plan notes that a record of the target becomes another, or nil, and returns the difference.
func (m *mergePlan) plan(iri rdf.IRI, v versions, merged *record.Record) Difference {
	switch merged {
	case v[Target]:
	case nil:
		tombstone := &record.Record{Header: v[Target].Header}
		tombstone.Deleted = true
		m.records = append(m.records, tombstone)
	default:
		m.records = append(m.records, merged)
	}
	return differenceOf(m.reader, iri, v[Target], merged)
}

func (m *mergePlan) report(d Difference) {
	m.Totals.count(d.Kind)
	if d.Kind != "" && len(m.Differences) < m.request.Preview {
		m.Differences = append(m.Differences, d)
	}
}

func (m *mergePlan) checkResolved() error {
	unresolved, unused := 0, maps.Clone(m.request.Resolutions)
	for _, c := range m.Conflicts {
		delete(unused, c.ID)
		if c.Resolution == ancestor {
			unresolved++
		}
	}
	switch {
	case len(unused) > 0:
		return fault.StaleResolution.With(strconv.Quote(slices.Min(slices.Collect(maps.Keys(unused)))))
	case unresolved > 0:
		return fault.MergeConflicts.With(strconv.Itoa(unresolved))
	}
	return nil
}

func (m *mergePlan) store(w *resource.Writer) error {
	if m.isAhead {
		if err := noteMerge(w, m.From, m.Into); err != nil {
			return err
		}
	}
	var in *resource.ConfigurationContext // a deletion from a main stream reaches all others
	if !m.Into.IsMain() {
		in = m.Into.Context()
	}
	return w.WriteIn(in, func(w *resource.Writer) error {
		if m.request.DryRun {
			return w.StoreMerged(m.Into.Project, m.records)
		}
		return trace.StoreMerged(w, m.From.Context(), m.Into.Project, m.records)
	})
}
