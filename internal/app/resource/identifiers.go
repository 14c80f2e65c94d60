package resource

import (
	"iter"
	"path"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
)

// ResourcesPath begins the IRI of every resource.
const ResourcesPath = "/resources/"

// IRIOf returns the IRI of the resource with an identifier.
func IRIOf(identifier string) rdf.IRI { return rdf.IRI(ResourcesPath + identifier) }

// IdentifierOf returns the identifier in a resource's IRI, and false for any other IRI.
func IdentifierOf(iri rdf.IRI) (string, bool) {
	identifier, ok := strings.CutPrefix(string(iri), ResourcesPath)
	return identifier, ok && IsIdentifier(identifier)
}

// IsIdentifier reports whether a text can end a resource's IRI. It may have
// dots before digits, as in SYS-1.2, but not so that it seems to have an extension.
func IsIdentifier(text string) bool {
	part, rest, more := strings.Cut(text, ".")
	valid := len(text) <= 64 && naming.IsURLName(part)
	for valid && more {
		part, rest, more = strings.Cut(rest, ".")
		valid = naming.IsURLName(part) && literal.IsDigits(part[:1])
	}
	return valid
}

// CutResourceIRI splits an IRI that is a resource's, or begins with one, into the
// identifier and the rest, such as "#note", "/comments/2" or ".ttl".
func CutResourceIRI(iri rdf.IRI) (identifier, rest string, ok bool) {
	tail, ok := strings.CutPrefix(string(iri), ResourcesPath)
	if !ok {
		return "", "", false
	}
	identifier = tail
	if end := strings.IndexFunc(tail, func(c rune) bool { return c == '/' || c == '#' || c == '?' }); end >= 0 {
		identifier = tail[:end]
	}
	if IsIdentifier(identifier) {
		return identifier, tail[len(identifier):], true
	}
	identifier = strings.TrimSuffix(identifier, path.Ext(identifier))
	return identifier, tail[len(identifier):], IsIdentifier(identifier)
}

// NewIRI returns the IRI for a resource with the next free number as its
// identifier. It also skips those that the caller has assigned already.
func (w *Writer) NewIRI(assigned func(rdf.IRI) bool) rdf.IRI {
	for {
		w.Tx.SetSequence(w.Tx.Sequence() + 1)
		iri := IRIOf(strconv.FormatUint(w.Tx.Sequence(), 10))
		if w.IsFree(iri) && (assigned == nil || !assigned(iri)) {
			return iri
		}
	}
}

// AdvanceSequence makes new identifiers continue above one that an import keeps, unless
// that is too large for the sequence.
func (w *Writer) AdvanceSequence(identifier string) {
	if n, err := strconv.ParseUint(identifier, 10, 32); err == nil {
		w.Tx.SetSequence(max(n, w.Tx.Sequence()))
	}
}

// AdvanceSequenceIfNear makes new identifiers continue above those that an import only
// mentions, since the store that it came from has used the numbers up to them. A
// number far beyond the sequence is an outlier, and does not move it.
func (w *Writer) AdvanceSequenceIfNear(identifiers iter.Seq[string]) {
	const near = 1000
	limit := w.Tx.Sequence() + near
	for identifier := range identifiers {
		if n, err := strconv.ParseUint(identifier, 10, 32); err == nil && n <= limit {
			w.Tx.SetSequence(max(n, w.Tx.Sequence()))
		}
	}
}
