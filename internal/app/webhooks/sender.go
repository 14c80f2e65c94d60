package webhooks

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/follow"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

const (
	maxBackoff    = 10 * time.Minute
	maxRetryAfter = time.Hour
	// commitInterval bounds what is sent again after a crash.
	commitInterval = time.Second
)

// Run sends the events of all webhooks until ctx ends, each webhook's in a goroutine of its own. base may be nil.
func Run(ctx context.Context, service *resource.Service, base *baseurl.Base, log *slog.Logger) {
	client := newClient()
	defer client.CloseIdleConnections()
	var senders sync.WaitGroup
	defer senders.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	running := map[string]context.CancelFunc{} // by ID
	follow.Loop{Name: "webhooks", Store: service.Store(), Log: log, Kinds: []string{hookKind}, Step: func(ctx context.Context) (time.Duration, error) {
		names, err := namesByID(ctx, service.Store())
		if err != nil {
			return 0, err
		}
		for id, stop := range running {
			if names[id] == "" {
				stop()
				delete(running, id)
			}
		}
		for id, name := range names {
			if running[id] == nil {
				s := &sender{service: service, base: base, log: log, client: client, id: id, name: name, lease: follow.NewLease(service.Store(), leaseName(id))}
				own, stop := context.WithCancel(ctx)
				running[id] = stop
				senders.Go(func() { s.run(own) })
			}
		}
		return follow.Idle, nil
	}}.Run(ctx)
}

func leaseName(id string) string { return "webhook " + id }

func namesByID(ctx context.Context, s *store.Store) (map[string]string, error) {
	names := map[string]string{}
	return names, s.View(ctx, func(view *store.View) error {
		for name := range view.Settings(hookKind) {
			h, err := jsonsetting.Get[Hook](view, hookKind, name)
			if err != nil {
				return err
			}
			names[h.ID] = name
		}
		return nil
	})
}

// A sender sends one webhook's events, while it has the lease.
type sender struct {
	service  *resource.Service
	base     *baseurl.Base
	log      *slog.Logger
	client   *http.Client
	id, name string
	lease    *follow.Lease
	skip     follow.Skip
}

// A batch is the work that one transaction found.
type batch struct {
	Webhook
	revision string // of the hooks and of the last restore
	stored   []byte // the Progress that it starts from
	restored string
	ping     bool
	events   []event
	upTo     uint64        // where the cursor is once all events are sent
	broken   error         // why the filter cannot be used
	wait     time.Duration // until there may be more
}

func (b *batch) hasWork() bool {
	if b.ping || len(b.events) > 0 || b.broken != nil {
		return true
	}
	// The cursor is stored after a change of the filter too, or a restart would apply that to what the old one has left out.
	return b.upTo >= b.Progress.Cursor+follow.CheckpointInterval ||
		b.upTo > b.Progress.Cursor && (b.Progress.Revision != b.Revision || b.Progress.Failure.Attempts > 0)
}

func (s *sender) run(ctx context.Context) {
	defer s.lease.Release(ctx)
	follow.Loop{Name: "webhook " + s.name, Store: s.service.Store(), Log: s.log, OnChanges: true, Kinds: []string{hookKind, progressKind}, Step: s.step}.Run(ctx)
}

func (s *sender) step(ctx context.Context) (time.Duration, error) {
	b, err := s.read(ctx)
	if err != nil || !b.hasWork() {
		return b.wait, err
	}
	held, err := s.lease.Do(ctx, func(ctx context.Context) error {
		// The node that had the lease may have sent the batch meanwhile.
		if err := s.service.Store().View(ctx, func(view *store.View) error { return s.checkCurrent(view, b) }); err != nil {
			return err
		}
		s.send(ctx, b)
		return s.commit(ctx, b)
	})
	switch {
	case errors.Is(err, errOutdated):
		return 0, nil
	case !held:
		return follow.LeaseRetry, err
	}
	return 0, err
}

func revisionOf(settingsRevision func(kind string) string) string {
	return settingsRevision(hookKind) + " " + settingsRevision(store.RestoredKind)
}

func (s *sender) read(ctx context.Context) (*batch, error) {
	b := &batch{wait: follow.Idle}
	return b, s.service.Read(ctx, access.Operator, func(r *resource.Reader) (err error) {
		b.Webhook, err = read(r.View, s.name)
		if errors.Is(err, fault.NoSuchWebhook) || err == nil && b.ID != s.id {
			return nil // Run is about to stop the sender
		} else if err != nil {
			return err
		}
		b.revision, b.stored, b.restored = revisionOf(r.View.SettingsRevision), r.View.Setting(progressKind, s.name), restoredAt(r.View)
		b.ping = b.Ping != b.Progress.Ping
		failure := b.Progress.Failure
		switch state, left := b.State(), time.Until(failure.Next); {
		case state == "paused" || state == "gone":
			return nil
		case failure.Revision == b.Revision && left > 0:
			b.wait = left
			return nil
		}
		return s.readEvents(r, b)
	})
}

func (s *sender) readEvents(r *resource.Reader, b *batch) (err error) {
	if b.restored != b.Progress.Restored {
		at, _ := time.Parse(time.RFC3339, b.restored) // the store wrote it
		b.events = []event{{id: eventID(b.Hook, 0, at), payload: payload{restoredType, at.UTC(), data{Version: b.Progress.Cursor}}}}
		return nil
	}
	base := s.base
	if base == nil {
		base, err = baseurl.Parse(b.BaseURL)
		if err != nil {
			return err
		}
	}
	after, err := s.skip.Resume(r.Context, r.View, b.Progress.Cursor)
	if err != nil {
		return err
	}
	b.events, b.upTo, err = eventsAfter(r, b.Hook, base, after)
	if broken, ok := errors.AsType[filterError](err); ok {
		b.broken = broken.error
		return nil
	} else if err != nil || len(b.events) > 0 {
		return err
	}
	if b.upTo < r.Version() {
		b.wait = 0
	}
	s.skip, err = follow.NewSkip(r.Context, r.View, b.Progress.Cursor, b.upTo)
	return err
}

// send sends events until one fails, and notes the outcome in the batch's Progress.
func (s *sender) send(ctx context.Context, b *batch) {
	p, began := &b.Progress, time.Now()
	switch {
	case b.ping:
		d, _ := post(ctx, s.client, b.Hook, event{id: b.Ping, payload: payload{Type: pingType, Timestamp: began.UTC()}})
		p.Ping = b.Ping
		p.log(d)
		return
	case b.broken != nil:
		s.fail(b, Delivery{Type: "filter", Time: began.UTC(), Error: fault.Detail(b.broken)}, 0)
		return
	}
	for i, e := range b.events {
		if i > 0 && (time.Since(began) > commitInterval || revisionOf(s.service.Store().SettingsRevision) != b.revision) {
			return
		}
		sent := s.deliver(ctx, b, e)
		if !sent {
			return
		}
		p.Cursor, p.Restored, p.Failure = max(p.Cursor, e.version), b.restored, Failure{}
	}
	p.Cursor, p.Revision, p.Failure = max(p.Cursor, b.upTo), b.Revision, Failure{}
}

// deliver reports whether an event is done with.
func (s *sender) deliver(ctx context.Context, b *batch, e event) bool {
	d := Delivery{ID: e.id, Type: e.payload.Type, Resource: e.payload.Data.Resource.Identifier, Time: time.Now().UTC(), Error: "Skipped by an administrator"}
	if e.id != b.Skip {
		var retryAfter time.Duration
		d, retryAfter = post(ctx, s.client, b.Hook, e)
		if d.Error != "" {
			if ctx.Err() == nil { // or else the receiver is not to blame
				s.fail(b, d, retryAfter)
			}
			return false
		}
	}
	d.Attempt = b.Progress.attemptOf(e.id)
	b.Progress.log(d)
	return true
}

func (s *sender) fail(b *batch, d Delivery, retryAfter time.Duration) {
	p := &b.Progress
	d.Attempt = p.attemptOf(d.ID)
	p.Failure = Failure{Event: d.ID, Attempts: d.Attempt, Revision: b.Revision}
	if d.Status != http.StatusGone {
		p.Failure.Next = time.Now().UTC().Add(max(follow.Backoff(d.Attempt, maxBackoff), min(retryAfter, maxRetryAfter)))
	}
	p.log(d)
	s.log.Warn("a webhook's delivery failed", "webhook", s.name, "attempt", d.Attempt, "status", d.Status, "error", d.Error)
}

func (p *Progress) attemptOf(id string) int {
	if p.Failure.Event != id {
		return 1
	}
	return p.Failure.Attempts + 1
}

func (p *Progress) log(d Delivery) {
	p.Log = slices.Insert(p.Log[:min(len(p.Log), LogLength-1)], 0, d)
}

var errOutdated = errors.New("the webhook's progress has changed")

// checkCurrent keeps a batch from overwriting what another node, a restore or a removal has stored since it was read.
func (s *sender) checkCurrent(view *store.View, b *batch) error {
	h, err := jsonsetting.Get[Hook](view, hookKind, s.name)
	if err == nil && (h.ID != s.id || restoredAt(view) != b.restored || !bytes.Equal(view.Setting(progressKind, s.name), b.stored)) {
		return errOutdated
	}
	return err
}

func (s *sender) commit(ctx context.Context, b *batch) error {
	return follow.Commit(ctx, s.service.Store(), func(tx *store.Tx) error {
		if err := s.checkCurrent(tx.View, b); err != nil {
			return err
		}
		return jsonsetting.Put(tx, progressKind, s.name, b.Progress)
	})
}
