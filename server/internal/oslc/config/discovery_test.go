package config_test

import (
	"encoding/xml"
	"net/http"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestDiscoveryLeadsToEveryCapability(t *testing.T) {
	c := start(t)
	catalogURL := c.one("/rootservices", terms.ConfigServiceProviders)
	assert.Equal(t, catalogURL, c.one("/rootservices", terms.JazzGlobalConfig+"globalConfigServiceProviders"))
	assert.Equal(t, terms.Config, c.one(catalogURL, vocab.OSLCDomain))
	provider := c.one(catalogURL, vocab.OSLCServiceProvider)
	g := c.Read(provider)
	service := g.Object(rdf.IRI(provider).Term(), vocab.OSLCService)
	assert.True(t, g.Has(service, vocab.OSLCDomain, rdf.IRI(terms.Config).Term()))
	assert.True(t, g.Has(service, vocab.OSLCUsage, terms.ConfigGlobalService.Term()))
	for _, want := range [][4]rdf.IRI{
		{vocab.OSLCCreationFactory, terms.ConfigComponentClass, vocab.OSLCCreation, "/components"},
		{vocab.OSLCCreationFactory, terms.ConfigStreamClass, vocab.OSLCCreation, "/configurations"},
		{vocab.OSLCQueryCapability, terms.ConfigComponentClass, vocab.OSLCQueryBase, "/components"},
		{vocab.OSLCQueryCapability, terms.ConfigConfigurationClass, vocab.OSLCQueryBase, "/configurations"},
		{vocab.OSLCSelectionDialog, terms.ConfigConfigurationClass, vocab.OSLCDialog, "/config/select"},
		{vocab.OSLCCreationDialog, terms.ConfigConfigurationClass, vocab.OSLCDialog, "/config/create"},
	} {
		var found []string
		for node := range g.Objects(service, want[0]) {
			if g.Has(node, vocab.OSLCResourceType, want[1].Term()) {
				found = append(found, g.Object(node, want[2]).Value())
			}
		}
		assert.Equal(t, []string{c.URL + string(want[3])}, found)
		c.Read(string(want[3]))
	}
	for _, shape := range servertest.Values(g, vocab.OSLCResourceShape) {
		for _, valueShape := range c.all(shape, vocab.OSLCValueShape) {
			assert.NotEmpty(t, c.all(valueShape, vocab.OSLCPropertyDefinition))
		}
	}
	c.Read(c.one(provider, terms.TRSTrackedResourceSet))

	settings := c.one(provider, terms.ConfigSettings)
	assert.Equal(t, c.URL+mainStream, c.one(settings, terms.ConfigDefaultConfiguration))
	c.AddProject("rd", catalog.ProjectSettings{})
	assert.Empty(t, c.all(settings, terms.ConfigDefaultConfiguration))
	for _, path := range []string{"/catalog", "/catalog/cm", "/catalog/rm", "/projects/main"} {
		assert.NotContains(t, c.Get(path, "Accept", "application/n-triples").Want(http.StatusOK).Body, "config", path)
	}
}

// The test takes the steps of IBM's Python client, which reads RDF/XML as XML.
func TestAnXMLReaderFindsAProjectsConfigurations(t *testing.T) {
	c := start(t)
	const title = `R&D <"pumps">`
	c.AddProject("rd", catalog.ProjectSettings{Title: title})
	type link struct {
		Resource string `xml:"resource,attr"`
	}
	type configuration struct {
		Title   string `xml:"title"`
		Created string `xml:"created"`
	}
	type document struct {
		Factories []struct {
			Title    string `xml:"title"`
			Creation link   `xml:"creation"`
		} `xml:"ServiceProvider>service>Service>creationFactory>CreationFactory"`
		Contains       []link          `xml:"DirectContainer>contains"`
		Members        []link          `xml:"DirectContainer>member"`
		Configurations link            `xml:"Component>configurations"`
		Streams        []configuration `xml:"Stream"`
		Baselines      []configuration `xml:"Baseline"`
	}
	get := func(url string) (d document) {
		require.NoError(t, xml.Unmarshal([]byte(c.Get(url, "Accept", "application/rdf+xml").Want(http.StatusOK).Body), &d))
		return d
	}
	var components []link
	for _, factory := range get("/config/provider").Factories {
		if factory.Title == title {
			components = get(factory.Creation.Resource).Contains
		}
	}
	require.Equal(t, []link{{c.URL + "/components/rd"}}, components)

	c.Do(http.MethodPost, "/configurations/main-rd/baselines", `<rdf:RDF xmlns:rdf="`+vocab.RDF+`" xmlns:dcterms="`+vocab.DC+`" xmlns:c="`+terms.Config+`">
		<c:Configuration rdf:about="https://example.org/made-up"><c:component rdf:resource="`+components[0].Resource+`"/>
		<dcterms:title rdf:parseType="Literal">A &amp; B</dcterms:title></c:Configuration></rdf:RDF>`, "Content-Type", "application/rdf+xml").Want(http.StatusCreated)
	members := get(get(components[0].Resource).Configurations.Resource).Members
	require.Len(t, members, 2)
	for i, found := range [][]configuration{get(members[0].Resource).Streams, get(members[1].Resource).Baselines} {
		require.Len(t, found, 1)
		assert.Equal(t, []string{"main", "A & B"}[i], found[0].Title)
		assert.NotEmpty(t, found[0].Created)
	}
}

func TestResponsesConformToTheShapesOfOASIS(t *testing.T) {
	shapes := rdftest.Read(t, rdf.Turtle, testenv.ReadShared(t, "oslc-config/config-shapes.ttl"))
	c := start(t)
	concept := c.Create("requirements", `<> dcterms:title "<b>Seal</b>"^^rdf:XMLLiteral .`)
	baseline := c.add(mainStream+"/baselines", `<> dcterms:title "1 < 2"; dcterms:description "Sent"; dcterms:subject "a", "b" .`)
	global := c.global("All", c.stream(baseline, "fixes"))
	targets := []string{mainComponent, mainStream, baseline, baseline + "/selections", global, c.baseline(global, "Frozen"), c.in(baseline).version(concept), concept}
	for mediaType := range syntaxes {
		if mediaType == "application/json" { // which has no datatypes
			continue
		}
		seen := map[rdf.Term]bool{}
		for _, target := range targets {
			g := c.in(baseline).Get(target, "Accept", mediaType).Want(http.StatusOK).Graph()
			for shape := range shapes.Subjects(vocab.RDFType, vocab.OSLCResourceShapeClass.Term()) {
				class := shapes.Object(shape, vocab.OSLCDescribes)
				for node := range g.Subjects(vocab.RDFType, class) {
					seen[class] = true
					for property := range shapes.Objects(shape, vocab.OSLCProperty) {
						definition, subject := shapes.Object(property, vocab.OSLCPropertyDefinition).IRI(), node
						if class.IRI() == terms.ConfigVersionResourceClass && definition != terms.DCIsVersionOf {
							subject = rdf.IRI(concept).Term()
						}
						if definition != terms.ConfigOverrides { // which the text makes optional
							rdftest.AssertConforms(t, g, subject, shapes, property)
						}
					}
				}
			}
		}
		assert.Len(t, seen, 6, "a component, a stream, a baseline, a contribution, selections and a version")
	}
}

func TestOurShapesNameEveryPropertyThatIsShown(t *testing.T) {
	c := start(t)
	ada := c.as(c.AddUser("ada", access.CanAdminister))
	baseline := ada.add(mainStream+"/baselines", `<> dcterms:description "Sent"; dcterms:subject "a" .`)
	stream := ada.add(baseline+"/streams", `<> c:branch ex:next .`)
	global := ada.global("All", stream)
	ada.Do(http.MethodDelete, baseline, "").Want(http.StatusOK)
	for _, url := range []string{c.URL + mainComponent, baseline, stream, global, ada.baseline(global, "Frozen")} {
		defined := ada.all(ada.one(url, vocab.OSLCInstanceShape), vocab.OSLCPropertyDefinition)
		for _, triple := range ada.Read(url) {
			assert.True(t, triple.Subject.IsBlank() || slices.Contains(defined, string(triple.Predicate)), "%s of %s", triple.Predicate, url)
		}
	}
}

func TestOSLCClientWorksInAContext(t *testing.T) {
	c := start(t)
	c.AddProject("rd", catalog.ProjectSettings{Title: "Research"})
	baseline := c.baseline("/configurations/main-rd", "1.0")
	stream := c.stream(baseline, "fixes")
	user := c.AddUser("ada", access.CanWrite, "rd")

	var stderr strings.Builder
	session := exec.CommandContext(t.Context(), testenv.Program(t, "node"), "session.js", c.URL, "Research", user.Name, user.Password, stream)
	session.Dir, session.Stderr, session.Env = testenv.NodeModules(t, "oslc-client"), &stderr, []string{}
	output, err := session.Output()
	require.NoError(t, err, stderr.String())
	kept := strings.Fields(string(output))
	require.Len(t, kept, 2)
	for _, url := range kept {
		assert.Equal(t, "Updated", c.as(user).in(stream).title(url))
		assert.Len(t, c.as(user).in(stream).all(url, terms.DCIsVersionOf), 1)
		user.Get(url).Want(http.StatusNotFound)
		user.Get(url, contextHeader, baseline).Want(http.StatusNotFound)
	}
}
