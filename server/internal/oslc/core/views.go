package core

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// projectWithViews reads the project that the path names, and the views that the caller has in it.
func projectWithViews(x *exchange.Exchange) (project *catalog.Project, saved []*views.View, err error) {
	err = x.Read(func(r *resource.Reader) error {
		project, err = r.Project(x.Named.ByName("project"))
		if err == nil {
			saved, err = views.List(r, x.BaseURL, project)
		}
		return err
	})
	return project, saved, err
}

// addViews is addPredefinedQueries for the saved views of a domain's types.
func addViews(service response.Document, domain rdf.IRI, saved []*views.View) {
	for _, v := range saved {
		if v.In.Shape.Domain() != domain {
			continue
		}
		d := service.Child(vocab.OSLCQueryCapability, vocab.OSLCQueryCapabilityClass, "")
		d.Text(vocab.DCTitle, v.In.Shape.Title+": "+v.Title)
		d.Add(vocab.OSLCLabel, rdf.String(v.Title))
		usage := terms.OwnPersonalView
		if v.Shared {
			usage = terms.OwnProjectView
		}
		d.Link(vocab.OSLCUsage, usage)
		d.Link(vocab.OSLCQueryBase, v.QueryIRI())
		d.Link(vocab.OSLCResourceShape, v.In.IRI()+queryShapePath)
	}
}
