package sparql_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/sparql"
	"oslcd/rdf"
)

var options = rdf.ReadOptions{Base: "http://h/r", Prefixes: map[string]string{"ex": "http://e/"}}

func read(text string) ([]sparql.Operation, error) {
	return sparql.ReadUpdate(strings.NewReader(text), options)
}

// spelled writes operations out, with N-Triples between the braces.
func spelled(operations []sparql.Operation) string {
	var all []string
	for _, o := range operations {
		text := map[bool]string{false: "INSERT DATA {", true: "DELETE DATA {"}[o.Delete]
		for _, t := range o.Triples {
			text += fmt.Sprint(t.Subject, " ", t.Predicate.Term(), " ", t.Object, " .")
		}
		all = append(all, text+"}")
	}
	return strings.Join(all, ";")
}

var valid = map[string]string{
	``:                                 ``,
	"# nothing\n":                      ``,
	`INSERT DATA {}`:                   `INSERT DATA {}`,
	`insert data{<> ex:p "a"};`:        `INSERT DATA {<http://h/r> <http://e/p> "a" .}`,
	"\uFEFFINSERT DATA {<> ex:p <a>.}": `INSERT DATA {<http://h/r> <http://e/p> <http://h/a> .}`,
	"DELETE # }\n DATA { <#a> ex:p ex:b\\#c ; # }\r }":                                               `DELETE DATA {<http://h/r#a> <http://e/p> <http://e/b#c> .}`,
	`INSERT DATA { <> ex:p ex:a\. }`:                                                                 `INSERT DATA {<http://h/r> <http://e/p> <http://e/a.> .}`,
	`INSERT DATA { <> ex:p "}\"#", '{', """a"}""", "" }`:                                             `INSERT DATA {<http://h/r> <http://e/p> "}\"#" .<http://h/r> <http://e/p> "{" .<http://h/r> <http://e/p> "a\"}" .<http://h/r> <http://e/p> "" .}`,
	`PREFIX :<a/> DELETE DATA {:s :p "ä"@de}; BASE <http://o/> PREFIX : <b/> INSERT DATA {:s :p :o}`: `DELETE DATA {<http://h/a/s> <http://h/a/p> "ä"@de .};INSERT DATA {<http://o/b/s> <http://o/b/p> <http://o/b/o> .}`,
	`PREFIX ex: <http://own/> INSERT DATA { ex:s ex:p ex:o }`:                                        `INSERT DATA {<http://own/s> <http://own/p> <http://own/o> .}`,
}

func TestOperationsAreReadInOrder(t *testing.T) {
	for text, want := range valid {
		operations, err := read(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, spelled(operations), text)
	}
}

var invalid = map[string]string{
	`SELECT * {}`:                                                  `line 1, column 1: expected PREFIX, BASE, INSERT DATA or DELETE DATA, found "SELECT"`,
	`LOAD <http://127.0.0.1/>`:                                     `line 1, column 1: expected PREFIX`,
	`DELETE WHERE { <> ?p ?o }`:                                    `line 1, column 8: expected DATA (only INSERT DATA and DELETE DATA are taken), found "WHERE"`,
	`INSERT { <> ex:p 1 } WHERE {}`:                                `line 1, column 8: expected DATA`,
	`INSERT DATA <>`:                                               `line 1, column 13: expected '{'`,
	`INSERT DATA { <> ex:p 1`:                                      `line 1, column 24: expected '}', found the end`,
	`INSERT DATA {} INSERT DATA {}`:                                `line 1, column 16: expected ';'`,
	`INSERT DATA { GRAPH <g> { <> ex:p 1 } }`:                      `line 1, column 25: expected triples only`,
	"INSERT DATA { <> ex:p \"a\n\" }":                              `line 1, column 25: expected " to end the string`,
	`PREFIX a <b>`:                                                 `line 1, column 9: expected a prefix`,
	`PREFIX a: b`:                                                  `line 1, column 11: expected an IRI`,
	`BASE <a b>`:                                                   `line 1, column 8: expected '>'`,
	`INSERT DATA { <> ex:p ?v }`:                                   `line 1, column 23: expected an object`,
	`INSERT DATA { <> ex:p }`:                                      `line 1, column 23: expected an object`,
	"INSERT DATA {\r};\r\nINSERT DATA {\n ä:s }":                   `line 4, column 2: expected @prefix to declare "ä:"`,
	"INSERT DATA {};\n DELETE DATA { <> ex:p [] }":                 `line 2, column 2: expected no blank node`,
	"INSERT DATA { <> ex:p \"\xff\" }":                             `line 1, column 24:`,
	"INSERT DATA { <> ex:p " + strings.Repeat("[ ex:p ", 65) + "}": `64`,
}

func TestAnErrorHasItsPosition(t *testing.T) {
	for text, want := range invalid {
		_, err := read(text)
		var syntax *rdf.SyntaxError
		require.ErrorAs(t, err, &syntax, text)
		assert.ErrorContains(t, err, want, text)
	}
}

// FuzzUpdate checks that any text is read or refused with a position, and that what
// was read means the same when it is written out and read again.
func FuzzUpdate(f *testing.F) {
	for _, cases := range []map[string]string{valid, invalid} {
		for text := range cases {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		operations, err := read(text)
		if err != nil {
			var syntax *rdf.SyntaxError
			require.ErrorAs(t, err, &syntax)
			require.Positive(t, min(syntax.Line, syntax.Column))
			require.NotContains(t, syntax.Reason, "urn:marker:")
			return
		}
		for _, o := range operations {
			var document strings.Builder
			w := rdf.NewWriter(&document, rdf.NTriples, rdf.WriteOptions{})
			require.NoError(t, w.Write(rdf.Description{Graph: o.Triples}))
			require.NoError(t, w.Close())
			again, err := read("INSERT DATA {" + document.String() + "}")
			require.NoError(t, err)
			require.Len(t, again, 1)
			require.True(t, rdf.Isomorphic(o.Triples, again[0].Triples), document.String())
		}
	})
}
