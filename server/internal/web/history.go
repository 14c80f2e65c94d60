package web

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/schema"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/page"
	"oslcd/vocab"
)

// An event is a revision as the template "events" takes it.
type event struct {
	By    page.Ref
	Verb  string
	First bool
	Time  time.Time
	Edits []edit
}

type edit struct {
	Label  string
	Pieces []piece
	Unseen bool // the words are the same
}

type historyPage struct {
	Head   masthead
	Events []event
	Older  string
}

var historyTemplate = page.Parse[*historyPage](files, "templates/history.html", parts)

func getHistory(x *exchange.Exchange) error {
	const fromParameter = "from"
	from, err := strconv.ParseUint(cmp.Or(x.Parameter(fromParameter), "0"), 10, 64)
	if err != nil {
		return fault.BadPageLink
	}
	p := new(historyPage)
	var options page.Options
	err = page.Read(x, func(n *page.Namer) error {
		resource, err := n.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		p.Head, options = mastheadOf(x, n, resource, "/history"), optionsIn(resource.Collection(), "History of "+resource.Title(), nil)
		var next uint64
		if p.Events, next, err = eventsOf(n, resource, ops.HistoryPage{From: from, Limit: pageSize}); next != 0 {
			p.Older = address{path: string(resource.HistoryIRI())}.with(fromParameter, strconv.FormatUint(next, 10)).String()
		}
		return err
	})
	if err != nil {
		return err
	}
	return historyTemplate.Send(x, options, p)
}

func eventsOf(n *page.Namer, resource *ops.Resource, part ops.HistoryPage) (events []event, next uint64, err error) {
	revisions, next, err := n.History(resource, part)
	order := inOrderOf(resource.Shape)
	for _, revision := range revisions {
		e := event{By: authorOf(n, nil, revision.By.Term()), Verb: "changed", First: revision.Created, Time: revision.Time}
		if e.First && page.TimeOf(resource, vocab.DCCreated).UnixMilli() == e.Time.UnixMilli() {
			e.Verb = "created"
		} else if e.First {
			e.Verb = "imported"
		}
		slices.SortStableFunc(revision.Edits, func(a, b ops.Edit) int { return order(a.Property, b.Property) })
		for _, changed := range revision.Edits {
			if isNews(resource, revision, changed) {
				e.Edits = append(e.Edits, editOf(n, resource, revision.Nodes, changed))
			}
		}
		events = append(events, e)
	}
	return events, next, err
}

// isNews is false of what the server keeps, and of what follows from the state.
func isNews(resource *ops.Resource, revision ops.Revision, e ops.Edit) bool {
	declared := resource.Shape.Property(e.Property)
	switch {
	case e.Subject != resource.Subject() || declared == nil || !declared.ReadOnly && e.Property != vocab.RDFType:
		return true
	case revision.Created:
		return false
	case schema.PredicateOf(e.Property) != 0: // which an action can set and leave the state alone
		return e.Property != vocab.CMInProgress2 && !slices.ContainsFunc(revision.Edits, func(other ops.Edit) bool { return other.Property == vocab.CMStatus })
	}
	return e.Property == vocab.RDFType
}

func editOf(n *page.Namer, resource *ops.Resource, nodes rdf.Graph, e ops.Edit) edit {
	s := resource.Project.Schema
	out := edit{Label: labelWithImports(n, s, resource.Shape, e.Property)}
	if e.Subject != resource.Subject() {
		out.Label = n.Ref(resource.Graph, ops.Link{Target: e.Subject}).Title + ": " + labelOf(s, nil, e.Property)
	}
	if len(e.Removed) == 1 && len(e.Added) == 1 && e.Added[0].Target.IsLiteral() &&
		(isProse(rdf.Triple{Predicate: e.Property, Object: e.Added[0].Target}) || e.Property == vocab.DCTitle) {
		out.Pieces = compare(textOf(n, s, nodes, e.Removed[0]), textOf(n, s, nodes, e.Added[0]))
		out.Unseen = !slices.ContainsFunc(out.Pieces, func(p piece) bool { return p.Kind != "" })
		return out
	}
	for i, link := range slices.Concat(e.Removed, e.Added) {
		kind := "ins"
		if i < len(e.Removed) {
			kind = "del"
		}
		out.Pieces = append(out.Pieces, piece{kind, textOf(n, s, nodes, link)}, piece{"", " "})
	}
	return out
}
