package page

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// BoxWidth is the width of a Box, in a drawing's units.
const BoxWidth = 244

// A Box shows a resource in a drawing, for the component "box". The browser wraps its
// texts, and its height has room for them in a wide font.
type Box struct {
	Ref
	Caption, Text            string
	CaptionLines, TitleLines int
	Height                   int
}

// BoxOf returns the box of a resource, with some facts as its caption.
func BoxOf(ref Ref, facts ...string) Box {
	const (
		captionColumns, captionLines, captionHeight = 32, 2, 15
		titleColumns, titleLines, titleHeight       = 28, 3, 17
		padding                                     = 14
	)
	b := Box{Ref: ref, Text: Shorten(ref.Title, titleLines*titleColumns)}
	b.Caption = Shorten(strings.Join(slices.DeleteFunc(facts, func(text string) bool { return text == "" }), " · "), captionLines*captionColumns)
	b.CaptionLines, b.TitleLines = min(countLines(b.Caption, captionColumns), captionLines), min(countLines(b.Text, titleColumns), titleLines)
	b.Height = padding + b.CaptionLines*captionHeight + max(b.TitleLines, 1)*titleHeight
	return b
}

// countLines estimates how many lines a text wraps into, each as wide as a number of small Latin letters.
func countLines(text string, columns float64) (lines int) {
	used := columns
	for word := range strings.FieldsSeq(text) {
		length := 0.0
		for _, r := range word {
			length += columnsOf(r)
		}
		used += 0.6 + length // after a space
		if used > columns {
			for lines, used = lines+1, length; used > columns; used -= columns {
				lines++
			}
		}
	}
	return lines
}

func columnsOf(r rune) float64 {
	switch {
	case width.LookupRune(r).Kind() == width.EastAsianWide:
		return 2
	case strings.ContainsRune("fijlrt.,:;'·-/", r):
		return 0.7
	case strings.ContainsRune("mwMW%@#", r):
		return 1.6
	case unicode.IsUpper(r):
		return 1.3
	}
	return 1.15
}
