package rdf_test

import (
	"encoding/json"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

// fuzz checks that a document is refused with a position, or else reads the same
// however it arrives, and survives being written in every syntax.
func fuzz(f *testing.F, syntax rdf.Syntax, seeds ...string) {
	for seed := range 20 {
		d, _ := carried(syntax, rdftest.Description().Example(seed))
		d.Graph = d.Graph[:min(len(d.Graph), 7)]
		f.Add(rdftest.Write(f, syntax, rdf.WriteOptions{Prefixes: rdftest.Prefixes()}, d))
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	options := rdf.ReadOptions{Base: "http://example.org/a/b?q", Prefixes: prefixes}
	f.Fuzz(func(t *testing.T, document string) {
		g, err := read(document, syntax, options)
		slow, slowErr := rdf.ReadGraph(iotest.OneByteReader(strings.NewReader(document)), syntax, options)
		require.Equal(t, g, slow)
		if err != nil {
			var fault, slowFault *rdf.SyntaxError
			require.ErrorAs(t, err, &fault)
			require.ErrorAs(t, slowErr, &slowFault)
			require.Equal(t, [2]int{fault.Line, fault.Column}, [2]int{slowFault.Line, slowFault.Column})
			require.Positive(t, min(fault.Line, fault.Column))
			return
		}
		if (syntax == rdf.JSONLD || syntax == rdf.OSLCJSON) && document[0] == '{' && document[1] != 0 {
			require.True(t, json.Valid([]byte(document)))
		}
		for _, triple := range g {
			same, ok := rdf.Turtle.Carries(triple)
			require.True(t, ok && same == triple, "%v is not sound", triple)
		}
		requireRoundTrips(t, rdf.WriteOptions{Prefixes: rdftest.Prefixes(), Indent: len(g)%2 == 0}, rdf.Description{Graph: g})
	})
}

func FuzzTurtle(f *testing.F) {
	fuzz(f, rdf.Turtle, `@base <../x>. PREFIX : <#> @prefix a.b: <//h/>. # note
		[ a :T ] :p\-%41.x ( 1 -2.0 +.3e4 true () [] ), '''a''b'''@en-GB, "\u00e9\t"^^a.b:c;; :q _:b.c .`, "\xFF\xFE<\x00>\x00")
}

func FuzzNTriples(f *testing.F) {
	fuzz(f, rdf.NTriples, "_:a<a:\\u0070>\"\\U0001F600\"@en. # note\r\n")
}

func FuzzNQuads(f *testing.F) {
	fuzz(f, rdf.NQuads, "<a:s> <a:p> \"1\"^^<a:t> _:g .\n_:s <a:p> _:o <a:g> .")
}

func FuzzRDFXML(f *testing.F) {
	fuzz(f, rdf.RDFXML,
		`<?xml version="1.0" encoding="latin1"?><!DOCTYPE r SYSTEM "r" [<!ENTITY a "x&#38;#60;"><!ENTITY b '<ex:p ex:q="&a;"/>'><!ELEMENT r ANY>]>`+
			inNode(`&b;<rdf:li rdf:ID="i" xml:lang="en"><![CDATA[<]]>&a;<!-- c --></rdf:li>`),
		inNode(`<ex:p rdf:parseType="Literal"><ex:b xmlns="a:" c='"'><?p i?><i/></ex:b></ex:p><ex:q rdf:parseType="Resource" xml:base="../"/>`),
		inNode(`<ex:p rdf:parseType="Collection"><ex:T rdf:nodeID="n" rdf:type="#T"/><ex:T rdf:about=""/></ex:p>`))
}

func FuzzJSONLD(f *testing.F) {
	fuzz(f, rdf.JSONLD,
		`{"@context":{"@vocab":"#","@base":"../","@language":"en","id":"@id","l":{"@container":"@list"},"r":{"@reverse":"a:r","@type":"@id"}},
			"id":"x","l":[1,[2.5e1]],"r":"y","@nest":{"n":{"@set":["s",null]}},"@included":[{"@type":"T"}],"@reverse":{"v":{}}}`,
		`{"@context":[null,{"@version":1.1,"@protected":true,"T":{"@id":"a:T","@context":{"@propagate":true,"p":"a:q"}},
			"p":{"@id":"a:p","@container":["@graph","@id"],"@context":null}}],"p":{"_:g":{"a:p":true}},"@graph":{"@type":"T","a:p":{"@list":[]}}}`,
		`{"@context":{"@vocab":"a:","i":{"@container":"@index","@index":"k"},"t":{"@container":"@type"},"g":{"@container":"@language"}},
			"i":{"x":{}},"t":{"T":"a:o","@none":{}},"g":{"de":["\ud83d\ude00"]},"v":{"@value":1.0,"@type":"`+xsdNS+`decimal"}}`)
}

func FuzzOSLCJSON(f *testing.F) {
	fuzz(f, rdf.OSLCJSON, `[{"rdf:about":"","ex:p":[null,-1.5e3,{"rdf:resource":"x","dcterms:title":"\u00e9"},{"ex:q":false}]}]`)
}
