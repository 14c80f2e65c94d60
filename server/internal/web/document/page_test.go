package document_test

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/testutil/testenv"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/store"
)

var pastedPicture = `<img src="data:image/gif;name=pump.gif;base64,` + base64.StdEncoding.EncodeToString([]byte(smallGIF)) + `" alt="pump.gif"/>`

func TestADocumentShowsItsSectionsAttributesAndLinks(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections()
	start := f.URL + string(f.resourceAt(1).IRI)
	f.Create("changes", `<> dcterms:title "Fit a <b> relay" ; oslc_cm:implementsRequirement <`+start+`> .`)
	f.Do(http.MethodPatch, start, `INSERT DATA { <`+start+`> <http://purl.org/dc/terms/subject> "motor" }`, "Content-Type", "application/sparql-update").Want(http.StatusOK)

	p := f.visit()
	assert.Equal(t, []string{"1 Scope", "The pump starts.", "The pump stops.", "2 Safety", "Nothing leaks."}, p.texts(".doc-text"))
	assert.Equal(t, []string{"1 Scope", "2 Safety"}, p.texts(".headings a"))
	assert.Equal(t, []string{"3 requirements"}, p.texts("#doc-count"))
	facts := p.texts("#p-start .doc-facts dd")
	require.Len(t, facts, 2)
	assert.Equal(t, "motor", facts[0])
	assert.Contains(t, facts[1], "Fit a <b> relay")
	assert.Equal(t, []string{"motor"}, f.visit("show", "subject").texts(".doc-facts dd"))
	assert.Empty(t, f.visit("show", "").texts(".doc-facts"))

	for _, link := range p.all("#export a") {
		f.Get(servertest.Attribute(link, "href"), "Accept", "text/html,*/*;q=0.8").Want(http.StatusOK)
	}
	assert.Len(t, p.all("#export a"), 5)
	f.Get(start+"/document", "Accept", "text/html").Want(http.StatusNotFound)
}

func TestPagesLeadToDocuments(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	link := func(from, selector string) string {
		return parse(t, s.Get(from, "Accept", "text/html").Want(http.StatusOK).Body).attribute(selector, "href")
	}
	start := link("/projects/main", "#new-document")
	assert.Equal(t, start, link("/admin/setup?step=start", "#first-document"))
	assert.Equal(t, start, link("/projects/main", `.menu a:contains("Document")`))
	assert.Equal(t, start, link("/projects/main/requirementCollections", "#new-document"))
	assert.Contains(t, s.Form(start, "title", " ").Want(http.StatusBadRequest).Body, "Start writing")
	page := s.Form(start, "title", "Pump").Want(http.StatusSeeOther).Header.Get("Location")
	assert.Equal(t, page, link(strings.TrimSuffix(page, "/document"), "#document"))
	s.Get("/projects/main/changes/document", "Accept", "text/html").Want(http.StatusNotFound)
}

// long gives the document 300 requirements, R-1 and so on.
func (f *fixture) long() *fixture {
	var turtle strings.Builder
	var members []string
	for i := 1; i <= 300; i++ {
		fmt.Fprintf(&turtle, `<urn:r:%d> a oslc_rm:Requirement ; dcterms:identifier "R-%[1]d" ; dcterms:title "Rule %[1]d" .`+"\n", i)
		members = append(members, "<"+f.URL+"/resources/R-"+strconv.Itoa(i)+">")
	}
	f.Import("main", turtle.String())
	f.Do(http.MethodPatch, string(f.iri), `INSERT DATA { <`+f.URL+string(f.iri)+`> <http://open-services.net/ns/rm#uses> `+strings.Join(members, ", ")+` }`, "Content-Type", "application/sparql-update").Want(http.StatusOK)
	return f
}

func TestALongDocumentComesInParts(t *testing.T) {
	t.Parallel()
	f := newFixture(t).long()
	var seen []string
	for p := f.visit(); ; {
		assert.LessOrEqual(t, len(p.all(".doc-item")), 40)
		seen = append(seen, p.texts(".doc-text")...)
		next, _, _ := strings.Cut(p.attribute("[rel=next]", "href"), "#")
		if next == "" {
			break
		}
		p = parse(t, f.Get(next, "Accept", "text/html").Want(http.StatusOK).Body)
	}
	require.Len(t, seen, 300)
	assert.Equal(t, "Rule 300", seen[299])
	assert.Equal(t, []string{"Rule 222"}, f.visit("at", "R-222").texts(".target .doc-text"))
	assert.Contains(t, f.visit("at", "R-999").texts(".notice")[0], "is not in this document")
}

func TestASearchLeavesItsMatchesUnderTheirHeadings(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections()
	f.Create("requirements", `<> dcterms:title "Another pump stops" .`)
	for search, want := range map[string][]string{
		"PUMP sto":                         {"1 Scope", "The pump stops."},
		"2-1":                              {"2 Safety", "Nothing leaks."},
		"#" + f.resourceAt(1).Identifier(): {"1 Scope", "The pump starts."},
		"safety":                           {"2 Safety"},
		"another":                          nil,
		`<"&`:                              nil,
	} {
		p := f.visit("find", search)
		assert.Equal(t, want, p.texts(".doc-text"), search)
		assert.Empty(t, p.all("[data-edit], [data-limit]"), "rows that are left out cannot be arranged")
	}
	assert.Equal(t, string(f.iri)+"/document?at=leak#p-leak", f.visit("find", "leaks").attribute(".doc-goto", "href"))
}

func TestTheDemoHasASpecification(t *testing.T) {
	t.Parallel()
	p := (&fixture{Server: servertest.StartDemo(t), t: t, page: "/resources/SPEC-1/document"}).visit()
	assert.Equal(t, []string{"20 requirements"}, p.texts("#doc-count"))
	assert.Len(t, p.all(".headings a"), 9)
	assert.Len(t, p.all("#p-N-1 img, #p-N-2 table"), 2)
}

func TestReadersAndBaselinesGetNoEditing(t *testing.T) {
	t.Parallel()
	const controls = "[data-edit], [data-limit], [data-add]"
	f := newFixture(t).withSections()
	baseline := f.baseline()
	f.opened("stop")("The pump halts.").Want(http.StatusOK)
	assert.NotEmpty(t, f.visit().all(controls))

	old := f.visit(exchange.ContextParameter, "<"+baseline+">")
	assert.Equal(t, []string{"The pump stops."}, old.texts("#p-stop .doc-text"))
	assert.Empty(t, old.all(controls))
	assert.Contains(t, old.attribute("#p-stop a.doc-number", "href"), exchange.ContextParameter)

	f.Server = f.AddUser("reader", access.CanRead).Server
	assert.Len(t, f.visit().all(".doc-item"), 5)
	assert.Empty(t, f.visit().all(controls))
	f.edit("_edit", "remove", "_key", "stop").Want(http.StatusForbidden)
}

func TestARedlineMarksWhatChanged(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections()
	table := func(limit string) string {
		return `<table><tr><th>Limit</th><td>` + limit + ` bar</td></tr><tr><th>Flow</th><td>9</td></tr></table>`
	}
	f.add("limits", "safety", "note", "text", table("4"), "_xhtml.text", "0")
	f.add("more", "", "heading", "title", "More")
	f.add("same", "more", "requirement", "text", "It is blue.")
	baseline := f.baseline()
	f.opened("stop")("The pump <halts>.").Want(http.StatusOK)
	f.opened("limits")(table("4.5"), "_xhtml.text", "0").Want(http.StatusOK)
	f.edit("_edit", "remove", "_key", "start").Want(http.StatusOK)
	f.edit("_edit", "move", "_key", "leak", "_relation", "last", "_place", "scope").Want(http.StatusOK)
	f.add("quiet", "scope", "requirement", "text", "It is quiet.")

	p := f.visit("compare", baseline)
	assert.Equal(t, []string{"1 added", "1 removed", "2 changed", "1 moved"}, p.texts(".doc-redline .badge"))
	assert.Equal(t, []string{"The pump starts.", "stops", "4"}, p.texts(".doc-text del"))
	assert.Equal(t, []string{"<halts>", "It is quiet.", "4.5"}, p.texts(".doc-text ins"))
	assert.Equal(t, []string{"44.5 bar"}, p.texts("td:has(ins)"))
	assert.Equal(t, []string{"Moved from 2-1"}, p.texts("#p-leak .badge"))
	assert.Empty(t, p.all("[data-edit]"))
	assert.NotEmpty(t, p.all("#p-same"))
	assert.Empty(t, f.visit("compare", baseline, "only", "changes").all("#p-same, #p-more"))

	f.Do(http.MethodPatch, string(f.iri), `{"dcterms:title": "Pump two", "dcterms:description": "For suppliers."}`, "Content-Type", "application/merge-patch+json").Want(http.StatusOK)
	assert.Equal(t, []string{"two", "For suppliers."}, f.visit("compare", baseline).texts(".doc-introduction ins"))
}

func TestTheExportNeedsNoOtherFile(t *testing.T) {
	t.Parallel()
	f := newFixture(t).withSections()
	f.add("picture", "safety", "note", "text", `<p>See <script>alert(1)</script>`+pastedPicture+`<img src="/resources/99/attachments/lost" alt="lost.png"/></p>`, "_xhtml.text", "0")
	response := f.Get(f.page + "/export").Want(http.StatusOK)
	assert.Contains(t, response.Header.Get("Content-Disposition"), "attachment")
	file := parse(t, response.Body)
	assert.Equal(t, []string{"1 Scope", "2 Safety"}, file.texts("nav a"))
	assert.Equal(t, []string{"The pump stops."}, file.texts("#p-stop .rich"))
	assert.Len(t, file.all("img"), 1)
	assert.Equal(t, "data:image/gif;base64,"+base64.StdEncoding.EncodeToString([]byte(smallGIF)), file.attribute("img", "src"))
	assert.Contains(t, file.texts(".no-picture")[0], "lost.png")
	assert.Empty(t, file.all("script, link"))

	baseline := "<" + f.baseline() + ">"
	f.opened("stop")("The pump halts.").Want(http.StatusOK)
	file = parse(t, f.Get(servertest.With(f.page+"/export", exchange.ContextParameter, baseline)).Want(http.StatusOK).Body)
	assert.Equal(t, []string{"The pump stops."}, file.texts("#p-stop .rich"))
	assert.Equal(t, servertest.With(f.URL+string(f.iri), exchange.ContextParameter, baseline), file.attribute("header a", "href"))
}

func BenchmarkTheFirstScreenOfALargeDocument(b *testing.B) {
	content, err := os.Open(testenv.Shared(b, "reqif/studio-subset026.reqifz"))
	require.NoError(b, err)
	defer content.Close()
	data, err := store.Open(b.TempDir(), store.Options{})
	require.NoError(b, err)
	defer data.Close()
	s, err := server.Open(data, server.Options{})
	require.NoError(b, err)
	defer s.Close()
	_, err = s.Import(b.Context(), server.ImportOptions{}, server.File{Name: content.Name(), Content: content})
	require.NoError(b, err)
	request := httptest.NewRequestWithContext(b.Context(), http.MethodGet, "http://127.0.0.1/resources/1/document", nil)
	request.RemoteAddr = "127.0.0.1:1"
	for b.Loop() {
		response := httptest.NewRecorder()
		s.ServeHTTP(response, request)
		require.Equal(b, http.StatusOK, response.Code)
	}
}
