package web

import (
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

// pageSize is the number of rows in a table, unless the request names another.
const pageSize = 50

// A row is a resource in a table.
type row struct {
	page.Ref
	Project  *catalog.Project
	Tags     []choice
	Cells    []cell
	Edits    *rowEdits // nil unless the user may change it
	Modified time.Time
}

func rowOf(res *resource.Resource) row {
	return row{Ref: page.RefOf(res), Project: res.Project, Modified: resource.TimeOf(res.Record, vocab.DCModified)}
}

func rowsOf(resources []*resource.Resource) []row {
	rows := make([]row, len(resources))
	for i, res := range resources {
		rows[i] = rowOf(res)
	}
	return rows
}

// A pager says where in a result a table is.
type pager struct {
	First, Last, Total int
	Previous, Next     string
}

func pagerOf(x *exchange.Exchange, path rdf.IRI, paging exchange.Paging, result *query.Result) pager {
	p := pager{First: paging.Start + 1, Last: paging.Start + len(result.Hits), Total: result.Total}
	p.Previous, p.Next = x.PageLinks(path, paging, result)
	return p
}
