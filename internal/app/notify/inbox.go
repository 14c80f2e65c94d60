// Package notify tells users of what concerns them, in an inbox and by e-mail.
//
// Entries are derived from the change log, outside any write. An inbox is a setting that names resources but holds
// none of their text. It is filtered by its user's present roles whenever it is read, counted or mailed.
package notify

import (
	"slices"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// The settings of these kinds are keyed by a user's person, which no later user of the same name gets.
const (
	inboxKind      = "inboxes"
	watchKind      = "watches"
	preferenceKind = "mail-preferences"
	queueKind      = "mail-queue"
)

const (
	// InboxLength is how many entries an inbox keeps.
	InboxLength = 200
	// perWrite is how many entries one write gives a user. The rest are only counted.
	perWrite = 10
)

// A Reason says why a user is told.
type Reason string

// The reasons. The first three reach a user whether or not they watch the resource.
const (
	Assigned     Reason = "assigned"
	Mentioned    Reason = "mentioned"
	ReviewAsked  Reason = "review"
	Commented    Reason = "comment"
	Suspect      Reason = "suspect"
	StateChanged Reason = "state"
	Changed      Reason = "changed"
	More         Reason = "more" // stands for the rest of a large write
)

// An Entry is one notification as it is stored.
type Entry struct {
	ID       uint64    `json:"id"` // counts up in each inbox
	Reason   Reason    `json:"reason"`
	Time     time.Time `json:"time"`
	Actor    rdf.IRI   `json:"actor,omitempty"`
	Resource rdf.IRI   `json:"resource,omitempty"`
	Stream   rdf.IRI   `json:"stream,omitempty"` // "" for a main stream
	// About is the comment, the review, or the upstream end of the suspect link.
	About rdf.IRI `json:"about,omitempty"`
	// Detail is the new state, or the names of the properties that changed.
	Detail  string `json:"detail,omitempty"`
	Project string `json:"project,omitempty"` // for More
	Count   int    `json:"count,omitempty"`   // for More
	Read    bool   `json:"read,omitempty"`
}

type inbox struct {
	Last    uint64  `json:"last"`    // the greatest ID so far
	Entries []Entry `json:"entries"` // oldest first
}

// add adds an entry about a resource of a project.
func (in *inbox) add(e Entry, project string) {
	if e.Reason == Changed { // one unread entry stands for a series of edits
		in.Entries = slices.DeleteFunc(in.Entries, func(old Entry) bool {
			return !old.Read && old.Reason == Changed && old.Resource == e.Resource && old.Stream == e.Stream
		})
	}
	ofWrite := 0
	for i := len(in.Entries) - 1; i >= 0 && in.Entries[i].Time.Equal(e.Time); i-- {
		old := &in.Entries[i]
		if old.Actor != e.Actor {
			continue
		}
		if old.Reason == More && old.Project == project {
			old.Count++
			return
		}
		ofWrite++
	}
	if ofWrite >= perWrite {
		e = Entry{Reason: More, Time: e.Time, Actor: e.Actor, Project: project, Count: 1}
	}
	in.Last++
	e.ID = in.Last
	if len(in.Entries) >= InboxLength { // the oldest that is read makes room, or else the oldest
		oldest := max(0, slices.IndexFunc(in.Entries, func(old Entry) bool { return old.Read }))
		in.Entries = slices.Delete(in.Entries, oldest, oldest+1)
	}
	in.Entries = append(in.Entries, e)
}

// keyOf returns the key of a caller's settings.
func keyOf(caller access.Caller) (string, error) {
	switch {
	case caller.Person != "":
		return string(caller.Person), nil
	case caller.IsAnonymous():
		return "", fault.SignIn
	}
	return "", fault.InboxNeedsUser
}

func inboxOf(r *resource.Reader) (inbox, error) {
	key, err := keyOf(r.Caller)
	if err != nil {
		return inbox{}, err
	}
	return jsonsetting.Get[inbox](r.View, inboxKind, key)
}

// Mark marks the caller's entries that pick chooses as read or unread.
func Mark(w *resource.Writer, read bool, pick func(id uint64) bool) error {
	in, err := inboxOf(w.Reader)
	if err != nil {
		return err
	}
	changed := false
	for i, e := range in.Entries {
		if e.Read != read && pick(e.ID) {
			in.Entries[i].Read, changed = read, true
		}
	}
	if !changed {
		return nil
	}
	return jsonsetting.Put(w.Tx.Tx, inboxKind, string(w.Caller.Person), in)
}
