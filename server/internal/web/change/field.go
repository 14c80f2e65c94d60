package change

import (
	"cmp"
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	amongParameter = "_among" // searches a picker's targets
	maxOptions     = 50
)

// A picker offers a property's values as buttons.
type picker struct {
	Options  []option
	MayClear bool
	Searches bool // the server has more than these
	Search   string
	More     bool
}

type option struct {
	Label, Value string
	Rank         page.Rank
	Held         string // by the selected: "all", "some" or ""
	// Does is the parameter that its button sends, and Also that of a second one, if any.
	Does, Also string
}

// An input is a property's value to type or, with Options, to choose.
type input struct {
	Name, Label, Type, Text, Hint string
	Options                       []page.Option
	Many, MayClear                bool
	Dialog                        rdf.IRI
}

func (f *form) fillField() error {
	p, err := fieldOf(f.x, f.in.Shape)
	if err != nil {
		return err
	}
	if own := f.commonShape().Property(p.Definition); own != nil { // a subtype may add choices
		p = own
	}
	f.Heading = labelOf(p)
	choices, targets := page.Choices(p), page.TargetsIn(f.in.Project, p)
	if len(choices) == 0 && (!p.IsLink() || targets.Shape == nil || !p.IsPerson() && !page.IsCategoryLink(p)) {
		f.Typed = f.inputOf(p)
		return nil
	}
	f.Picker = &picker{MayClear: !p.Required, Search: page.TruncateSearch(f.x.Parameter(amongParameter))}
	if len(choices) == 0 {
		choices, f.Picker.More, err = page.Targets(f.n.Reader, targets, f.Picker.Search, maxOptions)
		f.Picker.Searches = f.Picker.More || f.Picker.Search != ""
	}
	held, counts := f.heldValues(p)
	if f.Picker.Search == "" {
		choices = append(choices, held...)
		if f.Picker.More {
			choices = append(held, choices...)
		}
		if me := f.x.Caller; p.TakesNames() && me.Person != "" {
			choices = slices.Insert(choices, 0, shapes.Choice{Value: me.Person.Term(), Label: "Me (" + me.Name + ")"})
		}
	}
	listed := map[rdf.Term]bool{}
	for _, c := range choices {
		if !listed[c.Value] {
			listed[c.Value], f.Picker.Options = true, append(f.Picker.Options, f.optionOf(p, c, counts[c.Value]))
		}
	}
	return err
}

// commonShape returns the most specific type that all the selected resources have.
func (f *form) commonShape() *shapes.Shape {
	if len(f.resources) == 0 {
		return f.in.Shape
	}
	shape := f.resources[0].Shape
	for _, res := range f.resources {
		for shape.Base != nil && !res.Shape.Is(shape.Class) {
			shape = shape.Base
		}
	}
	return shape
}

// heldValues returns the first values that the selected resources have, and how many have each.
func (f *form) heldValues(p *shapes.Property) (held []shapes.Choice, counts map[rdf.Term]int) {
	counts = map[rdf.Term]int{}
	for _, res := range f.resources {
		for term := range res.Graph.Objects(res.Subject(), p.Definition) {
			if term.IsBlank() { // a person who is only a name
				term = rdf.String(graphs.NameIn(res.Graph, term))
			} else if chosen, ok := p.Choose(term); ok {
				term = chosen
			}
			counts[term]++
			if counts[term] > 1 || len(held) == maxOptions || term.Value() == "" {
				continue
			}
			label := literal.PlainText(term)
			if term.IsIRI() {
				label = cmp.Or(f.in.Project.Schema.Label(term), f.n.Ref(res.Graph, graphs.Link{Target: term}).Title)
			}
			held = append(held, shapes.Choice{Value: term, Label: label})
		}
	}
	return held, counts
}

func (f *form) optionOf(p *shapes.Property, c shapes.Choice, holders int) option {
	o := option{Label: c.Label, Value: c.Value.Value(), Rank: page.RankOf(p, c.Value), Does: setParameter}
	if c.Value.IsIRI() && len(p.Allowed) == 0 {
		o.Value = f.x.URL(c.Value.IRI())
	}
	toggle := addParameter
	if holders > 0 && holders == len(f.resources) {
		o.Held, toggle = "all", removeParameter
	} else if holders > 0 {
		o.Held = "some"
	}
	switch {
	case !p.Many || page.IsUrgency(p): // the specification lets a change have many priorities, but people give one
	case p.IsPerson():
		o.Also = toggle
	default:
		o.Does = toggle
	}
	return o
}

func (f *form) inputOf(p *shapes.Property) *input {
	in := &input{Name: valuePrefix + p.Name, Label: labelOf(p), Type: inputType(p), Many: p.Many, MayClear: !p.Required}
	in.Text = f.x.Parameter(in.Name)
	for _, c := range page.Choices(p) {
		in.Options = append(in.Options, page.Option{Value: c.Value.Value(), Label: c.Label, Chosen: c.Value.Value() == in.Text})
	}
	switch {
	case in.Options != nil:
	case p.IsLink():
		in.Hint = "An identifier, such as #12, or a URL."
		targets := page.TargetsIn(f.in.Project, p)
		targets.Project, targets.Shape = f.in.Project, cmp.Or(targets.Shape, f.in.Shape.Root())
		in.Dialog = targets.SelectionDialogIRI()
	case p.Definition == vocab.DCSubject:
		in.Hint = "One, or several with commas between them."
	case in.Type == dateTimeInput:
		in.Hint = "In UTC."
	}
	return in
}
