package config

import (
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A container is an LDP container, a creation factory and a query base.
type container struct {
	shape  rdf.IRI // of what is posted to it
	create func(*exchange.Exchange, target, body) (described, error)
}

// containers has them by route.
var containers = map[string]container{
	componentsPath:     {componentShape, createComponent},
	configurationsPath: {streamShape, createInComponent},
	ofComponentRoute:   {streamShape, createInComponent},
	baselinesRoute:     {baselineShape, createBaseline},
	streamsRoute:       {streamShape, createStream},
}

// membersOf returns the members of the container that the path names.
func membersOf(x *exchange.Exchange, r *resource.Reader, t target, archived bool) (members []rdf.Description, err error) {
	f := configurations.Filter{Archived: archived}
	switch x.Route {
	case componentsPath:
		for _, project := range r.Projects() {
			members = append(members, configurations.Component{Project: project}.Description())
		}
		return members, nil
	case ofComponentRoute:
		f.Project = t.component.Key
	case baselinesRoute:
		f.Stream = t.configuration.IRI
	case streamsRoute:
		f.DerivedFrom = t.configuration.IRI
	}
	found, err := configurations.List(r, f)
	for _, c := range found {
		members = append(members, c.Description())
	}
	return members, err
}

// asksForArchived reports whether a condition names oslc:archived. Only then are archived configurations listed.
func asksForArchived(where query.Condition) (asks bool) {
	query.Rewrite(where, func(term query.Condition) query.Condition {
		switch c := term.(type) {
		case query.Compare:
			asks = asks || c.Property == terms.OSLCArchived
		case query.Has:
			asks = asks || c.Property == terms.OSLCArchived
		}
		return term
	})
	return asks
}

func getContainer(x *exchange.Exchange) error {
	x.SetConfiguration(resource.Metadata) // whose changes give the list its state
	out, unacceptable := negotiate(x)
	properties := ldp.MemberProperties(x)
	var members []rdf.Description
	var paging exchange.Paging
	err := x.Read(func(r *resource.Reader) error {
		t, err := targetIn(x, r)
		if err != nil {
			return err
		} else if unacceptable != nil {
			return unacceptable
		}
		paging, err = params.Paging(x)
		if err != nil {
			return err
		}
		var l listing.Listing
		l, err = params.Listing(x, catalog.Collection{Project: &catalog.Project{Schema: schema}})
		if err != nil || len(properties) == 0 {
			return err
		}
		members, err = membersOf(x, r, t, asksForArchived(l.Query.Where))
		if err == nil {
			members, err = configurations.Query(r, members, l)
		}
		return err
	})
	if err != nil {
		return err
	}
	d := response.NewContainer(rdf.IRI(x.Path))
	d.Link(vocab.OSLCResourceShape, shapesPath+containers[x.Route].shape)
	if len(properties) == 0 {
		return out.Send(http.StatusOK, *d.Description)
	}
	from, to, previous, next := x.PageOfList(rdf.IRI(x.Path), paging, len(members))
	out.DescribePage(d, len(members), previous, next)
	page := members[from:to]
	for i := range page {
		page[i] = withMarkup(out, page[i])
	}
	if out.Syntax == rdf.OSLCJSON {
		properties = properties[:1] // its clients know no LDP
	}
	return out.SendList(*d.Description, response.Each(page), properties...)
}
