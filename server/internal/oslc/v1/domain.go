package v1

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// A Domain is one of the two protocols, by its name in URLs.
type Domain string

// The domains.
const (
	CM Domain = "cm"
	RM Domain = "rm"
)

// DomainOf returns the protocol in which resources of a shape have a 1.0 form, or "".
func DomainOf(shape *shapes.Shape) Domain {
	switch {
	case shape.Is(vocab.CMChangeRequestClass):
		return CM
	case shape.Is(vocab.RMRequirementClass) || shape.Is(vocab.RMRequirementCollectionClass):
		return RM
	}
	return ""
}

// ResourceIn returns the resource that the path names, or exchange.ErrPass if it is not the domain's.
func (d Domain) ResourceIn(x *exchange.Exchange, r *resource.Reader) (*resource.Resource, error) {
	res, err := r.Get(x.ResourceIRI())
	if err == nil && DomainOf(res.Shape) != d {
		err = exchange.ErrPass
	}
	return res, err
}

// Resource is ResourceIn in a transaction of its own.
func (d Domain) Resource(x *exchange.Exchange) (res *resource.Resource, err error) {
	err = x.Read(func(r *resource.Reader) error {
		res, err = d.ResourceIn(x, r)
		return err
	})
	return res, err
}

// Collection returns the collection that the path names, or exchange.ErrPass if it is not the domain's.
func (d Domain) Collection(x *exchange.Exchange) (catalog.Collection, error) {
	c, err := x.Collection()
	if err == nil && DomainOf(c.Shape) != d {
		err = exchange.ErrPass
	}
	return c, err
}
