package servertest

import (
	"encoding/json"
	"math/rand/v2"

	"oslcd/internal/base/terms"
)

// A Generator makes random bodies. Its values are those that formats easily lose or confuse.
type Generator struct {
	*rand.Rand
	Local string // a resource of the server
}

// Pick returns one of the choices.
func (m Generator) Pick(choices ...string) string { return choices[m.IntN(len(choices))] }

// Repeat joins up to a number of parts.
func (m Generator) Repeat(most int, part func() string) (text string) {
	for range m.IntN(most + 1) {
		text += part()
	}
	return text
}

// Text returns a text with characters that need escaping.
func (m Generator) Text() string {
	return m.Pick("Seal", "leaks", "Größe", "泵") + m.Repeat(3, func() string {
		return m.Pick(" ", "  ", ", ", "\n", "\r\n", "\t", "<b>", "</b>", "&amp;", "&", `"`, `'`, `\`, "]]>", "💧", "\u0001", "\u2028", "7", "true")
	})
}

// Quoted returns a text as a string of JSON and of Turtle.
func Quoted(text string) string {
	encoded, _ := json.Marshal(text)
	return string(encoded)
}

// TextLiteral returns the Turtle of a string, a text in a language, or XML.
func (m Generator) TextLiteral() string {
	return m.Pick(Quoted(m.Text()), Quoted(" "+m.Text())+m.Pick("@en", "@de-CH"), `"It <b>drips</b> &amp; <i/> more"^^rdf:XMLLiteral`, `"a < b"^^rdf:XMLLiteral`)
}

// Link returns an IRI.
func (m Generator) Link() string {
	return m.Pick(m.Local, m.Local+"#part", "https://other.example.org/1", "https://other.example.org/2?a=b&c=%20", "https://other.example.org/ü", "urn:x:3")
}

func (m Generator) value(depth int) string {
	switch m.IntN(6) {
	case 0:
		return m.TextLiteral()
	case 1:
		return "<" + m.Link() + ">"
	case 2:
		if depth < 3 {
			return "[ " + m.Repeat(3, func() string { return m.foreign(depth + 1) }) + "]"
		}
	case 3:
		return m.Pick(`""`, `" "`, `<#part>`, `<>`, `_:shared`, `( 1 "two" )`, `oslc_cm:Major`)
	}
	return m.Pick(`7`, `"7"`, `"007"^^xsd:int`, `1.50`, `1.5`, `1e3`, `12345678901234567890`, `true`, `"true"`, `"1"^^xsd:boolean`, `"x"^^ex:unit`,
		`"2026-03-01"^^xsd:date`, `"2026-03-01T10:30:00+01:00"^^xsd:dateTime`, `"2026-03-01T09:30:00.000123Z"^^xsd:dateTime`, `"soon"^^xsd:dateTime`)
}

func (m Generator) foreignProperty() string {
	return m.Pick("ex:a", "ex:b", "ex:title", "ex:Upper", "<https://second.example.org/a>", "<https://example.org/123>", "<urn:x:y>", "rdfs:seeAlso",
		"rdfs:member", "foaf:name", "<"+terms.CM1+"old>", "<"+terms.RM1+"validatedBy>", "<"+terms.JazzWorkItems+"com.acme.link>")
}

func (m Generator) foreign(depth int) string {
	return m.foreignProperty() + " " + m.value(depth) + " ; "
}

// labelled returns a link, with a label or without.
func (m Generator) labelled(property string) string {
	target := "<" + m.Link() + ">"
	return "<> " + property + " " + target + " .\n" + m.Repeat(1, func() string {
		return "[] a rdf:Statement ; rdf:subject <> ; rdf:predicate " + property + " ; rdf:object " + target + " ; " + m.Repeat(1, func() string { return "ex:weight 2 ; " }) +
			"dcterms:title " + m.TextLiteral() + " .\n"
	})
}

// ExtraTriples returns Turtle about <>: foreign properties, and labelled links of some properties.
func (m Generator) ExtraTriples(links ...string) string {
	return m.Pick("", `<#part> ex:a "inner"@en . _:shared ex:b 1 .`+"\n") + m.Repeat(5, func() string { return "<> " + m.foreign(0) + ".\n" }) +
		m.Repeat(4, func() string { return m.labelled(m.Pick(append(links, "ex:link")...)) })
}
