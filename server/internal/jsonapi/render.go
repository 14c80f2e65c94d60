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
	for _, f := range k.fields {
		if !f.isIn(format) {
			continue
		}
		if !f.isStored() {
			b = r.appendDerived(jsonbytes.Key(b, f.name), res, f)
			continue
		}
		switch values := r.shown(buf[:0], res, f); {
		case f.many:
			b = append(jsonbytes.Key(b, f.name), '[')
			for _, v := range values {
				b = r.appendValue(jsonbytes.Item(b), f, v, format)
			}
			b = append(b, ']')
		case len(values) > 0:
			b = r.appendValue(jsonbytes.Key(b, f.name), f, values[0], format)
		}
	}
	return append(b, '}')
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
	target := r.target(v.IRI())
	if target == nil {
		return append(jsonbytes.String(jsonbytes.Key(append(b, '{'), uriName), v.Value()), '}')
	}
	key := relatedKey{target.IRI, r.model.kinds[target.Shape.Class], referenceFormat}
	if format == detailFormat && f.target != nil && target.Shape.Is(f.target.shape.Class) {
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
