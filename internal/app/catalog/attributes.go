package catalog

import (
	"bytes"
	"encoding/json"

	"oslcd/internal/shapes"
	"oslcd/store"
)

// PutAttributes stores all of a project's attributes, unless it has just those.
func PutAttributes(tx *store.Tx, project string, attributes []shapes.Attribute) (err error) {
	var encoded []byte
	if len(attributes) > 0 {
		if encoded, err = json.Marshal(attributes); err != nil {
			return err
		}
	}
	if bytes.Equal(encoded, tx.Setting(catalogKind, attributesPrefix+project)) {
		return nil
	}
	return tx.SetSetting(catalogKind, attributesPrefix+project, encoded)
}
