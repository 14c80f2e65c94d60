package mcp

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/store/record"
)

const aboutValues = ` A choice is given by its label; a link by its target's id, URI or whole title; a person by name, user name or "me"; a date as 2030-01-31; several values as an array.`

func createTool() tool {
	return newTool("create", adds("Create a resource"),
		"Create one resource, and get it as it is stored. describe gives the type's properties. Search first, so that you make no duplicate."+aboutValues,
		(*call).create)
}

func updateTool() tool {
	return newTool("update", changes("Update a resource"),
		"Change some properties of one resource, all or nothing; the others stay. It is refused if someone has changed the resource since you read it. "+
			"Use add and remove for links, tags and other lists, and act to change the status."+aboutValues,
		(*call).update)
}

func actTool() tool {
	return newTool("act", changes("Take a workflow action"),
		"Take an action of a resource's workflow, such as to start, resolve, close or approve it. read lists the actions that it offers now, "+
			"and describe where each leads and what it requires. It is refused if someone has changed the resource since you read it.",
		(*call).act)
}

type createArguments struct {
	Type       name            `json:"type" jsonschema:"Its type, such as Defect, Task or Requirement."`
	Project    name            `json:"project,omitempty" jsonschema:"Its project's key or title. Unless given, the default project, or the only one that you may write in."`
	Properties givenProperties `json:"properties" jsonschema:"Values by property: {\"title\":\"The seal leaks\",\"priority\":\"High\"}"`
	configured
}

// versioned are the arguments that name a resource in the state in which the assistant saw it.
type versioned struct {
	named
	Version name `json:"version" jsonschema:"The resource's version, from your latest read, search, query or change of it."`
}

type updateArguments struct {
	versioned
	Set    givenProperties `json:"set,omitempty" jsonschema:"Values that replace all of a property's own. null clears it."`
	Add    givenProperties `json:"add,omitempty" jsonschema:"Values to add to a property's own."`
	Remove givenProperties `json:"remove,omitempty" jsonschema:"Values to take from a property's own."`
	Type   name            `json:"type,omitempty" jsonschema:"Another type of the same kind, as to make a Task a Defect."`
	configured
}

type actArguments struct {
	versioned
	Action name            `json:"action" jsonschema:"The action's name or label, or the state to go to."`
	Set    givenProperties `json:"set,omitempty" jsonschema:"Values to set in the same change, such as those that the action requires."`
	configured
}

// write makes a change, and shows the resource that it returns.
func (c *call) write(change func(*resource.Writer, *view) (*resource.Resource, error)) (shown detail, err error) {
	var written *resource.Resource
	err = c.Write(func(w *resource.Writer) (err error) {
		v := c.view(w.Reader)
		written, err = change(w, v)
		if err == nil && written.IsDocument() { // whose version covers its outline
			written, err = w.Get(written.IRI)
		}
		if err != nil {
			return err
		}
		shown = v.detail(written)
		return v.err
	})
	return shown, err
}

func (c *call) create(a createArguments) (detail, error) {
	return c.write(func(w *resource.Writer, v *view) (*resource.Resource, error) {
		project, err := projectNamed(w.Reader, a.Project)
		if err == nil && project == nil {
			project, err = w.ProjectToWriteIn()
		}
		if err != nil {
			return nil, err
		}
		if err := w.MayWrite(project); err != nil {
			return nil, err
		}
		shape, err := shapeNamed(project.Schema, a.Type)
		if err != nil {
			return nil, err
		}
		d := v.draft(&resource.Resource{Record: new(record.Record), Project: project, Shape: shape})
		if err := d.apply(set, a.Properties); err != nil {
			return nil, err
		}
		return w.Create(catalog.Collection{Project: project, Shape: shape}, d.body)
	})
}

// draftOf returns the draft for a resource that the caller may change, and has seen as it is now.
func (v *view) draftOf(a versioned) (*draft, error) {
	current, err := v.resourceNamed(a.ID)
	if err != nil {
		return nil, err
	}
	if err := v.MayChange(current); err != nil {
		return nil, err
	}
	// The application's own message has the current version, with which an assistant could retry unread.
	if a.Version == "*" || (resource.Precondition{Match: []string{string(a.Version)}}).Check(current) != nil {
		return nil, fault.NotAtVersion.With(current.Identifier())
	}
	return v.draft(current), nil
}

func (c *call) update(a updateArguments) (detail, error) {
	if len(a.Set)+len(a.Add)+len(a.Remove) == 0 && a.Type == "" {
		return detail{}, fault.NothingToUpdate
	}
	return c.write(func(w *resource.Writer, v *view) (*resource.Resource, error) {
		d, err := v.draftOf(a.versioned)
		if err != nil {
			return nil, err
		}
		shape := d.current.Shape
		if a.Type != "" {
			shape, err = shapeNamed(d.current.Project.Schema, a.Type)
			if err != nil {
				return nil, err
			}
			d.current = &resource.Resource{Record: d.current.Record, Project: d.current.Project, Shape: shape}
		}
		for op, given := range [...]givenProperties{set: a.Set, add: a.Add, remove: a.Remove} {
			if err := d.apply(operation(op), given); err != nil {
				return nil, err
			}
		}
		u := d.update()
		u.Shape = shape
		return w.Update(d.current.IRI, u)
	})
}

func (c *call) act(a actArguments) (detail, error) {
	return c.write(func(w *resource.Writer, v *view) (*resource.Resource, error) {
		d, err := v.draftOf(a.versioned)
		if err != nil {
			return nil, err
		}
		action, err := actionNamed(d.current, string(a.Action))
		if err != nil {
			return nil, err
		}
		if err := d.apply(set, a.Set); err != nil {
			return nil, err
		}
		u := d.update()
		u.Action = action.Name
		return w.Update(d.current.IRI, u)
	})
}
