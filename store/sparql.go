package store

import (
	"context"
	"fmt"

	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/internal/triples"
	"oslcd/store/sparql"
)

// SPARQLOptions say how a store's records appear to SPARQL. The zero value shows them as they are.
type SPARQLOptions struct {
	// BaseURL, if set, is put before the IRIs that are stored as paths, as a server does.
	BaseURL string
	// GraphName, if set, gives the name of a record's graph, which must be the record's own IRI or one
	// that it has triples about. Records with one name make one graph.
	GraphName func(record rdf.IRI) rdf.IRI
	// BlankPrefix, if set, begins the stored IRIs that stand for blank nodes, as they must for one that
	// several records share. They appear as blank nodes, labelled "g" and the rest of the IRI.
	BlankPrefix rdf.IRI
}

// SPARQL returns what the view sees as a dataset for package sparql, which is valid as long as the view.
// Its default graph is the set of all triples, and each record is a named graph. A Tx must not be
// changed while an evaluation runs on it.
func (v *View) SPARQL(o SPARQLOptions) (*sparql.Dataset, error) {
	options := triples.Options{GraphName: o.GraphName, BlankPrefix: o.BlankPrefix}
	if o.BaseURL != "" {
		var err error
		if options.Base, err = baseurl.Parse(o.BaseURL); err != nil {
			return nil, fmt.Errorf("%w: %q is no base URL", ErrInvalid, o.BaseURL)
		}
	}
	return (*sparql.Dataset)(exec.NewSource(func(ctx context.Context, terms *exec.Terms) exec.Dataset {
		return triples.Open(ctx, v.view.Query(), *v.current(), v.view.LastReadable(), terms, options)
	})), nil
}
