package core

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

const (
	historyPath = exchange.ResourcePath + "/history"
	// fromParameter is the version with which a page of a history begins.
	fromParameter = "_from"
	// historyBatch is how many revisions of a history without pages are in memory at once.
	historyBatch = 16
)

// getHistory sends a resource's revisions, newest first.
func getHistory(x *exchange.Exchange) error {
	a, paging, err := negotiatePages(x)
	if err != nil {
		return err
	}
	page := history.Page{Limit: cmp.Or(paging.Limit, historyBatch)}
	if from := x.Parameter(fromParameter); from != "" {
		if page.From, err = strconv.ParseUint(from, 10, 64); err != nil {
			return fault.BadPageLink
		}
	}
	var of *resource.Resource
	var revisions []history.Revision
	var from uint64
	err = x.Read(func(r *resource.Reader) (err error) {
		if of, err = r.Get(x.ResourceIRI()); err == nil {
			revisions, from, err = history.Revisions(r, of, page)
		}
		return err
	})
	if err != nil {
		return err
	}
	x.SetValidators(of)
	d := newDocument(of.HistoryIRI().Term(), vocab.OwnHistoryClass)
	d.link(vocab.DCSubject, of.IRI)
	a.title = of.Caption() + ": history"
	if from != 0 && paging.Limit != 0 {
		describePage(a, d, uncounted, "", exchange.WithParameter(x.URLWith(of.HistoryIRI(), fromParameter), fromParameter, strconv.FormatUint(from, 10)))
	}
	members := func(yield func(rdf.Description, error) bool) {
		for {
			for _, revision := range revisions {
				if !yield(describeRevision(of, revision), nil) {
					return
				}
			}
			if from == 0 || paging.Limit != 0 {
				return
			}
			err := x.Read(func(r *resource.Reader) (err error) {
				revisions, from, err = history.Revisions(r, of, history.Page{From: from, Limit: historyBatch})
				return err
			})
			if err != nil {
				yield(rdf.Description{}, err)
				return
			}
		}
	}
	return a.using(of.Project.Schema).sendList(*d.Description, members, vocab.RDFSMember)
}

func describeRevision(of *resource.Resource, revision history.Revision) rdf.Description {
	version := strconv.FormatUint(revision.Version, 10)
	d := newDocument((of.HistoryIRI() + "#" + rdf.IRI(version)).Term(), vocab.OwnRevisionClass)
	if revision.Created {
		d.link(vocab.RDFType, vocab.OwnCreationClass)
	}
	d.add(vocab.DCTitle, rdf.String(summary(of, revision)))
	d.add(vocab.OwnVersion, rdf.Typed(version, vocab.XSDInteger))
	d.add(vocab.DCCreated, literal.OfTime(revision.Time))
	d.link(vocab.DCCreator, revision.By)
	for _, edit := range revision.Edits {
		e := d.child(vocab.OwnEdit, "", "")
		if edit.Subject != of.Subject() {
			e.add(vocab.DCSubject, edit.Subject)
		}
		e.link(vocab.OSLCPropertyDefinition, edit.Property)
		e.links(vocab.OwnRemoved, edit.Removed)
		e.links(vocab.OwnAdded, edit.Added)
	}
	d.Graph = append(d.Graph, revision.Nodes...)
	// All revisions share one document, in which a blank node's label must be one's own.
	for i := range d.Graph {
		for _, term := range [...]*rdf.Term{&d.Graph[i].Subject, &d.Graph[i].Object} {
			if term.IsBlank() {
				*term = rdf.Blank("v" + version + term.Value())
			}
		}
	}
	return *d.Description
}

// summary names the properties that a revision changed, but for those that follow from others.
func summary(of *resource.Resource, revision history.Revision) string {
	if revision.Created {
		return "Created"
	}
	var chosen, following []string
	for _, edit := range revision.Edits {
		switch p := of.Shape.Property(edit.Property); {
		case p == nil:
			chosen = append(chosen, of.Project.Schema.Name(edit.Property))
		case p.ReadOnly:
			following = append(following, p.Title)
		default:
			chosen = append(chosen, p.Title)
		}
	}
	return "Changed: " + cmp.Or(strings.Join(chosen, ", "), strings.Join(following, ", "), "order or date")
}
