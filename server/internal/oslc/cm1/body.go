package cm1

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A bodyParser turns the fields of a body into a graph and an update, within the
// transaction that makes the change.
type bodyParser struct {
	*projection
	resolver *resolver
	base     rdf.IRI // what relative URIs are relative to
	current  *node   // has no values if the resource is new

	body   rdf.Description
	sent   map[string]rdf.IRI // the properties, by each name that the body gives them
	order  []rdf.IRI
	fields map[rdf.IRI]*field // each property's, joined
	blanks int
	edited map[rdf.Term]rdf.Term // the stored nodes, by the blank nodes of body that were made from them
}

func newBodyParser(r *resolver, json bool, base rdf.IRI, stored rdf.Description) *bodyParser {
	l := newProjection(r.names, json, stored.Graph)
	in := &bodyParser{
		projection: l, resolver: r, base: base, current: l.node(stored.Subject), body: rdf.Description{Subject: rdf.Blank("self")},
		sent: map[string]rdf.IRI{}, fields: map[rdf.IRI]*field{}, edited: map[rdf.Term]rdf.Term{},
	}
	in.current.shape = r.shape
	return in
}

// property returns the property that a name in a body stands for. A foreign one
// may be new, but one without a prefix or in OSLC's namespaces must be known.
func (in *bodyParser) property(written name) (rdf.IRI, error) {
	property := in.resolver.resolveLocally(written)
	prefixed := isPrefix(written.Prefix) && xmltext.IsNCName(written.Local)
	if property == "" && !prefixed && naming.IsURI(written.String()) {
		property = in.site.Local(rdf.IRI(written.String()))
	}
	if property == "" && (written.Prefix == "" || isGeneratedPrefix(written.Prefix)) {
		property, _ = in.resolver.resolve(written.String())
	}
	if property == "" && prefixed {
		property = rdf.IRI(undeclaredNamespace + written.Prefix + "#" + written.Local)
	}
	standard := strings.HasPrefix(string(property), "http://open-services.net/") || naming.Namespace(property) == vocab.RDF
	if property == "" || in.of(property).Local == "" || standard && in.schema.Property(property) == nil && !in.resolver.reader.IsKnownProperty(property) {
		if in.resolver.err != nil {
			return "", in.resolver.err
		}
		return "", fault.UnknownProperty.With(written.String())
	}
	return property, nil
}

// isGeneratedPrefix reports whether a prefix looks like one that names.of makes from a hash.
func isGeneratedPrefix(prefix string) bool {
	digits, ok := strings.CutPrefix(prefix, "ns")
	return ok && len(digits) == 8 && strings.Trim(digits, "0123456789abcdef") == ""
}

// read takes the fields of a change request.
func (in *bodyParser) read(e entry) error {
	for _, f := range e.fields {
		if f.name.Local == "score" && in.propertyOf(f.name, nil) == vocab.CM+"score" { // sent back from a search
			continue
		}
		property, err := in.property(f.name)
		if err != nil {
			return err
		}
		in.sent[f.name.String()] = property
		in.join(property, f)
	}
	return in.addFields()
}

func (in *bodyParser) join(property rdf.IRI, f field) {
	if earlier := in.fields[property]; earlier != nil {
		earlier.values = append(earlier.values, f.values...)
		earlier.list = true
		return
	}
	f.values = slices.Clip(f.values)
	in.order = append(in.order, property)
	in.fields[property] = &f
}

func (in *bodyParser) addFields() error {
	for _, property := range in.order {
		if err := in.add(property, *in.fields[property]); err != nil {
			return err
		}
	}
	return nil
}

// add adds one of the resource's own properties to the body.
func (in *bodyParser) add(property rdf.IRI, f field) error {
	shownValues := in.shownValues(in.current, property)
	if len(f.values) == 1 && f.values[0].isLiteral() {
		switch text := f.values[0].literal; {
		case property == vocab.DCType && len(shownValues) == 0 && len(in.current.order) > 0 && text == rdf.String(kindOf(in.current.shape)):
			return nil // that is the class, as it was shown
		case property == vocab.DCSubject && !f.list:
			f.values = splitTags(text, shownValues)
		}
	}
	stored := make(map[rdf.Term]shownValue, len(shownValues)) // by how a body may name each
	for _, s := range shownValues {
		stored[s.shown] = s
		if s.stored.IsBlank() {
			stored[s.stored] = s
		}
	}
	for _, e := range f.values {
		e = unwrapped(e)
		if property == vocab.RDFType && e.uri == terms.CM1+"ChangeRequest" {
			e.uri = string(vocab.CMChangeRequestClass)
		}
		old, known := stored[rdf.Blank(e.nodeID)]
		term := old.shown
		if !known || !in.isAsShown(e, old.stored) {
			var err error
			if term, err = in.term(f.name, e); err != nil {
				return err
			}
			old = stored[term]
		}
		if !term.IsZero() {
			graphs.AddLink(&in.body, property, graphs.Link{Target: term, Label: in.newLabel(property, old.stored, e)})
		}
	}
	return nil
}

// splitTags splits a dc:subject at its commas, except those inside the tags that were shown.
func splitTags(text rdf.Term, shownValues []shownValue) (values []entry) {
	shown := make(map[string]rdf.Term, len(shownValues))
	for _, s := range shownValues {
		values = append(values, entry{literal: s.shown})
		shown[strings.TrimSpace(s.shown.Value())] = s.shown
	}
	if text == tags(shownValues) {
		return values
	}
	const mostParts = 16 // of one tag
	values = nil
	for parts := strings.Split(text.Value(), ","); len(parts) > 0; {
		tag, taken := rdf.LangString(strings.TrimSpace(parts[0]), text.Language()), 1
		for count := 1; count <= min(len(parts), mostParts) && len(shown) > 0; count++ {
			if old, ok := shown[strings.TrimSpace(strings.Join(parts[:count], ","))]; ok {
				tag, taken = old, count
			}
		}
		parts = parts[taken:]
		if tag.Value() != "" {
			values = append(values, entry{literal: tag})
		}
	}
	return values
}

// newLabel returns a link's label if it is not the one that was shown. An allowed
// value's label is the shape's, and a node inside the resource takes none.
func (in *bodyParser) newLabel(property rdf.IRI, stored rdf.Term, e entry) string {
	p := in.current.rule(property)
	if p != nil && len(p.Allowed) > 0 || e.uri == "" || !stored.IsZero() && e.label == in.label(in.current, property, stored) {
		return ""
	}
	return e.label
}

// isAsShown reports whether all that an entry says of a node inside the resource
// is what the format shows of it. The node then stays as it is.
func (in *bodyParser) isAsShown(e entry, stored rdf.Term) bool {
	at := in.node(stored)
	for _, f := range e.fields {
		property, err := in.property(f.name)
		if err != nil {
			return false
		}
		shown := map[rdf.Term]bool{rdf.String(kindOf(at.shape)): property == vocab.DCType}
		shownValues := in.shownValues(at, property)
		for _, s := range shownValues {
			shown[s.shown] = true
			shown[s.stored] = shown[s.stored] || s.stored.IsBlank()
		}
		if property == vocab.DCSubject {
			shown[tags(shownValues)] = true
		}
		for _, v := range f.values {
			term := rdf.Blank(v.nodeID)
			if v.isLiteral() || v.uri != "" {
				term, _ = in.term(f.name, v)
			}
			if !shown[term] || term.IsBlank() && !in.isAsShown(v, term) {
				return false
			}
		}
		if len(f.values) == 0 && f.collref == "" && len(shownValues) > 0 {
			return false
		}
	}
	return true
}

// term returns the value that an entry is, or the zero Term if it says nothing.
// A node without a URI goes into the body. What a link says of its target does not.
func (in *bodyParser) term(of name, e entry) (rdf.Term, error) {
	switch {
	case e.isLiteral():
		if _, ok := roundTripped(e.literal); !ok {
			return rdf.Term{}, fault.BadAnnotation.With(of.String())
		}
		return in.site.LocalTerm(e.literal), nil
	case e.uri != "":
		if link, ok := roundTripped(in.absolute(e.uri).Term()); ok {
			return in.site.LocalTerm(link), nil
		}
		return rdf.Term{}, fault.NotALink.With(strconv.Quote(e.uri), of.String())
	case e.fields == nil && e.nodeID == "" && e.label != "": // as an allowed value may be named
		return rdf.String(e.label), nil
	case e.fields == nil:
		return rdf.Term{}, nil
	}
	return in.addNode(e)
}

// addNode adds a node without a URI to the body. Its nodeID may say which stored one it was made from.
func (in *bodyParser) addNode(e entry) (rdf.Term, error) {
	in.blanks++
	inner, old := rdf.Blank("inner "+strconv.Itoa(in.blanks)), in.node(rdf.Blank(e.nodeID))
	if len(old.order) > 0 {
		in.edited[inner] = old.subject
	}
	for _, f := range e.fields {
		property, err := in.property(f.name)
		if err != nil {
			return inner, err
		}
		had := map[rdf.Term]rdf.Term{} // as shown, by the stored value
		for _, s := range in.shownValues(old, property) {
			had[s.stored] = s.shown
		}
		for _, v := range f.values {
			v = unwrapped(v)
			term, known := had[rdf.Blank(v.nodeID)]
			if !known || !in.isAsShown(v, rdf.Blank(v.nodeID)) {
				term, err = in.term(f.name, v)
			}
			if err != nil {
				return inner, err
			} else if !term.IsZero() {
				in.body.Graph.Add(inner, property, term)
			}
		}
	}
	return inner, nil
}

// absolute resolves a relative URI. It leaves any other exactly as it is.
func (in *bodyParser) absolute(uri string) rdf.IRI {
	words := len(strings.Fields(uri)) > 1 && !strings.Contains(uri, "/") // a label in the place of a link
	if _, ok := roundTripped(rdf.IRI(uri).Term()); !ok && !words {
		if base, err := url.Parse(string(in.site.Absolute(in.base))); err == nil {
			if resolved, err := base.Parse(strings.TrimSpace(uri)); err == nil {
				return rdf.IRI(resolved.String())
			}
		}
	}
	return rdf.IRI(uri)
}
