package testrun_test

import (
	"fmt"
	"html"
	"math/rand/v2"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const plan = `
	</resources/R> a oslc_rm:Requirement ; dcterms:title "Stops" ; oslc_rm:validatedBy </resources/B> .
	</resources/V> a oslcd:Release ; dcterms:title "2.0" .
	</resources/S> a oslc_qm:TestScript ; dcterms:title "Braking" ; dcterms:description "<ol><li>Press the pedal</li></ol>"^^rdf:XMLLiteral .
	</resources/A> a oslc_qm:TestCase ; dcterms:title "Dry <road>" ; oslc_qm:usesTestScript </resources/S> .
	</resources/B> a oslc_qm:TestCase ; dcterms:title "Wet road" .
	</resources/P> a oslc_qm:TestPlan ; dcterms:title "Road tests" ; oslcd:release </resources/V> ;
		oslc_qm:usesTestCase </resources/A>, <https://example.org/remote>, </resources/R>, </resources/B> .`

func TestATesterWalksThroughAPlan(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", plan)
	tab := browsertest.Open(t, s.URL+"/resources/P")
	assert.Contains(t, tab.Text("#progress"), "0 of 2 run")
	tab.Follow("#run")
	assert.Contains(t, tab.Text("#case"), "Dry <road>")
	assert.Equal(t, "Press the pedal", tab.Text(".steps li"))
	tab.Fill("#build", "b 7")
	tab.Fill("#environment", "Track")
	tab.Follow("button[value=passed]")

	assert.Contains(t, tab.Text("#case"), "Stops", "the requirement has the link")
	tab.Fill("#notes", "It took 44 m <b>")
	tab.Eval(`(() => { const data = new DataTransfer(); data.items.add(new File(["44"], "trace.txt"));
		document.querySelector("#files").files = data.files; return true; })()`)
	tab.Follow("button[value=defect]")
	assert.Contains(t, tab.Text("#finished"), "Every case has been run")
	assert.Equal(t, "Passed 1 Failed 1 Not known here 1", tab.Eval(`[...document.querySelectorAll(".legend span")].map((s) => s.textContent).join(" ")`))

	result, defect := tab.Eval(`document.querySelector("#recorded a").href`), tab.Eval(`document.querySelectorAll("#recorded a")[1].href`)
	ofResult, ofDefect := s.Read(result), s.Read(defect)
	assert.Equal(t, []string{"b 7"}, servertest.Values(ofResult, terms.OwnBuild), "the settings carry over")
	assert.Equal(t, []string{s.URL + "/resources/1"}, servertest.Values(ofResult, terms.OwnEnvironment))
	assert.Equal(t, []string{defect}, servertest.Values(ofResult, terms.QMAffectedByChangeRequest))
	assert.Equal(t, []string{result}, servertest.Values(ofDefect, terms.CMAffectsTestResult))
	assert.Equal(t, []string{s.URL + "/resources/R"}, servertest.Values(ofDefect, vocab.CM+"affectsRequirement"))
	assert.Equal(t, []string{s.URL + "/resources/V"}, servertest.Values(ofDefect, vocab.OwnRelease))
	tab.Go(result)
	assert.Contains(t, tab.Text("#attachments"), "trace.txt")
	tab.Go(defect)
	assert.Contains(t, tab.Text(".prose"), "It took 44 m <b>")
	tab.Go(s.URL + "/resources/B")
	assert.Contains(t, tab.Text("#results tbody"), "Failed: Wet road")
}

func TestARefusedVerdictKeepsTheNotesAndStoresNothing(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Import("main", plan)
	s.AddShapes("strict.ttl", `[] a oslc:ResourceShape ; oslc:describes oslc_cm:Defect ;
		oslc:property [ oslc:propertyDefinition ex:cause ; oslc:occurs oslc:Exactly-one ] .`)
	for _, verdict := range []string{"", "defect"} {
		assert.Contains(t, s.Form("/resources/P/run?case=A", "verdict", verdict, "notes", "My notes").Want(http.StatusBadRequest).Body, "My notes")
	}
	for _, target := range []string{"/resources/P/run?case=S", "/resources/P/run", "/resources/R/run", "/resources/A/defect"} {
		s.Form(target, "verdict", "passed").Want(http.StatusNotFound)
	}
	assert.Empty(t, servertest.Values(s.Read("/projects/main/testResults"), vocab.RDFSMember))
}

func TestADefectIsFiledForAStoredResult(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Import("main", plan)
	result := s.Create("testResults", `<> dcterms:title "Wet road" ; oslc_qm:reportsOnTestCase </resources/B> ;
		oslc_qm:status "com.ibm.rqm.execution.common.state.error" .`)
	assert.Contains(t, s.Get(result, "Accept", "text/html").Body, "File a defect")
	defect := s.Form(result + "/defect").Want(http.StatusSeeOther).Header.Get("Location")
	assert.Equal(t, []string{"Error: Wet road"}, servertest.Values(s.Read(defect), vocab.DCTitle))
	assert.NotContains(t, s.Get(result, "Accept", "text/html").Body, "File a defect")
}

func TestProgressAgreesWithANaiveCount(t *testing.T) {
	t.Parallel()
	s, random := servertest.Start(t), rand.New(rand.NewPCG(1, 2))
	const cases = 30
	var turtle strings.Builder
	turtle.WriteString(`</resources/P> a oslc_qm:TestPlan ; dcterms:title "P" ; oslcd:release ex:ours .`)
	for i := range cases {
		fmt.Fprintf(&turtle, `</resources/C%d> a oslc_qm:TestCase ; dcterms:title "C" . </resources/P> oslc_qm:usesTestCase </resources/C%[1]d> .`, i)
	}
	s.Import("main", turtle.String())
	turtle.Reset()
	contexts := []struct {
		turtle string
		counts bool
	}{
		{"", true}, {"oslcd:release ex:ours", true}, {"oslcd:release ex:theirs", false},
		{"oslc_qm:reportsOnTestPlan </resources/P>", true}, {"oslc_qm:reportsOnTestPlan ex:other", false},
	}
	want, days := make([]quality.PlannedCase, cases), make([]int, cases)
	for i := range want {
		want[i].Case = resource.IRIOf(fmt.Sprint("C", i))
	}
	for i := range 400 { // most of them of the first cases, and many on the same day
		c, context, verdict := random.IntN(1+random.IntN(1+random.IntN(cases))), contexts[random.IntN(len(contexts))], quality.Verdicts[random.IntN(len(quality.Verdicts))]
		day := 1 + random.IntN(5)
		fmt.Fprintf(&turtle, `</resources/X%03d> a oslc_qm:TestResult ; dcterms:title "X" ; oslc_qm:reportsOnTestCase </resources/C%d> ; oslc_qm:status %q ;
			dcterms:created "2020-01-0%dT00:00:00Z"^^xsd:dateTime ; %s .`, i, c, verdict, day, context.turtle)
		if context.counts && day >= days[c] {
			days[c], want[c].Result, want[c].Verdict = day, resource.IRIOf(fmt.Sprintf("X%03d", i)), verdict
		}
	}
	s.Import("main", turtle.String())
	require.NoError(t, s.Service.Read(t.Context(), access.Operator, func(r *resource.Reader) error {
		p, err := r.Get("/resources/P")
		require.NoError(t, err)
		progress, err := quality.ProgressOf(r, p)
		require.NoError(t, err)
		assert.Equal(t, want, progress.Cases)
		assert.Positive(t, progress.NotRun())
		return nil
	}))
}

func TestResultsOfOtherProjectsHaveLinksOfTheirOwn(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddProject("lab", catalog.ProjectSettings{Title: "Lab"})
	s.Import("main", plan)
	for project, identifiers := range map[string][]string{"main": {"X"}, "lab": {"Y", "Z"}} {
		for _, identifier := range identifiers {
			s.Import(project, `</resources/`+identifier+`> a oslc_qm:TestResult ; dcterms:title "Run" ; oslc_qm:reportsOnTestCase </resources/A> ; oslcd:release </resources/V> .`)
		}
	}
	link := regexp.MustCompile(`href="([^"]*)">.{0,400}?</svg>(Test results[^<]*)<span class="muted">(\d+)`)
	for _, target := range []string{"/resources/V", "/resources/A"} {
		_, links, _ := strings.Cut(s.Get(target, "Accept", "text/html").Body, `id="test-links"`)
		var shown []string
		for _, m := range link.FindAllStringSubmatch(links, -1) {
			listed := servertest.Values(s.Get(html.UnescapeString(m[1]), "Accept", "text/turtle").Graph(), vocab.RDFSMember)
			shown = append(shown, fmt.Sprint(m[2], m[3], ", lists ", len(listed)))
		}
		assert.Equal(t, []string{"Test results 1, lists 1", "Test results in Lab 2, lists 2"}, shown, target)
	}
}
