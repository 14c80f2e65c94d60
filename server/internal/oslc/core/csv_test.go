package core_test

import (
	"encoding/csv"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/servertest"
)

// csvRows returns a response's rows, with their cells joined by bars and without the server's URL.
func csvRows(t *testing.T, s *servertest.Server, r *servertest.Response) (rows []string) {
	t.Helper()
	require.Equal(t, "text/csv; charset=utf-8", r.Want(http.StatusOK).Header.Get("Content-Type"))
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(r.Body, "\uFEFF"))).ReadAll()
	require.NoError(t, err)
	for _, record := range records {
		rows = append(rows, strings.ReplaceAll(strings.Join(record, "|"), s.URL, ""))
	}
	return rows
}

const csvData = `<r> a oslc_rm:Requirement ; dcterms:identifier "R" ; dcterms:title "Stay dry" .
	<a> a oslc_cm:Defect ; dcterms:identifier "A" ; dcterms:title "=Leak" ; oslc_cm:priority oslc_cm:High ; oslc_cm:affectsRequirement <r> .
	<b> a oslc_cm:Defect ; dcterms:identifier "B" ; dcterms:title "Noise" ; oslc_cm:priority oslc_cm:High .
	<c> a oslc_cm:Defect ; dcterms:identifier "C" ; dcterms:title "Rust" ; oslc_cm:priority oslc_cm:Low .`

func TestAnyQueryGivesCSV(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", csvData)
	const base = "/projects/main/defects"
	query := []string{"oslc.where", `oslc_cm:priority="High"`, "oslc.orderBy", "-dcterms:identifier", "oslc.select", "oslc_cm:priority,dcterms:title", "oslc.pageSize", "1"}
	want := []string{"URI|Priority|Title", "/resources/B|High|Noise", "/resources/A|High|'=Leak"}
	_, form, _ := strings.Cut(servertest.With(base, query...), "?")
	for name, response := range map[string]*servertest.Response{
		"Accept":     s.Get(servertest.With(base, query...), "Accept", "text/csv, */*"),
		"extension":  s.Get(servertest.With(base+".csv", query...), "Accept", "text/html"),
		"_mediaType": s.Get(servertest.With(base, append(query, "_mediaType", "text/csv")...)),
		"form":       s.Do(http.MethodPost, base, form, "Accept", "text/csv", "Content-Type", "application/x-www-form-urlencoded"),
		"CM 1.0": s.Get(servertest.With(base+".csv",
			"oslc_cm.query", `dc:title in ["Noise","=Leak"] /sort=-dc:identifier`, "oslc_cm.properties", "oslc_cm:priority,dc:title")),
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, want, csvRows(t, s, response))
			assert.Equal(t, `attachment; filename="main-defects.csv"`, response.Header.Get("Content-Disposition"))
		})
	}
	assert.Equal(t, []string{"URI|Affects › Title|oslc_cm:closed", "/resources/A|Stay dry|false"},
		csvRows(t, s, s.Get(servertest.With(base+".csv", "oslc.searchTerms", `"leak"`, "oslc.select", "oslc_cm:affectsRequirement{dcterms:title},oslc_cm:closed"))))
	assert.Equal(t, []string{"URI|Title", "/resources/C|Rust"}, csvRows(t, s, s.Get("/resources/C.csv?oslc.properties=dcterms:title")))
	assert.Equal(t, "URI|Identifier|Resource type|Title|Status|Priority|Affects|Created|Modified", csvRows(t, s, s.Get(base+".csv"))[0])
	assert.Equal(t, []string{"URI|Title", "/resources/A|'=Leak", "/resources/B|Noise"}, csvRows(t, s, s.Get(servertest.With("/api/defects/name",
		"filterFields", "priority", "filterType_priority", "eq", "filterClass_priority", "Enum", "filterValue_priority", "High", "_mediaType", "text/csv"))))
	assert.Len(t, csvRows(t, s, s.Get("/api/defects", "Accept", "text/csv")), 4)
	assert.Equal(t, "text/turtle", s.Get(base, "Accept", "text/csv;q=0.5, text/turtle").MediaType())

	refusal := s.Get(base + ".csv?oslc.where=dcterms:title").Want(http.StatusBadRequest)
	assert.Equal(t, "text/plain", refusal.MediaType())
	assert.Contains(t, refusal.Body, "oslc.where")
	assert.Empty(t, refusal.Header.Get("Content-Disposition"))
}

func TestALongCSVIsStreamedWhole(t *testing.T) {
	const count = 1200
	s := servertest.Start(t)
	var data strings.Builder
	for i := range count {
		fmt.Fprintf(&data, "<r%d> a oslc_rm:Requirement ; dcterms:title %q .\n", i, strings.Repeat("long ", 50))
	}
	s.Import("main", data.String()+`<last> a oslc_rm:Requirement ; dcterms:title "Last" ; dcterms:subject "only here" .`)
	response := s.Get("/projects/main/requirements.csv")
	assert.Empty(t, response.Header.Get("Content-Length"))
	rows := csvRows(t, s, response)
	require.Len(t, rows, count+2)
	assert.Contains(t, rows[count+1], "|Last|only here|")
}

func TestCSVHasNothingThatTheCallerMayNotRead(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	s.Import("secret", `<r> a oslc_rm:Requirement ; dcterms:identifier "R" ; dcterms:title "Hidden title" .
		<p> a foaf:Person ; dcterms:identifier "P" ; foaf:name "Hidden name" .`)
	s.Import("main", `<a> a oslc_cm:Defect ; dcterms:title "Leak" ; oslc_cm:affectsRequirement </resources/R> ; dcterms:contributor </resources/P> .`)
	reader, administrator := s.AddUser("rita", access.CanRead, "main"), s.AddUser("ada", access.CanAdminister)
	nested := servertest.With("/projects/main/defects.csv", "oslc.select", "dcterms:contributor,oslc_cm:affectsRequirement{dcterms:title}")
	assert.Equal(t, "/resources/1|Hidden name|Hidden title", csvRows(t, s, administrator.Get(nested))[1])
	assert.Equal(t, "/resources/1|/resources/P|", csvRows(t, s, reader.Get(nested))[1])
	assert.NotContains(t, reader.Get("/projects/main/defects.csv?oslc.select=*,*{*}").Want(http.StatusOK).Body, "Hidden")
	reader.Get("/projects/secret/requirements.csv").Want(http.StatusNotFound)
	reader.Get("/resources/R.csv").Want(http.StatusNotFound)
	s.Get("/projects/main/defects.csv").Want(http.StatusUnauthorized)
}
