package web

import (
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	// approvalParts holds the template "approval".
	approvalParts = "templates/approval.html"
	// readParameter has the digest of the text that a page showed beside its actions.
	readParameter = "_read"
)

// An approval is a resource's latest, as the template "approval" takes it.
type approval struct {
	By       []page.Ref
	At       time.Time
	Lapsed   bool
	Holds    bool   // and has not given way to a later state
	Revision string // the page of the approved one, if this server has that
	Version  uint64
	Changes  string // the page of what has changed since
}

// showPosition gives the header what a resource's state leaves unsaid.
func (m *header) showPosition(res *resource.Resource, at shapes.Position) {
	m.Marks, m.Lapsed = nil, at.Lapsed
	marks := at.Predicates &^ at.State.Holds
	if approval := res.Shape.Approval(); approval != nil {
		if m.MayWrite {
			m.Digest = res.TextDigest()
		}
		if at.Lapsed {
			marks &^= approval.Predicates
		}
	}
	for _, p := range shapes.PredicateProperties {
		if marks&p.Bit != 0 && p.Property != vocab.CMInProgress2 {
			m.Marks = append(m.Marks, res.Project.Schema.TitleOf(res.Shape, p.Property))
		}
	}
}

// addApproval gives the page the resource's latest approval, if it has one.
func (p *resourcePage) addApproval(n *page.Namer, res *resource.Resource) error {
	a, err := n.ApprovalOf(res)
	if a == nil || err != nil {
		return err
	}
	if at := res.Position(); a.Lapsed && !at.Lapsed { // only its history says so
		at.Lapsed = true
		p.Head.showPosition(res, at)
		for _, again := range res.Shape.Workflow.Available(at) {
			if p.Head.MayWrite && !slices.Contains(res.Actions(), again) {
				p.Head.Actions = append(p.Head.Actions, action{Name: again.Name, Title: again.Title, Asks: again.Asks()})
			}
		}
	}
	shown := &approval{At: a.At, Lapsed: a.Lapsed, Holds: !a.Lapsed && res.Shape.Approval().Holds(res.Position())}
	for _, by := range a.By {
		shown.By = append(shown.By, authorOf(n, res.Graph, by))
	}
	old, err := n.ApprovedRevision(res, a)
	if old != nil {
		shown.Version, shown.Revision = old.Version, string(res.RevisionIRI(old.Version))
		shown.Changes = address{path: string(res.IRI) + page.ChangesPath}.with("since", strconv.FormatUint(old.Version, 10)).String()
	}
	p.Approval = shown
	return err
}

// checkApprovedText refuses an action that approves, if the text is not the one that the page with its button showed.
func checkApprovedText(x *exchange.Exchange, r *resource.Reader, name string) error {
	read := x.Parameter(readParameter)
	if read == "" || name == "" {
		return nil
	}
	res, err := r.Get(x.ResourceIRI())
	if err == nil && res.Shape.Workflow.Action(name).Approves && res.TextDigest() != read {
		return fault.ChangedSinceRead.With(resource.NameInMessage(res))
	}
	return err
}

// approves reports whether a revision gives an approval, and does not only bring one along.
func approves(revision history.Revision) bool {
	return slices.ContainsFunc(revision.Edits, func(e history.Edit) bool {
		return e.Property == terms.OwnApprovedAt && len(e.Added) == 1 && resource.InstantOf(e.Added[0].Target).UnixMilli() == revision.Time.UnixMilli()
	})
}

// isApprovalShown reports whether a history shows an edit of one of shapes.ApprovalProperties.
func isApprovalShown(revision history.Revision, e history.Edit) bool {
	switch e.Property {
	case terms.OwnApprovedBy:
		return true
	case terms.OwnChangedSinceApproval:
		return len(e.Added) == 1 && literal.IsTrue(e.Added[0].Target)
	case terms.OwnApprovedVersion: // which may come in a revision of its own
		return !slices.ContainsFunc(revision.Edits, func(other history.Edit) bool {
			return other.Property == terms.OwnApprovedDigest || other.Property == terms.OwnApprovedAt
		})
	}
	return false
}

type changesPage struct {
	Head   header
	Since  *revisionLink
	Time   time.Time
	Text   event // all changes of the text as one
	Events []event
	More   bool
}

var changesTemplate = page.Parse[*changesPage](files, "templates/changes.html", parts)

func getChanges(x *exchange.Exchange) error {
	p := new(changesPage)
	var options page.Options
	err := page.Read(x, func(n *page.Namer) error {
		res, err := n.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		old, err := n.AtRevision(res, x.Parameter("since"))
		if err != nil {
			return err
		}
		options = optionsIn(res.Collection(), "Changes to "+res.ShortTitle(), nil)
		p.Head, p.Since, p.Time = headerOf(n, res, "/history"), revisionLinkOf(n, res, old.Version), old.Changed
		p.Text.addEdits(n, n, res, history.Revision{Edits: textEdits(old, res)})
		var next uint64
		p.Events, next, err = eventsOf(n, res, history.Page{Since: old.Version, Limit: pageSize})
		p.More = next != 0
		return err
	})
	if err != nil {
		return err
	}
	return changesTemplate.Send(x, options, p)
}

// textEdits returns how two revisions differ in what an approval covers.
func textEdits(old, now *resource.Resource) (edits []history.Edit) {
	without := func(links, others []graphs.Link) []graphs.Link {
		left := graphs.SetOf(others)
		return slices.DeleteFunc(slices.Clone(links), func(link graphs.Link) bool { return left[link] })
	}
	for _, property := range now.TextProperties() {
		before, after := graphs.LinksOf(old.Description(), property), graphs.LinksOf(now.Description(), property)
		e := history.Edit{Subject: now.Subject(), Property: property, Removed: without(before, after), Added: without(after, before)}
		if len(e.Removed)+len(e.Added) > 0 {
			edits = append(edits, e)
		}
	}
	return edits
}
