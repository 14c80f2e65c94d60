package web

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"
)

func TestAComparisonOfShortTextsHoldsBoth(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("aäö語誤 \n.")), 0, -1, unchangedContext) // of which three are still shown whole
	rapid.Check(t, func(t *rapid.T) {
		start, end := text.Draw(t, "start"), text.Draw(t, "end")
		before, after := start+text.Draw(t, "before")+end, start+text.Draw(t, "after")+end
		var old, current string
		for _, p := range diffWords(before, after) {
			assert.True(t, utf8.ValidString(p.Text))
			if p.Kind != "ins" {
				old += p.Text
			}
			if p.Kind != "del" {
				current += p.Text
			}
		}
		assert.Equal(t, before, old)
		assert.Equal(t, after, current)
	})
}

func TestAChangeInsideAVeryLongWordIsShown(t *testing.T) {
	half := strings.Repeat("語", 100_000)
	var changed []string
	size := 0
	for _, p := range diffWords(half+"x"+half, half+"y"+half) {
		size += len(p.Text)
		if p.Kind == "del" || p.Kind == "ins" {
			changed = append(changed, strings.Trim(p.Text, "語"))
		}
	}
	assert.Equal(t, []string{"x", "y"}, changed)
	assert.Less(t, size, 1000)
}
