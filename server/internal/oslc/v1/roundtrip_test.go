package v1_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

type maker struct{ servertest.Generator }

func (m maker) turtle(links ...string) string {
	optional := func(part string) string { return m.Pick("", "<> "+part+" .\n") }
	person := func() string {
		return m.Pick("<"+m.Link()+">", "[ a foaf:Person ; foaf:name "+m.TextLiteral()+" ]", "[ foaf:mbox <mailto:a@example.org> ]")
	}
	text := "<> dcterms:title " + m.Pick(m.TextLiteral(), servertest.Quoted(m.Text())+`@en, "Titel"@de`) + " .\n" + optional("dcterms:description "+m.TextLiteral()) +
		optional("dcterms:subject "+m.TextLiteral()+", "+m.TextLiteral()) + optional("dcterms:creator "+person()) + optional("dcterms:contributor "+person()+", "+person()) +
		optional("a ex:Special") + m.ExtraTriples(links...)
	if strings.HasPrefix(links[0], "oslc_cm:") {
		text += optional("oslc_cm:severity oslc_cm:Major"+m.Pick("", ", oslc_cm:Minor")) + optional(`oslc_cm:status "Closed"`) +
			optional("dcterms:type "+m.Pick(`"story"`, `"task"`, `<https://t.example.org/task>`, `"task", "defect"`))
	}
	return text
}

// xml returns properties in the XML that both 1.0 protocols read, with some of a domain's links.
func (m maker) xml(link, label string) string {
	element := func(name string) string {
		return "<" + name + m.Pick("", ` xml:lang="de"`) + ">" + string(xmltext.AppendText(nil, m.Text())) + "</" + name + ">"
	}
	return element("dc:title") + element("dc:description") + m.Repeat(2, func() string { return element(m.Pick("dc:subject", "ex:a", "ex:b")) }) +
		m.Repeat(4, func() string {
			return "<" + m.Pick(link, "ex:link") + ` rdf:resource="` + string(xmltext.AppendAttribute(nil, m.Link())) + `"` + m.Pick("", label) + "/>"
		})
}

func (m maker) json() string {
	link := func() string {
		return `{"rdf:resource": ` + servertest.Quoted(m.Link()) + m.Pick("", `, "oslc_cm:label": `+servertest.Quoted(m.Text())) + `}`
	}
	return `{"dc:title": ` + servertest.Quoted(m.Text()) + m.Repeat(4, func() string {
		return ", " + m.Pick(`"dc:subject": `+servertest.Quoted(m.Text()), `"acme:a": `+m.Pick("7", "1.50", "true", servertest.Quoted(m.Text()), `{"acme:b": [1, "two"]}`),
			`"oslc_cm:affectedByDefect": [`+link()+", "+link()+"]", `"acme:link": `+link())
	}) + "}"
}

var coreTypes = []string{"text/turtle", "application/rdf+xml", "application/ld+json", "application/json"}

// An origin is a way to make a resource. Its formats are those of 1.0 that the resource has.
type origin struct {
	Collection, MediaType string
	Body                  func(maker) string
	Formats               []string
}

var (
	changeFormats = []string{v1.ChangeRequestXML, v1.ChangeRequestJSON}
	origins       = []origin{
		{Collection: "changes", MediaType: "text/turtle", Body: func(m maker) string { return m.turtle("oslc_cm:affectedByDefect", "oslc_cm:testedByTestCase") }, Formats: changeFormats},
		{Collection: "defects", MediaType: "text/turtle", Body: func(m maker) string { return m.turtle("oslc_cm:implementsRequirement") }, Formats: changeFormats},
		{Collection: "requirements", MediaType: "text/turtle", Body: func(m maker) string { return m.turtle("oslc_rm:validatedBy") }, Formats: []string{v1.RequirementType}},
		{Collection: "requirementCollections", MediaType: "text/turtle", Body: func(m maker) string { return m.turtle("oslc_rm:uses") }, Formats: []string{v1.RequirementCollectionType}},
		{Collection: "changes", MediaType: v1.ChangeRequestJSON, Body: maker.json, Formats: changeFormats},
		{Collection: "tasks", MediaType: v1.ChangeRequestXML, Body: func(m maker) string {
			return v1test.Wrap("oslc_cm:ChangeRequest", m.xml("oslc_cm:affectedByDefect", ` oslc_cm:label="A &amp; B"`))
		}, Formats: changeFormats},
		{Collection: "requirements", MediaType: v1.RequirementType, Body: func(m maker) string {
			return v1test.Wrap("oslc_rm:Requirement", m.xml("oslc_rm:validatedBy", ""))
		}, Formats: []string{v1.RequirementType}},
		{Collection: "requirementCollections", MediaType: v1.RequirementCollectionType, Body: func(m maker) string {
			return v1test.Wrap("oslc_rm:RequirementCollection", m.xml("rdf:li", ""))
		}, Formats: []string{v1.RequirementCollectionType}},
	}
)

// A failure names its seed. OSLCD_TEST_SEEDS asks for more seeds than usual.
func TestWhatIsPutBackUnchangedChangesNothing(t *testing.T) {
	seeds, _ := strconv.Atoi(os.Getenv("OSLCD_TEST_SEEDS"))
	seeds = max(seeds, 240)
	if testing.Short() {
		seeds = 64
	}
	s := servertest.Start(t)
	local := s.Create("requirements", `<> dcterms:title "Linked to" .`)
	for seed := range seeds {
		o := origins[seed%len(origins)]
		body, prefixes := o.Body(maker{Generator: servertest.Generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), Local: local}}), ""
		if o.MediaType == "text/turtle" {
			prefixes = servertest.Prefixes
		}
		created := s.Do(http.MethodPost, "/projects/main/"+o.Collection, prefixes+body, "Content-Type", o.MediaType)
		require.Equal(t, http.StatusCreated, created.Status, "seed %d:\n%s\n%s", seed, body, created.Body)
		url := created.Header.Get("Location")
		graph := func() []string {
			return strings.Split(s.Get(url, "Accept", "application/n-triples").Want(http.StatusOK).Body, "\n")
		}
		before := graph()
		for _, mediaType := range append(o.Formats, coreTypes...) {
			headers := []string{"Accept", mediaType, "Content-Type", mediaType}
			if !v1.IsMediaType(mediaType) {
				headers = append(headers, "OSLC-Core-Version", "2.0")
			}
			read := s.Get(url, headers...).Want(http.StatusOK)
			written := s.Do(http.MethodPut, url, read.Body, append(headers, "If-Match", read.Header.Get("ETag"))...)
			story := fmt.Sprintf("seed %d, through %s:\n%s\n%s", seed, mediaType, body, read.Body)
			require.Equal(t, http.StatusOK, written.Status, "%s\n%s", written.Body, story)
			require.ElementsMatch(t, before, graph(), story)
			require.Equal(t, created.State(), written.State(), story)
		}
	}
}

func TestAnEditKeepsWhatIsUnseenInsideBlankNodes(t *testing.T) {
	s := servertest.Start(t)
	const unseen = "https://example.org/123" // which no XML name can spell
	for _, mediaType := range []string{v1.RequirementType, "application/rdf+xml"} {
		url := s.Create("requirements", `<> dcterms:title "Flow" ; <`+unseen+`> [ ex:n "loose" ] ; ex:edited [ ex:n "before" ] ;
			ex:a [ ex:n "alike" ; <`+unseen+`> "of a" ] ; ex:b [ ex:n "alike" ; <`+unseen+`> "of b" ] .`)
		edited := strings.NewReplacer("Flow", "Pressure", "before", "after").Replace(s.Get(url, "Accept", mediaType).Body)
		s.Do(http.MethodPut, url, edited, "Content-Type", mediaType, "If-Match", "*").Want(http.StatusOK)
		g, self := s.Read(url), rdf.IRI(url).Term()
		require.Equal(t, "Pressure", g.Object(self, vocab.DCTitle).Value())
		require.ElementsMatch(t, []string{"loose", "after", "alike", "alike"}, servertest.Values(g, servertest.Example+"n"))
		for _, name := range []rdf.IRI{"a", "b"} {
			require.Equal(t, "of "+string(name), g.Object(g.Object(self, servertest.Example+name), unseen).Value())
		}
	}
}
