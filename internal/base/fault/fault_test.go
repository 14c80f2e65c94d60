package fault

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBothLanguagesHaveTheSamePlaceholders(t *testing.T) {
	blanks := regexp.MustCompile(`\{\d+\}`)
	assert.Greater(t, len(catalogue), 100)
	for _, m := range catalogue {
		english, german := m.text[English], m.text[German]
		assert.NotEqual(t, english, german)
		assert.ElementsMatch(t, blanks.FindAllString(english, -1), blanks.FindAllString(german, -1), english)
	}
}

func TestAValueIsNeverReadAsAPlaceholder(t *testing.T) {
	m := &Message{Conflict, [2]string{"{1} and {2}", "{2} und {1}"}}
	assert.Equal(t, "{2} and b", m.With("{2}", "b").Error())
	assert.Equal(t, "b und a", m.With("a", "b").In(German))
	assert.Equal(t, strings.Repeat("ä", 300)+"… and b", m.With(strings.Repeat("ä", 5000), "b").Error())
}

func TestACataloguedCauseIsShownAndDecidesTheKind(t *testing.T) {
	place := &Message{Malformed, [2]string{"Line {1}:", "Zeile {1}:"}}
	cause := &Message{Conflict, [2]string{"No.", "Nein."}}
	err := Of(fmt.Errorf("wrapped: %w", place.With("3").Because(cause)))
	assert.Equal(t, "Zeile 3: Nein.", err.In(German))
	assert.Equal(t, Conflict, err.Kind())
	assert.ErrorIs(t, err, cause)
}

func TestAnUncataloguedErrorRevealsNoDetails(t *testing.T) {
	err := Of(errors.Join(io.ErrClosedPipe))
	assert.Equal(t, Internal, err.Kind())
	assert.NotContains(t, err.Error(), "pipe")
	assert.ErrorIs(t, err, io.ErrClosedPipe)
}

func TestAStoreErrorHasOneTextForEmbeddersAndOneForOperators(t *testing.T) {
	err := errors.Join(fmt.Errorf("opening: %w", DirectoryInUse.With("data")), Closed)
	assert.Equal(t, "opening: store: data is in use by another process\nstore: closed", err.Error())
	assert.Equal(t, "opening: The data directory data is in use by another oslcd process. Stop that one, or name another directory with --data.\n"+
		"The server is stopping. Try again shortly.", Detail(err))
	assert.Equal(t, "The server is stopping. Try again shortly.", Of(Closed).In(English))

	blanks := regexp.MustCompile(`\{\d+\}`)
	for m, text := range embedderText {
		assert.NotRegexp(t, `--|server|oslcd`, text)
		assert.Equal(t, blanks.FindAllString(m.text[English], -1), blanks.FindAllString(text, -1), text)
	}
}
