package rdfio

import (
	"slices"

	"oslcd/internal/app/merge"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// formatOf returns what a document cannot show of a stored resource, so that an update leaves that alone.
func (p *plan) formatOf(source spooledSource, d rdf.Description) merge.Format {
	// An export in OSLC JSON states every datatype, also that of the time of creation. A response does not.
	if literal.KindOf(d.Graph.Object(d.Subject, vocab.DCCreated).Datatype()) == literal.Instant {
		return merge.ExportedFormat(source.syntax, p.baseURL)
	}
	return merge.ServedFormat(source.syntax, p.baseURL)
}

// withoutLossyCopies removes the triples of a subject that is not a resource if they are
// stored ones as a format shows them. They would be stored beside their originals.
func (p *plan) withoutLossyCopies(format merge.Format, d rdf.Description) (rdf.Graph, error) {
	if format.Show == nil || p.wasEmpty {
		return d.Graph, nil
	}
	stored, err := p.writer.ExistingForeignTriples(d.Subject.IRI())
	lossy := map[rdf.Triple]bool{}
	for _, t := range stored {
		if shown, ok := format.Shown(t); ok && shown != t && t.Subject.IsIRI() && !t.Object.IsBlank() {
			lossy[shown] = true
		}
	}
	return slices.DeleteFunc(d.Graph, func(t rdf.Triple) bool { return lossy[t] }), err
}

// isLossyComment reports whether a comment is the stored one of its IRI, as a format shows that.
func (p *plan) isLossyComment(format merge.Format, d rdf.Description) (bool, error) {
	if format.Show == nil || p.wasEmpty {
		return false, nil
	}
	stored, err := p.writer.ForeignTriples(d.Subject.IRI())
	for _, property := range [...]rdf.IRI{vocab.OwnCommentOn, vocab.DCCreated, vocab.DCDescription} {
		shown, ok := format.Shown(rdf.Triple{Subject: d.Subject, Predicate: property, Object: stored.Object(d.Subject, property)})
		if !ok || shown.Object != d.Graph.Object(d.Subject, property) {
			return false, err
		}
	}
	return true, err
}
