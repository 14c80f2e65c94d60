package preview

import (
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// configurationRoutes returns the previews of components, configurations and versions, which ignore a context.
func configurationRoutes() (routes []exchange.Route) {
	for _, path := range [...]string{exchange.ComponentRoute, exchange.ConfigurationRoute, exchange.VersionRoute} {
		routes = append(routes,
			exchange.Route{Method: http.MethodGet, Path: path, Handle: getResource, Unversioned: true},
			exchange.Route{Method: http.MethodGet, Path: path + exchange.CompactSuffix, Handle: getCompact, Unversioned: true},
			exchange.Route{Method: http.MethodGet, Path: path + hoverPath, Handle: getConfigurationHover, Unversioned: true})
	}
	return routes
}

// readCompact returns the Compact of what the path names, and that as a resource with its types and validators.
func readCompact(x *exchange.Exchange) (*resource.Resource, compact, error) {
	if strings.HasPrefix(x.Route, exchange.ResourcePath) && !strings.HasPrefix(x.Route, exchange.VersionRoute) {
		res, err := x.Resource()
		if err != nil {
			return nil, compact{}, err
		}
		return res, compactOf(x, res.IRI, res.Caption(), page.Ref{Identifier: res.Identifier(), Icon: page.IconOf(res.Shape), Kind: res.Shape.Title}), nil
	}
	res, h, err := readPreviewed(x)
	if err != nil {
		return nil, compact{}, err
	}
	return res, compactOf(x, res.IRI, h.caption, h.Ref), nil
}

func getConfigurationHover(x *exchange.Exchange) error {
	_, h, err := readPreviewed(x)
	if err != nil {
		return err
	}
	h.Large = x.Parameter(sizeParameter) == "large"
	return hoverTemplate.Send(x, page.Options{Title: h.Title, Bare: true}, h.hover)
}

// A previewed is a component, a configuration or a version as its preview shows it.
type previewed struct {
	*hover
	caption string
}

func readPreviewed(x *exchange.Exchange) (res *resource.Resource, p previewed, err error) {
	err = page.Read(x, func(n *page.Namer) (err error) {
		switch {
		case strings.HasPrefix(x.Route, exchange.ComponentRoute):
			res, p, err = previewComponent(x, n)
		case strings.HasPrefix(x.Route, exchange.ConfigurationRoute):
			res, p, err = previewConfiguration(x, n)
		default:
			res, p, err = previewVersion(x, n)
		}
		return err
	})
	return res, p, err
}

// describedAs returns the preview of something with a description in plain text.
func describedAs(ref page.Ref, description string) *hover {
	return &hover{Ref: ref, Summary: literal.Truncate(description, smallSummary), Description: rdf.String(description)}
}

func previewComponent(x *exchange.Exchange, n *page.Namer) (*resource.Resource, previewed, error) {
	project, err := n.Project(x.Named.ByName("project"))
	if err != nil {
		return nil, previewed{}, err
	}
	c := configurations.Component{Project: project}
	res := c.Validators()
	res.Graph = c.Description().Graph
	x.ShowsOthers() // since it has no date for If-Modified-Since
	ref := page.Ref{IRI: c.IRI(), Title: c.Title, Icon: "application", Kind: "Component", Identifier: c.Key}
	return res, previewed{describedAs(ref, project.Description), c.Title}, nil
}

func previewConfiguration(x *exchange.Exchange, n *page.Namer) (*resource.Resource, previewed, error) {
	c, err := configurations.Get(n.Reader, x.ConfigurationInPath())
	if err != nil {
		return nil, previewed{}, err
	}
	res := c.Validators()
	res.Graph = c.Description().Graph
	h := describedAs(page.ConfigurationRefOf(c).AsRef(), c.Details.Description)
	h.Project, h.Identifier, h.State = c.Project.Title, c.Name, page.Badge{}
	if c.Archived {
		h.State = page.Badge{Text: "Archived", Tone: "closed"}
	}
	if !c.Created.IsZero() {
		h.Facts = append(h.Facts, fact{Label: "Created", Values: []shown{{When: c.Created}}})
	}
	if c.Global {
		h.Facts = append(h.Facts, fact{Label: "Contributions", Values: []shown{{Ref: page.Ref{Title: page.Number(len(c.Contributions))}}}})
	}
	tags := fact{Label: "Tags", Tags: true, More: max(0, len(c.Tags)-maxValues)}
	for _, tag := range c.Tags[:len(c.Tags)-tags.More] {
		tags.Values = append(tags.Values, shown{Ref: page.Ref{Title: tag}})
	}
	if tags.Values != nil {
		h.Facts = append(h.Facts, tags)
	}
	return res, previewed{h, c.Title}, nil
}

// previewVersion shows no links, since a version alone does not say where they lead.
func previewVersion(x *exchange.Exchange, n *page.Namer) (*resource.Resource, previewed, error) {
	res, err := x.VersionIn(n.Reader)
	if err != nil {
		return nil, previewed{}, err
	}
	h, err := hoverOf(n, res, false)
	if err != nil {
		return nil, previewed{}, err
	}
	number := strconv.FormatUint(res.Version, 10)
	h.IRI, h.Identifier = configurations.VersionIRI(res.Header), res.Identifier()
	h.Facts = append(h.Facts, fact{Label: "Version", Values: []shown{{Ref: page.Ref{Title: number}}}})
	caption := res.Caption() + " (version " + number + ")"
	res.IRI, res.Graph = h.IRI, nil
	res.Graph.Add(res.Subject(), vocab.RDFType, terms.ConfigVersionResourceClass.Term())
	return res, previewed{h, caption}, nil
}
