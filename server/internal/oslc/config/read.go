package config

import (
	"maps"
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// described is a component or a configuration.
type described interface {
	Description() rdf.Description
	Validators() *resource.Resource
}

func getComponent(x *exchange.Exchange) error {
	t, err := readTarget(x)
	if err != nil {
		return err
	}
	return sendSelected(x, t.component)
}

func getConfiguration(x *exchange.Exchange) error {
	t, err := readTarget(x)
	if err != nil {
		return err
	}
	return sendSelected(x, t.configuration)
}

// sendSelected answers a GET, with all properties or with those in oslc.properties.
func sendSelected(x *exchange.Exchange, it described) error {
	out, err := negotiate(x)
	if err != nil {
		return err
	}
	selection, err := params.Properties(x, schema)
	if err != nil {
		return err
	} else if selection == nil {
		return send(out, http.StatusOK, it)
	}
	var found []rdf.Description
	err = x.Read(func(r *resource.Reader) (err error) {
		found, err = configurations.Query(r, []rdf.Description{it.Description()}, listing.Listing{Select: selection, BaseURL: x.BaseURL})
		return err
	})
	if err != nil {
		return err
	}
	x.SetValidators(it.Validators())
	x.ShowsOthers()
	return out.Send(http.StatusOK, withMarkup(out, found[0]))
}

// send sends a component or a configuration whole, with its validators.
func send(out *response.Writer, status int, it described) error {
	d, shape := withMarkup(out, it.Description()), streamShape
	out.Exchange.SetValidators(it.Validators())
	if c, ok := it.(*configurations.Configuration); !ok {
		shape = componentShape
		out.Exchange.ShowsOthers() // since it has no date for If-Modified-Since
	} else if c.Baseline {
		shape = baselineShape
	}
	d.Graph.Add(d.Subject, vocab.OSLCInstanceShape, (shapesPath + shape).Term())
	return out.Send(status, d)
}

// withMarkup turns plain texts into the XML literals that the shapes demand. OSLC JSON keeps them plain.
func withMarkup(out *response.Writer, d rdf.Description) rdf.Description {
	for i, t := range d.Graph {
		isText := t.Predicate == vocab.DCTitle || t.Predicate == vocab.DCDescription || t.Predicate == vocab.OSLCShortTitle
		if isText && out.Syntax != rdf.OSLCJSON {
			d.Graph[i].Object = response.XMLText(t.Object.Value())
		}
	}
	return d
}

// getSelections streams the versions that a configuration selects, or sends a page of them.
func getSelections(x *exchange.Exchange) error {
	t, err := readTarget(x)
	if err != nil {
		return err
	}
	out, err := negotiate(x)
	if err != nil {
		return err
	}
	if err := params.RefuseQuery(x); err != nil {
		return err
	}
	paging, err := params.Paging(x)
	if err != nil {
		return err
	}
	in := t.configuration.Context()
	in.IRI = "" // so that the links to pages name no context
	x.SetConfiguration(in)
	var results *listing.Results
	err = x.Read(func(r *resource.Reader) (err error) {
		if err := x.CheckList(out.MediaType); err != nil {
			return err
		}
		results, err = listing.List(r, listing.Listing{In: catalog.Collection{Project: t.configuration.Project}, Page: paging.Page})
		return err
	})
	if err != nil {
		return err
	}
	defer results.Release()
	iri := t.configuration.IRI + configurations.SelectionsPath
	d := response.NewDocument(iri.Term(), terms.ConfigSelectionsClass)
	if paging.Limit > 0 {
		previous, next := x.PageLinks(iri, paging, results.Result)
		out.DescribePage(d, results.Total, previous, next)
	}
	return out.SendList(*d.Description, func(yield func(rdf.Description, error) bool) {
		for member, err := range results.Members() {
			if (err != nil || member.Header.IsResource()) && !yield(rdf.Description{Subject: configurations.VersionIRI(member.Header).Term()}, err) {
				return
			}
		}
	}, terms.ConfigSelects)
}

func getVersion(x *exchange.Exchange) error {
	t, err := readTarget(x)
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	out.Using(t.version.Project.Schema).Options.Prefixes = maps.Clone(schema.Prefixes)
	maps.Copy(out.Options.Prefixes, t.version.Project.Schema.Prefixes)
	x.SetValidators(t.version)
	return out.Send(http.StatusOK, configurations.DescribeVersion(t.version))
}
