package graphdb

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Setting is a value that is kept beside the graph, such as a project or a
// shape file. Settings are in no query, export or change log.
type Setting struct {
	Key   string
	Value []byte
}

func settingKey(kind, key string) string { return kind + "\x00" + key }

// Revision returns a token that changes whenever a setting of the kind does, so
// that what is made from them can be kept.
func (v *View) Revision(kind string) string { return v.Revisions[kind] }

// IsCurrent reports, without a transaction, that a revision which a read once
// gave is still that of its kind on this node. While a change is being committed
// it may report false too early, but never true too late.
func (db *DB) IsCurrent(kind, revision string) bool {
	return db.visible.Load().after.Revisions[kind] == revision
}

// Setting returns a setting's value, or nil.
func (v *View) Setting(kind, key string) []byte {
	stored := settingKey(kind, key)
	if v.staged != nil {
		if value, ok := v.staged.settings[stored]; ok {
			return value
		}
	}
	return bytes.Clone(v.tx.Bucket(settingsBucket).Get([]byte(stored)))
}

// Settings returns all settings of a kind, in order of key.
func (v *View) Settings(kind string) []Setting {
	prefix := settingKey(kind, "")
	all := map[string][]byte{}
	cursor := v.tx.Bucket(settingsBucket).Cursor()
	for key, value := cursor.Seek([]byte(prefix)); bytes.HasPrefix(key, []byte(prefix)); key, value = cursor.Next() {
		all[string(key)] = bytes.Clone(value)
	}
	if v.staged != nil {
		maps.Copy(all, v.staged.settings)
	}
	var settings []Setting
	for _, stored := range slices.Sorted(maps.Keys(all)) {
		if key, ok := strings.CutPrefix(stored, prefix); ok && len(all[stored]) > 0 {
			settings = append(settings, Setting{key, all[stored]})
		}
	}
	return settings
}

// FirstSettingKeys returns the first keys of a kind, in order and at most so
// many, as they were before the view's own changes.
func (v *View) FirstSettingKeys(kind string, most int) (keys []string) {
	prefix := []byte(settingKey(kind, ""))
	cursor := v.tx.Bucket(settingsBucket).Cursor()
	for key, _ := cursor.Seek(prefix); len(keys) < most && bytes.HasPrefix(key, prefix); key, _ = cursor.Next() {
		keys = append(keys, string(key[len(prefix):]))
	}
	return keys
}

// SetSetting stores a setting, or deletes it if value is empty.
func (tx *Tx) SetSetting(kind, key string, value []byte) error {
	const longest = 1024
	if len(key) > longest {
		return fmt.Errorf("the key of a setting has %d bytes, and may have %d", len(key), longest)
	}
	if tx.staged.settings == nil {
		tx.staged.settings = map[string][]byte{}
	}
	tx.staged.settings[settingKey(kind, key)] = append([]byte(nil), value...)
	// Random, since a counter would repeat after a Tx that was refused.
	revisions := map[string]string{}
	maps.Copy(revisions, tx.Revisions)
	revisions[kind] = rand.Text()
	tx.Revisions = revisions
	return nil
}

func (v *View) applySettings(settings map[string][]byte) (err error) {
	for key, value := range settings {
		if bucket := v.tx.Bucket(settingsBucket); value == nil {
			err = bucket.Delete([]byte(key))
		} else {
			err = bucket.Put([]byte(key), value)
		}
		if err != nil {
			return fmt.Errorf("storing a setting: %w", err)
		}
	}
	return nil
}
