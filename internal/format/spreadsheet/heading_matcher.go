package spreadsheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/base/lenient"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// uriProperty stands for the column that holds each row's own URI.
const uriProperty rdf.IRI = "@id"

// A rank says how closely a heading matches a property. Of two columns for one
// property the lower rank gets it.
type rank uint8

const (
	assigned rank = iota // by the user
	byIRI                // as a URI or a prefixed name
	byTool               // as the sheet's tool uses it
	byLabel
	byName
	byPlural // singular for plural, or the reverse
	byAlias
	withRemark  // any of these, with a remark in brackets
	byUsage     // as tools commonly use it
	byAttribute // as an earlier import has named a custom property
	unmatched
)

type match struct {
	property rdf.IRI
	rank     rank
	order    int // among those of one rank
	role     tools.Role
	isLink   bool // its cells name rows, whatever its property
}

// ownHeadings are those of the columns that a shape hides or lacks.
var ownHeadings = map[rdf.IRI]string{
	uriProperty: "URI", vocab.RDFType: "Resource type", vocab.OSLCServiceProvider: "Service provider", vocab.OwnFormerIdentifier: "Former identifier",
}

// A headingMatcher finds the property that a heading means, among those of some shapes.
type headingMatcher struct {
	schema *shapes.Schema
	shapes []*shapes.Shape
	folded map[string]match
	titled map[string]rdf.IRI // the attributes, which may differ only in punctuation
}

func newHeadingMatcher(s *shapes.Schema, types []*shapes.Shape) *headingMatcher {
	n := &headingMatcher{s, types, map[string]match{}, map[string]rdf.IRI{}}
	for property, heading := range ownHeadings {
		n.add(heading, match{property: property, rank: byLabel})
	}
	n.add("Resource types", match{property: vocab.RDFType, rank: byLabel})
	aliases := tools.Known().Aliases
	for alias := range aliases[tools.Name(uriProperty)].All() {
		n.add(alias, match{property: uriProperty, rank: byAlias})
	}
	for _, p := range n.properties() {
		n.add(p.Heading(), match{property: p.Definition, rank: byLabel})
		n.add(p.Title, match{property: p.Definition, rank: byAlias})
		n.add(p.Name, match{property: p.Definition, rank: byName})
		for _, name := range [...]string{p.Heading(), p.Name} {
			n.add(name+"s", match{property: p.Definition, rank: byPlural})
			if p.Many && !strings.HasSuffix(name, "ies") && (p.IsPerson() || !p.IsLink()) {
				n.add(strings.TrimSuffix(name, "s"), match{property: p.Definition, rank: byPlural})
			}
		}
		for alias := range aliases[tools.Name(p.Definition)].All() {
			n.add(alias, match{property: p.Definition, rank: byAlias})
		}
	}
	for _, shape := range types {
		for _, p := range shape.Properties {
			if p.IsAttribute {
				n.titled[p.Title] = cmp.Or(n.titled[p.Title], p.Definition)
				n.add(p.Title, match{property: p.Definition, rank: byAttribute, order: 1})
				n.add(p.Name, match{property: p.Definition, rank: byAttribute, order: 1})
			}
		}
		if shape.Workflow != nil && !shape.Workflow.Optional {
			n.add("status", match{property: shape.Workflow.Property, rank: byAlias})
			n.add("state", match{property: shape.Workflow.Property, rank: byAlias})
		}
	}
	return n
}

func (n *headingMatcher) add(name string, m match) {
	key := lenient.Fold(name)
	if old, taken := n.folded[key]; key != "" && (!taken || m.rank < old.rank) {
		n.folded[key] = m
	}
}

// properties returns those of the shapes that a column can fill, each once, without the attributes.
func (n *headingMatcher) properties() (all []*shapes.Property) {
	for _, shape := range n.shapes {
		for _, p := range shape.Properties {
			known := func(other *shapes.Property) bool {
				return other.Definition == p.Definition && other.Heading() == p.Heading()
			}
			if ownHeadings[p.Definition] == "" && !p.IsAttribute && !isDerived(n.schema, p.Definition) && !slices.ContainsFunc(all, known) {
				all = append(all, p)
			}
		}
	}
	return all
}

// property returns what the shapes say of a property, or else any shape, or nil.
func (n *headingMatcher) property(definition rdf.IRI) *shapes.Property {
	for _, shape := range n.shapes {
		if p := shape.Property(definition); p != nil {
			return p
		}
	}
	return n.schema.Property(definition)
}

// isDerived reports whether the server computes a property, so that a cell cannot set it.
func isDerived(s *shapes.Schema, property rdf.IRI) bool {
	switch property {
	case vocab.OSLCInstanceShape, vocab.OSLCShortID, vocab.OSLCScore, vocab.OSLCOrder,
		vocab.CMState, vocab.CMOpen, vocab.CMClosed, vocab.CMInProgress, vocab.CMInProgress2, vocab.OwnChild:
		return true
	}
	p := s.Property(property)
	return p != nil && p.Computed || shapes.IsApprovalProperty(property)
}

var remark = regexp.MustCompile(`\s*[(\[][^()\[\]]*[)\]]$`)

func (n *headingMatcher) match(heading string) match {
	if iri, ok := n.spelled(heading); ok {
		return match{property: iri, rank: byIRI}
	}
	whole, isKnown := n.folded[lenient.Fold(heading)]
	if isKnown && whole.rank != byAttribute {
		return whole
	}
	if m, ok := n.folded[lenient.Fold(remark.ReplaceAllString(lenient.NormalizeCode(heading), ""))]; ok && m.rank != byAttribute {
		return match{property: m.property, rank: withRemark}
	}
	if property := n.titled[heading]; property != "" && isKnown {
		return match{property: property, rank: byAttribute}
	} else if isKnown {
		return whole
	}
	return match{rank: unmatched}
}

// spelled parses a text as an IRI or a prefixed name.
func (n *headingMatcher) spelled(text string) (rdf.IRI, bool) {
	if iri, ok := asURI(text); ok {
		return iri, true
	}
	prefix, name, _ := strings.Cut(text, ":")
	namespace, ok := n.schema.Prefixes[prefix]
	if !ok {
		namespace, ok = n.schema.Prefixes[strings.ToLower(prefix)]
	}
	if !ok || !localName.MatchString(name) {
		return "", false
	}
	for _, p := range n.properties() {
		if naming.Namespace(p.Definition) == namespace && naming.SameName(naming.LocalName(p.Definition), name) {
			return p.Definition, true
		}
	}
	return rdf.IRI(namespace + name), true
}

var (
	localName = regexp.MustCompile(`^[\pL_][\pL\pM\pN_.-]*$`)
	inAngles  = regexp.MustCompile("^<((?:[a-zA-Z][a-zA-Z0-9+.-]*:)[^\\x00- <>\"{}|\\\\^`]*)>$")
)

// asURI returns a text as a URI, if it is clearly one or holds one in angle brackets.
func asURI(text string) (rdf.IRI, bool) {
	if parts := inAngles.FindStringSubmatch(text); parts != nil {
		return rdf.IRI(parts[1]), true
	}
	return rdf.IRI(text), naming.IsURI(text)
}

// CustomProperty returns the property for a heading that no shape knows:
// custom:riskLevel for "Risk level", "RISK_LEVEL" and "riskLevel" alike.
func CustomProperty(heading string) rdf.IRI {
	var name []rune
	var last rune
	for _, r := range lenient.NormalizeCode(heading) {
		startsWord := !isNameChar(last) || unicode.IsUpper(r) && unicode.IsLower(last)
		last = r
		if isNameChar(r) && startsWord && len(name) > 0 {
			name = append(name, unicode.ToUpper(r))
		} else if isNameChar(r) {
			name = append(name, unicode.ToLower(r))
		}
	}
	text := cmp.Or(string(name), fmt.Sprintf("%X", heading))
	if len(name) == 0 || !unicode.IsLetter(name[0]) { // as a name in XML must begin
		text = "column" + text
	}
	return rdf.IRI(vocab.Custom + text)
}

// isNameChar reports whether a rune is a letter, digit or mark, except for the three letters of Latin-1 that XML forbids in a name.
func isNameChar(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && !strings.ContainsRune("ªµº", r)
}
