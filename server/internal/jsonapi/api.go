// Package jsonapi is the plain JSON API: every type that has a shape, as objects with
// a UUID. What a type's elements look like is read from its shape; see model.
package jsonapi

import (
	"errors"
	"net/http"
	"strings"
	"sync/atomic"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/jsonbytes"
)

const (
	jsonType = "application/json"

	rootPath     = "/api"
	typePath     = rootPath + "/:type"
	elementPath  = typePath + "/:element"
	relationPath = elementPath + "/:relation"
	relatedPath  = relationPath + "/:related"

	descriptionName = "openapi.json"
)

// An api keeps the model of the latest shapes.
type api struct{ latest atomic.Pointer[model] }

// Claims reports whether a request is for the API.
func Claims(x *exchange.Exchange) bool {
	return x.Path == rootPath || strings.HasPrefix(x.Path, rootPath+"/")
}

// Protocol returns the routes under /api, each with a slash at its end and without.
func Protocol() exchange.Protocol {
	a := new(api)
	p := exchange.Protocol{
		Claims: Claims,
		Fail:   fail,
	}
	route := func(method, path string, handle func(*call) error) {
		serve := func(x *exchange.Exchange) error { return handle(&call{Exchange: x, api: a}) }
		p.Routes = append(p.Routes, exchange.Route{Method: method, Path: path, Handle: serve}, exchange.Route{Method: method, Path: path + "/", Handle: serve})
	}
	route(http.MethodGet, rootPath, (*call).index)
	route(http.MethodGet, typePath, (*call).getType)
	route(http.MethodPost, typePath, (*call).create)
	route(http.MethodPut, typePath, (*call).update)
	route(http.MethodDelete, typePath, (*call).delete)
	route(http.MethodGet, elementPath, (*call).getElement)
	route(http.MethodPut, elementPath, (*call).update)
	route(http.MethodDelete, elementPath, (*call).delete)
	route(http.MethodGet, relationPath, unlessNamed((*call).listRelated, handlers{historyName: (*call).getHistory, attachmentsName: (*call).listAttachments, commentsName: (*call).listComments, outlineName: (*call).getOutline}))
	route(http.MethodGet, relatedPath, unlessNamed((*call).getRelated, handlers{historyName: (*call).getRevision, attachmentsName: (*call).getAttachment, commentsName: (*call).getComment, outlineName: (*call).getOutline}))
	add := func(c *call) error { return c.relate(true) }
	route(http.MethodPost, relationPath, unlessNamed(add, handlers{restoreName: (*call).restore, revertName: (*call).revert, attachmentsName: (*call).attach, commentsName: (*call).addComment, outlineName: (*call).insertPlace}))
	route(http.MethodPost, relatedPath, unlessNamed(add, handlers{outlineName: (*call).movePlace}))
	route(http.MethodPut, relationPath, unlessNamed((*call).refusePut, handlers{outlineName: (*call).putOutline}))
	route(http.MethodPut, relatedPath, unlessNamed((*call).refusePut, handlers{commentsName: (*call).editComment}))
	remove := func(c *call) error { return c.relate(false) }
	route(http.MethodDelete, relationPath, remove)
	route(http.MethodDelete, relatedPath, unlessNamed(remove, handlers{attachmentsName: (*call).removeAttachment, commentsName: (*call).deleteComment, outlineName: (*call).removePlace}))
	return p
}

// A call is one request to the API.
type call struct {
	*exchange.Exchange
	api *api
}

func (c *call) model(r *resource.Reader) *model {
	m := c.api.latest.Load()
	if m == nil || m.schema != r.Catalog.Schema {
		m = newModel(r.Catalog.Schema)
		c.api.latest.Store(m)
	}
	return m
}

// kind returns the type that the path names.
func (c *call) kind(r *resource.Reader) (*kind, error) {
	if _, err := r.RequireProjects(); err != nil {
		return nil, err
	}
	name := c.Named.ByName("type")
	if shape := r.Catalog.Schema.ByCollection(name); shape != nil {
		return c.model(r).kinds[shape.Class], nil
	}
	return nil, catalog.NoSuchType(r.Catalog.Schema, name)
}

// element returns the element of a kind that has an id.
func (c *call) element(r *resource.Reader, k *kind, id string) (*resource.Resource, error) {
	res, err := byID(r, id)
	if err == nil && (res == nil || !res.Shape.Is(k.shape.Class)) {
		if r.Caller.IsAnonymous() {
			return nil, fault.SignIn // it may be in a project that is not public
		}
		return nil, fault.NoSuchElement.With(k.name(), quote(id), c.URL(k.path()))
	}
	return res, err
}

// accept refuses a client that does not take JSON. A browser takes anything, so
// it must ask by the parameter json.
func (c *call) accept() error {
	_, asked := c.Lookup("json")
	if asked && (c.Request.Method == http.MethodGet || c.Request.Method == http.MethodHead) {
		return nil
	}
	named := c.Names(func(mediaType string) bool { return mediaType == jsonType })
	if _, err := c.Negotiate([]string{jsonType}); err != nil || !named && dialect.Of(c.Exchange) == dialect.Browser {
		return fault.AskForJSON
	}
	return nil
}

// An index lists the API's types and its description.
type index struct {
	OpenAPI string            `json:"openapi"`
	Types   map[string]string `json:"types"`
}

func (c *call) index() error {
	if err := c.accept(); err != nil {
		return err
	}
	content := index{c.URL(rootPath + "/" + descriptionName), map[string]string{}}
	err := c.Read(func(r *resource.Reader) error {
		for _, k := range c.model(r).kinds {
			content.Types[k.name()] = c.URL(k.path())
		}
		_, err := r.RequireProjects()
		return err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, content)
}

// quote returns a text as a message shows it.
func quote(text string) string { return string(jsonbytes.String(nil, text)) }

// A problem is an error as the API reports it.
type problem struct {
	Status  int    `json:"status"`
	Message string `json:"message"`
	Index   *int   `json:"index,omitempty"`
}

func fail(x *exchange.Exchange, refusal *fault.Error) {
	p := problem{Status: exchange.StatusOf(refusal.Kind()), Message: x.Message(refusal)}
	if e, ok := errors.AsType[*elementError](refusal); ok {
		p.Index = &e.index
	}
	_ = exchange.SendPlainJSON(x, p.Status, p) // fails only if the client has disconnected
}
