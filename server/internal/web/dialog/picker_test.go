package dialog_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	pickRequirement = "[data-picker=field-implementsRequirement]"
	pickerClosed    = `!document.querySelector(".picker")`
)

func register(t *testing.T, s *servertest.Server, name, url string, credentials federation.Credentials) {
	_, err := federation.Add(t.Context(), s.Service, access.Operator, federation.Registration{Name: name, RootServices: url + "/rootservices", Credentials: credentials})
	require.NoError(t, err)
}

// switchSource makes the picker show the dialog of the first source whose name has a text.
func switchSource(tab *browsertest.Tab, name string) {
	tab.Wait(`document.querySelector(".picker select")?.hidden === false`)
	tab.Eval(fmt.Sprintf(`{
		const choice = document.querySelector(".picker select");
		choice.selectedIndex = [...choice.options].findIndex(option => option.text.includes(%q));
		choice.dispatchEvent(new Event("change"));
	}`, name))
}

func TestAChangeIsLinkedToARequirementOnAnotherServerAndPreviewsIt(t *testing.T) {
	t.Parallel()
	here := servertest.Start(t)
	there := startFriendOf(t, here.URL)
	analyst := there.AddUser("analyst", access.CanRead)
	register(t, here, "specs", elsewhere(there.URL), federation.Credentials{Token: analyst.Token})
	change, requirement := here.Create("changes", `<> dcterms:title "Seal leaks" .`), elsewhere(there.URL)+"/resources/38"

	tab := browsertest.Open(t, change+"/edit")
	tab.Click(pickRequirement)
	switchSource(tab, "specs")
	dialog := tab.Frame(elsewhere(there.URL))
	signIn(tab, dialog, analyst)
	dialog.Click("[name=q]")
	tab.Press("within 15 sec")
	dialog.Wait(listed("38"))
	dialog.Click(".hit")
	dialog.Click(".primary")
	const label = "38: Valves close within 15 seconds of a failure"
	assert.Equal(t, label, tab.Text(".picked a"))
	require.Equal(t, http.StatusOK, tab.Follow("#submit"))
	assert.Equal(t, []string{requirement}, servertest.Values(here.Read(change), vocab.CMImplementsRequirement))

	link := `.ref a[href="` + requirement + `"]`
	assert.Equal(t, label, tab.Text(link))
	tab.Frame(here.URL).Hover(link)
	assert.Equal(t, label, tab.Text(".hover-card header"))
	assert.Contains(t, tab.Text(".hover-card footer"), "On specs")
	assert.Contains(t, tab.Frame(requirement+"/hover").Text(".about"), "Requirement #38")
	tab.Wait(`document.querySelector(".hover-card img").naturalWidth`)
}

func TestAPreviewStaysWhileItsUserSignsIn(t *testing.T) {
	t.Parallel()
	here := servertest.Start(t)
	there := startFriendOf(t, here.URL)
	analyst := there.AddUser("analyst", access.CanRead)
	register(t, here, "specs", elsewhere(there.URL), federation.Credentials{Token: analyst.Token})
	requirement := elsewhere(there.URL) + "/resources/38"
	tab := browsertest.Open(t, here.Create("changes", `<> dcterms:title "a" ; oslc_cm:implementsRequirement <`+requirement+`> .`))
	page, preview := tab.Frame(here.URL), tab.Frame(requirement+"/hover")
	page.Hover(`.ref a[href="` + requirement + `"]`)
	window := tab.Popup(func() { preview.Click("[data-sign-in]") })
	page.Hover(".brand")                                         // on the way to the window
	tab.Eval(`new Promise(resolve => setTimeout(resolve, 300))`) // which runs after the card's own timer
	givePassword(window, analyst)
	assert.Contains(t, preview.Text(".about"), "Requirement #38")
	page.Click("h1")
	tab.Wait(`!document.querySelector(".hover-card")`)
}

func TestThePickerAddsSeveralLinksAndKeepsThemThroughARefusal(t *testing.T) {
	t.Parallel()
	s := servertest.StartDemo(t)
	tab := browsertest.Open(t, s.URL+"/projects/main/changes/new")
	dialog := tab.Frame("/select")
	pick := func(identifiers ...string) {
		tab.Click(pickRequirement)
		for _, identifier := range identifiers {
			dialog.Click(hit(identifier))
		}
		dialog.Click(".primary")
		tab.Wait(pickerClosed)
	}
	pick("35", "36")
	pick("36", "37", "38")
	tab.Click(pickRequirement)
	dialog.Wait(focused("[name=q]"))
	tab.Press(kb.Escape)
	tab.Wait(pickerClosed + " && " + focused(pickRequirement))
	tab.Click(`.picked input[value*="/37 "]`)

	require.Equal(t, http.StatusBadRequest, tab.Follow("#submit"))
	assert.Equal(t, `["35","36","38"]`, tab.Eval(`[...document.querySelectorAll(".picked a")].map(a => a.text.split(":")[0])`))
	tab.Fill("#field-title", "Seal")
	require.Equal(t, http.StatusOK, tab.Follow("#submit"))
	created := s.Read(tab.Eval("location.origin + location.pathname"))
	assert.ElementsMatch(t, []string{s.URL + "/resources/35", s.URL + "/resources/36", s.URL + "/resources/38"},
		servertest.Values(created, vocab.CMImplementsRequirement))
	assert.Equal(t, []string{"Seal"}, servertest.Values(created, vocab.DCTitle), "a link within the server needs no label")
}

func TestThePickerReplacesALinkOfWhichThereIsOne(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddShapes("cause.ttl", `[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property
		[ oslc:propertyDefinition ex:cause ; oslc:occurs oslc:Zero-or-one ; oslc:valueType oslc:Resource ; oslc:range oslc_cm:ChangeRequest ] .`)
	turtle := `ex:a a oslc_cm:ChangeRequest ; dcterms:identifier "a" ; dcterms:title "A" ; ex:cause ex:b .
		ex:b a oslc_cm:ChangeRequest ; dcterms:identifier "b" ; dcterms:title "B" . ex:c a oslc_cm:ChangeRequest ; dcterms:identifier "c" ; dcterms:title "C" .`
	for i := range 300 { // too many for a menu
		turtle += fmt.Sprintf(`ex:r%d a oslcd:Release ; dcterms:identifier "r%[1]d" ; dcterms:title "Release" . `, i)
	}
	s.Import("main", turtle)
	tab := browsertest.Open(t, s.URL+"/resources/a/edit")
	for _, pick := range [][2]string{{"cause", "a"}, {"cause", "c"}, {"release", "r299"}} {
		tab.Click("[data-picker=field-" + pick[0] + "]")
		dialog := tab.Frame("/select")
		dialog.Wait(focused("[name=q]"))
		tab.Press(s.URL, "/resources/", pick[1])
		dialog.Wait(listed(pick[1]))
		dialog.Click(".hit")
		dialog.Click(".primary")
		tab.Wait(pickerClosed)
	}
	assert.Equal(t, `["c: C"]`, tab.Eval(`[...document.querySelectorAll(".field:has(#field-cause) .kept:has(:checked) a")].map(a => a.text)`))
	assert.Equal(t, "r299: Release", tab.Text(".field:has(#field-release) [data-target]"))
	require.Equal(t, http.StatusOK, tab.Follow("#submit"))
	edited := s.Read("/resources/a")
	assert.Equal(t, []string{s.URL + "/resources/c"}, servertest.Values(edited, servertest.Example+"cause"))
	assert.Equal(t, []string{s.URL + "/resources/r299"}, servertest.Values(edited, vocab.OwnRelease))
}

func TestThePickerHearsOnlyItsFrameAndTellsOfAServerThatFails(t *testing.T) {
	t.Parallel()
	s := servertest.StartDemo(t)
	register(t, s, "odd", startTool(t), federation.Credentials{})
	tab := browsertest.Open(t, s.URL+"/projects/main/changes/new")
	tab.Click(pickRequirement)
	assert.Contains(t, tab.Text(".picker .problem"), "odd")

	answer := func(urls string) string {
		return `postMessage("oslc-response:" + JSON.stringify({"oslc:results": [` + urls + `].map(url => ({"rdf:resource": url}))}), "*")`
	}
	dialog := tab.Frame("/select")
	dialog.Text(".hit")
	tab.Eval(answer(`"https://example.org/from-the-page"`))
	dialog.Eval(`parent.postMessage("oslc-response:{", "*"), parent.` + answer(`"javascript:void 0", "https://example.org/1"`))
	tab.Wait(pickerClosed)
	assert.Equal(t, `["https://example.org/1"]`, tab.Eval(`new FormData(document.querySelector(".editor")).getAll("implementsRequirement").filter(Boolean)`))
}
