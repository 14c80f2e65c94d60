package web_test

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	// labels selects what names a property, a type, a choice or a control.
	labels = "dt, th, label, legend, option, summary, button, h1, h2, h3, .chip, .badge, .tag, .value, .edit, .options > a, nav a"
	// asRDF selects the parts of pages that are meant to show RDF.
	asRDF = "#prefixes, pre, textarea"
)

var rdfName = regexp.MustCompile(`\b(oslc\w*|dcterms|rdfs?|foaf|xsd|ldp|custom|ex):[a-zA-Z]|urn:oslcd|open-services\.net/|purl\.org/|w3\.org/|example\.org/ns#[a-z]|Contributor`)

// TestNoLabelIsAnRDFName walks the demo, with a resource that has properties of no shape, taking one link of each sort.
func TestNoLabelIsAnRDFName(t *testing.T) {
	t.Parallel()
	s := servertest.StartDemo(t)
	s.Import("main", `ex:Odd a oslc_cm:Defect, ex:fieldReport, oslc:Error ; dcterms:identifier "odd" ; dcterms:title "Odd" ; oslcd:formerIdentifier "X-1" ;
		dcterms:isPartOf </resources/1> ; oslc:modifiedBy "Someone" ; ex:risk_level oslc_cm:SomeLevel ; ex:part [ a ex:spare ; rdfs:seeAlso oslcd:Upstream ] .`)
	s.Turtle(http.MethodPut, "/resources/odd", `<> dcterms:title "Odd" ; dcterms:audience "All" ; ex:risk_level 2 ; dcterms:contributor "Kim" .`, "If-Match", "*").Want(http.StatusOK)
	s.Import("main", `ex:Odder a oslc_cm:Task ; dcterms:identifier "odder" ; dcterms:title "Odder" ; oslcd:formerIdentifier "X-2" ; dcterms:isPartOf </resources/odd> ;
		a ex:fieldReport ; ex:level oslc_cm:SomeLevel ; ex:part [ a ex:spare ; rdfs:seeAlso oslcd:Upstream ] .`)

	particulars := regexp.MustCompile(`=[^&]*|\d+|#.*`)
	queue := []string{"/", "/resources/odd", "/resources/odder", servertest.With(changes, "oslc.where", `oslcd:release{dcterms:title=*} or oslc_cm:priority=oslc_cm:High`)}
	sorts, seen := map[string]bool{}, map[string]bool{}
	for i := 0; i < len(queue); i++ {
		response := s.Get(queue[i], "Accept", asHTML)
		if response.Status != http.StatusOK || response.MediaType() != asHTML {
			continue
		}
		p := parse(t, s, response)
		for _, skipped := range p.all(asRDF) {
			skipped.Parent.RemoveChild(skipped.Node)
		}
		texts := p.texts(labels)
		for _, control := range p.all("[aria-label], [placeholder], #where") {
			texts = append(texts, control.attribute("aria-label"), control.attribute("placeholder"), control.attribute("value"))
		}
		for _, text := range texts {
			if !seen[text] {
				seen[text] = true
				assert.NotRegexp(t, rdfName, text, "on %s", queue[i])
			}
		}
		for _, link := range p.all("a[href^='/']") {
			target, _, _ := strings.Cut(link.attribute("href"), "#")
			sort, _, hasQuery := strings.Cut(particulars.ReplaceAllString(target, ""), "?")
			if hasQuery {
				sort += "?"
			}
			if sort == "/resources/" && strings.HasPrefix(queue[i], "/projects/") && !strings.Contains(queue[i], "?") { // one of each type
				sort += p.one("h1").text()
			}
			if !sorts[sort] {
				sorts[sort], queue = true, append(queue, target)
			}
		}
	}
	for _, label := range []string{"Assignee", "Former identifier", "Is part of", "Modified by", "Risk level", "Audience", "See also", "Assignee of"} {
		assert.True(t, seen[label], label)
	}
}

func TestALabelKeepsItsIRIInReach(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Import("main", `ex:a a oslc_cm:Task, ex:FieldReport ; dcterms:identifier "1" ; dcterms:title "A" ; oslcd:formerIdentifier "X-1" .`)
	for _, path := range []string{"/resources/1", "/resources/1/history"} {
		assert.Equal(t, string(vocab.OwnFormerIdentifier), visit(t, s, path).one(`dt:contains("Former identifier")`).attribute("title"), path)
	}
	assert.Equal(t, servertest.Example+"FieldReport", visit(t, s, "/resources/1").one(`aside .value:contains("Field report")`).attribute("title"))
}

// typeQuery returns the list of changes that a query in plain names leads to.
func typeQuery(t *testing.T, s *servertest.Server, where string) doc {
	t.Helper()
	return visit(t, s, s.Get(servertest.With(changes, "oslc.where", where), "Accept", asHTML).Want(http.StatusSeeOther).Header.Get("Location"))
}

func TestAQueryNeedsNoPrefixes(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	ada := s.AddUser("ada", access.CanWrite)
	s = ada.Server
	s.Create("changes", `<> dcterms:title "assignee" ; dcterms:subject "me" ; oslc_cm:priority oslc_cm:High ; dcterms:contributor <`+ada.Person+`> .`)
	s.Create("changes", `<> dcterms:title "B" ; oslc_cm:parent </resources/1> ; oslc:shortTitle "b" .`)
	for typed, want := range map[string]struct{ standard, found, shown string }{
		`Assignee = "me" and tags="me"`:                 {`dcterms:contributor = "{currentUser}" and dcterms:subject="me"`, "#1", `assignee = "me" and tags="me"`},
		`title="assignee"`:                              {`dcterms:title="assignee"`, "#1", `title="assignee"`},
		`parent{oslc_cm:priority in [oslc_cm:High ]}`:   {`oslc_cm:parent{oslc_cm:priority in [oslc_cm:High ]}`, "#2", `parent{priority in ["High" ]}`},
		`not short_title=* or <urn:x:y>=oslc_cm:High`:   {`not oslc:shortTitle=* or <urn:x:y>=oslc_cm:High`, "#1", `not shortTitle=* or <urn:x:y>=oslc_cm:High`},
		`^parent{status="Open"} and priority!="Medium"`: {`^oslc_cm:parent{oslc_cm:status="Open"} and oslc_cm:priority!="Medium"`, "#1", `^parent{status="Open"} and priority!="Medium"`},
	} {
		location := s.Get(servertest.With(changes, "oslc.where", typed), "Accept", asHTML).Want(http.StatusSeeOther).Header.Get("Location")
		address, err := url.Parse(location)
		require.NoError(t, err)
		assert.Equal(t, want.standard, address.Query().Get("oslc.where"))
		list := visit(t, s, location)
		assert.Equal(t, want.found, list.identifiers(), typed)
		assert.Equal(t, want.shown, list.one("#where").attribute("value"))
		assert.Equal(t, want.found, typeQuery(t, s, want.shown).identifiers(), want.shown)
	}
	mistake := refused(t, s, servertest.With(changes, "oslc.where", `title="B" and colour="red"`), http.StatusBadRequest)
	assert.Contains(t, mistake.one("#mistake").text(), `No property is called "colour"`)
	assert.Equal(t, `title="B" and `, mistake.one("#where").attribute("data-caret"))
}
