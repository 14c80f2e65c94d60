package dialog

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

var selectionTemplate = page.Parse[*selection](files, "templates/selection.html", "templates/shell.html")

const (
	pageSize   = 30
	everything = "*" // as a project, or as a class
)

type selection struct {
	shell
	Path            rdf.IRI
	Context         string // the URI of the configuration, or ""
	Search          string
	Single          bool
	Classes         []string
	Projects, Types []page.Option
	Hits            []hit
	Total           int
	Next            string
	Parent          string // the URI of the configuration that picked ones are for, or ""
}

// A hit is a resource as the dialog lists it and as the tool receives it.
type hit struct {
	page.Ref
	URL, Label, Project string
}

func hitOf(x *exchange.Exchange, res *resource.Resource) hit {
	return hit{Ref: page.RefOf(res), URL: x.URL(res.IRI), Label: res.Caption()}
}

func getSelection(x *exchange.Exchange) error {
	paging, err := x.Paging(pageSize)
	if err != nil {
		return err
	}
	s := &selection{Search: page.TruncateSearch(x.Parameter("q")), Single: x.Parameter("single") == "true", Classes: x.Values("class")}
	if in := x.Configuration(); in != nil {
		s.Context = x.URL(in.IRI)
	}
	var c catalog.Collection
	err = x.Read(func(r *resource.Reader) (err error) {
		if c, err = x.CollectionIn(r); err != nil {
			return err
		}
		s.Path = c.SelectionDialogIRI()
		in, err := s.narrow(x, r, c)
		if err != nil {
			return err
		}
		return s.find(x, r, in, paging)
	})
	if err != nil {
		return err
	}
	s.shell = shellOf(x, c)
	switch {
	case len(s.Types) > 1 && len(s.Classes) > 0:
		s.Heading, s.Icon = "Select what to link to", "link"
	case s.Single:
		s.Heading = "Select one " + page.MidSentence(c.Shape.Title)
	default:
		s.Heading = "Select " + page.MidSentence(page.Plural(c.Shape))
	}
	if len(s.Projects) > 0 {
		s.Place = ""
	}
	return selectionTemplate.Send(x, page.Options{Title: s.Heading, Bare: true}, s)
}

// narrow returns where to search, and lists the other places. The types on offer
// are the collection's and those that the tool named, each with its subclasses.
func (s *selection) narrow(x *exchange.Exchange, r *resource.Reader, c catalog.Collection) (in catalog.Collection, err error) {
	in = c
	defaultKey := c.Project.Key
	if c.Shape.Is(vocab.FOAFPersonClass) {
		defaultKey = everything // people work in any project
	}
	key := cmp.Or(x.Parameter("project"), defaultKey)
	if key == everything {
		in.Project = nil
	} else if in.Project, err = r.Project(key); err != nil {
		return in, err
	}
	if projects := r.Projects(); len(projects) > 1 {
		for _, project := range projects {
			s.Projects = append(s.Projects, page.Option{Value: project.Key, Label: project.Title, Chosen: project.Key == key})
		}
		s.Projects = append(s.Projects, page.Option{Value: everything, Label: "All projects", Chosen: key == everything})
	}

	name := cmp.Or(x.Parameter("type"), c.Shape.Collection)
	in.Shape = nil
	for _, shape := range cmp.Or(in.Project, c.Project).Schema.Shapes {
		if !shape.Is(c.Shape.Class) && !slices.ContainsFunc(s.Classes, func(class string) bool { return fits(shape, class) }) {
			continue
		}
		s.Types = append(s.Types, page.Option{Value: shape.Collection, Label: page.Plural(shape), Chosen: shape.Collection == name})
		if shape.Collection == name {
			in.Shape = shape
		}
	}
	if in.Shape == nil {
		return in, catalog.NoSuchType(c.Project.Schema, name)
	}
	return in, nil
}

func fits(shape *shapes.Shape, class string) bool {
	return class == everything || shape.Is(rdf.IRI(class))
}

func (s *selection) find(x *exchange.Exchange, r *resource.Reader, in catalog.Collection, paging exchange.Paging) error {
	resources, result, err := listing.Find(r, listing.Listing{In: in, Query: queryOf(x, s.Search), Page: paging.Page})
	if err != nil {
		return err
	}
	if resources, err = namedFirst(r, in, s.Search, resources, paging.Start == 0); err != nil {
		return err
	}
	for _, res := range resources {
		h := hitOf(x, res)
		if in.Project == nil {
			h.Project = res.Project.Title
		}
		s.Hits = append(s.Hits, h)
	}
	s.Total = result.Total
	_, next := x.PageLinks(s.Path, paging, result)
	s.Next = strings.TrimPrefix(next, x.BaseURL.Base())
	return nil
}

// queryOf returns the search for a text, unless that is the pasted URL of a resource.
func queryOf(x *exchange.Exchange, text string) query.Query {
	q := query.Query{OrderBy: page.ByModified}
	iri := x.BaseURL.Local(rdf.IRI(strings.TrimSpace(text)))
	if _, ok := resource.IdentifierOf(iri); ok {
		q.Where = query.Is{iri}
	} else {
		q.Search = page.PrefixTerms(text)
	}
	return q
}

// namedFirst moves the resource whose identifier was typed to the head of the
// first page, however many others mention that.
func namedFirst(r *resource.Reader, in catalog.Collection, text string, found []*resource.Resource, firstPage bool) ([]*resource.Resource, error) {
	identifier := strings.TrimPrefix(strings.TrimSpace(text), "#")
	if !resource.IsIdentifier(identifier) {
		return found, nil
	}
	iri := resource.IRIOf(identifier)
	found = slices.DeleteFunc(found, func(res *resource.Resource) bool { return res.IRI == iri })
	if !firstPage {
		return found, nil
	}
	named, _, err := listing.Find(r, listing.Listing{In: in, Query: query.Query{Where: query.Is{iri}}, Page: query.Page{Limit: 1}})
	return append(named, found...), err
}

// prefillSelection answers with the dialog that searches for what the body
// describes: its identifier or else its title, among its type. The URL holds all that.
func (o OSLC) prefillSelection(x *exchange.Exchange) error {
	c, err := x.Collection()
	if err != nil {
		return err
	}
	body, err := o.readPrefill(x, c, c.SelectionDialogIRI())
	if err != nil {
		return err
	}
	wanted := cmp.Or(body.Graph.Object(body.Subject, vocab.DCIdentifier), body.Graph.Object(body.Subject, c.Shape.TitleProperty()))
	parameters := url.Values{"q": {page.TruncateSearch(literal.PlainText(wanted))}}
	if shape := form.Narrowed(c, body).Shape; shape != c.Shape {
		parameters.Set("type", shape.Collection)
	}
	x.Set("Location", x.InConfiguration(x.URL(c.SelectionDialogIRI())+"?"+parameters.Encode()))
	x.SendStatus(http.StatusCreated)
	return nil
}
