package notify

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/follow"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
)

const (
	cursorKind = "inbox-cursor"
	// changesPerRead bounds one transaction.
	changesPerRead = 1000
	// firstLook is how far back a store without a cursor is read.
	firstLook = 24 * time.Hour
)

// A Follower fills the inboxes. It needs no lease: entries are committed along with the cursor, and
// only if no other node has moved that. So each entry is made exactly once.
type Follower struct {
	Service  *resource.Service
	Accounts *accounts.Service
	Log      *slog.Logger
	Mails    bool // new entries are queued for a Mailer

	start           *uint64 // stands in for the cursor until there is one
	startFor        string  // the restore that it was found after
	skip            follow.Skip
	choices         map[rdf.IRI]choices
	choicesRevision string
	usersRevision   string
}

// Run works until ctx ends.
func (f *Follower) Run(ctx context.Context) {
	follow.Loop{Name: "inboxes", Store: f.Service.Store(), Log: f.Log, OnChanges: true, Kinds: []string{accounts.Kind}, Step: f.Step}.Run(ctx)
}

// A batch is what one transaction has derived.
type batch struct {
	basis        string // the cursor that it follows, and the last restore
	cursor, upTo uint64
	more         bool
	entries      []addressed
}

func basisOf(view *store.View) string {
	return string(view.Setting(cursorKind, "")) + " " + view.SettingsRevision(store.RestoredKind)
}

var errOutdated = errors.New("the cursor has moved")

// Step reads one batch of changes, and returns 0 if there are more.
func (f *Follower) Step(ctx context.Context) (time.Duration, error) {
	if err := f.forgetRemovedUsers(ctx); err != nil {
		return 0, err
	}
	hasUsers, err := f.Accounts.HasUsers()
	if err != nil || !hasUsers {
		return follow.Idle, err
	}
	var b batch
	if err := f.Service.Read(ctx, access.Operator, func(r *resource.Reader) error { return f.read(r, &b) }); err != nil {
		return 0, err
	}
	if len(b.entries) > 0 || b.upTo >= b.cursor+follow.CheckpointInterval {
		err = f.Service.Store().Update(ctx, func(tx *store.Tx) error { return f.commit(tx, b) })
	}
	switch {
	case errors.Is(err, errOutdated):
		return 0, nil
	case b.more:
		return 0, err
	}
	return follow.Idle, err
}

func (f *Follower) read(r *resource.Reader, b *batch) error {
	d, err := f.newDeriver(r)
	if err != nil {
		return err
	}
	b.basis = basisOf(r.View)
	b.cursor, err = f.cursor(r, d.members)
	if err != nil {
		return err
	}
	after, err := f.skip.Resume(r.Context, r.View, b.cursor)
	b.upTo = min(after+changesPerRead, r.Version())
	if err != nil || b.upTo <= after {
		return err
	}
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{After: after, UpTo: b.upTo, OmitTriples: true, AllStreams: true}) {
		if err != nil {
			return err
		}
		if err := d.derive(change); r.Context.Err() != nil {
			return r.Context.Err()
		} else if err != nil { // it would fail again, and hold up every inbox
			f.Log.Error("nobody is told of a change", "version", change.Version, "error", fault.Detail(err))
		}
	}
	b.entries, b.more = d.derived, b.upTo < r.Version()
	if len(b.entries) == 0 {
		f.skip, err = follow.NewSkip(r.Context, r.View, b.cursor, b.upTo)
	}
	return err
}

// cursor returns the stored cursor. Without one, reading starts when the first user was added, or firstLook ago.
func (f *Follower) cursor(r *resource.Reader, members []accounts.Member) (uint64, error) {
	if r.View.Setting(cursorKind, "") != nil {
		return jsonsetting.Get[uint64](r.View, cursorKind, "")
	}
	if restored := r.View.SettingsRevision(store.RestoredKind); f.start == nil || f.startFor != restored {
		since := time.Now()
		for _, m := range members {
			if m.Created.Before(since) {
				since = m.Created
			}
		}
		start, err := follow.VersionBefore(r.Context, r.View, time.Now().Add(-min(time.Since(since)+time.Second, firstLook)))
		if err != nil {
			return 0, err
		}
		f.start, f.startFor = &start, restored
	}
	return *f.start, nil
}

func (f *Follower) newDeriver(r *resource.Reader) (_ *deriver, err error) {
	d := &deriver{main: r, byName: map[string]rdf.IRI{}, streams: map[store.ConfigurationID]*resource.Reader{}}
	d.members, err = f.Accounts.Members(r.View)
	if err != nil {
		return nil, err
	}
	for _, m := range d.members {
		d.byName[strings.ToLower(m.Name)] = m.Person
	}
	if revision := r.View.SettingsRevision(watchKind) + " " + r.View.SettingsRevision(store.RestoredKind); revision != f.choicesRevision {
		all := map[rdf.IRI]choices{}
		for person := range r.View.Settings(watchKind) {
			all[rdf.IRI(person)], err = jsonsetting.Get[choices](r.View, watchKind, person)
			if err != nil {
				return nil, err
			}
		}
		f.choices, f.choicesRevision = all, revision
	}
	d.choices = f.choices
	return d, nil
}

func (f *Follower) commit(tx *store.Tx, b batch) error {
	if basisOf(tx.View) != b.basis {
		return errOutdated
	}
	byPerson := map[string][]addressed{}
	for _, e := range b.entries {
		byPerson[string(e.to)] = append(byPerson[string(e.to)], e)
	}
	for person, entries := range byPerson {
		in, err := jsonsetting.Get[inbox](tx.View, inboxKind, person)
		if err != nil {
			return err
		}
		last := in.Last
		for _, e := range entries {
			in.add(e.Entry, e.project)
		}
		if err := jsonsetting.Put(tx, inboxKind, person, in); err != nil {
			return err
		}
		if f.Mails && slices.ContainsFunc(in.Entries, func(e Entry) bool { return isMailed(e, last) }) {
			if err := enqueue(tx, person, last); err != nil {
				return err
			}
		}
	}
	return jsonsetting.Put(tx, cursorKind, "", b.upTo)
}

// forgetRemovedUsers deletes the settings of users who were removed.
func (f *Follower) forgetRemovedUsers(ctx context.Context) error {
	s := f.Service.Store()
	if s.SettingsRevision(accounts.Kind) == f.usersRevision {
		return nil
	}
	var revision string
	var orphans [][2]string
	find := func(view *store.View) error {
		members, err := f.Accounts.Members(view)
		revision, orphans = view.SettingsRevision(accounts.Kind), nil
		for _, kind := range []string{inboxKind, watchKind, preferenceKind, queueKind} {
			for person := range view.Settings(kind) {
				if !slices.ContainsFunc(members, func(m accounts.Member) bool { return string(m.Person) == person }) {
					orphans = append(orphans, [2]string{kind, person})
				}
			}
		}
		return err
	}
	err := s.View(ctx, find)
	if err == nil && len(orphans) > 0 {
		err = s.Update(ctx, func(tx *store.Tx) error {
			if err := find(tx.View); err != nil {
				return err
			}
			for _, orphan := range orphans {
				if err := tx.SetSetting(orphan[0], orphan[1], nil); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err == nil {
		f.usersRevision = revision
	}
	return err
}
