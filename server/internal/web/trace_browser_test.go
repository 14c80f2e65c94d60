package web_test

import (
	"net/http"
	"path"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestFromANeedToAPassingResultInABrowser(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:v a oslcd:Release ; dcterms:identifier "v" ; dcterms:title "First" .`)
	tab := browsertest.Open(t, s.URL+"/projects/main/requirements/new")
	follow := func(selector string) {
		t.Helper()
		require.Equal(t, http.StatusOK, tab.Follow(selector))
	}
	create := func(title string) string {
		t.Helper()
		tab.Fill("#field-title", title)
		follow("#submit")
		return tab.Eval("location.pathname")
	}
	texts := func(selector string) string {
		return tab.Eval(`[...document.querySelectorAll("` + selector + `")].map(each => each.textContent.trim()).join(" | ")`)
	}
	// The project has requirements, the shares with a change, with all changes done and passing, and suspect links.
	// The release has changes done and left, blockers, failing tests, tests not run, requirements that are not passing, and suspect links.
	expect := func(step, tiles, coverage, release string) {
		t.Helper()
		tab.Go(s.URL + projectTrace + "?view=tree")
		assert.Equal(t, tiles, texts("#coverage .tiles b"), step)
		assert.Equal(t, coverage, texts(".trace-tree .status .badge"), step)
		tab.Go(s.URL + "/resources/v")
		assert.Equal(t, release, texts("#readiness .answer, #readiness .tiles b"), step)
	}
	act := func(resource, action string) {
		t.Helper()
		tab.Go(s.URL + resource)
		follow(`[name=_action][value=` + action + `]`)
	}

	need := create("Reach 40 m")
	follow("#derive")
	derived := create("Send at 10 mW")
	expect("derived", "2 | 0% | 0% | 0% | 0", "Derived: No test | No test | No test", "Nothing is planned | 0 | 0 | 0 | 0 | 0 | 0 | 0")

	fillGap := func(column, parameters string) {
		tab.Go(s.URL + projectTrace)
		tab.Go(tab.Eval(`document.querySelector("tbody tr:last-child td:nth-child(`+column+`) .fill-gap").href`) + parameters)
	}
	fillGap("2", "&release=v")
	change := create("Build the radio")
	fillGap("3", "")
	test := create("Measure the power")
	expect("planned", "2 | 50% | 0% | 0% | 0", "Derived: Not run | No test | Not run | Not run", "Not yet | 0 | 1 | 0 | 0 | 1 | 1 | 0")

	act(change, "resolve")
	record := func(status string) string {
		tab.Go(s.URL + "/projects/main/testResults/new?status=" + status + "&reportsOnTestCase=" + path.Base(test))
		return create("A run")
	}
	failure := record("failed")
	expect("failed", "2 | 50% | 50% | 0% | 0", "Derived: Failing | No test | Failing | Failing", "Not yet | 1 | 0 | 0 | 1 | 0 | 1 | 0")

	tab.Go(s.URL + "/projects/main/defects/new?release=v&severity=http://open-services.net/ns/cm%23Blocker&affectsTestResult=" + path.Base(failure))
	defect := create("It sends at 1 mW")
	expect("a defect", "2 | 50% | 50% | 0% | 0", "Derived: Failing | No test | Failing | Failing", "Not yet | 1 | 1 | 1 | 1 | 0 | 1 | 0")
	assert.Equal(t, "It sends at 1 mW | Measure the power | It sends at 1 mW", texts("#blockers .ref a, #failing .ref a"))

	act(defect, "resolve")
	expect("fixed", "2 | 50% | 50% | 0% | 0", "Derived: Failing | No test | Failing | Failing", "Not yet | 2 | 0 | 0 | 1 | 0 | 1 | 0")
	record("passed")
	expect("passed", "2 | 50% | 50% | 50% | 0", "Derived: Passing | No test | Passing | Passing", "Ready to ship | 2 | 0 | 0 | 0 | 0 | 0 | 0")

	for _, changed := range [][2]string{{need, "Reach 60 m"}, {derived, "Send at 25 mW"}} {
		tab.Go(s.URL + changed[0] + "/edit")
		create(changed[1])
	}
	const outdated = "Derived: Passed before change | No test | Passed before change | Passed before change"
	expect("changed", "2 | 50% | 50% | 0% | 3", outdated, "Not yet | 2 | 0 | 0 | 0 | 0 | 1 | 3")

	tab.Go(s.URL + need)
	follow("#impact")
	assert.Equal(t, "1 | 1 | 1 | 3", texts("#affected b"))
	tab.Click(`[data-depth="1"] .fold`)
	assert.Equal(t, "Reach 60 m | Send at 25 mW", texts(".trace-tree li:not([hidden]) .ref a"))
	follow("#affected .tiles a:last-child")
	assert.Equal(t, "10 | 25 | 40 | 60", texts(".suspects :is(del, ins)"))
	tab.Click("[name=link]")
	follow("#confirm-chosen")
	assert.Equal(t, "Confirm all 2", tab.Text("#confirm-all"))
	follow("#confirm-all")
	expect("confirmed", "2 | 50% | 50% | 0% | 0", outdated, "Not yet | 2 | 0 | 0 | 0 | 0 | 1 | 0")
}
