package rdf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"oslcd/internal/base/jsontree"
)

// An ldObject is a JSON object whose keys have been expanded.
type ldObject struct {
	*jsontree.Node
	entries     []ldEntry
	typeContext *ldContext // the context before its types' own were applied
}

type ldEntry struct {
	*jsontree.Node
	name    string // a keyword, or what should be an IRI
	context *ldContext
}

// keyword returns the value of a keyword, or nil.
func (o *ldObject) keyword(name string) *jsontree.Node {
	for _, e := range o.entries {
		if e.name == name {
			return e.Node
		}
	}
	return nil
}

// unlessNull is keyword, but takes null for no value.
func (o *ldObject) unlessNull(name string) *jsontree.Node {
	if v := o.keyword(name); v != nil && v.Kind != jsontree.Null {
		return v
	}
	return nil
}

// other returns the first entry that has none of the keywords, or nil.
func (o *ldObject) other(keywords ...string) *jsontree.Node {
	for _, e := range o.entries {
		if !slices.Contains(keywords, e.name) {
			return e.Node
		}
	}
	return nil
}

func (o *ldObject) allowOnly(keywords ...string) error {
	if other := o.other(keywords...); other != nil {
		return other.Fail("expected no " + excerpt(other.Key) + " beside " + keywords[0])
	}
	if len(o.entries) > len(keywords) || slices.ContainsFunc(o.entries, func(e ldEntry) bool { return o.keyword(e.name) != e.Node }) {
		return o.Fail("expected each keyword only once")
	}
	return nil
}

// isKeyword reports whether key is the keyword or an alias of it.
func (c *ldContext) isKeyword(key, keyword string) bool {
	term := c.TermDefinitions[key]
	return key == keyword || term != nil && term.ID == keyword
}

// isBareValue reports whether v is a value or a mere reference, to which a context
// that does not propagate still applies.
func (c *ldContext) isBareValue(v *jsontree.Node) bool {
	return len(v.Items) == 1 && c.isKeyword(v.Items[0].Key, "@id") ||
		slices.ContainsFunc(v.Items, func(m jsontree.Node) bool { return c.isKeyword(m.Key, "@value") })
}

// open works out the contexts that apply in v, and expands its keys.
func (r *ldReader) open(c *ldContext, v *jsontree.Node, s *ldSlot) (*ldObject, error) {
	term := c.TermDefinitions[s.key]
	if c.previous != nil && !s.inMap && !c.isBareValue(v) {
		c = c.previous
	}
	c, err := r.scope(c, term, forProperty, v)
	if err != nil {
		return nil, err
	}
	local, err := onlyMember(v, "@context")
	if local != nil {
		c, err = r.embed(c, local)
	}
	if err != nil {
		return nil, err
	}
	o := &ldObject{Node: v, typeContext: c, entries: make([]ldEntry, 0, len(v.Items))}
	for _, class := range c.scopingTypes(v) {
		if c, err = r.scope(c, o.typeContext.TermDefinitions[class.Text], forType, &class); err != nil {
			return nil, err
		}
	}
	if err = r.addEntries(o, c, v); err != nil {
		return nil, err
	}
	return o, o.checkKeywords()
}

// scopingTypes returns the types of v that have a context, in the order in which those apply.
func (c *ldContext) scopingTypes(v *jsontree.Node) (types []jsontree.Node) {
	for i := range v.Items {
		if c.isKeyword(v.Items[i].Key, "@type") {
			for _, class := range v.Items[i].List() {
				if term := c.TermDefinitions[class.Text]; term != nil && term.HasContext {
					types = append(types, class)
				}
			}
		}
	}
	slices.SortFunc(types, func(a, b jsontree.Node) int { return cmp.Compare(a.Text, b.Text) })
	return types
}

// addEntries adds the members of v, and of the objects that it has under @nest.
func (r *ldReader) addEntries(o *ldObject, c *ldContext, v *jsontree.Node) error {
	for i := range v.Items {
		m := &v.Items[i]
		name, err := r.expandName(c, m.Key, true, m)
		switch {
		case err != nil:
		case name == "@context" && v == o.Node, name == "" && m.Key != "":
			// The first has been applied, and the context says that the second is no data.
		case name == "@nest":
			err = r.addNested(o, c, m)
		case !ld.IsKeyword(name) && !strings.Contains(name, ":"):
			err = m.Fail("expected the context to define " + excerpt(m.Key) + ", or a key that is an IRI" + wouldBeDropped)
		default:
			o.entries = append(o.entries, ldEntry{m, name, c})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *ldReader) addNested(o *ldObject, c *ldContext, v *jsontree.Node) error {
	c, err := r.scope(c, c.TermDefinitions[v.Key], forProperty, v)
	nested := v.List()
	for i := 0; i < len(nested) && err == nil; i++ {
		if nested[i].Kind != jsontree.Object || slices.ContainsFunc(nested[i].Items, func(m jsontree.Node) bool { return c.isKeyword(m.Key, "@value") }) {
			return unexpectedJSON(&nested[i], "an object of properties")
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
			return e.Fail("expected " + e.name + " only once")
		}
		seen = append(seen, e.name)
		if (e.name == "@id" || e.name == "@index") && e.Kind != jsontree.String {
			return unexpectedJSON(e.Node, "a string")
		}
	}
	return nil
}
