package web

import (
	"cmp"
	"slices"
	"time"

	"oslcd/internal/ops"
	"oslcd/internal/schema"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/page"
	"oslcd/vocab"
)

// A masthead heads each of a resource's pages.
type masthead struct {
	page.Ref
	Marks        []string // the predicates that its state does not imply
	Creators     []page.Ref
	MoreCreators int
	Created      time.Time
	MayWrite     bool
	MayDelete    bool
	Actions      []action
	Adders       []page.Tab // the forms that add a link
	Tabs         []page.Tab
}

const maxCreators = 5

type action struct {
	Name, Title string
	Asks        bool // it has a form
	Moves       bool // to another state
	Next        bool // it is the first that takes the work further
}

func mastheadOf(x *exchange.Exchange, n *page.Namer, resource *ops.Resource, tab string) masthead {
	m := masthead{Ref: page.RefOf(resource), Created: page.TimeOf(resource, vocab.DCCreated), MayWrite: n.MayChange(resource) == nil}
	m.MayDelete = n.MayDelete(resource) == nil
	creators := ops.LinksOf(resource.Description(), vocab.DCCreator)
	m.MoreCreators = max(0, len(creators)-maxCreators)
	for _, link := range creators[:len(creators)-m.MoreCreators] {
		m.Creators = append(m.Creators, n.Ref(resource.Graph, link))
	}
	if resource.Shape.Workflow != nil {
		at := resource.Position()
		for _, p := range schema.PredicateProperties {
			if at.Predicates&^at.State.Holds&p.Bit != 0 && p.Property != vocab.CMInProgress2 {
				m.Marks = append(m.Marks, labelOf(resource.Project.Schema, resource.Shape, p.Property))
			}
		}
	}
	if m.MayWrite {
		m.Actions, m.Adders = actionsOf(resource), addersOf(resource)
	}
	add := func(label, path, icon string) {
		m.Tabs = append(m.Tabs, page.Tab{Label: label, Path: string(resource.IRI) + path, Icon: icon, Current: path == tab})
	}
	add("Details", "", m.Icon)
	if _, ok := resourceScope(x, resource); ok {
		add("Traceability", page.TracePath, "trace")
	}
	add("History", "/history", "history")
	return m
}

func actionsOf(resource *ops.Resource) (actions []action) {
	found := false
	for _, a := range resource.Actions() {
		states, asks := resource.Shape.Workflow.States, a.Asks()
		next := !found && !asks && slices.Index(states, a.To) > slices.Index(states, resource.Position().State)
		actions, found = append(actions, action{a.Name, a.Title, asks, a.To != nil, next}), found || next
	}
	return actions
}

func addersOf(resource *ops.Resource) (adders []page.Tab) {
	switch {
	case resource.HasFamily():
		adders = append(adders, page.Tab{Label: "New child", Path: newChangePath(resource, vocab.CMParent), Icon: "plus"})
	case resource.Shape.Is(vocab.RMRequirementClass):
		adders = append(adders, page.Tab{Label: "New change that implements this", Path: newChangePath(resource, vocab.CMImplementsRequirement), Icon: "plus"})
	}
	for _, p := range resource.Shape.Properties {
		if page.LeadsElsewhere(p) && !p.ReadOnly && !p.Hidden {
			adders = append(adders, page.Tab{Label: cmp.Or(p.Title, p.Name), Path: fieldPath(resource, p), Icon: "link"})
		}
	}
	return adders
}
