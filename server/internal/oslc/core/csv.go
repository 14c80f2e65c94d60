package core

import (
	"net/http"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/store/query"
)

// CSVProtocol returns OSLC Query with its results as CSV. It is separate from Protocol
// because it must claim a request before those of OSLC 1.0 do.
func CSVProtocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: csvexport.Wanted,
		Fail:   exchange.FailInText,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.CollectionPath, Handle: getCollectionCSV},
			{Method: http.MethodGet, Path: exchange.PredefinedPath, Handle: getCollectionCSV},
			{Method: http.MethodGet, Path: exchange.ResourcePath, Handle: getResourceCSV},
		},
	}
}

func getCollectionCSV(x *exchange.Exchange) error {
	c, err := x.Collection()
	if err != nil {
		return err
	}
	l, err := params.Listing(x, c)
	if name := x.Named.ByName("query"); err == nil && name != "" {
		err = x.Read(func(r *resource.Reader) error {
			_, err := params.Narrow(x, r, &l, name)
			return err
		})
	}
	if err != nil {
		return err
	}
	return csvexport.Send(x, l)
}

func getResourceCSV(x *exchange.Exchange) error {
	res, err := x.Resource()
	if err != nil {
		return err
	}
	x.SetValidators(res)
	x.ShowsOthers() // the titles of what it links to
	l := listing.Listing{In: res.Collection(), Query: query.Query{Where: query.Is{res.IRI}}, BaseURL: x.BaseURL}
	if l.Select, err = params.Properties(x, res.Project.Schema); err != nil {
		return err
	}
	return csvexport.Send(x, l)
}
