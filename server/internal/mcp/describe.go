package mcp

import (
	"cmp"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

func describeTool() tool {
	return newTool("describe", reads("Describe projects and types"),
		"Learn what this server has. Without a type: who you are, the projects with your role in each, the types, and the latest baselines and streams. "+
			"With a type: its properties with their choices, and its workflow's states and actions. Projects can differ in those, so name the project too.",
		(*call).describe)
}

type describeArguments struct {
	Type    name `json:"type,omitempty" jsonschema:"A type, such as Defect or Requirement."`
	Project name `json:"project,omitempty" jsonschema:"A project's key or title."`
	configured
}

type description struct {
	User           string              `json:"user,omitempty"`
	Projects       []projectInfo       `json:"projects,omitempty"`
	Types          []typeInfo          `json:"types,omitempty"`
	Configurations []configurationInfo `json:"configurations,omitempty"`

	Type       *typeInfo      `json:"type,omitempty"`
	Project    string         `json:"project,omitempty"`
	Properties []propertyInfo `json:"properties,omitempty"`
	States     []string       `json:"states,omitempty"`
	Initial    string         `json:"initialState,omitempty"`
	Actions    []actionInfo   `json:"actions,omitempty"`
}

type projectInfo struct {
	Key   string `json:"key"`
	Title string `json:"title"`
	Role  string `json:"role"`
}

type typeInfo struct {
	Name        string `json:"name"`
	KindOf      string `json:"kindOf,omitempty"`
	Class       string `json:"class"`
	Description string `json:"description,omitempty"`
}

type configurationInfo struct {
	Name     string `json:"name"`
	Project  string `json:"project"`
	Baseline bool   `json:"baseline,omitempty"`
	URI      string `json:"uri"`
}

type propertyInfo struct {
	Name        string   `json:"name"`
	Label       string   `json:"label,omitempty"`
	RDF         string   `json:"rdf"`
	Description string   `json:"description,omitempty"`
	Value       string   `json:"value,omitempty"`
	LinksTo     []string `json:"linksTo,omitempty"`
	Choices     []string `json:"choices,omitempty"`
	Required    bool     `json:"required,omitempty"`
	Many        bool     `json:"many,omitempty"`
	ReadOnly    bool     `json:"readOnly,omitempty"`
}

type actionInfo struct {
	Name     string   `json:"name"`
	Label    string   `json:"label,omitempty"`
	From     []string `json:"from"`
	To       string   `json:"to,omitempty"`
	Requires []string `json:"requires,omitempty"`
}

func (c *call) describe(a describeArguments) (d description, err error) {
	err = c.read(func(v *view) error {
		project, err := projectNamed(v.Reader, a.Project)
		if err != nil {
			return err
		}
		if a.Type == "" {
			d, err = v.describeServer(project)
			return err
		}
		schema := v.Catalog.Schema
		if visible := v.Projects(); project == nil && len(visible) > 0 {
			project = visible[0]
		}
		if project != nil {
			schema = project.Schema
		}
		shape, err := shapeNamed(schema, a.Type)
		if err == nil {
			d = v.describeType(schema, shape)
			d.Project = keyOf(project)
		}
		return err
	})
	return d, err
}

// describeServer describes all that the caller may read, or one project.
func (v *view) describeServer(only *catalog.Project) (description, error) {
	d := description{User: v.Caller.Name}
	for _, p := range v.Projects() {
		if only == nil || p.Key == only.Key {
			d.Projects = append(d.Projects, projectInfo{p.Key, p.Title, v.Caller.RoleIn(p).String()})
		}
	}
	for _, shape := range v.Catalog.Schema.Shapes {
		d.Types = append(d.Types, typeInfoOf(v.Catalog.Schema, shape))
	}
	found, err := configurations.List(v.Reader, configurations.Filter{Project: keyOf(only), Newest: defaultLimit})
	for _, c := range slices.DeleteFunc(found, (*configurations.Configuration).IsMain) {
		d.Configurations = append(d.Configurations, configurationInfo{c.Name, c.Project.Key, c.Baseline, string(v.base.Absolute(c.IRI))})
	}
	return d, err
}

func typeInfoOf(schema *shapes.Schema, shape *shapes.Shape) typeInfo {
	info := typeInfo{Name: shape.Title, Class: schema.Name(shape.Class), Description: shape.Description}
	if shape.Base != nil {
		info.KindOf = shape.Base.Title
	}
	return info
}

func (v *view) describeType(schema *shapes.Schema, shape *shapes.Shape) description {
	d := description{Type: new(typeInfoOf(schema, shape))}
	for _, p := range shape.Properties {
		if p.HasPlainName() && !p.Hidden {
			d.Properties = append(d.Properties, v.describeProperty(schema, p))
		}
	}
	if shape.Workflow == nil {
		return d
	}
	status := func(s *shapes.State) string { return s.Status }
	d.States, d.Initial = showAll(shape.Workflow.States, status), shape.Workflow.Initial.Status
	for _, a := range shape.Workflow.Actions {
		info := actionInfo{Name: a.Name, Label: labelBeside(a.Name, a.Title), From: showAll(a.From, status)}
		if a.To != nil {
			info.To = a.To.Status
		}
		info.Requires = showAll(slices.Concat(a.Requires, a.RequiresOne), func(property rdf.IRI) string {
			if p := shape.Property(property); p != nil {
				return p.Name
			}
			return schema.Name(property)
		})
		d.Actions = append(d.Actions, info)
	}
	return d
}

// labelBeside returns a label unless it only repeats a name.
func labelBeside(n, label string) string {
	if naming.SameName(n, label) {
		return ""
	}
	return label
}

func (v *view) describeProperty(schema *shapes.Schema, p *shapes.Property) propertyInfo {
	info := propertyInfo{
		Name: p.Name, Label: labelBeside(p.Name, p.Title), RDF: schema.Name(v.base.Absolute(p.Definition)), Description: p.Description,
		Choices: choicesOf(p), Required: p.Required && !p.ReadOnly && len(p.Defaults) == 0, Many: p.Many, ReadOnly: p.ReadOnly,
	}
	switch {
	case len(p.Allowed) > 0:
		info.Value = "choice"
	case p.IsLink():
		info.Value = "link"
		for _, class := range p.Range {
			if target := schema.ByClass(class); target != nil {
				info.LinksTo = append(info.LinksTo, target.Title)
			}
		}
	case p.ValueType == "":
	case literal.KindOf(p.ValueType) == literal.Text:
		info.Value = "text"
	default:
		info.Value = naming.LocalName(p.ValueType)
	}
	return info
}

func choicesOf(p *shapes.Property) []string {
	return showAll(p.Allowed, func(c shapes.Choice) string { return cmp.Or(c.Label, literal.PlainText(c.Value)) })
}
