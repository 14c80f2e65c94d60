package charset

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Western is the code page of Windows in western Europe and the Americas.
const Western = "windows-1252"

// LooksWestern reports whether a document, or its start, shows no encoding, is
// not UTF-8, and makes sense in the code page Western. It returns a word by which
// a reader can check that. Other alphabets give runs of accents there, and other
// Latin code pages give symbols inside words. Content that is partly UTF-8 counts as damaged UTF-8.
func LooksWestern(content []byte) (word string, ok bool) {
	_, mark := byBOM(content)
	if _, zeros := byZeros(content); mark > 0 || zeros || declaration.Match(content) || utf8.Valid(content) {
		return "", false
	}
	for rest := content; len(rest) > 0; {
		_, size := utf8.DecodeRune(rest)
		// Two bytes are UTF-8 by chance in "Fuß“", but hardly if the first stands for Ã or Â.
		if size > 2 || size == 2 && rest[0] <= 0xC3 {
			return "", false
		}
		rest = rest[size:]
	}
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(content) // a byte without a character gives U+FFFD
	for field := range bytes.FieldsFuncSeq(decoded, func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }) {
		if len(field) == utf8.RuneCount(field) {
			continue
		}
		if !isWesternWord([]rune(string(field))) {
			return "", false
		}
		if word == "" {
			word = string(field)
		}
	}
	return word, word != ""
}

func isWesternWord(word []rune) bool {
	const joiners = "’‘´–—…·×°\u00a0\u00ad"
	hasASCII := slices.Min(word) < utf8.RuneSelf
	accents := 0 // in a row
	for i, r := range word {
		accented := r >= utf8.RuneSelf && unicode.IsLetter(r)
		accents++
		if !accented {
			accents = 0
		}
		inside := i > 0 && unicode.IsLetter(word[i-1]) && i+1 < len(word) && unicode.IsLetter(word[i+1])
		switch {
		case r == utf8.RuneError || unicode.IsControl(r) || strings.ContainsRune("ðþýÐÞÝƒ¤¦¨¯¸ˆ˜", r): // the first six are Turkish letters elsewhere
			return false
		case accents > 2 || accented && !hasASCII && slices.ContainsFunc(word[:i], unicode.IsLetter):
			return false
		case accented && i > 0 && unicode.IsUpper(r) && unicode.IsLower(word[i-1]):
			return false
		case inside && !unicode.IsLetter(r) && !strings.ContainsRune(joiners, r):
			return false
		case i+1 < len(word) && unicode.IsLetter(word[i+1]) && strings.ContainsRune("³¹", r):
			return false
		}
	}
	return true
}

// IsKnown reports whether a Source can read the encoding of a name.
func IsKnown(name string) bool {
	_, ok := byName(name, nil)
	return ok || name == ""
}
