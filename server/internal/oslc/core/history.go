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
	"oslcd/server/internal/oslc/response"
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
	out, paging, err := negotiatePages(x)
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
	d := response.NewDocument(of.HistoryIRI().Term(), vocab.OwnHistoryClass)
	d.Link(vocab.DCSubject, of.IRI)
	out.Title = of.Caption() + ": history"
	if from != 0 && paging.Limit != 0 {
		out.DescribePage(d, response.UnknownTotal, "", exchange.WithParameter(x.URLWith(of.HistoryIRI(), fromParameter), fromParameter, strconv.FormatUint(from, 10)))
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
	return out.Using(of.Project.Schema).SendList(*d.Description, members, vocab.RDFSMember)
}

func describeRevision(of *resource.Resource, revision history.Revision) rdf.Description {
	version := strconv.FormatUint(revision.Version, 10)
	d := response.NewDocument((of.HistoryIRI() + "#" + rdf.IRI(version)).Term(), vocab.OwnRevisionClass)
	if revision.Created {
		d.Link(vocab.RDFType, vocab.OwnCreationClass)
	}
	d.Add(vocab.DCTitle, rdf.String(summary(of, revision)))
	d.Add(vocab.OwnVersion, rdf.Typed(version, vocab.XSDInteger))
	d.Add(vocab.DCCreated, literal.OfTime(revision.Time))
	d.Link(vocab.DCCreator, revision.By)
	for _, edit := range revision.Edits {
		e := d.Child(vocab.OwnEdit, "", "")
		if edit.Subject != of.Subject() {
			e.Add(vocab.DCSubject, edit.Subject)
		}
		e.Link(vocab.OSLCPropertyDefinition, edit.Property)
		e.Links(vocab.OwnRemoved, edit.Removed)
		e.Links(vocab.OwnAdded, edit.Added)
	}
	d.Graph = append(d.Graph, revision.Nodes...)
	// All revisions share one document, in which blank node labels must be unique.
	for i := range d.Graph {
		for _, term := range [...]*rdf.Term{&d.Graph[i].Subject, &d.Graph[i].Object} {
			if term.IsBlank() {
				*term = rdf.Blank("v" + version + term.Value())
			}
		}
	}
	return *d.Description
}

// summary names the properties that a revision changed, leaving out the derived ones.
func summary(of *resource.Resource, revision history.Revision) string {
	if revision.Created {
		return "Created"
	}
	var chosen, derived []string
	for _, edit := range revision.Edits {
		switch p := of.Shape.Property(edit.Property); {
		case p == nil:
			chosen = append(chosen, of.Project.Schema.Name(edit.Property))
		case p.ReadOnly:
			derived = append(derived, p.Title)
		default:
			chosen = append(chosen, p.Title)
		}
	}
	return "Changed: " + cmp.Or(strings.Join(chosen, ", "), strings.Join(derived, ", "), "order or date")
}
