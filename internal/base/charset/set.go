package charset

// A ByteSet is a set of bytes, for scanning text quickly.
type ByteSet [256]bool

// Only returns the set of the given bytes.
func Only(members string) *ByteSet {
	var set ByteSet
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

// Between returns the set of the bytes from low to high, without the excepted ones.
func Between(low, high byte, except string) *ByteSet {
	var set ByteSet
	for c := int(low); c <= int(high); c++ {
		set[c] = true
	}
	for i := range len(except) {
		set[except[i]] = false
	}
	return &set
}

// Span returns the length of the longest start of text that has only members.
func (s *ByteSet) Span(text string) int {
	rest := text
	for len(rest) >= 8 && s[rest[0]] && s[rest[1]] && s[rest[2]] && s[rest[3]] &&
		s[rest[4]] && s[rest[5]] && s[rest[6]] && s[rest[7]] {
		rest = rest[8:]
	}
	for i := range len(rest) {
		if !s[rest[i]] {
			return len(text) - len(rest) + i
		}
	}
	return len(text)
}

// Covers reports whether text has only members.
func (s *ByteSet) Covers(text string) bool { return s.Span(text) == len(text) }

// IsPrintableASCII reports whether text has only the bytes from the space to 0x7F. It tests eight at a time.
func IsPrintableASCII(text string) bool {
	const spaces, highBits = 0x2020202020202020, 0x8080808080808080
	if len(text) < 8 {
		return printableASCII.Covers(text)
	}
	last := word(text[len(text)-8:])
	outside := last | (last - spaces)
	for ; len(text) > 8; text = text[8:] {
		outside |= word(text) | (word(text) - spaces)
	}
	return outside&highBits == 0
}

var printableASCII = Between(' ', 0x7F, "")

// word returns the first eight bytes of a text, which the compiler reads at once.
func word(text string) uint64 {
	_ = text[7]
	return uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
		uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
}
