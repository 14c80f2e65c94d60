// Package webhooks sends the changes of the main streams to other servers, signed as Standard Webhooks.
//
// A webhook is two settings: its Hook, which only administrators write, and its Progress, which only its
// sender writes. There is no queue: events are made from the change log, so a dead receiver costs no space.
package webhooks

import (
	"crypto/rand"
	"encoding/base64"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/follow"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/store"
)

const (
	hookKind     = "webhooks"
	progressKind = "webhook-progress"

	maxHooks     = 50
	maxURLLength = 2000
	// LogLength is how many deliveries a webhook's log keeps.
	LogLength = 50
)

// Settings are what an administrator chooses for a webhook. An empty filter passes everything.
type Settings struct {
	URL     string   `json:"url"`
	Project string   `json:"project,omitempty"` // a key
	Type    string   `json:"type,omitempty"`    // a collection, such as "defects"
	Where   string   `json:"where,omitempty"`   // as oslc.where
	Events  []string `json:"events,omitempty"`  // of EventTypes
	Paused  bool     `json:"paused"`
}

// A Hook is a stored webhook.
type Hook struct {
	Settings
	Name    string    `json:"name"`
	ID      string    `json:"id"` // random, since a name can be used again
	Secret  string    `json:"secret"`
	BaseURL string    `json:"base"` // by which it was added, for a server that has none set
	Created time.Time `json:"created"`
	// Revision changes with each request of an administrator, which ends a back-off.
	Revision string `json:"revision"`
	Ping     string `json:"ping,omitempty"` // the ID of the last test event that was asked for
	Skip     string `json:"skip,omitempty"` // the ID of an event to give up
}

// Progress is how far a webhook's sender has come.
type Progress struct {
	Cursor   uint64     `json:"cursor"`             // all changes up to this version are done
	Restored string     `json:"restored,omitempty"` // the last restore that the receiver was told of
	Ping     string     `json:"ping,omitempty"`     // the last that was sent
	Revision string     `json:"revision,omitempty"` // of the Hook, when a batch was last completed
	Failure  Failure    `json:"failure,omitzero"`
	Log      []Delivery `json:"log,omitempty"` // newest first
}

// A Failure is the state of the event that holds up all later ones.
type Failure struct {
	Event    string    `json:"event"` // its ID
	Attempts int       `json:"attempts"`
	Next     time.Time `json:"next,omitzero"` // zero if the receiver is gone for good
	Revision string    `json:"revision"`      // of the Hook
}

// A Delivery is one attempt to send an event.
type Delivery struct {
	ID       string    `json:"id"`
	Type     string    `json:"type"`
	Resource string    `json:"resource,omitempty"` // its identifier
	Time     time.Time `json:"time"`
	Millis   int64     `json:"milliseconds"`
	Attempt  int       `json:"attempt"`
	Status   int       `json:"status,omitempty"` // 0 without a response
	Error    string    `json:"error,omitempty"`  // "" for a success
}

// A Webhook is a Hook, without its secret, and its Progress.
type Webhook struct {
	Hook
	Progress Progress
}

// State returns "active", "paused", "failing", or "gone" once the receiver has answered 410.
func (h Webhook) State() string {
	switch failure := h.Progress.Failure; {
	case h.Paused:
		return "paused"
	case failure.Attempts == 0:
		return "active"
	case failure.Next.IsZero() && failure.Revision == h.Revision:
		return "gone"
	}
	return "failing"
}

func read(view *store.View, name string) (h Webhook, err error) {
	h.Hook, err = jsonsetting.Get[Hook](view, hookKind, name)
	if err != nil {
		return h, err
	}
	if h.ID == "" {
		return h, fault.NoSuchWebhook.With(strconv.Quote(name))
	}
	h.Progress, err = jsonsetting.Get[Progress](view, progressKind, name)
	return h, err
}

// Get returns a webhook. Like all here, it is for the server's administrators.
func Get(r *resource.Reader, name string) (Webhook, error) {
	if err := r.Caller.Require(access.CanAdminister, nil); err != nil {
		return Webhook{}, err
	}
	h, err := read(r.View, name)
	h.Secret = ""
	return h, err
}

// List returns the webhooks by name.
func List(r *resource.Reader) (all []Webhook, err error) {
	if err := r.Caller.Require(access.CanAdminister, nil); err != nil {
		return nil, err
	}
	for name := range r.View.Settings(hookKind) {
		h, err := Get(r, name)
		if err != nil {
			return nil, err
		}
		all = append(all, h)
	}
	return all, nil
}

// Add adds a webhook for the changes from now on, and returns its secret, which nothing shows again.
func Add(w *resource.Writer, base *baseurl.Base, name string, settings Settings) (secret string, err error) {
	all, err := List(w.Reader)
	switch {
	case err != nil:
		return "", err
	case !naming.IsURLName(name):
		return "", fault.BadName.With(strconv.Quote(name))
	case slices.ContainsFunc(all, func(h Webhook) bool { return strings.EqualFold(h.Name, name) }):
		return "", fault.WebhookExists.With(strconv.Quote(name))
	case len(all) >= maxHooks:
		return "", fault.TooManyWebhooks.With(strconv.Itoa(maxHooks))
	}
	h := Hook{Name: name, ID: rand.Text(), Secret: newSecret(), Created: w.Tx.Now().UTC().Truncate(time.Second)}
	if err := h.set(w.Reader, base, settings); err != nil {
		return "", err
	}
	if err := jsonsetting.Put(w.Tx.Tx, progressKind, name, Progress{Cursor: w.Version(), Restored: restoredAt(w.View)}); err != nil {
		return "", err
	}
	return h.Secret, h.put(w)
}

func restoredAt(view *store.View) string { return string(view.Setting(store.RestoredKind, "")) }

func newSecret() string {
	key := make([]byte, 32)
	_, _ = rand.Read(key) // which never fails
	return "whsec_" + base64.StdEncoding.EncodeToString(key)
}

func (h *Hook) set(r *resource.Reader, base *baseurl.Base, s Settings) error {
	s.URL, s.Where = strings.TrimSpace(s.URL), strings.TrimSpace(s.Where)
	u, err := url.Parse(s.URL)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.User != nil || u.Fragment != "" || len(s.URL) > maxURLLength {
		return fault.BadWebhookURL
	}
	for _, event := range s.Events {
		if !slices.Contains(EventTypes, event) {
			return fault.BadParameter.With("events", strconv.Quote(event), strings.Join(EventTypes, ", "))
		}
	}
	s.Events = slices.DeleteFunc(slices.Clone(EventTypes), func(event string) bool { return !slices.Contains(s.Events, event) })
	if _, err := s.condition(r, base); err != nil {
		return err
	}
	h.Settings, h.BaseURL = s, base.Base()
	return nil
}

func (h *Hook) put(w *resource.Writer) error {
	h.Revision = rand.Text()
	return jsonsetting.Put(w.Tx.Tx, hookKind, h.Name, h)
}

func change(w *resource.Writer, name string, edit func(*Webhook) error) error {
	if err := w.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	h, err := read(w.View, name)
	if err != nil {
		return err
	}
	if err := edit(&h); err != nil {
		return err
	}
	return h.put(w)
}

// Change replaces a webhook's settings. They apply to the events that are still to be sent too.
func Change(w *resource.Writer, base *baseurl.Base, name string, settings Settings) error {
	return change(w, name, func(h *Webhook) error { return h.set(w.Reader, base, settings) })
}

// Remove removes a webhook and its log.
func Remove(w *resource.Writer, name string) error {
	h, err := Get(w.Reader, name)
	if err != nil {
		return err
	}
	for _, kind := range []string{hookKind, progressKind} {
		if err := w.Tx.SetSetting(kind, name, nil); err != nil {
			return err
		}
	}
	return follow.RemoveLease(w.Tx.Tx, leaseName(h.ID))
}

// The actions on a webhook.
const (
	Pause  = "pause"  // holds the events back
	Resume = "resume" // sends them, starting with those that were held back
	Retry  = "retry"  // ends a back-off
	Skip   = "skip"   // gives up the event that is failing
	Ping   = "ping"   // sends a test event, once
	Rotate = "rotate" // replaces the secret
)

// Actions lists what Act takes.
var Actions = []string{Pause, Resume, Retry, Skip, Ping, Rotate}

// Act takes an action on a webhook. Only Rotate returns a secret.
func Act(w *resource.Writer, name, action string) (secret string, err error) {
	err = change(w, name, func(h *Webhook) error {
		switch action {
		case Pause, Resume:
			h.Paused = action == Pause
		case Retry: // the new revision does it
		case Skip:
			if h.Progress.Failure.Event == "" {
				return fault.NothingToSkip.With(strconv.Quote(name))
			}
			h.Skip = h.Progress.Failure.Event
		case Ping:
			h.Ping = idPrefix + strings.ToLower(rand.Text())
		case Rotate:
			secret = newSecret()
			h.Secret = secret
		default:
			return fault.BadParameter.With("action", strconv.Quote(action), strings.Join(Actions, ", "))
		}
		return nil
	})
	return secret, err
}
