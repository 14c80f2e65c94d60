// Package triageapi serves bulk writes, their undoing, moves and saved views to programs and scripts, as JSON.
// docs/integrator/scripting.md describes the bodies. A page's script can call it with the browser's login.
package triageapi

import (
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/store/query"
	"oslcd/vocab"
)

const (
	bulkPath  = "/bulk"
	viewsPath = "/views"
)

// Protocol returns the routes. It comes after the page that moves a resource, which has the same address.
func Protocol() exchange.Protocol {
	const get, post, view = http.MethodGet, http.MethodPost, viewsPath + "/:view"
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false }, // it gets what the pages leave
		Fail:   exchange.FailInPlainJSON,
		Routes: []exchange.Route{
			{Method: post, Path: bulkPath, Handle: postBulk},
			{Method: get, Path: bulkPath, Handle: getWrites, Unversioned: true},
			{Method: post, Path: bulkPath + "/:write/undo", Handle: postUndo, Unversioned: true},
			{Method: post, Path: exchange.ResourcePath + "/move", Handle: postMove},

			{Method: get, Path: viewsPath, Handle: getViews, Unversioned: true},
			{Method: post, Path: viewsPath, Handle: postView, Unversioned: true},
			{Method: get, Path: view, Handle: getView, Unversioned: true},
			{Method: http.MethodPut, Path: view, Handle: putView, Unversioned: true},
			{Method: http.MethodDelete, Path: view, Handle: deleteView, Unversioned: true},
		},
	}
}

func readBody[T bulkBody | undoBody | moveBody | view](x *exchange.Exchange) (content T, err error) {
	err = exchange.ReadPlainJSON(x, &content)
	return content, err
}

// A problem is an error as the JSON API reports it, with each resource that stood in the way.
type problem struct {
	Status   int       `json:"status"`
	Message  string    `json:"message"`
	Failures []failure `json:"failures,omitempty"`
}

type failure struct {
	URI     string `json:"uri"`
	Title   string `json:"title,omitempty"`
	Status  int    `json:"status"`
	Message string `json:"message"`
}

func sendProblem(x *exchange.Exchange, refusal *fault.Error, failures []bulk.Failure) error {
	p := problem{Status: exchange.StatusOf(refusal.Kind()), Message: x.Message(refusal)}
	for _, f := range failures {
		p.Failures = append(p.Failures, failure{x.URL(f.IRI), f.Title, exchange.StatusOf(f.Reason.Kind()), x.Message(f.Reason)})
	}
	return exchange.SendPlainJSON(x, p.Status, p)
}

// propertyNamed returns the property that has a prefixed name, a URI, or a name in one of some shapes.
func propertyNamed(x *exchange.Exchange, s *shapes.Schema, among []*shapes.Shape, prefix, name string) (rdf.IRI, error) {
	var found []rdf.IRI
	for _, shape := range among {
		for _, p := range shape.Properties {
			if p.Name == name && !slices.Contains(found, p.Definition) {
				found = append(found, p.Definition)
			}
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return "", fault.BulkAmbiguousName.With(strconv.Quote(name), s.Name(found[0]))
	case !strings.Contains(name, ":"):
		return "", fault.UnknownProperty.With(strconv.Quote(name))
	case strings.Contains(name, "://") && naming.IsURI(name):
		return x.BaseURL.Local(rdf.IRI(name)), nil
	}
	parser := &querylang.Parser{Prefixes: s.Prefixes, Limits: x.QueryLimits}
	if err := parser.Declare(prefix); err != nil {
		return "", err
	}
	selection, err := parser.Select(strconv.Quote(name), name)
	if err != nil {
		return "", err
	}
	if len(selection) != 1 || selection[0].Nested != nil || selection[0].Property == query.AnyProperty || selection[0].Property == vocab.RDFNil {
		return "", fault.UnknownProperty.With(strconv.Quote(name))
	}
	return x.BaseURL.Local(selection[0].Property), nil
}

// irisOf returns the resources that some URIs, paths or identifiers name.
func irisOf(x *exchange.Exchange, texts []string) (iris []rdf.IRI) {
	for _, text := range texts {
		if resource.IsIdentifier(text) {
			iris = append(iris, resource.IRIOf(text))
		} else {
			iris = append(iris, x.BaseURL.Local(rdf.IRI(text)))
		}
	}
	return iris
}
