package follow

import (
	"context"
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"oslcd/internal/app/jsonsetting"
	"oslcd/store"
)

const (
	leaseKind = "leases"
	// leaseTime is how long the others wait for a node that has crashed.
	leaseTime = 9 * time.Second
	// LeaseRetry is how soon to ask again for a lease that another node holds.
	LeaseRetry = time.Second
)

// A Lease lets one node at a time do work that has effects outside the store. It is taken only when there
// is such work, so an idle server commits nothing. The nodes' clocks must agree to within a few seconds.
type Lease struct {
	store        *store.Store
	name, holder string
	taken        bool // at some time
}

type leaseSetting struct {
	Holder string    `json:"holder"`
	Until  time.Time `json:"until"`
}

// NewLease returns one contender for the lease with a name. It is not safe for concurrent use.
func NewLease(s *store.Store, name string) *Lease {
	return &Lease{store: s, name: name, holder: rand.Text()}
}

var errLeaseHeld = errors.New("another node holds the lease")

// Do calls work with the lease, or returns false if another node holds it. It renews the lease
// meanwhile, and cancels work's context before the lease ends if it cannot.
func (l *Lease) Do(ctx context.Context, work func(context.Context) error) (held bool, err error) {
	until, err := l.take(ctx)
	if errors.Is(err, errLeaseHeld) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	l.taken = true
	var renewal sync.WaitGroup
	defer renewal.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	renewal.Go(func() { l.keep(ctx, cancel, until) })
	return true, work(ctx)
}

func (l *Lease) keep(ctx context.Context, lose context.CancelFunc, until time.Time) {
	const margin = leaseTime / 4
	expiry := time.AfterFunc(time.Until(until)-margin, lose)
	defer expiry.Stop()
	ticker := time.NewTicker(LeaseRetry)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		until, err := l.take(ctx)
		if err == nil {
			expiry.Reset(time.Until(until) - margin)
		} else if errors.Is(err, errLeaseHeld) {
			lose()
		}
	}
}

// take takes or renews the lease. It commits nothing while most of it is left.
func (l *Lease) take(ctx context.Context) (until time.Time, err error) {
	read := func(view *store.View) error {
		current, err := jsonsetting.Get[leaseSetting](view, leaseKind, l.name)
		until = time.Time{}
		left := time.Until(current.Until)
		switch {
		case current.Holder == l.holder:
			until = current.Until
		case left > 0 && left < 2*leaseTime: // a longer one was taken by a wrong clock
			return errLeaseHeld
		}
		return err
	}
	if err := l.store.View(ctx, read); err != nil || time.Until(until) > leaseTime*2/3 {
		return until, err
	}
	err = l.store.Update(ctx, func(tx *store.Tx) error {
		if err := read(tx.View); err != nil {
			return err
		}
		until = time.Now().Add(leaseTime)
		return jsonsetting.Put(tx, leaseKind, l.name, leaseSetting{l.holder, until})
	})
	return until, err
}

// Release lets another node, or this one after a restart, take over at once. ctx may have ended.
func (l *Lease) Release(ctx context.Context) {
	if !l.taken {
		return
	}
	_ = Commit(ctx, l.store, func(tx *store.Tx) error { // if this fails, the lease expires
		current, err := jsonsetting.Get[leaseSetting](tx.View, leaseKind, l.name)
		if err != nil || current.Holder != l.holder {
			return err
		}
		return RemoveLease(tx, l.name)
	})
}

// RemoveLease forgets the lease of work that no longer exists.
func RemoveLease(tx *store.Tx, name string) error { return tx.SetSetting(leaseKind, name, nil) }
