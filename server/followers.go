package server

import (
	"context"
	"sync"
	"sync/atomic"

	"oslcd/internal/app/notify"
	"oslcd/internal/app/webhooks"
)

// followers are the background work that follows the change log: webhooks, inboxes and mail.
type followers struct {
	mailer  *notify.Mailer // nil without a mail server
	cancel  context.CancelFunc
	running sync.WaitGroup

	browser    chan struct{} // closed by the first request for a page
	hasBrowser atomic.Bool
}

func (h *handler) setUpMail(mail Mail) (err error) {
	if mail != (Mail{}) {
		h.followers.mailer, err = notify.NewMailer(h.settings.Service, h.settings.Accounts, h.base, h.settings.Log, notify.SMTP(mail))
	}
	return publicError(err)
}

func (h *handler) startFollowers() {
	f, s := &h.followers, h.settings
	ctx, cancel := context.WithCancel(context.Background())
	f.cancel, f.browser = cancel, make(chan struct{})
	inboxes := &notify.Follower{Service: s.Service, Accounts: s.Accounts, Log: s.Log, Mails: f.mailer != nil}
	f.running.Go(func() { inboxes.Run(ctx) })
	f.running.Go(func() { h.prepare(ctx) })
	f.running.Go(func() { webhooks.Run(ctx, s.Service, h.base, s.Log) })
	if f.mailer != nil {
		f.running.Go(func() { f.mailer.Run(ctx) })
	}
}

func (f *followers) stop() {
	f.cancel()
	f.running.Wait()
}
