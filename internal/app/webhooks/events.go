package webhooks

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/follow"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

// EventTypes lists the events that a webhook can choose from.
var EventTypes = []string{
	"resource.created", "resource.updated", "resource.deleted", "resource.restored",
	"comment.created", "comment.updated", "comment.deleted",
	"attachment.created", "attachment.updated", "attachment.deleted",
}

// The events that pass every filter.
const (
	pingType     = "webhook.ping"
	restoredType = "store.restored"
)

const idPrefix = "msg_"

// An event is ready to be signed and sent.
type event struct {
	id      string
	version uint64 // of its change, or 0
	payload payload
}

// eventID is the same for each attempt and on each node. It includes the time, since versions are used again after a restore.
func eventID(h Hook, version uint64, at time.Time) string {
	sum := sha256.Sum256(fmt.Append(nil, h.ID, " ", version, at.UnixMilli()))
	return fmt.Sprintf("%s%x", idPrefix, sum[:13])
}

// condition returns the filter as the store takes it.
func (s Settings) condition(r *resource.Reader, base *baseurl.Base) (_ query.Condition, err error) {
	var in catalog.Collection
	schema := r.Catalog.Schema
	if s.Project != "" {
		in.Project, err = r.Project(s.Project)
		if err != nil {
			return nil, err
		}
		schema = in.Project.Schema
	}
	if s.Type != "" {
		in.Shape = schema.ByCollection(s.Type)
		if in.Shape == nil {
			return nil, catalog.NoSuchType(schema, s.Type)
		}
	}
	plain := querylang.Plain{Parser: querylang.Parser{Prefixes: schema.Prefixes}, Schema: schema, Shape: in.Shape, Base: base}
	where, err := plain.Where(s.Where)
	if err != nil {
		return nil, err
	}
	q, err := listing.Bind(r, listing.Listing{In: in, Query: query.Query{Where: where}, BaseURL: base, OfEarlierVersions: true})
	return append(r.Members(in.Project, in.Shape), q.Where), err
}

// typeOf returns the type that a change's event would have, which may be none of EventTypes.
func typeOf(change *record.Change) string {
	verb := "updated"
	switch {
	case change.Kind == record.Deleted:
		verb = "deleted"
	case change.Kind == record.Created && change.Previous != 0:
		verb = "restored"
	case change.Kind == record.Created:
		verb = "created"
	}
	switch _, kind := resource.CutPartIRI(change.IRI); kind {
	case nil:
		return "resource." + verb
	case resource.CommentParts:
		return "comment." + verb
	case resource.AttachmentParts:
		return "attachment." + verb
	}
	return ""
}

// subjectOf returns the resource that a change is about, as the change left it or, if it deleted
// it, as it was before. It returns nil for any other record.
func subjectOf(r *resource.Reader, change *record.Change) (*resource.Resource, error) {
	key := store.Key{IRI: change.IRI, AsOf: change.Version}
	if owner, kind := resource.CutPartIRI(change.IRI); kind != nil {
		key.IRI = owner
	} else if change.Kind == record.Deleted {
		key.AsOf = change.Previous
	}
	rec := new(record.Record)
	err := r.View.Load(rec, key, nil)
	if errors.Is(err, store.ErrNotFound) || err == nil && rec.Deleted {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return r.VersionOf(rec), nil
}

// changesPerRead bounds one transaction, and the events that are in memory.
const changesPerRead = 200

// eventsAfter returns the events of the next changes after a version, and the version that it has read up to.
func eventsAfter(r *resource.Reader, h Hook, base *baseurl.Base, after uint64) (events []event, upTo uint64, err error) {
	upTo = min(after+changesPerRead, r.Version())
	if upTo <= after {
		return nil, after, nil
	}
	changes, subjects, err := candidates(r, h, store.ChangeRange{After: after, UpTo: upTo, OmitTriples: true})
	if err != nil || len(changes) == 0 {
		return nil, upTo, err
	}
	where, err := h.condition(r, base)
	if err != nil {
		return nil, after, filterError{err}
	}
	records := make([]*record.Record, len(subjects))
	for i, res := range subjects {
		records[i] = res.Record
	}
	meets, err := r.View.Meets(r.Context, where, records...)
	if err != nil {
		return nil, after, err
	}
	for i, change := range changes {
		if !meets[i] {
			continue
		}
		whole, err := follow.WithTriples(r.Context, r.View, change)
		if err != nil {
			return nil, after, err
		}
		if whole.IRI != subjects[i].IRI && len(whole.Added)+len(whole.Removed) == 0 { // a part has moved with its resource
			continue
		}
		p, err := payloadOf(r, base, whole, subjects[i])
		if err != nil {
			return nil, after, err
		}
		events = append(events, event{eventID(h, change.Version, change.Time), change.Version, p})
	}
	return events, upTo, nil
}

// A filterError says that a stored filter no longer fits the projects or the shapes.
type filterError struct{ error }

// candidates returns the changes in a range whose events a webhook has chosen, each with its resource.
func candidates(r *resource.Reader, h Hook, in store.ChangeRange) (changes []*record.Change, subjects []*resource.Resource, err error) {
	wanted := h.Events
	if len(wanted) == 0 {
		wanted = EventTypes
	}
	for change, err := range r.View.Changes(r.Context, in) {
		if err != nil {
			return nil, nil, err
		}
		if !slices.Contains(wanted, typeOf(change)) {
			continue
		}
		res, err := subjectOf(r, change)
		if err != nil {
			return nil, nil, err
		}
		if res != nil {
			changes, subjects = append(changes, change), append(subjects, res)
		}
	}
	return changes, subjects, nil
}
