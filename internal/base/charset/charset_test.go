package charset_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/charset"
)

func inPieces(input string) []io.Reader {
	return []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input)), iotest.DataErrReader(strings.NewReader(input))}
}

func TestDecoding(t *testing.T) {
	const latin, wide = `<?xml version="1.0" encoding='ISO-8859-15'?>`, `<?xml version="1.0" encoding="utf-16"?>`
	long := strings.Repeat("é日😀", 30_000)
	for name, c := range map[string]struct{ input, charset, want string }{
		"nothing":                       {"", "", ""},
		"UTF-8 over many buffers":       {long, "", long},
		"a mark beats a name":           {"\xEF\xBB\xBFé", "latin1", "é"},
		"UTF-16LE with U+FFFD":          {"\xFF\xFEa\x00\xFD\xFF\x3D\xD8\x00\xDE", "", "a\uFFFD😀"},
		"UTF-16BE":                      {"\xFE\xFF\x00\xE9", "", "é"},
		"UTF-16LE unmarked":             {"a\x00\xE9\x00", "", "aé"},
		"UTF-16LE named only UTF-16":    {"a\x00\xE9\x00", "utf-16", "aé"},
		"UTF-16BE named":                {"\x65\xE5", "UTF-16BE", "日"},
		"UTF-32":                        {"\xFF\xFE\x00\x00\xE9\x00\x00\x00", "", "é"},
		"Latin-1 as windows-1252":       {"\xE9\x80", "ISO-8859-1", "é€"},
		"Shift JIS":                     {"\x93\xFA", "Shift_JIS", "日"},
		"a declaration":                 {latin + "\xA4", "", latin + "€"},
		"a name beats a declaration":    {latin + "€", "utf-8", latin + "€"},
		"a false declaration of UTF-16": {wide + "é", "", wide + "é"},
	} {
		for _, r := range inPieces(c.input) {
			got, err := io.ReadAll(charset.NewXMLSource(r, c.charset))
			require.NoError(t, err, name)
			require.Equal(t, c.want, string(got), name)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ input, charset, want string }{
		{"a\r\nb\rc\né\xE9x", "", "line 4, column 2: the text is not valid UTF-8; name its encoding, or save it as UTF-8"},
		{strings.Repeat("é\r\n", 50_000) + "\xC3", "", "line 50001, column 1: the text is not valid UTF-8"},
		{`<?xml version="1.0" encoding="latin1"?>` + "\xE9", "", "column 40: the text is not valid UTF-8"},
		{"\xFF\xFEa\x00\x3D\xD8b\x00", "", "line 1, column 2: the text is not valid UTF-16"},
		{"\xFF\xFEa\x00b", "", "line 1, column 2: the text is not valid UTF-16"},
		{"a\x93", "Shift_JIS", "line 1, column 2: the text is not valid Shift_JIS"},
		{"a", "runes", `line 1, column 1: the encoding "runes" is not known`},
	} {
		for _, r := range inPieces(c.input) {
			_, err := io.ReadAll(charset.NewSource(r, c.charset))
			var fault *charset.Error
			require.ErrorAs(t, err, &fault)
			require.ErrorContains(t, fault, c.want)
		}
	}
}

func TestLookingAhead(t *testing.T) {
	const length = 300_000
	s := charset.NewSource(strings.NewReader("\r\n"+strings.Repeat("a", length)+"é"), "")
	require.True(t, s.Take("\r"))
	require.Equal(t, charset.Position{Line: 2, Column: 1}, s.Position())
	require.True(t, s.Take("\n"))
	require.Equal(t, length, s.Span(0, charset.Only("a")))
	require.EqualError(t, s.Expected(length, "'b'"), "line 2, column 300001: expected 'b', found 'é'")
	require.Equal(t, -1, s.Peek(length+2))
	require.NoError(t, s.Err())
}
