package rdftest

import (
	"strconv"
	"strings"

	"pgregory.net/rapid"

	"oslcd/rdf"
)

const (
	rdfNS     = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	xsdNS     = "http://www.w3.org/2001/XMLSchema#"
	dctermsNS = "http://purl.org/dc/terms/"
	exampleNS = "http://example.org/ns#"
)

// Prefixes returns prefixes for some of the namespaces that the generators use.
// Some prefixes, such as "urn", are also the schemes of generated IRIs.
func Prefixes() map[string]string {
	return map[string]string{
		"rdf": rdfNS, "xsd": xsdNS, "dcterms": dctermsNS, "ex": exampleNS,
		"urn": "urn:example:", "ns1": "http://example.org/a/", "http": "http://example.org/?q=",
	}
}

func joined(pieces *rapid.Generator[string], most int) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(pieces, 0, most), func(s []string) string { return strings.Join(s, "") })
}

func oneOf(choices ...string) *rapid.Generator[string] { return rapid.SampledFrom(choices) }

// Text generates valid UTF-8 with many characters that some syntax must escape or cannot represent.
func Text() *rapid.Generator[string] {
	return joined(rapid.OneOf(oneOf(
		"a", "Word", " ", "  ", "\n", "\r", "\r\n", "\t", `"`, `"""`, "'", `\`, `\u0041`, "<", ">", "&", "&amp;",
		"]]>", "<!--", "<b>", "</b>", "é", "日本", "😀", "\u0085", "\u2028", "\uFEFF", "\uFFFD", "\uFFFF", "\x00", "\x1B",
		"\x7F", "@id", "_:b", "{", "#", "%", ".",
	), rapid.StringN(1, 3, -1)), 6)
}

// IRI generates absolute IRIs, many of which are awkward to abbreviate.
func IRI() *rapid.Generator[rdf.IRI] {
	namespaces := oneOf(exampleNS, dctermsNS, "http://example.org/a/", "http://example.org/?q=", "https://bücher.example/",
		"http://[::1]:80/", "urn:example:", "urn:other:", "ex:", "mailto:", "HTTP://EXAMPLE.org/", rdfNS)
	locals := joined(oneOf("a", "name", "B", "1", "_", "-", ".", "/", "/../", ":", "%C3%A9", "é", "日本", "😀", "&", "'", "(", "~", "@", "?"), 3)
	return rapid.Custom(func(t *rapid.T) rdf.IRI {
		return rdf.IRI(namespaces.Draw(t, "namespace") + locals.Draw(t, "local"))
	})
}

// Predicate generates properties. Not every syntax has a name for all of them;
// see [rdf.Syntax.Carries].
func Predicate() *rapid.Generator[rdf.IRI] {
	usual := rapid.SampledFrom([]rdf.IRI{
		exampleNS + "p", exampleNS + "q", rdfNS + "type", dctermsNS + "title", "http://other.example/terms/r",
		rdfNS + "value", rdfNS + "first", rdfNS + "rest", rdfNS + "_1", rdfNS + "li", rdfNS + "about", rdfNS + "resource",
	})
	return rapid.OneOf(usual, usual, IRI())
}

// Literal generates literals of every form, valid for their datatype or not.
func Literal() *rapid.Generator[rdf.Term] {
	typed := func(lexical *rapid.Generator[string], datatype *rapid.Generator[rdf.IRI]) *rapid.Generator[rdf.Term] {
		return rapid.Custom(func(t *rapid.T) rdf.Term {
			return rdf.Typed(lexical.Draw(t, "lexical"), datatype.Draw(t, "datatype"))
		})
	}
	values := oneOf("0", "7", "-7", "-0", "+7", "007", "1.50", "-0.0", ".5", "5.", "1e3", "1.5E0", "INF", "true", "false", "TRUE", "",
		"123456789012345678901234567890", "2026-01-02T03:04:05+01:00")
	datatypes := rapid.SampledFrom([]rdf.IRI{xsdNS + "integer", xsdNS + "decimal", xsdNS + "double", xsdNS + "boolean", xsdNS + "int", xsdNS + "dateTime"})
	tagged := rapid.Custom(func(t *rapid.T) rdf.Term {
		return rdf.LangString(Text().Draw(t, "text"), oneOf("en", "de-CH", "EN-us", "zh-Hant-TW", "x-1").Draw(t, "language"))
	})
	return rapid.OneOf(rapid.Map(Text(), rdf.String), tagged, typed(values, datatypes), typed(Text(), IRI()), XMLLiteral())
}

// XMLLiteral generates XML literals that are canonical, merely well-formed, or neither.
func XMLLiteral() *rapid.Generator[rdf.Term] {
	markup := joined(oneOf("text", " ", "\n", "&amp;", "&lt;", "&gt;", ">", "&#xD;", "&nbsp;", `"`, "'", "é", "<b>bold</b>", "<br></br>", "<br/>",
		`<a href="x?a&amp;b">link</a>`, `<i a="1" b="'é'"></i>`, `<i a="&lt;"></i>`, `<i a=">"></i>`,
		`<p xmlns="urn:p?a&amp;b" a=""><i xmlns="urn:i"><b></b></i><b></b></p>`, `<p xmlns="urn:p"><b xmlns=""></b></p>`,
		`<i b="1" a="2"></i>`, `<i a="'&quot;>&#x9;"></i>`, `<p xmlns="http://www.w3.org/1999/xhtml"><b>x</b></p>`,
		`<e:x xmlns:e="urn:e"></e:x>`, `<i xml:lang="de"></i>`, "<ex:x></ex:x>", "<!-- c -->", "<?p i?>", "<![CDATA[<]]>", "<b>", "&"), 3)
	return rapid.Map(markup, func(text string) rdf.Term { return rdf.Typed(text, rdfNS+"XMLLiteral") })
}

// Resource generates IRIs and blank nodes.
func Resource() *rapid.Generator[rdf.Term] {
	return rapid.OneOf(rapid.Map(IRI(), rdf.IRI.Term), rapid.Map(rapid.OneOf(oneOf("a", "b", "1", "#1", "_231", ""), Text()), rdf.Blank))
}

// Graph generates graphs with shared nodes, cycles, duplicates, lists and labelled links.
func Graph() *rapid.Generator[rdf.Graph] {
	return rapid.Custom(func(t *rapid.T) rdf.Graph {
		nodes := rapid.SampledFrom(rapid.SliceOfN(Resource(), 1, 16).Draw(t, "nodes"))
		objects := rapid.OneOf(nodes, Literal(), Resource())
		var g rdf.Graph
		for i := range rapid.IntRange(0, 30).Draw(t, "size") {
			subject, predicate, object := nodes.Draw(t, "subject"), Predicate().Draw(t, "predicate"), objects.Draw(t, "object")
			switch name := "made" + strconv.Itoa(i); rapid.IntRange(0, 11).Draw(t, "kind") {
			case 10:
				object = addList(&g, name, rapid.SliceOfN(objects, 0, 3).Draw(t, "items"))
			case 11:
				statement := rdf.Blank(name)
				g.Add(statement, rdfNS+"type", rdf.IRI(rdfNS+"Statement").Term())
				g.Add(statement, rdfNS+"subject", subject)
				g.Add(statement, rdfNS+"predicate", predicate.Term())
				g.Add(statement, rdfNS+"object", object)
				g.Add(statement, dctermsNS+"title", Literal().Draw(t, "label"))
			}
			g.Add(subject, predicate, object)
		}
		return g
	})
}

func addList(g *rdf.Graph, name string, items []rdf.Term) rdf.Term {
	head := rdf.IRI(rdfNS + "nil").Term()
	for i, item := range items {
		cell := rdf.Blank(name + "." + strconv.Itoa(i))
		g.Add(cell, rdfNS+"first", item)
		g.Add(cell, rdfNS+"rest", head)
		head = cell
	}
	return head
}

// Description generates a Graph with a subject: the zero Term, one of the graph's
// subjects, or an unrelated resource.
func Description() *rapid.Generator[rdf.Description] {
	return rapid.Custom(func(t *rapid.T) rdf.Description {
		g := Graph().Draw(t, "graph")
		subjects := []rdf.Term{{}, Resource().Draw(t, "unrelated")}
		for _, triple := range g {
			subjects = append(subjects, triple.Subject)
		}
		return rdf.Description{Subject: rapid.SampledFrom(subjects).Draw(t, "subject"), Graph: g}
	})
}
