package configurations

import (
	"context"
	"errors"
	"fmt"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// A mergeBase is what two configurations have in common: one baseline or, if several are
// equally recent, the merge of those, which is computed record by record.
type mergeBase struct {
	project *catalog.Project
	id      store.ConfigurationID
	view    *store.View
	// If there are several, others is the merge of those apart from view's, and below is what it has in common with that.
	others, below *mergeBase
}

func (a ancestry) mergeBase(left, right []store.ConfigurationID) (base *mergeBase, err error) {
	common, err := a.latestCommon(left, right)
	if err != nil {
		return nil, err
	}
	if len(common) == 0 {
		return nil, fmt.Errorf("the configurations %v and %v have no common baseline", left, right)
	}
	for i, id := range common {
		base = &mergeBase{project: a.project, id: id, others: base}
		base.view, err = a.view(id)
		if err == nil && i > 0 {
			base.below, err = a.mergeBase(common[:i], common[i:i+1])
		}
		if err != nil {
			return nil, err
		}
	}
	return base, nil
}

// has reports whether a baseline is one of those that the base is made of.
func (b *mergeBase) has(id store.ConfigurationID) bool {
	return b != nil && (b.id == id || b.others.has(id))
}

// get returns a record of the base, or nil. Where several baselines conflict, it has what they had in common.
func (b *mergeBase) get(ctx context.Context, iri rdf.IRI) (*record.Record, error) {
	if b.others == nil {
		return recordIn(b.view, iri)
	}
	keepAncestor := func(Conflict) Side { return ancestor }
	owner, err := b.versionsOf(ctx, ownerOf(iri))
	if err != nil {
		return nil, err
	}
	if owner.isDeletedOnOneSide() {
		edited, err := b.hasEditedParts(ctx, ownerOf(iri))
		if err != nil || !edited && owner.merge(b.project, keepAncestor) == nil {
			return nil, err
		}
		return b.below.get(ctx, iri)
	}
	v, err := b.versionsOf(ctx, iri)
	if err != nil {
		return nil, err
	}
	return v.merge(b.project, keepAncestor), nil
}

func (b *mergeBase) versionsOf(ctx context.Context, iri rdf.IRI) (v versions, err error) {
	v[ancestor], err = b.below.get(ctx, iri)
	if err != nil {
		return v, err
	}
	v[Source], err = recordIn(b.view, iri)
	if err != nil {
		return v, err
	}
	v[Target], err = b.others.get(ctx, iri)
	return v, err
}

// hasEditedParts reports whether one of several baselines has a part of a resource that is not so below them.
func (b *mergeBase) hasEditedParts(ctx context.Context, of rdf.IRI) (bool, error) {
	for base := b; base != nil; base = base.others {
		parts, err := resource.PartsIn(ctx, base.view, of, nil)
		if err != nil {
			return false, err
		}
		for _, part := range parts {
			v, err := b.versionsOf(ctx, part.IRI)
			if err != nil || v.isEdited() {
				return true, err
			}
		}
	}
	return false, nil
}

// recordIn returns the record with an IRI, or nil.
func recordIn(view *store.View, iri rdf.IRI) (*record.Record, error) {
	rec, err := view.Get(iri)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	}
	return rec, err
}
