package tokenize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/tokenize"
)

func TestWordsHaveNoCaseOrAccents(t *testing.T) {
	for text, want := range map[string][]string{
		"The pump's SEAL-2, again":  {"the", "pump", "s", "seal", "2", "again"},
		"Größe Café Łódź İzmir":     {"grosse", "cafe", "lodz", "izmir"},
		"Cafe\u0301 ﬁlter ＡＢ１":      {"cafe", "filter", "ab1"},
		"ΟΔΌΣ οδός":                 {"οδοσ", "οδοσ"},
		"हिन्दी":                    {"हिन्दी"},
		"שָׁלוֹם בֵּית־סֵפֶר":       {"שלום", "בית", "ספר"},
		"هٰذَا كتـــاب می\u200cرود": {"هذا", "كتاب", "میرود"},
		"hy\u00adphen wo\u2060rd":   {"hyphen", "word"},
		" — ":                       nil,
	} {
		assert.Equal(t, want, tokenize.Append(nil, text))
		assert.Equal(t, want, tokenize.OfQuery(text))
	}
}

func TestTextWithoutSpacesIsFoundByAnyPartOfIt(t *testing.T) {
	indexed := tokenize.Append(nil, "Pump的密封圈漏水、ポンプ ปั๊มน้ำรั่ว")
	for _, term := range []string{"密封圈", "漏", "pump", "ポンプ", "น้ำ"} {
		assert.NotEmpty(t, tokenize.OfQuery(term))
		assert.Subset(t, indexed, tokenize.OfQuery(term))
	}
	assert.NotSubset(t, indexed, tokenize.OfQuery("水漏"))
	assert.NotSubset(t, indexed, tokenize.OfQuery("ホンフ"))
}
