package tools_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/format/spreadsheet/tools"
)

func TestNoWordHasTwoMeanings(t *testing.T) {
	known := tools.Known()
	for _, tool := range append([]*tools.Tool{&known.Common}, known.Tools...) {
		for of, values := range tool.Values {
			for value, words := range values {
				for word := range words.All() {
					for other, others := range values {
						assert.True(t, other == value || !others.Has(word), "%s: %q is both %s and %s", of, word, value, other)
					}
				}
			}
		}
	}
}

func TestAToolWithRelationsHasAPatternForThem(t *testing.T) {
	for _, tool := range tools.Known().Tools {
		for _, rule := range tool.Columns {
			assert.True(t, rule.Role != tools.Relations || tool.Relation.Regexp != nil && tool.Relation.NumSubexp() == 2, tool.Name)
		}
	}
}

func TestAWordMayHaveANumberBeforeIt(t *testing.T) {
	var none *tools.Tool
	for word, want := range map[string]string{"P2-High": "High", "P1 Stopper": "High", "3 - low": "Low", "Unknown": "Unassigned", "Whenever": "", "": ""} {
		assert.Equal(t, want, none.Meaning("oslc_cm:priority", word), word)
	}
}
