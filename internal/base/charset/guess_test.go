package charset_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/htmlindex"

	"oslcd/internal/base/charset"
)

func TestOnlyWesternTextLooksWestern(t *testing.T) {
	for _, c := range []struct{ encoding, text, word string }{
		{"windows-1252", "Die Größe „Fuß“ – 5 m³, 20 °C", "Größe"},
		{"windows-1252", "l’été à Noël, ação, 5 €", "l’été"},
		{"windows-1250", "Zażółć gęślą jaźń", ""},
		{"windows-1251", "Насос должен", ""},
		{"windows-1253", "Η αντλία", ""},
		{"windows-1254", "Işık kapalı", ""},
		{"shift_jis", "ポンプを停止", ""},
		{"gbk", "水泵", ""},
		{"macintosh", "Die Größe", ""},
	} {
		encoding, err := htmlindex.Get(c.encoding)
		require.NoError(t, err)
		content, err := encoding.NewEncoder().Bytes([]byte(c.text))
		require.NoError(t, err)
		word, ok := charset.LooksWestern(content)
		assert.Equal(t, c.word, word, c.text)
		assert.Equal(t, c.word != "", ok, c.text)
	}
	for _, content := range []string{"Größe and one stray byte: caf\xe9", "Größe", "\xEF\xBB\xBFcaf\xe9", `<?xml version="1.0" encoding="windows-1250"?>` + "\xe8as"} {
		_, ok := charset.LooksWestern([]byte(content))
		assert.False(t, ok, content)
	}
}
