package web

import (
	"cmp"
	"slices"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/server/internal/web/page"
	"oslcd/server/internal/web/tracing"
	"oslcd/vocab"
)

// A header is the top of each of a resource's pages.
type header struct {
	page.Ref
	Marks        []string // the predicates that its state does not imply
	Lapsed       bool     // its text has changed since it was approved
	Digest       string   // of its text, if an action approves that
	Creators     []page.Ref
	MoreCreators int
	Created      time.Time
	EditTitle    string
	MayWrite     bool
	MayDelete    bool
	MayMove      bool
	Document     string // the page that shows a requirement collection as a document
	Actions      []action
	AddLinkForms []page.Tab // the forms that add a link
	Tabs         []page.Tab
}

const maxCreators = 5

type action struct {
	Name, Title string
	Asks        bool // it has a form
	Moves       bool // to another state
	Next        bool // it is the first that leads to a later state
}

func headerOf(n *page.Namer, res *resource.Resource, tab string) header {
	m := header{Ref: page.RefOf(res), Created: resource.TimeOf(res.Record, vocab.DCCreated), MayWrite: n.MayChange(res) == nil}
	m.MayDelete, m.MayMove = n.MayDelete(res) == nil, len(n.MoveTargets(res)) > 0
	creators := graphs.LinksOf(res.Description(), vocab.DCCreator)
	m.MoreCreators = max(0, len(creators)-maxCreators)
	for _, link := range creators[:len(creators)-m.MoreCreators] {
		m.Creators = append(m.Creators, n.Ref(res.Graph, link))
	}
	if res.Shape.Workflow != nil {
		m.showPosition(res, res.Position())
	}
	if m.MayWrite {
		m.Actions, m.AddLinkForms = actionsOf(res), addLinkForms(res)
	}
	add := func(label, path, icon string) {
		m.Tabs = append(m.Tabs, page.Tab{Label: label, Path: string(res.IRI) + path, Icon: icon, Current: path == tab})
	}
	if res.Shape.Is(vocab.RMRequirementCollectionClass) {
		m.Document = string(res.IRI) + page.DocumentPath
		add("Document", page.DocumentPath, "document")
	}
	add("Details", "", m.Icon)
	if label := tracing.Tab(res); label != "" {
		add(label, page.TracePath, "trace")
	}
	if res.IsDocument() {
		add("Reviews", page.ReviewsPath, "check")
	}
	add("History", "/history", "history")
	return m
}

func actionsOf(res *resource.Resource) (actions []action) {
	found := false
	for _, a := range res.Actions() {
		states, asks := res.Shape.Workflow.States, a.Asks()
		next := !found && !asks && slices.Index(states, a.To) > slices.Index(states, res.Position().State)
		actions = append(actions, action{a.Name, a.Title, asks, a.To != nil, next})
		found = found || next
	}
	return actions
}

func addLinkForms(res *resource.Resource) (adders []page.Tab) {
	if h := res.Shape.Hierarchy; h != nil {
		adders = append(adders, page.Tab{Label: "New child", Path: newLinkedPath(h.Among, h.Parent, res), Icon: "plus"})
	}
	if res.Shape.Is(vocab.RMRequirementClass) {
		adders = append(adders, page.Tab{Label: "New change that implements this", Path: newChangePath(res), Icon: "plus"})
	}
	if tracing.CanDerive(res) {
		adders = append(adders, page.Tab{Label: "Derive a requirement", Path: string(res.IRI) + tracing.DerivePath, Icon: "plus"})
	}
	for _, p := range res.Shape.Properties {
		if page.LeadsElsewhere(p) && !p.ReadOnly && !p.Hidden {
			adders = append(adders, page.Tab{Label: cmp.Or(p.Title, p.Name), Path: fieldPath(res, p), Icon: "link"})
		}
	}
	return adders
}
