package setup

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/customize"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

type typeRow struct {
	*shapes.Shape
	Icon   string
	States []page.Badge
}

func rowOf(shape *shapes.Shape) typeRow {
	row := typeRow{Shape: shape, Icon: page.IconOf(shape)}
	if customize.HasOwnWorkflow(shape) {
		row.States = badgesOf(shape.Workflow)
	}
	return row
}

func badgesOf(workflow *shapes.Workflow) (badges []page.Badge) {
	for _, state := range workflow.States {
		badges = append(badges, page.StateBadge(workflow, state))
	}
	return badges
}

// listedTypes returns the types with each subclass after its root, and those that only support the work apart.
// Headings and notes are the parts of a document, and are left out.
func listedTypes(in *catalog.Catalog) (main, minor []typeRow) {
	for _, root := range page.Types(&catalog.Project{Schema: in.Schema}) {
		for _, shape := range in.Schema.Shapes {
			switch {
			case shape.Root() != root || root.Class == terms.OwnHeadingClass || root.Class == terms.OwnNoteClass:
			case page.IsMinor(root):
				minor = append(minor, rowOf(shape))
			default:
				main = append(main, rowOf(shape))
			}
		}
	}
	return main, minor
}

// readCatalog returns the catalog to a server's administrator.
func readCatalog(x *exchange.Exchange) (in *catalog.Catalog, err error) {
	err = x.Read(func(r *resource.Reader) error {
		in = r.Catalog
		return x.Caller.Require(access.CanAdminister, nil)
	})
	return in, err
}

type typesPage struct {
	outcome
	Types, Minor []typeRow
	Files        []page.Tab
}

var typesTemplate = page.Parse[typesPage](files, "templates/types.html")

func getTypes(x *exchange.Exchange) error { return sendTypes(x, outcome{}) }

func sendTypes(x *exchange.Exchange, o outcome) error {
	in, err := readCatalog(x)
	if err != nil {
		return err
	}
	names, err := shapesFileNames(x)
	if err != nil {
		return err
	}
	p := typesPage{outcome: o}
	p.Types, p.Minor = listedTypes(in)
	for _, name := range names {
		p.Files = append(p.Files, page.Tab{Label: name, Path: shapesFilePath(name)})
	}
	return typesTemplate.Send(x, o.options("Types", ""), p)
}

func postTypes(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	basis := x.Parameter("basis")
	n := customize.NewType{Name: x.Parameter("name"), Description: x.Parameter("description"), WithStates: basis == "states"}
	if collection, ok := strings.CutPrefix(basis, "kind of "); ok {
		n.KindOf = collection
	} else if basis != "" && !n.WithStates {
		return fault.BadParameter.With("basis", strconv.Quote(basis), `"", "states", "kind of changes", …`)
	}
	var next string
	err := reconfigure(x, func(w *resource.Writer) error {
		shape, err := customize.AddType(w, n)
		if err == nil {
			next = typesPath + "/" + shape.Collection + "?done=type"
		}
		return err
	})
	return answer(x, err, next, sendTypes)
}

type typePage struct {
	outcome
	typeRow
	Attributes, Links []propertyRow
	Kinds             []customize.Kind
	Targets           []typeRow
	Projects          []*catalog.Project // that each have a workflow for the type
	File              string             // the path of what these pages have written, if they have
}

type propertyRow struct {
	*shapes.Property
	Kind         string // or, of a link, its targets
	TakesChoices bool
	Link         shapes.Link
}

var typeTemplate = page.Parse[*typePage](files, "templates/type.html")

func getType(x *exchange.Exchange) error { return sendType(x, doneBefore(x)) }

func sendType(x *exchange.Exchange, o outcome) error {
	in, err := readCatalog(x)
	if err != nil {
		return err
	}
	shape, err := customize.TypeAt(in.Schema, x.Named.ByName("type"))
	if err != nil {
		return err
	}
	names, err := shapesFileNames(x)
	if err != nil {
		return err
	}
	p := &typePage{outcome: o, typeRow: rowOf(shape), Kinds: customize.Kinds}
	main, minor := listedTypes(in)
	p.Targets = slices.Concat(main, minor)
	if shape.Workflow != nil && shape.Workflow.PerProject && shape.Base == nil {
		p.Projects, _ = catalog.SplitArchived(in.Projects)
	}
	if slices.Contains(names, customize.FileName) {
		p.File = shapesFilePath(customize.FileName)
	}
	for _, property := range shape.Properties {
		p.addProperty(in.Schema, property)
	}
	if o.ErrorIn("choice") != "" && !slices.ContainsFunc(p.Attributes, func(a propertyRow) bool { return a.TakesChoices && p.AddsTo(a) }) {
		p.typed.Set("action", "") // its form is gone
	}
	return typeTemplate.Send(x, o.options(shape.Title, ""), p)
}

// AddsTo reports whether the form that was refused is the one for an attribute's choices.
func (p *typePage) AddsTo(a propertyRow) bool {
	return p.Typed("choice", "property") == string(a.Definition)
}

// addProperty lists a property that users set, unless the type has it from its superclass.
func (p *typePage) addProperty(known *shapes.Schema, property *shapes.Property) {
	if property.Hidden || property.ReadOnly || p.IsState(property.Definition) || p.Base != nil && p.Base.Property(property.Definition) != nil {
		return
	}
	row := propertyRow{property, customize.KindLabel(property), customize.TakesChoices(p.Shape, property), known.Link(property.Definition)}
	if !property.IsLink() || property.IsPerson() || len(property.Allowed) > 0 {
		p.Attributes = append(p.Attributes, row)
		return
	}
	var targets []string
	for _, class := range property.Range {
		if shape := known.ByClass(class); shape != nil {
			targets = append(targets, shape.Title)
		} else if class != vocab.OSLCAny {
			targets = append(targets, shapes.TermInWords(class))
		}
	}
	row.Kind = cmp.Or(strings.Join(targets, ", "), "Anything")
	p.Links = append(p.Links, row)
}

func postType(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	add, err := additionOf(x, x.Named.ByName("type"))
	if err != nil {
		return err
	}
	return answer(x, reconfigure(x, add), x.Path+"?done="+x.Parameter("action"), sendType)
}

func additionOf(x *exchange.Exchange, collection string) (func(*resource.Writer) error, error) {
	name, many := x.Parameter("name"), x.Parameter("many") == "true"
	switch x.Parameter("action") {
	case "attribute":
		n := customize.NewAttribute{
			Name: name, Description: x.Parameter("description"), Kind: x.Parameter("kind"),
			Choices: strings.Split(x.Parameter("choices"), "\n"), Required: x.Parameter("required") == "true", Many: many,
		}
		return func(w *resource.Writer) error { return customize.AddAttribute(w, collection, n) }, nil
	case "link":
		trace, ok := map[string]shapes.Direction{"": 0, "upstream": shapes.Upstream, "downstream": shapes.Downstream}[x.Parameter("trace")]
		if !ok {
			return nil, fault.BadParameter.With("trace", strconv.Quote(x.Parameter("trace")), "upstream, downstream")
		}
		n := customize.NewLink{Name: name, Backward: x.Parameter("backward"), To: x.Parameter("to"), Trace: trace, Many: many}
		return func(w *resource.Writer) error { return customize.AddLink(w, collection, n) }, nil
	case "choice":
		n := customize.NewChoice{Property: rdf.IRI(x.Parameter("property")), Name: name, Before: x.Parameter("before")}
		return func(w *resource.Writer) error { return customize.AddChoice(w, collection, n) }, nil
	}
	return nil, unknownAction(x, "attribute, link, choice")
}
