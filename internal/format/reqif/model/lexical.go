package model

import (
	"crypto/sha256"
	"encoding/hex"
	"regexp"
	"strings"

	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Digest returns 16 hex digits that stand for some texts.
func Digest(texts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(texts, "\x00")))
	return hex.EncodeToString(sum[:8])
}

var notInID = regexp.MustCompile(`[^A-Za-z0-9_.-]+`)

// validID returns an identifier as an xsd:ID. An invalid one always gives the same, so later files still match.
func validID(id string) string {
	id = strings.TrimSpace(id)
	if _, local, _ := xmltext.SplitIRI("urn:x#" + id); local == id {
		return id
	}
	return "_" + notInID.ReplaceAllString(id, "-") + "-" + Digest(id)[:8]
}

// flag returns "true", "false" or "".
func flag(text string) string {
	valid, _ := Lexical(Boolean, text)
	return valid
}

// Datatype returns the datatype of the literals of a kind.
func (k Kind) Datatype() rdf.IRI {
	switch k {
	case Boolean:
		return vocab.XSDBoolean
	case Date:
		return vocab.XSDDateTime
	case Integer:
		return vocab.XSDInteger
	case Real:
		return vocab.XSDDouble
	case XHTML:
		return vocab.RDFXMLLiteral
	}
	return vocab.XSDString
}

// lexicalForms are those of XSD 1.0, within what libxml2 reads.
var lexicalForms = map[Kind]*regexp.Regexp{
	Date:    regexp.MustCompile(`^\d{4}-\d\d-\d\dT([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,12})?(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))?$`),
	Integer: regexp.MustCompile(`^[+-]?\d{1,24}$`),
	Real:    regexp.MustCompile(`^([+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$`),
}

var (
	infinity = strings.NewReplacer("+Infinity", "INF", "Infinity", "INF", "+INF", "INF")
	dateZone = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)?$`)
)

// Lexical returns a boolean, a date or a number as the schema wants it, or "" and false.
func Lexical(kind Kind, text string) (string, bool) {
	text = strings.TrimSpace(text)
	if kind == Boolean {
		if term, ok := lenient.YesOrNo(text); ok && text != "" {
			return literal.OfBool(literal.IsTrue(term)).Value(), true
		}
		return "", false
	}
	isValid := func(text string) bool {
		return lexicalForms[kind].MatchString(text) && (kind != Date || literal.Valid(text, vocab.XSDDateTime) && !strings.HasPrefix(text, "0000"))
	}
	if isValid(text) {
		return text, true
	}
	if term, ok := lenient.Value(text, kind.Datatype()); ok {
		text = lenient.TrimZeroFraction(term).Value()
	}
	text = dateZone.ReplaceAllString(infinity.Replace(text), "${1}T00:00:00${2}")
	if isValid(text) {
		return text, true
	}
	return "", false
}
