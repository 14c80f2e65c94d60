package shapes_test

import (
	"fmt"
	"log"
	"strings"

	"oslcd/rdf"
	"oslcd/shapes"
	"oslcd/vocab"
)

const partShape = `
@prefix ex: <https://example.org/ns#> .
@prefix oslc: <http://open-services.net/ns/core#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

[] a oslc:ResourceShape ; oslc:describes ex:Part ; oslc:property
  [ oslc:propertyDefinition ex:code ; oslc:occurs oslc:Exactly-one ],
  [ oslc:propertyDefinition ex:count ; oslc:valueType xsd:integer ],
  [ oslc:propertyDefinition ex:finish ; oslc:allowedValue "matt", "gloss" ] .`

// Parse a file of shapes, and validate a description against it.
func Example() {
	schema, err := shapes.Parse(shapes.File{Name: "part.ttl", Content: strings.NewReader(partShape)})
	if err != nil {
		log.Fatal(err)
	}
	graph, err := rdf.ReadGraph(strings.NewReader(`
		@prefix ex: <https://example.org/ns#> .
		ex:bolt a ex:Part ; ex:count "many" ; ex:finish "gloss", "rough" .`), rdf.Turtle, rdf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	violations, err := schema.Validate(rdf.Description{Subject: rdf.IRI("https://example.org/ns#bolt").Term(), Graph: graph})
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range violations {
		fmt.Println(v.Message)
	}
	// Output:
	// ex:code is required. Give it a value.
	// "many" is not a valid value of ex:count. Give a value of the type xsd:integer.
	// "rough" is not an allowed value of ex:finish. Choose from: matt, gloss.
}

// An error names the file, and says what to change.
func ExampleParse() {
	bad := strings.Replace(partShape, "oslc:Exactly-one", "oslc:Once", 1)
	_, err := shapes.Parse(shapes.File{Name: "part.ttl", Content: strings.NewReader(bad)})
	fmt.Println(err)
	// Output:
	// In part.ttl: ex:code has oslc:Once as its oslc:occurs, which must be one of: oslc:Exactly-one, oslc:Zero-or-one, oslc:Zero-or-many, oslc:One-or-many.
}

// With no files, the schema has the built-in shapes.
func ExampleShape_Validate() {
	schema, err := shapes.Parse()
	if err != nil {
		log.Fatal(err)
	}
	defect := rdf.Description{Subject: rdf.Blank("new")}
	defect.Graph.Add(defect.Subject, vocab.DCTitle, rdf.String("The seal leaks"))
	defect.Graph.Add(defect.Subject, vocab.CMPriority, rdf.String("urgent"))
	for _, v := range schema.Shape(vocab.CMDefectClass).Validate(defect) {
		fmt.Println(v.Property, v.Value)
	}
	// Output:
	// http://open-services.net/ns/cm#priority "urgent"
}

func ExampleShape_Properties() {
	schema, err := shapes.Parse()
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range schema.Shape(vocab.CMTaskClass).Properties() {
		if p.Definition == vocab.CMStatus {
			fmt.Println(p.Title, p.AllowedValues)
		}
	}
	// Output:
	// Status ["Open" "In Progress" "Resolved" "Closed"]
}
