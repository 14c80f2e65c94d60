package dialog

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// parentParameter names the configuration that the selected ones are to contribute to.
const parentParameter = "oslc_config.parentConfiguration"

// ConfigurationProtocol returns the dialogs that select and create baselines and streams. It
// leaves their descriptors, at the same addresses, to a later protocol.
func ConfigurationProtocol() exchange.Protocol {
	return exchange.Unversioned(exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool {
			return strings.HasPrefix(x.Route, "/config/") && actionOf(x) != "" && wantsPage(x)
		},
		Fail: fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.ConfigurationSelectionPath, Handle: getConfigurationSelection},
			{Method: http.MethodGet, Path: exchange.ConfigurationCreationPath, Handle: getConfigurationCreation},
			{Method: http.MethodPost, Path: exchange.ConfigurationCreationPath, Handle: postConfigurationCreation},
		},
	})
}

func configurationHit(x *exchange.Exchange, c *configurations.Configuration) hit {
	ref := page.ConfigurationRefOf(c).AsRef()
	return hit{Ref: ref, URL: x.URL(c.IRI), Label: c.Project.Title + ": " + c.Title, Project: c.Project.Title}
}

func getConfigurationSelection(x *exchange.Exchange) error {
	paging, err := x.Paging(pageSize)
	if err != nil {
		return err
	}
	s := &selection{
		shell: shellOf(x, catalog.Collection{}), Path: exchange.ConfigurationSelectionPath,
		Search: page.TruncateSearch(x.Parameter("q")), Single: x.Parameter("single") == "true", Parent: x.Parameter(parentParameter),
	}
	s.Heading, s.Icon = "Select baselines or streams", "history"
	if s.Single {
		s.Heading = "Select one baseline or stream"
	}
	var found []*configurations.Configuration
	err = x.Read(func(r *resource.Reader) error {
		f, err := s.configurationFilter(x, r)
		if err != nil {
			return err
		}
		found, err = configurations.List(r, f)
		if err == nil && s.Parent != "" {
			found, err = acceptedBy(r, x.ConfigurationIRI(s.Parent), found)
		}
		return err
	})
	if err != nil {
		return err
	}
	found = slices.DeleteFunc(found, func(c *configurations.Configuration) bool { return !matchesSearch(x, c, s.Search) })
	// The main streams stay first, and the others come newest first.
	if i := slices.IndexFunc(found, func(c *configurations.Configuration) bool { return !c.IsMain() }); i >= 0 {
		slices.Reverse(found[i:])
	}
	from, to, _, next := x.PageOfList(s.Path, paging, len(found))
	for _, c := range found[from:to] {
		s.Hits = append(s.Hits, configurationHit(x, c))
	}
	s.Total, s.Next = len(found), strings.TrimPrefix(next, x.BaseURL.Base())
	return selectionTemplate.Send(x, page.Options{Title: s.Heading, Bare: true}, s)
}

// configurationFilter returns what the dialog's menus have chosen, and lists their options.
func (s *selection) configurationFilter(x *exchange.Exchange, r *resource.Reader) (f configurations.Filter, err error) {
	projects, err := r.RequireProjects()
	if err != nil {
		return f, err
	}
	key, kind := cmp.Or(x.Parameter("project"), everything), cmp.Or(x.Parameter("type"), everything)
	if key != everything {
		f.Project = key
		_, err = r.Project(key)
	}
	if len(projects) > 1 {
		s.Projects = []page.Option{{Value: everything, Label: "All projects", Chosen: key == everything}}
		for _, project := range projects {
			s.Projects = append(s.Projects, page.Option{Value: project.Key, Label: project.Title, Chosen: project.Key == key})
		}
	}
	f.Baselines, f.Streams = kind == "baselines", kind == "streams"
	s.Types = []page.Option{
		{Value: everything, Label: "All kinds", Chosen: !f.Baselines && !f.Streams},
		{Value: "baselines", Label: "Baselines", Chosen: f.Baselines},
		{Value: "streams", Label: "Streams", Chosen: f.Streams},
	}
	return f, err
}

// acceptedBy keeps the configurations that can contribute to a parent. Another server's may take any.
func acceptedBy(r *resource.Reader, iri rdf.IRI, found []*configurations.Configuration) ([]*configurations.Configuration, error) {
	if !baseurl.IsLocal(iri) {
		return found, nil
	}
	parent, err := configurations.Get(r, iri)
	if err != nil || parent.Baseline || !parent.Global {
		return nil, err
	}
	streams, err := configurations.List(r, configurations.Filter{Streams: true, Archived: true})
	if err != nil {
		return nil, err
	}
	parents := map[rdf.IRI][]rdf.IRI{}
	for _, stream := range streams {
		for _, contribution := range stream.Contributions {
			parents[contribution.Configuration] = append(parents[contribution.Configuration], stream.IRI)
		}
	}
	makesCycle := map[rdf.IRI]bool{}
	for queue := []rdf.IRI{iri}; len(queue) > 0; queue = queue[1:] {
		if !makesCycle[queue[0]] {
			makesCycle[queue[0]] = true
			queue = append(queue, parents[queue[0]]...)
		}
	}
	return slices.DeleteFunc(found, func(c *configurations.Configuration) bool { return makesCycle[c.IRI] }), nil
}

// matchesSearch reports whether a configuration has all words of a text, or has that as its URL.
func matchesSearch(x *exchange.Exchange, c *configurations.Configuration, text string) bool {
	own := strings.ToLower(strings.Join(append([]string{c.Name, c.Title, c.Details.Description, c.Project.Title}, c.Tags...), " "))
	lacks := func(word string) bool { return !strings.Contains(own, word) }
	return x.ConfigurationIRI(text) == c.IRI || !slices.ContainsFunc(strings.Fields(strings.ToLower(text)), lacks)
}

var configurationTemplate = page.Parse[*configurationCreation](files, "templates/configuration.html", "templates/shell.html")

// A configurationCreation offers what a configuration can be made from: a stream
// gives a baseline, a baseline a stream, and a component a global stream.
type configurationCreation struct {
	shell
	Path                           string
	Streams, Baselines, Components []page.Option
}

func configurationCreationOf(x *exchange.Exchange) *configurationCreation {
	view := &configurationCreation{shell: shellOf(x, catalog.Collection{}), Path: exchange.ConfigurationCreationPath}
	view.Heading, view.Icon = "New baseline or stream", "history"
	return view
}

// writableProjects returns the project that the request names, or else all that the caller may write in.
func writableProjects(x *exchange.Exchange, r *resource.Reader) ([]*catalog.Project, error) {
	if key := x.Parameter("project"); key != "" {
		project, err := r.Project(key)
		if err != nil {
			return nil, err
		}
		return []*catalog.Project{project}, r.MayWrite(project)
	}
	projects := slices.DeleteFunc(r.Projects(), func(p *catalog.Project) bool { return !r.Caller.MayWriteIn(p) })
	if len(projects) == 0 {
		return nil, r.Caller.NotFoundError(fault.NothingToConfigure)
	}
	return projects, nil
}

func getConfigurationCreation(x *exchange.Exchange) error {
	view := configurationCreationOf(x)
	err := x.Read(func(r *resource.Reader) error {
		projects, err := writableProjects(x, r)
		if err != nil {
			return err
		}
		for _, project := range projects {
			found, err := configurations.List(r, configurations.Filter{Project: project.Key})
			if err != nil {
				return err
			}
			view.offer(project, found)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return configurationTemplate.Send(x, page.Options{Title: view.Heading, Bare: true}, view)
}

func (view *configurationCreation) offer(project *catalog.Project, found []*configurations.Configuration) {
	view.Components = append(view.Components, page.Option{Value: string(configurations.ComponentIRI(project.Key)), Label: "A global stream in " + project.Title})
	for _, c := range found {
		name := project.Title + ": " + c.Title
		if c.Baseline {
			view.Baselines = append(view.Baselines, page.Option{Value: string(c.IRI), Label: "A stream from " + name})
		} else {
			view.Streams = append(view.Streams, page.Option{Value: string(c.IRI), Label: "A baseline of " + name})
		}
	}
}

// postConfigurationCreation leaves it to the dialog's script to show a refusal beside what was typed.
func postConfigurationCreation(x *exchange.Exchange) error {
	if err := x.RequireForm(); err != nil {
		return err
	}
	source, err := x.Required("source")
	if err != nil {
		return err
	}
	made, err := createFrom(x, source, configurations.Draft{Name: x.Parameter("name"), Details: configurations.Details{Description: x.Parameter("description")}})
	if err != nil {
		return err
	}
	view, created := configurationCreationOf(x), configurationHit(x, made)
	view.Created = &created
	x.Set("Location", created.URL)
	return configurationTemplate.Send(x, page.Options{Title: view.Heading, Status: http.StatusCreated, Bare: true}, view)
}

func createFrom(x *exchange.Exchange, source string, d configurations.Draft) (*configurations.Configuration, error) {
	if key, ok := strings.CutPrefix(source, configurations.ComponentsPath); ok {
		return x.Configurations.AddGlobalStream(x.Context(), x.Caller, x.BaseURL, key, d, nil)
	}
	var from *configurations.Configuration
	err := x.Read(func(r *resource.Reader) (err error) {
		from, err = configurations.Get(r, rdf.IRI(source))
		return err
	})
	if err != nil {
		return nil, err
	} else if from.Baseline {
		return x.Configurations.AddStream(x.Context(), x.Caller, x.BaseURL, from.IRI, d, nil)
	}
	return x.Configurations.AddBaseline(x.Context(), x.Caller, x.BaseURL, from.IRI, d)
}
