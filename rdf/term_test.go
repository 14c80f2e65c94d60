package rdf_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/rdf"
)

func TestAnyDatatypeAndLanguageComesBack(t *testing.T) {
	seen := map[rdf.Term]bool{{}: true, rdf.IRI("v").Term(): true, rdf.Blank("v"): true, rdf.String("v"): true}
	for first := range rune(8) {
		for _, tag := range []string{string(first), string(first) + "en"} {
			typed, tagged := rdf.Typed("v", rdf.IRI(tag)), rdf.LangString("v", tag)
			assert.Equal(t, rdf.IRI(tag), typed.Datatype())
			assert.Equal(t, tag, tagged.Language())
			assert.True(t, typed.IsLiteral() && typed.Language() == "" && !seen[typed] && !seen[tagged] && typed != tagged)
			seen[typed], seen[tagged] = true, true
		}
	}
}
