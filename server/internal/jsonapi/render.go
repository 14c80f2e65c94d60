package jsonapi

import (
	"strconv"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
)

// A format is how much of an element is shown. Each shows all that those before it do.
type format uint8

const (
	nameFormat      format = iota // id and name
	referenceFormat               // and uri; only inside another element
	listFormat                    // and all but the lists of links and the key-value properties
	detailFormat                  // and those, with related elements in listFormat
)

// format returns the format that the request asks for.
func (c *call) format(k *kind) format {
	switch name := c.Parameter("format"); {
	case name == "list":
		return listFormat
	case name == nameName && k.isNamed():
		return nameFormat
	}
	return detailFormat
}

// isIn reports whether a format shows the field.
func (f *field) isIn(format format) bool {
	switch {
	case f.form == backlinkForm:
		return false
	case f.form == idForm || f.name == nameName:
		return true
	case f.form == uriForm:
		return format >= referenceFormat
	case f.form == pairsForm || f.form == actionsForm || f.form == linkForm && f.many:
		return format >= detailFormat
	}
	return format >= listFormat
}

// targetFormat returns the format of the elements that a link field leads to, at most, from an element in a format.
func (f *field) targetFormat(format format) format {
	if format == detailFormat && f.target != nil {
		return listFormat
	}
	return referenceFormat
}

// A renderer writes elements as JSON, in one transaction.
type renderer struct {
	*view
	model   *model
	related map[relatedKey][]byte // many elements refer to the same few
}

type relatedKey struct {
	iri    rdf.IRI
	kind   *kind
	format format
}

func (c *call) renderer(r *resource.Reader) *renderer {
	return &renderer{c.view(r), c.model(r), map[relatedKey][]byte{}}
}

// appendElement appends a resource as an element of a kind. A single value that it lacks is left out.
func (r *renderer) appendElement(b []byte, res *resource.Resource, k *kind, format format) []byte {
	b = append(b, '{')
	var buf [4]rdf.Term
	var room [96]span
	spans := k.appendSpans(room[:0], res.Graph)
	for _, f := range k.shownIn[format] {
		if !f.isStored() {
			b = r.appendDerived(f.appendKey(b), res, f)
			continue
		}
		values := buf[:0]
		if at := spans[f.position]; at.end > 0 || res.Shape.IsState(f.property.Definition) { // a state may be implied
			values = r.shown(values, res, res.Graph[at.start:at.end], f, format)
		}
		switch {
		case f.many:
			b = append(f.appendKey(b), '[')
			for _, v := range values {
				b = r.appendValue(jsonbytes.Item(b), f, v, format)
			}
			b = append(b, ']')
		case len(values) > 0:
			b = r.appendValue(f.appendKey(b), f, values[0], format)
		}
	}
	return append(b, '}')
}

func (f *field) appendKey(b []byte) []byte { return append(jsonbytes.Item(b), f.key...) }

// A span is the part of a graph that has a field's values.
type span struct{ start, end int32 }

// appendSpans appends the span of each field. Most are empty.
func (k *kind) appendSpans(spans []span, g rdf.Graph) []span {
	spans = append(spans, make([]span, len(k.fields))...)
	for i := range g {
		if position, ok := k.positions[g[i].Predicate]; ok {
			if spans[position].end == 0 {
				spans[position].start = int32(i)
			}
			spans[position].end = int32(i + 1)
		}
	}
	return spans
}

func (r *renderer) appendDerived(b []byte, res *resource.Resource, f *field) []byte {
	switch f.form {
	case idForm:
		return jsonbytes.String(b, res.UUID.String())
	case uriForm:
		return jsonbytes.String(b, string(r.site.Absolute(res.IRI)))
	case projectForm:
		return jsonbytes.String(b, res.Project.Key)
	case countForm:
		count, err := listing.CountBacklinks(r.Reader, res.IRI, f.backlink)
		r.recordError(err)
		return strconv.AppendInt(b, int64(count), 10)
	case actionsForm:
		b = append(b, '{')
		for _, a := range res.Actions() {
			b = jsonbytes.String(jsonbytes.Key(b, res.Shape.Property(a.Property).Name), string(r.site.Absolute(res.ActionIRI(a))))
		}
		return append(b, '}')
	}
	b = append(b, '{')
	for _, p := range pairsOf(res.Record) {
		b = jsonbytes.String(jsonbytes.Key(b, p.key), literal.PlainText(p.value))
	}
	return append(b, '}')
}

// appendValue appends a value that is shown, of an element that is in a format.
func (r *renderer) appendValue(b []byte, f *field, v rdf.Term, format format) []byte {
	if f.form != linkForm {
		b, _ = f.appendScalar(b, v, r.site)
		return b
	}
	target := r.targetFor(v.IRI(), f.targetFormat(format))
	if target == nil {
		return append(jsonbytes.String(jsonbytes.Key(append(b, '{'), uriName), v.Value()), '}')
	}
	key := relatedKey{target.IRI, r.model.kinds[target.Shape.Class], referenceFormat}
	if f.targetFormat(format) == listFormat && target.Shape.Is(f.target.shape.Class) {
		key.kind, key.format = f.target, listFormat
	}
	if known, ok := r.related[key]; ok {
		return append(b, known...)
	}
	start := len(b)
	b = r.appendElement(b, target, key.kind, key.format)
	r.related[key] = b[start:len(b):len(b)] // b is only ever appended to
	return b
}
