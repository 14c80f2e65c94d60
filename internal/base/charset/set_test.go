package charset_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/charset"
)

func TestAnyOtherByteAnywhereIsNotPrintableASCII(t *testing.T) {
	for _, filler := range []byte{' ', 0x7F} {
		for length := range 26 {
			for at := range length {
				for c := range 256 {
					text := bytes.Repeat([]byte{filler}, length)
					text[at] = byte(c)
					require.Equal(t, c >= ' ' && c <= 0x7F, charset.IsPrintableASCII(string(text)), "%q", text)
				}
			}
		}
	}
}
