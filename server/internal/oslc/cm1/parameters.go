package cm1

import (
	"bytes"
	"net/http"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/store/query"
	"oslcd/vocab"
)

// withParameters are the routes on which CM 1.0's parameters have a meaning.
var withParameters = []string{exchange.CollectionPath, exchange.PredefinedPath, exchange.ResourcePath, exchange.LinksPath, exchange.ActionPath}

func hasCMForm(x *exchange.Exchange) bool {
	if x.Request.Method != http.MethodPost || x.ContentType() != exchange.FormType {
		return false
	}
	body, _ := x.Body()
	return bytes.HasPrefix(body, []byte("oslc_cm.")) || bytes.Contains(body, []byte("&oslc_cm."))
}

// readParameters reads oslc_cm.query and oslc_cm.properties for params.CM.
func readParameters(x *exchange.Exchange) {
	if x.Request.URL.RawQuery == "" && x.Request.Method != http.MethodPost || !slices.Contains(withParameters, x.Route) {
		return
	}
	if hasCMForm(x) {
		_ = x.ReadForm() // the handler gets the same error later
	} else if !v1.HasCMParameter(x) {
		return
	}
	var cm params.CMQuery
	cm.Err = x.Read(func(r *resource.Reader) error {
		if x.Named.ByName("collection") == "" {
			res, err := r.Get(x.ResourceIRI())
			if err != nil {
				return err
			}
			return resolverOn(newNames(x.BaseURL, res.Project.Schema), r, res).readSelection(x, &cm, nil)
		}
		c, err := x.CollectionIn(r)
		if err != nil {
			return err
		}
		names := &resolver{names: newNames(x.BaseURL, c.Project.Schema), reader: r, shape: c.Shape}
		if err := names.readQuery(x, &cm, nil); err != nil {
			return err
		}
		return names.readSelection(x, &cm, nil)
	})
	params.SetCM(x, cm)
}

// readSelection reads oslc_cm.properties into cm. sent, if set, resolves the names that
// the request's body uses.
func (r *resolver) readSelection(x *exchange.Exchange, cm *params.CMQuery, sent map[string]rdf.IRI) error {
	text, err := x.Only("oslc_cm.properties")
	if err != nil {
		return err
	}
	cm.Names = map[rdf.IRI]name{}
	parser := querylang.CMParser{Limits: x.QueryLimits, Resolve: func(text string) (rdf.IRI, bool) {
		if sent == nil && (text == "oslc_cm:score" || text == "oslc_cm:label") { // shown wherever there is one
			return vocab.RDFNil, true
		}
		if property, ok := sent[text]; ok {
			return property, true
		}
		property, ok := r.resolve(text)
		if ok {
			cm.Names[property] = parseName(text)
		}
		return property, ok
	}}
	cm.Select, err = parser.Properties(text)
	if r.err != nil {
		return r.err
	}
	return err
}

// ReadQuery reads oslc_cm.query for another protocol, which has further names for a collection's properties.
func ReadQuery(x *exchange.Exchange, r *resource.Reader, c catalog.Collection, further map[string]rdf.IRI) (query.Query, error) {
	var cm params.CMQuery
	names := &resolver{names: newNames(x.BaseURL, c.Project.Schema), reader: r, shape: c.Shape}
	err := names.readQuery(x, &cm, further)
	return cm.Query, err
}

// readQuery reads oslc_cm.query into cm.
func (r *resolver) readQuery(x *exchange.Exchange, cm *params.CMQuery, further map[string]rdf.IRI) error {
	text, err := x.Only("oslc_cm.query")
	if err != nil {
		return err
	}
	parser := querylang.CMParser{Limits: x.QueryLimits, Resolve: func(text string) (rdf.IRI, bool) {
		if property, ok := further[text]; ok {
			return property, true
		}
		property, ok := r.resolve(text)
		if !ok && text == "rtc_cm:state" {
			return vocab.CMStatus, true
		}
		return property, ok
	}}
	q, err := parser.Query(text)
	q.Where = r.asShown(q.Where)
	cm.Query = q
	if r.err != nil {
		return r.err
	}
	return err
}

// namesAsRequested returns the names for the answer to a read, which spells the
// properties as the request does.
func namesAsRequested(x *exchange.Exchange, project *catalog.Project) *names {
	n := newNames(x.BaseURL, project.Schema)
	n.asked = params.CM(x).Names
	return n
}
