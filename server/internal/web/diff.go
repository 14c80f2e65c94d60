package web

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff/lcs"

	"oslcd/server/internal/web/page"
)

// A span is unchanged, deleted or inserted text, or a note of what is left out: its
// Kind is "", "del", "ins" or "gap".
type span struct{ Kind, Text string }

// How many bytes are shown at either end of a long span.
const (
	unchangedContext = 120
	changedContext   = 1000
)

// diffWords returns two texts as one, with the words marked that only one has. It
// leaves out the middle of long spans. The search for common words gives up at
// about a hundred differences, so its cost is linear.
func diffWords(before, after string) (spans []span) {
	head, tail := commonEnds(before, after)
	a, b := words(before[head:len(before)-tail]), words(after[head:len(after)-tail])
	var diffs []lcs.Diff
	for _, d := range lcs.DiffLines(a, b) {
		// Changes that only a space separates read better as one.
		if last := len(diffs) - 1; last >= 0 && strings.TrimSpace(strings.Join(a[diffs[last].End:d.Start], "")) == "" {
			diffs[last].End, diffs[last].ReplEnd = d.End, d.ReplEnd
		} else {
			diffs = append(diffs, d)
		}
	}
	unchanged, done := before[:head], 0
	for i, d := range diffs {
		spans = append(spans, truncated("", unchanged+strings.Join(a[done:d.Start], ""), i > 0, true)...)
		spans = append(spans, truncated("del", strings.Join(a[d.Start:d.End], ""), true, true)...)
		spans = append(spans, truncated("ins", strings.Join(b[d.ReplStart:d.ReplEnd], ""), true, true)...)
		unchanged, done = "", d.End
	}
	return append(spans, truncated("", unchanged+strings.Join(a[done:], "")+before[len(before)-tail:], true, false)...)
}

// commonEnds returns how many bytes two texts share at their start and at their
// end, without a part of a changed word.
func commonEnds(a, b string) (head, tail int) {
	shortest := min(len(a), len(b))
	for head < shortest && a[head] == b[head] {
		head++
	}
	head = min(wordBoundary(a, head, -1), wordBoundary(b, head, -1))
	for tail < shortest-head && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	return head, min(len(a)-wordBoundary(a, len(a)-tail, +1), len(b)-wordBoundary(b, len(b)-tail, +1))
}

// wordBoundary moves an offset by steps of +1 or -1 until it splits no word. In
// a very long word it only avoids splitting a character.
func wordBoundary(text string, at, step int) int {
	const longestWord = 40
	for moved := 0; at > 0 && at < len(text); at, moved = at+step, moved+1 {
		if !utf8.RuneStart(text[at]) {
			continue
		}
		previous, _ := utf8.DecodeLastRuneInString(text[:at])
		next, _ := utf8.DecodeRuneInString(text[at:])
		if moved >= longestWord || !sameWord(previous, next) {
			break
		}
	}
	return at
}

// words splits a text into words, runs of space, and other characters.
func words(text string) (list []string) {
	start, previous := 0, rune(0)
	for i, r := range text {
		if i > 0 && !sameWord(previous, r) {
			list = append(list, text[start:i])
			start = i
		}
		previous = r
	}
	if text != "" {
		list = append(list, text[start:])
	}
	return list
}

func sameWord(a, b rune) bool {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) }
	return inWord(a) && inWord(b) || unicode.IsSpace(a) && unicode.IsSpace(b)
}

// truncated returns a text as spans. Of a long one it keeps the ends that are calls for.
func truncated(kind, text string, keepStart, keepEnd bool) (spans []span) {
	context := changedContext
	if kind == "" {
		context = unchangedContext
	}
	add := func(kind, text string) {
		if text != "" {
			spans = append(spans, span{kind, strings.Clone(text)}) // so that a page does not keep each whole text in memory
		}
	}
	if len(text) <= 4*context {
		add(kind, text)
		return spans
	}
	from, to := 0, len(text)
	if keepStart {
		from = wordBoundary(text, context, +1)
	}
	if keepEnd {
		to = wordBoundary(text, len(text)-context, -1)
	}
	note := page.Number(utf8.RuneCountInString(text[from:to])) + " more characters"
	if kind == "" {
		note = strings.Replace(note, "more", "unchanged", 1)
	}
	add(kind, text[:from])
	add("gap", note)
	add(kind, text[to:])
	return spans
}
