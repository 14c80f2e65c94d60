package grid

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/base/charset"
)

var (
	arrayOfObjects = regexp.MustCompile(`^\x{FEFF}?\s*\[\s*\{\s*"`)
	// linkedData matches a key that JSON-LD or OSLC's JSON has, and a table does not.
	linkedData = regexp.MustCompile(`[{,]\s*"(?:@\w+|\w+:[^"]+)"\s*:`)
)

// IsJSONTable reports whether a file begins as a JSON array of plain objects, which is a table. It may be
// in UTF-16, as Windows PowerShell saves a command's output.
func IsJSONTable(start []byte) bool {
	start, _ = io.ReadAll(charset.NewSource(bytes.NewReader(start), "")) // it may end inside a character
	return arrayOfObjects.Match(start) && !linkedData.Match(start)
}

// readJSON returns the table that has a column for each key, or nil if the text is no array of objects.
// A nested value stays JSON.
func readJSON(text string, limits Limits) (*Table, error) {
	objects := objectsIn(text)
	if objects == nil {
		return nil, nil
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

// objectsIn returns those of one array, or of several in a row as a client writes the pages of a result. It returns nil for any other text.
func objectsIn(text string) (objects []map[string]json.RawMessage) {
	if !arrayOfObjects.MatchString(text) {
		return nil
	}
	for pages := json.NewDecoder(strings.NewReader(text)); ; {
		var page []map[string]json.RawMessage
		if err := pages.Decode(&page); errors.Is(err, io.EOF) {
			return objects
		} else if err != nil {
			return nil
		}
		objects = append(objects, page...)
	}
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
