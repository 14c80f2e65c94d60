package rdf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"
)

// An ldObject is a JSON object whose keys have been expanded.
type ldObject struct {
	*jsonValue
	entries     []ldEntry
	typeContext *ldContext // the context before its types' own were applied
}

type ldEntry struct {
	*jsonValue
	name    string // a keyword, or what should be an IRI
	context *ldContext
}

// keyword returns the value of a keyword, or nil.
func (o *ldObject) keyword(name string) *jsonValue {
	for _, e := range o.entries {
		if e.name == name {
			return e.jsonValue
		}
	}
	return nil
}

// unlessNull is keyword, but takes null for no value.
func (o *ldObject) unlessNull(name string) *jsonValue {
	if v := o.keyword(name); v != nil && v.kind != jsonNull {
		return v
	}
	return nil
}

// other returns the first entry that has none of the keywords, or nil.
func (o *ldObject) other(keywords ...string) *jsonValue {
	for _, e := range o.entries {
		if !slices.Contains(keywords, e.name) {
			return e.jsonValue
		}
	}
	return nil
}

func (o *ldObject) allowOnly(keywords ...string) error {
	if other := o.other(keywords...); other != nil {
		return other.fault("expected no " + excerpt(other.key) + " beside " + keywords[0])
	}
	if len(o.entries) > len(keywords) || slices.ContainsFunc(o.entries, func(e ldEntry) bool { return o.keyword(e.name) != e.jsonValue }) {
		return o.fault("expected each keyword only once")
	}
	return nil
}

// means reports whether key is the keyword or an alias of it.
func (c *ldContext) means(key, keyword string) bool {
	term := c.TermDefinitions[key]
	return key == keyword || term != nil && term.ID == keyword
}

// isBareValue reports whether v is a value or a mere reference, to which a context
// that does not propagate still applies.
func (c *ldContext) isBareValue(v *jsonValue) bool {
	return len(v.items) == 1 && c.means(v.items[0].key, "@id") ||
		slices.ContainsFunc(v.items, func(m jsonValue) bool { return c.means(m.key, "@value") })
}

// open works out the contexts that apply in v, and expands its keys.
func (r *ldReader) open(c *ldContext, v *jsonValue, s *ldSlot) (*ldObject, error) {
	term := c.TermDefinitions[s.key]
	if c.previous != nil && !s.inMap && !c.isBareValue(v) {
		c = c.previous
	}
	c, err := r.scope(c, term, forProperty, v)
	if err != nil {
		return nil, err
	}
	local, err := v.member("@context")
	if local != nil {
		c, err = r.embed(c, local)
	}
	if err != nil {
		return nil, err
	}
	o := &ldObject{jsonValue: v, typeContext: c, entries: make([]ldEntry, 0, len(v.items))}
	for _, class := range c.scopingTypes(v) {
		if c, err = r.scope(c, o.typeContext.TermDefinitions[class.text], forType, &class); err != nil {
			return nil, err
		}
	}
	if err = r.addEntries(o, c, v); err != nil {
		return nil, err
	}
	return o, o.checkKeywords()
}

// scopingTypes returns the types of v that have a context, in the order in which those apply.
func (c *ldContext) scopingTypes(v *jsonValue) (types []jsonValue) {
	for i := range v.items {
		if c.means(v.items[i].key, "@type") {
			for _, class := range v.items[i].list() {
				if term := c.TermDefinitions[class.text]; term != nil && term.HasContext {
					types = append(types, class)
				}
			}
		}
	}
	slices.SortFunc(types, func(a, b jsonValue) int { return cmp.Compare(a.text, b.text) })
	return types
}

// addEntries adds the members of v, and of the objects that it has under @nest.
func (r *ldReader) addEntries(o *ldObject, c *ldContext, v *jsonValue) error {
	for i := range v.items {
		m := &v.items[i]
		name, err := r.expandName(c, m.key, true, m)
		switch {
		case err != nil:
		case name == "@context" && v == o.jsonValue, name == "" && m.key != "":
			// The first has been applied, and the context says that the second is no data.
		case name == "@nest":
			err = r.addNested(o, c, m)
		case !ld.IsKeyword(name) && !strings.Contains(name, ":"):
			err = m.fault("expected the context to define " + excerpt(m.key) + ", or a key that is an IRI" + wouldBeDropped)
		default:
			o.entries = append(o.entries, ldEntry{m, name, c})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *ldReader) addNested(o *ldObject, c *ldContext, v *jsonValue) error {
	c, err := r.scope(c, c.TermDefinitions[v.key], forProperty, v)
	nested := v.list()
	for i := 0; i < len(nested) && err == nil; i++ {
		if nested[i].kind != jsonObject || slices.ContainsFunc(nested[i].items, func(m jsonValue) bool { return c.means(m.key, "@value") }) {
			return nested[i].unexpected("an object of properties")
		}
		err = r.addEntries(o, c, &nested[i])
	}
	return err
}

func (o *ldObject) checkKeywords() error {
	var seen []string
	for _, e := range o.entries {
		if e.name[0] != '@' || !ld.IsKeyword(e.name) || e.name == "@type" || e.name == "@included" {
			continue
		}
		if slices.Contains(seen, e.name) {
			return e.fault("expected " + e.name + " only once")
		}
		seen = append(seen, e.name)
		if (e.name == "@id" || e.name == "@index") && e.kind != jsonString {
			return e.unexpected("a string")
		}
	}
	return nil
}
