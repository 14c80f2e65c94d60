// Package index is the derived part of the store: for each value and each word,
// the set of records that have it.
//
// The index is cut into segments of 65,536 record numbers, and an entry's key
// is its segment followed by one of:
//
//	'v' property value   a triple about the record's subject
//	'i' property value   a triple about a node inside the record
//	'n' property         the property leads from the subject to such a node
//	's' value            the record has triples about this other IRI
//	'w' word 0 weight    a word of the record's text
//	'h' field value      a field of the record's header
//
// Segments keep new records' entries together, so that writing them touches few
// pages, and let an import append to the file in key order.
package index

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/tokenize"
	"oslcd/rdf"
)

// Version names the way that entries are derived. An index of another version
// is rebuilt.
const Version = "1/" + tokenize.Version

// A Space is the first byte of a key.
type Space byte

// The spaces of keys.
const (
	Own        Space = 'v'
	Inner      Space = 'i'
	Inlines    Space = 'n'
	InnerNodes Space = 's'
	Words      Space = 'w'
	Headers    Space = 'h'
)

// A Field is a part of a record's header that is indexed.
type Field byte

// The indexed fields. Every record that is not deleted has a Project.
const (
	Project Field = 'p'
	UUID    Field = 'u'
	Origin  Field = 'o'
)

const (
	wholeLength    = 64 // a longer value is cut here and followed by its hash
	hashLength     = 16
	propertyLength = 12 // of the hash that stands for an uncommon property
)

// AppendProperty appends the start that all of a property's keys in a space share.
func AppendProperty(key []byte, space Space, property rdf.IRI) []byte {
	code := codec.Code(property)
	key = append(key, byte(space), code)
	if code == 0 {
		hash := sha256.Sum256([]byte(property))
		key = append(key, hash[:propertyLength]...)
	}
	return key
}

// commonPrefixes holds what OnlyProperty returns for the common properties of the space Own.
var commonPrefixes = func() (lists [256][1][]byte) {
	for code := range lists {
		lists[code][0] = []byte{byte(Own), byte(code)}
	}
	return lists
}()

// OnlyProperty returns a list of what AppendProperty writes. It must not be changed.
func OnlyProperty(space Space, property rdf.IRI) [][]byte {
	if code := codec.Code(property); code != 0 && space == Own {
		return commonPrefixes[code][:]
	}
	return [][]byte{AppendProperty(nil, space, property)}
}

// propertyOf returns the start of a key that AppendProperty wrote.
func propertyOf(key []byte) []byte {
	if key[1] == 0 {
		return key[:2+propertyLength]
	}
	return key[:2]
}

// AppendValue appends the indexed form of a value. Equal values, and no others,
// have equal forms. Forms sort as their values do, except that two which are
// Cut and have the same Head are in no useful order.
func AppendValue(key []byte, property rdf.IRI, term rdf.Term) []byte {
	return shorten(literal.AppendKey(key, property, term), len(key))
}

// Indexed returns the indexed form of a value's whole key, which it leaves alone.
func Indexed(key []byte) []byte {
	if Cut(key) {
		return shorten(bytes.Clone(key), 0)
	}
	return key
}

// AppendLink appends the indexed form of an IRI.
func AppendLink(key []byte, iri rdf.IRI) []byte { return AppendValue(key, "", iri.Term()) }

func shorten(key []byte, start int) []byte {
	if len(key)-start <= wholeLength {
		return key
	}
	hash := sha256.Sum256(key[start:])
	return append(key[:start+wholeLength], hash[:hashLength]...)
}

// Cut reports whether an indexed value lacks its end.
func Cut(indexed []byte) bool { return len(indexed) > wholeLength }

// Head returns the part of a value's key that the index is sure to hold.
func Head(key []byte) []byte { return key[:min(len(key), wholeLength)] }

// BeyondHead returns a bound above all values that are Cut and have the Head of this one.
func BeyondHead(indexed []byte) []byte {
	return slices.Concat(Head(indexed), bytes.Repeat([]byte{0xff}, hashLength+1))
}

// AppendField appends the key of a header field's value.
func AppendField(key []byte, field Field, text string) []byte {
	key = append(key, byte(Headers), byte(field))
	return shorten(append(key, text...), len(key))
}
