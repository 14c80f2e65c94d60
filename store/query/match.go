package query

import "strings"

// Test returns the function that reports whether a text meets the condition.
func (m Match) Test() func(text string) bool {
	parts := make([]string, max(1, len(m.Parts)))
	for i, part := range m.Parts {
		parts[i] = strings.ToLower(part)
	}
	return func(text string) bool { return matchesParts(strings.ToLower(text), parts) != m.Negated }
}

func matchesParts(text string, parts []string) bool {
	rest, ok := strings.CutPrefix(text, parts[0])
	last := len(parts) - 1
	if last == 0 {
		return ok && rest == ""
	}
	for i := 1; i < last && ok; i++ {
		_, rest, ok = strings.Cut(rest, parts[i])
	}
	return ok && strings.HasSuffix(rest, parts[last])
}
