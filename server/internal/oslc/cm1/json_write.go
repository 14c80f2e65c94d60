package cm1

import (
	"bytes"
	"encoding/json"

	"oslcd/server/internal/exchange"
	"oslcd/server/internal/jsonbytes"
	"oslcd/vocab"
)

// appendMember appends a text under a key, unless it is empty.
func appendMember(b []byte, key, text string) []byte {
	if text == "" {
		return b
	}
	return jsonbytes.String(jsonbytes.Key(b, key), text)
}

// appendChangeRequest appends a resource, with its URI under both of the keys that clients look for.
func appendChangeRequest(b []byte, e entry) []byte {
	return appendMembers(appendMember(append(b, '{'), "rdf:about", e.uri), e)
}

func appendEntry(b []byte, e entry) []byte {
	switch {
	case !e.isLiteral():
		return appendMembers(append(b, '{'), e)
	case e.literal.Datatype() == vocab.XSDString:
		return jsonbytes.String(b, e.literal.Value())
	}
	return append(b, e.literal.Value()...) // a projection keeps the datatype of numbers and booleans only
}

func appendMembers(b []byte, e entry) []byte {
	b = appendMember(appendMember(appendMember(b, "rdf:resource", e.uri), "rdf:nodeID", e.nodeID), "oslc_cm:label", e.label)
	for _, f := range e.fields {
		b = jsonbytes.Key(b, f.name.String())
		switch {
		case f.list || len(f.values) > 1:
			b = appendArray(b, f.values)
		case len(f.values) == 0:
			b = append(b, "null"...)
		default:
			b = appendEntry(b, f.values[0])
		}
	}
	return append(b, '}')
}

func appendArray(b []byte, values []entry) []byte {
	b = append(b, '[')
	for _, e := range values {
		b = appendEntry(jsonbytes.Item(b), e)
	}
	return append(b, ']')
}

// maybeIndent returns a JSON value, indented if the request asks for that.
func maybeIndent(x *exchange.Exchange, text []byte) []byte {
	var indented bytes.Buffer
	if !x.WantsIndent() || json.Indent(&indented, text, "", "  ") != nil {
		return text
	}
	return indented.Bytes()
}
