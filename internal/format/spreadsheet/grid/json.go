package grid

import (
	"bytes"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
)

var (
	arrayOfObjects = regexp.MustCompile(`^\x{FEFF}?\s*\[\s*\{\s*"`)
	// linkedData matches a key that JSON-LD or OSLC's JSON has, and a table does not.
	linkedData = regexp.MustCompile(`[{,]\s*"(?:@\w+|\w+:[^"]+)"\s*:`)
)

// IsJSONTable reports whether a file begins as a JSON array of plain objects, which is a table.
func IsJSONTable(start []byte) bool {
	return arrayOfObjects.Match(start) && !linkedData.Match(start)
}

// readJSON returns the table that has a column for each key, or nil if the text is no array of objects.
// A nested value stays JSON.
func readJSON(text string, limits Limits) (*Table, error) {
	var objects []map[string]json.RawMessage
	if !arrayOfObjects.MatchString(text) || json.Unmarshal([]byte(text), &objects) != nil {
		return nil, nil //nolint:nilerr // it is read as text
	}
	found := map[string]bool{}
	for _, object := range objects {
		for key := range object {
			found[key] = true
		}
	}
	if len(found)*len(objects) > limits.Cells {
		return nil, limits.tooLarge()
	}
	keys, table := slices.Sorted(maps.Keys(found)), new(Table)
	row := Row{Number: 1, Cells: make([]Cell, len(keys))}
	for i, key := range keys {
		row.Cells[i].Text = key
	}
	table.Rows = appendRow(table.Rows, row)
	for _, object := range objects {
		row.Number++
		for i, key := range keys {
			row.Cells[i] = jsonCell(object[key])
		}
		table.Rows = appendRow(table.Rows, row)
	}
	return table, nil
}

func jsonCell(value json.RawMessage) (cell Cell) {
	var compact bytes.Buffer
	if json.Unmarshal(value, &cell.Text) == nil || json.Compact(&compact, value) != nil {
		return cell
	}
	cell.Text = compact.String()
	if !strings.ContainsAny(cell.Text, "[{") {
		cell.Exact = cell.Text
	}
	return cell
}
