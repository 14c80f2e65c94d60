package model

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
)

// Notes say what was skipped, assumed or repaired. A nil *Notes takes and forgets them.
type Notes []Note

// A Note is one kind of thing that happened, with the first few cases.
type Note struct {
	Text     string
	Count    int
	Examples []string
}

// Add counts one case. The text has no full stop.
func (n *Notes) Add(text, example string) {
	const mostExamples, longest = 3, 80
	if n == nil {
		return
	}
	i := slices.IndexFunc(*n, func(note Note) bool { return note.Text == text })
	if i < 0 {
		i, *n = len(*n), append(*n, Note{Text: text})
	}
	note := &(*n)[i]
	note.Count++
	example = literal.Truncate(example, longest)
	if example != "" && len(note.Examples) < mostExamples && !slices.Contains(note.Examples, example) {
		note.Examples = append(note.Examples, example)
	}
}

func (n Note) String() string {
	text := n.Text
	if n.Count > 1 {
		text += " (" + strconv.Itoa(n.Count) + ")"
	}
	switch {
	case len(n.Examples) == 0:
		return text + "."
	case n.Count > len(n.Examples):
		return text + ": " + strings.Join(n.Examples, ", ") + ", …"
	}
	return text + ": " + strings.Join(n.Examples, ", ")
}
