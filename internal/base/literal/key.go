package literal

import (
	"encoding/binary"

	"oslcd/rdf"
	"oslcd/vocab"
)

// AppendKey appends the key of a property's value: its Kind, then bytes that
// sort as the values of that kind do. Equal values have equal keys, however
// they were written. A language tag is no part of the key.
//
// The property matters in one case: an identifier of digits is a number.
func AppendKey(key []byte, property rdf.IRI, term rdf.Term) []byte {
	lexical, datatype := term.Value(), term.Datatype()
	switch {
	case term.IsIRI():
		return append(append(key, byte(Link)), lexical...)
	case term.IsBlank():
		return append(key, byte(Blank))
	case property == vocab.DCIdentifier && IsDigits(lexical):
		datatype = vocab.XSDInteger
	}
	switch KindOf(datatype) {
	case Text:
		return append(append(key, byte(Text)), PlainText(term)...)
	case Boolean:
		if b, ok := ParseBoolean(lexical); b {
			return append(key, byte(Boolean), 1)
		} else if ok {
			return append(key, byte(Boolean), 0)
		}
	case Number:
		if n, ok := parseNumber(lexical, datatype); ok && n.class != notANumber {
			return n.appendKey(key)
		}
	case Instant:
		if instant, ok := ParseInstant(lexical); ok {
			// Forty bits of seconds reach beyond the years 0 and 9999.
			key = binary.BigEndian.AppendUint64(key, uint64(Instant)<<56|uint64(instant.Unix()+1<<39)<<16)
			return binary.BigEndian.AppendUint32(key[:len(key)-2], uint32(instant.Nanosecond()))
		}
	}
	key = append(append(key, byte(Other)), datatype...)
	return append(append(key, 0), lexical...)
}

// InstantOfPrefix returns the Unix time, in whole milliseconds, whose key starts with eight big-endian bytes.
func InstantOfPrefix(prefix uint64) (seconds int64, nanos int32) {
	const milli = 1_000_000
	return int64(prefix<<8>>24) - 1<<39, (int32(uint16(prefix))<<16 + milli - 1) / milli * milli
}

// IntegerOfKey returns the number in the key of an integer that fits in an int64.
func IntegerOfKey(key []byte) (n int64) {
	class := numberClass(key[1])
	if class == zero {
		return 0
	}
	exponent, digits, mask := binary.BigEndian.Uint32(key[2:]), key[6:], byte(0)
	if class == negative {
		exponent, digits, mask = ^exponent, digits[:len(digits)-1], 0xff
	}
	for i := range int(exponent - 1<<31) {
		n *= 10
		if i < len(digits) {
			n += int64((digits[i] ^ mask) - '0')
		}
	}
	if class == negative {
		return -n
	}
	return n
}
