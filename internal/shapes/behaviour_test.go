package shapes_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

const (
	// riskShape is a valid file to which a test can add triples.
	riskShape = `ex:s a oslc:ResourceShape ; oslc:describes ex:Risk ; oslc:property ex:pLink, ex:pLevel .
		ex:pLink oslc:propertyDefinition ex:link ; oslc:valueType oslc:Resource .
		ex:pLevel oslc:propertyDefinition ex:level ; oslc:valueType xsd:integer ; oslc:allowedValue 1, 2, 3 . `
	// riskWorkflow gives that shape a workflow.
	riskWorkflow = `ex:s oslcd:workflow ex:w .
		ex:w a oslcd:Workflow ; oslcd:initial ex:a ; oslcd:state ex:a, ex:b ; oslcd:action ex:go .
		ex:a rdfs:label "A" . ex:b rdfs:label "B" .
		ex:go oslc:propertyDefinition ex:actionGo ; oslcd:from ex:a ; oslcd:to ex:b . `
)

func TestABadDeclarationIsRefusedWithTheFileAndTheReason(t *testing.T) {
	extending := func(class string) string { return `[] a oslc:ResourceShape ; oslc:describes ` + class + ` ; ` }
	for _, c := range []struct {
		turtle string
		want   error
		names  string
	}{
		{`ex:s oslcd:workflow ex:nowhere .`, fault.NoSuchWorkflow, "ex:nowhere"},
		{`ex:s oslcd:worklow ex:w .`, fault.UnknownWorkflowTerm, "oslcd:workflow"},
		{`ex:pLink oslcd:columns () .`, fault.UnknownWorkflowTerm, "ex:link"},
		{`ex:p oslc:valueType xsd:integr .`, fault.UnknownDatatype, "xsd:integr"},
		{`ex:p oslc:valueType xsd:string, xsd:datetime .`, fault.UnknownDatatype, "xsd:datetime"},
		{`ex:p oslc:valueType rdf:XmlLiteral .`, fault.UnknownDatatype, "rdf:XmlLiteral"},
		{`ex:p oslc:valueType oslc:Ressource .`, fault.UnknownDatatype, "oslc:Ressource"},
		{`ex:p oslc:valueType <https://www.w3.org/2001/XMLSchema#date> .`, fault.UnknownDatatype, "https:"},
		{`ex:p oslc:valueType "xsd:date" .`, fault.UnknownDatatype, "xsd:date"},
		{`ex:p oslc:allowedValue "4"^^xsd:integr .`, fault.UnknownDatatype, "xsd:integr"},
		{`ex:w a oslcd:Workflow .`, fault.UnusedWorkflow, "ex:w"},
		{`ex:s oslcd:stateProperty ex:stage .`, fault.NeedsTerm, "oslcd:workflow"},
		{riskWorkflow + `ex:s oslcd:workflow ex:v .`, fault.NeedsExactlyOne, "oslcd:workflow"},
		{riskWorkflow + `ex:s oslcd:stateProperty "stage" .`, fault.NotALink, "oslcd:stateProperty"},
		{riskWorkflow + `ex:s oslcd:stateProperty ex:level .`, fault.BadStateProperty, "ex:level"},
		{riskWorkflow + `ex:s oslcd:stateProperty dcterms:identifier .`, fault.BadStateProperty, "dcterms:identifier"},
		{riskWorkflow + `ex:s oslcd:stateProperty oslc_cm:open .`, fault.BadStateProperty, "oslc_cm:open"},
		{riskWorkflow + `ex:s oslcd:stateProperty ex:actionGo .`, fault.ActionPropertyTakenInType, "ex:Risk"},
		{riskWorkflow + `ex:go oslcd:clears oslc_cm:status .`, fault.ActionOnFixedPropertyInType, "oslc_cm:status"},
		{riskWorkflow + `ex:go oslcd:requires ex:lnk .`, fault.NotInShape, "ex:lnk"},
		{riskWorkflow + `ex:w oslcd:state ex:c .`, fault.NeedsExactlyOne, "rdfs:label"},
		{riskWorkflow + `ex:Risk rdfs:subClassOf oslc_cm:Task .`, fault.DeclaredByBase, "oslc_cm:Task"},
		{riskWorkflow + extending("oslc_cm:ChangeRequest") + `oslcd:workflow ex:w .`, fault.WorkflowOfProject, "project workflow"},
		{extending("oslc_cm:ChangeRequest") + `oslcd:stateProperty ex:stage .`, fault.AlreadyDeclared, "oslc_cm:status"},
		{extending("oslc_cm:ChangeRequest") + `oslcd:parentProperty oslc_cm:duplicateOf .`, fault.AlreadyDeclared, "oslc_cm:parent"},
		{extending("oslc_cm:Task") + `oslcd:parentProperty oslc_cm:duplicateOf .`, fault.DeclaredByBase, "oslc_cm:ChangeRequest"},
		{`ex:s oslcd:parentProperty ex:lnk .`, fault.BadParentProperty, "ex:lnk"},
		{`ex:s oslcd:parentProperty ex:level .`, fault.BadParentProperty, "ex:level"},
		{`ex:s oslcd:parentProperty ex:link . ex:pLink oslc:range oslc_cm:Task .`, fault.BadParentProperty, "ex:link"},
		{`ex:s oslcd:parentProperty ex:link . ex:pLink oslc:occurs oslc:Exactly-one .`, fault.BadParentProperty, "ex:link"},
		{`ex:s oslcd:columns ex:link, ex:level .`, fault.NeedsList, "oslcd:columns"},
		{`ex:s oslcd:columns ex:l . ex:l rdf:first ex:link ; rdf:rest ex:l .`, fault.NeedsList, "oslcd:columns"},
		{`ex:s oslcd:columns ( ex:lnk ) .`, fault.NotInShape, "ex:lnk"},
		{`ex:s oslcd:columns ( oslcd:history ) .`, fault.NotInShape, "oslcd:history"},
		{`ex:pLevel oslcd:valueOrder 1 .`, fault.NeedsList, "oslcd:valueOrder"},
		{`ex:pLevel oslcd:valueOrder ( 4 ) .`, fault.BadSetting, "1, 2, 3"},
		{`ex:pLink oslcd:trace true .`, fault.BadSetting, "oslcd:Upstream"},
		{`ex:pLink oslcd:trace oslcd:Upstream ; oslcd:suspect "often" .`, fault.BadSetting, "oslcd:suspect"},
		{`ex:pLink oslcd:suspect true .`, fault.NeedsTerm, "oslcd:trace"},
		{`ex:pLevel oslcd:trace oslcd:Upstream .`, fault.TraceNeedsLink, "ex:level"},
		{`oslc_rm:validatedBy oslcd:trace oslcd:Upstream .`, fault.AlreadyDeclared, "oslcd:Downstream"},
		{`oslc_rm:satisfies oslcd:trace oslcd:Downstream .`, fault.InverseSameDirection, "oslc_rm:satisfiedBy"},
		{`ex:link oslcd:inverse oslc_rm:satisfies .`, fault.AlreadyDeclared, "oslc_rm:satisfiedBy"},
	} {
		source := shapesFile(t, riskShape+c.turtle)
		_, err := shapes.Build(builtinShapes(t), []shapes.Source{source}, nil)
		if err == nil {
			err = source.CheckTerms()
		}
		require.ErrorIs(t, err, c.want, c.turtle)
		require.ErrorContains(t, err, c.names, c.turtle)
		require.ErrorContains(t, err, "own.ttl", c.turtle)
	}
}

func TestTheBuiltInShapesHaveNoUnknownTerm(t *testing.T) {
	require.NoError(t, builtinShapes(t).CheckTerms())
}

func TestRareAndCustomDatatypesAreAccepted(t *testing.T) {
	require.NoError(t, shapesFile(t, riskShape+`ex:p oslc:valueType xsd:gYear, rdf:HTML, oslc:LocalResource, ex:celsius .`).CheckTerms())
}

func TestAStoredShapeWithAMisspeltDatatypeStillBuilds(t *testing.T) {
	s := buildWith(t, riskShape+`ex:s oslc:property [ oslc:propertyDefinition ex:cost ; oslc:valueType xsd:integr ] .`)
	assert.Contains(t, columnsOf(s.ByName("Risk")), "cost")
}

func columnsOf(shape *shapes.Shape) string {
	var names []string
	for _, p := range shape.Columns {
		names = append(names, naming.LocalName(p.Definition))
	}
	return strings.Join(names, " ")
}

func TestColumnsAreDeclaredAndLaterPropertiesFillTheRoom(t *testing.T) {
	const more = `[] a oslc:ResourceShape ; oslc:describes ex:Risk, oslc_rm:Requirement ; oslc:property [ oslc:propertyDefinition ex:cost ] .`
	s := buildWith(t, riskShape+`ex:s oslcd:columns ( dcterms:identifier ex:link dcterms:created ) .`, more)
	assert.Equal(t, "link created cost", columnsOf(s.ByName("Risk")))
	assert.Equal(t, "contributor cost", columnsOf(s.ByName("Requirement")))
	assert.Equal(t, "priority severity contributor release", columnsOf(s.ByName("Defect")))
	assert.Equal(t, "level", columnsOf(buildWith(t, riskShape).ByName("Risk")), "with none declared")

	s = buildWith(t, `[] a oslc:ResourceShape ; oslc:describes oslc_cm:Defect ; oslcd:columns ( oslc_cm:severity ) .`)
	assert.Equal(t, "severity", columnsOf(s.ByName("Defect")))
	assert.Equal(t, "priority severity contributor release", columnsOf(s.ByName("Task")))
}

func TestOrderDoesNotDependOnTheOrderOfTriples(t *testing.T) {
	source := shapesFile(t, riskShape+strings.Replace(riskWorkflow, "ex:a, ex:b", "( ex:a ex:b )", 1)+`ex:pLevel oslcd:valueOrder ( 2 3 ) .`)
	for range 2 {
		s, err := shapes.Build(builtinShapes(t), []shapes.Source{source}, nil)
		require.NoError(t, err)
		labels := func(property rdf.IRI) (all []string) {
			for _, c := range s.ByName("Risk").Property(property).Allowed {
				all = append(all, c.Label)
			}
			return all
		}
		assert.Equal(t, []string{"2", "3", "1"}, labels(exampleNS+"level"))
		assert.Equal(t, []string{"A", "B"}, labels(vocab.CMStatus))
		slices.Reverse(source.Graph)
	}
}

func TestALinkAgreesWithItsInverse(t *testing.T) {
	s := buildWith(t, riskShape+`ex:pLink oslcd:trace oslcd:Downstream ; oslcd:suspect true ; oslcd:inverse ex:back .`)
	assert.Equal(t, shapes.Link{InverseLabel: "Link", Inverse: exampleNS + "link", Trace: shapes.Upstream, Suspect: true}, s.Link(exampleNS+"back"))
	assert.True(t, s.TurnsSuspect(exampleNS+"back", s.ByName("Risk")))
	assert.False(t, s.TurnsSuspect(exampleNS+"back", s.ByName("Task")))
	assert.True(t, s.TurnsSuspect(vocab.QMValidatesRequirement, s.ByName("Requirement")))
	assert.True(t, s.TurnsSuspect(vocab.RMSatisfies, s.ByName("Requirement")))
}

func TestATraceLinkTurnsSuspectUnlessItsShapeSaysOtherwise(t *testing.T) {
	for declared, want := range map[string]bool{"": true, "ex:pLink oslcd:suspect false .": false, "ex:back oslcd:suspect false .": false} {
		s := buildWith(t, riskShape+`ex:pLink oslcd:trace oslcd:Downstream ; oslcd:inverse ex:back . `+declared)
		assert.Equal(t, want, s.Link(exampleNS+"link").Suspect, declared)
		assert.Equal(t, want, s.Link(exampleNS+"back").Suspect, declared)
	}
}

func TestAnExistingTypeCanGetAWorkflowFromAnotherFile(t *testing.T) {
	s := buildWith(t, riskShape+riskWorkflow, `[] a oslc:ResourceShape ; oslc:describes oslc_rm:Requirement ; oslcd:workflow ex:w ; oslcd:stateProperty ex:review .`)
	requirement := s.ByName("Requirement")
	assert.True(t, requirement.IsState(exampleNS+"review"))
	assert.Empty(t, requirement.Workflow.Derived)
	assert.Nil(t, requirement.Property(vocab.CMStatus))
	assert.True(t, s.ByName("Risk").IsState(vocab.CMStatus))
}
