package web_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAListShowsTheChoicesThatASubtypeAdds(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Form("/admin/types/defects", "action", "choice", "property", string(vocab.CMSeverity), "name", "Annoying", "before", vocab.CM+"Major").Want(http.StatusSeeOther)
	for _, severity := range []string{"Minor", "Annoying", "Major"} {
		s.Create("defects", `<> dcterms:title "Is `+severity+`"; oslc_cm:severity "`+severity+`" .`)
	}
	s.Create("tasks", `<> dcterms:title "Is Normal"; oslc_cm:severity "Normal" .`)

	assert.Equal(t, []string{"Major 1", "Annoying 1", "Normal 1", "Minor 1"}, visit(t, s, changes+"?_group=severity").texts("tr.group"))
	list := visit(t, s, changes)
	assert.Equal(t, "#2", list.follow(`#filter-severity a:contains("Annoying")`).identifiers())
	assert.Len(t, list.all(`[data-id="#2"] [data-edit=severity] .rank`), 1)

	const choices = ".choices button"
	picker := list.ask(selection, "_id", "1", "_id", "3", "_field", "severity")
	assert.Equal(t, []string{"Major", "Annoying", "Normal"}, picker.texts(choices)[2:5])
	assert.Equal(t, "Changed 2 change requests.", picker.submit(changeForm, "_set", "urn:oslcd:custom#Annoying").one("h1").text())
	assert.NotContains(t, list.ask(selection, "_id", "4", "_field", "severity").texts(choices), "Annoying")
}

func TestATypeInAnotherScriptGetsNoEnglishPlural(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Form("/admin/types", "name", "リスク").Want(http.StatusSeeOther)
	assert.Equal(t, "リスク", visit(t, s, "/projects/main/types").one("h1").text())
}
