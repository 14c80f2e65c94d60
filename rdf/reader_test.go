package rdf_test

import (
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
)

func requireSyntaxError(t *testing.T, err error, line, column int, reason string) {
	t.Helper()
	var fault *rdf.SyntaxError
	require.ErrorAs(t, err, &fault)
	assert.Contains(t, fault.Reason, reason)
	assert.Equal(t, [2]int{line, column}, [2]int{fault.Line, fault.Column}, fault.Reason)
}

func TestSyntaxErrorsHaveAPositionAndAReason(t *testing.T) {
	for _, c := range []struct {
		syntax       rdf.Syntax
		document     string
		line, column int
		reason       string
	}{
		{rdf.Turtle, "<a:s> <a:p> \"日本\" <a:o> .", 1, 18, "expected ',', ';' or '.', found '<'"},
		{rdf.Turtle, "#\r\n#\r#\n<a:s> ex:p 1 .", 4, 7, `declare "ex:"`},
		{rdf.Turtle, "<a:s> <a:p> \"\"\"a\nb\"\"\", 'c\n", 2, 9, "' to end the string, found the end of the line"},
		{rdf.Turtle, "<a:s> <a:p> <o> .", 1, 13, `no base to resolve "o"`},
		{rdf.Turtle, "<a:s> <a:p> (1", 1, 15, "an object, found the end of the document"},
		{rdf.Turtle, "<a:s> <a:p> \"caf\xE9\" .", 1, 17, "not valid UTF-8; name its encoding"},
		{rdf.NTriples, "<a:s> <a:p> <a:o> .\n<a:s> <a:p> <a:o> <a:g> .", 2, 19, "'.' to end the statement"},
		{rdf.NTriples, "<a:s> <a:p> <a:b c> .", 1, 17, "that an IRI may hold, found ' '"},
		{rdf.NTriples, "<a:s> <a:p> <a:o> .\n# \xFF", 2, 3, "not valid UTF-8"},
		{rdf.NQuads, "<a:s> <a:p> \"x\"@en- .", 1, 17, "a language tag"},
		{rdf.RDFXML, "", 1, 1, "an XML element"},
		{rdf.RDFXML, inNode("<ex:p>é</ex:q>"), 2, 8, "expected </ex:p>, found </ex:q>"},
		{rdf.RDFXML, inNode("<ex:p>a & b</ex:p>"), 2, 9, "a bare '&'"},
		{rdf.RDFXML, inNode(" <no:p/>"), 2, 2, "xmlns:no"},
		{rdf.RDFXML, inNode(" <title>x</title>"), 2, 2, "title to be in a namespace"},
		{rdf.RDFXML, inNode("<ex:p>a <ex:b/></ex:p>"), 2, 9, `rdf:parseType="Literal"`},
		{rdf.RDFXML, inNode(`<ex:p rdf:resource="a:b c"/>`), 2, 1, "%20"},
		{rdf.RDFXML, inNode(`<ex:p rdf:resource="a:o">text</ex:p>`), 2, 26, `found the text "text"`},
		{rdf.RDFXML, inNode(`<ex:p xml:lang="en_US">x</ex:p>`), 2, 1, "a language tag"},
		{rdf.RDFXML, inNode("") + "<more/>", 2, 19, "a second top-level element"},
		{rdf.OSLCJSON, "{\n \"é:a\": 1,\n}", 2, 10, "a key in double quotes, found '}'"},
		{rdf.OSLCJSON, `{"rdf:value": [1,]}`, 1, 17, "a JSON value"},
		{rdf.OSLCJSON, `{"rdf:value": 01}`, 1, 16, "',' or '}'"},
		{rdf.OSLCJSON, `{"rdf:value": "\uD800x"}`, 1, 16, "surrogate"},
		{rdf.OSLCJSON, `{} {}`, 1, 4, "the end of the document"},
		{rdf.OSLCJSON, `"text"`, 1, 1, "an object, found a string"},
		{rdf.OSLCJSON, "{\n \"title\": 1}", 2, 2, `"prefix:name"`},
		{rdf.OSLCJSON, `{"no:title": 1}`, 1, 2, `declare the prefix of "no:title"`},
		{rdf.OSLCJSON, `{"rdf:about": "a:s", "rdf:about": "a:t"}`, 1, 22, `no "rdf:about" beside`},
		{rdf.OSLCJSON, `{"rdf:value": [[1]]}`, 1, 16, "found an array"},
		{rdf.OSLCJSON, `{"rdf:value": {"xml:lang": "en"}}`, 1, 16, `"rdf:value"`},
		{rdf.JSONLD, "{\n \"title\": 1}", 2, 2, `define "title"`},
		{rdf.JSONLD, `{"@context": "http://127.0.0.1:1/c"}`, 1, 2, "never fetched"},
		{rdf.JSONLD, `{"@context": {"@import": "context.jsonld"}}`, 1, 2, "never fetched"},
		{rdf.JSONLD, `{"@context": {"@protected": 1}}`, 1, 2, "a valid context"},
		{rdf.JSONLD, `{"@context": [{"@protected": true, "p": "a:p"}, {"p": null}]}`, 1, 2, `protected term "p"`},
		{rdf.JSONLD, `{"@context": {"a:p": {"@container": ["@graph", "@set", "@set", "@set"]}}}`, 1, 23, "at most three"},
		{rdf.JSONLD, `{"@id": "relative", "a:p": 1}`, 1, 2, "no base"},
		{rdf.JSONLD, `{"@type": "Defect"}`, 1, 2, "no base"},
		{rdf.JSONLD, `{"a:p": {"@set": [{"@value": "x", "@language": "a b"}]}}`, 1, 35, "a language tag"},
		{rdf.JSONLD, `{"a:p": {"@list": [{"@value": {}}]}}`, 1, 21, "found an object"},
		{rdf.JSONLD, `{"a:p": {"@value": "x", "@type": []}}`, 1, 25, "IRI"},
		{rdf.JSONLD, `{"a:p": 1e999999999999}`, 1, 2, "smaller exponent"},
	} {
		t.Run(c.syntax.String()+"/"+c.reason, func(t *testing.T) {
			_, err := read(c.document, c.syntax, rdf.ReadOptions{})
			requireSyntaxError(t, err, c.line, c.column, c.reason)
		})
	}
}

func sample(t rdftest.T, syntax rdf.Syntax) (rdf.Graph, string) {
	g := turtle(t, `ex:s a ex:T; ex:p "Grüße", "zwei\nZeilen"@de-CH, 7, [ ex:q ex:é ] .`)
	document := rdftest.Write(t, syntax, rdf.WriteOptions{Prefixes: prefixes, Indent: true}, rdf.Description{Subject: iri("s"), Graph: g})
	return g, document
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		name, charset string
		encoding      encoding.Encoding
	}{
		{"UTF-8 with a mark, which wins", "iso-8859-1", unicode.UTF8BOM},
		{"UTF-16LE with a mark", "", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-16BE with a mark", "utf-8", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"UTF-16LE", "", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"UTF-16BE", "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"a charset, which wins over a declaration", "ISO-8859-1", charmap.ISO8859_1},
	} {
		for _, syntax := range allSyntaxes {
			t.Run(c.name+"/"+syntax.String(), func(t *testing.T) {
				want, document := sample(t, syntax)
				if syntax != rdf.RDFXML {
					document = strings.ReplaceAll(document, "\n", "\r\n")
				}
				encoded, err := c.encoding.NewEncoder().String(document)
				require.NoError(t, err)
				got, err := rdf.ReadGraph(iotest.OneByteReader(strings.NewReader(encoded)), syntax, rdf.ReadOptions{Charset: c.charset})
				require.NoError(t, err)
				rdftest.Same(t, want, got)
			})
		}
	}
}

func TestXMLDeclarationAndLineEnds(t *testing.T) {
	document := `<?xml version="1.0" encoding="windows-1252"?>` + inNode("<ex:p>\x80 caf\xE9\r\ntwo\rthree</ex:p>")
	rdftest.Same(t, turtle(t, `ex:s ex:p "€ café\ntwo\nthree" .`), rdftest.Read(t, rdf.RDFXML, document))
}

func TestReadErrorsAreReturned(t *testing.T) {
	broken := errors.New("connection lost")
	for _, syntax := range allSyntaxes {
		_, document := sample(t, syntax)
		for cut := range len(document) + 1 {
			_, err := rdf.ReadGraph(io.MultiReader(strings.NewReader(document[:cut]), iotest.ErrReader(broken)), syntax, rdf.ReadOptions{})
			require.ErrorIs(t, err, broken, "%v cut at %d", syntax, cut)
		}
	}
}

func TestNestingLimit(t *testing.T) {
	nested := map[rdf.Syntax]func(depth int) string{
		rdf.Turtle: func(n int) string {
			return "<a:s> <a:p> " + strings.Repeat("(", n-1) + "[]" + strings.Repeat(")", n-1) + "."
		},
		rdf.RDFXML: func(n int) string {
			return inNode(`<ex:p rdf:parseType="Literal">` + strings.Repeat("<b>", n-2) + strings.Repeat("</b>", n-2) + "</ex:p>")
		},
		rdf.JSONLD:   func(n int) string { return strings.Repeat(`{"a:p":`, n) + "1" + strings.Repeat("}", n) },
		rdf.OSLCJSON: func(n int) string { return strings.Repeat(`{"rdf:value":`, n) + "1" + strings.Repeat("}", n) },
	}
	for syntax, document := range nested {
		for setting, limit := range map[int]int{0: 64, 5: 5} {
			_, err := read(document(limit), syntax, rdf.ReadOptions{MaxDepth: setting})
			require.NoError(t, err, syntax)
			for _, depth := range []int{limit + 1, 100_000} {
				_, err = read(document(depth), syntax, rdf.ReadOptions{MaxDepth: setting})
				require.ErrorContains(t, err, "limit of "+strconv.Itoa(limit)+" levels", syntax)
			}
		}
	}
}

func TestExpansionLimit(t *testing.T) {
	long, times := "http://example.org/"+strings.Repeat("x", 100_000)+"/", 2000
	var terms, chain strings.Builder
	for i := range times {
		n := strconv.Itoa(i)
		terms.WriteString(`"t` + n + `":"a:p",`)
		chain.WriteString(`"t` + strconv.Itoa(i+1) + `":"t` + n + `:` + strings.Repeat("x", 100) + `/",`)
	}
	for name, c := range map[string]struct {
		syntax   rdf.Syntax
		document string
	}{
		"prefix":        {rdf.Turtle, "@prefix : <" + long + ">. :s :p :o" + strings.Repeat(",:o", times) + "."},
		"base":          {rdf.Turtle, "@base <" + long + ">. <s> <p> <o>" + strings.Repeat(",<o>", times) + "."},
		"subject":       {rdf.Turtle, "<" + long + "> <a:p> 1" + strings.Repeat(",1", times) + "."},
		"property":      {rdf.JSONLD, `{"` + long + `":[1` + strings.Repeat(",1", times) + "]}"},
		"namespace":     {rdf.RDFXML, `<T xmlns="` + long + `">` + strings.Repeat("<p/>", times) + "</T>"},
		"JSON prefix":   {rdf.OSLCJSON, `{"prefixes":{"a":"` + long + `"}` + strings.Repeat(`,"a:p":1`, times) + "}"},
		"vocabulary":    {rdf.JSONLD, `{"@context":{"@vocab":"` + long + `"},"p":[{}` + strings.Repeat(`,{"p":1}`, times) + "]}"},
		"many contexts": {rdf.JSONLD, `{"@context":{` + terms.String() + `"p":"a:p"},"p":[{}` + strings.Repeat(`,{"@context":{}}`, times) + "]}"},
		"null contexts": {rdf.JSONLD, `{"@context":{"p":{"@id":"a:p","@context":[null` + strings.Repeat(",null", times) + `]}},"a:q":[1` +
			strings.Repeat(`,{"@context":{},"p":1}`, times) + "]}"},
		"dense list":    {rdf.Turtle, "<a:s> <a:p> (" + strings.Repeat("1 ", 300_000) + ")."},
		"dense array":   {rdf.OSLCJSON, `{"rdf:value":[1` + strings.Repeat(",1", 700_000) + "]}"},
		"chained terms": {rdf.JSONLD, `{"@context":{` + chain.String() + `"t0":"a:/"}}`},
	} {
		_, err := read(c.document, c.syntax, rdf.ReadOptions{})
		var fault *rdf.SyntaxError
		require.ErrorAs(t, err, &fault, name)
		require.Contains(t, fault.Reason, "limit", name)
		require.Contains(t, fault.Reason, "(not supported)", name)
	}
}

func TestLinesAndGraphs(t *testing.T) {
	for syntax, c := range map[rdf.Syntax]struct {
		document string
		lines    []int
		graph    rdf.Term
	}{
		rdf.Turtle:   {"<a:s> <a:p> 1,\n\n[\n<a:q> 2 ] .", []int{1, 3, 4}, rdf.Term{}},
		rdf.NQuads:   {"\r\n<a:s> <a:p> <a:o> .\r\n#\r\n<a:s> <a:p> <a:o> <" + ex + "g> .", []int{2, 4}, iri("g")},
		rdf.RDFXML:   {inNode("<ex:p>a\nb</ex:p>\n<ex:q/>"), []int{2, 4}, rdf.Term{}},
		rdf.OSLCJSON: {"{\n\"rdf:value\": [1,\n2]}", []int{2, 3}, rdf.Term{}},
		rdf.JSONLD:   {`{"@id": "` + ex + "g\",\n\"a:p\": 1, \"@graph\":\n{\n\"a:p\": 2}}", []int{2, 4}, iri("g")},
	} {
		reader := rdf.NewReader(strings.NewReader(c.document), syntax, rdf.ReadOptions{})
		var last rdf.Quad
		for _, line := range c.lines {
			var err error
			last, err = reader.Next()
			require.NoError(t, err, syntax)
			require.Equal(t, line, reader.Line(), syntax)
		}
		require.Equal(t, c.graph, last.Graph, syntax)
		for range 2 {
			_, err := reader.Next()
			require.Equal(t, io.EOF, err, syntax)
		}
	}
}

func TestReadGraphMergesInOrder(t *testing.T) {
	got := rdftest.Read(t, rdf.NQuads, "<a:s> <a:p> <a:2> <a:g> .\n<a:s> <a:p> <a:1> .\n<a:s> <a:p> <a:2> .")
	require.Equal(t, turtle(t, "<a:s> <a:p> <a:2>, <a:1> ."), got)
}

func TestIRIsAreResolvedButNotNormalised(t *testing.T) {
	want := turtle(t, "<HTTP://Host:80/a/%7e/é?q> <a:p> <HTTP://Host:80/a/ü?>, <http://other/./kept/../x#> .")
	for syntax, document := range map[rdf.Syntax]string{
		rdf.Turtle: "<> <a:p> <../ü?>, <http://other/./kept/../x#> .",
		rdf.RDFXML: `<rdf:Description rdf:about="" xmlns="a:"` + xmlNamespaces +
			`><p rdf:resource="../ü?"/><p rdf:resource="http://other/./kept/../x#"/></rdf:Description>`,
		rdf.JSONLD:   `{"@id": "", "a:p": [{"@context": {"@base": "../b"}, "@id": "ü?"}, {"@id": "http://other/./kept/../x#"}]}`,
		rdf.OSLCJSON: `{"rdf:about": "", "a:p": [{"rdf:resource": "../ü?"}, {"rdf:resource": "http://other/./kept/../x#"}]}`,
	} {
		got, err := read(document, syntax, rdf.ReadOptions{Base: "HTTP://Host:80/a/%7e/é?q#f", Prefixes: map[string]string{"a": "a:"}})
		require.NoError(t, err, syntax)
		require.Equal(t, want, got, syntax)
	}
}

func TestNewLabelsAvoidTheDocuments(t *testing.T) {
	for syntax, document := range map[rdf.Syntax]string{
		rdf.JSONLD:   `{"` + rdfNS + `value": [{"@id": "_:#1"}, {"@id": "_:##1"}]}`,
		rdf.OSLCJSON: `{"rdf:value": [{"rdf:nodeID": "#1"}, {"rdf:nodeID": "##1"}]}`,
	} {
		rdftest.Same(t, turtle(t, "[] rdf:value [], [] ."), rdftest.Read(t, syntax, document))
	}
}

func TestJSONLDKeepsWhatProcessorsAlter(t *testing.T) {
	long := "http://example.org/" + strings.Repeat("x", 3000)
	got := rdftest.Read(t, rdf.JSONLD, `{
		"@context": {"@version": 1.1, "@language": "de-CH", "@vocab": "`+ex+`", "ignored": null,
			"price": {"@type": "`+xsdNS+`decimal"}, "us": {"@language": "en-US"}},
		"@id": "`+ex+`s", "ignored": 1,
		"n": [9007199254740993, 123456789012345678901234567890, 5.0, 1e3, 0.10000000000000000001, 1e21],
		"price": [1.50, 15e-3, -2e2],
		"text": ["a", {"@value": "b", "@language": "zh-Hant"}], "us": "c",
		"link": [{"@id": "`+long+`"}, {"@id": "http://under_score/%zz"}],
		"link": {"@id": "urn:twice"}}`)
	require.Equal(t, turtle(t, `ex:s
		ex:n 9007199254740993, 123456789012345678901234567890, 5, 1000, 1.0000000000000000001E-1, 1.0E21;
		ex:price 1.50, 0.015, "-200"^^xsd:decimal;
		ex:text "a"@de-CH, "b"@zh-Hant; ex:us "c"@en-US;
		ex:link <`+long+`>, <http://under_score/%zz>, <urn:twice> .`), got)
}

func TestOSLCJSONAsClientsWriteIt(t *testing.T) {
	got, err := read(`{
		"rdf:type": [{"rdf:resource": "`+ex+`T"}],
		"ex:none": null, "ex:empty": [], "ex:unlinked": {"rdf:resource": null},
		"ex:p": [true, -7, 1.50, 2e3, "text"],
		"ex:link": [{"rdf:resource": "a:1", "dcterms:title": "Label"}, {"rdf:resource": "a:2", "dcterms:title": null}],
		"ex:part": {"rdf:about": "a:3", "dcterms:title": "Title"},
		"prefixes": {"ex": "`+ex+`"}}`,
		rdf.OSLCJSON, rdf.ReadOptions{Prefixes: map[string]string{"ex": "a:overruled", "dcterms": prefixes["dcterms"]}})
	require.NoError(t, err)
	rdftest.Same(t, turtle(t, `_:s a ex:T; ex:p true, -7, 1.50, 2e3, "text"; ex:link <a:1>, <a:2>; ex:part <a:3> .
		<a:3> dcterms:title "Title" .
		[] a rdf:Statement; rdf:subject _:s; rdf:predicate ex:link; rdf:object <a:1>; dcterms:title "Label" .`), got)
}

func TestRealDocumentsReadBack(t *testing.T) {
	for name, size := range map[string]int{"real/cm2-create.rdf": 13, "real/rm2-create.rdf": 3} {
		g := rdftest.Read(t, rdf.RDFXML, testenv.ReadShared(t, name))
		require.Len(t, g, size)
		requireRoundTrips(t, rdf.WriteOptions{}, rdf.Description{Subject: g[0].Subject, Graph: g})
	}
	for _, name := range []string{"core-shapes", "core-vocab", "change-mgt-shapes", "quality-management-shapes"} {
		g := rdftest.Read(t, rdf.Turtle, testenv.ReadShared(t, "oslc/"+name+".ttl"))
		for _, syntax := range allSyntaxes {
			rdftest.Same(t, g, rdftest.Read(t, syntax, rdftest.Write(t, syntax, rdf.WriteOptions{Prefixes: prefixes}, rdf.Description{Graph: g})))
		}
	}
}
