package sparql

import (
	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/app/sparqlupdate"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// checkUpdate returns why an update is not worth confirming: its syntax, or that the caller can change nothing.
// It does not evaluate it.
func checkUpdate(x *exchange.Exchange, text string) error {
	return x.Read(func(r *resource.Reader) error {
		if _, err := sparqlupdate.Parse(text, sparqlquery.ParseOptions(r, x.BaseURL)); err != nil {
			return err
		}
		refusal := r.Caller.Require(access.CanWrite, nil)
		for _, project := range r.Projects() {
			refusal = r.MayWrite(project)
			if refusal == nil {
				break
			}
		}
		return refusal
	})
}

// A report says what an update did.
type report struct {
	sparqlupdate.Result
	First [][]cell // of what it created
}

func runUpdate(x *exchange.Exchange, text string) (*report, error) {
	const maxListed = 50
	result, err := sparqlupdate.Run(x.Context(), x.SPARQL, x.SPARQLRequest(text), x)
	if err != nil {
		return nil, err
	}
	r := &report{Result: result}
	// The update is stored, which the page must say even if it cannot list what is new.
	_ = page.Read(x, func(n *page.Namer) error {
		for _, created := range result.Created[:min(len(result.Created), maxListed)] {
			r.First = append(r.First, []cell{cellMaker{n.Catalog.Schema, x.BaseURL}.cellOf(created.IRI.Term())})
		}
		addTitles(n, r.First)
		return nil
	})
	return r, nil
}
