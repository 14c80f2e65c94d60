package spreadsheet_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/naming"
	"oslcd/vocab"
)

// outline returns the identifiers in a document, each after a > for each level above it, and a heading's with a # after it.
func (d *testStore) outline(identifier string) string {
	var entries []string
	d.read(func(r *resource.Reader) error {
		outline, err := documents.Read(r, resource.IRIOf(identifier))
		for i := 0; err == nil && i < len(outline.Entries); i++ {
			e := outline.Entries[i]
			entries = append(entries, strings.Repeat(">", e.Depth)+naming.LocalName(e.Target)+map[documents.Kind]string{documents.Heading: "#"}[e.Kind])
		}
		return err
	})
	return strings.Join(entries, " ")
}

func TestLevelsAndHeadingsBecomeADocument(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]string{
		"ID,Level,Title\nC,1.10,c\nA,1.1,a\nB,1.2,b\nD,1.1.1,d":                                                                                          "A >D B C",
		"Absolute Number,Object Heading,Object Text\n1,Pumps,\n2,,Stop\n3,Valves,\n4,Seal,Hold":                                                          "1# >2 3# >4",
		"ID,Object Number,Object Heading,Object Text\n1,1,Pumps,\n2,1.0-1,,Stop\n3,1.1,Seals,\n4,1.1-1,,Hold\n5,2,Valves,":                               "1# >2 >3# >>4 5#",
		"ID,Object Level,Object Heading,Object Text\n1,1,Pumps,\n2,2,Seals,\n3,3,,Hold\n4,2,,Stop":                                                       "1# >2# >>3 >4",
		"uid,level,text,normative,links\nR1,1.0,Pumps,False,\nR2,1.1,Stop,True,\"R1:a-b=,\nS9\"":                                                         "R1# >R2",
		"id,Primary Text,isHeading,parentBinding,Artifact Type\n1,Pumps,true,,H\n2,Seals,true,1,H\n3,Hold,,2,R\n4,Stop,,1,R\n\nMETADATA\nName,a,b,c,d,e": "1# >2# >>3 >4",
	} {
		d := newTestStore(t)
		d.mustImport(file, asRequirement)
		assert.Equal(t, want, d.outline("DOC-1"), file)
		d.mustRepeat(file, asRequirement)
	}
}

func TestADocumentFollowsItsFile(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.mustImport("ID,Level,Title\nA,1.1,a\nB,1.2,b\nC,1.3,c", asRequirement)
	d.mustImport("ID,Level,Title\nA,1.1,a\nC,1.1.1,c\nD,1.4,d", asRequirement)
	assert.Equal(t, "A >C B D", d.outline("DOC-1"), "a row that is gone keeps its place")
	assert.Len(t, d.values("DOC-1", vocab.RMUses), 4)
	d.mustImport("ID,Level,Title\nC,1.1.1,c", asRequirement)
	assert.Equal(t, "A >C B D", d.outline("DOC-1"))
	result, err := d.tryImport("ID,Level,Title\nE,1,e\nF,3,f", asRequirement)
	assert.NoError(t, err)
	assert.Empty(t, result.Sheets[0].Document, "whole numbers may be any levels")
}
