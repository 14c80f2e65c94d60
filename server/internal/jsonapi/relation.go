package jsonapi

import (
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/jsontree"
	"oslcd/rdf"
	"oslcd/store/query"
)

// A relation is the elements that one element links to by a field, or that link to it.
type relation struct {
	*field
	kind  *kind
	owner *resource.Resource
}

// relation returns the relation that the path names.
func (c *call) relation(r *resource.Reader) (*relation, error) {
	k, owner, err := c.owner(r)
	if err != nil {
		return nil, err
	}
	name := c.Named.ByName("relation")
	if f := k.byName[name]; f != nil && f.isRelation() {
		return &relation{f, k, owner}, nil
	}
	return nil, fault.NoSuchRelation.With(k.name(), quote(name), k.listFields((*field).isRelation))
}

// ends returns which of the owner and another element holds the link, and which it leads to.
func (rel *relation) ends(other *resource.Resource) (from, to *resource.Resource) {
	if rel.form == backlinkForm {
		return other, rel.owner
	}
	return rel.owner, other
}

// holder returns the kind that stores the relation's links, and their name there.
func (rel *relation) holder() (*kind, string) {
	if rel.form != backlinkForm {
		return rel.kind, rel.name
	}
	return rel.target, rel.target.listFields(func(f *field) bool { return f.isStored() && f.property == rel.property })
}

// require returns an error unless an element is in the relation.
func (rel *relation) require(other *resource.Resource) error {
	from, to := rel.ends(other)
	if slices.Contains(from.Graph, rdf.Triple{Subject: from.Subject(), Predicate: rel.property.Definition, Object: to.Subject()}) {
		return nil
	}
	return rel.lacks(other)
}

func (rel *relation) lacks(other *resource.Resource) error {
	return fault.NotRelated.With(quote(other.Title()), rel.name, quote(rel.owner.Title()))
}

func (c *call) listRelated() error { return c.list(false, c.ofRelation) }

func (c *call) ofRelation(r *resource.Reader) (*kind, query.Condition, error) {
	rel, err := c.relation(r)
	switch {
	case err != nil:
		return nil, nil, err
	case rel.form == backlinkForm:
		return rel.target, query.Equals(rel.property.Definition, rel.owner.Subject()), nil
	}
	return rel.target, query.Inverse{Property: rel.property.Definition, Where: query.Is{rel.owner.IRI}}, nil
}

func (c *call) getRelated() error {
	if c.Named.ByName("related") == nameName {
		return c.list(true, c.ofRelation)
	}
	return c.get(func(r *resource.Reader) (*kind, *resource.Resource, error) {
		rel, err := c.relation(r)
		if err != nil {
			return nil, nil, err
		}
		other, err := c.element(r, rel.target, c.Named.ByName("related"))
		if err != nil {
			return nil, nil, err
		}
		return rel.target, other, rel.require(other)
	})
}

// relate adds the element that the path names to a relation, or those that the
// body does; or it takes them out.
func (c *call) relate(add bool) error {
	body, err := c.bodyUnless("related")
	if err != nil {
		return err
	}
	return c.change(func(w *resource.Writer) error {
		rel, err := c.relation(w.Reader)
		if err != nil {
			return err
		}
		holder, name := rel.holder()
		if !rel.isRelatable() {
			c.Set("Allow", "GET, HEAD, OPTIONS")
			return fault.RelationByArray.With(name, holder.name())
		}
		if err := c.checkRelation(w.Reader, rel); err != nil {
			return err
		}
		in := c.input(w, holder)
		if rel.form != backlinkForm && rel.property.Many {
			return c.relateAtOnce(in, rel, body, add)
		}
		_, err = c.each(in, body, func(n *jsontree.Node) (*resource.Resource, error) {
			other, err := c.targetOf(w.Reader, rel.target, "related", n)
			if err != nil {
				return nil, err
			}
			return other, rel.change(w, other, add)
		})
		return err
	})
}

// checkRelation checks the request's precondition of a relation's owner. The address of a
// related element also takes that element's tag, which is what a GET there gives.
func (c *call) checkRelation(r *resource.Reader, rel *relation) error {
	condition := c.Precondition()
	refusal := condition.Check(rel.owner)
	if id := c.Named.ByName("related"); refusal != nil && id != "" && condition.Match != nil {
		if other, err := c.element(r, rel.target, id); err == nil && condition.Check(other) == nil {
			return nil
		}
	}
	return refusal
}

// relateAtOnce is relate where the owner holds all the links, and so is stored once.
func (c *call) relateAtOnce(in *input, rel *relation, body *jsontree.Node, add bool) error {
	if err := in.Caller.Require(access.CanWrite, rel.owner.Project); err != nil {
		return err
	}
	linked := map[rdf.Term]bool{}
	for target := range rel.owner.Graph.Objects(rel.owner.Subject(), rel.property.Definition) {
		linked[target] = true
	}
	var added []graphs.Link
	var removed []rdf.Term
	_, err := c.each(in, body, func(n *jsontree.Node) (*resource.Resource, error) {
		other, err := c.targetOf(in.Reader, rel.target, "related", n)
		switch {
		case err != nil:
			return nil, err
		case add:
			added = append(added, graphs.Link{Target: other.Subject()})
		case !linked[other.Subject()]:
			return nil, rel.lacks(other)
		default:
			linked[other.Subject()] = false
			removed = append(removed, other.Subject())
		}
		return other, nil
	})
	if err != nil {
		return err
	}
	if _, err := in.writer.Relink(rel.owner.IRI, resource.Precondition{}, rel.property.Definition, added, removed); err != nil {
		return in.renameTerms(fault.Of(err))
	}
	return nil
}

func (rel *relation) change(w *resource.Writer, other *resource.Resource, add bool) error {
	from, to := rel.ends(other)
	var added []graphs.Link
	var removed []rdf.Term
	switch {
	case !add:
		if err := w.Caller.Require(access.CanWrite, from.Project); err != nil {
			return err
		}
		if err := rel.require(other); err != nil {
			return err
		}
		removed = []rdf.Term{to.Subject()}
	case !rel.property.Many: // the new link takes the place of the old
		removed = slices.Collect(from.Graph.Objects(from.Subject(), rel.property.Definition))
		fallthrough
	default:
		added = []graphs.Link{{Target: to.Subject()}}
	}
	changed, err := w.Relink(from.IRI, resource.Precondition{}, rel.property.Definition, added, removed)
	if from == rel.owner && err == nil {
		rel.owner = changed
	}
	return err
}
