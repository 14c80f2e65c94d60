package sparql_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/servertest"
)

// wantRows takes rows in which # stands for the start of a resource's path.
func wantRows(rows ...string) func(*testing.T, doc) {
	return func(t *testing.T, d doc) {
		assert.Equal(t, strings.ReplaceAll(strings.Join(rows, "\n"), "#", "/resources/"), strings.Join(d.rows(), "\n"))
	}
}

// answers are read off the demo's Turtle.
var answers = map[string]func(*testing.T, doc){
	"Work by state and severity": func(t *testing.T, d doc) {
		assert.Equal(t, []string{"Closed 12", "In Progress 6", "Open 8", "Resolved 4"}, d.bars())
		assert.Equal(t, []string{"Blocker", "Critical", "Major", "Minor", "Normal"}, d.texts("#chart .legend li"))
		assert.Subset(t, d.rows(), []string{"Open|oslc_cm:Blocker|1", "Open|oslc_cm:Normal|4", "Closed|oslc_cm:Major|3", "Resolved|oslc_cm:Major|2"})
	},
	"Requirements that no change implements": wantRows("#32|false", "#SYS-1|true", "#34|false", "#NEED-1|false", "#39|true", "#49|true", "#31|true", "#33|false", "#50|true"),
	"Who has the most unfinished work?": func(t *testing.T, d doc) {
		assert.Equal(t, []string{"Bruno Beispiel 4", "Chloé Exemple 3", "Diego Ejemplo 3", "Ada Example 1", "Emi Esimerkki 1", "Femke Voorbeeld 1"}, d.bars())
	},
	"Open defects below each top requirement": wantRows("#32|#39|#27", "#33|#48|#30", "#34|#41|#19", "#34|#49|#24"),
	"Everything about leaks, best match first": func(t *testing.T, d doc) {
		found := strings.ReplaceAll(strings.Join(d.attributes(".solutions a", "href"), " "), "/resources/", "")
		assert.Subset(t, strings.Fields(found), strings.Fields("12 13 14 22 26 45 46 76"))
		assert.NotContains(t, strings.Fields(found), "1")
	},
	"How far along is each release?": wantRows("#59|2026-06-30T12:00:00Z|11|11|100", "#60|2027-03-01T12:00:00Z|14|4|29", "#61|2027-06-01T12:00:00Z|3|0|0"),
	"Does an open blocker hold up a release?": func(t *testing.T, d doc) {
		assert.Equal(t, "Yes", d.one("#answer b").text())
	},
	"The tests for work in progress, as a graph": func(t *testing.T, d doc) {
		assert.ElementsMatch(t, []string{"/resources/12", "/resources/22"}, d.attributes(".subject h3 a", "href"))
		for _, subject := range d.all(".subject") {
			assert.Equal(t, []string{"oslc_cm:testedByTestCase"}, subject.texts("dt"))
			assert.ElementsMatch(t, []string{"https://tests.example.org/rainling/cases/122", "https://tests.example.org/rainling/cases/123"}, subject.attributes("dd a", "href"))
		}
	},
	"All about the newest defect": func(t *testing.T, d doc) {
		assert.Equal(t, []string{"/resources/30"}, d.attributes(".subject h3 a", "href"))
		assert.Subset(t, d.texts(".subject .value"), []string{"Water chart shows litres under a gallons label", "oslc_cm:Minor", "reports"})
	},
}

func TestEachExampleGivesTheRightAnswerOnTheDemo(t *testing.T) {
	s := servertest.StartDemo(t)
	links := visit(t, s, "/sparql").all(".examples a")
	require.Len(t, links, len(answers))
	for _, link := range links {
		t.Run(link.text(), func(t *testing.T) {
			require.Contains(t, answers, link.text())
			d := visit(t, s.For(t), link.attribute("href"))
			answers[link.text()](t, d)
			assert.Equal(t, []string{link.text()}, d.texts(".examples [aria-current]"))
		})
	}
}
