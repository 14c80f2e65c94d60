package web

import (
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// The limits on what a history shows, in bytes of text unless they are counts.
const (
	historyBudget  = 256 << 10 // after which older revisions go to the next page
	revisionBudget = 16 << 10
	spanOverhead   = 40 // the markup around a span
	maxEdits       = 50 // of one revision
	maxEditValues  = 20 // removed from one property, and as many added
)

// An event is a revision as the template "events" takes it.
type event struct {
	By    page.Ref
	Verb  string
	First bool
	Time  time.Time
	Edits []edit
	More  int    // properties that Edits leaves out
	Whole string // the path of the revision's RDF, if anything is left out

	Attachment *page.Ref // that the event is about, if it is not about the resource

	Deleted  bool
	Revision *revisionLink // nil unless the page offers this revision

	version uint64
	size    int
}

type edit struct {
	Label  string
	Hint   string // the property's IRI
	Spans  []span
	Unseen bool // the words are the same
}

type historyPage struct {
	Head    header
	Deleted *deletedHeader // in the place of Head
	Events  []event
	Older   string
}

var historyTemplate = page.Parse[*historyPage](files, "templates/history.html", parts, historyParts)

func getHistory(x *exchange.Exchange) error {
	from, err := history.ParseFrom(x.Parameter(fromParameter))
	if err != nil {
		return err
	}
	p := new(historyPage)
	var options page.Options
	err = page.Read(x, func(n *page.Namer) error {
		res, err := n.GetOrDeleted(x.ResourceIRI())
		if err != nil {
			return err
		}
		options = optionsIn(res.Collection(), "History of "+res.ShortTitle(), nil)
		return p.fill(n, res, from)
	})
	if err != nil {
		return err
	}
	return historyTemplate.Send(x, options, p)
}

// fill reads a page of the history of a resource, which may be deleted.
func (p *historyPage) fill(n *page.Namer, res *resource.Resource, from uint64) (err error) {
	if res.Deleted {
		p.Deleted = deletedHeaderOf(n, res)
	} else {
		p.Head = headerOf(n, res, "/history")
	}
	var next uint64
	if p.Events, next, err = eventsOf(n, res, history.Page{From: from, Limit: pageSize}); next != 0 {
		p.Older = address{path: string(res.HistoryIRI())}.with(fromParameter, strconv.FormatUint(next, 10)).String()
	}
	for i := range p.Events {
		if e := &p.Events[i]; !e.Deleted && e.Attachment == nil && e.version != res.Version {
			e.Revision = revisionLinkOf(n, res, e.version)
		}
	}
	return err
}

// eventsOf reads one revision at a time, since each may hold megabytes of which
// little is shown. It returns fewer than part.Limit if they fill the page.
func eventsOf(n *page.Namer, res *resource.Resource, part history.Page) (events []event, next uint64, err error) {
	next = part.From
	for size := 0; len(events) < part.Limit && size < historyBudget; {
		var revisions []history.Revision
		revisions, next, err = history.WithAttachments(n.Reader, res, history.Page{From: next, Since: part.Since, Limit: 1})
		if err != nil {
			return nil, 0, err
		}
		for _, revision := range revisions {
			e := eventOf(n, res, revision)
			events = append(events, e)
			size += e.size
		}
		if next == 0 {
			break
		}
	}
	return events, next, nil
}

func eventOf(n *page.Namer, res *resource.Resource, revision history.Revision) event {
	e := event{By: authorOf(n, nil, revision.By.Term()), Verb: "changed", First: revision.Created, Time: revision.Time, version: revision.Version}
	switch {
	case revision.Attachment != nil:
		e.showAttachment(revision)
		return e
	case revision.Deleted:
		e.Verb, e.Deleted = "deleted", true
		return e
	case revision.Restored:
		e.Verb = "restored"
	case e.First && resource.TimeOf(res.Record, vocab.DCCreated).UnixMilli() == e.Time.UnixMilli():
		e.Verb = "created"
	case e.First:
		e.Verb = "imported"
	case approves(revision):
		e.Verb = "approved"
	}
	e.showMove(n, res, revision)
	e.addEdits(n, n, res, revision)
	isPartial := func(shown edit) bool {
		return slices.ContainsFunc(shown.Spans, func(p span) bool { return p.Kind == "gap" })
	}
	if e.More > 0 || slices.ContainsFunc(e.Edits, isPartial) {
		e.Whole = address{path: string(res.HistoryIRI()) + ".ttl"}.with("_from", strconv.FormatUint(revision.Version, 10)).with(sizeParameter, "1").String()
	}
	return e
}

// addEdits adds those of a revision's edits that are worth showing, as far as the limits allow.
// old names the values from before the revision, and n all else.
func (e *event) addEdits(old, n *page.Namer, res *resource.Resource, revision history.Revision) {
	order := inOrderOf(res.Shape)
	slices.SortStableFunc(revision.Edits, func(a, b history.Edit) int { return order(a.Property, b.Property) })
	for _, changed := range revision.Edits {
		switch {
		case !isShownInHistory(res, revision, changed):
		case len(e.Edits) >= maxEdits || e.size >= revisionBudget:
			e.More++
		default:
			for _, shown := range editsOf(old, n, res, revision.Nodes, changed) {
				e.add(shown)
			}
		}
	}
}

// add appends an edit, with as many of its spans as the revision's budget allows.
func (e *event) add(changed edit) {
	e.size += len(changed.Label) + len(changed.Hint) + spanOverhead
	for i := range changed.Spans {
		if i > 0 && e.size >= revisionBudget {
			changed.Spans = append(slices.Clone(changed.Spans[:i]), span{"gap", "and more"})
			break
		}
		e.size += len(changed.Spans[i].Text) + spanOverhead
	}
	e.Edits = append(e.Edits, changed)
}

// isShownInHistory is false for properties that the server manages or derives from the state.
func isShownInHistory(res *resource.Resource, revision history.Revision, e history.Edit) bool {
	declared := res.Shape.Property(e.Property)
	switch {
	case e.Subject != res.Subject() || declared == nil || !declared.ReadOnly && e.Property != vocab.RDFType:
		return true
	case revision.Created:
		return false
	case shapes.IsApprovalProperty(e.Property):
		return isApprovalShown(revision, e)
	case shapes.PredicateOf(e.Property) != 0: // which an action can set and leave the state alone
		return e.Property != vocab.CMInProgress2 && !slices.ContainsFunc(revision.Edits, func(other history.Edit) bool { return res.Shape.IsState(other.Property) })
	}
	return e.Property == vocab.RDFType || e.Property == terms.OwnChangedFile
}

// editsOf returns what was removed and added, and then how the order changed, if each did.
func editsOf(old, n *page.Namer, res *resource.Resource, nodes rdf.Graph, e history.Edit) (edits []edit) {
	if len(e.Removed)+len(e.Added) > 0 {
		edits = append(edits, editOf(old, n, res, nodes, e))
	}
	if e.NewOrder == nil {
		return edits
	}
	// A long list is shown from just before the first value that moved.
	start := 0
	for len(e.NewOrder) > maxEditValues && start+1 < min(len(e.OldOrder), len(e.NewOrder)) && e.OldOrder[start].Target == e.NewOrder[start].Target {
		start++
	}
	start = max(0, start-1)
	s := res.Project.Schema
	label := labelWithImports(n, s, res.Shape, e.Property)
	order := func(n *page.Namer, label, kind string, links []graphs.Link) edit {
		out := edit{Label: label, Hint: hintOf(e.Property)}
		if start > 0 {
			out.Spans = append(out.Spans, span{"gap", page.Number(start) + " before"})
		}
		for i, link := range links[start:min(len(links), start+maxEditValues)] {
			out.Spans = append(out.Spans, span{"", strconv.Itoa(start+i+1) + ".\u00a0"})
			out.Spans = append(append(out.Spans, truncated(kind, textOf(n, s, nodes, link), true, false)...), span{"", "  "})
		}
		if more := len(links) - start - maxEditValues; more > 0 {
			out.Spans = append(out.Spans, span{"gap", page.Number(more) + " more"})
		}
		return out
	}
	return append(edits, order(old, label+", old order", "del", e.OldOrder), order(n, label+", new order", "ins", e.NewOrder))
}

// editLabel names a property of a resource, or of a node inside it.
func editLabel(n *page.Namer, res *resource.Resource, subject rdf.Term, property rdf.IRI) string {
	switch s := res.Project.Schema; {
	case property == "":
		return "Other nodes"
	case subject != res.Subject():
		return n.Ref(res.Graph, graphs.Link{Target: subject}).Title + ": " + literal.Truncate(s.TitleOf(nil, property), resource.MaxNameLength)
	default:
		return labelWithImports(n, s, res.Shape, property)
	}
}

func editOf(old, n *page.Namer, res *resource.Resource, nodes rdf.Graph, e history.Edit) edit {
	s := res.Project.Schema
	out := edit{Label: editLabel(n, res, e.Subject, e.Property), Hint: hintOf(e.Property)}
	if len(e.Removed) == 1 && len(e.Added) == 1 && e.Added[0].Target.IsLiteral() &&
		(isLongText(rdf.Triple{Predicate: e.Property, Object: e.Added[0].Target}) || e.Property == vocab.DCTitle) {
		out.Spans = diffWords(textOf(n, s, nodes, e.Removed[0]), textOf(n, s, nodes, e.Added[0]))
		if !slices.ContainsFunc(out.Spans, func(p span) bool { return p.Kind == "del" || p.Kind == "ins" }) {
			out.Spans, out.Unseen = nil, true
		}
		return out
	}
	list := func(n *page.Namer, kind, verb string, links []graphs.Link) {
		for _, link := range links[:min(len(links), maxEditValues)] {
			out.Spans = append(append(out.Spans, truncated(kind, textOf(n, s, nodes, link), true, false)...), span{"", " "})
		}
		if more := len(links) - maxEditValues; more > 0 {
			out.Spans = append(out.Spans, span{"gap", page.Number(more) + " more " + verb})
		}
	}
	list(old, "del", "removed", e.Removed)
	list(n, "ins", "added", e.Added)
	return out
}
