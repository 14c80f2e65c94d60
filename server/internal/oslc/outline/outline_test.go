package outline_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/terms"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	outlinePath = "/resources/D/outline"
	rm1Type     = "application/x-oslc-rm-requirement-collection-1.0+xml"
)

type item struct {
	Place, Number, Kind, ID, Name, URI string
	Children                           []item
}

// A document is a server with the collection D, whose members are A, B and C.
type document struct {
	*servertest.Server
	t   *testing.T
	api string // the collection's path in the JSON API
}

func newDocument(t *testing.T) *document {
	t.Helper()
	d := &document{Server: servertest.Start(t), t: t}
	d.Import("main", `</resources/D> a oslc_rm:RequirementCollection ; dcterms:title "Pump" ; oslc_rm:uses </resources/A>, </resources/B>, </resources/C> .
		</resources/A> a oslc_rm:Requirement ; dcterms:title "A" . </resources/B> a oslc_rm:Requirement ; dcterms:title "B" .
		</resources/C> a oslc_rm:Requirement ; dcterms:title "C" . </resources/E> a oslc_rm:Requirement ; dcterms:title "E" .`)
	var all []item
	require.NoError(t, json.Unmarshal([]byte(d.json(http.MethodGet, "/api/requirementCollections", "").Want(http.StatusOK).Body), &all))
	d.api = "/api/requirementCollections/" + all[0].ID
	return d
}

// outlined returns the document "One(A B) Two(C)".
func outlined(t *testing.T) *document {
	t.Helper()
	d := newDocument(t)
	d.put(`<> oslcd:places ( [ a oslcd:Heading ; dcterms:title "One" ; oslcd:places ( </resources/A> </resources/B> ) ]
		[ a oslcd:Heading ; dcterms:title "Two" ; oslcd:places ( </resources/C> ) ] ) .`).Want(http.StatusOK)
	return d
}

func (d *document) put(turtle string) *servertest.Response { return d.putIf("*", turtle) }

func (d *document) putIf(tag, turtle string) *servertest.Response {
	return d.Turtle(http.MethodPut, outlinePath, turtle, "If-Match", tag)
}

func (d *document) json(method, target, body string, headers ...string) *servertest.Response {
	return d.Do(method, target, body, append(headers, "Accept", "application/json", "Content-Type", "application/json")...)
}

func (d *document) items() (items []item) {
	require.NoError(d.t, json.Unmarshal([]byte(d.json(http.MethodGet, d.api+"/outline", "").Want(http.StatusOK).Body), &items))
	return items
}

func (d *document) text() string { return textOf(d.items()) }

func textOf(items []item) string {
	var parts []string
	for _, it := range items {
		if len(it.Children) > 0 {
			it.Name += "(" + textOf(it.Children) + ")"
		}
		parts = append(parts, it.Name)
	}
	return strings.Join(parts, " ")
}

var memberURI = regexp.MustCompile(`/resources/([ABCE])\b`)

// membersIn returns the members that a response names, in its order.
func (d *document) membersIn(target string, headers ...string) (members string) {
	for _, match := range memberURI.FindAllStringSubmatch(d.Get(target, headers...).Want(http.StatusOK).Body, -1) {
		if !strings.Contains(members, match[1]) {
			members += match[1]
		}
	}
	return members
}

func TestAScriptWritesAWholeDocument(t *testing.T) {
	t.Parallel()
	d := newDocument(t)
	assert.Equal(t, []string{d.URL + outlinePath}, servertest.Values(d.Read("/resources/D"), terms.OwnOutline))
	answer := d.put(`<> oslcd:places (
		[ a oslcd:Heading ; dcterms:title "Scope" ; oslcd:places (
			[ a oslcd:Note ; dcterms:description "<p>Read <b>this</b>.</p>"^^rdf:XMLLiteral ]
			[ dcterms:description "It stops." ; oslc_rm:satisfies <#need> ; dcterms:contributor [ foaf:name "Kim Poe" ] ]
			[ oslcd:target </resources/C> ; oslcd:places ( </resources/A> ) ] ) ]
		<#need> </resources/A> ) .
		<#need> dcterms:title "Need" .`).Want(http.StatusOK)
	assert.Equal(t, "Scope(Read this. It stops. C(A)) Need A", d.text())
	assert.ElementsMatch(t, []string{"1", "1-1", "1-2", "1-2.1", "0-1", "0-2"}, servertest.Values(answer.Graph(), terms.OwnSectionNumber))
	items := d.items()
	stops := d.Read(items[0].Children[1].URI)
	assert.Equal(t, []string{items[1].URI}, servertest.Values(stops, vocab.RMSatisfies))
	assert.Equal(t, []string{"Kim Poe"}, servertest.Values(stops, vocab.FOAFName))
	assert.ElementsMatch(t, []string{items[0].Children[1].URI, d.URL + "/resources/C", d.URL + "/resources/A", items[1].URI}, servertest.Values(d.Read("/resources/D"), vocab.RMUses))
	assert.Equal(t, []string{"1-2", "1-2.1"}, servertest.Values(d.Read(outlinePath+"/"+items[0].Children[2].Place), terms.OwnSectionNumber))

	d.put(fmt.Sprintf(`<> oslcd:places ( <outline/%s> <outline/%s> ) .`, items[1].Place, items[0].Place)).Want(http.StatusOK)
	assert.Equal(t, "Need Scope", d.text())
	d.Get(items[0].Children[0].URI).Want(http.StatusGone)
	d.Get(outlinePath + "/" + items[2].Place).Want(http.StatusNotFound)
}

func TestALongOutlineComesBackUnchangedInEverySyntax(t *testing.T) {
	t.Parallel()
	d := newDocument(t)
	d.put(`<> oslcd:places ( [ a oslcd:Heading ; dcterms:title "<b>1</b> &amp; 2"^^rdf:XMLLiteral ; oslcd:places ( </resources/B> ) ] ` +
		strings.Repeat("</resources/A> ", 600) + `) .`).Want(http.StatusOK)
	for _, mediaType := range exchange.RDFTypes {
		shown := d.Get(outlinePath, "Accept", mediaType).Want(http.StatusOK)
		answer := d.Do(http.MethodPut, outlinePath, shown.Body, "Content-Type", mediaType, "Accept", mediaType, "If-Match", shown.Header.Get("ETag"))
		require.Equal(t, http.StatusOK, answer.Status, "%s: %.400s", mediaType, answer.Body)
		assert.Equal(t, shown.State(), answer.State(), mediaType)
		assert.Less(t, len(shown.Body), 600*1500, mediaType)
	}
}

func TestABadOutlineChangesNothing(t *testing.T) {
	t.Parallel()
	d := outlined(t)
	tag := d.Get(outlinePath).State()
	for body, want := range map[string]string{
		``:                                  "has no outline",
		`<> oslcd:places </resources/A> .`:  "not a well-formed rdf:List",
		`<> oslcd:places ( ), ( <A> ) .`:    "2",
		`<> oslcd:places ( "A" ) .`:         "oslcd:target",
		`<> oslcd:places ( <nothing> ) .`:   "cannot be put into the document",
		`<> oslcd:places ( <> ) .`:          "cannot be put into the document",
		`<> oslcd:places ( <outline/x> ) .`: "is not in the outline",
		`<> oslcd:places ( [] ) .`:          "needs a title or a text",
		`<> oslcd:places _:c . _:c rdf:first </resources/A> ; rdf:rest _:c .`:                 "not a well-formed rdf:List",
		`<> oslcd:places ( [ a oslcd:Headline ; dcterms:title "T" ] ) .`:                      "oslcd:Headline",
		`<> oslcd:places ( [ dcterms:title "New" ] </resources/A> ) ; dcterms:title "T" .`:    "cannot set the dcterms:title",
		`<> oslcd:places ( </resources/A> ) . </resources/A> dcterms:title "Other" .`:         "cannot set the dcterms:title",
		`<> oslcd:places ( </resources/A> ) . [ dcterms:title "Unlisted" ] .`:                 "cannot set the dcterms:title",
		`<> oslcd:places ( [ oslcd:target [ dcterms:title "T" ; oslcd:places ( <A> ) ] ] ) .`: "cannot set the oslcd:places",
	} {
		answer := d.put(body)
		assert.Equal(t, 4, answer.Status/100, body)
		assert.Contains(t, answer.Body, want, body)
	}
	d.Turtle(http.MethodPut, outlinePath, `<> oslcd:places () .`).Want(http.StatusBadRequest)
	d.putIf(`"1-x"`, `<> oslcd:places () .`).Want(http.StatusPreconditionFailed)
	d.Get("/resources/A/outline").Want(http.StatusNotFound)
	assert.Equal(t, tag, d.Get(outlinePath).State())
	assert.Equal(t, "One(A B) Two(C)", d.text())
}

func TestEveryProtocolShowsTheOutlinesOrder(t *testing.T) {
	t.Parallel()
	d := outlined(t)
	baseline := d.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	items, before := d.items(), d.Get("/resources/D", "Accept", rm1Type).Header.Get("ETag")
	d.json(http.MethodPost, d.api+"/outline/"+items[1].Place, `{"before":"`+items[0].Place+`"}`).Want(http.StatusOK)
	for target, mediaType := range map[string]string{
		"/resources/D": rm1Type, "/resources/D?": "text/turtle", "/resources/D?oslc.properties=oslc_rm:uses": "text/turtle",
		"/resources/D/links/oslc_rm:uses": "text/turtle", "/projects/main/requirementCollections?oslc.select=oslc_rm:uses": "text/turtle",
		"/describe?uri=" + d.URL + "/resources/D": "text/turtle", "/resources/D/edit": "text/html", outlinePath + ".csv": "",
		d.api: "application/json", "/api/requirementCollections": "application/json",
	} {
		assert.Equal(t, "CAB", d.membersIn(target, "Accept", mediaType), target)
	}
	assert.Equal(t, "ABC", d.membersIn("/resources/D", "Accept", rm1Type, "Configuration-Context", baseline))
	d.Do(http.MethodPut, outlinePath, `<> <`+string(terms.OwnPlaces)+`> () .`, "Content-Type", "text/turtle", "Configuration-Context", baseline).Want(http.StatusConflict)
	d.Get("/resources/D", "Accept", rm1Type, "If-None-Match", before).Want(http.StatusOK)
	d.putIf(before, `<> oslcd:places () .`).Want(http.StatusPreconditionFailed)

	compared := d.Get("/components/main/compare?from="+baseline, "Accept", "text/html").Want(http.StatusOK).Body
	assert.Contains(t, compared, "moved from 2 to 1")
	assert.NotContains(t, compared, items[1].Place)
}

func TestEveryProtocolWritesTheOutline(t *testing.T) {
	t.Parallel()
	const uses = "<" + string(vocab.RMUses) + ">"
	edit := func(d *document, mediaType string, pairs ...string) {
		shown := d.Get("/resources/D", "Accept", mediaType).Want(http.StatusOK)
		answer := d.Do(http.MethodPut, "/resources/D", strings.NewReplacer(pairs...).Replace(shown.Body), "Content-Type", mediaType, "Accept", mediaType, "If-Match", shown.Header.Get("ETag"))
		assert.Equal(d.t, answer.Want(http.StatusOK).State(), d.Get("/resources/D", "Accept", mediaType).State())
	}
	for name, c := range map[string]struct {
		want  string
		write func(*document)
	}{
		"RM 1.0": {"One(C A B) Two", func(d *document) { edit(d, rm1Type, "ces/A", "ces/C", "ces/B", "ces/A", "ces/C", "ces/B") }},
		"Core":   {"One(B) Two(C) E", func(d *document) { edit(d, "text/turtle", "ces/A", "ces/E") }},
		"partial PUT": {"One(A) Two(C)", func(d *document) {
			d.Turtle(http.MethodPut, "/resources/D?oslc.properties=oslc_rm:uses", "<> oslc_rm:uses <C>, <A> .", "If-Match", "*").Want(http.StatusOK)
		}},
		"PATCH": {"One(A B) Two(C) E", func(d *document) {
			d.Do(http.MethodPatch, "/resources/D", "INSERT DATA { <> "+uses+" <E> }", "Content-Type", "application/sparql-update").Want(http.StatusOK)
		}},
		"links": {"One(A) Two(C)", func(d *document) {
			d.Do(http.MethodDelete, "/resources/D/links/oslc_rm:uses?uri="+d.URL+"/resources/B", "", "Accept", "text/turtle").Want(http.StatusOK)
		}},
		"SPARQL": {"One Two", func(d *document) {
			d.Do(http.MethodPost, "/sparql", "DELETE WHERE { ?d "+uses+" ?r }", "Content-Type", "application/sparql-update").Want(http.StatusOK)
		}},
		"JSON": {"One(B E) Two(C A)", func(d *document) {
			d.json(http.MethodPut, d.api, strings.ReplaceAll(`{"uses":["~B","~E","~C","~A"]}`, "~", d.URL+"/resources/")).Want(http.StatusOK)
		}},
		"form": {"One(A B) Two(C)", func(d *document) {
			fields := d.Get("/resources/D/edit", "Accept", "text/html").FormFields("form.editor")
			d.Do(http.MethodPost, "/resources/D/edit", strings.Replace(fields.Encode(), "Pump", "Valve", 1), "Accept", "text/html", "Content-Type", exchange.FormType).Want(http.StatusSeeOther)
		}},
		"import": {"One(B E) Two(C A)", func(d *document) {
			d.Import("main", `</resources/D> oslc_rm:uses </resources/B>, </resources/E>, </resources/C>, </resources/A> .`)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := outlined(t)
			c.write(d)
			assert.Equal(t, c.want, d.text())
			assert.Equal(t, strings.NewReplacer("One", "", "Two", "", "(", "", ")", "", " ", "").Replace(c.want), d.membersIn("/resources/D", "Accept", rm1Type))
		})
	}
}

func TestTheJSONAPIEditsAnOutline(t *testing.T) {
	t.Parallel()
	d := newDocument(t)
	at, items := d.api+"/outline", d.items()
	created := d.json(http.MethodPost, at, `{"kind":"heading","name":"One","before":"`+items[1].Place+`","children":[{"kind":"requirement","description":"It stops."}]}`).Want(http.StatusCreated)
	heading := path.Base(created.Header.Get("Location"))
	assert.Equal(t, created.Body, d.json(http.MethodGet, at+"/"+heading, "").Want(http.StatusOK).Body)
	d.json(http.MethodPost, at+"/"+items[0].Place, `{"lastIn":"`+heading+`"}`).Want(http.StatusOK)
	d.json(http.MethodPost, at, `{"id":"`+items[0].ID+`"}`).Want(http.StatusCreated)
	d.json(http.MethodDelete, at+"/"+items[1].Place, "").Want(http.StatusOK)
	assert.Equal(t, "One(It stops. A) C A", d.text())

	shown := d.json(http.MethodGet, at, "")
	assert.Equal(t, shown.State(), d.json(http.MethodPut, at, shown.Body).Want(http.StatusOK).State())
	for _, c := range []struct {
		method, target, body string
		status               int
	}{
		{http.MethodPost, at + "/" + items[1].Place, `{"firstIn":""}`, http.StatusConflict},
		{http.MethodPost, at + "/" + heading, `{}`, http.StatusBadRequest},
		{http.MethodPost, at + "/" + heading, `{"after":"x","before":"y"}`, http.StatusBadRequest},
		{http.MethodPost, at, `{"kind":"chapter","name":"x"}`, http.StatusBadRequest},
		{http.MethodPut, at, `{}`, http.StatusBadRequest},
		{http.MethodPut, at, `["x"]`, http.StatusBadRequest},
		{http.MethodPut, at, strings.Replace(shown.Body, "One", "Uno", 1), http.StatusConflict},
		{http.MethodPut, d.api + "/uses", `[]`, http.StatusMethodNotAllowed},
		{http.MethodGet, at + "/" + items[1].Place, "", http.StatusNotFound},
	} {
		assert.Equal(t, c.status, d.json(c.method, c.target, c.body).Status, c)
	}
	d.json(http.MethodPut, at, `[{"kind":"note","description":"Hi"},{"place":"`+heading+`","children":[{"uri":"`+d.URL+`/resources/E"}]}]`, "If-Match", shown.Header.Get("ETag")).Want(http.StatusOK)
	assert.Equal(t, "Hi One(E)", d.text())
	d.json(http.MethodDelete, at+"/"+heading, "", "If-Match", shown.Header.Get("ETag")).Want(http.StatusPreconditionFailed)
}

func TestEveryListIsAWorkbookToo(t *testing.T) {
	t.Parallel()
	d := outlined(t)
	baseline := d.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	d.Turtle(http.MethodPut, "/resources/A", `<> dcterms:title "Changed" .`, "If-Match", "*").Want(http.StatusOK)
	for target, rows := range map[string]int{
		outlinePath: 5, outlinePath + ".xlsx": 5, "/projects/main/requirements": 4, "/projects/main/headings.xlsx": 2, "/resources/A": 1,
		"/api/requirements": 4, "/search?q=Changed": 1, "/components/main/compare?from=" + baseline: 1,
	} {
		answer := d.Get(target, "Accept", grid.XLSX.MediaType).Want(http.StatusOK)
		assert.Equal(t, grid.XLSX.MediaType, answer.MediaType(), target)
		assert.Contains(t, answer.Header.Get("Content-Disposition"), `.xlsx"`, target)
		tables, err := grid.Read(t.Context(), strings.NewReader(answer.Body), grid.Options{Limits: grid.Limits{Bytes: 1 << 20, Cells: 1000}})
		require.NoError(t, err, target)
		assert.Len(t, tables[0].Rows, 1+rows, target)
	}
	assert.Contains(t, d.Get("/projects/main/requirements", "Accept", "text/html").Body, "/projects/main/requirements.xlsx")
	assert.Equal(t, grid.XLSX.MediaType, d.Get("/sparql?query=SELECT*{?s?p?o}&download=xlsx", "Accept", "text/html").Want(http.StatusOK).MediaType())
}
