package core

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

const (
	historyPath  = exchange.ResourcePath + "/history"
	revisionPath = historyPath + "/:version"
	// fromParameter is the version with which a page of a history begins.
	fromParameter = "_from"
	// historyBatch is how many revisions of a history without pages are in memory at once.
	historyBatch = 16
)

// getHistory sends the revisions of a resource or a comment, newest first.
func getHistory(x *exchange.Exchange) error {
	out, paging, err := negotiatePages(x)
	if err != nil {
		return err
	}
	page := history.Page{Limit: cmp.Or(paging.Limit, historyBatch)}
	if page.From, err = history.ParseFrom(x.Parameter(fromParameter)); err != nil {
		return err
	}
	var of *resource.Resource
	var revisions []history.Revision
	var from uint64
	err = x.Read(func(r *resource.Reader) (err error) {
		if of, err = subjectOfHistory(x, r); err == nil {
			revisions, from, err = history.WithAttachments(r, of, page)
		}
		return err
	})
	if err != nil {
		return err
	}
	x.SetValidators(of)
	if slices.ContainsFunc(revisions, func(r history.Revision) bool { return r.Attachment != nil }) {
		x.ShowsOthers()
	}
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
				revisions, from, err = history.WithAttachments(r, of, history.Page{From: from, Limit: historyBatch})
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

// subjectOfHistory returns the resource or the comment that the path names.
func subjectOfHistory(x *exchange.Exchange, r *resource.Reader) (*resource.Resource, error) {
	identifier := x.Named.ByName("comment")
	if identifier == "" {
		return r.GetOrDeleted(x.ResourceIRI())
	}
	of, err := r.Get(x.ResourceIRI())
	if err != nil {
		return nil, err
	}
	c, err := comments.Get(r, of, identifier)
	return c.AsResource(of), err
}

// getRevision sends a resource as it was at a version.
func getRevision(x *exchange.Exchange) error {
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	var old *resource.Resource
	err = x.Read(func(r *resource.Reader) error {
		of, err := r.GetOrDeleted(x.ResourceIRI())
		if err == nil {
			old, err = r.AtRevision(of, x.Named.ByName("version"))
		}
		return err
	})
	if err != nil {
		return err
	}
	return out.Using(old.Project.Schema).Send(http.StatusOK, old.Description())
}

// newRevision starts the description of a resource's revision.
func newRevision(of *resource.Resource, version uint64, at time.Time, by rdf.IRI) response.Document {
	number := strconv.FormatUint(version, 10)
	d := response.NewDocument((of.HistoryIRI() + "#" + rdf.IRI(number)).Term(), vocab.OwnRevisionClass)
	d.Add(vocab.OwnVersion, rdf.Typed(number, vocab.XSDInteger))
	d.Add(vocab.DCCreated, literal.OfTime(at))
	d.Link(vocab.DCCreator, by)
	return d
}

// addOrder adds some values as an rdf:Seq, unless there are none.
func addOrder(to response.Document, property rdf.IRI, values []graphs.Link) {
	if values == nil {
		return
	}
	sequence := to.Child(property, vocab.RDFSeqClass, "")
	for i, link := range values {
		sequence.Add(rdf.IRI(vocab.RDF+"_"+strconv.Itoa(i+1)), link.Target)
	}
}

func describeRevision(of *resource.Resource, revision history.Revision) rdf.Description {
	version := strconv.FormatUint(revision.Version, 10)
	d := newRevision(of, revision.Version, revision.Time, revision.By)
	if revision.Created {
		d.Link(vocab.RDFType, vocab.OwnCreationClass)
	}
	if revision.Restored {
		d.Link(vocab.RDFType, vocab.OwnRestorationClass)
	}
	if revision.Deleted {
		d.Link(vocab.RDFType, vocab.OwnDeletionClass)
	}
	d.Add(vocab.DCTitle, rdf.String(revision.Summary(of)))
	for _, edit := range revision.Edits {
		e := d.Child(vocab.OwnEdit, "", "")
		if edit.Subject != of.Subject() {
			e.Add(vocab.DCSubject, edit.Subject)
		}
		e.Link(vocab.OSLCPropertyDefinition, edit.Property)
		e.Links(vocab.OwnRemoved, edit.Removed)
		e.Links(vocab.OwnAdded, edit.Added)
		addOrder(e, vocab.OwnOldOrder, edit.OldOrder)
		addOrder(e, vocab.OwnNewOrder, edit.NewOrder)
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
