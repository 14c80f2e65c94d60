// Package rm1 speaks OSLC Requirements Management 1.0, which is RDF/XML in a
// namespace of its own. Package cm1's route answers its DELETE.
package rm1

import (
	"net/http"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
	"oslcd/server/internal/oslc/params"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// Protocol returns RM 1.0.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: v1.Claims,
		Fail:   v1.Fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.CatalogPath, Handle: v1.RM.GetCatalog, Unversioned: true},
			{Method: http.MethodGet, Path: v1.RM.ServicesPath(), Handle: getServices, Unversioned: true},
			{Method: http.MethodGet, Path: exchange.CollectionPath, Handle: getFactory},
			{Method: http.MethodPost, Path: exchange.CollectionPath, Handle: postFactory},
			{Method: http.MethodGet, Path: exchange.ResourcePath, Handle: getResource},
			{Method: http.MethodPut, Path: exchange.ResourcePath, Handle: putResource},
		},
	}
}

func isCollection(shape *shapes.Shape) bool { return shape.Is(vocab.RMRequirementCollectionClass) }

// typesOf returns the media types of a shape's resources, the default first.
func typesOf(shape *shapes.Shape) []string {
	if isCollection(shape) {
		return v1.WithXML(v1.RequirementCollectionType)
	}
	return v1.WithXML(v1.RequirementType)
}

// onlyCoreHas reports whether a request names a format that RM 1.0 lacks and Core may have, such as JSON.
func onlyCoreHas(x *exchange.Exchange) bool {
	return v1.CoreCanAnswer(x) || x.Names(func(mediaType string) bool {
		return mediaType == atom.MediaType || mediaType == v1.CompactType
	})
}

func getResource(x *exchange.Exchange) error {
	res, err := v1.RM.Resource(x)
	if err != nil {
		return err
	}
	mediaType, err := v1.Negotiate(x, typesOf(res.Shape))
	if v1.PrefersCore(x, typesOf(res.Shape)) || err != nil && onlyCoreHas(x) {
		return exchange.ErrPass
	} else if err != nil {
		return err
	}
	x.SetValidators(res)
	return send(x, http.StatusOK, mediaType, res)
}

// getFactory leaves to Core's query whatever it can answer. RM 1.0 has none.
func getFactory(x *exchange.Exchange) error {
	if onlyCoreHas(x) {
		return exchange.ErrPass
	}
	if _, err := v1.RM.Collection(x); err != nil {
		return err
	}
	_, err := v1.Negotiate(x, exchange.RDFTypes)
	return err
}

func postFactory(x *exchange.Exchange) error {
	c, err := v1.RM.Collection(x)
	if err != nil {
		return err
	}
	if x.ContentType() == exchange.FormType {
		if err := params.ReadQueryForm(x, typesOf(c.Shape)); err != nil {
			return err
		}
		return exchange.ErrPass
	}
	p := projectionOf(x, c)
	body, answer, err := p.readRequest(c.IRI())
	if err != nil {
		return err
	}
	return v1.Save(x, http.StatusCreated, answer, func(w *resource.Writer) (*resource.Resource, error) {
		if err := x.Caller.Require(access.CanWrite, c.Project); err != nil {
			return nil, err
		}
		if err := p.require(resource.Update{Body: body}); err != nil {
			return nil, err
		}
		return w.Create(c, p.toCore(body, nil))
	})
}

func putResource(x *exchange.Exchange) error {
	res, err := v1.RM.Resource(x)
	if err != nil {
		return err
	}
	p := projectionOf(x, res.Collection())
	body, answer, err := p.readRequest(res.IRI)
	if err != nil {
		return err
	}
	// RM 1.0 has no partial update, but one that is asked for must not be treated as a full
	// update.
	u := resource.Update{If: x.Precondition(), Body: body, Ordered: isCollection(p.shape) && !p.isCoreBody}
	selection, err := params.Properties(x, p.schema)
	if err != nil {
		return err
	}
	if err := u.Limit(selection, x.BaseURL); err != nil {
		return err
	}
	return v1.Save(x, http.StatusOK, answer, func(w *resource.Writer) (*resource.Resource, error) {
		current, err := w.Get(res.IRI)
		if err != nil {
			return nil, err
		}
		if err := x.Caller.Require(access.CanWrite, current.Project); err != nil {
			return nil, err
		}
		if err := u.If.Check(current); err != nil {
			return nil, err
		}
		if err := p.require(u); err != nil {
			return nil, err
		}
		u.Body, u.Format = p.toCore(body, current), p.format(current)
		if err := p.requireForeign(u, current); err != nil {
			return nil, err
		}
		return w.Update(current.IRI, u)
	})
}
