package jsonapi

import (
	"net/http"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
)

// A deletion is a deleted element.
type deletion struct {
	reference
	Type    string     `json:"type"`
	Project string     `json:"project"`
	Time    int64      `json:"time"`
	By      *reference `json:"by,omitempty"`
}

// isDeletedList reports whether the path is that of the list of deleted elements.
func (c *call) isDeletedList() (is bool) {
	if c.Named.ByName("type") == deletedName {
		_ = c.Read(func(r *resource.Reader) error { // if this fails, so does the list of a type
			is = r.Catalog.Schema.ByCollection(deletedName) == nil
			return nil
		})
	}
	return is
}

func (c *call) listDeleted() error {
	if err := c.accept(); err != nil {
		return err
	}
	page, from, err := c.logPage()
	if err != nil {
		return err
	}
	wanted := history.DeletedPage{Project: c.Parameter(projectName), Words: c.Parameter("q"), From: from, Skip: page.Skip, Limit: page.Limit}
	deletions := []deletion{}
	err = c.Read(func(r *resource.Reader) (err error) {
		v := c.view(r)
		from, err = history.Deleted(r, wanted, func(d history.Deletion) {
			was := reference{d.UUID.String(), d.ShortTitle(), c.URL(d.IRI)}
			deletions = append(deletions, deletion{was, d.Shape.Collection, d.Project.Key, d.Changed.UnixMilli(), v.referenceTo(d.By)})
		})
		v.recordError(err)
		return v.err
	})
	if err != nil {
		return err
	}
	c.linkNext(from)
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, deletions)
}

// A restoration names a restored element, and the links that did not come back with it.
type restoration struct {
	reference
	Skipped []skippedLink `json:"skipped"`
}

type skippedLink struct {
	From     *reference `json:"from"`
	Property string     `json:"property"`
	To       *reference `json:"to"`
	Message  string     `json:"message"`
}

func (c *call) restore() error {
	answer := restoration{Skipped: []skippedLink{}}
	var restored *resource.Restoration
	err := c.Write(func(w *resource.Writer) error {
		_, iri, err := c.ownerIRI(w.Reader)
		if err != nil {
			return err
		}
		if restored, err = w.Restore(iri, c.Precondition()); err != nil {
			return err
		}
		v := c.view(w.Reader)
		answer.reference = *v.referenceTo(iri)
		for _, link := range restored.Skipped {
			var holder *kind
			if res, err := w.GetOrDeleted(link.Subject.IRI()); err == nil {
				holder = c.model(w.Reader).kinds[res.Shape.Class]
			}
			answer.Skipped = append(answer.Skipped, skippedLink{
				v.referenceTo(link.Subject.IRI()), v.nameOf(holder, link.Predicate), v.referenceTo(link.Object.IRI()), c.Message(link.Reason),
			})
		}
		return v.err
	})
	if err != nil {
		return err
	}
	c.SetValidators(restored.Resource)
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, answer)
}
