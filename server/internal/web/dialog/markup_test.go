package dialog_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/federation"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

const markup = `"'><marquee>a</marquee> &amp; </textarea></title><img src=x>`

// assertText checks that elements show markup as it was written, and that none of it became an element.
func assertText(t *testing.T, f browsertest.Frame, selectors ...string) {
	t.Helper()
	for _, selector := range selectors {
		assert.Contains(t, f.Text(selector), markup, selector)
	}
	assert.Equal(t, "0", f.Eval(`document.querySelectorAll("marquee, img[src=x]").length`))
}

func TestMarkupStaysTextInEveryDialogAndPreview(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	s.AddProject("odd", catalog.ProjectSettings{Title: markup})
	s.Import("main", fmt.Sprintf(`ex:a a oslc_rm:Requirement ; dcterms:identifier "odd" ; dcterms:title %q .`, markup))
	for _, collection := range []string{"requirementCollections", "requirements", "releases", "changes"} {
		address := "/projects/odd/" + collection
		prefill := fmt.Sprintf(`<> dcterms:title %q ; dcterms:description %[1]q ; dcterms:subject %[1]q ;
			oslc_cm:implementsRequirement </resources/odd> .`, markup)
		f := s.embed(location(s.Turtle(http.MethodPost, address+"/create", prefill)) + byMessage)
		assertText(t, f, "#field-title", "#field-description", "header")
		f.Click(".primary")
		assertText(t, f, ".outcome a")
		url := s.results("rdf:resource")[0]
		label := s.picked() + ": " + markup
		assert.Equal(t, []string{label}, s.results("oslc:label"))

		f = s.embed(location(s.Turtle(http.MethodPost, address+"/select", prefill)) + "&project=*" + byMessage)
		f.Click(".hit")
		assertText(t, f, "[name=q]", ".hit .title", ".hit .tag", ".pick")
		f.Click(".primary")
		assertText(t, f, ".outcome a")
		assert.Equal(t, []string{label}, s.results("oslc:label"))

		assertText(t, s.embed(url+".hover.html"), "h1", ".about", ".summary")
		assertText(t, s.embed(url+"/hover?size=large"), "h1", ".about", ".rich")
		if collection == "changes" {
			assertText(t, s.Frame(s.URL), "section a", ".tag")
		}
	}
}

func TestMarkupStaysTextInThePickerAndTheCard(t *testing.T) {
	t.Parallel()
	here := servertest.Start(t)
	there := startFriendOf(t, here.URL)
	there.AddProject("odd", catalog.ProjectSettings{Title: markup})
	title := fmt.Sprintf(`<> dcterms:title %q .`, markup)
	here.Create("requirements", title)
	there.Turtle(http.MethodPost, "/projects/odd/requirements", title).Want(http.StatusCreated)
	register(t, here, "specs", there.URL, federation.Credentials{})

	tab := browsertest.Open(t, here.URL+"/projects/main/changes/new")
	page, dialog := tab.Frame("/changes/new"), tab.Frame("/select")
	for source, url := range map[string]string{"This server": here.URL, markup: there.URL} {
		tab.Click(pickRequirement)
		switchSource(tab, source)
		dialog.Wait(fmt.Sprintf("location.origin === %q", url))
		dialog.Click(".hit")
		dialog.Click(".primary")
		tab.Wait(pickerClosed)
		link := `.picked a[href^="` + url + `/"]`
		page.Hover(link)
		assertText(t, page, link, `.hover-card header a[href^="`+url+`/"]`)
		page.Click("h1")
	}
}
