package sparqlupdate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

var patchOptions = rdf.ReadOptions{Base: "http://h/r", Prefixes: map[string]string{"ex": "http://e/"}, MaxDepth: 64}

// spelled writes operations out, with N-Triples between the braces.
func spelled(t *testing.T, r *Request) string {
	t.Helper()
	var all []string
	for _, op := range r.operations {
		deleted, inserted, err := op.Changes(t.Context(), sparql.NewDataset(nil, nil), sparql.Options{})
		require.NoError(t, err)
		text := op.Keyword() + " {"
		for _, q := range append(deleted, inserted...) {
			text += fmt.Sprint(q.Subject, " ", q.Predicate.Term(), " ", q.Object, " .")
		}
		all = append(all, text+"}")
	}
	return strings.Join(all, ";")
}

func TestOperationsAreReadInOrder(t *testing.T) {
	for _, c := range [][2]string{
		{``, ``},
		{"# nothing\n", ``},
		{`INSERT DATA {}`, `INSERT DATA {}`},
		{`insert data{<> ex:p "a"};`, `INSERT DATA {<http://h/r> <http://e/p> "a" .}`},
		{"\uFEFFINSERT DATA {<> ex:p <a>.}", `INSERT DATA {<http://h/r> <http://e/p> <http://h/a> .}`},
		{"DELETE # }\n DATA { <#a> ex:p ex:b\\#c ; # }\r }", `DELETE DATA {<http://h/r#a> <http://e/p> <http://e/b#c> .}`},
		{`INSERT DATA { <> ex:p ex:a\. }`, `INSERT DATA {<http://h/r> <http://e/p> <http://e/a.> .}`},
		{
			`INSERT DATA { <> ex:p "}\"#", '{', """a"}""", "" }`,
			`INSERT DATA {<http://h/r> <http://e/p> "}\"#" .<http://h/r> <http://e/p> "{" .<http://h/r> <http://e/p> "a\"}" .<http://h/r> <http://e/p> "" .}`,
		},
		{`INSERT DATA { <> ex:p "C:\\u0041 \u0022\u00e4" }`, `INSERT DATA {<http://h/r> <http://e/p> "C:\\u0041 \"ä" .}`},
		{
			`PREFIX :<a/> DELETE DATA {:s :p "ä"@de}; BASE <http://o/> PREFIX : <b/> INSERT DATA {:s :p :o}`,
			`DELETE DATA {<http://h/a/s> <http://h/a/p> "ä"@de .};INSERT DATA {<http://o/b/s> <http://o/b/p> <http://o/b/o> .}`,
		},
		{`PREFIX ex: <http://own/> INSERT DATA { ex:s ex:p ex:o }`, `INSERT DATA {<http://own/s> <http://own/p> <http://own/o> .}`},
	} {
		r, err := ParsePatch([]byte(c[0]), patchOptions)
		require.NoError(t, err, c[0])
		assert.Equal(t, c[1], spelled(t, r), c[0])
	}
}

func TestAPatchIsReadInItsCharset(t *testing.T) {
	options := patchOptions
	options.Charset = "iso-8859-1"
	r, err := ParsePatch([]byte("INSERT DATA { <> ex:p \"\xe4\" }"), options)
	require.NoError(t, err)
	assert.Equal(t, `INSERT DATA {<http://h/r> <http://e/p> "ä" .}`, spelled(t, r))
}

func TestAnErrorHasItsPosition(t *testing.T) {
	for _, c := range [][2]string{
		{`SELECT * {}`, `line 1, column 1: expected INSERT, DELETE`},
		{`INSERT DATA <>`, `line 1, column 13: expected '{'`},
		{`INSERT DATA { <> ex:p 1`, `line 1, column 24: expected`},
		{`INSERT DATA {} INSERT DATA {}`, `line 1, column 16: expected ';'`},
		{"INSERT DATA { <> ex:p \"a\n\" }", `line 1, column 25: expected " to end the string`},
		{`PREFIX a <b>`, `line 1, column 8: expected a prefix`},
		{`PREFIX a: b`, `line 1, column 11: expected an IRI`},
		{`BASE <a b>`, `line 1, column 6: expected an IRI`},
		{`INSERT DATA { <> ex:p ?v }`, `line 1, column 23: INSERT DATA and DELETE DATA allow no variables`},
		{`INSERT DATA { <> ex:p }`, `line 1, column 23: expected an object`},
		{"INSERT DATA {\r};\r\nINSERT DATA {\n ä:s }", `line 4, column 2:`},
		{"INSERT DATA {};\n DELETE DATA { <> ex:p [] }", `line 2, column 24: DELETE allows no blank nodes`},
		{"INSERT DATA { <> ex:p \"\xff\" }", `line 1, column 24:`},
		{"INSERT DATA { <> ex:p " + strings.Repeat("[ ex:p ", 65) + "}", `more than 64 deep`},
	} {
		_, err := ParsePatch([]byte(c[0]), patchOptions)
		assert.ErrorContains(t, err, c[1], c[0])
		assert.Equal(t, fault.Malformed, fault.Of(err).Kind(), c[0])
	}
}

func TestGraphManagementIsRefusedBeforeAnythingRuns(t *testing.T) {
	for _, operation := range []string{"LOAD <a>", "CLEAR ALL", "DROP SILENT GRAPH <a>", "CREATE GRAPH <a>", "ADD <a> TO <b>", "MOVE <a> TO DEFAULT", "COPY <a> TO <b>"} {
		_, err := ParsePatch([]byte("INSERT DATA {} ;\n  "+operation), patchOptions)
		assert.ErrorContains(t, err, "line 2, column 3: "+strings.Fields(operation)[0]+" is not supported")
	}
}
