package rdf

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/base/jsontree"
)

// An oslcReader turns OSLC 2.0 JSON into triples.
type oslcReader struct {
	*reading
	prefixes map[string]string // the document's own
}

// An oslcObject is a JSON object, with its keywords set apart from its properties.
type oslcObject struct {
	*jsontree.Node
	name, tag  oslcMember // what names a node, and what makes a literal
	properties []oslcMember
}

type oslcMember struct {
	*jsontree.Node
	iri IRI
}

func readOSLCJSON(r *reading, document *jsontree.Node) error {
	for _, root := range document.List() {
		if root.Kind != jsontree.Object {
			return unexpectedJSON(&root, "an object")
		}
		o := oslcReader{r, map[string]string{}}
		if err := o.takePrefixes(&root); err != nil {
			return err
		}
		if err := o.value(&root, Term{}, ""); err != nil {
			return err
		}
	}
	return nil
}

// takePrefixes reads the root's prefixes, and removes them from it.
func (o *oslcReader) takePrefixes(root *jsontree.Node) error {
	prefixes, err := onlyMember(root, "prefixes")
	if prefixes == nil {
		return err
	}
	if prefixes.Kind != jsontree.Object && prefixes.Kind != jsontree.Null {
		return unexpectedJSON(prefixes, "an object")
	}
	for _, prefix := range prefixes.Items {
		if prefix.Kind != jsontree.String {
			return unexpectedJSON(&prefix, "a namespace's IRI")
		}
		if before, repeated := o.prefixes[prefix.Key]; repeated && before != prefix.Text {
			return repeatedKey(&prefix)
		}
		o.prefixes[prefix.Key] = prefix.Text
	}
	root.Items = slices.DeleteFunc(root.Items, func(v jsontree.Node) bool { return v.Key == "prefixes" })
	return nil
}

func (o *oslcReader) keyIRI(v *jsontree.Node) (IRI, error) {
	prefix, local, prefixed := strings.Cut(v.Key, ":")
	if !prefixed {
		return "", v.Fail(`expected a key of the form "prefix:name", found ` + excerpt(v.Key))
	}
	namespace := cmp.Or(o.prefixes[prefix], o.options.Prefixes[prefix])
	switch {
	case strings.HasPrefix(local, "//"):
		namespace = prefix + ":"
	case namespace == "" && prefix == "rdf":
		namespace = rdfNS
	case namespace == "":
		return "", v.Fail(`expected "prefixes" to declare the prefix of ` + excerpt(v.Key))
	}
	if err := o.countExpansion(len(namespace)); err != nil {
		return "", v.Wrap(err)
	}
	iri, err := o.checkedIRI("", namespace+local)
	return iri, v.Wrap(err)
}

func (o *oslcReader) classify(v *jsontree.Node) (object oslcObject, err error) {
	object.Node = v
	for i := range v.Items {
		m := oslcMember{&v.Items[i], oslcLanguage}
		slot := &object.tag
		if m.Key != "xml:lang" {
			if m.iri, err = o.keyIRI(m.Node); err != nil {
				return object, err
			}
			if !isOSLCKeyword(m.iri) || m.iri == oslcOthers {
				object.properties = append(object.properties, m)
				continue
			}
			if m.iri != oslcDatatype {
				slot = &object.name
			}
		}
		switch {
		case m.Kind == jsontree.Null && m.iri != oslcResource:
			continue
		case m.Kind != jsontree.String && m.Kind != jsontree.Null:
			return object, unexpectedJSON(m.Node, "a string")
		case slot.Node != nil:
			return object, m.Fail("expected no " + excerpt(m.Key) + " beside " + excerpt(slot.Key))
		}
		*slot = m
	}
	return object, nil
}

// value reads v as a value of the subject's predicate, or, if the subject is zero,
// as a node that stands alone.
func (o *oslcReader) value(v *jsontree.Node, subject Term, predicate IRI) error {
	switch {
	case v.Kind == jsontree.Null:
		return nil
	case v.Kind == jsontree.Object:
		object, err := o.classify(v)
		if err != nil {
			return err
		}
		return o.object(&object, subject, predicate)
	case subject.IsZero():
		return unexpectedJSON(v, "an object")
	case v.Kind == jsontree.Array:
		return unexpectedJSON(v, "a value in the array")
	case v.Kind == jsontree.Boolean:
		o.emit(subject, predicate, Typed(v.Text, xsdBoolean), v.At.Line)
	case v.Kind == jsontree.Number:
		o.emit(subject, predicate, Typed(v.Text, numberType(v.Text)), v.At.Line)
	default:
		o.emit(subject, predicate, String(v.Text), v.At.Line)
	}
	return nil
}

func (o *oslcReader) object(object *oslcObject, subject Term, predicate IRI) error {
	isLink := object.name.iri == oslcResource
	if subject.IsZero() && (isLink || object.tag.Node != nil) {
		return object.Fail(`expected a resource, named by "rdf:about", found a link or a literal`)
	}
	if isLink && object.name.Kind == jsontree.Null {
		if len(object.Items) > 1 {
			return unexpectedJSON(object.name.Node, "a string")
		}
		return nil
	}
	term, err := o.term(object)
	if err != nil {
		return err
	}
	if !subject.IsZero() {
		o.emit(subject, predicate, term, object.At.Line)
	}
	switch {
	case term.IsLiteral():
		return nil
	case !isLink:
		return o.properties(object, term)
	}
	// The properties beside a link describe the link, and not its target.
	statement, before := o.freshBlank(), len(o.queue)
	o.reify(statement, Triple{subject, predicate, term}, object.At.Line)
	reified := len(o.queue)
	err = o.properties(object, statement)
	if len(o.queue) == reified {
		o.queue = o.queue[:before]
	}
	return err
}

func (o *oslcReader) term(object *oslcObject) (Term, error) {
	switch name := object.name; {
	case object.tag.Node != nil:
		return o.literal(object)
	case name.Node == nil:
		return o.freshBlank(), nil
	case name.iri == oslcNodeID:
		return labelledBlank(name.Text), nil
	default:
		iri, err := o.checkedIRI(string(o.options.Base), name.Text)
		return iri.Term(), name.Wrap(err)
	}
}

func (o *oslcReader) literal(object *oslcObject) (Term, error) {
	tag := object.tag
	if object.name.Node != nil || len(object.properties) != 1 || object.properties[0].iri != rdfValue {
		return Term{}, tag.Fail(`expected "rdf:value", and nothing else, beside ` + excerpt(tag.Key))
	}
	value := object.properties[0]
	switch {
	case value.Kind == jsontree.Null || value.Kind == jsontree.Array || value.Kind == jsontree.Object:
		return Term{}, unexpectedJSON(value.Node, "a string")
	case tag.iri == oslcDatatype:
		datatype, err := o.checkedIRI(string(o.options.Base), tag.Text)
		return Typed(value.Text, datatype), tag.Wrap(err)
	case tag.Text != "" && !isLanguageTag(tag.Text):
		return Term{}, tag.Fail(notALanguage(tag.Text))
	}
	return LangString(value.Text, tag.Text), nil
}

func (o *oslcReader) properties(object *oslcObject, node Term) error {
	for _, m := range object.properties {
		subject := node
		if m.iri == oslcOthers {
			subject = Term{}
		}
		values := m.List()
		for i := range values {
			if err := o.value(&values[i], subject, m.iri); err != nil {
				return err
			}
		}
	}
	return nil
}
