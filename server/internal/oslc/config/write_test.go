package config_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/federation"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAComponentIsAProjectWithAnEmptyBaseline(t *testing.T) {
	c := start(t)
	component := c.add("/components", `ex:ignored a c:Component; dcterms:title "Pump, Mk. 2"; dcterms:description "Wet" .`)
	assert.Equal(t, c.URL+"/components/pump-mk-2", component)
	assert.Equal(t, []string{c.URL + mainComponent, component}, c.all("/components", vocab.LDPContains))
	assert.Contains(t, c.all("/projects/pump-mk-2", vocab.DCTitle), "Pump, Mk. 2")
	members := c.members(c.one(component, terms.ConfigConfigurations))
	require.Len(t, members, 2)
	assert.Equal(t, members[0], c.one(members[1], terms.ConfigBaselineOfStream))
	assert.Empty(t, c.all(c.one(members[1], terms.ConfigSelections), terms.ConfigSelects))

	assert.Equal(t, component+"-2", c.add("/components", `<> dcterms:title "Pump mk 2" .`))
	assert.Equal(t, c.URL+"/components/Valve", c.add("/components", `<> dcterms:identifier "Valve" .`))
	c.post("/components", `<> dcterms:identifier "valve" .`).Want(http.StatusConflict)
	c.post("/components", `<> dcterms:identifier "a/b" .`).Want(http.StatusBadRequest)
	c.post("/components", `<> a c:Component .`).Want(http.StatusBadRequest)

	read := c.Get(component).Want(http.StatusOK)
	c.Turtle(http.MethodPut, component, `<> dcterms:title "Pump" .`, "If-Match", read.Header.Get("Etag")).Want(http.StatusOK)
	c.Turtle(http.MethodPut, component, `<> dcterms:title "Lost" .`, "If-Match", read.Header.Get("Etag")).Want(http.StatusPreconditionFailed)
	c.Get(component, "If-Modified-Since", read.Header.Get("Last-Modified")).Want(http.StatusOK)
	assert.Equal(t, "Pump", c.title(component))
}

func TestBaselinesAndStreamsInheritAsTheyMust(t *testing.T) {
	c := start(t)
	c.Create("requirements", `<> dcterms:title "Seal" .`)
	selected := func(url string) []string { return c.all(c.one(url, terms.ConfigSelections), terms.ConfigSelects) }
	first := c.baseline(mainStream, "1.0")
	stream := c.add(first+"/streams", `<> dcterms:title "Fixes"; oslc:shortTitle "fix"; dcterms:description "Sent"; dcterms:subject "a", "b"; c:branch ex:next .`)
	second := c.baseline(stream, "1.0")
	third := c.baseline(stream, "1.1")
	branched := c.stream(third, "More")
	for _, want := range []struct {
		of       string
		property rdf.IRI
		values   []string
	}{
		{first, terms.ConfigBaselineOfStream, []string{c.URL + mainStream}},
		{mainStream, terms.ConfigPreviousBaseline, []string{first}},
		{stream, terms.ProvWasDerivedFrom, []string{first}},
		{stream, vocab.DCTitle, []string{"Fixes"}},
		{stream, vocab.OSLCShortTitle, []string{"fix"}},
		{stream, vocab.DCDescription, []string{"Sent"}},
		{stream, vocab.DCSubject, []string{"a", "b"}},
		{stream, terms.ConfigPreviousBaseline, []string{third}},
		{second, terms.ConfigPreviousBaseline, []string{first}},
		{second, terms.ConfigBaselineOfStream, []string{stream}},
		{second, terms.ConfigBranch, []string{servertest.Example + "next"}},
		{second, vocab.DCTitle, []string{"1.0"}},
		{second, vocab.OSLCShortTitle, []string{"1.0 (2)"}},
		{third, terms.ConfigPreviousBaseline, []string{second}},
		{branched, terms.ConfigPreviousBaseline, []string{third}},
		{branched, terms.ConfigBranch, []string{}},
		{stream + "/baselines", vocab.RDFSMember, []string{second, third}},
		{third + "/streams", vocab.LDPContains, []string{branched}},
	} {
		assert.Equal(t, want.values, c.all(want.of, want.property), "%s of %s", want.property, want.of)
	}
	require.Len(t, selected(mainStream), 1)
	for _, url := range []string{first, stream, third, branched} {
		assert.Equal(t, selected(mainStream), selected(url))
		assert.Equal(t, c.URL+mainComponent, c.one(url, terms.ConfigComponent))
		assert.Equal(t, string(terms.ConfigConfigurationClass), c.one(url, terms.ConfigAcceptedBy))
	}
}

func TestAComponentsContainerAndTheFactoryMakeConfigurations(t *testing.T) {
	c := start(t)
	c.AddProject("rd", catalog.ProjectSettings{})
	baseline := c.add("/configurations", `<> a c:Baseline; c:baselineOfStream <`+mainStream+`> .`)
	for _, container := range []string{"/configurations", mainComponent + "/configurations"} {
		for _, property := range []string{"c:previousBaseline", "prov:wasDerivedFrom"} {
			stream := c.add(container, `<> a c:Stream; `+property+` <`+baseline+`> .`)
			assert.Equal(t, baseline, c.one(stream, terms.ConfigPreviousBaseline))
			assert.Contains(t, c.members(container), stream)
		}
		empty := c.add(container, `<> c:component <`+mainComponent+`> .`)
		assert.Equal(t, string(terms.ConfigConfigurationClass), c.one(empty, terms.ConfigAccepts))
		assert.Empty(t, c.all(empty, terms.ConfigSelections))
	}

	before := c.members("/configurations")
	for _, refused := range []struct {
		container, turtle string
		status            int
	}{
		{"/configurations", `<> a c:Stream .`, http.StatusBadRequest},
		{"/configurations", `<> a c:Baseline; c:component <` + mainComponent + `> .`, http.StatusBadRequest},
		{"/configurations", `<> c:previousBaseline "1.0" .`, http.StatusBadRequest},
		{"/configurations", `<> c:previousBaseline <` + mainStream + `> .`, http.StatusConflict},
		{"/components/rd/configurations", `<> c:previousBaseline <` + baseline + `> .`, http.StatusConflict},
		{baseline + "/streams", `<> a c:ChangeSet .`, http.StatusConflict},
		{baseline + "/streams", contributions("/configurations/main-rd"), http.StatusConflict},
		{baseline + "/streams", `<> dcterms:title `, http.StatusBadRequest},
		{baseline + "/baselines", ``, http.StatusNotFound},
		{mainStream + "/streams", ``, http.StatusNotFound},
		{"/components/rd/configurations", contributions("/configurations/404"), http.StatusConflict},
		{"/components/rd/configurations", `<> c:contribution <` + baseline + `> .`, http.StatusBadRequest},
	} {
		assert.Equal(t, refused.status, c.post(refused.container, refused.turtle).Status, refused)
	}
	c.Do(http.MethodPost, mainStream+"/baselines", "a,b", "Content-Type", "text/csv").Want(http.StatusUnsupportedMediaType)
	c.Do(http.MethodPost, mainStream+"/baselines", "", "Accept", "text/csv").Want(http.StatusNotAcceptable)
	assert.Equal(t, before, c.members("/configurations"))

	tag := c.Get(mainStream + "/baselines").Header.Get("Etag")
	c.in(baseline).Do(http.MethodPost, mainStream+"/baselines", "", "If-Match", tag).Want(http.StatusCreated)
	c.Do(http.MethodPost, mainStream+"/baselines", "", "If-Match", tag).Want(http.StatusPreconditionFailed)
}

func TestWhatIsPutBackInAnySyntaxChangesOnlyWhatWasEdited(t *testing.T) {
	c := start(t)
	const title, description = `R&amp;D <b>"1"</b>`, "One\n\n  two & <three>"
	details := `<> dcterms:title ` + servertest.Quoted(title) + `; dcterms:description ` + servertest.Quoted(description) + `; dcterms:subject "before" . `
	stream := c.add(mainComponent+"/configurations", details+contributions(mainStream))
	for mediaType := range syntaxes {
		for _, url := range []string{c.add(stream+"/baselines", details), c.add(mainComponent+"/configurations", details+contributions(stream, mainStream))} {
			contributed := c.all(url, terms.ConfigConfiguration)
			read := c.Get(url, "Accept", mediaType).Want(http.StatusOK)
			put := func(body string) *servertest.Response {
				return c.Do(http.MethodPut, url, body, "Content-Type", mediaType, "If-Match", read.Header.Get("Etag"))
			}
			assert.Equal(t, read.State(), put(read.Body).Want(http.StatusOK).State(), mediaType)
			put(strings.Replace(read.Body, "before", "after", 1)).Want(http.StatusOK)
			put(read.Body).Want(http.StatusPreconditionFailed)
			g := c.Read(url)
			assert.Equal(t, []string{"after"}, servertest.Values(g, vocab.DCSubject), mediaType)
			assert.Equal(t, title, literal.PlainText(g.Object(rdf.IRI(url).Term(), vocab.DCTitle)), mediaType)
			assert.Contains(t, c.Get(url, "Accept", "application/json").Body, `One\n\n  two`, mediaType)
			assert.Equal(t, contributed, servertest.Values(g, terms.ConfigConfiguration), mediaType)
		}
	}
	c.Turtle(http.MethodPut, stream, `<> dcterms:title "Blind" .`).Want(http.StatusBadRequest)
	c.put(stream+"?oslc.properties=dcterms:subject", `<> dcterms:subject "partial"; dcterms:title "Unnamed" .`).Want(http.StatusOK)
	assert.Equal(t, "partial", c.one(stream, vocab.DCSubject))
	assert.NotEqual(t, "Unnamed", c.title(stream))
	assert.Equal(t, c.URL+mainStream, c.one(stream, terms.ConfigConfiguration))
}

func TestContributionsAreSetByPutAndResolveInTheirOrder(t *testing.T) {
	c := start(t)
	concept := c.Create("requirements", `<> dcterms:title "Old" .`)
	baseline := c.baseline(mainStream, "1.0")
	c.retitle(concept, "New")
	global := c.global("All")
	c.in(global).Get(concept).Want(http.StatusNotFound)

	long := "10" + strings.Repeat("x", 62)
	c.put(global, `<> c:contribution [ c:configuration <`+mainStream+`>; c:contributionOrder "2" ], [ c:configuration <`+baseline+`>; c:contributionOrder "`+long+`" ] .`).Want(http.StatusOK)
	assert.Equal(t, []string{long, "2"}, c.all(global, terms.ConfigContributionOrder))
	assert.Equal(t, "Old", c.in(global).title(concept))

	inner, empty := c.global("Inner", baseline), c.global("Empty")
	c.put(global, `<> c:contribution [ c:configuration <`+empty+`>; c:overrides <`+inner+`> ] . `+contributions(inner, mainStream)).Want(http.StatusOK)
	assert.Equal(t, "New", c.in(global).title(concept))

	c.put(global, contributions(baseline, baseline)).Want(http.StatusConflict)
	c.put(inner, contributions(global)).Want(http.StatusConflict)
	c.put(mainStream, contributions(baseline)).Want(http.StatusConflict)

	frozen := c.baseline(global, "Frozen")
	contributed := c.all(frozen, terms.ConfigConfiguration)
	require.Len(t, contributed, 3)
	for _, url := range contributed {
		assert.Contains(t, c.all(url, vocab.RDFType), string(terms.ConfigBaselineClass))
	}
	c.put(frozen, contributions(baseline)).Want(http.StatusConflict)
	c.put(frozen, `<> dcterms:subject "kept"; c:baselineOfStream <`+mainStream+`> .`).Want(http.StatusOK)
	assert.Equal(t, global, c.one(frozen, terms.ConfigBaselineOfStream))
	assert.Equal(t, contributed, c.all(frozen, terms.ConfigConfiguration))
	assert.Equal(t, contributed, c.all(c.stream(frozen, "Copied"), terms.ConfigConfiguration))
	assert.Equal(t, baseline, c.one(c.add(frozen+"/streams", contributions(baseline)), terms.ConfigConfiguration))
}

func TestDeleteArchivesAndPutRestores(t *testing.T) {
	c := start(t)
	concept := c.Create("requirements", `<> dcterms:title "Seal" .`)
	baseline := c.baseline(mainStream, "1.0")
	writer, admin := c.as(c.AddUser("writer", access.CanWrite)), c.as(c.AddUser("admin", access.CanAdminister))
	admin.Do(http.MethodDelete, mainStream, "").Want(http.StatusConflict)
	admin.Do(http.MethodDelete, baseline, "", "If-Match", `"stale"`).Want(http.StatusPreconditionFailed)
	admin.Do(http.MethodDelete, baseline, "").Want(http.StatusOK)
	assert.Empty(t, admin.members(mainStream+"/baselines"))
	assert.Equal(t, []string{baseline}, admin.members("/configurations?oslc.where=oslc:archived=true"))
	assert.Equal(t, "true", admin.one(baseline, terms.OSLCArchived))
	assert.Equal(t, "Seal", admin.in(baseline).title(concept))

	writer.put(baseline, `<> dcterms:title "Lost"; oslc:archived false .`).Want(http.StatusForbidden)
	assert.Equal(t, "1.0", admin.title(baseline))
	admin.put(baseline+"?oslc.properties=oslc:archived", `<> oslc:archived false .`).Want(http.StatusOK)
	assert.Equal(t, []string{baseline}, admin.members(mainStream+"/baselines"))
}

func TestAGlobalConfigurationSpansTwoServers(t *testing.T) {
	home, other := start(t), start(t)
	ours, theirs := home.Create("changes", `<> dcterms:title "Ours" .`), other.Create("requirements", `<> dcterms:title "Theirs" .`)
	stream := other.stream(other.baseline(mainStream, "1.0"), "fixes")
	home.post(mainComponent+"/configurations", contributions(stream)).Want(http.StatusConflict)

	homeUser, otherUser := home.AddUser("peer", access.CanWrite), other.AddUser("peer", access.CanWrite)
	for _, pair := range [][2]*servertest.User{{homeUser, otherUser}, {otherUser, homeUser}} {
		_, err := federation.Add(t.Context(), pair[0].Service, access.Operator, federation.Registration{
			Name: "peer", RootServices: pair[1].URL + "/rootservices", Credentials: federation.Credentials{User: pair[1].Name, Password: pair[1].Password},
		})
		require.NoError(t, err)
	}
	home, other = home.as(homeUser), other.as(otherUser)

	global := home.global("Product", mainStream, stream)
	other.in(global).retitle(theirs, "Fixed")
	assert.Equal(t, "Theirs", other.title(theirs))
	assert.Equal(t, "Fixed", other.in(stream).title(theirs))
	assert.Equal(t, "Ours", home.in(global).title(ours))

	frozen := home.baseline(global, "Release")
	assert.Equal(t, []string{home.one(mainStream, terms.ConfigPreviousBaseline), other.members(stream + "/baselines")[0]}, home.all(frozen, terms.ConfigConfiguration))
	home.in(global).retitle(ours, "Later")
	other.in(global).retitle(theirs, "Later")
	assert.Equal(t, "Ours", home.in(frozen).title(ours))
	assert.Equal(t, "Fixed", other.in(frozen).title(theirs))
	const fixed = `/projects/main/requirements?oslc.where=dcterms:title="Fixed"`
	assert.Equal(t, []string{theirs}, other.in(frozen).members(fixed))
	assert.Empty(t, other.in(global).members(fixed))
	other.in(frozen).put(theirs, `<> dcterms:title "Refused" .`).Want(http.StatusConflict)
}

func TestAContributionCopiesTheOverridesOfItsConfiguration(t *testing.T) {
	c := start(t)
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/turtle")
		fmt.Fprint(w, prefixes+`</change-set> a c:ChangeSet; c:overrides </base>; c:acceptedBy c:Configuration .`)
	}))
	defer other.Close()
	_, err := federation.Add(t.Context(), c.Service, access.Operator, federation.Registration{Name: "other", RootServices: other.URL + "/rootservices"})
	require.NoError(t, err)
	assert.Equal(t, other.URL+"/base", c.one(c.global("All", other.URL+"/change-set"), terms.ConfigOverrides))
}
