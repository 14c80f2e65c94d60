package rdf_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestJSONLiteralsAreCanonical(t *testing.T) {
	for written, want := range map[string]string{
		`{"b": [1.0, -0, 1e21, 1E-7, 0.000001, 100e-2], "a": null}`: `{"a":null,"b":[1,0,1e+21,1e-7,0.000001,1]}`,
		`{"\uFB33": 1, "\uD83D\uDE00": 2, "": 3}`:                   "{\"\":3,\"\U0001F600\":2,\"\uFB33\":1}",
		`"\u0008\u001F\/<\u007F\u2028\"\\"`:                         "\"\\b\\u001f/<\u007F\u2028\\\"\\\\\"",
		`{"@context": 1, "@language": "no tag"}`:                    `{"@context":1,"@language":"no tag"}`,
		`null`:                                                      `null`,
		`[]`:                                                        `[]`,
	} {
		g := rdf.Graph{{Subject: rdf.IRI("a:s").Term(), Predicate: "a:p", Object: rdf.Typed(want, vocab.RDF+"JSON")}}
		for _, document := range []string{
			`{"@id": "a:s", "a:p": {"@type": "@json", "@value": ` + written + `}}`,
			`{"@context": {"p": {"@id": "a:p", "@type": "@json"}}, "@id": "a:s", "p": ` + written + `}`,
			`{"@context": {"json": "@json", "p": {"@id": "a:p", "@type": "json"}}, "@id": "a:s", "p": ` + written + `}`,
			rdftest.Write(t, rdf.JSONLD, rdf.WriteOptions{}, rdf.Description{Graph: g}),
		} {
			assert.Equal(t, g, rdftest.Read(t, rdf.JSONLD, document), document)
		}
	}
}

func TestValidJSONLDThatTheSuiteLacks(t *testing.T) {
	for members, want := range map[string]string{
		`"a:p": {"@value": "x", "@language": "ar", "@direction": "rtl"}`:                            `"x"@ar`,
		`"a:p": {"@value": "x", "@language": null, "@direction": null, "@type": null}`:              `"x"`,
		`"@context": {"p": {"@id": "a:p", "@container": null, "@type": null}}, "p": "x"`:            `"x"`,
		`"@context": {"@comment": ["ignored"], "p": "a:p"}, "p": "x"`:                               `"x"`,
		`"@context": [{"id": "@id"}, {"p": {"@id": "a:p", "@type": "id"}}], "p": "a:o"`:             `<a:o>`,
		`"@context": {"p": {"@id": "a:p", "@type": "@json", "@container": "@list"}}, "p": [1, 2.0]`: `("[1,2]"^^<` + vocab.RDF + `JSON>)`,
	} {
		rdftest.Same(t, rdftest.Read(t, rdf.Turtle, "<a:s> <a:p> "+want+" ."), rdftest.Read(t, rdf.JSONLD, `{"@id": "a:s", `+members+`}`))
	}
}

func TestInvalidDirectionsAndJSONLiterals(t *testing.T) {
	for object, reason := range map[string]string{
		`{"@value": "x", "@direction": "up"}`:                  `"ltr" or "rtl"`,
		`{"@value": "x", "@direction": "ltr", "@type": "a:t"}`: "no @type beside",
		`{"@value": {}, "@type": "@json", "@language": "en"}`:  "no @type beside",
		`{"@value": {"a": 1, "a": 2}, "@type": "@json"}`:       "only once",
		`{"@value": 1e999, "@type": "@json"}`:                  "a double can hold",
	} {
		_, err := read(`{"a:p": `+object+`}`, rdf.JSONLD, rdf.ReadOptions{})
		require.ErrorContains(t, err, reason, object)
	}
}
