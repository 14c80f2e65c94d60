package notify

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/wneessen/go-mail"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/follow"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/store"
)

const (
	maxMailBackoff = 10 * time.Minute
	// mailLifetime is how long a notification is worth mailing.
	mailLifetime = 3 * 24 * time.Hour
)

// A Mailer sends each user one message with all that is waiting for them, at least once. The
// queue has one setting for each such user, so a dead mail server costs no more space than that.
type Mailer struct {
	service  *resource.Service
	accounts *accounts.Service
	base     *baseurl.Base // may be nil
	log      *slog.Logger
	client   *smtpClient
	lease    *follow.Lease
	retries  map[string]retry // by person, and under "" for the mail server
}

type retry struct {
	failures int
	next     time.Time
}

// NewMailer checks the settings of a mail server, without contacting it.
func NewMailer(service *resource.Service, users *accounts.Service, base *baseurl.Base, log *slog.Logger, settings SMTP) (*Mailer, error) {
	client, err := newSMTPClient(settings)
	if err != nil {
		return nil, err
	}
	return &Mailer{service, users, base, log, client, follow.NewLease(service.Store(), "mail"), map[string]retry{}}, nil
}

// Run works until ctx ends.
func (m *Mailer) Run(ctx context.Context) {
	defer m.lease.Release(ctx)
	follow.Loop{Name: "mail", Store: m.service.Store(), Log: m.log, Kinds: []string{queueKind}, Step: m.step}.Run(ctx)
}

func (m *Mailer) step(ctx context.Context) (time.Duration, error) {
	if wait := time.Until(m.retries[""].next); wait > 0 {
		return wait, nil
	}
	var due []string
	wait := follow.Idle
	err := m.service.Store().View(ctx, func(view *store.View) error {
		for person := range view.Settings(queueKind) {
			if left := time.Until(m.retries[person].next); left > 0 {
				wait = min(wait, left)
			} else {
				due = append(due, person)
			}
		}
		return nil
	})
	if err != nil || len(due) == 0 {
		return wait, err
	}
	_, err = m.lease.Do(ctx, func(ctx context.Context) error {
		for _, person := range due {
			if err := m.mail(ctx, person); err != nil || m.retries[""].failures > 0 {
				return err
			}
		}
		return nil
	})
	return follow.LeaseRetry, err
}

// mail sends a user's message, and takes what it held off the queue.
func (m *Mailer) mail(ctx context.Context, person string) error {
	message, last, err := m.prepare(ctx, person)
	if err != nil {
		return err
	}
	if message != nil {
		err = m.client.send(ctx, message)
	}
	refusal, _ := errors.AsType[*mail.SendError](err)
	isOwn := refusal != nil && refusal.ErrorCode() != 0 && (refusal.Reason == mail.ErrSMTPRcptTo || refusal.Reason == mail.ErrSMTPDataClose)
	switch {
	case err == nil:
	case ctx.Err() != nil:
		return ctx.Err()
	case !isOwn:
		m.postpone("", err)
		return nil
	case refusal.IsTemp():
		delete(m.retries, "")
		m.postpone(person, err)
		return nil
	default:
		m.log.Warn("the mail server refused a message for good", "to", person, "error", err)
	}
	delete(m.retries, "")
	delete(m.retries, person)
	return follow.Commit(ctx, m.service.Store(), func(tx *store.Tx) error {
		in, err := jsonsetting.Get[inbox](tx.View, inboxKind, person)
		switch {
		case err != nil || tx.Setting(queueKind, person) == nil:
			return err
		case in.Last > last:
			return jsonsetting.Put(tx, queueKind, person, last)
		}
		return tx.SetSetting(queueKind, person, nil)
	})
}

func (m *Mailer) postpone(key string, cause error) {
	failures := m.retries[key].failures + 1
	m.retries[key] = retry{failures, time.Now().Add(follow.Backoff(failures, maxMailBackoff))}
	m.log.Warn("mail could not be sent, and will be tried again", "attempt", failures, "error", cause)
}

// prepare reads a user's inbox with their present roles. It returns their message, which is
// nil if nothing is left to tell, and the last ID that it has covered.
func (m *Mailer) prepare(ctx context.Context, person string) (message *mail.Msg, last uint64, err error) {
	user := access.Caller{}
	err = m.service.Store().View(ctx, func(view *store.View) error {
		members, err := m.accounts.Members(view)
		for _, member := range members {
			if string(member.Person) == person {
				user = member.Caller
			}
		}
		return err
	})
	if err != nil {
		return nil, 0, err
	}
	var news []Notification
	var p storedPreferences
	err = m.service.Read(ctx, user, func(r *resource.Reader) (err error) {
		news, p, last, err = waiting(r, person)
		return err
	})
	if err != nil || len(news) == 0 {
		return nil, last, err
	}
	base := m.base
	if base == nil {
		base, err = baseurl.Parse(p.BaseURL)
		if err != nil {
			return nil, 0, err
		}
	}
	message, err = compose(m.client.From, p.Address, base, news)
	return message, last, err
}

func waiting(r *resource.Reader, person string) (news []Notification, p storedPreferences, last uint64, err error) {
	in, err := jsonsetting.Get[inbox](r.View, inboxKind, person)
	if err != nil {
		return nil, p, 0, err
	}
	p, err = jsonsetting.Get[storedPreferences](r.View, preferenceKind, person)
	if err != nil || !p.wantsMail() || r.Caller.Person == "" || r.View.Setting(queueKind, person) == nil { // another node may have sent it
		return nil, p, in.Last, err
	}
	after, err := jsonsetting.Get[uint64](r.View, queueKind, person)
	if err != nil {
		return nil, p, 0, err
	}
	news, err = list(r, func(e Entry) bool { return isMailed(e, after) && time.Since(e.Time) < mailLifetime })
	return news, p, in.Last, err
}
