// Package jsonsetting reads and writes the store's settings whose values are JSON.
package jsonsetting

import (
	"encoding/json"
	"fmt"

	"oslcd/store"
)

// Get reads a setting that is JSON. An absent one is the zero T.
func Get[T any](view *store.View, kind, key string) (value T, err error) { //nolint:forbidigo // each package stores its own types
	encoded := view.Setting(kind, key)
	if encoded == nil {
		return value, nil
	}
	if err := json.Unmarshal(encoded, &value); err != nil {
		return value, fmt.Errorf("reading the setting %s %s: %w", kind, key, err)
	}
	return value, nil
}

// Put stores a setting as JSON.
func Put[T any](tx *store.Tx, kind, key string, value T) error { //nolint:forbidigo // as for Get
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return tx.SetSetting(kind, key, encoded)
}
