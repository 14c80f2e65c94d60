package sparql

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A resultLayout says how a format is written.
type resultLayout struct {
	mediaType  string
	appendHead func(b []byte, variables []string) []byte
	// appendKey appends what comes before a variable's term. It is nil for a table, which has a
	// field for an unbound variable too.
	appendKey  func(b []byte, variable string) []byte
	appendTerm func(b []byte, term rdf.Term) []byte

	betweenSolutions, beforeSolution, betweenTerms, afterSolution, end string
	beforeBoolean, afterBoolean                                        string
}

const (
	resultsNamespace = "http://www.w3.org/2005/sparql-results#"
	xmlResultsStart  = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<sparql xmlns="` + resultsNamespace + `">` + "\n"
)

var resultLayouts = [...]*resultLayout{
	JSON: {
		mediaType:  "application/sparql-results+json",
		appendHead: appendJSONHead, appendKey: appendJSONKey, appendTerm: appendJSONTerm,
		betweenSolutions: ",", beforeSolution: "\n{", betweenTerms: ",", afterSolution: "}", end: "\n]}}\n",
		beforeBoolean: `{"head":{},"boolean":`, afterBoolean: "}\n",
	},
	XML: {
		mediaType:  "application/sparql-results+xml",
		appendHead: appendXMLHead, appendKey: appendXMLKey, appendTerm: appendXMLTerm,
		beforeSolution: "<result>", afterSolution: "</result>\n", end: "</results>\n</sparql>\n",
		beforeBoolean: xmlResultsStart + "<head/>\n<boolean>", afterBoolean: "</boolean>\n</sparql>\n",
	},
	CSV: {
		mediaType:  "text/csv",
		appendHead: appendCSVHead, appendTerm: appendCSVTerm,
		betweenTerms: ",", afterSolution: "\r\n",
		beforeBoolean: "_askResult\r\n", afterBoolean: "\r\n",
	},
	TSV: {
		mediaType:  "text/tab-separated-values",
		appendHead: appendTSVHead, appendTerm: appendTSVTerm,
		betweenTerms: "\t", afterSolution: "\n",
		beforeBoolean: "?_askResult\n", afterBoolean: "\n",
	},
}

func (f Format) layout() *resultLayout {
	if int(f) >= len(resultLayouts) {
		return nil
	}
	return resultLayouts[f]
}

// appendBlankLabel appends the label that N-Triples gives a blank node, without its "_:".
func appendBlankLabel(b []byte, blank rdf.Term) []byte { return append(b, blank.String()[2:]...) }

var unescapedJSONBytes = charset.Between(' ', '~', `"\`)

// appendQuoted appends a string of JSON, which is also one of Turtle.
func appendQuoted(b []byte, text string) []byte {
	if unescapedJSONBytes.Covers(text) {
		return append(append(append(b, '"'), text...), '"')
	}
	b, _ = jsontext.AppendQuote(b, text) // it replaces invalid UTF-8, and then reports it
	return b
}

func appendJSONHead(b []byte, variables []string) []byte {
	b = append(b, `{"head":{"vars":[`...)
	for i, name := range variables {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendQuoted(b, name)
	}
	return append(b, `]},"results":{"bindings":[`...)
}

func appendJSONKey(b []byte, variable string) []byte { return append(appendQuoted(b, variable), ':') }

func appendJSONTerm(b []byte, term rdf.Term) []byte {
	switch {
	case term.IsIRI():
		return append(appendQuoted(append(b, `{"type":"uri","value":`...), term.Value()), '}')
	case term.IsBlank():
		return append(appendBlankLabel(append(b, `{"type":"bnode","value":"`...), term), `"}`...)
	}
	b = appendQuoted(append(b, `{"type":"literal","value":`...), term.Value())
	if language := term.Language(); language != "" {
		b = appendQuoted(append(b, `,"xml:lang":`...), language)
	} else if datatype := term.Datatype(); datatype != vocab.XSDString {
		b = appendQuoted(append(b, `,"datatype":`...), string(datatype))
	}
	return append(b, '}')
}

func appendXMLHead(b []byte, variables []string) []byte {
	b = append(b, xmlResultsStart+"<head>"...)
	for _, name := range variables {
		b = append(xmltext.AppendAttribute(append(b, `<variable name="`...), name), `"/>`...)
	}
	return append(b, "</head>\n<results>\n"...)
}

func appendXMLKey(b []byte, variable string) []byte {
	return append(xmltext.AppendAttribute(append(b, `<binding name="`...), variable), `">`...)
}

func appendXMLTerm(b []byte, term rdf.Term) []byte {
	switch {
	case term.IsIRI():
		return append(xmltext.AppendText(append(b, "<uri>"...), term.Value()), "</uri></binding>"...)
	case term.IsBlank():
		return append(appendBlankLabel(append(b, "<bnode>"...), term), "</bnode></binding>"...)
	}
	b = append(b, "<literal"...)
	if language := term.Language(); language != "" {
		b = append(xmltext.AppendAttribute(append(b, ` xml:lang="`...), language), '"')
	} else if datatype := term.Datatype(); datatype != vocab.XSDString {
		b = append(xmltext.AppendAttribute(append(b, ` datatype="`...), string(datatype)), '"')
	}
	return append(xmltext.AppendText(append(b, '>'), term.Value()), "</literal></binding>"...)
}

func appendCSVHead(b []byte, variables []string) []byte {
	for i, name := range variables {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendCSVField(b, name)
	}
	return append(b, "\r\n"...)
}

func appendCSVTerm(b []byte, term rdf.Term) []byte {
	if term.IsBlank() {
		return appendBlankLabel(append(b, "_:"...), term)
	}
	return appendCSVField(b, term.Value())
}

var unquotedCSVBytes = charset.Between(0, 0xFF, "\",\r\n")

func appendCSVField(b []byte, text string) []byte {
	if !utf8.ValidString(text) {
		text = string([]rune(text))
	}
	if unquotedCSVBytes.Covers(text) {
		return append(b, text...)
	}
	b = append(b, '"')
	for {
		before, after, found := strings.Cut(text, `"`)
		b = append(append(b, before...), '"')
		if !found {
			return b
		}
		b, text = append(b, '"'), after
	}
}

func appendTSVHead(b []byte, variables []string) []byte {
	for i, name := range variables {
		if i > 0 {
			b = append(b, '\t')
		}
		b = append(b, '?')
		for _, c := range name {
			if c < ' ' {
				c = utf8.RuneError
			}
			b = utf8.AppendRune(b, c)
		}
	}
	return append(b, '\n')
}

var (
	unescapedIRIBytes = charset.Between('!', '~', "<>\"{}|^`\\")
	turtleLanguage    = regexp.MustCompile(`^[a-zA-Z]+(-[a-zA-Z0-9]+)*$`)
	turtleDouble      = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)[eE][+-]?\d+$`)
)

func appendTSVTerm(b []byte, term rdf.Term) []byte {
	text, datatype := term.Value(), term.Datatype()
	switch {
	case term.IsIRI() && unescapedIRIBytes.Covers(text):
		return append(append(append(b, '<'), text...), '>')
	case !term.IsLiteral():
		return append(b, term.String()...)
	case isBareInTurtle(text, datatype):
		return append(b, text...)
	}
	b = appendQuoted(b, text)
	switch language := term.Language(); {
	case language != "" && turtleLanguage.MatchString(language):
		return append(append(b, '@'), language...)
	case language != "":
		return append(b, "@und"...) // BCP 47's tag for an unknown language
	case datatype != vocab.XSDString:
		return appendTSVTerm(append(b, "^^"...), datatype.Term())
	}
	return b
}

// isBareInTurtle reports whether Turtle reads text without quotes as a literal of the datatype.
func isBareInTurtle(text string, datatype rdf.IRI) bool {
	switch datatype {
	case vocab.XSDInteger:
		return literal.IsDigits(strings.TrimPrefix(text, "-"))
	case vocab.XSDDecimal:
		whole, fraction, _ := strings.Cut(strings.TrimPrefix(text, "-"), ".")
		return literal.IsDigits(whole) && literal.IsDigits(fraction)
	case vocab.XSDDouble:
		return turtleDouble.MatchString(text)
	case vocab.XSDBoolean:
		return text == "true" || text == "false"
	}
	return false
}
