package web

import (
	"time"

	"oslcd/internal/graphdb"
	"oslcd/internal/ops"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/page"
	"oslcd/vocab"
)

// pageSize is the number of rows in a table, unless the request names another.
const pageSize = 50

// A row is a resource in a table.
type row struct {
	page.Ref
	Project  *ops.Project
	Tags     []choice
	Cells    []string
	Modified time.Time
}

func rowOf(resource *ops.Resource) row {
	return row{Ref: page.RefOf(resource), Project: resource.Project, Modified: page.TimeOf(resource, vocab.DCModified)}
}

func rowsOf(resources []*ops.Resource) []row {
	rows := make([]row, len(resources))
	for i, resource := range resources {
		rows[i] = rowOf(resource)
	}
	return rows
}

// A pager says where in a result a table is.
type pager struct {
	First, Last, Total int
	Previous, Next     string
}

func pagerOf(x *exchange.Exchange, path rdf.IRI, paging exchange.Paging, result *graphdb.Result) pager {
	p := pager{First: paging.Start + 1, Last: paging.Start + len(result.Hits), Total: result.Total}
	p.Previous, p.Next = x.PageLinks(path, paging, result)
	return p
}
