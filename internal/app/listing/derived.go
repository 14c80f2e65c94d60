package listing

import (
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// toStoredLinks turns a bound condition on children or comments into one on the links
// that are stored, which point the other way. Any other stays as it is.
func (b *binder) toStoredLinks(condition query.Condition) query.Condition {
	switch c := condition.(type) {
	case query.Has:
		if c.Property == vocab.OwnChild {
			return b.hasChild(nil)
		}
	case query.Compare:
		if c.Property == vocab.OwnChild && c.Operator == query.Equal {
			return b.hasChild(oneOf(c.Values))
		} else if c.Property == vocab.OwnChild && c.Operator == query.NotEqual {
			return b.hasChild(query.Not{Condition: oneOf(c.Values)})
		}
	case query.Nested:
		switch c.Property {
		case vocab.OwnChild:
			return b.hasChild(c.Where)
		case vocab.OSLCDiscussedBy:
			return discussionMeets(c.Where)
		}
	}
	return condition
}

func oneOf(values []rdf.Term) (is query.Is) {
	for _, v := range values {
		if v.IsIRI() {
			is = append(is, v.IRI())
		}
	}
	return is
}

// hasChild returns the condition that a resource has a child, in any hierarchy, that meets another.
func (b *binder) hasChild(where query.Condition) query.Condition {
	var inAny query.Or
	for _, h := range b.schema.Hierarchies {
		inAny = append(inAny, query.Inverse{Property: h.Parent, Where: query.And{resource.InHierarchy(h), where}})
	}
	if len(inAny) == 1 {
		return inAny[0]
	}
	return inAny
}

func hasComment(where query.Condition) query.Condition {
	return query.Inverse{Property: vocab.OwnCommentOn, Where: query.And{resource.NoResource, where}}
}

// discussionMeets returns the condition that a resource's discussion meets
// another, as far as that is about its comments.
func discussionMeets(condition query.Condition) query.Condition {
	return query.Rewrite(condition, func(term query.Condition) query.Condition {
		switch c := term.(type) {
		case query.Has:
			if c.Property == vocab.OSLCComment {
				return hasComment(nil)
			}
		case query.Nested:
			if c.Property == vocab.OSLCComment || c.Property == query.AnyProperty {
				return hasComment(c.Where)
			}
		}
		return query.Or{}
	})
}

// withLabel returns those of a property's allowed values that meet a condition on
// their rdfs:label, which is in the shape and not in the graph.
func withLabel(p *shapes.Property, condition query.Condition) (values []rdf.Term) {
	if all, ok := condition.(query.And); ok && len(all) == 1 {
		condition = all[0]
	}
	c, ok := condition.(query.Compare)
	if !ok || c.Property != vocab.RDFSLabel || c.Operator > query.NotEqual {
		return nil
	}
	for _, choice := range p.Allowed {
		if choice.Value.IsIRI() && slices.Contains(c.Values, rdf.String(choice.Label)) == (c.Operator == query.Equal) {
			values = append(values, choice.Value)
		}
	}
	return values
}
