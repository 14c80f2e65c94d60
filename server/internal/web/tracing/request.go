package tracing

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/record"
)

// The parameters.
const (
	viewParameter    = "view"
	showParameter    = "show"    // a group of the members
	typeParameter    = "type"    // of a project's members
	columnsParameter = "columns" // of a matrix
	firstParameter   = "column"  // the first that a page of a matrix shows, from 0
)

// The values of viewParameter.
const (
	tableView   = "table"
	treeView    = "tree"
	matrixView  = "matrix"
	graphView   = "graph"
	suspectView = "suspect"
)

var views = []string{tableView, treeView, matrixView, graphView, suspectView}

// An address is a page's path with its query.
type address struct {
	path       rdf.IRI
	parameters url.Values
}

// with returns the address with a parameter replaced, or for "" removed.
func (a address) with(name, value string) address {
	parameters := url.Values{}
	maps.Copy(parameters, a.parameters)
	parameters.Del(name)
	if value != "" {
		parameters.Set(name, value)
	}
	return address{a.path, parameters}
}

func (a address) String() string {
	return strings.TrimSuffix(string(a.path)+"?"+a.parameters.Encode(), "?")
}

func addressOf(of rdf.IRI) address { return address{path: of + page.TracePath} }

// A request is what a request's path and parameters select.
type request struct {
	address
	project  *catalog.Project
	resource *resource.Resource // nil for the project
	shape    *shapes.Shape      // nil unless the members are no requirements
	view     string
	columns  trace.Column
	whole    *trace.Scope
	shown    *trace.Scope // the group that is asked for
}

func readRequest(x *exchange.Exchange, r *resource.Reader) (*request, error) {
	q := new(request)
	if err := q.findScope(x, r); err != nil {
		return nil, err
	}
	for _, name := range []string{viewParameter, showParameter, typeParameter, columnsParameter} {
		q.address = q.with(name, x.Parameter(name))
	}
	view, err := choose(x, viewParameter, views)
	if err != nil {
		return nil, err
	}
	q.view = view
	if q.whole.Focus != nil && x.Parameter(viewParameter) == "" {
		q.view = treeView
	}
	q.columns, err = choose(x, columnsParameter, trace.Columns)
	if err != nil {
		return nil, err
	}
	if q.view != suspectView {
		if err := q.whole.Sort(r); err != nil {
			return nil, err
		}
	}
	q.shown, err = q.whole.Narrow(showParameter, x.Parameter(showParameter))
	return q, err
}

// choose returns the value of a parameter, which must be one of some, and is the first of them if it is absent.
func choose[T ~string](x *exchange.Exchange, name string, allowed []T) (T, error) {
	value := T(x.Parameter(name))
	if value == "" {
		return allowed[0], nil
	} else if slices.Contains(allowed, value) {
		return value, nil
	}
	names := make([]string, len(allowed))
	for i, each := range allowed {
		names[i] = string(each)
	}
	return "", fault.BadParameter.With(name, strconv.Quote(string(value)), strings.Join(names, ", "))
}

func (q *request) findScope(x *exchange.Exchange, r *resource.Reader) (err error) {
	if x.Route == exchange.CollectionPath {
		return q.findProject(x, r)
	}
	// Get would put a document's members in order, which the index has done already.
	head, err := r.Head(new(record.Record), x.ResourceIRI())
	if err != nil {
		return err
	}
	head.Record, err = resource.RecordAt(r.View, head.IRI)
	if err != nil {
		return err
	}
	g, err := trace.Read(r)
	if err != nil {
		return err
	}
	q.resource, q.project, q.address = head, head.Project, addressOf(head.IRI)
	q.whole, err = g.Of(head)
	return err
}

func (q *request) findProject(x *exchange.Exchange, r *resource.Reader) (err error) {
	q.project, err = r.Project(x.Named.ByName("project"))
	if err != nil {
		return err
	}
	names := []string{"requirements"}
	for _, shape := range otherTypes(q.project) {
		names = append(names, shape.Collection)
	}
	name, err := choose(x, typeParameter, names)
	if err != nil {
		return err
	} else if name != names[0] {
		q.shape = q.project.Schema.ByCollection(name)
	}
	g, err := trace.Read(r)
	if err != nil {
		return err
	}
	q.address, q.whole = addressOf(q.project.IRI()), g.OfProject(q.project, q.shape)
	return nil
}

// otherTypes returns the traced types of a project besides requirements and their collections.
func otherTypes(project *catalog.Project) []*shapes.Shape {
	return slices.DeleteFunc(slices.Clone(project.Schema.Shapes), func(shape *shapes.Shape) bool {
		isBuiltIn := shape.Base == nil && (shape.Collection == "requirements" || shape.Collection == "requirementCollections")
		return isBuiltIn || !trace.IsTraced(project.Schema, shape)
	})
}

// A pager says which part of a list is shown.
type pager struct {
	First, Last    int
	Total          int // -1 if it is not known
	Previous, Next string
}

// pageOf returns the part of a list that a request asks for.
func pageOf[T *trace.Item | trace.Link](x *exchange.Exchange, q *request, list []T, size int) ([]T, pager, error) {
	paging, err := x.Paging(size)
	if err != nil {
		return nil, pager{}, err
	}
	from, to, previous, next := x.PageOfList(q.path, paging, len(list))
	return list[from:to], pager{from + 1, to, len(list), previous, next}, nil
}

// treePage returns the rows of the tree that a request asks for, and those above the first of them.
func treePage(x *exchange.Exchange, q *request, size int) (above, rows []trace.Row, p pager, err error) {
	paging, err := x.Paging(size)
	if err != nil {
		return nil, nil, p, err
	}
	count := 0
	for row := range q.shown.Tree() {
		count++
		if count <= paging.Start {
			above = append(above[:row.Depth], row)
			continue
		}
		if len(rows) >= paging.Limit {
			break
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		above = nil
	} else {
		above = above[:rows[0].Depth]
	}
	from, to, previous, next := x.PageOfList(q.path, paging, count)
	p = pager{from + 1, to, -1, previous, next}
	if next == "" {
		p.Total = count
	}
	return above, rows, p, nil
}
