package web

import (
	"html/template"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/server/internal/web/tracing"
	"oslcd/store/query"
	"oslcd/vocab"
)

// homePage is also the overview of one project.
type homePage struct {
	Project  *catalog.Project
	Projects []summary
	Recent   []row
	Coverage template.HTML
	New      []page.Tab
	Base     string
	IsWriter bool    // by role, in some project
	Start    rdf.IRI // the collection that an empty server points a writer to

	Archived      []*catalog.Project // which Projects leaves out on the home page
	MayAdminister bool               // the project, or on the home page the server
	NoUsers       bool

	NewDocument string // the page that starts one, in the project of Start
}

type summary struct {
	*catalog.Project
	Types []typeSummary
	Minor []typeSummary // those that the project has any of
}

type typeSummary struct {
	page.Tab
	Count  int
	States chart
}

var homeTemplate = page.Parse[*homePage](files, "templates/home.html", parts)

func getHome(x *exchange.Exchange) error {
	p := &homePage{Base: x.BaseURL.Base()}
	err := x.Read(func(r *resource.Reader) error {
		projects, err := r.RequireProjects()
		if err != nil {
			return err
		}
		projects, p.Archived = catalog.SplitArchived(projects)
		return p.fill(x, r, projects)
	})
	if err != nil {
		return err
	}
	return homeTemplate.Send(x, page.Options{}, p)
}

func getProject(x *exchange.Exchange) error {
	p := &homePage{Base: x.BaseURL.Base()}
	err := x.Read(func(r *resource.Reader) (err error) {
		if p.Project, err = r.Project(x.Named.ByName("project")); err != nil {
			return err
		}
		for _, shape := range p.Project.Schema.Shapes {
			if in := (catalog.Collection{Project: p.Project, Shape: shape}); mayWrite(r, p.Project) && !page.IsMinor(shape) {
				p.New = append(p.New, page.Tab{Label: shape.Title, Path: string(in.IRI()) + "/new", Icon: page.IconOf(shape)})
			}
		}
		if p.Coverage, err = tracing.ProjectCard(x, r, p.Project); err != nil {
			return err
		}
		return p.fill(x, r, []*catalog.Project{p.Project})
	})
	if err != nil {
		return err
	}
	return homeTemplate.Send(x, page.Options{Title: p.Project.Title, Project: p.Project}, p)
}

func (p *homePage) fill(x *exchange.Exchange, r *resource.Reader, projects []*catalog.Project) error {
	p.MayAdminister = x.Caller.RoleIn(p.Project) == access.CanAdminister
	p.NoUsers = p.MayAdminister && x.Caller.Name == ""
	for _, project := range projects {
		s, err := summarize(x, r, project)
		if err != nil {
			return err
		}
		p.Projects = append(p.Projects, s)
		p.IsWriter = p.IsWriter || x.Caller.RoleIn(project) >= access.CanWrite
		if p.Start == "" && mayWrite(r, project) {
			p.Start, p.NewDocument = project.Changes().IRI(), page.NewDocumentPath(project)
		}
	}
	const recent = 12
	// Each new user is a person, which should not count as recent work. Nor should what CI adds.
	other := query.Or{query.Equals(vocab.RDFType, vocab.FOAFPersonClass.Term()), quality.IsBulk}
	for _, project := range p.Archived {
		other = append(other, query.Equals(vocab.OSLCServiceProvider, project.IRI().Term()))
	}
	work := query.Query{Where: query.Not{Condition: other}, OrderBy: page.ByModified}
	resources, _, err := listing.Find(r, listing.Listing{In: catalog.Collection{Project: p.Project}, Query: work, Page: query.Page{Limit: recent}})
	p.Recent = rowsOf(resources)
	return err
}

func summarize(x *exchange.Exchange, r *resource.Reader, project *catalog.Project) (s summary, err error) {
	s.Project = project
	for _, shape := range page.Types(project) {
		l := listing.Listing{In: catalog.Collection{Project: project, Shape: shape}}
		t := typeSummary{Tab: page.Tab{Label: page.Plural(shape), Path: string(l.In.IRI()), Icon: page.IconOf(shape)}}
		if t.Count, err = listing.Count(r, l); err != nil {
			return s, err
		}
		if shape.Workflow != nil && t.Count > 0 {
			states, err := countStates(r, l, filtersOn(x, l.In))
			if err != nil {
				return s, err
			}
			t.States = chartOf(states[1:])
		}
		if !page.IsMinor(shape) {
			s.Types = append(s.Types, t)
		} else if t.Count > 0 {
			s.Minor = append(s.Minor, t)
		}
	}
	return s, nil
}
