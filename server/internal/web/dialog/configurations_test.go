package dialog_test

import (
	"net/http"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/base/terms"
	"oslcd/server/internal/servertest"
)

func TestConfigurationsAreCreatedAndSelectedInDialogs(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	create := func(source, name string) {
		f := s.ready("/config/create" + byMessage)
		f.Eval(`document.querySelector("#source").value = ` + servertest.Quoted(source) + `, document.querySelector("#name").value = ` + servertest.Quoted(name))
		f.Click(".primary")
	}
	created := func(source, name string) string {
		create(source, name)
		assert.Contains(t, s.results("oslc:label")[0], name)
		return s.results("rdf:resource")[0]
	}
	baseline := created("/configurations/main-main", "<1.0>")
	stream := created(baseline[len(s.URL):], "fixes")
	global := created("/components/main", "Product")
	assert.Equal(t, []string{baseline}, servertest.Values(s.Read(stream), terms.ProvWasDerivedFrom))
	assert.NotEmpty(t, servertest.Values(s.Read(global), terms.ConfigAccepts))

	s.AllowConsoleError("409")
	create("/components/main", "fixes")
	assert.Contains(t, s.Frame(s.URL).Text(".trouble"), "already")
	assert.Equal(t, "fixes", s.Frame(s.URL).Text("#name"))

	f := s.ready(servertest.With("/config/select", "project", "main", "oslc_config.parentConfiguration", "<"+global+">") + byMessage)
	f.Wait(rows(3))
	s.Press("x")
	f.Wait(rows(1))
	assert.Equal(t, "<"+global+">", f.Eval(`document.querySelector("[name='oslc_config.parentConfiguration']").value`))
	f.Click(".hit")
	f.Click(".primary")
	assert.Equal(t, []string{stream}, s.results("rdf:resource"))
}

func TestTheSelectionDialogOffersWhatTheParentAccepts(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	add := func(container, turtle string) string {
		return s.Turtle(http.MethodPost, container, "@prefix c: <"+terms.Config+"> . "+turtle).Want(http.StatusCreated).Header.Get("Location")
	}
	main, baseline, inner := s.URL+"/configurations/main-main", add("/configurations/main-main/baselines", ""), add("/components/main/configurations", "")
	outer := add("/components/main/configurations", "<> c:contribution [ c:configuration <"+inner+"> ] .")
	for parent, want := range map[string][]string{
		inner: {main, baseline}, outer: {main, baseline, inner}, main: nil, baseline: nil, "https://example.org/gc/1": {main, baseline, inner, outer},
	} {
		body := s.Get(servertest.With("/config/select", "oslc_config.parentConfiguration", parent)).Want(http.StatusOK).Body
		var offered []string
		for _, match := range regexp.MustCompile(`value="([^"]+)" data-label`).FindAllStringSubmatch(body, -1) {
			offered = append(offered, match[1])
		}
		assert.ElementsMatch(t, want, offered, parent)
	}
	s.AddUser("reader", access.CanRead).Get("/config/create").Want(http.StatusForbidden)
}
