package setup

import (
	"encoding/json"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/customize"
	"oslcd/internal/base/fault"
)

type stage struct {
	Value       customize.Stage
	Label, Tone string
}

var stages = []stage{
	{customize.ToDo, "To do", "open"}, {customize.InProgress, "In progress", "progress"},
	{customize.Done, "Done", "done"}, {customize.Closed, "Closed", "closed"},
}

// readDrafts returns the workflow that the editor began with, and what it has become. The form lists the IDs
// of the states and of the actions in order, and has their fields under "s0.name", "a3.to" and so on.
func readDrafts(form url.Values) (base, draft customize.Draft, err error) {
	if json.Unmarshal([]byte(form.Get("base")), &base) != nil || base.CheckSize() != nil {
		return base, draft, fault.BadWorkflowForm
	}
	draft = customize.Draft{
		Initial: form.Get("initial"), States: make([]customize.State, len(form["state"])), Actions: make([]customize.Action, len(form["step"])),
	}
	if err := draft.CheckSize(); err != nil {
		return base, draft, err
	}
	for i, id := range form["state"] {
		row := "s" + strconv.Itoa(i) + "."
		kind := slices.IndexFunc(stages, func(s stage) bool { return strconv.Itoa(int(s.Value)) == form.Get(row+"stage") })
		if kind < 0 || id == "" || draft.State(id) != nil {
			return base, draft, fault.BadWorkflowForm
		}
		draft.States[i] = customize.State{ID: id, Name: form.Get(row + "name"), Stage: stages[kind].Value, Removed: form.Has(row + "removed"), MoveTo: form.Get(row + "move")}
	}
	for i, id := range form["step"] {
		row := "a" + strconv.Itoa(i) + "."
		draft.Actions[i] = customize.Action{ID: id, Name: form.Get(row + "name"), To: form.Get(row + "to")}
		for _, s := range draft.States {
			if slices.Contains(form[row+"from"], s.ID) {
				draft.Actions[i].From = append(draft.Actions[i].From, s.ID)
			}
		}
	}
	return base, draft, nil
}

// edit does to a draft what a button says, such as "up 2". It returns the ID of the element to go on at.
func edit(d *customize.Draft, button string) (focus string) {
	verb, number, _ := strings.Cut(button, " ")
	i, _ := strconv.Atoi(number)
	switch {
	case verb == "add-state":
		return addState(d)
	case verb == "add-action":
		d.Actions = append(d.Actions, customize.Action{ID: d.NewID()})
		return "a" + strconv.Itoa(len(d.Actions)-1)
	case verb == "remove-action" && i >= 0 && i < len(d.Actions):
		d.Actions = slices.Delete(d.Actions, i, i+1)
		return "add-action"
	case i < 0 || i >= len(d.States):
		return ""
	}
	return editState(d, verb, i)
}

// addState adds a state before those in which work has ended.
func addState(d *customize.Draft) string {
	added, place := customize.State{ID: d.NewID()}, len(d.States)
	for i, s := range d.States {
		if s.Stage&customize.ToDo != 0 {
			added.Stage, place = customize.InProgress, i+1
		}
	}
	d.States = slices.Insert(d.States, place, added)
	return "s" + strconv.Itoa(place)
}

func editState(d *customize.Draft, verb string, i int) (focus string) {
	switch id := d.States[i].ID; {
	case verb == "up" && i > 0:
		d.States[i-1], d.States[i] = d.States[i], d.States[i-1]
		i--
	case verb == "down" && i < len(d.States)-1:
		d.States[i+1], d.States[i] = d.States[i], d.States[i+1]
		i++
	case verb == "remove" && customize.IsNew(id):
		d.States = slices.Delete(d.States, i, i+1)
		for n := range d.Actions {
			if d.Actions[n].To == id {
				d.Actions[n].To = ""
			}
		}
		return "add-state"
	case verb == "remove" || verb == "keep":
		d.States[i].Removed = verb == "remove"
	default:
		return ""
	}
	return "s" + strconv.Itoa(i)
}
