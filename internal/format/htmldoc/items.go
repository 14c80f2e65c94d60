package htmldoc

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/richtext"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// An Item is a row with what the document shows of its resource.
type Item struct {
	Row
	Resource *resource.Resource // nil unless the caller can read one
	// Name is the title as plain text, unless it only repeats the text.
	Name       string
	Text       rdf.Term
	Attributes []Attribute
	Links      []Links
	MoreLinks  bool // than it shows
}

// An Attribute is a property's values.
type Attribute struct {
	Label string
	Text  string
	Long  template.HTML // in the place of Text, for prose
}

// Links are those of a resource that have one label.
type Links struct {
	Label   string
	Targets []graphs.Link
}

const (
	maxLinks     = 12  // of an item
	maxShortText = 100 // bytes of an attribute that is no prose
	maxValues    = 20
)

// Introduction returns the description of a document that the caller may read. Get would also read its outline, to order the members.
func Introduction(r *resource.Reader, document rdf.IRI) (rdf.Term, error) {
	rec, err := resource.RecordAt(r.View, document)
	if err != nil {
		return rdf.Term{}, err
	}
	return rec.Value(vocab.DCDescription), nil
}

// Items reads the resources of some rows.
func Items(r *resource.Reader, rows []Row, s Selection) ([]Item, error) {
	items := make([]Item, len(rows))
	for i, row := range rows {
		items[i].Row = row
		if err := items[i].read(r, s); err != nil {
			return nil, err
		}
	}
	if !s.Links {
		return items, nil
	}
	const batch = 50
	for some := range slices.Chunk(items, batch) {
		if err := addIncoming(r, some); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func (it *Item) read(r *resource.Reader, s Selection) error {
	if !it.Kind.IsResource() {
		return nil
	}
	res, err := r.Get(it.Target)
	if err != nil {
		return err
	}
	it.Resource, it.Name, it.Text = res, documents.OwnTitle(res), res.Value(vocab.DCDescription)
	own, _ := graphs.Split(slices.Clone(res.Graph), res.Subject())
	if s.isDefault && !it.IsMember {
		s.Attributes = nil
	}
	for _, p := range s.Attributes {
		a, err := attributeOf(r, res, Label(p), own.Values[p.Definition])
		if err != nil {
			return err
		} else if a.Text != "" || a.Long != "" {
			it.Attributes = append(it.Attributes, a)
		}
	}
	for _, definition := range own.Order {
		if p := res.Shape.Property(definition); s.Links && p != nil && isRelation(p) && !p.Hidden && !p.ReadOnly {
			for _, link := range graphs.LinksOf(res.Description(), definition) {
				it.addLink(Label(p), link)
			}
		}
	}
	return nil
}

func attributeOf(r *resource.Reader, res *resource.Resource, label string, values []rdf.Term) (a Attribute, err error) {
	a.Label = label
	a.Text, err = textOf(r, res, values)
	if len(values) == 1 && values[0].IsLiteral() && (len(a.Text) > maxShortText || richtext.HasPictures(values[0])) {
		a.Text, a.Long = "", richtext.Start(values[0], richtext.DefaultLimit).HTML
	}
	return a, err
}

// textOf returns some values of a resource as one text.
func textOf(r *resource.Reader, res *resource.Resource, values []rdf.Term) (string, error) {
	var texts []string
	for _, v := range values[:min(len(values), maxValues)] {
		text, err := nameOf(r, res, v)
		if err != nil {
			return "", err
		} else if text != "" {
			texts = append(texts, text)
		}
	}
	if len(values) > maxValues {
		texts = append(texts, "…")
	}
	return strings.Join(texts, ", "), nil
}

// nameOf returns a value of a resource in words.
func nameOf(r *resource.Reader, of *resource.Resource, v rdf.Term) (string, error) {
	const longest = 4 << 10
	if truth, ok := literal.ParseBoolean(v.Value()); ok && v.Datatype() == vocab.XSDBoolean {
		return map[bool]string{true: "Yes", false: "No"}[truth], nil
	}
	if instant, ok := literal.ParseInstant(v.Value()); ok && literal.KindOf(v.Datatype()) == literal.Instant {
		return instant.Format(dayLayout), nil
	}
	if v.IsLiteral() {
		return literal.Truncate(strings.TrimSpace(literal.PlainText(v)), longest), nil
	}
	if _, ok := resource.IdentifierOf(v.IRI()); ok {
		target, err := r.Get(v.IRI())
		if err == nil {
			return target.Caption(), nil
		} else if !resource.IsAbsent(err) {
			return "", err
		}
	}
	return cmp.Or(of.Project.Schema.Label(v), graphs.NameIn(of.Graph, v), string(v.IRI())), nil
}

const dayLayout = "2 Jan 2006"

// addLink leaves out a link that is stated from both ends.
func (it *Item) addLink(label string, link graphs.Link) {
	at, count := -1, 0
	for i, group := range it.Links {
		count += len(group.Targets)
		if group.Label == label {
			at = i
		}
	}
	switch {
	case at >= 0 && slices.ContainsFunc(it.Links[at].Targets, func(l graphs.Link) bool { return l.Target == link.Target }):
	case count == maxLinks:
		it.MoreLinks = true
	case at < 0:
		it.Links = append(it.Links, Links{label, []graphs.Link{link}})
	default:
		it.Links[at].Targets = append(it.Links[at].Targets, link)
	}
}

// addIncoming adds the links that lead to some items. It takes one query, unless there are very many.
func addIncoming(r *resource.Reader, items []Item) error {
	var targets []rdf.Term
	var schema *shapes.Schema
	for _, it := range items {
		if it.Resource != nil {
			targets, schema = append(targets, it.Target.Term()), it.Resource.Project.Schema
		}
	}
	if targets == nil {
		return nil
	}
	var links query.Or
	for _, definition := range namedBackwards(schema) {
		links = append(links, query.Compare{Property: definition, Operator: query.Equal, Values: targets})
	}
	referrers, result, err := listing.Find(r, listing.Listing{Query: query.Query{Where: links}, Page: query.Page{Limit: (maxLinks + 1) * len(targets)}})
	if err != nil {
		return err
	}
	if half := len(items) / 2; result.More && half > 0 {
		if err := addIncoming(r, items[:half]); err != nil {
			return err
		}
		return addIncoming(r, items[half:])
	}
	for _, from := range referrers {
		for _, t := range from.Graph {
			if t.Subject != from.Subject() || !t.Object.IsIRI() || t.Predicate == vocab.RMUses {
				continue
			}
			for i := range items {
				if items[i].Target == t.Object.IRI() && schema.Link(t.Predicate).InverseLabel != "" {
					items[i].addLink(schema.Link(t.Predicate).InverseLabel, graphs.Link{Target: from.Subject()})
				}
			}
		}
	}
	return nil
}

// namedBackwards returns the links that have a label at their target, apart from membership of a document.
func namedBackwards(schema *shapes.Schema) (links []rdf.IRI) {
	for _, shape := range schema.Shapes {
		for _, p := range shape.Properties {
			if p.IsLink() && !p.IsPerson() && !p.Computed && p.Definition != vocab.RMUses && schema.Link(p.Definition).InverseLabel != "" && !slices.Contains(links, p.Definition) {
				links = append(links, p.Definition)
			}
		}
	}
	return links
}
