package web

import (
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// A deletedHeader is the top of a deleted resource's pages.
type deletedHeader struct {
	page.Ref
	Project    string // its key
	MayRestore bool
}

func deletedHeaderOf(n *page.Namer, last *resource.Resource) *deletedHeader {
	return &deletedHeader{page.RefOf(last), last.Project.Key, n.MayChange(last) == nil}
}

type gonePage struct {
	History  historyPage
	Deletion event
	Snapshot snapshot
	Message  string
}

var goneTemplate = page.Parse[*gonePage](files, "templates/gone.html", parts, historyParts)

// orDeleted makes the handler of a resource's page show a deleted one to those who can restore it.
func orDeleted(handle func(*exchange.Exchange) error) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		err := handle(x)
		if errors.Is(err, fault.ResourceDeleted) {
			return sendGone(x, err)
		}
		return err
	}
}

// sendGone answers a refusal with the page of a deleted resource, or returns it if the caller has no such page.
func sendGone(x *exchange.Exchange, refusal error) error {
	p := new(gonePage)
	var options page.Options
	err := page.Read(x, func(n *page.Namer) error {
		last, err := n.GetOrDeleted(x.ResourceIRI())
		if err != nil {
			return err
		} else if !last.Deleted {
			return refusal
		}
		options = optionsIn(last.Collection(), "Deleted: "+last.ShortTitle(), n.Servers.Origins())
		if err := p.History.fill(n, last, 0); err != nil {
			return err
		}
		deletion, before, err := history.Revisions(n.Reader, last, history.Page{Limit: 1})
		if err != nil {
			return err
		}
		p.Deletion = eventOf(n, last, deletion[0])
		options.AsOf = before
		p.Snapshot, err = snapshotOf(x, n, last, before)
		return err
	})
	if err != nil {
		return err
	}
	options.Status = exchange.StatusOf(fault.Of(refusal).Kind())
	if options.Status != http.StatusGone {
		p.Message = x.Message(fault.Of(refusal))
	}
	return goneTemplate.Send(x, options, p)
}

type restoredPage struct {
	page.Ref
	Skipped []skippedLink
	More    int
}

type skippedLink struct {
	Holder rdf.IRI
	Reason string
}

var restoredTemplate = page.Parse[*restoredPage](files, "templates/restored.html")

// postRestore leads to the restored resource, by way of a list of the links that were left out if there are any.
func postRestore(x *exchange.Exchange) error {
	var restored *resource.Restoration
	err := x.Write(func(w *resource.Writer) (err error) {
		restored, err = w.Restore(x.ResourceIRI(), x.Precondition())
		return err
	})
	switch {
	case err != nil && fault.Of(err).Kind() == fault.Conflict:
		return sendGone(x, err)
	case err != nil:
		return err
	case len(restored.Skipped) == 0:
		return page.Redirect(x, string(restored.IRI))
	}
	p := &restoredPage{Ref: page.RefOf(restored.Resource), More: max(0, len(restored.Skipped)-maxWindowValues)}
	for _, link := range restored.Skipped[:len(restored.Skipped)-p.More] {
		p.Skipped = append(p.Skipped, skippedLink{link.Subject.IRI(), x.Message(link.Reason)})
	}
	return restoredTemplate.Send(x, optionsIn(restored.Collection(), "Restored", nil), p)
}

type deletedListPage struct {
	history.DeletedPage
	Rows  []deletedRow
	Older string
}

type deletedRow struct {
	page.Ref
	Project    string // its title
	By         page.Ref
	Time       time.Time
	MayRestore bool
}

var deletedListTemplate = page.Parse[*deletedListPage](files, "templates/deleted.html", parts)

func getDeleted(x *exchange.Exchange) (err error) {
	p := &deletedListPage{DeletedPage: history.DeletedPage{Project: x.Parameter("project"), Words: strings.TrimSpace(x.Parameter("q")), Limit: pageSize}}
	if p.From, err = history.ParseFrom(x.Parameter(fromParameter)); err != nil {
		return err
	}
	options := page.Options{Title: "Deleted resources"}
	err = page.Read(x, func(n *page.Namer) error {
		next, err := history.Deleted(n.Reader, p.DeletedPage, func(d history.Deletion) {
			p.Rows = append(p.Rows, deletedRow{page.RefOf(d.Resource), d.Project.Title, authorOf(n, nil, d.By.Term()), d.Changed, n.MayChange(d.Resource) == nil})
		})
		if next != 0 {
			p.Older = addressOf(x, exchange.DeletedPath, "project", "q").with(fromParameter, strconv.FormatUint(next, 10)).String()
		}
		options.Project = n.Catalog.Project(p.Project)
		return err
	})
	if err != nil {
		return err
	}
	return deletedListTemplate.Send(x, options, p)
}
