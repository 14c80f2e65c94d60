package notify

import (
	"net/mail"
	"strconv"
	"strings"

	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// Preferences say where a user gets mail. Nobody else sees them.
type Preferences struct {
	Address string `json:"address"`
	Enabled bool   `json:"enabled"`
}

type storedPreferences struct {
	Preferences
	// BaseURL is the one by which they were set. Links use it on a server that has none set.
	BaseURL string `json:"base"`
}

func (p Preferences) wantsMail() bool { return p.Enabled && p.Address != "" }

// PreferencesOf returns the caller's preferences. Mail is on until they turn it off, and needs an address.
func PreferencesOf(r *resource.Reader) (Preferences, error) {
	key, err := keyOf(r.Caller)
	if err != nil || r.View.Setting(preferenceKind, key) == nil {
		return Preferences{Enabled: true}, err
	}
	return jsonsetting.Get[Preferences](r.View, preferenceKind, key)
}

// SetPreferences replaces the caller's preferences.
func SetPreferences(w *resource.Writer, base *baseurl.Base, p Preferences) error {
	key, err := keyOf(w.Caller)
	if err != nil {
		return err
	}
	p.Address = strings.TrimSpace(p.Address)
	parsed, err := mail.ParseAddress(p.Address)
	if p.Address != "" && (err != nil || parsed.Address != p.Address || len(p.Address) > 254) {
		return fault.BadMailAddress.With(strconv.Quote(p.Address))
	}
	if !p.wantsMail() {
		if err := w.Tx.SetSetting(queueKind, key, nil); err != nil {
			return err
		}
	}
	return jsonsetting.Put(w.Tx.Tx, preferenceKind, key, storedPreferences{p, base.Base()})
}

// isMailed reports whether an entry is worth a mail, if those up to an ID have had theirs.
func isMailed(e Entry, after uint64) bool { return e.ID > after && !e.Read && e.Reason != Changed }

// enqueue notes that a user's entries after an ID are to be mailed, unless earlier ones are waiting.
func enqueue(tx *store.Tx, person string, after uint64) error {
	p, err := jsonsetting.Get[Preferences](tx.View, preferenceKind, person)
	if err != nil || !p.wantsMail() || tx.Setting(queueKind, person) != nil {
		return err
	}
	return jsonsetting.Put(tx, queueKind, person, after)
}
