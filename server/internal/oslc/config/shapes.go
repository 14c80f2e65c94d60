package config

import (
	"net/http"
	"slices"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// The names of the shapes, which follow shapesPath. The last two are those of a query's result.
const (
	componentShape      rdf.IRI = "component"
	streamShape         rdf.IRI = "stream"
	baselineShape       rdf.IRI = "baseline"
	contributionShape   rdf.IRI = "contribution"
	configurationShape  rdf.IRI = "configuration"
	componentsShape     rdf.IRI = "components"
	configurationsShape rdf.IRI = "configurations"
)

type shape struct {
	class      rdf.IRI
	properties []property
}

type property struct {
	definition, occurs, valueType rdf.IRI
	writable                      bool // in a POST at least
	valueShape                    rdf.IRI
}

const (
	one, optional, many = vocab.OSLCExactlyOne, vocab.OSLCZeroOrOne, vocab.OSLCZeroOrMany
	link, markup        = vocab.OSLCResource, vocab.RDFXMLLiteral
)

var (
	commonProperties = []property{
		{vocab.RDFType, vocab.OSLCOneOrMany, link, false, ""},
		{vocab.DCTitle, optional, markup, true, ""},
		{vocab.DCDescription, optional, markup, true, ""},
		{vocab.OSLCServiceProvider, many, link, false, ""},
		{vocab.OSLCInstanceShape, optional, link, false, ""},
	}
	configurationProperties = slices.Concat(commonProperties, []property{
		{vocab.DCIdentifier, optional, vocab.XSDString, false, ""},
		{vocab.OSLCShortTitle, optional, markup, true, ""},
		{vocab.DCSubject, many, vocab.XSDString, true, ""},
		{vocab.DCCreated, optional, vocab.XSDDateTime, false, ""},
		{vocab.DCModified, optional, vocab.XSDDateTime, false, ""},
		{vocab.DCCreator, optional, link, false, ""},
		{terms.OSLCArchived, optional, vocab.XSDBoolean, true, ""},
		{terms.ConfigComponent, one, link, false, componentShape},
		{terms.ConfigAcceptedBy, many, link, false, ""},
		{terms.ConfigPreviousBaseline, optional, link, false, baselineShape},
		{terms.ConfigSelections, optional, link, false, ""},
	})

	allShapes = map[rdf.IRI]shape{
		componentShape: {terms.ConfigComponentClass, slices.Concat(commonProperties, []property{
			{vocab.DCIdentifier, optional, vocab.XSDString, true, ""},
			{terms.ConfigConfigurations, one, link, false, ""},
		})},
		streamShape: {terms.ConfigStreamClass, slices.Concat(configurationProperties, []property{
			{terms.ConfigBaselines, one, link, false, ""},
			{terms.ConfigAccepts, many, link, false, ""},
			{terms.ProvWasDerivedFrom, optional, link, false, baselineShape},
			{terms.ConfigBranch, optional, link, true, ""},
			{terms.ConfigContribution, many, vocab.OSLCAnyResource, true, contributionShape},
		})},
		baselineShape: {terms.ConfigBaselineClass, slices.Concat(configurationProperties, []property{
			{terms.ConfigStreams, one, link, false, ""},
			{terms.ConfigBaselineOfStream, one, link, false, streamShape},
			{terms.ConfigBranch, optional, link, false, ""},
			{terms.ConfigContribution, many, vocab.OSLCAnyResource, false, contributionShape},
		})},
		configurationShape: {terms.ConfigConfigurationClass, slices.Concat(configurationProperties, []property{
			{terms.ConfigBaselineOfStream, optional, link, false, streamShape},
			{terms.ConfigContribution, many, vocab.OSLCAnyResource, false, contributionShape},
		})},
		contributionShape: {terms.ConfigContributionClass, []property{
			{terms.ConfigConfiguration, one, link, true, configurationShape},
			{terms.ConfigContributionOrder, optional, vocab.XSDString, true, ""},
			{terms.ConfigOverrides, optional, link, true, ""},
		}},
		componentsShape:     {vocab.LDPDirectContainerClass, []property{{vocab.RDFSMember, many, link, false, componentShape}}},
		configurationsShape: {vocab.LDPDirectContainerClass, []property{{vocab.RDFSMember, many, link, false, configurationShape}}},
	}
)

func getShape(x *exchange.Exchange) error {
	name := rdf.IRI(x.Named.ByName("shape"))
	s, found := allShapes[name]
	if !found {
		return noSuchAddress(x)
	}
	out, err := negotiate(x)
	if err != nil {
		return err
	}
	d := response.NewDocument((shapesPath + name).Term(), vocab.OSLCResourceShapeClass)
	d.Text(vocab.DCTitle, naming.LocalName(s.class))
	d.Link(vocab.OSLCDescribes, s.class)
	for _, p := range s.properties {
		local := naming.LocalName(p.definition)
		node := d.Child(vocab.OSLCProperty, vocab.OSLCPropertyClass, shapesPath+name+"#"+rdf.IRI(local))
		node.Add(vocab.OSLCName, rdf.String(local))
		node.Link(vocab.OSLCPropertyDefinition, p.definition)
		node.Link(vocab.OSLCOccurs, p.occurs)
		node.Link(vocab.OSLCValueType, p.valueType)
		node.Add(vocab.OSLCReadOnly, literal.OfBool(!p.writable))
		if p.valueShape != "" {
			node.Link(vocab.OSLCValueShape, shapesPath+p.valueShape)
		}
		if p.definition == vocab.RDFSMember {
			node.Add(vocab.OSLCIsMemberProperty, literal.OfBool(true))
		}
	}
	return out.Send(http.StatusOK, *d.Description)
}
