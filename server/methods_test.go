package server_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

func fileOf(name, content string) server.File {
	return server.File{Name: name, Content: strings.NewReader(content)}
}

// bodyOf returns the body of a GET that must succeed without signing in.
func bodyOf(t *testing.T, srv *server.Server, path string) string {
	t.Helper()
	request := httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil)
	request.RemoteAddr = "127.0.0.1:1234"
	response := httptest.NewRecorder()
	srv.ServeHTTP(response, request)
	require.Equal(t, http.StatusOK, response.Code, response.Body)
	return response.Body.String()
}

func TestImportReadsEveryRDFSyntaxPlainOrGzipped(t *testing.T) {
	turtle := servertest.Prefixes + `ex:1 a oslc_cm:Defect ; dcterms:title "The pump hums" .`
	graph, err := rdf.ReadGraph(strings.NewReader(turtle), rdf.Turtle, rdf.ReadOptions{})
	require.NoError(t, err)
	for format, c := range map[string]struct {
		name   string
		syntax rdf.Syntax
	}{
		"turtle": {"a.ttl", rdf.Turtle}, "ntriples": {"a.nt", rdf.NTriples}, "nquads": {"a.nq", rdf.NQuads},
		"jsonld": {"a.jsonld", rdf.JSONLD}, "rdfxml": {"a.rdf", rdf.RDFXML}, "json": {"a.json", rdf.OSLCJSON},
	} {
		t.Run(format, func(t *testing.T) {
			var plain, zipped bytes.Buffer
			zipper := gzip.NewWriter(&zipped)
			w := rdf.NewWriter(io.MultiWriter(&plain, zipper), c.syntax, rdf.WriteOptions{})
			require.NoError(t, w.Write(rdf.Description{Subject: rdf.IRI(servertest.Example + "1").Term(), Graph: graph}))
			require.NoError(t, w.Close())
			require.NoError(t, zipper.Close())

			srv, _ := openEmbedded(t, server.Options{})
			report, err := srv.Import(t.Context(), server.ImportOptions{}, server.File{Name: c.name + ".gz", Content: &zipped})
			require.NoError(t, err)
			assert.Equal(t, server.ImportReport{Triples: 2, Created: 1}, report)
			report, err = srv.Import(t.Context(), server.ImportOptions{}, server.File{Name: "upload", Format: format, Content: &plain})
			require.NoError(t, err)
			assert.Equal(t, server.ImportReport{Triples: 2, Unchanged: 1}, report)
			assert.Contains(t, bodyOf(t, srv, "/resources/1.ttl"), "The pump hums")
		})
	}
}

func TestImportAppliesItsOptions(t *testing.T) {
	srv, graph := openEmbedded(t, server.Options{BaseURL: "http://localhost"})
	require.NoError(t, srv.AddProject(t.Context(), "pumps", server.ProjectOptions{}))
	options := server.ImportOptions{
		Project: "pumps", Type: "requirement", IDPrefix: "SW-", HeaderRow: 2, DateOrder: "dmy", DryRun: true,
		Columns: map[string]string{"Need": "title", "D": "skip"},
	}
	files := func() []server.File {
		sheet := fileOf("needs.csv", "Title;ID;;\nID;Need;Created;Remark\nR1;\xcd\xe0\xf1\xee\xf1;01/02/2024;secret\n")
		sheet.Charset = "windows-1251"
		document := fileOf("bugs.ttl", servertest.Prefixes+"<1> a oslc_cm:Defect ; dcterms:title \"Ger\xe4usch\" ; "+
			"oslc_cm:affectsRequirement <http://localhost/resources/SW-R1> .")
		document.Base = "https://example.org/bugs/"
		return []server.File{sheet, document}
	}
	version := graph.Status().Version
	dry, err := srv.Import(t.Context(), options, files()...)
	require.NoError(t, err, dry.Problems)
	assert.Equal(t, version, graph.Status().Version)

	options.DryRun = false
	report, err := srv.Import(t.Context(), options, files()...)
	require.NoError(t, err)
	assert.Equal(t, dry, report)
	assert.Equal(t, []int{1, 3, 2}, []int{report.Rows, report.Triples, report.Created})
	assert.Contains(t, report.Columns, server.ImportColumn{File: "needs.csv", Column: "D", Heading: "Remark", Property: "skip"})
	assert.Contains(t, report.Warnings, `bugs.ttl is not UTF-8. It was read as windows-1252, which gives "Geräusch".`)
	requirement := bodyOf(t, srv, "/resources/SW-R1.ttl")
	for _, want := range []string{"Насос", "2024-02-01", "/projects/pumps"} {
		assert.Contains(t, requirement, want)
	}
	assert.NotContains(t, requirement, "secret")
}

func TestMethodsReturnSentinelsAndChangeNothing(t *testing.T) {
	srv, graph := openEmbedded(t, server.Options{})
	ctx := t.Context()
	require.NoError(t, srv.AddUser(ctx, "ada", server.UserOptions{}))
	version := graph.Status().Version
	importing := func(options server.ImportOptions, files ...server.File) error {
		report, err := srv.Import(ctx, options, files...)
		assert.Zero(t, report.Created)
		return err
	}
	addToken := func(user string, lifetime time.Duration) error {
		token, err := srv.AddToken(ctx, user, server.TokenOptions{Lifetime: lifetime})
		assert.Empty(t, token)
		return err
	}
	good := func() server.File {
		return fileOf("good.ttl", servertest.Prefixes+`ex:1 a oslc_cm:Defect ; dcterms:title "Good" .`)
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	errRead, none := errors.New("the reader failed"), server.ImportOptions{}
	const gzipHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03"
	type roles = map[string]server.Role

	for name, c := range map[string]struct{ got, want error }{
		"taken name":         {srv.AddUser(ctx, "ADA", server.UserOptions{}), server.ErrExists},
		"bad name":           {srv.AddUser(ctx, "a b", server.UserOptions{}), server.ErrInvalid},
		"bad role":           {srv.AddUser(ctx, "bob", server.UserOptions{Role: "boss"}), server.ErrInvalid},
		"bad project role":   {srv.AddUser(ctx, "bob", server.UserOptions{ProjectRoles: roles{"main": "boss"}}), server.ErrInvalid},
		"role in no project": {srv.AddUser(ctx, "bob", server.UserOptions{ProjectRoles: roles{"main": server.RoleReader, "x": server.RoleReader}}), server.ErrNotFound},
		"empty project key":  {srv.AddUser(ctx, "bob", server.UserOptions{ProjectRoles: roles{"": server.RoleAdmin}}), server.ErrNotFound},
		"unknown user":       {addToken("bob", 0), server.ErrNotFound},
		"negative lifetime":  {addToken("ada", -time.Hour), server.ErrInvalid},
		"taken key":          {srv.AddProject(ctx, "MAIN", server.ProjectOptions{}), server.ErrExists},
		"bad key":            {srv.AddProject(ctx, "a/b", server.ProjectOptions{}), server.ErrInvalid},
		"cancelled":          {srv.AddProject(cancelled, "pumps", server.ProjectOptions{}), context.Canceled},
		"no shapes":          {srv.AddShapes(ctx, good()), server.ErrInvalid},
		"no content":         {srv.AddShapes(ctx, server.File{Name: "a.ttl"}), server.ErrInvalid},
		"no name":            {importing(none, fileOf("", "")), server.ErrInvalid},
		"unknown format":     {importing(none, fileOf("a.doc", "")), server.ErrInvalid},
		"bad syntax":         {importing(none, good(), fileOf("a.ttl", "<")), server.ErrInvalid},
		"bad gzip header":    {importing(none, fileOf("a.ttl.gz", "\x1f\x8b is no header")), server.ErrInvalid},
		"truncated gzip":     {importing(none, fileOf("a.ttl.gz", gzipHeader+"\xb3")), server.ErrInvalid},
		"corrupt gzip":       {importing(none, fileOf("a.csv.gz", gzipHeader+"\xff\xff\xff")), server.ErrInvalid},
		"relative IRI":       {importing(none, fileOf("a.ttl", "<a> <b> <c> .")), server.ErrInvalid},
		"broken shape":       {importing(none, good(), fileOf("a.ttl", servertest.Prefixes+"ex:2 a oslc_cm:Defect .")), server.ErrInvalid},
		"failing reader":     {importing(none, server.File{Name: "a.ttl", Content: iotest.ErrReader(errRead)}), errRead},
		"unknown project":    {importing(server.ImportOptions{Project: "x"}, good()), server.ErrNotFound},
		"unknown type":       {importing(server.ImportOptions{Type: "x"}, good()), server.ErrNotFound},
		"bad base URL":       {importing(server.ImportOptions{BaseURL: "x"}, good()), server.ErrInvalid},
		"bad header row":     {importing(server.ImportOptions{HeaderRow: -1}, good()), server.ErrInvalid},
		"bad decimal mark":   {importing(server.ImportOptions{DecimalMark: "x"}, good()), server.ErrInvalid},
		"columns of RDF":     {importing(server.ImportOptions{Columns: map[string]string{"A": "title"}}, good()), server.ErrInvalid},
	} {
		assert.ErrorIs(t, c.got, c.want, name)
		for _, other := range []error{server.ErrExists, server.ErrNotFound, server.ErrInvalid, server.ErrClosed} {
			if !errors.Is(c.want, other) {
				assert.NotErrorIs(t, c.got, other, name)
			}
		}
	}
	assert.Equal(t, version, graph.Status().Version)
}

func TestAPublicBaseURLIsRefusedUntilTheFirstUserIsAdded(t *testing.T) {
	srv, _ := openEmbedded(t, server.Options{BaseURL: "https://oslc.example"})
	ctx := t.Context()
	require.NoError(t, srv.AddProject(ctx, "pumps", server.ProjectOptions{}))
	require.NoError(t, srv.AddProject(ctx, "valves", server.ProjectOptions{}))
	require.NoError(t, srv.AddProject(ctx, "manuals", server.ProjectOptions{Title: "The manuals", Description: "For all", Public: true}))
	assert.Equal(t, http.StatusForbidden, statusOf(srv, "/projects/pumps", ""))

	require.NoError(t, srv.AddUser(ctx, "ada", server.UserOptions{ProjectRoles: map[string]server.Role{"pumps": server.RoleReader, "main": server.RoleAdmin}}))
	token, err := srv.AddToken(ctx, "ada", server.TokenOptions{})
	require.NoError(t, err)
	for project, want := range map[string]int{"pumps": http.StatusOK, "main": http.StatusOK, "valves": http.StatusNotFound} {
		assert.Equal(t, want, statusOf(srv, "/projects/"+project, "Bearer "+token), project)
		assert.Equal(t, http.StatusUnauthorized, statusOf(srv, "/projects/"+project, ""), project)
	}
	public := bodyOf(t, srv, "/projects/manuals.ttl")
	assert.Contains(t, public, "The manuals")
	assert.Contains(t, public, "For all")
}
