package document_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var sections = []string{"1 Scope", "1-1 The pump starts.", "1-2 The pump stops.", "2 Safety", "2-1 Nothing leaks."}

func TestAnEditThatIsSentTwiceCountsOnce(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections().withSections()
	assert.Equal(t, sections, f.outline())
	save := f.opened("stop")
	for range 2 {
		save("The pump halts.").Want(http.StatusOK)
		f.edit("_edit", "remove", "_key", "start").Want(http.StatusOK)
		f.edit("_edit", "reuse", "_key", "again", "_place", "safety", "_target", string(f.resourceAt(1).IRI)).Want(http.StatusOK)
	}
	assert.Equal(t, []string{"1 Scope", "1-1 The pump halts.", "2 Safety", "2-1 Nothing leaks.", "2-2 The pump halts."}, f.outline())
}

func TestABadEditIsRefusedAndChangesNothing(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections()
	for _, fields := range []string{
		"_edit fold _key a", "_edit add _key a/b _as note text x", "_edit add _key a _as table text x", "_edit add _key a _as note",
		"_edit add _key a _as note text <p> _xhtml.text 0", "_edit move _key scope _relation beside", "_edit move _key scope _place stop",
		"_edit move _key none", "_edit reuse _key a", "_edit reuse _key a _target /resources/99", "_edit reuse _key a _target " + string(f.iri),
		"_edit save _target /resources/99 text x", "_edit save text x", "_edit fields",
	} {
		response := f.edit(strings.Fields(fields)...)
		assert.Equal(t, 4, response.Status/100, fields)
		assert.Contains(t, response.Body, `"message":`, fields)
	}
	assert.Equal(t, 4, f.opened("stop")(" ").Status/100, "a requirement needs a title or a text")
	assert.Equal(t, sections, f.outline())
}

func TestWhatIsTypedSurvivesOthersChangesToTheOutline(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections()
	save, stop := f.opened("stop"), f.resourceAt(2).IRI
	f.edit("_edit", "remove", "_key", "stop").Want(http.StatusOK)
	save("The pump halts.").Want(http.StatusOK)
	assert.Contains(t, f.Get(string(stop), "Accept", "text/turtle").Body, "The pump halts.")

	f.edit("_edit", "add", "_key", "new", "_as", "requirement", "text", "It hums.", "_relation", "after", "_place", "stop", "_parent", "scope").Want(http.StatusOK)
	assert.Equal(t, "1-2 It hums.", f.outline()[2])
}

func TestATitleFollowsItsTextUnlessItIsItsOwn(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections()
	f.add("named", "safety", "requirement", "title", "Noise", "text", "It is quiet.")
	f.opened("named")("It is silent.").Want(http.StatusOK)
	assert.Equal(t, []string{"NoiseIt is silent."}, f.visit().texts("#p-named .doc-text"))

	for _, index := range []int{1, 5} {
		form := string(f.resourceAt(index).IRI) + "/edit"
		fields := f.Get(form, "Accept", "text/html").FormFields("form.editor")
		fields.Set("description", "From the form.")
		f.Do(http.MethodPost, form, fields.Encode(), "Content-Type", "application/x-www-form-urlencoded", "Accept", "text/html").Want(http.StatusSeeOther)
	}
	assert.Equal(t, "From the form.", f.resourceAt(1).Title())
	assert.Equal(t, "Noise", f.resourceAt(5).Title())
}
