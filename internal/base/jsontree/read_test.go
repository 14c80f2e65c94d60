package jsontree_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/jsontree"
)

func read(text string, options jsontree.Options) (*jsontree.Node, error) {
	return jsontree.Read(charset.NewSource(strings.NewReader(text), ""), options)
}

func TestTheTreeKeepsOrderPositionsAndDigits(t *testing.T) {
	root, err := read(" {\"é\": 1.50,\r\n \"\\u00e9\": [null, \"a\\n\"],\n\"é\": true}", jsontree.Options{MaxDepth: 2, AllowDuplicateKeys: true})
	require.NoError(t, err)
	at := func(line, column int) charset.Position { return charset.Position{Line: line, Column: column} }
	assert.Equal(t, &jsontree.Node{Kind: jsontree.Object, At: at(1, 2), Items: []jsontree.Node{
		{Kind: jsontree.Number, Key: "é", Text: "1.50", At: at(1, 3)},
		{Kind: jsontree.Array, Key: "é", At: at(2, 2), Items: []jsontree.Node{{At: at(2, 13)}, {Kind: jsontree.String, Text: "a\n", At: at(2, 19)}}},
		{Kind: jsontree.Boolean, Key: "é", Text: "true", At: at(3, 1)},
	}}, root)
}

func TestErrorsHaveALineAndAColumn(t *testing.T) {
	options := jsontree.Options{MaxDepth: 2, CheckCount: func(values int) error {
		if values > 4 {
			return errors.New("too many")
		}
		return nil
	}}
	for text, want := range map[string]string{
		"":                "line 1, column 1: the document ends too early",
		"[1,\n":           "line 2, column 1: the document ends too early",
		"[1,\n]":          "line 1, column 3: expected a JSON value, found ']' after the comma",
		`{"a":1,}`:        "line 1, column 7: expected a key in double quotes, found '}' after the comma",
		`[1 2]`:           "line 1, column 4: invalid character '2'",
		`[1}`:             "line 1, column 3: invalid character '}'",
		`{1:2}`:           "line 1, column 2: object member name must be a string",
		`{"a":1,"a":2}`:   "line 1, column 8: duplicate",
		"{}\n{}":          "line 2, column 1: expected the end of the document",
		`[[[]]]`:          "line 1, column 3: the nesting is deeper than the limit of 2 levels",
		`[1,2,3,4]`:       "line 1, column 8: too many",
		"[\"é\",\"\xff\"": "line 1, column 7",
	} {
		_, err := read(text, options)
		assert.ErrorContains(t, err, want, "%q", text)
	}
}
