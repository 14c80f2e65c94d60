package htmldoc

import (
	"cmp"
	"html"
	"html/template"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/richtext"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Redline is the two versions of an item as one.
type Redline struct {
	Name, Text template.HTML
	Attributes []Attribute // all that differ, whichever are selected
}

// Items reads some of the Rows, with a Redline for each that has a Change.
func (c *Comparison) Items(rows []Row, s Selection) ([]Item, []*Redline, error) {
	present, err := Items(c.after, slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return row.Change == Removed }), s)
	if err != nil {
		return nil, nil, err
	}
	items, redlines := make([]Item, len(rows)), make([]*Redline, len(rows))
	for i, row := range rows {
		var old, now Item
		if row.Change != Removed {
			now, present = present[0], present[1:]
		}
		if row.Change == Removed || row.Change == Edited {
			old.Entry = row.Old
			if err := old.read(c.before, Selection{}); err != nil {
				return nil, nil, err
			}
		}
		items[i] = now
		items[i].Row, items[i].Resource = row, cmp.Or(now.Resource, old.Resource)
		if row.Change == "" {
			continue
		}
		if redlines[i], err = c.redline(old, now); err != nil {
			return nil, nil, err
		}
		items[i].Attributes = slices.DeleteFunc(now.Attributes, func(a Attribute) bool {
			return slices.ContainsFunc(redlines[i].Attributes, func(changed Attribute) bool { return changed.Label == a.Label })
		})
	}
	return items, redlines, nil
}

// Front returns the redline of the document's own title and description, or nil if those are the same. Its Name is "" if the title is.
func (c *Comparison) Front() (*Redline, error) {
	if c.Before.Document == nil || c.After.Document == nil {
		return nil, nil
	}
	old, err := Introduction(c.before, c.Before.Document.IRI)
	if err != nil {
		return nil, err
	}
	now, err := Introduction(c.after, c.After.Document.IRI)
	was, is := c.Before.Document.Title(), c.After.Document.Title()
	if err != nil || old == now && was == is {
		return nil, err
	}
	d := differ{replaced: c.replaced, oldAddress: c.OldAddress}
	line := &Redline{Text: d.texts(old, now)}
	if was != is {
		line.Name = d.words(was, is)
	}
	return line, nil
}

func (c *Comparison) redline(old, now Item) (*Redline, error) {
	d := differ{replaced: c.replaced, oldAddress: c.OldAddress}
	line := &Redline{Name: d.words(old.Name, now.Name), Text: d.texts(old.Text, now.Text)}
	if old.Resource == nil || now.Resource == nil {
		return line, nil
	}
	for _, definition := range now.properties {
		if definition == vocab.DCTitle {
			continue
		}
		label := now.Resource.Project.Schema.TitleOf(now.Resource.Shape, definition)
		if definition == vocab.DCDescription {
			if richtext.HTML(old.Text) == richtext.HTML(now.Text) {
				line.Attributes = append(line.Attributes, Attribute{Label: label, Text: "changed in markup that is not shown"})
			}
			continue
		}
		was, err := valuesOf(c.before, old.Resource, definition)
		if err != nil {
			return nil, err
		}
		is, err := valuesOf(c.after, now.Resource, definition)
		if err != nil {
			return nil, err
		}
		line.Attributes = append(line.Attributes, Attribute{Label: label, Long: d.words(was, is)})
	}
	return line, nil
}

func valuesOf(r *resource.Reader, res *resource.Resource, definition rdf.IRI) (string, error) {
	return textOf(r, res, slices.Collect(res.Graph.Objects(res.Subject(), definition)))
}

// words returns the redline of two plain texts.
func (d differ) words(before, after string) template.HTML {
	tokens := func(text string) []token {
		return appendWords(nil, literal.Truncate(text, richtext.DefaultLimit), "", "")
	}
	if before == after {
		return template.HTML(html.EscapeString(after))
	}
	return template.HTML(d.inline(tokens(before), tokens(after)))
}
