package core

import (
	"cmp"
	"net/http"
	"strconv"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// getDeleted sends the deletions of a project's resources, or of all that the caller may write to. It is always paged.
func getDeleted(x *exchange.Exchange) error {
	out, paging, err := negotiatePages(x)
	if err != nil {
		return err
	}
	page := history.DeletedPage{Project: x.Parameter("project"), Words: x.Parameter("q"), Skip: paging.Skip, Limit: cmp.Or(paging.Limit, exchange.DefaultPageSize)}
	if page.From, err = history.ParseFrom(x.Parameter(fromParameter)); err != nil {
		return err
	}
	var members []rdf.Description
	var from uint64
	err = x.Read(func(r *resource.Reader) (err error) {
		out = out.Using(r.Catalog.Schema)
		from, err = history.Deleted(r, page, func(d history.Deletion) { members = append(members, describeDeletion(d)) })
		return err
	})
	if err != nil {
		return err
	}
	d := response.NewDocument(rdf.IRI(exchange.DeletedPath).Term(), "")
	out.Title = "Deleted resources"
	d.Add(vocab.DCTitle, rdf.String(out.Title))
	if from != 0 {
		rest := x.URLWith(exchange.DeletedPath, fromParameter, "_startIndex")
		out.DescribePage(d, response.UnknownTotal, "", exchange.WithParameter(rest, fromParameter, strconv.FormatUint(from, 10)))
	}
	return out.SendList(*d.Description, response.Each(members), vocab.RDFSMember)
}

func describeDeletion(deletion history.Deletion) rdf.Description {
	d := newRevision(deletion.Resource, deletion.Version, deletion.Changed, deletion.By)
	d.Link(vocab.RDFType, vocab.OwnDeletionClass)
	d.Add(vocab.DCTitle, rdf.String(deletion.ShortTitle()))
	d.Link(vocab.DCSubject, deletion.IRI)
	d.Link(vocab.OSLCResourceType, deletion.Shape.Class)
	d.Link(vocab.OSLCServiceProvider, deletion.Project.IRI())
	d.Link(vocab.OwnRestore, deletion.IRI+resource.RestorePath)
	return *d.Description
}

// postRestore brings a deleted resource back, and answers with the new revision and the links that it left out.
func postRestore(x *exchange.Exchange) error {
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	var restored *resource.Restoration
	err = x.Write(func(w *resource.Writer) (err error) {
		restored, err = w.Restore(x.ResourceIRI(), x.Precondition())
		return err
	})
	if err != nil {
		return err
	}
	d := newRevision(restored.Resource, restored.Version, restored.Changed, x.Caller.Person)
	d.Link(vocab.RDFType, vocab.OwnRestorationClass)
	d.Link(vocab.DCSubject, restored.IRI)
	for _, link := range restored.Skipped {
		skipped := d.Child(vocab.OwnSkipped, "", "")
		skipped.Add(vocab.DCSubject, link.Subject)
		skipped.Link(vocab.OSLCPropertyDefinition, link.Predicate)
		skipped.Add(vocab.RDFValue, link.Object)
		skipped.Add(vocab.OSLCMessage, rdf.String(x.Message(link.Reason)))
	}
	x.Set("Location", x.URL(restored.IRI))
	x.SetValidators(restored.Resource)
	return out.Using(restored.Project.Schema).Send(http.StatusOK, *d.Description)
}

// postRevert puts a resource back to the revision that the parameter version names.
func postRevert(x *exchange.Exchange) error {
	out, err := response.NegotiateItems(x)
	if err != nil {
		return err
	}
	if x.ContentType() == exchange.FormType {
		if err := x.ReadForm(); err != nil {
			return err
		}
	}
	version, err := x.Required("version")
	if err != nil {
		return err
	}
	if x.RequireIfMatch && x.Precondition().Match == nil {
		return fault.RevertNeedsIfMatch
	}
	var changed *resource.Resource
	err = x.Write(func(w *resource.Writer) (err error) {
		changed, err = w.Revert(x.ResourceIRI(), x.Precondition(), version)
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Content-Location", x.URL(changed.IRI))
	return out.SendResource(http.StatusOK, changed)
}
