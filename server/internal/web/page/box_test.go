package page

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestABoxGrowsWithItsTitle(t *testing.T) {
	for title, lines := range map[string]int{
		"Leak": 1,
		"Valves close within 15 seconds of a failure":      2,
		"VALVES CLOSE WITHIN FIFTEEN SECONDS OF A FAILURE": 3,
		"https://tests.example.org/rainling/cases/121":     2,
		strings.Repeat("弁", 20):                            2,
		strings.Repeat("word ", 500):                       3,
	} {
		box := BoxOf(Ref{Title: title}, "Affects", "", "#1")
		assert.Equal(t, lines, box.TitleLines, title)
		assert.Equal(t, 29+17*lines, box.Height, title)
		assert.Equal(t, "Affects · #1", box.Caption)
		assert.Less(t, len([]rune(box.Text)), 90)
	}
}
