package web

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// A configurationForm makes a baseline or a stream, or edits one.
type configurationForm struct {
	Heading, Hint, Submit, Message string
	Target, Back                   rdf.IRI
	HasName, HasContributions      bool
	BadName                        bool
	Tag                            string

	Name, Title, Description, Tags string
	Remote                         string // URIs, one on each line
	Contributions, Candidates      []contributionView

	project *catalog.Project
	edited  *configurations.Configuration // nil for a new one
	chosen  []rdf.IRI                     // the contributions, without Remote
	save    func() (*configurations.Configuration, error)
}

var configurationFormTemplate = page.Parse[*configurationForm](files, "templates/configuration_form.html")

// A formOpener returns a request's form as it is before anything is typed.
type formOpener func(*exchange.Exchange, *resource.Reader) (*configurationForm, error)

// newFromForm makes a baseline of a stream, or starts a stream from a baseline.
func newFromForm(x *exchange.Exchange, r *resource.Reader) (*configurationForm, error) {
	from, err := configurations.Get(r, configurationIRI(x))
	if err != nil {
		return nil, err
	}
	f := &configurationForm{Target: from.IRI + "/new", Back: from.IRI, HasName: true, project: from.Project}
	if from.Baseline {
		f.Heading, f.Submit = "Start a stream from "+from.Name, "Start the stream"
		f.Hint = "A stream begins as the baseline is, and then has changes of its own."
		f.save = func() (c *configurations.Configuration, err error) {
			err = x.Configurations.Write(x.Context(), x.Caller, func(w *resource.Writer) (err error) {
				c, err = configurations.AddStream(w, from.IRI, f.draft())
				return err
			})
			return c, err
		}
		return f, nil
	}
	f.Heading, f.Submit = "Make a baseline of "+from.Name, "Make the baseline"
	f.Hint = "A baseline keeps every resource as it is now, with its links, order, state and comments. It never changes."
	if from.Global {
		f.Hint += " Each stream that contributes gets a baseline too."
	}
	f.save = func() (*configurations.Configuration, error) {
		return x.Configurations.AddBaseline(x.Context(), x.Caller, x.BaseURL, from.IRI, f.draft())
	}
	return f, nil
}

func newGlobalForm(x *exchange.Exchange, r *resource.Reader) (*configurationForm, error) {
	project, err := componentProject(x, r)
	if err != nil {
		return nil, err
	}
	component := configurations.ComponentIRI(project.Key)
	f := &configurationForm{
		Heading: "New global stream", Submit: "Create", Hint: "A global stream shows baselines and streams of several projects and servers together.",
		Target: component + "/new", Back: component, HasName: true, HasContributions: true, project: project,
	}
	f.save = func() (*configurations.Configuration, error) {
		return x.Configurations.AddGlobalStream(x.Context(), x.Caller, x.BaseURL, project.Key, f.draft(), f.contributions(x))
	}
	return f, nil
}

func detailsForm(x *exchange.Exchange, r *resource.Reader) (*configurationForm, error) {
	c, err := configurations.Get(r, configurationIRI(x))
	if err != nil {
		return nil, err
	}
	f := &configurationForm{
		Heading: "Edit " + page.MidSentence(page.ConfigurationRefOf(c).Kind) + " " + c.Name, Submit: "Save", Target: c.IRI + "/edit", Back: c.IRI,
		HasContributions: c.Global && !c.Baseline && !c.Archived, Tag: c.Validators().Tag(),
		Title: c.Title, Description: c.Details.Description, Tags: strings.Join(c.Tags, ", "), project: c.Project, edited: c,
	}
	for _, contribution := range c.Contributions {
		f.chosen = append(f.chosen, contribution.Configuration)
	}
	f.save = func() (*configurations.Configuration, error) {
		u := configurations.Update{If: pagePrecondition(x), Details: new(f.draft().Details)}
		same := func(a, b configurations.Contribution) bool { return a.Configuration == b.Configuration }
		if wanted := f.contributions(x); f.HasContributions && !slices.EqualFunc(wanted, c.Contributions, same) {
			u.Contributions = &wanted
		}
		return x.Configurations.Update(x.Context(), x.Caller, x.BaseURL, c.IRI, u)
	}
	return f, nil
}

func (open formOpener) forWriter(x *exchange.Exchange) (f *configurationForm, err error) {
	err = x.Read(func(r *resource.Reader) (err error) {
		f, err = open(x, r)
		if err != nil {
			return err
		}
		return x.Caller.Require(access.CanWrite, f.project)
	})
	return f, err
}

// showing returns the handler that sends a form.
func showing(open formOpener) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		f, err := open.forWriter(x)
		if err != nil {
			return err
		}
		return f.send(x, 0)
	}
}

// saving returns the handler that saves a form, or sends it back as it was typed.
func saving(open formOpener) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		f, err := open.forWriter(x)
		if err != nil {
			return err
		}
		f.read(x)
		saved, err := f.save()
		switch {
		case err == nil:
			return page.Redirect(x, string(saved.IRI))
		case fault.Of(err).Kind() == fault.Internal:
			return err
		case errors.Is(err, fault.ConcurrentChange):
			err = fault.ConfigurationPageOutdated
		}
		f.BadName = errors.Is(err, fault.BadConfigurationName) || errors.Is(err, fault.ConfigurationNameTaken)
		f.Message = x.Message(fault.Of(err))
		return f.send(x, exchange.StatusOf(fault.Of(err).Kind()))
	}
}

func (f *configurationForm) read(x *exchange.Exchange) {
	f.Name, f.Title, f.Tags, f.Remote = x.Parameter("name"), x.Parameter("title"), x.Parameter("tags"), x.Parameter("remote")
	f.Description = strings.TrimSpace(strings.ReplaceAll(x.Parameter("description"), "\r\n", "\n"))
	f.chosen = nil
	positions := map[rdf.IRI]int{}
	for _, p := range x.Parameters() {
		if p.Name == "contribution" {
			f.chosen = append(f.chosen, rdf.IRI(p.Value))
		} else if iri, ok := strings.CutPrefix(p.Name, "position:"); ok {
			positions[rdf.IRI(iri)], _ = strconv.Atoi(p.Value) // one without a number comes last
		}
	}
	slices.SortStableFunc(f.chosen, func(a, b rdf.IRI) int {
		return cmp.Compare(cmp.Or(positions[a], math.MaxInt), cmp.Or(positions[b], math.MaxInt))
	})
}

func (f *configurationForm) draft() configurations.Draft {
	d := configurations.Draft{Name: f.Name, Details: configurations.Details{Title: f.Title, Description: f.Description, Tags: strings.Split(f.Tags, ",")}}
	if f.edited != nil && f.Tags == strings.Join(f.edited.Tags, ", ") {
		d.Tags = f.edited.Tags // one of which may have a comma
	}
	return d
}

// contributions returns those that were ticked and then those that were typed. Each keeps what it overrides.
func (f *configurationForm) contributions(x *exchange.Exchange) (all []configurations.Contribution) {
	overrides := map[rdf.IRI]rdf.IRI{}
	if f.edited != nil {
		for _, old := range f.edited.Contributions {
			overrides[old.Configuration] = old.Overrides
		}
	}
	iris := slices.Clone(f.chosen)
	for uri := range strings.FieldsSeq(f.Remote) {
		iris = append(iris, x.ConfigurationIRI(uri))
	}
	for _, iri := range iris {
		all = append(all, configurations.Contribution{Configuration: iri, Overrides: overrides[iri]})
	}
	return all
}

func (f *configurationForm) send(x *exchange.Exchange, status int) error {
	if f.HasContributions {
		if err := x.Read(f.listContributions); err != nil {
			return err
		}
	}
	return configurationFormTemplate.Send(x, page.Options{Title: f.Heading, Project: f.project, Status: status}, f)
}

// listContributions lists the chosen configurations, and all others by project.
func (f *configurationForm) listContributions(r *resource.Reader) error {
	listed := map[rdf.IRI]bool{}
	if f.edited != nil {
		listed[f.edited.IRI] = true
	}
	for i, iri := range f.chosen {
		v, err := contributionViewOf(r, iri)
		if err != nil {
			return err
		}
		v.Position, listed[iri] = i+1, true
		f.Contributions = append(f.Contributions, v)
	}
	all, err := configurations.List(r, configurations.Filter{})
	for _, c := range all {
		if !listed[c.IRI] {
			f.Candidates = append(f.Candidates, contributionView{ConfigurationRef: page.ConfigurationRefOf(c), Where: c.Project.Title})
		}
	}
	slices.SortStableFunc(f.Candidates, func(a, b contributionView) int { return cmp.Compare(a.Where, b.Where) })
	return err
}
