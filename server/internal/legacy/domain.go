package legacy

import (
	"oslcd/internal/ops"
	"oslcd/internal/schema"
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
func DomainOf(shape *schema.Shape) Domain {
	switch {
	case shape.Is(vocab.CMChangeRequestClass):
		return CM
	case shape.Is(vocab.RMRequirementClass) || shape.Is(vocab.RMRequirementCollectionClass):
		return RM
	}
	return ""
}

// ResourceIn returns the resource that the path names, or exchange.ErrPass if it is not the domain's.
func (d Domain) ResourceIn(x *exchange.Exchange, r *ops.Reader) (*ops.Resource, error) {
	resource, err := r.Get(x.ResourceIRI())
	if err == nil && DomainOf(resource.Shape) != d {
		err = exchange.ErrPass
	}
	return resource, err
}

// Resource is ResourceIn in a transaction of its own.
func (d Domain) Resource(x *exchange.Exchange) (resource *ops.Resource, err error) {
	err = x.Read(func(r *ops.Reader) error {
		resource, err = d.ResourceIn(x, r)
		return err
	})
	return resource, err
}

// Collection returns the collection that the path names, or exchange.ErrPass if it is not the domain's.
func (d Domain) Collection(x *exchange.Exchange) (ops.Collection, error) {
	c, err := x.Collection()
	if err == nil && DomainOf(c.Shape) != d {
		err = exchange.ErrPass
	}
	return c, err
}
