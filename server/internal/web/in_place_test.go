package web_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAnEditInPlaceCanBeUndone(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak"@en .`)
	form := func() doc { return visit(t, s, change).follow("h1 [data-edit]") }
	assert.Empty(t, form().submit(editor, "_inPlace", "true").all("#undo"), "nothing has changed")

	saved := form().submit(editor, "_inPlace", "true", "title", "Drip")
	assert.Equal(t, "Saved.", saved.one("h1").text())
	edit(t, s, change, "description", "Wet")
	assert.Equal(t, "Undone.", saved.submit(".change-outcome form").one("h1").text())
	assert.Equal(t, []string{"Leak"}, stored(s, change, vocab.DCTitle))
	assert.Equal(t, []string{"Wet"}, stored(s, change, vocab.DCDescription))
}

func TestAFormTakesALinksTargetByItsTitle(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	need, change := s.Create("requirements", `<> dcterms:title "Stay dry" .`), s.Create("changes", `<> dcterms:title "Stay dry" .`)
	edit(t, s, change, "implementsRequirement", "stay dry")
	assert.Equal(t, []string{need}, stored(s, change, vocab.CMImplementsRequirement))
}
