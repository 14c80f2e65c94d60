package configurations_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/federation"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

type contributions = []configurations.Contribution

func of(iris ...rdf.IRI) (all contributions) {
	for _, iri := range iris {
		all = append(all, configurations.Contribution{Configuration: iri})
	}
	return all
}

func (a *app) global(project string, all contributions) rdf.IRI {
	a.t.Helper()
	c, err := a.configurations.AddGlobalStream(a.t.Context(), access.Operator, apptest.Site(a.t), project, configurations.Draft{Name: "global", AdjustName: true}, all)
	require.NoError(a.t, err)
	return c.IRI
}

func (a *app) contributeAs(caller access.Caller, iri rdf.IRI, all contributions) error {
	_, err := a.configurations.Update(a.t.Context(), caller, apptest.Site(a.t), iri, configurations.Update{Contributions: &all})
	return err
}

func (a *app) selected(iri rdf.IRI) (iris []rdf.IRI) {
	a.t.Helper()
	for _, p := range a.resolve(iri).Projects {
		iris = append(iris, p.IRI)
	}
	return iris
}

func TestTheFirstContributionOfEachProjectCounts(t *testing.T) {
	a, other := newApp(t), configurations.MainIRI("other")
	baseline := a.baseline(mainStream)
	inner := a.global("other", of(baseline, other))

	assert.Equal(t, []rdf.IRI{baseline, other}, a.selected(a.global("main", of(inner, mainStream))))
	assert.Equal(t, []rdf.IRI{mainStream, other}, a.selected(a.global("main", contributions{{Configuration: inner, Order: "2"}, {Configuration: mainStream, Order: "10"}})))
	overriding := a.global("main", contributions{{Configuration: mainStream, Overrides: inner}, {Configuration: inner}})
	assert.Equal(t, []rdf.IRI{mainStream}, a.selected(overriding))
	assert.Len(t, a.selected(a.baseline(overriding)), 1, "a baseline keeps the override")

	in, err := a.resolveAs(apptest.Reader, a.global("main", of(inner, mainStream)))
	require.NoError(t, err)
	require.Len(t, in.Projects, 1)
	assert.Equal(t, baseline, in.Projects[0].IRI, "a hidden contribution still decides")
}

func TestBadContributionsAreRefused(t *testing.T) {
	a := newApp(t)
	inner := a.global("main", nil)
	outer := a.global("main", of(inner))
	for want, all := range map[error][]contributions{
		fault.ContributionCycle: {of(inner), of(outer), {{Configuration: mainStream, Overrides: outer}, {Configuration: outer}}},
		fault.ContributedTwice:  {of(mainStream, mainStream)},
		fault.BadContribution:   {of(""), of("/configurations/99"), of(configurations.MainIRI("other")), of("https://elsewhere.example/1")},
	} {
		for _, bad := range all {
			assert.ErrorIs(t, a.contributeAs(apptest.Writer, inner, bad), want, bad)
		}
	}
	assert.ErrorIs(t, a.contributeAs(apptest.Reader, inner, of(mainStream)), fault.NotPermitted)
	assert.ErrorIs(t, a.contributeAs(apptest.Writer, mainStream, of(inner)), fault.NotAGlobalStream)
	assert.ErrorIs(t, a.contributeAs(apptest.Writer, a.baseline(outer), nil), fault.BaselineFrozen)
	assert.Empty(t, a.describe(inner).Contributions)
}

func TestAGlobalBaselineFreezesEveryStreamOrNone(t *testing.T) {
	a := newApp(t)
	own, foreign := a.Create("main/changes", titled), a.Create("other/changes", titled)
	global := a.global("main", of(mainStream, a.global("other", of(configurations.MainIRI("other"), mainStream))))
	_, err := a.baselineAs(apptest.Writer, global, configurations.Draft{Name: "1.0"})
	require.ErrorIs(t, err, fault.NotPermitted)
	assert.Empty(t, a.namesAs(access.Operator, configurations.Filter{Baselines: true}))

	baseline := a.baseline(global)
	assert.Len(t, a.namesAs(access.Operator, configurations.Filter{Baselines: true}), 4)
	for _, iri := range []rdf.IRI{own, foreign} {
		a.in(global).Set(iri, `dcterms:title "B"`)
		assert.Equal(t, []string{"A"}, a.in(baseline).Values(iri, vocab.DCTitle))
		assert.Equal(t, []string{"B"}, a.Values(iri, vocab.DCTitle))
	}
	assert.Equal(t, a.selected(baseline), a.selected(a.stream(baseline)))
	assert.Equal(t, 2, a.compare(baseline, global, configurations.Page{Count: true}).Totals.Changed)
}

// A remote is a registered server that has some Turtle by path. It adds acceptedBy, except below /plain.
type remote struct {
	url      string
	mutex    sync.Mutex
	turtle   map[string]string
	requests []string
}

func (a *app) addRemote(turtle map[string]string) *remote {
	m := &remote{turtle: turtle}
	server := httptest.NewServer(m)
	a.t.Cleanup(server.Close)
	m.url = server.URL
	_, err := federation.Add(a.t.Context(), a.Service, access.Operator, federation.Registration{Name: "remote", RootServices: m.url + "/rootservices"})
	require.NoError(a.t, err)
	return m
}

func (m *remote) iri(path string) rdf.IRI { return rdf.IRI(m.url + path) }

func (m *remote) takeRequests() []string {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	requests := m.requests
	m.requests = nil
	return requests
}

// ServeHTTP answers a POST to /STATUS/PATH with that status, and /PATH as the Location.
func (m *remote) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.requests = append(m.requests, r.Method+" "+r.URL.Path)
	body, _ := io.ReadAll(r.Body)
	var status int
	var location string
	if n, _ := fmt.Sscanf(r.URL.Path, "/%d%s", &status, &location); n == 2 && strings.Contains(string(body), "Baseline") {
		w.Header().Set("Location", location)
		w.WriteHeader(status)
		return
	}
	turtle, found := m.turtle[r.URL.Path]
	if !found {
		http.NotFound(w, r)
		return
	}
	if !strings.HasPrefix(r.URL.Path, "/plain") {
		turtle += " ; c:acceptedBy c:Configuration"
	}
	w.Header().Set("Content-Type", "text/turtle")
	fmt.Fprintf(w, "@prefix c: <%s> . <> %s .", terms.Config, turtle)
}

func remoteGlobal(iris ...rdf.IRI) string {
	text := "a c:Stream ; c:accepts c:Configuration"
	for i, iri := range iris {
		text += fmt.Sprintf(` ; c:contribution [ c:configuration <%s> ; c:contributionOrder "%d" ]`, iri, i)
	}
	return text
}

func TestAnotherServersGlobalConfigurationResolvesHere(t *testing.T) {
	a := newApp(t)
	baseline, local := a.baseline(mainStream), a.global("main", nil)
	documents := map[string]string{
		"/global": remoteGlobal("https://unregistered.example/1", "/inner", apptest.BaseURL+mainStream, "/leaf"),
		"/inner":  remoteGlobal(apptest.BaseURL + baseline), "/leaf": "a c:Stream", "/requirement": "a <urn:x:Requirement>",
		"/cycle": remoteGlobal("/again"), "/again": remoteGlobal("/cycle"), "/back": remoteGlobal(apptest.BaseURL + local),
	}
	for depth := range 30 {
		documents[fmt.Sprint("/deep", depth)] = remoteGlobal(rdf.IRI(fmt.Sprint("/deep", depth+1)))
	}
	m := a.addRemote(documents)

	assert.Equal(t, []rdf.IRI{baseline}, a.selected(m.iri("/global")))
	assert.ElementsMatch(t, []string{"GET /global", "GET /inner", "GET /leaf"}, m.takeRequests())
	_, err := a.resolveAs(apptest.Admin, m.iri("/global"))
	assert.ErrorIs(t, err, fault.UnknownContext)
	assert.Empty(t, m.takeRequests(), "for one who may not use the server")
	for path, want := range map[string]error{"/none": fault.UnknownContext, "/requirement": fault.UnknownContext, "/cycle": fault.ContributionCycle, "/deep0": fault.TooManyContributions} {
		_, err := a.resolveAs(access.Operator, m.iri(path))
		assert.ErrorIs(t, err, want, path)
	}
	assert.ErrorIs(t, a.contributeAs(access.Operator, local, of(m.iri("/back"))), fault.ContributionCycle)

	require.NoError(t, a.contributeAs(access.Operator, local, of(m.iri("/leaf"), m.iri("/inner"))))
	m.takeRequests()
	assert.Equal(t, []rdf.IRI{baseline}, a.selected(local))
	assert.Equal(t, []string{"GET /inner"}, m.takeRequests(), "a leaf is not fetched again")
}

func TestAnotherServersConfigurationContributesOnlyIfStreamsMayAcceptIt(t *testing.T) {
	a := newApp(t)
	m := a.addRemote(map[string]string{
		"/plain/none": "a c:Stream", "/plain/other": "a c:Stream ; c:acceptedBy <urn:x:Special>", "/plain/stream": "a c:Baseline ; c:acceptedBy c:Stream",
	})
	global := a.global("main", of(m.iri("/plain/stream")))
	for _, path := range []string{"/plain/none", "/plain/other"} {
		assert.ErrorIs(t, a.contributeAs(access.Operator, global, of(m.iri(path))), fault.ContributionNotAccepted, path)
	}
}

func TestAGlobalBaselineHasOtherServersMakeTheirs(t *testing.T) {
	a := newApp(t)
	m := a.addRemote(map[string]string{
		"/quick": "a c:Stream ; c:baselines </201/one>", "/slow": "a c:Stream ; c:baselines </202/activity>", "/same": "a c:Stream ; c:baselines </303/three>",
		"/activity": fmt.Sprintf("<%s> <%s> ; <%s> </two>", terms.AutoState, terms.AutoComplete, terms.DCReferences),
		"/one":      "a c:Baseline", "/two": "a c:Baseline", "/three": "a c:Baseline", "/four": "a c:Baseline",
		"/failing": "a c:Stream ; c:baselines </500/none>", "/wrong": "a c:Stream ; c:baselines </201/quick>",
	})
	var got []rdf.IRI
	for _, c := range a.describe(a.baseline(a.global("main", of(m.iri("/quick"), m.iri("/slow"), m.iri("/same"), m.iri("/four"))))).Contributions {
		got = append(got, c.Configuration)
	}
	assert.Equal(t, []rdf.IRI{m.iri("/one"), m.iri("/two"), m.iri("/three"), m.iri("/four")}, got)

	for _, path := range []string{"/failing", "/wrong"} {
		_, err := a.baselineAs(access.Operator, a.global("main", of(mainStream, m.iri(path))), configurations.Draft{Name: "2"})
		assert.ErrorIs(t, err, fault.RemoteBaselineFailed, path)
	}
	assert.Empty(t, a.describe(mainStream).Previous)

	global := a.global("main", of(m.iri("/quick")))
	m.takeRequests()
	_, err := a.baselineAs(apptest.Writer, global, configurations.Draft{Name: "2"})
	assert.ErrorIs(t, err, fault.NotOnARegisteredServer)
	_, err = a.baselineAs(access.Operator, global, configurations.Draft{Name: "main"})
	assert.ErrorIs(t, err, fault.ConfigurationNameTaken)
	assert.Empty(t, m.takeRequests())
}
