package shapes_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	builtin "oslcd/shapes"
	"oslcd/vocab"
)

const exampleNS = "https://example.org/ns#"

func shapesFile(t *testing.T, turtle string) shapes.Source {
	t.Helper()
	prefixes := "@prefix ex: <" + exampleNS + "> .\n"
	for prefix, namespace := range vocab.Prefixes() {
		prefixes += "@prefix " + prefix + ": <" + namespace + "> .\n"
	}
	source, err := shapes.ReadSource("own.ttl", rdf.NewReader(strings.NewReader(prefixes+turtle), rdf.Turtle, rdf.ReadOptions{Base: "file:///own.ttl"}))
	require.NoError(t, err)
	return source
}

func builtinShapes(t *testing.T) shapes.Source {
	t.Helper()
	source, err := shapes.ReadBuiltin(builtin.Files())
	require.NoError(t, err)
	return source
}

func buildWith(t *testing.T, files ...string) *shapes.Schema {
	t.Helper()
	var sources []shapes.Source
	for _, file := range files {
		sources = append(sources, shapesFile(t, file))
	}
	s, err := shapes.Build(builtinShapes(t), sources, nil)
	require.NoError(t, err)
	return s
}

func TestOurShapesAgreeWithThoseOfOASIS(t *testing.T) {
	ours, compared := buildWith(t), map[rdf.IRI]int{}
	for _, file := range []string{"change-mgt-shapes.ttl", "requirements-management-shapes.ttl", "core-shapes.ttl"} {
		g := shapesFile(t, testenv.ReadShared(t, "oslc/"+file)).Graph
		for theirs := range g.Subjects(vocab.RDFType, vocab.OSLCResourceShapeClass.Term()) {
			shape := ours.ByClass(g.Object(theirs, vocab.OSLCDescribes).IRI())
			if shape == nil {
				continue
			}
			for described := range g.Objects(theirs, vocab.OSLCProperty) {
				definition := g.Object(described, vocab.OSLCPropertyDefinition).IRI()
				p := shape.Property(definition)
				require.NotNil(t, p, "%s lacks %s", shape.Class, definition)
				assert.Equal(t, g.Object(described, vocab.OSLCOccurs).IRI(), p.Occurs(), definition)
				assert.Equal(t, g.Object(described, vocab.OSLCValueType).IRI(), p.ValueType, definition)
				assert.True(t, p.ReadOnly || g.Object(described, vocab.OSLCReadOnly).Value() != "true", definition)
				compared[shape.Class]++
			}
		}
	}
	assert.Equal(t, map[rdf.IRI]int{
		vocab.CMChangeRequestClass: 39, vocab.CMDefectClass: 38, vocab.CMEnhancementClass: 38, vocab.CMTaskClass: 29,
		vocab.RMRequirementClass: 26, vocab.RMRequirementCollectionClass: 27, vocab.FOAFPersonClass: 5,
	}, compared)
}

func TestAFileAddsTypesAndExtendsOthers(t *testing.T) {
	s := buildWith(t, `
		ex:SafetyStory rdfs:subClassOf oslc_cm:Task .
		[] a oslc:ResourceShape ; oslc:describes ex:SafetyStory ; oslc:property [ oslc:propertyDefinition ex:status ] .
		[] a oslc:ResourceShape ; oslc:describes ex:Hazard .`, `
		[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property
			[ oslc:propertyDefinition ex:foundIn ; oslc:allowedValues [ oslc:allowedValue "1.0", "1.1" ] ],
			[ oslc:propertyDefinition oslc_cm:priority ; oslc:defaultValue "low" ],
			[ oslc:propertyDefinition dcterms:created ; oslc:readOnly false ] .`)
	story := s.ByCollection("safetyStories")
	require.NotNil(t, story)
	assert.Equal(t, "Safety story", story.Title)
	assert.Equal(t, []rdf.Term{vocab.CMChangeRequestClass.Term(), vocab.CMTaskClass.Term(), rdf.IRI(exampleNS + "SafetyStory").Term()}, story.Classes())
	assert.Same(t, s.ByCollection("changes").Workflow, story.Workflow)
	assert.Equal(t, "ex_status", story.Property(exampleNS+"status").Name)
	assert.Len(t, story.Property(exampleNS+"foundIn").Allowed, 2, "a later file's additions to the base are inherited")
	assert.Equal(t, []rdf.Term{vocab.CMPriorityLow.Term()}, story.Property(vocab.CMPriority).Defaults)
	assert.Nil(t, s.ByCollection("changes").Property(exampleNS+"status"))
	assert.Equal(t, exampleNS, s.Prefixes["ex"])
	for _, managed := range shapes.Managed {
		assert.True(t, s.ByName("hazard").Property(managed).ReadOnly)
		assert.True(t, story.Property(managed).ReadOnly)
	}
}

func TestABadFileOfShapesIsRefusedWithTheReason(t *testing.T) {
	property := func(turtle string) string {
		return `[] a oslc:ResourceShape ; oslc:describes oslc_rm:Requirement ; oslc:property [ ` + turtle + ` ] .`
	}
	for turtle, want := range map[string]error{
		`ex:a ex:b ex:c .`:        fault.NoShapes,
		property(`oslc:name "a"`): fault.NeedsExactlyOne,
		property(`oslc:propertyDefinition ex:a ; oslc:occurs oslc:Twice`):                    fault.BadSetting,
		property(`oslc:propertyDefinition ex:a ; oslc:maxSize "big"`):                        fault.BadSetting,
		property(`oslc:propertyDefinition dcterms:title ; oslc:valueType xsd:date`):          fault.ValueTypeChanged,
		property(`oslc:propertyDefinition ex:a ; oslc:allowedValue 1 ; oslc:defaultValue 2`): fault.BadDefault,
		`[] a oslc:ResourceShape ; oslc:describes ex:Change .`:                               fault.DuplicateName,
		`[] a oslc:ResourceShape ; oslc:describes ex:A ; oslcd:collection "a/b" .`:           fault.BadName,
		`[] a oslc:ResourceShape ; oslc:describes ex:A . ex:A rdfs:subClassOf ex:A .`:        fault.SubclassCycle,
	} {
		_, err := shapes.Build(builtinShapes(t), []shapes.Source{shapesFile(t, turtle)}, nil)
		assert.ErrorIs(t, err, want, turtle)
	}
}

func TestAValueIsKeptReadAsItsTypeOrRefused(t *testing.T) {
	shape := buildWith(t, `[] a oslc:ResourceShape ; oslc:describes ex:A ; oslc:property
		[ oslc:propertyDefinition ex:count ; oslc:valueType xsd:integer ], [ oslc:propertyDefinition ex:size ; oslc:valueType xsd:decimal ],
		[ oslc:propertyDefinition ex:flag ; oslc:valueType xsd:boolean ], [ oslc:propertyDefinition ex:due ; oslc:valueType xsd:dateTime ],
		[ oslc:propertyDefinition ex:text ; oslc:valueType xsd:string ; oslc:maxSize 3 ],
		[ oslc:propertyDefinition ex:link ; oslc:valueType oslc:Resource ; oslc:representation oslc:Reference ],
		[ oslc:propertyDefinition ex:level ; oslc:allowedValue ex:VeryHigh, 1, -1 ] . ex:VeryHigh rdfs:label "Dire" .`).ByName("ex:A")
	const refused = "ex:refused"
	for _, c := range [][3]string{
		{"count", `"007"^^xsd:int`, `"007"^^xsd:int`}, {"count", `" 7 "`, `7`}, {"count", `7.5`, refused}, {"count", `"x"^^xsd:integer`, refused},
		{"size", `1.5E0`, `1.5E0`}, {"size", `"1.5"`, `1.5`}, {"size", `"1,5"`, `1.5`}, {"size", `"1,234"`, refused},
		{"flag", `"true"`, `true`}, {"flag", `"yes"`, refused},
		{"due", `"2026-03-01T00:00:00Z"`, `"2026-03-01T00:00:00Z"^^xsd:dateTime`}, {"due", `"tomorrow"`, refused},
		{"text", `"äöü"@de`, `"äöü"@de`}, {"text", `12`, `"12"`}, {"text", `"four"`, refused}, {"text", `ex:a`, refused},
		{"link", `"https://example.org/ns#a"`, `ex:a`}, {"link", `"a b"`, refused}, {"link", `[]`, refused},
		{"level", `"dire"`, `ex:VeryHigh`}, {"level", `"very high"`, `ex:VeryHigh`}, {"level", `"ex:VeryHigh"`, `ex:VeryHigh`},
		{"level", `"-1"`, `-1`}, {"level", `1.0`, `1`}, {"level", `2`, refused}, {"level", `ex:Low`, refused},
	} {
		g := shapesFile(t, "ex:s ex:given "+c[1]+" ; ex:want "+c[2]+" .").Graph
		got, err := shape.Property(rdf.IRI(exampleNS + c[0])).Accept(g[0].Object)
		if c[2] == refused {
			assert.Equal(t, fault.Conflict, fault.Of(err).Kind(), c)
		} else if assert.NoError(t, err, c) {
			assert.Equal(t, g[1].Object, got, c)
		}
	}
}
