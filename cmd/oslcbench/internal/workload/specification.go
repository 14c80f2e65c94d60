package workload

import (
	"archive/zip"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
)

// The sizes of a generated specification.
const (
	SpecificationObjects = 3767 // as in the ERTMS specification that the targets are set for
	MinObjects           = 60

	objectsPerPicture = 9
	objectsPerSection = 12
	objectsPerChapter = 40 * objectsPerSection
)

const specificationStart = `<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd" xmlns:xhtml="http://www.w3.org/1999/xhtml">
<THE-HEADER><REQ-IF-HEADER IDENTIFIER="header"><TITLE>Generated</TITLE></REQ-IF-HEADER></THE-HEADER><CORE-CONTENT><REQ-IF-CONTENT>
<DATATYPES><DATATYPE-DEFINITION-XHTML IDENTIFIER="xhtml"/></DATATYPES>
<SPEC-TYPES><SPECIFICATION-TYPE IDENTIFIER="document"/><SPEC-OBJECT-TYPE IDENTIFIER="object" LONG-NAME="Object"><SPEC-ATTRIBUTES>
<ATTRIBUTE-DEFINITION-XHTML IDENTIFIER="chapter" LONG-NAME="ReqIF.ChapterName"><TYPE><DATATYPE-DEFINITION-XHTML-REF>xhtml</DATATYPE-DEFINITION-XHTML-REF></TYPE></ATTRIBUTE-DEFINITION-XHTML>
<ATTRIBUTE-DEFINITION-XHTML IDENTIFIER="text" LONG-NAME="ReqIF.Text"><TYPE><DATATYPE-DEFINITION-XHTML-REF>xhtml</DATATYPE-DEFINITION-XHTML-REF></TYPE></ATTRIBUTE-DEFINITION-XHTML>
</SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE></SPEC-TYPES>
<SPEC-OBJECTS>
`

const specificationObject = `<SPEC-OBJECT IDENTIFIER="o%d"><TYPE><SPEC-OBJECT-TYPE-REF>object</SPEC-OBJECT-TYPE-REF></TYPE><VALUES><ATTRIBUTE-VALUE-XHTML>
<DEFINITION><ATTRIBUTE-DEFINITION-XHTML-REF>%s</ATTRIBUTE-DEFINITION-XHTML-REF></DEFINITION><THE-VALUE><xhtml:div>%s</xhtml:div></THE-VALUE></ATTRIBUTE-VALUE-XHTML></VALUES></SPEC-OBJECT>
`

// WriteSpecification writes a ReqIF archive with one made-up document: chapters, sections, requirements and pictures.
func WriteSpecification(out io.Writer, objects int, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 0))
	words, generator := make([]string, 2000), wordGenerator{random, map[string]bool{}}
	for rank := range words {
		words[rank] = generator.word(rank)
	}
	ranks := zipf(len(words))
	sentence := func(length int) string {
		chosen := make([]string, length)
		for i := range chosen {
			chosen[i] = words[ranks.draw(random)]
		}
		return capitalized(strings.Join(chosen, " "))
	}

	archive := zip.NewWriter(out)
	var xml strings.Builder
	xml.WriteString(specificationStart)
	for i := range objects {
		attribute, text := "text", sentence(10+random.IntN(40))+"."
		if levelOf(i) < 2 {
			attribute, text = "chapter", sentence(3)
		} else if i%objectsPerPicture == 2 {
			name := fmt.Sprint("picture-", i, ".svg")
			if err := addFile(archive, name, `<svg xmlns="http://www.w3.org/2000/svg"><text y="20">`+sentence(2000)+`</text></svg>`); err != nil {
				return err
			}
			text += `<xhtml:object data="` + name + `" type="image/svg+xml">Picture</xhtml:object>`
		}
		fmt.Fprintf(&xml, specificationObject, i, attribute, text)
	}
	xml.WriteString(`</SPEC-OBJECTS><SPECIFICATIONS><SPECIFICATION IDENTIFIER="specification" LONG-NAME="Generated">` +
		`<TYPE><SPECIFICATION-TYPE-REF>document</SPECIFICATION-TYPE-REF></TYPE><CHILDREN>`)
	writeHierarchy(&xml, objects)
	xml.WriteString(`</CHILDREN></SPECIFICATION></SPECIFICATIONS></REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>`)
	if err := addFile(archive, "generated.reqif", xml.String()); err != nil {
		return err
	}
	return archive.Close()
}

// levelOf returns 0 for a chapter, 1 for a section and 2 for a requirement.
func levelOf(object int) int {
	switch {
	case object%objectsPerChapter == 0:
		return 0
	case object%objectsPerSection == 1:
		return 1
	}
	return 2
}

func writeHierarchy(xml *strings.Builder, objects int) {
	const end = "</CHILDREN></SPEC-HIERARCHY>\n"
	open := 0
	for i := range objects {
		xml.WriteString(strings.Repeat(end, open-levelOf(i)))
		fmt.Fprintf(xml, `<SPEC-HIERARCHY IDENTIFIER="h%d"><OBJECT><SPEC-OBJECT-REF>o%[1]d</SPEC-OBJECT-REF></OBJECT><CHILDREN>`, i)
		open = levelOf(i) + 1
	}
	xml.WriteString(strings.Repeat(end, open))
}

func addFile(archive *zip.Writer, name, content string) error {
	file, err := archive.Create(name)
	if err != nil {
		return err
	}
	_, err = io.WriteString(file, content)
	return err
}
