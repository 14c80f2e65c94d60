package dialog_test

import (
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// addPumps adds a project whose changes have the identifiers 101, 102 and so on, the last modified first.
func addPumps(s *servertest.Server, titles ...string) string {
	s.AddProject("pumps", catalog.ProjectSettings{Title: "Pumps"})
	var turtle strings.Builder
	for i, title := range titles {
		fmt.Fprintf(&turtle, `ex:c%d a oslc_cm:ChangeRequest ; dcterms:identifier "%[1]d" ; dcterms:title %q ;
			dcterms:modified "%d-01-01T00:00:00Z"^^xsd:dateTime . `, 101+i, title, 2020-i)
	}
	s.Import("pumps", turtle.String())
	return "/projects/pumps/changes/select"
}

func TestSearchFollowsTheTypingAndPicksOutlastIt(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	f := s.ready(addPumps(s.Server, "Seal leaks", "Seat rattles", "Motor stalls", "Motor leaks"))
	f.Wait(listed("101 102 103 104"))
	s.Press("sea")
	f.Wait(listed("101 102"))
	s.Press("t")
	f.Wait(listed("102"))
	assert.Equal(t, "1 match", f.Text("#count"))
	f.Click(hit("102"))

	s.Press("x") // in the list, from where it goes to the search
	assert.Contains(t, f.Text(".hits .empty"), "Nothing matches")
	s.Press(kb.Escape, "motor")
	f.Wait(listed("103 104"))
	f.Click(hit("104"))
	f.Click(hit("103"))
	assert.Equal(t, "Select 3", f.Text(".primary"))
	f.Click(`.pick[value$="/104"]`)
	assert.Equal(t, "1", f.Eval(`document.querySelectorAll(".hit :checked").length`))
	f.Click(".primary")
	assert.Equal(t, "102 103", s.picked())
	assert.Equal(t, []string{"102: Seat rattles", "103: Motor stalls"}, s.results("oslc:label"))
}

func TestSelectionByKeyboardAloneGoesOnToFurtherPages(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	path := addPumps(s.Server, strings.Fields(strings.Repeat("pump ", 35))...)
	f := s.ready(path)
	f.Wait(rows(30))
	s.Press(kb.ArrowDown)
	f.Wait(focused(hit("101") + " input"))
	s.Press(" ", kb.End, kb.ArrowDown)
	f.Wait(rows(35) + " && " + focused(hit("131")+" input"))
	s.Press(" ", kb.Enter)
	assert.Equal(t, "101 131", s.picked())

	s.ready(path)
	s.Press("107", kb.Enter)
	f.Wait(focused(hit("107") + " input"))
	s.Press(kb.Enter)
	assert.Equal(t, "107", s.picked())

	s.ready(path)
	s.Press(kb.Escape)
	assert.Empty(t, s.picked())
}

func TestOnePickTakesThePlaceOfAnotherWhereOneIsAskedFor(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	path := addPumps(s.Server, "a", "b")
	f := s.embed(path + "?single=true")
	f.Click(hit("101"))
	f.Click(hit("102"))
	f.Click(".primary")
	assert.Equal(t, "102", s.picked())
}

func TestADoubleClickSelectsEvenTheLowestRow(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	x, y := s.embed(addPumps(s.Server, strings.Fields(strings.Repeat("pump ", 20))...)).Hover(hit("115"))
	s.Tab.Do(chromedp.MouseClickXY(x, y), chromedp.MouseClickXY(x, y, chromedp.ClickCount(2)))
	assert.Equal(t, "115", s.picked())
}

func TestTheUserCanTurnToAnotherProject(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	addPumps(s.Server, "Seal leaks")
	f := s.ready(selectChange)
	s.Press(kb.Tab, kb.Tab, "P")
	f.Wait(listed("101"))
}

var hitPattern = regexp.MustCompile(`value="[^"]*/resources/([^"]+)" data-label`)

func search(s *servertest.Server, path string, parameters ...string) (found []string) {
	for _, match := range hitPattern.FindAllStringSubmatch(s.Get(servertest.With(path, parameters...)).Want(http.StatusOK).Body, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestWhatASearchFinds(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	path := addPumps(s, "Seal leaks", "Förderhöhe zu gering", "Motor leaks like 101", `Say "when"`)
	for text, want := range map[string]string{
		"": "101 102 103 104", " * ": "101 102 103 104", "LEAKS mot": "103", "forderh": "102", "101": "101 103", "#102": "102",
		"102: Förderhöhe zu gering": "102", s.URL + "/resources/103": "103", s.URL + "/resources/999": "", `"when`: "104", `\`: "101 102 103 104",
		strings.Repeat("seal ", 5000): "101",
	} {
		assert.Equal(t, want, strings.Join(search(s, path, "q", text), " "), text[:min(len(text), 80)])
	}
}

func TestASearchStaysWithinItsTypesAndTheCallersProjects(t *testing.T) {
	t.Parallel()
	s := servertest.StartDemo(t)
	path := addPumps(s, "Valve of the pump")
	assert.Equal(t, []string{"6"}, search(s, selectChange, "q", "valve stays open restarts", "type", "defects"))
	assert.Empty(t, search(s, selectChange, "q", "valve stays open restarts", "type", "tasks"))
	s.Get(selectChange + "?type=requirements").Want(http.StatusNotFound)
	assert.Contains(t, search(s, selectChange, "type", "requirements", "class", string(vocab.RMRequirementClass)), "35")
	assert.Subset(t, search(s, path, "q", "valve", "project", "*"), []string{"6", "101"})

	fitter := s.AddUser("fitter", access.CanRead, "pumps")
	assert.Equal(t, []string{"101"}, search(fitter.Server, path, "q", "valve", "project", "*"))
	assert.Empty(t, search(fitter.Server, path, "q", s.URL+"/resources/6", "project", "*"))
	assert.Equal(t, fitter.Get(path+"?project=nowhere").Status, fitter.Get(path+"?project=main").Status)
	assert.NotContains(t, fitter.Get(path).Want(http.StatusOK).Body, `value="main"`)
}

func TestATypedIdentifierComesFirstAndOnceHoweverManyMentionIt(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	turtle := `ex:it a oslc_cm:Task ; dcterms:identifier "SYS-7" ; dcterms:title "Seal" .`
	for i := range 40 {
		turtle += fmt.Sprintf(`ex:t%d a oslc_cm:Defect ; dcterms:title "Test SYS-7" ; dcterms:description "As SYS-7 says" .`, i)
	}
	s.Import("main", turtle)
	first := search(s, selectChange, "q", "SYS-7")
	assert.Equal(t, "SYS-7", first[0])
	next := regexp.MustCompile(`data-next="([^"]+)"`).FindStringSubmatch(s.Get(selectChange + "?q=SYS-7").Body)[1]
	rest := hitPattern.FindAllString(s.Get(html.UnescapeString(next)).Body, -1)
	assert.Len(t, rest, 41-len(first))
	assert.NotContains(t, strings.Join(rest, ""), "SYS-7")
	assert.NotContains(t, search(s, selectChange, "q", "SYS-7", "type", "defects"), "SYS-7")
}
