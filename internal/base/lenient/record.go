package lenient

import (
	"encoding/json"
	"strings"
)

// A Record is an object of JSON, or a dictionary of Python.
type Record map[string]json.RawMessage

var pythonWords = strings.NewReplacer("None", "null", "True", "true", "False", "false")

// ParseRecords reads a record, or a list of them, as JSON and Python write it.
func ParseRecords(text string) (records []Record, ok bool) {
	if strings.HasPrefix(text, "{") {
		text = "[" + text + "]"
	} else if !strings.HasPrefix(text, "[") {
		return nil, false
	}
	if json.Unmarshal([]byte(text), &records) == nil {
		return records, true
	}
	var converted strings.Builder
	for {
		at := strings.IndexAny(text, `'"`)
		if at < 0 {
			break
		}
		item, rest, closed := cutQuoted(text[at:])
		if !closed {
			return nil, false
		}
		quoted, _ := json.Marshal(item) //nolint:errchkjson // a string cannot fail
		converted.WriteString(pythonWords.Replace(text[:at]))
		converted.Write(quoted)
		text = rest
	}
	records = nil
	ok = json.Unmarshal([]byte(converted.String()+pythonWords.Replace(text)), &records) == nil
	return records, ok
}

// Text returns the first text that the record has under one of some keys. Of a record there, it is the one under innerKeys.
func (r Record) Text(keys, innerKeys []string) string {
	for _, key := range keys {
		var text string
		var inner Record
		if json.Unmarshal(r[key], &text) != nil && json.Unmarshal(r[key], &inner) == nil {
			text = inner.Text(innerKeys, nil)
		}
		if text != "" {
			return text
		}
	}
	return ""
}
