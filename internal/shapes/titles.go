package shapes

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// TitleOf returns what people call a property or a class: its title in a shape, which may
// be nil, or else in any, or else its own name in words. It is never a prefixed name.
func (s *Schema) TitleOf(in *Shape, term rdf.IRI) string {
	if in != nil && in.Property(term) != nil {
		return in.Property(term).Title
	}
	if p := s.Property(term); p != nil {
		return p.Title
	}
	if shape := s.ByClass(term); shape != nil {
		return shape.Title
	}
	return TermInWords(term)
}

// termTitles has the terms whose local names would mislead, or read badly as words.
var termTitles = map[rdf.IRI]string{
	vocab.DCContributor:        "Assignee",
	vocab.OSLCShortID:          "Short identifier",
	vocab.OSLCPartOfDiscussion: "Discussion",
	vocab.FOAFMbox:             "E-mail",
	terms.OwnSHA256:            "SHA-256",
	terms.OwnReqIFIdentifier:   "ReqIF identifier",
	terms.OwnReqIFData:         "ReqIF data",
}

var (
	afterLowerCase = regexp.MustCompile(`([\p{Ll}\pN])(\p{Lu})`)     // as in formerURI
	afterAcronym   = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll}{2})`) // as in HTTPStatus, but not in URLs
	nameWord       = regexp.MustCompile(`[\pL\pM\pN]+`)
)

// TermInWords returns a title for a term that no shape describes: "Former identifier" for oslcd:formerIdentifier.
func TermInWords(term rdf.IRI) string {
	if title := termTitles[term]; title != "" {
		return title
	}
	name := naming.LocalName(rdf.IRI(strings.TrimRight(string(term), "#/:")))
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	words := nameWord.FindAllString(afterAcronym.ReplaceAllString(afterLowerCase.ReplaceAllString(name, "$1 $2"), "$1 $2"), -1)
	if words == nil {
		return "Unnamed"
	}
	for i, word := range words {
		if letters := []rune(word); i == 0 {
			letters[0] = unicode.ToUpper(letters[0])
			words[i] = string(letters)
		} else if len(letters) > 1 && unicode.IsLower(letters[1]) {
			words[i] = strings.ToLower(word)
		}
	}
	return strings.Join(words, " ")
}

// IsStandardTerm reports whether an IRI is a term of this server's vocabulary or of one that it builds on.
func IsStandardTerm(iri rdf.IRI) bool {
	namespace := naming.Namespace(iri)
	return namespace != string(iri) && (slices.Contains([]string{vocab.Own, vocab.Custom, vocab.DC, vocab.FOAF, vocab.RDF, vocab.RDFS, vocab.LDP, vocab.XSD}, namespace) ||
		strings.HasPrefix(namespace, "http://open-services.net/ns/") && strings.HasSuffix(namespace, "#"))
}

// Heading returns the heading of the property's column in an exported spreadsheet. Programs
// read that, so it stays when the property gets a better title.
func (p *Property) Heading() string { return cmp.Or(p.heading, p.Title) }

// setDefaultTitle names a property that its files do not name.
func (p *Property) setDefaultTitle() {
	if p.Title == "" {
		p.heading = inWords(naming.LocalName(p.Definition))
		p.Title = TermInWords(p.Definition)
	}
}

// separateTitles gives a property its heading as its title if another of its shape has that title, as a team's own "Assignee" may.
func separateTitles(shape *Shape) {
	for _, p := range shape.Properties {
		if p.heading != "" && slices.ContainsFunc(shape.Properties, func(other *Property) bool { return other != p && other.Title == p.Title }) {
			p.Title = p.heading
		}
	}
}
