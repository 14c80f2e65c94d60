package accounts

import (
	"hash/maphash"
	"net/netip"
	"strconv"
	"sync/atomic"
	"time"

	"oslcd/internal/base/fault"
)

// A Limiter lets each client and name make a burst of attempts, and then one at
// each interval. It has a fixed number of counters, so a flood can neither grow it
// nor evict a count. Clients that share a counter, by a hash that they cannot predict,
// share its allowance.
type Limiter struct {
	interval, burst time.Duration
	seed            maphash.Seed
	resetAt         [1 << 14]atomic.Int64 // when each counter is back at zero, in Unix nanoseconds
}

// NewLimiter returns a Limiter.
func NewLimiter(burst int, interval time.Duration) *Limiter {
	return &Limiter{interval: interval, burst: time.Duration(burst) * interval, seed: maphash.MakeSeed()}
}

func (l *Limiter) counter(client netip.Addr, name string) *atomic.Int64 {
	address := client.As16()
	network := address[:]
	if !client.Unmap().Is4() {
		network = address[:8] // whoever has one IPv6 address has the whole network
	}
	return &l.resetAt[(maphash.Bytes(l.seed, network)^maphash.String(l.seed, name))%uint64(len(l.resetAt))]
}

// A RetryAfter is the cause of a Limiter's refusal: the seconds until it allows another attempt.
type RetryAfter int

// Error returns the delay as text.
func (w RetryAfter) Error() string { return strconv.Itoa(int(w)) + " seconds" }

// limitError returns the error for one more attempt on a counter, if that is over the limit.
func (l *Limiter) limitError(clearAt int64, now time.Time) error {
	if wait := time.Duration(clearAt-now.UnixNano()) + l.interval - l.burst; wait > 0 {
		seconds := int((wait + time.Second - 1) / time.Second)
		return fault.TooManyAttempts.With(strconv.Itoa(seconds)).Because(RetryAfter(seconds))
	}
	return nil
}

// Take counts an attempt, or returns the error that there have been too many.
func (l *Limiter) Take(client netip.Addr, name string, now time.Time) error {
	for counter := l.counter(client, name); ; {
		old := counter.Load()
		if err := l.limitError(old, now); err != nil {
			return err
		}
		swapped := counter.CompareAndSwap(old, max(old, now.UnixNano())+int64(l.interval))
		if swapped {
			return nil
		}
	}
}

// Check is Take without the counting.
func (l *Limiter) Check(client netip.Addr, name string, now time.Time) error {
	return l.limitError(l.counter(client, name).Load(), now)
}

func (l *Limiter) refund(client netip.Addr, name string) {
	l.counter(client, name).Add(-int64(l.interval))
}

// passwordLimits limits the guessing of passwords. One client alone cannot use up a
// name's allowance, so it cannot lock that user out elsewhere.
type passwordLimits struct{ byBoth, byClient, byName *Limiter }

func newPasswordLimits() passwordLimits {
	return passwordLimits{NewLimiter(10, 30*time.Second), NewLimiter(60, 2*time.Second), NewLimiter(100, 5*time.Second)}
}

type limit struct {
	*Limiter
	client netip.Addr
	name   string
}

func (f passwordLimits) limits(client netip.Addr, name string) [3]limit {
	return [...]limit{{f.byBoth, client, name}, {f.byClient, client, ""}, {f.byName, netip.Addr{}, name}}
}

func (f passwordLimits) check(client netip.Addr, name string, now time.Time) error {
	for _, l := range f.limits(client, name) {
		if err := l.Check(l.client, l.name, now); err != nil {
			return err
		}
	}
	return nil
}

// attempt counts a try before it is made, so that many at once cannot pass the
// limit, and refunds it if it succeeds.
func (f passwordLimits) attempt(client netip.Addr, name string, now time.Time, try func() error) (err error) {
	limits := f.limits(client, name)
	taken := 0
	for ; taken < len(limits); taken++ {
		if err = limits[taken].Take(limits[taken].client, limits[taken].name, now); err != nil {
			break
		}
	}
	if err == nil {
		if err = try(); err != nil {
			return err
		}
	}
	for _, l := range limits[:taken] {
		l.refund(l.client, l.name)
	}
	return err
}
