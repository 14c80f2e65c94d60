package lenient

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

// ParseList reads a list of quoted texts as JSON and Python write it, such as
// ['a', 'b'] or []. A text like [draft] or [1] is no list.
func ParseList(text string) (items []string, ok bool) {
	text = strings.TrimSpace(text)
	if !strings.HasPrefix(text, "[") || !strings.HasSuffix(text, "]") {
		return nil, false
	}
	if json.Unmarshal([]byte(text), &items) == nil && (len(items) == 0 || strings.Contains(text, `"`)) { // [null] is no list
		return items, true
	}
	items = nil
	for rest := strings.TrimSpace(text[1 : len(text)-1]); rest != ""; {
		var item string
		item, rest, ok = cutQuoted(rest)
		if !ok {
			return nil, false
		}
		items = append(items, item)
		rest, ok = strings.CutPrefix(strings.TrimSpace(rest), ",")
		if !ok && rest != "" {
			return nil, false
		}
		rest = strings.TrimSpace(rest)
	}
	return items, true
}

func cutQuoted(text string) (item, rest string, ok bool) {
	quote, rest := text[0], text[1:]
	if quote != '\'' && quote != '"' {
		return "", "", false
	}
	var runes []rune
	for rest != "" && rest[0] != quote {
		r, _, tail, err := strconv.UnquoteChar(rest, quote)
		if err != nil {
			return "", "", false
		}
		runes, rest = append(runes, r), tail
	}
	return string(runes), strings.TrimPrefix(rest, string(quote)), rest != ""
}

// FormatList returns the list that ParseList reads as these items.
func FormatList(items []string) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(items) // neither strings nor a Builder can fail
	return strings.TrimSpace(text.String())
}

// SplitList splits a text at line breaks, semicolons and bars or, if it has none
// of them, at commas. shouldSplit may refuse a split, as of "Doe, Jane" or inside a URI.
func SplitList(text string, shouldSplit func(whole string, parts []string, atCommas bool) bool) (items []string) {
	separators := ","
	if strings.ContainsAny(text, "\n;|") {
		separators = ";|"
	}
	for _, line := range split(text, "\n") {
		if parts := split(line, separators); len(parts) < 2 || shouldSplit(line, parts, separators == ",") {
			items = append(items, parts...)
		} else {
			items = append(items, line)
		}
	}
	return items
}

func split(text, separators string) []string {
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
	for i := range parts {
		parts[i] = Normalize(parts[i])
	}
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}
