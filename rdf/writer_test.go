package rdf_test

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

// requireGolden compares a document with a file in testdata.
func requireGolden(t *testing.T, name, document string) {
	t.Helper()
	require.Equal(t, readFile(t, "testdata", name), document, name)
}

func TestLayouts(t *testing.T) {
	d := rdf.Description{Subject: iri("s"), Graph: turtle(t, `
		ex:part dcterms:title "<b>Bold</b> &amp; plain"^^rdf:XMLLiteral; ex:whole ex:s .
		ex:s a <http://example.org/7>, ex:Change, ex:Defect; ex:part ex:part; ex:closed false; ex:size 3;
			ex:due "2026-01-02"^^xsd:date; ex:by [ ex:name "Zoë"@en ]; ex:link <http://other.example/1> .
		_:label a rdf:Statement; rdf:subject ex:s; rdf:predicate ex:link; rdf:object <http://other.example/1>; dcterms:title "One" .
		ex:stray <http://other.example/terms#p> "a < b"^^rdf:XMLLiteral .`)}
	options := rdf.WriteOptions{Prefixes: prefixes, Indent: true, Repeats: func(p rdf.IRI) bool { return p == ex+"link" }}
	for syntax, name := range map[rdf.Syntax]string{rdf.Turtle: "ttl", rdf.RDFXML: "rdf", rdf.JSONLD: "jsonld", rdf.OSLCJSON: "json"} {
		document := rdftest.Write(t, syntax, options, d)
		requireGolden(t, "resource."+name, document)
		rdftest.Same(t, d.Graph, rdftest.Read(t, syntax, document))

		var list strings.Builder
		w := rdf.NewWriter(&list, syntax, options)
		container := rdf.Description{Subject: iri("all"), Graph: turtle(t, "ex:page a ex:Page; ex:count 2 .")}
		members := []rdf.Description{{Subject: iri("a"), Graph: turtle(t, "ex:a a ex:Change; ex:link ex:b .")}, {Subject: iri("b")}}
		require.NoError(t, w.WriteList(container, reusing(members), ex+"member", ex+"contains"))
		require.NoError(t, w.Close())
		requireGolden(t, "list."+name, list.String())
	}
}

func TestFlatAndBareRDFXML(t *testing.T) {
	d := rdf.Description{Subject: iri("s"), Graph: turtle(t, "ex:s a ex:T; ex:p ex:o . ex:o ex:q 'x' .")}
	requireGolden(t, "flat.rdf", rdftest.Write(t, rdf.RDFXML, rdf.WriteOptions{Prefixes: prefixes, Flat: true}, d))
	d.Graph = d.Graph[1:]
	bare := rdftest.Write(t, rdf.RDFXML, rdf.WriteOptions{Prefixes: prefixes, Bare: true}, d)
	requireGolden(t, "bare.rdf", bare)
	rdftest.Same(t, d.Graph, rdftest.Read(t, rdf.RDFXML, bare))

	d.Graph.Add(iri("stray"), ex+"p", iri("s"))
	require.ErrorContains(t, rdf.NewWriter(io.Discard, rdf.RDFXML, rdf.WriteOptions{Bare: true}).Write(d), "without rdf:RDF")
}

func TestEmptyDocumentsAndLists(t *testing.T) {
	for _, syntax := range allSyntaxes {
		require.Empty(t, rdftest.Read(t, syntax, rdftest.Write(t, syntax, rdf.WriteOptions{Bare: true})))
	}
	var document strings.Builder
	w := rdf.NewWriter(&document, rdf.OSLCJSON, rdf.WriteOptions{Prefixes: prefixes})
	require.NoError(t, w.WriteList(rdf.Description{Subject: iri("all")}, reusing(nil), ex+"member"))
	require.NoError(t, w.Close())
	require.JSONEq(t, `{"prefixes": {"rdf": "`+rdfNS+`", "ex": "`+ex+`"}, "rdf:about": "`+ex+`all", "ex:member": []}`, document.String())
}

func TestNamedGraphs(t *testing.T) {
	d := rdf.Description{Subject: rdf.IRI("a:s").Term(), Graph: turtle(t, "<a:o> <a:p> 'x' . <a:s> <a:p> <a:o> .")}
	for syntax, name := range map[rdf.Syntax]string{rdf.NQuads: " <a:g>", rdf.NTriples: ""} {
		var document strings.Builder
		w := rdf.NewWriter(&document, syntax, rdf.WriteOptions{})
		require.NoError(t, w.WriteNamed(rdf.IRI("a:g").Term(), d))
		require.NoError(t, w.Write(rdf.Description{Graph: d.Graph[1:]}))
		require.NoError(t, w.Close())
		require.Equal(t, "<a:s> <a:p> <a:o>"+name+" .\n<a:o> <a:p> \"x\""+name+" .\n<a:s> <a:p> <a:o> .\n", document.String())
	}
}

func TestWhatCannotBeCarriedIsRefused(t *testing.T) {
	s, xmlOnly := iri("s"), []rdf.Syntax{rdf.RDFXML}
	for _, c := range []struct {
		subject   rdf.Term
		predicate rdf.IRI
		object    rdf.Term
		syntaxes  []rdf.Syntax
		reason    string
	}{
		{s, "http://example.org/7", s, xmlOnly, "must end in an XML name"},
		{s, "http://example.org/%C3%A9", s, xmlOnly, "must end in an XML name"},
		{s, rdfNS + "li", s, xmlOnly, "reserves"},
		{s, rdfNS + "about", s, []rdf.Syntax{rdf.RDFXML, rdf.OSLCJSON}, "reserves"},
		{s, ex + "p", rdf.IRI("/relative").Term(), allSyntaxes, "not an absolute IRI"},
		{s, ex + "p", rdf.Typed("1", "int"), allSyntaxes, "not an absolute IRI"},
		{s, "", s, allSyntaxes, "not an absolute IRI"},
		{s, ex + "p", rdf.LangString("x", `en"><`), allSyntaxes, "not a language tag"},
		{s, ex + "p", rdf.Term{}, allSyntaxes, "no value"},
		{rdf.String("x"), ex + "p", s, allSyntaxes, "only an IRI or a blank node"},
	} {
		triple := rdf.Triple{Subject: c.subject, Predicate: c.predicate, Object: c.object}
		for _, syntax := range allSyntaxes {
			var document strings.Builder
			w := rdf.NewWriter(&document, syntax, rdf.WriteOptions{})
			err := w.Write(rdf.Description{Graph: rdf.Graph{triple}})
			_, ok := syntax.Carries(triple)
			require.Equal(t, !slices.Contains(c.syntaxes, syntax), ok, "%v in %v", triple, syntax)
			require.Equal(t, err, w.Close())
			if ok {
				require.NoError(t, err)
			} else {
				require.ErrorContains(t, err, c.reason)
				require.Empty(t, document.String())
			}
		}
	}
}

func TestCarriesTellsWhatChanges(t *testing.T) {
	given := rdf.Triple{Subject: iri("a b>\xFF"), Predicate: ex + "{/p", Object: rdf.Typed("\x00\xFF\xFE\r\uFFFF", ex+`"`)}
	for _, syntax := range allSyntaxes {
		text := "\x00\uFFFD\uFFFD\r\uFFFF"
		if syntax == rdf.RDFXML {
			text = "\uFFFD\uFFFD\uFFFD\r\uFFFD"
		}
		got, ok := syntax.Carries(given)
		require.True(t, ok)
		require.Equal(t, rdf.Triple{Subject: iri("a%20b%3E\uFFFD"), Predicate: ex + "%7B/p", Object: rdf.Typed(text, ex+"%22")}, got)
	}
	requireRoundTrips(t, rdf.WriteOptions{}, rdf.Description{Graph: rdf.Graph{given}})
}

func TestXMLLiteralsGoOutAsMarkupWhenThatIsSafe(t *testing.T) {
	for text, markup := range map[string]bool{
		"": true, "It's \"plain\"\n": true, "a &lt; b &amp; c": true,
		`<div xmlns="http://www.w3.org/1999/xhtml"><a class="x" href="y?a&amp;b">z</a><br></br></div>`: true,
		"a < b & c": false, "a > b": false, "<br/>": false, "&nbsp;": false, "\r": false, "</ex:p>": false, "<!-- c -->": false,
	} {
		g := rdf.Graph{{Subject: iri("s"), Predicate: ex + "p", Object: rdf.Typed(text, rdfNS+"XMLLiteral")}}
		document := rdftest.Write(t, rdf.RDFXML, rdf.WriteOptions{}, rdf.Description{Graph: g})
		assert.Equal(t, markup, strings.Contains(document, `rdf:parseType="Literal">`+text+"</"), document)
		assert.Equal(t, g, rdftest.Read(t, rdf.RDFXML, document))
	}
}

func TestPrefixesMayChangeBetweenDocuments(t *testing.T) {
	d, changing := rdf.Description{Graph: turtle(t, "ex:s ex:p ex:o .")}, map[string]string{}
	for _, prefix := range []string{"a", "b", "rdf", "xmlns", "not a name", "", "a"} {
		clear(changing)
		changing[prefix] = ex
		requireRoundTrips(t, rdf.WriteOptions{Prefixes: changing}, d)
		document := rdftest.Write(t, rdf.Turtle, rdf.WriteOptions{Prefixes: changing}, d)
		require.Equal(t, len(prefix) == 1, strings.Contains(document, prefix+":p "), document)
	}
}

type countingWriter struct {
	strings.Builder
	count int
	err   error
}

func (p *countingWriter) Write(b []byte) (int, error) {
	p.count++
	if p.err != nil {
		return 0, p.err
	}
	return p.Builder.Write(b)
}

// manyMembers have notes that cannot be nested, and late ones bring new namespaces.
func manyMembers() (members []rdf.Description, all rdf.Graph) {
	const count = 2500
	for i := range count {
		d := rdf.Description{Subject: iri("m" + strconv.Itoa(i))}
		d.Graph.Add(d.Subject, ex+"p", rdf.String(strings.Repeat("x", 200)))
		d.Graph.Add(rdf.Blank(strconv.Itoa(i)), ex+"note", rdf.String(strings.Repeat("y", 2000)))
		if i > count-3 {
			d.Graph.Add(d.Subject, "http://purl.org/dc/terms/title", rdf.Typed("late", xsdNS+"token"))
			d.Graph.Add(d.Subject, "http://other.example/p", rdf.IRI("ex:confusable").Term())
		}
		members, all = append(members, d), append(all, d.Graph...)
	}
	return members, all
}

func TestLargeDocumentsAreStreamed(t *testing.T) {
	members, all := manyMembers()
	listed := slices.Clone(all)
	for _, m := range members {
		listed.Add(iri("all"), ex+"member", m.Subject)
		listed.Add(iri("all"), ex+"contains", m.Subject)
	}
	for _, syntax := range allSyntaxes {
		options := rdf.WriteOptions{Prefixes: prefixes, Indent: true}
		rdftest.Same(t, all, rdftest.Read(t, syntax, rdftest.Write(t, syntax, options, members...)))

		var out countingWriter
		w := rdf.NewWriter(&out, syntax, options)
		require.NoError(t, w.WriteList(rdf.Description{Subject: iri("all")}, reusing(members), ex+"member", ex+"contains"))
		require.Greater(t, out.count, 1, syntax)
		require.NoError(t, w.Close())
		rdftest.Same(t, listed, rdftest.Read(t, syntax, out.String()))
		switch syntax {
		case rdf.JSONLD, rdf.OSLCJSON:
			require.True(t, json.Valid([]byte(out.String())))
		case rdf.RDFXML:
			require.NoError(t, xml.Unmarshal([]byte(out.String()), &struct{}{}))
		}
	}
}

func TestSmallDocumentsAreWrittenAtOnce(t *testing.T) {
	for _, syntax := range allSyntaxes {
		var out countingWriter
		w := rdf.NewWriter(&out, syntax, rdf.WriteOptions{})
		require.NoError(t, w.Write(changeRequest(1)))
		require.NoError(t, w.Close())
		require.NoError(t, w.Close())
		require.ErrorContains(t, w.Write(changeRequest(2)), "closed")
		require.Equal(t, 1, out.count)
	}
}

func TestErrorsEndTheWriting(t *testing.T) {
	broken := errors.New("connection lost")
	members, _ := manyMembers()
	for _, syntax := range allSyntaxes {
		out := countingWriter{err: broken}
		w := rdf.NewWriter(&out, syntax, rdf.WriteOptions{})
		require.ErrorIs(t, w.WriteList(rdf.Description{Subject: iri("all")}, reusing(members), ex+"member"), broken)
		require.ErrorIs(t, w.Close(), broken)
		require.Equal(t, 1, out.count)

		out = countingWriter{}
		w = rdf.NewWriter(&out, syntax, rdf.WriteOptions{})
		failing := func(yield func(rdf.Description, error) bool) { yield(rdf.Description{}, broken) }
		require.Equal(t, broken, w.WriteList(rdf.Description{Subject: iri("all")}, failing, ex+"member"))
		require.Equal(t, broken, w.Close())
		require.Zero(t, out.count)
	}
}

func TestUnknownSyntax(t *testing.T) {
	_, err := read("", 0, rdf.ReadOptions{})
	require.ErrorContains(t, err, "cannot read Syntax(0)")
	require.ErrorContains(t, rdf.NewWriter(io.Discard, 9, rdf.WriteOptions{}).Close(), "cannot write Syntax(9)")
}
