package store

import "iter"

// Setting returns a setting's value, or nil.
//
// Settings are bytes that are kept beside the graph, by kind and key. They are in
// every transaction and backup, but in no query and no change log. A server keeps
// its projects, shapes and users there, so give your own kinds a dotted prefix,
// such as "example.com/cache".
func (v *View) Setting(kind, key string) []byte { return v.view.Setting(kind, key) }

// Settings yields the keys and values of a kind, in order of key. A Tx may change
// settings during the loop, which does not see those changes.
func (v *View) Settings(kind string) iter.Seq2[string, []byte] { return v.view.Settings(kind) }

// SettingsRevision returns a token that changes whenever a setting of the kind does,
// for a cache of what is made from them. The kind "" stands for all kinds.
func (v *View) SettingsRevision(kind string) string { return v.view.SettingsRevision(kind) }

// SettingsRevision is [View.SettingsRevision] without a transaction, and so without a
// Sync. It may give the token of a commit that is still under way, but never an older one.
func (s *Store) SettingsRevision(kind string) string { return s.db.SettingsRevision(kind) }

// SetSetting stores a setting, or deletes it if value is empty. A key may have 1,024 bytes.
func (tx *Tx) SetSetting(kind, key string, value []byte) error {
	return tx.tx.SetSetting(kind, key, value)
}
