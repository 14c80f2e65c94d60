package page

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// These follow a component's IRI in the addresses of its pages.
const (
	ComparePath = "/compare"
	MergePath   = "/merge"
)

// A ConfigurationRef is how a page names a baseline or a stream.
type ConfigurationRef struct {
	IRI      rdf.IRI
	Name     string
	Title    string // "" if it is the name
	Kind     string // such as "Global stream"
	Icon     string
	Baseline bool
	Archived bool
	Created  time.Time
	// Context is what LinkIn takes. It is "" for a main stream.
	Context rdf.IRI
}

// ConfigurationRefOf returns the ref of one of this server's configurations.
func ConfigurationRefOf(c *configurations.Configuration) ConfigurationRef {
	ref := ContextRefOf(c.Context())
	if c.Title != c.Name {
		ref.Name, ref.Title = c.Name, ref.Name
	}
	ref.Archived, ref.Created = c.Archived, c.Created
	if c.IsMain() {
		ref.Context = ""
	}
	return ref
}

// ContextRefOf returns the ref of a configuration that may be another server's.
func ContextRefOf(c *resource.ConfigurationContext) ConfigurationRef {
	ref := ConfigurationRef{IRI: c.IRI, Context: c.IRI, Kind: "Stream", Icon: "stream", Baseline: c.Baseline}
	ref.Name = literal.Truncate(cmp.Or(c.Title, string(c.IRI)), resource.MaxNameLength)
	if c.Baseline {
		ref.Kind, ref.Icon = "Baseline", "lock"
	}
	if c.Global {
		ref.Kind = "Global " + strings.ToLower(ref.Kind)
	}
	return ref
}

// AsRef returns c as dialogs and previews show it, with an icon that other tools can fetch.
func (c ConfigurationRef) AsRef() Ref {
	ref := Ref{IRI: c.IRI, Title: c.Name, Kind: c.Kind, Icon: "resource", State: Badge{Text: c.Kind, Tone: "open"}}
	if c.Title != "" {
		ref.Title, ref.Identifier = c.Title, c.Name
	}
	if c.Baseline {
		ref.Icon, ref.State.Tone = "release", "closed"
	}
	return ref
}

// Comparison returns the page of a project that compares two configurations. It chooses any that is "".
func Comparison(project string, from, to rdf.IRI) string {
	path := string(configurations.ComponentIRI(project)) + ComparePath
	if from != "" {
		path = exchange.WithParameter(path, "from", string(from))
	}
	if to != "" {
		path = exchange.WithParameter(path, "to", string(to))
	}
	return path
}

// MayWrite returns why the caller's role or the request's configuration allows no change in a project, or nil.
// It must not be called inside a transaction.
func MayWrite(x *exchange.Exchange, project *catalog.Project) error {
	return x.Read(func(r *resource.Reader) error { return r.MayWrite(project) })
}

// A banner says which configuration a page shows.
type banner struct {
	ConfigurationRef
	Query         string // that names it, for scripts
	Main, Compare string
	Lacks         string // the title of the page's project, if that is no part of the configuration
}

// bannerOf returns what the request alone says of its configuration, or nil if it has none.
func bannerOf(x *exchange.Exchange) *banner {
	c := x.Configuration()
	if c == nil || c.IRI == "" {
		return nil
	}
	return &banner{ConfigurationRef: ContextRefOf(c), Query: LinkIn(x, "", c.IRI), Main: LinkIn(x, samePage(x), "")}
}

// complete adds what the store says, and returns the project that the configuration belongs to, if any.
func (b *banner) complete(r *resource.Reader, shown *catalog.Project) (owner *catalog.Project) {
	if shown != nil {
		if _, selected := r.Configuration.Of(shown.Key); !selected {
			b.Lacks = shown.Title
		}
	}
	c, err := configurations.Get(r, b.IRI)
	switch {
	case err != nil && len(r.Projects()) == 0:
		return nil
	case err != nil: // it is another server's
		b.Compare = Comparison(r.Projects()[0].Key, "", b.IRI)
		return r.Projects()[0]
	case c.Global || c.IsMain():
		b.Compare = Comparison(c.Project.Key, "", c.IRI)
	case c.Baseline:
		b.Compare = Comparison(c.Project.Key, c.IRI, configurations.MainIRI(c.Project.Key))
	default:
		b.Compare = Comparison(c.Project.Key, configurations.MainIRI(c.Project.Key), c.IRI)
	}
	b.ConfigurationRef = ConfigurationRefOf(c)
	return c.Project
}

var (
	// formSuffix leads from a page to one of its forms, which a baseline does not have.
	formSuffix = regexp.MustCompile(`^(/resources/[^/]+)/(?:edit|delete)$|^(/projects/[^/]+/[^/]+)/(?:new|import)$`)
	// formOwner matches the start of a form's action that is a page.
	formOwner = regexp.MustCompile(`^/[^/]+/[^/]+|^/[^/]*`)
)

// samePage returns the path that shows in another configuration what the request does in its own.
func samePage(x *exchange.Exchange) string {
	switch {
	case formSuffix.MatchString(x.Path):
		return formSuffix.ReplaceAllString(x.Path, "$1$2")
	case x.Request.Method == http.MethodPost:
		return formOwner.FindString(x.Path)
	}
	return strings.TrimPrefix(x.URLWith(rdf.IRI(x.Path), exchange.ContextParameter, "vvc.configuration", "_page", "_startIndex"), x.BaseURL.Base())
}

// A switcher is the menu that shows the page in another configuration.
type switcher struct {
	Streams, Baselines []Tab
	All                rdf.IRI
}

// maxSwitches is how many streams the switcher lists, and how many baselines.
const maxSwitches = 8

// switcherOf returns nil for a project that has only its main stream, unless the request is in a configuration.
func switcherOf(x *exchange.Exchange, r *resource.Reader, project *catalog.Project) (*switcher, error) {
	streams, err := configurations.List(r, configurations.Filter{Project: project.Key, Streams: true, Newest: maxSwitches - 1})
	if err != nil || len(streams) == 0 {
		return nil, err
	}
	baselines, err := configurations.List(r, configurations.Filter{Project: project.Key, Baselines: true, Newest: maxSwitches})
	all := slices.Concat(streams, baselines)
	if err != nil || len(all) == 1 && r.Configuration == nil {
		return nil, err
	}
	slices.Reverse(all[1:]) // main, and then the newest
	current := all[0].IRI
	if r.Configuration != nil {
		current = r.Configuration.IRI
	}
	if !slices.ContainsFunc(all, func(c *configurations.Configuration) bool { return c.IRI == current }) {
		if c, err := configurations.Get(r, current); err == nil && c.Project.Key == project.Key && !c.Archived { // it may be another server's
			all = append(all, c)
		}
	}
	s, path := &switcher{All: configurations.ComponentIRI(project.Key)}, samePage(x)
	for _, c := range all {
		list := &s.Streams
		if c.Baseline {
			list = &s.Baselines
		}
		ref := ConfigurationRefOf(c)
		*list = append(*list, Tab{Label: ref.Name, Path: LinkIn(x, path, ref.Context), Icon: ref.Icon, Current: c.IRI == current})
	}
	return s, nil
}
