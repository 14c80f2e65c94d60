package setup

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/customize"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
)

// An editor is the page of a workflow. Its form holds the whole draft, so nothing is stored before it is saved.
type editor struct {
	outcome
	*customize.Draft
	base   customize.Draft
	rebase bool // someone else has saved since base

	Path, Turtle string
	Back         page.Tab
	Subject      string // what follows the workflow
	Base         string // base, as JSON
	Focus        string
	Problem      string // that would keep it from being saved
	Unsaved      bool
	FixedStart   bool
	Stages       []stage // none if the workflow does not tell open work from other
	StateRows    []stateRow
	ActionRows   []actionRow
	Diagram      *diagram
}

type stateRow struct {
	customize.State
	Label string
	Count int // of the resources in it
}

type actionRow struct {
	customize.Action
	Effects string
	MayStay bool
	Dropped bool
}

// Starts reports whether the action can be taken in a state.
func (a actionRow) Starts(id string) bool { return slices.Contains(a.From, id) }

var editorTemplate = page.Parse[*editor](files, "templates/editor.html")

func targetOf(x *exchange.Exchange) customize.Target {
	return customize.Target{Project: x.Named.ByName("project"), Collection: x.Named.ByName("type")}
}

func getEditor(x *exchange.Exchange) error { return new(editor).send(x, doneBefore(x)) }

func postEditor(x *exchange.Exchange) error {
	err := x.Read(func(r *resource.Reader) error {
		_, err := targetOf(x).Find(r)
		return err
	})
	if err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	base, draft, err := readDrafts(formOf(x))
	if err != nil {
		return err
	}
	e := &editor{Draft: &draft, base: base}
	if x.Parameter("do") != "save" {
		e.Focus = edit(&draft, x.Parameter("do"))
		return e.send(x, outcome{})
	}
	err = reconfigure(x, func(w *resource.Writer) error { return customize.SaveWorkflow(w, targetOf(x), base, draft) })
	return answer(x, err, x.Path+"?done=workflow", func(x *exchange.Exchange, o outcome) error {
		e.rebase = errors.Is(err, fault.WorkflowChanged)
		return e.send(x, o)
	})
}

func (e *editor) send(x *exchange.Exchange, o outcome) error {
	e.outcome, e.Path = o, x.Path
	if err := x.Read(func(r *resource.Reader) error { return e.fill(x, r) }); err != nil {
		return err
	}
	encoded, err := json.Marshal(e.base)
	if err != nil {
		return err
	}
	e.Base, e.Diagram = string(encoded), diagramOf(e.Draft, e.Stages != nil)
	return editorTemplate.Send(x, o.options("Workflow of "+e.Back.Label, ""), e)
}

func (e *editor) fill(x *exchange.Exchange, r *resource.Reader) error {
	in, err := targetOf(x).Find(r)
	if err != nil {
		return err
	}
	workflow := in.Shape.Workflow
	switch {
	case e.Draft == nil:
		e.Draft, e.base = new(customize.DraftOf(workflow)), customize.DraftOf(workflow)
	case e.rebase:
		e.Draft, e.base = new(e.Rebase(e.base, workflow)), customize.DraftOf(workflow)
	}
	e.name(in)
	if in.Project == nil {
		names, err := customize.ShapesFileNames(r)
		if err != nil {
			return err
		} else if slices.Contains(names, customize.FileName) {
			e.Turtle = shapesFilePath(customize.FileName)
		}
	}
	e.Unsaved, e.FixedStart = !e.Shows(workflow), workflow.Optional
	if err := e.Check(r, in); err != nil && e.Error == "" && e.Focus == "" {
		e.Problem = x.Message(fault.Of(err))
	}
	if slices.ContainsFunc(workflow.States, func(s *shapes.State) bool { return s.Holds != 0 }) || workflow.PerProject {
		e.Stages = stages
	}
	return e.addRows(r, in)
}

func (e *editor) addRows(r *resource.Reader, in catalog.Collection) (err error) {
	workflow := in.Shape.Workflow
	for _, s := range e.States {
		row := stateRow{State: s, Label: labelOf(s)}
		if !customize.IsNew(s.ID) {
			row.Count, err = listing.Count(r, listing.Listing{In: in, Query: query.Query{Where: query.Equals(workflow.Property, rdf.String(s.ID))}})
		}
		if err != nil {
			return err
		}
		e.StateRows = append(e.StateRows, row)
	}
	for _, a := range e.Actions {
		stored := cmp.Or(workflow.Action(a.ID), new(shapes.Action))
		e.ActionRows = append(e.ActionRows, actionRow{a, effectsOf(in.Shape, stored), stored.Sets|stored.Clears != 0, e.GoesWithState(a)})
	}
	return nil
}

func (e *editor) name(in catalog.Collection) {
	e.Subject = page.MidSentence(page.Plural(in.Shape))
	if in.Project == nil {
		e.Back, e.Subject = page.Tab{Label: in.Shape.Title, Path: typesPath + "/" + in.Shape.Collection}, e.Subject+" in every project"
		return
	}
	e.Back, e.Subject = page.Tab{Label: in.Project.Title, Path: projectsPath + "/" + in.Project.Key}, e.Subject+" in this project"
	e.Turtle = e.Path + "?as=turtle"
}

func labelOf(s customize.State) string { return cmp.Or(customize.OneLine(s.Name), "New state") }

// effectsOf says what an action needs and does, which only its Turtle can change.
func effectsOf(shape *shapes.Shape, a *shapes.Action) string {
	titleOf := func(property rdf.IRI) string {
		if p := shape.Property(property); p != nil {
			return "“" + p.Title + "”"
		}
		return "“" + shapes.TermInWords(property) + "”"
	}
	var sentences []string
	say := func(verb string, predicates shapes.Predicates, properties ...rdf.IRI) {
		var titles []string
		for _, property := range append(customize.PropertiesOf(predicates), properties...) {
			titles = append(titles, titleOf(property))
		}
		if titles != nil {
			sentences = append(sentences, verb+" "+strings.Join(titles, ", ")+".")
		}
	}
	say("Needs", a.Needs, slices.Concat(a.Requires, a.RequiresOne)...)
	say("Sets", a.Sets)
	say("Clears", a.Clears, a.Removes...)
	if a.Approves {
		sentences = append(sentences, "Records an approval.")
	}
	return strings.Join(sentences, " ")
}
