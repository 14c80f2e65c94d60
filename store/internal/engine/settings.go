package engine

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
)

func settingKey(kind, key string) string { return kind + "\x00" + key }

// Setting returns a setting's value, or nil.
func (v *View) Setting(kind, key string) []byte {
	stored := settingKey(kind, key)
	if v.pending != nil {
		if value, ok := v.pending.settings[stored]; ok {
			return bytes.Clone(value)
		}
	}
	return bytes.Clone(v.settingsCursor().get([]byte(stored)))
}

func (v *View) settingsCursor() verifyingCursor {
	return verifyingCursor{v, v.tx.Bucket(settingsBucket).Cursor(), func(key []byte) string {
		kind, _, _ := bytes.Cut(key, []byte{0}) // the rest may be secret
		return fmt.Sprintf("a setting of the kind %.20q", kind)
	}}
}

// allSettings returns the settings in the file, by stored key. The values are valid until the transaction ends.
func (v *View) allSettings() map[string][]byte {
	settings := map[string][]byte{}
	cursor := v.settingsCursor()
	for key, value := cursor.seek(nil); key != nil; key, value = cursor.next() {
		settings[string(key)] = value
	}
	return settings
}

// Settings yields the settings of a kind in order of key: those in the file, merged with a Tx's own.
func (v *View) Settings(kind string) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		prefix := settingKey(kind, "")
		var own map[string][]byte
		if v.pending != nil {
			own = maps.Clone(v.pending.settings)
			maps.DeleteFunc(own, func(key string, _ []byte) bool { return !strings.HasPrefix(key, prefix) })
		}
		ownKeys := slices.Sorted(maps.Keys(own))
		cursor := v.settingsCursor()
		storedKey, storedValue := cursor.seek([]byte(prefix))
		for {
			key, value := string(storedKey), storedValue
			inFile := strings.HasPrefix(key, prefix)
			switch {
			case len(ownKeys) > 0 && (!inFile || ownKeys[0] <= key):
				key, value, ownKeys = ownKeys[0], own[ownKeys[0]], ownKeys[1:]
			case !inFile:
				return
			}
			if key == string(storedKey) {
				storedKey, storedValue = cursor.next()
			}
			if len(value) > 0 && !yield(key[len(prefix):], bytes.Clone(value)) {
				return
			}
		}
	}
}

// SettingsRevision returns the revision of a kind without a transaction. It may be that of a commit under way.
func (db *DB) SettingsRevision(kind string) string {
	return db.snapshots.Load().after.SettingsRevision(kind)
}

// SettingsRevision returns the revision of a kind or, for "", of all.
func (s *state) SettingsRevision(kind string) string {
	if kind == "" {
		return fmt.Sprint(s.Revisions)
	}
	return s.Revisions[kind]
}

// SetSetting stores a setting, or deletes it if value is empty.
func (tx *Tx) SetSetting(kind, key string, value []byte) error {
	const maxLength = 1024
	if len(key) > maxLength || len(kind) > maxLength || strings.Contains(kind, "\x00") {
		return fmt.Errorf("%w: the kind and the key of a setting may have %d bytes each, and the kind no NUL", ErrInvalid, maxLength)
	}
	if kind == configurationKind || kind == blobKind {
		return fmt.Errorf("%w: the kind %q is the store's own", ErrInvalid, kind)
	}
	tx.setSetting(kind, key, value)
	return nil
}

func (tx *Tx) setSetting(kind, key string, value []byte) {
	if tx.pending.settings == nil {
		tx.pending.settings = map[string][]byte{}
	}
	tx.pending.settings[settingKey(kind, key)] = append([]byte(nil), value...)
	// Random, since a counter would repeat after a Tx that was refused.
	revisions := map[string]string{}
	maps.Copy(revisions, tx.Revisions)
	revisions[kind] = rand.Text()
	tx.Revisions = revisions
}

func (v *View) applySettings(settings map[string][]byte) (err error) {
	for key, value := range settings {
		if bucket := v.tx.Bucket(settingsBucket); value == nil {
			err = bucket.Delete([]byte(key))
		} else {
			err = bucket.Put([]byte(key), v.stored(seedOf([]byte(key)), value))
		}
		if err != nil {
			return fmt.Errorf("storing a setting: %w", err)
		}
	}
	return nil
}
