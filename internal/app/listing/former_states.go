package listing

import (
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
)

// seesFormerStates reports whether a listing may meet states by their former names. A change
// of the workflow migrates every stream, but baselines and the log keep the names that they had.
func (l Listing) seesFormerStates(r *resource.Reader) bool {
	return l.OfEarlierVersions || r.Configuration != nil
}

// withFormerStates widens a bound condition on a state to its former names.
func withFormerStates(r *resource.Reader, condition query.Condition, in catalog.Collection) query.Condition {
	linked := catalog.Collection{Project: in.Project}
	return query.Rewrite(condition, func(term query.Condition) query.Condition {
		switch c := term.(type) {
		case query.Nested:
			return query.Nested{Property: c.Property, Where: withFormerStates(r, c.Where, linked)}
		case query.Inverse:
			return query.Inverse{Property: c.Property, Where: withFormerStates(r, c.Where, linked)}
		case query.Compare:
			if !isEquality(c.Operator) {
				return c
			}
			asked := c.Values
			for _, choice := range choicesIn(r, in, c.Property) {
				if slices.Contains(asked, choice.Value) {
					c.Values = appendFormerNames(slices.Clip(c.Values), choice)
				}
			}
			return c
		}
		return term
	})
}

func appendFormerNames(values []rdf.Term, state shapes.Choice) []rdf.Term {
	for _, alias := range state.Aliases {
		values = append(values, rdf.String(alias))
	}
	return values
}
