package codec

import (
	"encoding/binary"

	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Packed is a record as it is stored:
//
//	record  = flags [place] version changed text(IRI) text(project) [uuid] [text(origin)] triples
//	place   = stream concept copyOf logged
//	triples = count { [otherSubject term] iri term }
//	iri     = code | 0 text
//	term    = tag, then what the tag's comment says
//	text    = length bytes
//
// Flags, codes and tags are one byte. Numbers are unsigned varints, and a time
// is in milliseconds since 1970.
type Packed []byte

const (
	flagDeleted = 1 << iota
	flagUUID
	flagOrigin
	flagPlaced
)

// otherSubject precedes a triple whose subject is not the record's own. No
// IRI has it as its code.
const otherSubject = 0xff

const (
	tagSelf   = iota // the record's own IRI
	tagIRI           // iri
	tagBlank         // text
	tagString        // text
	tagLang          // text, text(language)
	tagTyped         // text, iri(datatype)
	tagFalse
	tagTrue
)

var (
	falseTerm = rdf.Typed("false", vocab.XSDBoolean)
	trueTerm  = rdf.Typed("true", vocab.XSDBoolean)
)

// Pack returns the record's stored form.
func Pack(r *record.Record) Packed {
	size := 48 + len(r.IRI) + len(r.Project) + len(r.Origin)
	for i := range r.Graph {
		size += 4 + len(r.Graph[i].Object.Value())
	}
	b := make([]byte, 1, size)
	if r.Deleted {
		b[0] |= flagDeleted
	}
	b = binary.AppendUvarint(b, r.Version)
	b = binary.AppendUvarint(b, uint64(r.Changed.UnixMilli()))
	b = appendText(appendText(b, string(r.IRI)), r.Project)
	if r.IsResource() {
		b[0] |= flagUUID
		b = append(b, r.UUID[:]...)
	}
	if r.Origin != "" {
		b[0] |= flagOrigin
		b = appendText(b, string(r.Origin))
	}
	return AppendTriples(b, r.IRI, r.Graph)
}

// AppendTriples appends the packed form of triples that are mostly about own.
func AppendTriples(b []byte, own rdf.IRI, g rdf.Graph) []byte {
	self := own.Term()
	b = binary.AppendUvarint(b, uint64(len(g)))
	for i := range g {
		t := &g[i]
		if t.Subject != self {
			b = appendTerm(append(b, otherSubject), self, t.Subject)
		}
		b = appendTerm(appendIRI(b, t.Predicate), self, t.Object)
	}
	return b
}

func appendTerm(b []byte, self, t rdf.Term) []byte {
	switch {
	case t == self:
		return append(b, tagSelf)
	case t.IsIRI():
		return appendIRI(append(b, tagIRI), t.IRI())
	case t.IsBlank():
		return appendText(append(b, tagBlank), t.Value())
	case t == falseTerm:
		return append(b, tagFalse)
	case t == trueTerm:
		return append(b, tagTrue)
	case t.Language() != "":
		return appendText(appendText(append(b, tagLang), t.Value()), t.Language())
	case t.Datatype() == vocab.XSDString:
		return appendText(append(b, tagString), t.Value())
	default:
		return appendIRI(appendText(append(b, tagTyped), t.Value()), t.Datatype())
	}
}

func appendIRI(b []byte, iri rdf.IRI) []byte {
	if code := Code(iri); code != 0 {
		return append(b, code)
	}
	return appendText(append(b, 0), string(iri))
}

func appendText(b []byte, text string) []byte {
	return append(binary.AppendUvarint(b, uint64(len(text))), text...)
}
