package rdf

import (
	"slices"

	"github.com/piprate/json-gold/ld"

	"oslcd/internal/base/jsontree"
)

// An ldReader turns JSON-LD 1.1 into quads. json-gold processes the contexts. The
// walk over the data is our own, since json-gold's expansion drops faulty values
// silently, rounds numbers, and reports no positions. Here all that JSON-LD
// lets a processor drop is an error, except nulls, indexes, terms defined as null
// and @direction, which by default JSON-LD leaves out of RDF.
type ldReader struct{ *reading }

// An ldSlot says where the values that are being read belong.
type ldSlot struct {
	key       string // the property as written, whose definition applies to them
	subject   Term   // zero where nodes stand alone
	predicate IRI
	reverse   bool
	list      *listBuilder // if they are items of a list
	asGraph   bool         // each is the content of a graph of its own

	// What the key of a map says of them.
	inMap     bool
	id        Term
	keyTriple Triple // it has no subject yet
}

func readJSONLD(r *reading, document *jsontree.Node) error {
	reader := ldReader{r}
	c := reader.emptyContext()
	if document.Kind == jsontree.Array {
		return reader.values(c, document, ldSlot{})
	}
	o, err := reader.open(c, document, &ldSlot{})
	if err != nil {
		return err
	}
	if len(o.entries) == 1 && o.entries[0].name == "@graph" {
		return reader.nodes(o.entries[0])
	}
	return reader.object(o, ldSlot{})
}

// fill puts a term, found at v, in the slot.
func (r *ldReader) fill(s *ldSlot, t Term, v *jsontree.Node) error {
	line, alone := v.At.Line, s.subject.IsZero() && s.list == nil
	switch {
	case t.IsLiteral() && (alone || s.asGraph):
		return v.Fail("expected a node here, found a value" + wouldBeDropped)
	case t.IsLiteral() && (s.reverse || s.keyTriple.Predicate != "" || !s.id.IsZero()):
		return v.Fail("expected a node here, found a value")
	case s.list != nil:
		r.emit(s.list.cell(line), rdfFirst, t, line)
	case s.reverse:
		r.emit(t, s.predicate, s.subject, line)
	case !alone:
		r.emit(s.subject, s.predicate, t, line)
	}
	if s.keyTriple.Predicate != "" {
		r.emit(t, s.keyTriple.Predicate, s.keyTriple.Object, line)
	}
	return nil
}

func (r *ldReader) values(c *ldContext, v *jsontree.Node, s ldSlot) error {
	// The key is looked up for each value, which takes time by its length.
	if err := r.countExpansion(len(s.key) / 16); err != nil {
		return v.Wrap(err)
	}
	switch v.Kind {
	case jsontree.Null:
		return nil
	case jsontree.Array:
		for i := range v.Items {
			read := r.values
			if s.list != nil && v.Items[i].Kind == jsontree.Array {
				read = r.list
			}
			if err := read(c, &v.Items[i], s); err != nil {
				return err
			}
		}
		return nil
	case jsontree.Object:
		o, err := r.open(c, v, &s)
		if err != nil {
			return err
		}
		return r.object(o, s)
	}
	c, err := r.scope(c, c.TermDefinitions[s.key], forProperty, v)
	if err != nil {
		return err
	}
	t, err := r.scalar(c, s.key, v)
	if err != nil {
		return err
	}
	return r.fill(&s, t, v)
}

// list reads v as the items of a list that goes in the slot.
func (r *ldReader) list(c *ldContext, v *jsontree.Node, s ldSlot) error {
	list := &listBuilder{reading: r.reading, subject: s.subject, predicate: s.predicate}
	if s.list != nil {
		list.subject, list.predicate = s.list.cell(v.At.Line), rdfFirst
	}
	if list.subject.IsZero() || s.asGraph {
		return v.Fail("expected a node here, found a list" + wouldBeDropped)
	}
	if s.reverse || s.keyTriple.Predicate != "" || !s.id.IsZero() {
		return v.Fail("expected a node here, found a list")
	}
	err := r.values(c, v, ldSlot{key: s.key, list: list})
	list.end(v.At.Line)
	return err
}

func (r *ldReader) object(o *ldObject, s ldSlot) error {
	for _, e := range o.entries {
		switch e.name {
		case "@value":
			t, err := r.valueObject(o)
			if err != nil || t.IsZero() {
				return err
			}
			return r.fill(&s, t, o.Node)
		case "@list", "@set":
			if err := o.allowOnly(e.name, "@index"); err != nil {
				return err
			}
			if e.name == "@list" {
				return r.list(e.context, e.Node, s)
			}
			return r.values(e.context, e.Node, s)
		}
	}
	isGraph := o.keyword("@graph") != nil && o.other("@graph", "@id", "@index") == nil
	if !s.asGraph || s.inMap && isGraph {
		return r.node(o, s)
	}
	name := s.id
	if name.IsZero() {
		name = r.freshBlank()
	}
	if err := r.fill(&s, name, o.Node); err != nil {
		return err
	}
	return r.within(name, func() error { return r.node(o, ldSlot{}) })
}

func (r *ldReader) within(graph Term, read func() error) error {
	outer := r.graph
	r.graph = graph
	err := read()
	r.graph = outer
	return err
}

func (r *ldReader) node(o *ldObject, s ldSlot) (err error) {
	subject := s.id
	if i := slices.IndexFunc(o.entries, func(e ldEntry) bool { return e.name == "@id" }); i >= 0 {
		id := o.entries[i]
		subject, err = r.resource(id.context, id.Text, false, id.Node)
	} else if subject.IsZero() {
		subject = r.freshBlank()
	}
	if err == nil {
		err = r.fill(&s, subject, o.Node)
	}
	for i := 0; i < len(o.entries) && err == nil; i++ {
		switch e := o.entries[i]; e.name {
		case "@id", "@index":
		case "@type":
			err = r.types(o.typeContext, e.Node, subject)
		case "@graph":
			err = r.within(subject, func() error { return r.nodes(e) })
		case "@included":
			err = r.nodes(e)
		case "@reverse":
			err = r.reversed(e, subject)
		default:
			err = r.property(e, subject, false)
		}
	}
	return err
}

// nodes reads nodes that stand alone.
func (r *ldReader) nodes(e ldEntry) error { return r.values(e.context, e.Node, ldSlot{}) }

func (r *ldReader) types(c *ldContext, v *jsontree.Node, subject Term) error {
	for _, item := range v.List() {
		if item.Kind != jsontree.String {
			return unexpectedJSON(&item, "a string as a type")
		}
		class, err := r.resource(c, item.Text, true, &item)
		if err != nil {
			return err
		}
		r.emit(subject, rdfType, class, item.At.Line)
	}
	return nil
}

func (r *ldReader) reversed(e ldEntry, subject Term) error {
	if e.Kind != jsontree.Object {
		return unexpectedJSON(e.Node, "an object")
	}
	o, err := r.open(e.context, e.Node, &ldSlot{})
	for i := 0; err == nil && i < len(o.entries); i++ {
		err = r.property(o.entries[i], subject, true)
	}
	return err
}

func (r *ldReader) predicate(name string, v *jsontree.Node) (IRI, error) {
	if !hasScheme(name) {
		reason := "expected a property's IRI, found " + excerpt(name)
		if !ld.IsKeyword(name) || name == "@language" || name == "@direction" {
			reason += wouldBeDropped
		}
		return "", v.Fail(reason)
	}
	iri, err := r.checkedIRI("", name)
	return iri, v.Wrap(err)
}

func (r *ldReader) property(e ldEntry, subject Term, reverse bool) error {
	predicate, err := r.predicate(e.name, e.Node)
	if err != nil {
		return err
	}
	c, term := e.context, e.context.TermDefinitions[e.Key]
	s := ldSlot{key: e.Key, subject: subject, predicate: predicate, reverse: reverse}
	if term == nil {
		return r.values(c, e.Node, s)
	}
	s.reverse, s.asGraph = reverse != term.Reverse, slices.Contains(term.Container, "@graph")
	kind := slices.IndexFunc(term.Container, func(name string) bool { return name != "@set" && name != "@graph" })
	switch {
	case term.Type == "@json":
		return r.jsonProperty(e.Node, slices.Contains(term.Container, "@list"), s)
	case kind < 0 || e.Kind == jsontree.Null:
	case term.Container[kind] == "@list":
		if e.Kind != jsontree.Object || !slices.ContainsFunc(e.Items, func(m jsontree.Node) bool { return c.isKeyword(m.Key, "@list") }) {
			return r.list(c, e.Node, s)
		}
	case e.Kind == jsontree.Object:
		s.inMap = true
		for i := 0; i < len(e.Items) && err == nil; i++ {
			err = r.mapEntry(c, term, term.Container[kind], &e.Items[i], s)
		}
		return err
	}
	return r.values(c, e.Node, s)
}

// jsonProperty reads the whole value of a term of the type @json as one literal.
func (r *ldReader) jsonProperty(v *jsontree.Node, inList bool, s ldSlot) error {
	t, err := jsonLiteral(v)
	if err != nil {
		return err
	}
	if inList {
		s.list = &listBuilder{reading: r.reading, subject: s.subject, predicate: s.predicate}
		defer s.list.end(v.At.Line)
	}
	return r.fill(&s, t, v)
}

// mapEntry reads one member of a map, whose keys are of the given kind.
func (r *ldReader) mapEntry(c *ldContext, term *ld.TermDefinition, kind string, m *jsontree.Node, s ldSlot) (err error) {
	if c.previous != nil && (kind == "@id" || kind == "@type") {
		c = c.previous
	}
	switch {
	case kind == "@language":
		return r.languageMapEntry(c, m, s)
	case c.isKeyword(m.Key, "@none"):
	case kind == "@id":
		s.id, err = r.resource(c, m.Key, false, m)
	case kind == "@type":
		s.keyTriple.Predicate = rdfType
		if s.keyTriple.Object, err = r.resource(c, m.Key, true, m); err == nil {
			c, err = r.scope(c, c.TermDefinitions[m.Key], embedded, m)
		}
	case term.Index != "":
		s.keyTriple, err = r.indexed(c, term.Index, m)
	}
	if err != nil {
		return err
	}
	return r.values(c, m, s)
}

// indexed returns what the key of m says, in a map that is indexed by a property.
func (r *ldReader) indexed(c *ldContext, property string, m *jsontree.Node) (fact Triple, err error) {
	if err = r.countExpansion(len(property)); err != nil {
		return fact, m.Wrap(err)
	}
	name, err := r.expandName(c, property, true, m)
	if err == nil {
		fact.Predicate, err = r.predicate(name, m)
	}
	if err == nil {
		fact.Object, err = r.scalar(c, property, &jsontree.Node{Kind: jsontree.String, Text: m.Key, At: m.At})
	}
	return fact, err
}

func (r *ldReader) languageMapEntry(c *ldContext, m *jsontree.Node, s ldSlot) error {
	language := m.Key
	if c.isKeyword(language, "@none") {
		language = ""
	} else if !isLanguageTag(language) {
		return m.Fail(notALanguage(language))
	}
	for _, item := range m.List() {
		var err error
		switch {
		case item.Kind == jsontree.Null:
		case item.Kind != jsontree.String:
			err = unexpectedJSON(&item, "a string")
		default:
			err = r.fill(&s, LangString(item.Text, language), &item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
