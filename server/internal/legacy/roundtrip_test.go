package legacy_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/jargon"
	"oslcd/internal/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/legacy"
	"oslcd/server/internal/legacy/legacytest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// A maker makes random bodies. Its values are those that formats are apt to lose or confuse.
type maker struct {
	*rand.Rand
	local string // a resource of the server
}

func (m maker) pick(choices ...string) string { return choices[m.IntN(len(choices))] }

// some joins up to a number of parts.
func (m maker) some(most int, part func() string) (text string) {
	for range m.IntN(most + 1) {
		text += part()
	}
	return text
}

func (m maker) text() string {
	return m.pick("Seal", "leaks", "Größe", "泵") + m.some(3, func() string {
		return m.pick(" ", "  ", ", ", "\n", "\r\n", "\t", "<b>", "</b>", "&amp;", "&", `"`, `'`, `\`, "]]>", "💧", "\u0001", "\u2028", "7", "true")
	})
}

func quoted(text string) string {
	encoded, _ := json.Marshal(text) // which is Turtle too
	return string(encoded)
}

func (m maker) prose() string {
	return m.pick(quoted(m.text()), quoted(" "+m.text())+m.pick("@en", "@de-CH"), `"It <b>drips</b> &amp; <i/> more"^^rdf:XMLLiteral`, `"a < b"^^rdf:XMLLiteral`)
}

func (m maker) link() string {
	return m.pick(m.local, m.local+"#part", "https://other.example.org/1", "https://other.example.org/2?a=b&c=%20", "https://other.example.org/ü", "urn:x:3")
}

func (m maker) value(depth int) string {
	switch m.IntN(6) {
	case 0:
		return m.prose()
	case 1:
		return "<" + m.link() + ">"
	case 2:
		if depth < 3 {
			return "[ " + m.some(3, func() string { return m.foreign(depth + 1) }) + "]"
		}
	case 3:
		return m.pick(`""`, `" "`, `<#part>`, `<>`, `_:shared`, `( 1 "two" )`, `oslc_cm:Major`)
	}
	return m.pick(`7`, `"7"`, `"007"^^xsd:int`, `1.50`, `1.5`, `1e3`, `12345678901234567890`, `true`, `"true"`, `"1"^^xsd:boolean`, `"x"^^ex:unit`,
		`"2026-03-01"^^xsd:date`, `"2026-03-01T10:30:00+01:00"^^xsd:dateTime`, `"2026-03-01T09:30:00.000123Z"^^xsd:dateTime`, `"soon"^^xsd:dateTime`)
}

func (m maker) foreignProperty() string {
	return m.pick("ex:a", "ex:b", "ex:title", "ex:Upper", "<https://second.example.org/a>", "<https://example.org/123>", "<urn:x:y>", "rdfs:seeAlso",
		"rdfs:member", "foaf:name", "<"+jargon.CM1+"old>", "<"+jargon.RM1+"validatedBy>", "<"+jargon.JazzWorkItems+"com.acme.link>")
}

func (m maker) foreign(depth int) string { return m.foreignProperty() + " " + m.value(depth) + " ; " }

// labelled returns a link, with a label or without.
func (m maker) labelled(property string) string {
	target := "<" + m.link() + ">"
	return "<> " + property + " " + target + " .\n" + m.some(1, func() string {
		return "[] a rdf:Statement ; rdf:subject <> ; rdf:predicate " + property + " ; rdf:object " + target + " ; " + m.some(1, func() string { return "ex:weight 2 ; " }) +
			"dcterms:title " + m.prose() + " .\n"
	})
}

func (m maker) turtle(links ...string) string {
	optional := func(part string) string { return m.pick("", "<> "+part+" .\n") }
	person := func() string {
		return m.pick("<"+m.link()+">", "[ a foaf:Person ; foaf:name "+m.prose()+" ]", "[ foaf:mbox <mailto:a@example.org> ]")
	}
	text := "<> dcterms:title " + m.pick(m.prose(), quoted(m.text())+`@en, "Titel"@de`) + " .\n" + optional("dcterms:description "+m.prose()) +
		optional("dcterms:subject "+m.prose()+", "+m.prose()) + optional("dcterms:creator "+person()) + optional("dcterms:contributor "+person()+", "+person()) +
		optional("a ex:Special") + m.pick("", `<#part> ex:a "inner"@en . _:shared ex:b 1 .`+"\n") +
		m.some(5, func() string { return "<> " + m.foreign(0) + ".\n" }) + m.some(4, func() string { return m.labelled(m.pick(append(links, "ex:link")...)) })
	if strings.HasPrefix(links[0], "oslc_cm:") {
		text += optional("oslc_cm:severity oslc_cm:Major"+m.pick("", ", oslc_cm:Minor")) + optional(`oslc_cm:status "Closed"`) +
			optional("dcterms:type "+m.pick(`"story"`, `"task"`, `<https://t.example.org/task>`, `"task", "defect"`))
	}
	return text
}

// xml returns properties in the XML that both 1.0 protocols read, with some of a domain's links.
func (m maker) xml(link, label string) string {
	element := func(name string) string {
		return "<" + name + m.pick("", ` xml:lang="de"`) + ">" + string(xmltext.AppendText(nil, m.text())) + "</" + name + ">"
	}
	return element("dc:title") + element("dc:description") + m.some(2, func() string { return element(m.pick("dc:subject", "ex:a", "ex:b")) }) +
		m.some(4, func() string {
			return "<" + m.pick(link, "ex:link") + ` rdf:resource="` + string(xmltext.AppendAttribute(nil, m.link())) + `"` + m.pick("", label) + "/>"
		})
}

func (m maker) json() string {
	link := func() string {
		return `{"rdf:resource": ` + quoted(m.link()) + m.pick("", `, "oslc_cm:label": `+quoted(m.text())) + `}`
	}
	return `{"dc:title": ` + quoted(m.text()) + m.some(4, func() string {
		return ", " + m.pick(`"dc:subject": `+quoted(m.text()), `"acme:a": `+m.pick("7", "1.50", "true", quoted(m.text()), `{"acme:b": [1, "two"]}`),
			`"oslc_cm:affectedByDefect": [`+link()+", "+link()+"]", `"acme:link": `+link())
	}) + "}"
}

var coreTypes = []string{"text/turtle", "application/rdf+xml", "application/ld+json", "application/json"}

// An origin is a way to make a resource. Its formats are those of 1.0 that the resource has.
type origin struct {
	collection, mediaType string
	body                  func(maker) string
	formats               []string
}

var (
	changeFormats = []string{legacy.ChangeRequestXML, legacy.ChangeRequestJSON}
	origins       = []origin{
		{"changes", "text/turtle", func(m maker) string { return m.turtle("oslc_cm:affectedByDefect", "oslc_cm:testedByTestCase") }, changeFormats},
		{"defects", "text/turtle", func(m maker) string { return m.turtle("oslc_cm:implementsRequirement") }, changeFormats},
		{"requirements", "text/turtle", func(m maker) string { return m.turtle("oslc_rm:validatedBy") }, []string{legacy.RequirementType}},
		{"requirementCollections", "text/turtle", func(m maker) string { return m.turtle("oslc_rm:uses") }, []string{legacy.RequirementCollectionType}},
		{"changes", legacy.ChangeRequestJSON, maker.json, changeFormats},
		{"tasks", legacy.ChangeRequestXML, func(m maker) string {
			return legacytest.Wrap("oslc_cm:ChangeRequest", m.xml("oslc_cm:affectedByDefect", ` oslc_cm:label="A &amp; B"`))
		}, changeFormats},
		{"requirements", legacy.RequirementType, func(m maker) string {
			return legacytest.Wrap("oslc_rm:Requirement", m.xml("oslc_rm:validatedBy", ""))
		}, []string{legacy.RequirementType}},
		{"requirementCollections", legacy.RequirementCollectionType, func(m maker) string {
			return legacytest.Wrap("oslc_rm:RequirementCollection", m.xml("rdf:li", ""))
		}, []string{legacy.RequirementCollectionType}},
	}
)

// A failure names its seed. OSLCD_TEST_SEEDS asks for more seeds than usual.
func TestWhatIsPutBackUnchangedChangesNothing(t *testing.T) {
	seeds, _ := strconv.Atoi(os.Getenv("OSLCD_TEST_SEEDS"))
	if seeds = max(seeds, 240); testing.Short() {
		seeds = 64
	}
	s := servertest.Start(t)
	local := s.Create("requirements", `<> dcterms:title "Linked to" .`)
	for seed := range seeds {
		o := origins[seed%len(origins)]
		body, prefixes := o.body(maker{rand.New(rand.NewPCG(uint64(seed), 0)), local}), ""
		if o.mediaType == "text/turtle" {
			prefixes = servertest.Prefixes
		}
		created := s.Do(http.MethodPost, "/projects/main/"+o.collection, prefixes+body, "Content-Type", o.mediaType)
		require.Equal(t, http.StatusCreated, created.Status, "seed %d:\n%s\n%s", seed, body, created.Body)
		url := created.Header.Get("Location")
		graph := func() []string {
			return strings.Split(s.Get(url, "Accept", "application/n-triples").Want(http.StatusOK).Body, "\n")
		}
		before := graph()
		for _, mediaType := range append(o.formats, coreTypes...) {
			headers := []string{"Accept", mediaType, "Content-Type", mediaType}
			if !legacy.IsLegacy(mediaType) {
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
	for _, mediaType := range []string{legacy.RequirementType, "application/rdf+xml"} {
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
