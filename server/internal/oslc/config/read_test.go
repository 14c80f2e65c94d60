package config_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestEverythingAnswersGetHeadAndOptionsWhateverTheContext(t *testing.T) {
	c := start(t)
	concept := c.Create("requirements", `<> dcterms:title "Seal" .`)
	baseline := c.baseline(mainStream, "1.0")
	const reads, posts = "GET, HEAD, OPTIONS", "GET, HEAD, OPTIONS, POST"
	unknown := c.in(c.URL + "/configurations/404")
	for target, allow := range map[string]string{
		"/components": posts, "/configurations": posts, mainComponent + "/configurations": posts, mainStream + "/baselines": posts, baseline + "/streams": posts,
		mainComponent: reads + ", PUT", mainStream: "DELETE, " + reads + ", PUT", baseline: "DELETE, " + reads + ", PUT",
		baseline + "/selections": reads, c.in(baseline).version(concept): reads,
	} {
		options := unknown.Do(http.MethodOptions, target, "").Want(http.StatusOK)
		assert.Equal(t, allow, options.Header.Get("Allow"), target)
		assert.Contains(t, strings.Join(options.Header.Values("Link"), ","), vocab.LDPResourceClass, target)
		assert.Equal(t, allow == posts, options.Header.Get("Accept-Post") != "", target)
		for mediaType, syntax := range syntaxes {
			got := unknown.Get(target, "Accept", mediaType).Want(http.StatusOK)
			if syntax != rdf.OSLCJSON {
				rdftest.Same(t, c.Read(target), got.Graph(), target, mediaType)
			}
			tag := got.Header.Get("Etag")
			assert.Equal(t, tag, c.Do(http.MethodHead, target, "", "Accept", mediaType).Want(http.StatusOK).Header.Get("Etag"), target)
			c.Get(target, "Accept", mediaType, "If-None-Match", tag).Want(http.StatusNotModified)
		}
	}
	for _, target := range []string{
		"/components/none", "/configurations/404", "/configurations/main-none", mainStream + "/streams", c.global("All") + "/selections", "/config/shapes/none",
		concept + "/versions/0", concept + "/versions/01", concept + "/versions/2", concept + "/versions/99", concept + "/versions/x",
	} {
		c.Get(target).Want(http.StatusNotFound)
	}
}

func TestAMinimalContainerHasItsShapeAndNoMembers(t *testing.T) {
	c := start(t)
	baseline := c.baseline(mainStream, "1.0")
	c.stream(baseline, "fixes")
	for _, container := range []string{"/components", mainComponent + "/configurations", mainStream + "/baselines", baseline + "/streams"} {
		assert.NotEmpty(t, c.members(container))
		assert.Equal(t, c.members(container), c.all(container, vocab.LDPContains))
		r := c.Get(container, "Accept", "text/turtle", "Prefer", `return=representation; include="`+string(vocab.LDPPreferMinimalContainer)+`"`).Want(http.StatusOK)
		assert.Equal(t, "return=representation", r.Header.Get("Preference-Applied"))
		assert.Empty(t, append(servertest.Values(r.Graph(), vocab.RDFSMember), servertest.Values(r.Graph(), vocab.LDPContains)...))
		c.Read(feedtest.Only(t, r.Graph(), vocab.OSLCResourceShape))
	}
}

func TestAConceptNamesItsVersionWhichIgnoresTheContext(t *testing.T) {
	c := start(t)
	concept := c.Create("requirements", `<> dcterms:title "Old" .`)
	assert.Empty(t, c.all(concept, terms.DCIsVersionOf), "a request without a context is answered as ever")
	baseline := c.baseline(mainStream, "1.0")
	stream := c.stream(baseline, "fixes")
	c.retitle(concept, "New")
	c.in(stream).retitle(concept, "Fixed")
	ids := map[string]bool{}
	for context, title := range map[string]string{baseline: "Old", c.URL + mainStream: "New", stream: "Fixed"} {
		version := c.in(context).version(concept)
		assert.Equal(t, version, c.in(context).Do(http.MethodHead, concept, "").Want(http.StatusOK).Header.Get("Content-Location"))
		assert.Equal(t, version, c.one(context+"/selections", terms.ConfigSelects))
		g := c.in(stream).Read(version)
		assert.True(t, g.Has(rdf.IRI(version).Term(), vocab.RDFType, terms.ConfigVersionResourceClass.Term()))
		assert.Equal(t, title, g.Object(rdf.IRI(concept).Term(), vocab.DCTitle).Value())
		ids[g.Object(rdf.IRI(concept).Term(), terms.ConfigVersionID).Value()] = true
		c.put(version, `<> dcterms:title "Refused" .`).Want(http.StatusMethodNotAllowed)
	}
	assert.Len(t, ids, 3)

	for mediaType := range syntaxes {
		read := c.in(stream).Get(concept, "Accept", mediaType, "OSLC-Core-Version", "2.0").Want(http.StatusOK)
		for _, to := range []client{c.in(stream), c} {
			to.Do(http.MethodPut, concept, read.Body, "Content-Type", mediaType, "OSLC-Core-Version", "2.0", "If-Match", "*").Want(http.StatusOK)
		}
		assert.Equal(t, read.State(), c.in(stream).Get(concept).State(), mediaType)
		assert.Empty(t, c.all(concept, terms.DCIsVersionOf), mediaType)
		copied := c.Do(http.MethodPost, "/projects/main/requirements", read.Body, "Content-Type", mediaType, "OSLC-Core-Version", "2.0").Want(http.StatusCreated)
		assert.Equal(t, "Fixed", c.title(copied.Header.Get("Location")), mediaType)
		assert.Empty(t, c.all(copied.Header.Get("Location"), terms.DCIsVersionOf), mediaType)
	}
}

func TestReadersLoseTheVersionsOfWhatNoConfigurationHas(t *testing.T) {
	c := start(t)
	kept := c.Create("requirements", `<> dcterms:title "Kept" .`)
	baseline := c.baseline(mainStream, "1.0")
	gone := c.Create("requirements", `<> dcterms:title "Gone" .`)
	keptVersion, goneVersion := c.in(baseline).version(kept), c.in(c.URL+mainStream).version(gone)
	feedtest.Delete(c.Server, kept)
	feedtest.Delete(c.Server, gone)
	assert.Empty(t, c.all(mainStream+"/selections", terms.ConfigSelects))
	c.in(c.URL + mainStream).Get(gone).Want(http.StatusNotFound)
	c.in(baseline).Get(gone).Want(http.StatusNotFound)
	reader, writer := c.as(c.AddUser("reader", access.CanRead)), c.as(c.AddUser("writer", access.CanWrite))
	assert.Equal(t, "Kept", reader.title(keptVersion))
	reader.Get(goneVersion).Want(http.StatusGone)
	assert.Equal(t, "Gone", writer.title(goneVersion))
}

func TestADeletedConceptIsNotFoundInAContextAndGoneWithoutOne(t *testing.T) {
	c := start(t)
	gone := c.Create("requirements", `<> dcterms:title "Gone" .`)
	feedtest.Delete(c.Server, gone)
	main := c.in(c.URL + mainStream)
	for _, accept := range []string{"text/turtle", "application/x-oslc-rm-requirement-1.0+xml", "application/x-oslc-compact+xml"} {
		c.Get(gone, "Accept", accept).Want(http.StatusGone)
		main.Get(gone, "Accept", accept).Want(http.StatusNotFound)
	}
	main.Do(http.MethodDelete, gone, "").Want(http.StatusNotFound)
	assert.Contains(t, c.in(c.baseline(mainStream, "1.0")).Get(gone).Want(http.StatusNotFound).Body, "was deleted")
	assert.Contains(t, main.Get(gone, "Accept", "text/html").Want(http.StatusGone).Body, "/restore")
}

func TestSelectionsAreStreamedOrPaged(t *testing.T) {
	c := start(t)
	c.AddProject("rd", catalog.ProjectSettings{})
	feedtest.ImportRequirements(c.Server, "rd", "other", 2)
	feedtest.ImportRequirements(c.Server, "main", "r", 2100)
	selections := c.baseline(mainStream, "1.0") + "/selections"
	all := c.all(selections, terms.ConfigSelects)
	require.Len(t, all, 2100)
	tag := c.Get(mainStream + "/selections").Header.Get("Etag")
	var paged []string
	for next := selections + "?oslc.pageSize=1000"; next != ""; {
		feedtest.Delete(c.Server, strings.Split(all[len(paged)], "/versions/")[0])
		g := c.Read(next)
		paged, next = append(paged, servertest.Values(g, terms.ConfigSelects)...), feedtest.Optional(t, g, vocab.OSLCNextPage)
		assert.NotContains(t, next, "context")
	}
	assert.Equal(t, all, paged)
	c.Get(mainStream+"/selections", "If-None-Match", tag).Want(http.StatusOK)
	c.Get(selections + "?oslc.where=dcterms:title=1").Want(http.StatusBadRequest)
}

func TestQueriesOverComponentsAndConfigurations(t *testing.T) {
	c := start(t)
	c.AddProject("rd", catalog.ProjectSettings{Title: "R&D"})
	main, rd := c.URL+mainStream, c.URL+"/configurations/main-rd"
	baseline := c.add(main+"/baselines", `<> dcterms:title "A & B"; dcterms:subject "stellar", "old" .`)
	stream := c.stream(baseline, "fixes")
	global := c.global("Product", stream, rd)
	for where, want := range map[string][]string{
		`dcterms:title="main"`:                                             {main, rd},
		`dcterms:title="A & B"`:                                            {baseline},
		`dcterms:title in ["fixes","Product"]`:                             {stream, global},
		`dcterms:title="FIXES"`:                                            {},
		`dcterms:subject="stellar" and dcterms:subject!="stellar"`:         {baseline},
		`dcterms:created>"2014-07-01T00:00:00"`:                            {baseline, stream, global},
		`dcterms:created<="2014-07-01T00:00:00Z"^^xsd:dateTime`:            {main, rd},
		`rdf:type=oslc_config:Baseline`:                                    {baseline},
		`oslc_config:component=<` + c.URL + `/components/rd>`:              {rd},
		`oslc_config:component{dcterms:title="R&D"}`:                       {rd},
		`oslc_config:baselineOfStream=<` + main + `>`:                      {baseline},
		`oslc_config:contribution{oslc_config:configuration=<` + rd + `>}`: {global},
		`*{oslc_config:configuration{dcterms:title="fixes"}}`:              {global},
		`oslc_config:accepts=* or prov:wasDerivedFrom=*`:                   {stream, global},
	} {
		assert.Equal(t, want, c.members(servertest.With("/configurations", "oslc.where", where)), where)
	}
	assert.Equal(t, []string{c.URL + "/components/rd"}, c.members(servertest.With("/components", "oslc.where", `dcterms:title="R&D"`)))
	assert.Equal(t, []string{baseline}, servertest.Values(c.Form("/configurations", "oslc.where", `dcterms:subject="old"`).Want(http.StatusOK).Graph(), vocab.RDFSMember))

	var paged []string
	for next := "/configurations?oslc.orderBy=-dcterms:subject,-dcterms:title&oslc.pageSize=2"; next != ""; {
		g := c.Read(next)
		assert.Equal(t, "5", feedtest.Only(t, g, vocab.OSLCTotalCount))
		paged, next = append(paged, servertest.Values(g, vocab.RDFSMember)...), feedtest.Optional(t, g, vocab.OSLCNextPage)
	}
	assert.Equal(t, []string{baseline, main, rd, stream, global}, paged)

	titles := func(as client, target string) []string {
		return slices.DeleteFunc(as.all(target, vocab.DCTitle), func(title string) bool { return strings.HasPrefix(title, "Results:") })
	}
	const nested = "oslc_config:contribution{oslc_config:configuration{dcterms:title}}"
	for _, target := range []string{"/configurations?oslc.select=" + nested, global + "?oslc.properties=" + nested} {
		assert.Equal(t, []string{"fixes", "main"}, titles(c, target), target)
		assert.Empty(t, c.all(target, vocab.DCCreated))
	}
	for _, query := range []string{"oslc.where=dcterms:title", `oslc.where=dcterms:created>"soon"`, `oslc.searchTerms="a"`, "oslc.where=^oslc_config:component{dcterms:title=1}"} {
		c.Get("/configurations?" + query).Want(http.StatusBadRequest)
	}

	member := c.as(c.AddUser("member", access.CanRead, "main"))
	assert.Equal(t, []string{"fixes"}, titles(member, "/configurations?oslc.select="+nested))
	assert.Empty(t, member.members(`/configurations?oslc.where=*{*{*{dcterms:identifier="rd"}}}`))
}

func TestCompactsNeedNoHeader(t *testing.T) {
	c := start(t)
	concept := c.Create("requirements", `<> dcterms:title "Old" .`)
	baseline := c.baseline(mainStream, "<1.0>")
	c.retitle(concept, "New")
	for url, title := range map[string]string{baseline: "&lt;1.0&gt;", c.URL + mainComponent: c.title(mainComponent), c.in(baseline).version(concept): "Old", concept: "Old"} {
		compact := c.in(baseline).Get(url, "Accept", "application/x-oslc-compact+xml").Want(http.StatusOK)
		g := rdftest.Read(t, rdf.RDFXML, compact.Body)
		assert.Contains(t, g.Object(rdf.IRI(url).Term(), vocab.DCTitle).Value(), title)
		assert.Contains(t, c.in(baseline).title(url+"/compact"), title)
		assert.Contains(t, strings.Join(c.Get(url).Header.Values("Link"), ","), "<"+url+"/compact>")
		c.Get(feedtest.Only(t, g, vocab.OSLCIcon)).Want(http.StatusOK)
		previews := servertest.Values(g, vocab.OSLCDocument)
		require.Len(t, previews, 2)
		for _, preview := range previews {
			assert.Contains(t, c.Get(preview, "Accept", "text/html").Want(http.StatusOK).Body, ">"+title+"</a>")
		}
	}
}
