package document

import (
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

var newTemplate = page.Parse[*newPage](files, "new.html")

type newPage struct {
	In             catalog.Collection
	Title, Message string
}

func newPageOf(x *exchange.Exchange) (*newPage, error) {
	in, err := x.Collection()
	if err != nil {
		return nil, err
	}
	if !in.Shape.Is(vocab.RMRequirementCollectionClass) {
		return nil, fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
	}
	return &newPage{In: in}, page.MayWrite(x, in.Project)
}

func (p *newPage) send(x *exchange.Exchange, status int) error {
	return newTemplate.Send(x, page.Options{Title: "New document", Project: p.In.Project, Tab: string(p.In.IRI()), Status: status}, p)
}

func getNew(x *exchange.Exchange) error {
	p, err := newPageOf(x)
	if err != nil {
		return err
	}
	return p.send(x, 0)
}

// postNew makes a document with a title, and leads to it.
func postNew(x *exchange.Exchange) error {
	p, err := newPageOf(x)
	if err != nil {
		return err
	}
	if err := x.RequireForm(); err != nil {
		return err
	}
	p.Title = strings.TrimSpace(x.Parameter(titleParameter))
	body := rdf.Description{Subject: rdf.Blank("new")}
	if p.Title != "" {
		body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String(p.Title))
	}
	var created *resource.Resource
	err = x.Write(func(w *resource.Writer) (err error) {
		created, err = w.Create(p.In, body)
		return err
	})
	if err == nil {
		return page.Redirect(x, string(created.IRI)+page.DocumentPath)
	}
	refusal := fault.Of(err)
	if refusal.Kind() == fault.Internal || refusal.Kind() == fault.Unauthenticated {
		return err
	}
	p.Message = x.Message(refusal)
	return p.send(x, exchange.StatusOf(refusal.Kind()))
}
