// Package xmltext holds what all XML code shares: escaping, names, and a decoder
// that is safe for untrusted documents.
package xmltext

import (
	"encoding/xml"
	"io"
	"unicode/utf8"
)

// The namespaces of the prefixes xml and xmlns, which no other prefix may have.
const (
	XMLNamespace   = "http://www.w3.org/XML/1998/namespace"
	xmlnsNamespace = "http://www.w3.org/2000/xmlns/"
)

// IsNameStart reports whether a name without colons may start with r.
func IsNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	for _, span := range nameStarts {
		if r <= span[1] {
			return r >= span[0]
		}
	}
	return false
}

var nameStarts = [...][2]rune{
	{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
	{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
}

// IsNameChar reports whether a name without colons may hold r.
func IsNameChar(r rune) bool {
	return IsNameStart(r) || '0' <= r && r <= '9' || r == '-' || r == '.' ||
		r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsNCName reports whether name is an XML name without colons.
func IsNCName(name string) bool {
	for i, r := range name {
		if !IsNameChar(r) || i == 0 && !IsNameStart(r) {
			return false
		}
	}
	return name != "" && utf8.ValidString(name)
}

// isPortable reports whether parsers such as Expat and Xerces accept a name. They
// keep to the narrower rules of XML's fourth edition. So does encoding/xml,
// which does not export its tables, so this asks its encoder.
func isPortable(name string) bool {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return xml.NewEncoder(io.Discard).EncodeToken(xml.ProcInst{Target: name}) == nil
		}
	}
	return true
}

// SplitIRI cuts an IRI into a namespace and the longest local name that every XML
// parser accepts. It reports false if the IRI ends in no such name.
func SplitIRI(iri string) (namespace, local string, ok bool) {
	cut := len(iri)
	for i := len(iri); i > 0; {
		r, size := utf8.DecodeLastRuneInString(iri[:i])
		if !IsNameChar(r) || size > 1 && !isPortable("_"+iri[i-size:i]) || r == utf8.RuneError {
			break
		}
		i -= size
		// A cut inside an escape such as %C3 would leave a namespace that is no IRI.
		inEscape := i >= 1 && iri[i-1] == '%' || i >= 2 && iri[i-2] == '%'
		if i > 0 && IsNameStart(r) && isPortable(iri[i:i+size]) && !inEscape && iri[:i] != xmlnsNamespace {
			cut = i
		}
	}
	return iri[:cut], iri[cut:], cut < len(iri)
}
