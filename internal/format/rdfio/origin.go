package rdfio

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
)

// An origin is the IRI by which a subject is recognized in a later import. Blank
// nodes have no IRI, and relative IRIs change with their file's name, so for both
// a hash of the file's content is used.

// SkolemPath begins the IRI that stands for a blank node which is a record of
// its own. Export turns it into a blank node again.
const SkolemPath = baseurl.SkolemPath

// exportedLabel is the label that Export gives such a node, whose hyphen some syntaxes escape.
var exportedLabel = regexp.MustCompile(`^g([0-9a-z]{8,13})(?:-|_2D)([0-9a-z]{8,13})$`)

// A fingerprint is a hash of a document's triples that depends neither on their
// order, nor on the file's name, nor on the other files of the import.
type fingerprint struct {
	base     rdf.IRI // see Source
	folder   rdf.IRI // of base
	sum      uint64
	relative bool // some IRI depends on base
	buffer   []byte
}

func (f *fingerprint) add(t rdf.Triple) {
	b := f.buffer[:0]
	for _, term := range [...]rdf.Term{t.Subject, t.Predicate.Term(), t.Object} {
		kind, text := "literal", term.Value()
		if term.IsBlank() {
			kind = "blank"
		} else if term.IsIRI() {
			kind, text = f.relativize(term.IRI())
		}
		for _, part := range [...]string{kind, text, string(term.Datatype()), term.Language()} {
			b = append(append(b, part...), 0)
		}
	}
	f.buffer = b
	f.sum += xxhash.Sum64(b)
}

// relativize returns whether an IRI is "absolute" or relative to the "document" or its "folder", and the rest of it.
func (f *fingerprint) relativize(iri rdf.IRI) (start, rest string) {
	folder := f.folder
	if folder == "" || !strings.HasPrefix(string(iri), string(folder)) {
		return "absolute", string(iri)
	}
	f.relative = true
	if documentOf(iri) == f.base {
		return "document", string(iri[len(f.base):])
	}
	return "folder", string(iri[len(folder):])
}

func folderOf(iri rdf.IRI) rdf.IRI { return iri[:strings.LastIndexByte(string(iri), '/')+1] }

func documentOf(iri rdf.IRI) rdf.IRI {
	document, _, _ := strings.Cut(string(iri), "#")
	return rdf.IRI(document)
}

// recognizeFiles finds the files that were imported before under another name.
func (p *plan) recognizeFiles() error {
	p.firstNames, p.firstFolders = map[rdf.IRI]rdf.IRI{}, map[rdf.IRI]rdf.IRI{}
	for _, source := range p.sources {
		if !source.content.relative {
			continue
		}
		base := source.content.base
		key := strconv.FormatUint(source.content.sum, 36) + " " + p.options.Project
		first, err := p.writer.FirstFileName(key, base)
		if err != nil {
			return err
		}
		p.firstNames[base] = first
		folder := folderOf(base)
		if other, met := p.firstFolders[folder]; met && other != folderOf(first) {
			p.firstFolders[folder] = folder // its files came from several, so it is left as it is
		} else {
			p.firstFolders[folder] = folderOf(first)
		}
	}
	return nil
}

// rebased returns an IRI as it was when its file was first imported.
func (p *plan) rebased(iri rdf.IRI) rdf.IRI {
	if len(p.firstNames) == 0 {
		return iri
	}
	document := documentOf(iri)
	if first, ok := p.firstNames[document]; ok {
		return first + iri[len(document):]
	}
	for folder := folderOf(document); folder != ""; folder = folderOf(folder[:len(folder)-1]) {
		if first, ok := p.firstFolders[folder]; ok {
			return first + iri[len(folder):]
		}
	}
	return iri
}

// originOf returns a node's origin.
func (p *plan) originOf(n *node) (rdf.IRI, error) {
	if n.name.IsIRI() {
		return p.rebased(n.name.IRI()), nil
	}
	number, label, _ := strings.Cut(n.name.Value(), " ")
	index, _ := strconv.Atoi(number)
	source := p.sources[index]
	skolem := func(sum uint64) rdf.IRI {
		return rdf.IRI(SkolemPath + strconv.FormatUint(sum, 36) + "-" + strconv.FormatUint(xxhash.Sum64String(label), 36))
	}
	if !p.wasEmpty {
		old := skolem(source.packedSum.Sum64())
		if known, err := p.writer.IsOrigin(old); known || err != nil || p.writer.IsTaken(old) {
			return old, err
		}
		if deleted, err := p.writer.RestorableByOrigin(old, n.identifier, p.options.Project); deleted != nil || err != nil {
			return old, err
		}
	}
	if parts := exportedLabel.FindStringSubmatch(label); parts != nil {
		return rdf.IRI(SkolemPath + parts[1] + "-" + parts[2]), nil
	}
	return skolem(source.content.sum), nil
}
