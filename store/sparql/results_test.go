package sparql_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/store/sparql"
	"oslcd/vocab"
)

var resultFormats = []sparql.Format{sparql.JSON, sparql.XML, sparql.CSV, sparql.TSV}

func writeResults(t require.TestingT, f sparql.Format, variables []string, solutions ...[]rdf.Term) string {
	var out strings.Builder
	w := sparql.NewWriter(&out, f, variables)
	for _, solution := range solutions {
		require.NoError(t, w.Write(solution))
	}
	require.NoError(t, w.Close())
	return out.String()
}

func readResults(t require.TestingT, f sparql.Format, text string) *sparql.Results {
	results, err := sparql.ReadResults(strings.NewReader(text), f)
	require.NoError(t, err, text)
	return results
}

func TestResultFormats(t *testing.T) {
	solutions := [][]rdf.Term{
		{rdf.IRI("http://example.org/?a&b").Term(), rdf.LangString("a,\"b\"\t\n", "en")},
		{{}, rdf.Typed("4", vocab.XSDInteger)},
		{rdf.Blank("b0"), {}},
		{rdf.String("=1"), rdf.Typed("4", vocab.XSDDecimal)},
	}
	for f, want := range map[sparql.Format]string{
		sparql.JSON: `{"head":{"vars":["x","y"]},"results":{"bindings":[
{"x":{"type":"uri","value":"http://example.org/?a&b"},"y":{"type":"literal","value":"a,\"b\"\t\n","xml:lang":"en"}},
{"y":{"type":"literal","value":"4","datatype":"http://www.w3.org/2001/XMLSchema#integer"}},
{"x":{"type":"bnode","value":"b0"}},
{"x":{"type":"literal","value":"=1"},"y":{"type":"literal","value":"4","datatype":"http://www.w3.org/2001/XMLSchema#decimal"}}
]}}
`,
		sparql.XML: `<?xml version="1.0" encoding="UTF-8"?>
<sparql xmlns="http://www.w3.org/2005/sparql-results#">
<head><variable name="x"/><variable name="y"/></head>
<results>
<result><binding name="x"><uri>http://example.org/?a&amp;b</uri></binding><binding name="y"><literal xml:lang="en">a,"b"` + "\t" + `
</literal></binding></result>
<result><binding name="y"><literal datatype="http://www.w3.org/2001/XMLSchema#integer">4</literal></binding></result>
<result><binding name="x"><bnode>b0</bnode></binding></result>
<result><binding name="x"><literal>=1</literal></binding><binding name="y"><literal datatype="http://www.w3.org/2001/XMLSchema#decimal">4</literal></binding></result>
</results>
</sparql>
`,
		sparql.CSV: "x,y\r\nhttp://example.org/?a&b,\"a,\"\"b\"\"\t\n\"\r\n,4\r\n_:b0,\r\n=1,4\r\n",
		sparql.TSV: "?x\t?y\n<http://example.org/?a&b>\t" + `"a,\"b\"\t\n"@en` + "\n\t4\n_:b0\t\n\"=1\"\t\"4\"^^<http://www.w3.org/2001/XMLSchema#decimal>\n",
	} {
		assert.Equal(t, want, writeResults(t, f, []string{"x", "y"}, solutions...))
	}
}

func TestBooleanResults(t *testing.T) {
	for _, answer := range []bool{true, false} {
		for _, f := range resultFormats[:2] {
			var out strings.Builder
			require.NoError(t, sparql.WriteBoolean(&out, f, answer))
			assert.Equal(t, &sparql.Results{Boolean: &answer}, readResults(t, f, out.String()))
		}
	}
	var out strings.Builder
	require.NoError(t, sparql.WriteBoolean(&out, sparql.CSV, true))
	assert.Equal(t, "_askResult\r\ntrue\r\n", out.String())
}

func TestAnyTextGivesWellFormedResults(t *testing.T) {
	texts := rapid.Map(rapid.SliceOf(rapid.SampledFrom([]string{
		"a", "1", "e", ".", "-", " ", "é", "\x00", "\b", "\t", "\r", "\n", "\xFF", "\uFFFE", "\u2028", `"`, `\`, ",", "<", "&", "]]>",
	})), func(parts []string) string { return strings.Join(parts, "") })
	rapid.Check(t, func(t *rapid.T) {
		text, name := texts.Draw(t, "text"), texts.Draw(t, "name")
		solution := []rdf.Term{
			rdf.IRI("a:" + text).Term(), rdf.Blank(text), rdf.LangString(text, name), rdf.Typed(text, rdf.IRI("a:"+name)),
			rdf.Typed(text, vocab.XSDInteger), rdf.Typed(text, vocab.XSDDecimal), rdf.Typed(text, vocab.XSDDouble),
		}
		out := map[sparql.Format]string{}
		for _, f := range resultFormats {
			out[f] = writeResults(t, f, []string{"v" + name, "b", "c", "d", "e", "f", "g"}, solution)
			require.True(t, utf8.ValidString(out[f]))
		}
		require.True(t, json.Valid([]byte(out[sparql.JSON])))
		require.NoError(t, xml.Unmarshal([]byte(out[sparql.XML]), &struct{}{}))
		records, err := csv.NewReader(strings.NewReader(out[sparql.CSV])).ReadAll()
		require.NoError(t, err)
		require.Len(t, records, 2)
		lines := strings.Split(out[sparql.TSV], "\n")
		require.Len(t, lines, 3)
		require.Len(t, strings.Split(lines[0], "\t"), len(solution))
		graph := rdftest.Read(t, rdf.Turtle, "<a:s> <a:p> "+strings.ReplaceAll(lines[1], "\t", " , ")+" .")
		require.Len(t, graph, len(solution))
		require.Equal(t, rdf.Typed(string([]rune(text)), vocab.XSDDouble), graph[6].Object)
	})
}

func TestDifferentBlankNodesKeepDifferentLabels(t *testing.T) {
	for _, f := range resultFormats[:2] {
		got := readResults(t, f, writeResults(t, f, []string{"a", "b"}, []rdf.Term{rdf.Blank("\x01"), rdf.Blank("\xFF")})).Solutions[0]
		assert.NotEqual(t, got[0], got[1])
	}
}

func TestTheW3CsResultsSurviveARoundTrip(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(testenv.Shared(t, "w3c-sparql"), "*", "*", "*.sr[xj]"))
	require.NoError(t, err)
	require.Greater(t, len(files), 300)
	for _, file := range files {
		content, err := os.ReadFile(file)
		require.NoError(t, err)
		f, other := sparql.XML, sparql.JSON
		if strings.HasSuffix(file, "j") {
			f, other = other, f
		}
		want := readResults(t, f, string(content))
		if f == sparql.XML {
			assert.Len(t, want.Solutions, bytes.Count(content, []byte("</result>"))+bytes.Count(content, []byte("<result/>")), file)
		}
		if want.Boolean == nil && !bytes.Contains(content, []byte("bnode")) { // whose labels may change
			assert.Equal(t, want, readResults(t, other, writeResults(t, other, want.Variables, want.Solutions...)), file)
		}
	}
}

func TestReadResultsIsLenient(t *testing.T) {
	want := &sparql.Results{
		Variables: []string{"a", "b", "extra"},
		Solutions: [][]rdf.Term{{{}, rdf.Typed("1", vocab.XSDInteger), {}}, {rdf.LangString(" x ", "en"), {}, rdf.IRI("a:b").Term()}},
	}
	assert.Equal(t, want, readResults(t, sparql.JSON, "\uFEFF"+`{"results": {"distinct": false, "bindings": [
		{"b": {"type": "typed-literal", "datatype": "http://www.w3.org/2001/XMLSchema#integer", "value": 1}, "a": null},
		{"extra": {"value": "a:b", "type": "uri", "more": [{}]}, "a": {"type": "literal", "xml:lang": "en", "value": " x "}}
	]}, "head": {"link": [], "vars": ["a", "b", "a"]}}`))
	assert.Equal(t, want, readResults(t, sparql.XML, "\uFEFF"+`<sparql><head><variable name="a"/><link href="x"/><variable name="b"/></head>
		<results ordered="true"><result><binding name="a"><unbound/></binding>
		<binding name="b"><literal datatype="http://www.w3.org/2001/XMLSchema#integer">1</literal></binding></result><more><result/></more>
		<result><binding name="a"><literal xml:lang="en"> <![CDATA[x]]> </literal></binding><binding name="extra"><uri> a:b </uri></binding></result>
		</results></sparql>`))
}

func TestReadResultsRefusesWhatIsNotWholeResults(t *testing.T) {
	for f, texts := range map[sparql.Format][]string{
		sparql.JSON: {
			``, `[]`, `{}`, `null`, `{"boolean": "maybe"}`, `{"boolean": true} x`, `{"results": {"bindings": [{}`, `{"results": {"bindings": 1}}`,
			`{"results": {"bindings": [{"a": {"type": "uri"}}]}}`, `{"results": {"bindings": [{"a": {"type": "triple", "value": "x"}}]}}`,
			`{"x": ` + strings.Repeat("[", 100_000),
		},
		sparql.XML: {
			``, `<html/>`, `<sparql/>`, `<sparql><results><result>`, `<sparql><results/></sparql><x/>`, `<sparql>` + strings.Repeat("<a>", 100_000),
			`<sparql><results><result><binding name="a"><literal><b/></literal></binding></result></results></sparql>`,
		},
	} {
		for _, text := range texts {
			_, err := sparql.ReadResults(strings.NewReader(text), f)
			assert.ErrorIs(t, err, fault.ResultsUnreadable, "%.80s", text)
		}
		_, err := sparql.ReadResults(iotest.ErrReader(io.ErrClosedPipe), f)
		assert.Equal(t, io.ErrClosedPipe, err)
	}
	_, err := sparql.ReadResults(strings.NewReader("a\r\n"), sparql.CSV)
	assert.Error(t, err)
}

func TestASmallDocumentCannotMakeAHugeTable(t *testing.T) {
	variables := make([]string, 5000)
	for i := range variables {
		variables[i] = string(rune('一' + i))
	}
	text := `{"results": {"bindings": [` + strings.Repeat("{},", 5000) + `{}]}, "head": {"vars": ["` + strings.Join(variables, `","`) + `"]}}`
	_, err := sparql.ReadResults(strings.NewReader(text), sparql.JSON)
	assert.ErrorIs(t, err, fault.ResultsTooLarge)
}

func TestTheWriterStreamsAndKeepsItsFirstError(t *testing.T) {
	r, out := io.Pipe()
	require.NoError(t, r.Close())
	w := sparql.NewWriter(out, sparql.JSON, []string{"a"})
	require.NoError(t, w.Write([]rdf.Term{rdf.String("buffered")}))
	assert.Equal(t, io.ErrClosedPipe, w.Write([]rdf.Term{rdf.String(strings.Repeat("a", 1<<16))}))
	assert.Equal(t, io.ErrClosedPipe, w.Close())

	assert.Error(t, sparql.NewWriter(io.Discard, sparql.JSON, nil).Write([]rdf.Term{{}}))
	assert.Error(t, sparql.NewWriter(io.Discard, 0, nil).Close())
	w = sparql.NewWriter(io.Discard, sparql.JSON, nil)
	require.NoError(t, w.Close())
	assert.NoError(t, w.Close())
	assert.Error(t, w.Write(nil))
}

func TestWritingASolutionDoesNotAllocate(t *testing.T) {
	solution := []rdf.Term{rdf.IRI("http://example.org/1").Term(), rdf.String("Größe, \"neu\"\n"), rdf.Typed("2024-01-01", vocab.XSDDate), {}}
	for _, f := range resultFormats {
		w := sparql.NewWriter(io.Discard, f, []string{"a", "b", "c", "d"})
		assert.Zero(t, testing.AllocsPerRun(1000, func() { _ = w.Write(solution) }), f.MediaType())
		assert.NoError(t, w.Close())
	}
}
