package preview_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestTheLargePreviewAddsRichTextAndLinks(t *testing.T) {
	s := servertest.StartDemo(t)
	small, large := s.Get("/resources/35/hover").Want(http.StatusOK), s.Get("/resources/35/hover?size=large").Want(http.StatusOK)
	for _, text := range []string{"Each of eight zones has its own schedule", "Requirement #35", "For each zone the owner can set:", "scheduling"} {
		assert.Contains(t, small.Body, text)
		assert.Contains(t, large.Body, text)
	}
	for _, text := range []string{"<li>a name, in any", "A week of overlapping schedules", "Linked from", "Water each zone on its own schedule"} {
		assert.NotContains(t, small.Body, text)
		assert.Contains(t, large.Body, text)
	}
	assert.Equal(t, small.Body, s.Get("/resources/35.hover.html", "Accept", "application/xml").Body)
	assert.Equal(t, large.Body, s.Get("/resources/35.hover.html?size=large").Body)
	assert.Contains(t, small.Header.Get("Content-Security-Policy"), "frame-ancestors 'self'")
	assert.Contains(t, s.Get("/resources/35/hover?size=huge").Want(http.StatusBadRequest).Body, "small, large")
}

func TestAPreviewWritesValuesAsThePageDoes(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("due.ttl", `[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property
		[ oslc:propertyDefinition ex:urgent ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:boolean ],
		[ oslc:propertyDefinition ex:due ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:date ] .`)
	url := s.Create("changes", `<> dcterms:title "Leak" ; ex:urgent true ; ex:due "2027-03-01"^^xsd:date .`)
	for _, address := range []string{url, url + "/hover"} {
		body := s.Get(address, "Accept", "text/html").Want(http.StatusOK).Body
		assert.Contains(t, body, ">Yes<", address)
		assert.Contains(t, body, ">1 Mar 2027<", address)
	}
}

func TestAPreviewNamesNothingThatItsReaderMayNotSee(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	url := s.Create("changes", `<> dcterms:title "Open" ; oslc_cm:relatedChangeRequest </resources/7> .`)
	s.Import("secret", `ex:a a oslc_cm:ChangeRequest ; dcterms:identifier "7" ; dcterms:title "Hidden" ; oslc_cm:relatedChangeRequest <`+url+`> .`)
	assert.Equal(t, 2, strings.Count(s.Get(url+"/hover?size=large").Body, "Hidden"))
	assert.NotContains(t, s.AddUser("reader", access.CanRead, "main").Get(url+"/hover?size=large").Want(http.StatusOK).Body, "Hidden")
}

const (
	requirementLink = `.ref a[href="/resources/35"]`
	noCard          = `!document.querySelector(".hover-card")`
)

func TestOurPagesShowACardOnHover(t *testing.T) {
	s := servertest.StartDemo(t)
	tab := browsertest.Open(t, s.URL+"/resources/1")
	page := tab.Frame("/resources/1")
	page.Hover(requirementLink)
	assert.Equal(t, "35: Each of eight zones has its own schedule", tab.Text(".hover-card header"))
	assert.Contains(t, tab.Frame("/hover").Text(".summary"), "For each zone")
	// The preview has asked for its height, and got it.
	tab.Frame("/hover").Wait(`innerHeight === Math.ceil(document.querySelector("main").getBoundingClientRect().height)`)

	page.Click(".hover-card button")
	assert.Contains(t, tab.Frame("size=large").Text(".hover"), "Linked from")
	page.Hover(".brand")
	tab.Wait(noCard)
}

// focusOnAPhone gives requirementLink the keyboard's focus, on a narrow screen.
func focusOnAPhone(t *testing.T, height int64) *browsertest.Tab {
	tab := browsertest.Open(t, servertest.StartDemo(t).URL+"/resources/1")
	tab.Resize(360, height)
	tab.Frame("/resources/1").Hover(".brand") // and there the pointer rests while the page scrolls
	tab.Press(kb.Tab)
	tab.Eval(`document.querySelector('` + requirementLink + `').focus()`)
	return tab
}

func TestTheCardWorksByKeyboardAndAtPhoneWidth(t *testing.T) {
	tab := focusOnAPhone(t, 700)
	tab.Frame("/hover").Text(".summary")
	tab.Press(" ")
	large := tab.Frame("size=large")
	large.Text("section")
	assert.Equal(t, "true", tab.Eval(`(box => box.left >= 0 && box.right <= innerWidth && box.top >= 0 && box.bottom <= innerHeight)(
		document.querySelector(".hover-card").getBoundingClientRect())`))
	assert.Equal(t, "true", large.Eval(`document.documentElement.scrollWidth <= innerWidth`))

	tab.Press(kb.Tab)
	large.Wait("document.hasFocus()")
	tab.Press(kb.Escape)
	tab.Wait(noCard + ` && document.activeElement.matches('` + requirementLink + `')`)
}

func TestTheCardGoesWhenItsLinkIsScrolledAway(t *testing.T) {
	tab := focusOnAPhone(t, 300)
	tab.Text(".hover-card")
	tab.Eval("scrollTo(0, 0)")
	tab.Wait(noCard)
}

func TestTheCardSaysWhyThereIsNoPreview(t *testing.T) {
	s := servertest.StartDemo(t)
	tab := browsertest.Open(t, s.URL+"/resources/1")
	s.Do(http.MethodDelete, "/resources/35", "").Want(http.StatusOK)
	tab.Frame("/resources/1").Hover(requirementLink)
	assert.Contains(t, tab.Text(".hover-card p"), "deleted")
}
