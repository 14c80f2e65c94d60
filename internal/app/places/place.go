// Package places has the outline of a document as data: the record of a place, the tree that the
// records make, and the fewest changes that lead from one tree to another. It reads no store.
package places

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Path follows a collection's IRI in that of its outline.
const Path = "/outline"

// A Place is where one resource stands in a document.
type Place struct {
	Key      string // ends its IRI
	Parent   string // the key of the place above it, or "" at the top level
	Position string // sorts it among its siblings
	Target   rdf.IRI
	// Implied says that the place was made for a value of oslc_rm:uses, and that nobody has moved it.
	Implied bool
	// Extra has the other triples of its record. Their subject is the zero Term where it is the place.
	Extra rdf.Graph
}

// IRI returns the IRI of a document's place or, for the key "", of its outline.
func IRI(document rdf.IRI, key string) rdf.IRI {
	if key == "" {
		return document + Path
	}
	return document + Path + "/" + rdf.IRI(key)
}

// KeyOf is the inverse of IRI. It returns false for an IRI that is not in the document's outline.
func KeyOf(document, iri rdf.IRI) (string, bool) {
	rest, inDocument := strings.CutPrefix(string(iri), string(document))
	key, below := strings.CutPrefix(rest, Path+"/")
	if !inDocument || !below {
		return "", inDocument && rest == Path
	}
	return key, key != ""
}

// impliedKey depends on the member alone, so that two streams give it the same place.
func impliedKey(member rdf.IRI, taken func(key string) bool) string {
	sum := sha256.Sum256([]byte(member))
	for taken(hex.EncodeToString(sum[:8])) {
		sum = sha256.Sum256(sum[:])
	}
	return hex.EncodeToString(sum[:8])
}

// Of returns the place that a record describes, and false if it is none of the document's.
func Of(document rdf.IRI, d rdf.Description) (p Place, ok bool) {
	p.Key, ok = KeyOf(document, d.Subject.IRI())
	if !ok || p.Key == "" {
		return Place{}, false
	}
	p.Parent = p.Key // which is shown at the end, unless the record has a parent
	for _, t := range d.Graph {
		if t.Subject == d.Subject {
			if p.read(document, t) {
				continue
			}
			t.Subject = rdf.Term{}
		}
		p.Extra = append(p.Extra, t)
	}
	return p, p.Target != ""
}

// read takes a triple about the place, unless it is an extra one.
func (p *Place) read(document rdf.IRI, t rdf.Triple) bool {
	switch t.Predicate {
	case vocab.RDFType:
		return t.Object.IRI() == terms.OwnPlaceClass
	case terms.OwnPartOf:
	case terms.OwnParentPlace:
		if parent, ok := KeyOf(document, t.Object.IRI()); ok {
			p.Parent = parent
		}
	case terms.OwnPosition:
		p.Position = t.Object.Value()
	case terms.OwnTarget:
		p.Target = t.Object.IRI()
	case terms.OwnImplied:
		p.Implied = literal.IsTrue(t.Object)
	default:
		return false
	}
	return true
}

// Description returns the triples of the place's record.
func (p Place) Description(document rdf.IRI) rdf.Description {
	d := rdf.Description{Subject: IRI(document, p.Key).Term(), Graph: make(rdf.Graph, 0, 6+len(p.Extra))}
	d.Graph.Add(d.Subject, vocab.RDFType, terms.OwnPlaceClass.Term())
	d.Graph.Add(d.Subject, terms.OwnPartOf, document.Term())
	d.Graph.Add(d.Subject, terms.OwnParentPlace, IRI(document, p.Parent).Term())
	d.Graph.Add(d.Subject, terms.OwnPosition, rdf.String(p.Position))
	d.Graph.Add(d.Subject, terms.OwnTarget, p.Target.Term())
	if p.Implied {
		d.Graph.Add(d.Subject, terms.OwnImplied, literal.OfBool(true))
	}
	for _, t := range p.Extra {
		if t.Subject.IsZero() {
			t.Subject = d.Subject
		}
		d.Graph = append(d.Graph, t)
	}
	return d
}

// Unmoved returns the one of two versions of a place that the other has come from, where two streams
// have both made it for the same member. It returns nil if that is not known. Either may be nil.
func Unmoved(a, b *record.Record) *record.Record {
	for _, rec := range [...]*record.Record{a, b} {
		if a != nil && b != nil && !rec.IsResource() && literal.IsTrue(rec.Value(terms.OwnImplied)) {
			return rec
		}
	}
	return nil
}

// equal reports whether two places with one key have the same triples.
func (p Place) equal(other Place) bool {
	if p.Parent != other.Parent || p.Position != other.Position || p.Target != other.Target || p.Implied != other.Implied {
		return false
	}
	if slices.Equal(p.Extra, other.Extra) {
		return true
	}
	normalized := func(p Place) rdf.Graph {
		d := p.Description("")
		return graphs.Normalize(d.Subject.IRI(), d.Graph)
	}
	removed, added := graphs.Diff(normalized(p), normalized(other))
	return len(removed)+len(added) == 0
}
