// Package index is the derived part of the store: for each value and each word,
// the set of records that have it.
//
// The index is split into segments of 65,536 record numbers, and an entry's key is its segment
// followed by one of:
//
//	'v' property value   a triple about the record's subject
//	'i' property value   a triple about a node inside the record
//	'f' property form    the subject has the property, with a value in this Form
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
const Version = "2/" + tokenize.Version

// A Space is the first byte of a key.
type Space byte

// The spaces of keys.
const (
	Own        Space = 'v'
	Inner      Space = 'i'
	Forms      Space = 'f'
	Inlines    Space = 'n'
	InnerNodes Space = 's'
	Words      Space = 'w'
	Headers    Space = 'h'
)

// A Field is a part of a record's header that is indexed.
type Field byte

// The indexed fields. Every record that is not deleted has its project under Project if it is one of
// a main stream, and otherwise under VersionIn. A deleted resource is under Tombstone and UUID only.
const (
	Project   Field = 'p'
	VersionIn Field = 'v'
	UUID      Field = 'u'
	Origin    Field = 'o'
	Tombstone Field = 'd'
)

const (
	maxValueLength = 64 // a longer value is truncated, and followed by its hash
	hashLength     = 16
	propertyLength = 12 // of the hash that stands for an uncommon property
)

// AppendProperty appends the prefix that all of a property's keys in a space share.
func AppendProperty(key []byte, space Space, property rdf.IRI) []byte {
	code := codec.Code(property)
	key = append(key, byte(space), code)
	if code == 0 {
		hash := sha256.Sum256([]byte(property))
		key = append(key, hash[:propertyLength]...)
	}
	return key
}

// commonPrefixes holds what PropertyPrefixes returns for the common properties of the space Own.
var commonPrefixes = func() (lists [256][1][]byte) {
	for code := range lists {
		lists[code][0] = []byte{byte(Own), byte(code)}
	}
	return lists
}()

// PropertyPrefixes returns a list whose one element is the prefix that AppendProperty writes. The
// caller must not modify it.
func PropertyPrefixes(space Space, property rdf.IRI) [][]byte {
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

// AppendValue appends the indexed form of a value. Equal values, and no others, have equal forms.
// Forms sort as their values do, except that truncated ones that differ only in their hash are in
// no useful order.
func AppendValue(key []byte, property rdf.IRI, term rdf.Term) []byte {
	return truncateAndHash(literal.AppendKey(key, property, term), len(key))
}

// Indexed returns the indexed form of a value's full key, without modifying the key.
func Indexed(key []byte) []byte {
	if IsTruncated(key) {
		return truncateAndHash(bytes.Clone(key), 0)
	}
	return key
}

// AppendLink appends the indexed form of an IRI.
func AppendLink(key []byte, iri rdf.IRI) []byte { return AppendValue(key, "", iri.Term()) }

func truncateAndHash(key []byte, start int) []byte {
	if len(key)-start <= maxValueLength {
		return key
	}
	hash := sha256.Sum256(key[start:])
	return append(key[:start+maxValueLength], hash[:hashLength]...)
}

// IsTruncated reports whether an indexed value was truncated.
func IsTruncated(indexed []byte) bool { return len(indexed) > maxValueLength }

// Truncate returns the start of a value's key that the index always holds.
func Truncate(key []byte) []byte { return key[:min(len(key), maxValueLength)] }

// TruncatedUpperBound returns a bound above all truncated values that start like this one.
func TruncatedUpperBound(indexed []byte) []byte {
	return slices.Concat(Truncate(indexed), bytes.Repeat([]byte{0xff}, hashLength+1))
}

// AppendField appends the key of a header field's value.
func AppendField(key []byte, field Field, text string) []byte {
	key = append(key, byte(Headers), byte(field))
	return truncateAndHash(append(key, text...), len(key))
}

// TombstonePrefix returns the start of the keys of a project's deleted resources. Each goes on with
// the complement of the deletion's version, in eight bytes, so that the newest comes first.
func TombstonePrefix(project string) []byte {
	hash := sha256.Sum256([]byte(project))
	return append([]byte{byte(Headers), byte(Tombstone)}, hash[:hashLength]...)
}

// ProjectField returns the field that holds the project of a record, given whether that is one of a main stream.
func ProjectField(isMain bool) Field {
	if isMain {
		return Project
	}
	return VersionIn
}
