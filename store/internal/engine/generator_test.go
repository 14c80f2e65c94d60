package engine

import (
	"math/rand/v2"
	"strings"

	"github.com/google/uuid"

	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A generator makes random records and queries from few enough terms that they often match.
type generator struct {
	*rand.Rand
	subjects int
}

func pick[T comparable](d generator, from ...T) T { return from[d.IntN(len(from))] }

var (
	long = strings.Repeat("long ", 12) + "so " // with its kind byte, the longest value that the index does not truncate

	valueProperties = []rdf.IRI{vocab.DCTitle, vocab.DCIdentifier, vocab.DCModified, "urn:x:value"}
	linkProperties  = []rdf.IRI{vocab.DCCreator, "urn:x:link"}
	literals        = []rdf.Term{
		rdf.String(""), rdf.String("pump"), rdf.String("Pump seal"), rdf.String("seal seal valve"), rdf.String("7"), rdf.String("12"),
		rdf.LangString("pump", "en"), rdf.LangString("pump", "EN"), rdf.LangString("pump", "de"),
		rdf.Typed("<b>pu</b>mp", vocab.RDFXMLLiteral),
		rdf.String(long), rdf.String(long + "a"), rdf.String(long + "b"), rdf.String(long + "valve"), rdf.LangString(long+"b", "en"),
		rdf.Typed("7", vocab.XSDInteger), rdf.Typed("7.0", vocab.XSDDecimal), rdf.Typed("0.7E1", vocab.XSDDouble),
		rdf.Typed("-7", vocab.XSDInteger), rdf.Typed("-7.25", vocab.XSDDecimal), rdf.Typed("0", vocab.XSDInteger),
		rdf.Typed("9007199254740992", vocab.XSDInteger), rdf.Typed("9007199254740993", vocab.XSDInteger),
		rdf.Typed("seven", vocab.XSDInteger), rdf.Typed("x", "urn:x:type"),
		rdf.Typed("true", vocab.XSDBoolean), rdf.Typed("1", vocab.XSDBoolean), rdf.Typed("false", vocab.XSDBoolean),
		rdf.Typed("2026-03-01T12:00:00Z", vocab.XSDDateTime), rdf.Typed("2026-03-01T13:00:00+01:00", vocab.XSDDateTime),
		rdf.Typed("2026-03-01T12:00:00.000001Z", vocab.XSDDateTime), rdf.Typed("1961-01-01T00:00:00Z", vocab.XSDDateTime),
	}
)

func (d generator) iri() rdf.IRI {
	n := d.IntN(d.subjects)
	if n%7 == 3 {
		return rdf.IRI("https://other.example/"+strings.Repeat("x", 100)) + resource(n)
	}
	return resource(n)
}

func (d generator) record() *record.Record {
	r := &record.Record{Header: record.Header{IRI: d.iri(), Project: pick(d, "main", "main", "main", "secret")}}
	if baseurl.IsLocal(r.IRI) {
		r.UUID = uuid.NewSHA1(uuid.NameSpaceURL, []byte(r.IRI))
	}
	d.describe(r, r.Subject(), 2)
	return r
}

func (d generator) describe(r *record.Record, node rdf.Term, depth int) {
	for _, property := range valueProperties {
		for range pick(d, 0, 1, 1, 1, 1, 1, 1, 2) {
			r.Graph.Add(node, property, pick(d, literals...))
		}
	}
	for _, property := range linkProperties {
		for range pick(d, 0, 1, 1, 1, 1, 2) {
			target := d.iri().Term()
			if property == vocab.DCCreator {
				target = resource(d.IntN(5)).Term()
			}
			if depth > 0 && d.IntN(10) == 0 {
				target = pick(d, rdf.Blank("a"), rdf.Blank("b"), (r.IRI + "#part").Term())
				d.describe(r, target, depth-1)
			}
			r.Graph.Add(node, property, target)
		}
	}
}

func (d generator) property(from []rdf.IRI) rdf.IRI {
	if d.IntN(10) == 0 {
		return query.AnyProperty
	}
	return pick(d, from...)
}

func (d generator) condition(depth int) query.Condition {
	operator := query.Operator(d.IntN(6))
	switch d.IntN(6 + min(depth, 1)*8) {
	case 0, 1:
		if d.IntN(3) == 0 { // neighbours in the list are mostly of one kind
			from := d.IntN(len(literals))
			b := query.Between{Property: d.property(valueProperties), From: literals[from], To: literals[(from+d.IntN(4))%len(literals)]}
			return pick[query.Condition](d, b, query.And{
				query.Compare{Property: b.Property, Operator: pick(d, query.Less, query.LessOrEqual), Values: []rdf.Term{b.To}},
				query.Compare{Property: b.Property, Operator: pick(d, query.Greater, query.GreaterOrEqual), Values: []rdf.Term{b.From}},
			})
		}
		return query.Compare{Property: d.property(valueProperties), Operator: operator, Values: []rdf.Term{pick(d, literals...), pick(d, literals...)}[d.IntN(2):]}
	case 2:
		return query.Compare{Property: d.property(linkProperties), Operator: operator, Values: []rdf.Term{d.iri().Term()}}
	case 3:
		return query.Has{Property: d.property(append(linkProperties[:2:2], valueProperties...))}
	case 4:
		parts := []string{pick(d, "", "", "P", "long", "1"), pick(d, "", "e", "VAL"), pick(d, "", "p", "b", "2")}
		return query.Match{Property: d.property(valueProperties), Parts: parts[:1+d.IntN(3)], Negated: d.IntN(4) == 0}
	case 5:
		return query.Is{d.iri(), d.iri()}
	case 6:
		return query.And{d.condition(depth - 1), d.condition(depth - 1)}
	case 7, 8:
		return query.Or{d.condition(depth - 1), d.condition(depth - 1)}
	case 9, 10:
		return query.Not{Condition: d.condition(depth - 1)}
	case 11, 12:
		return query.Nested{Property: d.property(linkProperties), Where: d.condition(depth - 1)}
	}
	return query.Inverse{Property: d.property(linkProperties), Where: d.condition(depth - 1)}
}

func (d generator) query() (q query.Query) {
	if d.IntN(5) > 0 {
		q.Where = d.condition(3)
	}
	for range pick(d, 0, 0, 0, 0, 1, 2) {
		q.Search = append(q.Search, pick(d, "pump", "SEAL", "seal pump", "val*", "long v*", "12", "absent"))
	}
	for range pick(d, 0, 1, 1, 1, 2, 3) {
		key := query.SortKey{Descending: d.IntN(2) == 0}
		for range pick(d, 0, 0, 0, 1, 1, 2) {
			key.Path = append(key.Path, pick(d, linkProperties...))
		}
		key.Path = append(key.Path, pick(d, append(valueProperties[:4:4], "urn:x:link", query.UUID)...))
		for range pick(d, 0, 0, 0, 3, 12) {
			key.Rank = append(key.Rank, pick(d, literals...))
		}
		if d.IntN(8) == 0 {
			key.Default = pick(d, literals...)
		}
		q.OrderBy = append(q.OrderBy, key)
	}
	return q
}
