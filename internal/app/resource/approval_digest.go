package resource

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// TextDigest returns a hash of what an approval of the resource covers.
func (r *Resource) TextDigest() string {
	return textDigest(r.TextProperties(), func(property rdf.IRI) []rdf.Term { return slices.Collect(r.Graph.Objects(r.Subject(), property)) })
}

// TextProperties returns the properties that an approval covers or, for a type without approvals, the title and the description.
func (r *Resource) TextProperties() []rdf.IRI {
	if approval := r.Shape.Approval(); approval != nil {
		return append(slices.Clip(approval.Covers), terms.OwnChangedFile)
	}
	return []rdf.IRI{r.Shape.TitleProperty(), vocab.DCDescription}
}

// textDigest hashes the values of some properties. Digests are stored, so the result must never change.
func textDigest(properties []rdf.IRI, valuesOf func(rdf.IRI) []rdf.Term) string {
	var texts []string
	for _, property := range properties {
		for _, v := range valuesOf(property) {
			if text := canonicalText(v); text != "" {
				texts = append(texts, string(property)+" "+text)
			}
		}
	}
	slices.Sort(texts)
	sum := sha256.Sum256([]byte(strings.Join(texts, "\n")))
	return hex.EncodeToString(sum[:16])
}

// canonicalText returns a value without what clients change when they only send it back: its datatype and language,
// white space, escapes, namespaces, and bare wrappers. Other markup counts, since a picture or a deletion has meaning.
func canonicalText(v rdf.Term) string {
	text := v.Value()
	if literal.IsMarkup(v) && strings.ContainsAny(text, "<&") {
		text = canonicalMarkup(text)
	}
	return strings.Join(strings.Fields(text), " ")
}

func canonicalMarkup(markup string) string {
	decoder := xml.NewDecoder(strings.NewReader("<div>" + markup + "</div>"))
	decoder.Entity = xml.HTMLEntity
	var text strings.Builder
	var ends []string
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			return markup
		}
		switch token := token.(type) {
		case xml.StartElement:
			start, end := canonicalTags(token)
			text.WriteString(start)
			ends = append(ends, end)
		case xml.EndElement:
			text.WriteString(ends[len(ends)-1])
			ends = ends[:len(ends)-1]
		case xml.CharData:
			text.Write(token)
		}
	}
}

// canonicalTags returns what stands for an element's start and end, between characters that no XML has.
func canonicalTags(element xml.StartElement) (start, end string) {
	var attributes []string
	for _, a := range element.Attr {
		if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
			attributes = append(attributes, a.Name.Local+"="+a.Value)
		}
	}
	switch name := element.Name.Local; {
	case attributes == nil && name == "span":
		return "", ""
	case attributes == nil && (name == "div" || name == "p" || name == "br"):
		return " ", " "
	default:
		slices.Sort(attributes)
		return "\x01" + name + "\x02" + strings.Join(attributes, "\x02") + "\x03", "\x01\x03"
	}
}
