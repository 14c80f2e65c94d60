// Package follow runs background work that follows the change log, such as webhooks and notifications.
// No write waits for it. Cursors and leases are settings, so they are in backups and shared by all nodes.
package follow

import (
	"context"
	"errors"
	"log/slog"
	"strconv"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/store"
)

// pollInterval is how often a Loop looks for changes. It polls, so that a commit wakes
// nobody and a burst of writes is read as one batch.
const pollInterval = 200 * time.Millisecond

// Idle is the longest that a Loop goes without a step. By that step it notices a closed store.
const Idle = time.Minute

// A Loop repeats a step whenever the store has changed.
type Loop struct {
	Name  string // for the log
	Store *store.Store
	Log   *slog.Logger
	// OnChanges runs the step after changes of the graph, and Kinds after those of some settings.
	OnChanges bool
	Kinds     []string
	// Step does one batch of work, and returns how soon it must run again even if nothing changes.
	Step func(context.Context) (time.Duration, error)
}

// stateOf returns a text that changes with all that the Loop follows.
func (l Loop) stateOf(revision func(kind string) string, version func() uint64) string {
	state := revision(store.RestoredKind)
	for _, kind := range l.Kinds {
		state += " " + revision(kind)
	}
	if l.OnChanges {
		state += " " + strconv.FormatUint(version(), 10)
	}
	return state
}

// latest needs no transaction, and may be the state of a commit that is still under way.
func (l Loop) latest() string {
	return l.stateOf(l.Store.SettingsRevision, func() uint64 { return l.Store.Status().Version })
}

// step runs Step, and returns a committed state that it has seen.
func (l Loop) step(ctx context.Context) (seen string, wait time.Duration, err error) {
	err = l.Store.View(ctx, func(view *store.View) error {
		seen = l.stateOf(view.SettingsRevision, view.Version)
		return nil
	})
	if err == nil {
		wait, err = l.Step(ctx)
	}
	return seen, wait, err
}

// Run returns when ctx ends or the store is closed. A step that fails is tried again with back-off.
func (l Loop) Run(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for failures := 0; ctx.Err() == nil; {
		seen, wait, err := l.step(ctx)
		switch {
		case errors.Is(err, store.ErrClosed) || ctx.Err() != nil:
			return
		case err != nil:
			failures++
			wait = Backoff(failures, 15*time.Second)
			if fault.Of(err).Kind() != fault.Unavailable { // the store reports its own outage
				l.Log.Warn("background work failed, and will be tried again", "work", l.Name, "error", fault.Detail(err))
			}
		default:
			failures = 0
		}
		for due := time.Now().Add(min(wait, Idle)); time.Now().Before(due); {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
			if err == nil && l.latest() != seen {
				break
			}
		}
	}
}

// Backoff returns the wait after a number of failures in a row: a second, doubled each time up to a limit.
func Backoff(failures int, limit time.Duration) time.Duration {
	return min(time.Second<<min(max(failures-1, 0), 20), limit)
}

// Commit is Store.Update for the outcome of work that is done. It waits behind a long write, such as an
// import, and for a few more seconds once ctx has ended, since the work would otherwise be done again.
func Commit(ctx context.Context, s *store.Store, write func(*store.Tx) error) error {
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(3*time.Second, cancel) })
	defer stop()
	return s.Update(lasting, write)
}
