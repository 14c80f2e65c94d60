package shapes_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestTermInWords(t *testing.T) {
	for term, want := range map[rdf.IRI]string{
		vocab.OwnFormerIdentifier: "Former identifier", vocab.Own + "formerURI": "Former URI", vocab.DCContributor: "Assignee",
		"urn:x:HTTPStatusCode": "HTTP status code", "urn:x:mirrorURLs": "Mirror URLs", "urn:x#risk_level-2": "Risk level 2",
		"http://x.example/gr%C3%B6%C3%9Fe/": "Größe", "urn:x:優先度": "優先度", "urn:x:planB": "Plan B", "urn:x:--": "Unnamed",
	} {
		assert.Equal(t, want, shapes.TermInWords(term))
	}
}

func TestABetterTitleLeavesTheHeadingOfExports(t *testing.T) {
	s := buildWith(t, `
		[] a oslc:ResourceShape ; oslc:describes ex:Risk ; oslc:property [ oslc:propertyDefinition dcterms:contributor ], [ oslc:propertyDefinition ex:risk_level ] .
		[] a oslc:ResourceShape ; oslc:describes ex:Part ; oslc:property [ oslc:propertyDefinition dcterms:contributor ; dcterms:title "Owner" ] .
		[] a oslc:ResourceShape ; oslc:describes oslc_cm:Task ; oslc:property [ oslc:propertyDefinition ex:assignee ] .`)
	for shape, want := range map[string]string{
		"Defect": "Assignee Contributors", "Risk": "Assignee Contributor", "Part": "Owner Owner",
		"Task": "Contributors Contributors", // which has an Assignee of its own
	} {
		p := s.ByName(shape).Property(vocab.DCContributor)
		assert.Equal(t, want, p.Title+" "+p.Heading(), shape)
	}
	level := s.PropertyNamed(s.Shapes, "Risk level")
	assert.Equal(t, "Risk level, Risk_level", level.Title+", "+level.Heading())
}
