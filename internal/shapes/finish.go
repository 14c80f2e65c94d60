package shapes

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// finish fills in the defaults for what a shape's files left out, checks the shape,
// and adds it to the schema's indexes.
func (b *builder) finish(shape *Shape) error {
	shape.Title = cmp.Or(shape.Title, inWords(naming.LocalName(shape.Class)))
	shape.Collection = cmp.Or(shape.Collection, plural(naming.LocalName(shape.Class)))
	if !naming.IsURLName(shape.Collection) {
		return fault.BadName.With(b.Name(terms.OwnCollection) + " " + b.Show(rdf.String(shape.Collection)))
	}
	if other := b.byCollection[shape.Collection]; other != nil {
		return fault.DuplicateName.With(b.Name(other.Class), b.Name(shape.Class), shape.Collection, b.Name(terms.OwnCollection))
	}
	b.byCollection[shape.Collection] = shape

	for _, definition := range slices.Concat(Managed[:], []rdf.IRI{vocab.RDFType, vocab.OwnHistory}) {
		if standard := b.properties[definition]; standard != nil && shape.Property(definition) == nil {
			*b.property(shape, definition) = *standard
		}
		p := b.property(shape, definition)
		p.ReadOnly, p.Many = definition != vocab.RDFType, p.Many || definition == vocab.RDFType
	}
	for _, definition := range Computed {
		if p := shape.Property(definition); p != nil {
			p.ReadOnly, p.Computed, p.Hidden = true, true, true
		}
	}
	named := map[string]*Property{}
	for _, p := range moveToEnd(shape.Properties, func(p *Property) bool { return p.isFallback }) {
		p.Name = cmp.Or(p.Name, naming.LocalName(p.Definition))
		if named[p.Name] != nil { // as when two vocabularies both have a "status"
			p.Name = strings.Trim(strings.ReplaceAll(p.name(), ":", "_"), "<>")
		}
		if other := named[p.Name]; other != nil {
			return fault.DuplicateName.With(other.name(), p.name(), p.Name, b.Name(vocab.OSLCName))
		}
		named[p.Name] = p
		if err := b.finishProperty(p); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) finishProperty(p *Property) (err error) {
	p.setDefaultTitle()
	p.Defaults = slices.Clone(p.Defaults)
	for i := range p.Defaults {
		if p.Defaults[i], err = p.Accept(p.Defaults[i]); err != nil {
			return fault.BadDefault.With(p.name()).Because(err)
		}
	}
	if err := p.CheckCount(p.Defaults); err != nil && len(p.Defaults) > 0 {
		return fault.BadDefault.With(p.name()).Because(err)
	}
	b.properties[p.Definition] = cmp.Or(b.properties[p.Definition], p)
	for _, c := range p.Allowed {
		if c.Value.IsIRI() {
			b.labels[c.Value] = c.Label
		}
	}
	return nil
}

// inWords turns "testCase" into "Test case".
func inWords(name string) string {
	var words []rune
	for i, r := range name {
		switch {
		case i == 0:
			r = unicode.ToUpper(r)
		case unicode.IsUpper(r) && unicode.IsLower(words[len(words)-1]):
			words, r = append(words, ' '), unicode.ToLower(r)
		}
		words = append(words, r)
	}
	return string(words)
}

// plural turns "TestCase" into "testCases".
func plural(name string) string {
	if name == "" {
		return ""
	}
	name = strings.ToLower(name[:1]) + name[1:]
	if stem, ok := strings.CutSuffix(name, "y"); ok && stem != "" && !strings.ContainsAny(stem[len(stem)-1:], "aeiou") {
		return stem + "ies"
	}
	if slices.ContainsFunc([]string{"s", "x", "ch", "sh"}, func(end string) bool { return strings.HasSuffix(name, end) }) {
		return name + "es"
	}
	return name + "s"
}

// DefaultCollection returns the name in URLs of a class whose shape gives none.
func DefaultCollection(class rdf.IRI) string { return plural(naming.LocalName(class)) }
