package web

import (
	"net/http"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const (
	componentPath     = configurations.ComponentsPath + ":project"
	configurationPath = configurations.Path + ":id"

	// configurationParts holds the templates that the pages of configurations share.
	configurationParts = "templates/configuration_parts.html"
)

// configurationRoutes returns the pages that list, make, compare and merge baselines and streams.
// What they show does not depend on the request's context, but their links keep it.
func configurationRoutes() []exchange.Route {
	const get, post = http.MethodGet, http.MethodPost
	return []exchange.Route{
		{Method: get, Path: componentPath, Handle: getConfigurations},
		{Method: get, Path: componentPath + configurations.ConfigurationsPath, Handle: getConfigurations},
		{Method: get, Path: componentPath + "/new", Handle: showing(newGlobalForm)},
		{Method: post, Path: componentPath + "/new", Handle: preservingInput(saving(newGlobalForm))},
		{Method: get, Path: componentPath + page.ComparePath, Handle: getComparison},
		{Method: get, Path: componentPath + page.MergePath, Handle: getMerge},
		{Method: post, Path: componentPath + page.MergePath, Handle: postMerge},
		{Method: get, Path: configurationPath, Handle: getConfiguration},
		{Method: get, Path: configurationPath + "/new", Handle: showing(newFromForm)},
		{Method: post, Path: configurationPath + "/new", Handle: preservingInput(saving(newFromForm))},
		{Method: get, Path: configurationPath + "/edit", Handle: showing(detailsForm)},
		{Method: post, Path: configurationPath + "/edit", Handle: preservingInput(saving(detailsForm))},
		{Method: post, Path: configurationPath + "/archive", Handle: postArchive},
	}
}

func configurationIRI(x *exchange.Exchange) rdf.IRI {
	return rdf.IRI(configurations.Path + x.Named.ByName("id"))
}

func componentProject(x *exchange.Exchange, r *resource.Reader) (*catalog.Project, error) {
	return r.Project(x.Named.ByName("project"))
}

// A configurationView is a baseline or a stream, with what the caller can do with it.
type configurationView struct {
	page.ConfigurationRef
	Tags  []string
	Shown bool // the request is in it
	// These are paths, or "" for what is not offered.
	Open, Compare, Merge, New string
	NewLabel                  string
}

func configurationViewOf(x *exchange.Exchange, c *configurations.Configuration) configurationView {
	v := configurationView{ConfigurationRef: page.ConfigurationRefOf(c), Tags: c.Tags, NewLabel: "Make a baseline"}
	v.Shown = x.Configuration() != nil && x.Configuration().IRI == c.IRI
	key, main := c.Project.Key, configurations.MainIRI(c.Project.Key)
	home := string(c.Project.IRI())
	switch {
	case c.Global:
		home, v.Compare = "/", page.Comparison(key, "", c.IRI)
	case c.Baseline:
		v.Compare = page.Comparison(key, c.IRI, main)
	case !c.IsMain():
		v.Compare = page.Comparison(key, main, c.IRI)
	case c.Previous != "":
		v.Compare = page.Comparison(key, c.Previous, main)
	}
	v.Open = page.LinkIn(x, home, v.Context)
	if c.Baseline {
		v.NewLabel = "Start a stream"
	}
	if x.Caller.MayWriteIn(c.Project) && !c.Archived {
		v.New = string(c.IRI) + "/new"
		if !c.Global && !c.IsMain() && !c.Baseline {
			v.Merge = mergePath(key, c.IRI, main)
		}
	}
	return v
}

// A streamView is a stream with its baselines, the newest first.
type streamView struct {
	configurationView
	From      *page.ConfigurationRef
	Baselines []configurationView
	More      int // older ones
}

type configurationsPage struct {
	Path        rdf.IRI
	Streams     []*streamView
	MayWrite    bool
	HasOthers   bool // than main
	HasArchived bool
	Archived    bool // they are shown
}

// maxListedBaselines is how many of each stream's baselines a project's page lists. The stream's own has all.
const maxListedBaselines = 10

var configurationsTemplate = page.Parse[*configurationsPage](files, "templates/configurations.html", configurationParts, parts)

func getConfigurations(x *exchange.Exchange) error {
	p := &configurationsPage{Archived: x.Parameter("archived") == "true"}
	options := page.Options{Title: "Baselines and streams"}
	err := x.Read(func(r *resource.Reader) (err error) {
		options.Project, err = componentProject(x, r)
		if err != nil {
			return err
		}
		all, err := configurations.List(r, configurations.Filter{Project: options.Project.Key, Archived: true})
		p.fill(x, all)
		return err
	})
	if err != nil {
		return err
	}
	p.Path, p.MayWrite = configurations.ComponentIRI(options.Project.Key), x.Caller.MayWriteIn(options.Project)
	return configurationsTemplate.Send(x, options, p)
}

// fill groups configurations, which come oldest first, by stream.
func (p *configurationsPage) fill(x *exchange.Exchange, all []*configurations.Configuration) {
	byIRI, baselines := map[rdf.IRI]*configurations.Configuration{}, map[rdf.IRI][]*configurations.Configuration{}
	for _, c := range slices.Backward(all) {
		byIRI[c.IRI] = c
		p.HasArchived = p.HasArchived || c.Archived
		if c.Baseline && (p.Archived || !c.Archived) {
			baselines[c.Stream] = append(baselines[c.Stream], c)
		}
	}
	p.HasOthers = len(all) > 1
	for _, c := range all {
		own := baselines[c.IRI]
		if c.Baseline || c.Archived && !p.Archived && len(own) == 0 {
			continue
		}
		s := &streamView{configurationView: configurationViewOf(x, c), More: max(0, len(own)-maxListedBaselines)}
		if from := byIRI[c.DerivedFrom]; from != nil {
			s.From = new(page.ConfigurationRefOf(from))
		}
		for _, baseline := range own[:len(own)-s.More] {
			s.Baselines = append(s.Baselines, configurationViewOf(x, baseline))
		}
		p.Streams = append(p.Streams, s)
	}
}

type configurationPage struct {
	configurationView
	Component            rdf.IRI
	Description, URL     string
	Creator              *page.Ref
	Related              []relatedConfiguration
	Global               bool
	Contributions        []contributionView
	ChildrenLabel        string
	Children             []configurationView // a stream's baselines, or a baseline's streams
	MayWrite, MayArchive bool
}

type relatedConfiguration struct {
	page.ConfigurationRef
	Label string
}

// A contributionView is a configuration of any project or server, as a part of a global one.
type contributionView struct {
	page.ConfigurationRef
	Where    string // its project or its server
	Hidden   bool   // from the caller
	Position int
}

func contributionViewOf(r *resource.Reader, iri rdf.IRI) (contributionView, error) {
	v := contributionView{ConfigurationRef: page.ConfigurationRef{IRI: iri, Name: string(iri), Icon: "external"}, Where: "Another server"}
	if !baseurl.IsLocal(iri) {
		return v, nil
	}
	c, err := configurations.Get(r, iri)
	switch {
	case err == nil:
		v.ConfigurationRef, v.Where = page.ConfigurationRefOf(c), c.Project.Title
	case fault.Of(err).Kind() == fault.NotFound || fault.Of(err).Kind() == fault.Unauthenticated:
		v.Name, v.Icon, v.Where, v.Hidden = "A configuration that you may not read", "info", "", true
	default:
		return v, err
	}
	return v, nil
}

var configurationTemplate = page.Parse[*configurationPage](files, "templates/configuration.html", configurationParts, parts)

func getConfiguration(x *exchange.Exchange) error {
	var p *configurationPage
	var options page.Options
	err := page.Read(x, func(n *page.Namer) error {
		c, err := configurations.Get(n.Reader, configurationIRI(x))
		if err != nil {
			return err
		}
		role := x.Caller.RoleIn(c.Project)
		p = &configurationPage{
			configurationView: configurationViewOf(x, c), Component: configurations.ComponentIRI(c.Project.Key), Description: c.Details.Description,
			URL: x.URL(c.IRI), Global: c.Global, MayWrite: x.Caller.MayWriteIn(c.Project), MayArchive: role == access.CanAdminister && !c.IsMain() && !c.Project.Archived,
		}
		if c.Creator != "" {
			p.Creator = new(authorOf(n, nil, c.Creator.Term()))
		}
		options = page.Options{Title: p.Kind + " " + p.Name, Project: c.Project}
		return p.addOthers(x, n.Reader, c)
	})
	if err != nil {
		return err
	}
	return configurationTemplate.Send(x, options, p)
}

// addOthers adds the configurations that c comes from, consists of and leads to.
func (p *configurationPage) addOthers(x *exchange.Exchange, r *resource.Reader, c *configurations.Configuration) error {
	labels, related := []string{"Started from"}, []rdf.IRI{c.DerivedFrom}
	children := configurations.Filter{Project: c.Project.Key, Stream: c.IRI}
	p.ChildrenLabel = "Baselines"
	if c.Baseline {
		labels, related = []string{"Stream", "Follows"}, []rdf.IRI{c.Stream, c.Previous}
		children, p.ChildrenLabel = configurations.Filter{Project: c.Project.Key, DerivedFrom: c.IRI}, "Streams that started here"
	}
	for i, iri := range related {
		if iri == "" {
			continue
		}
		other, err := configurations.Get(r, iri)
		if err != nil {
			return err
		}
		p.Related = append(p.Related, relatedConfiguration{page.ConfigurationRefOf(other), labels[i]})
	}
	for _, contribution := range c.Contributions {
		v, err := contributionViewOf(r, contribution.Configuration)
		if err != nil {
			return err
		}
		p.Contributions = append(p.Contributions, v)
	}
	found, err := configurations.List(r, children)
	for _, child := range slices.Backward(found) {
		p.Children = append(p.Children, configurationViewOf(x, child))
	}
	return err
}

func postArchive(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	err := x.Configurations.Write(x.Context(), x.Caller, func(w *resource.Writer) error {
		_, err := configurations.SetArchived(w, configurationIRI(x), resource.Precondition{}, x.Parameter("archived") != "false")
		return err
	})
	if err != nil {
		return err
	}
	return page.Redirect(x, string(configurationIRI(x)))
}

// configurationOptions returns some configurations for a drop-down, with the chosen one even if it is not among them.
func configurationOptions(all []*configurations.Configuration, chosen page.ConfigurationRef) (options []page.Option) {
	option := func(ref page.ConfigurationRef) page.Option {
		return page.Option{Value: string(ref.IRI), Label: ref.Name + " (" + page.MidSentence(ref.Kind) + ")", Chosen: ref.IRI == chosen.IRI}
	}
	for _, c := range all {
		options = append(options, option(page.ConfigurationRefOf(c)))
	}
	if !slices.ContainsFunc(options, func(o page.Option) bool { return o.Chosen }) {
		options = append(options, option(chosen))
	}
	return options
}
