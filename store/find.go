package store

import (
	"context"
	"fmt"
	"slices"

	"oslcd/store/query"
	"oslcd/store/record"
)

// Find returns a page of the records that a query selects; [View.Load] reads them.
// Unlike Match it compares by value, so 1 finds "01"^^xsd:int. It sees every
// acknowledged write, and stops with ctx's error soon after ctx ends.
func (v *View) Find(ctx context.Context, q query.Query, page query.Page) (*query.Result, error) {
	if page.Skip < 0 || page.Limit < 0 {
		return nil, fmt.Errorf("%w: a page's Skip or Limit is negative", ErrInvalid)
	}
	for _, key := range q.OrderBy {
		if len(key.Path) == 0 || slices.Contains(key.Path, query.AnyProperty) {
			return nil, fmt.Errorf("%w: a sort key needs properties, and no wildcard", ErrInvalid)
		}
	}
	if err := validateCondition(q.Where); err != nil {
		return nil, err
	}
	result, err := v.view.Query().Find(ctx, *v.current(), q, page)
	if err == nil && page.Limit > 0 {
		v.view.Preload(v.scope.Overlay, result.Hits)
	}
	return result, err
}

// Count returns the number of records that meet a condition, or of all for nil.
func (v *View) Count(ctx context.Context, where query.Condition) (int, error) {
	if err := validateCondition(where); err != nil {
		return 0, err
	}
	return v.view.Query().Count(ctx, *v.current(), where)
}

// Meets reports for each of some records whether it meets a condition. They may be earlier
// versions, which Find does not see. A condition that follows links finds the view's own records there.
func (v *View) Meets(ctx context.Context, where query.Condition, records ...*record.Record) ([]bool, error) {
	if err := validateCondition(where); err != nil {
		return nil, err
	}
	return v.view.Query().Meets(ctx, *v.current(), where, records)
}

// validateCondition refuses what the type query.Condition allows but has no meaning: an
// unknown operator, or another type than those of package query, such as a pointer to one.
func validateCondition(condition query.Condition) error {
	var operands []query.Condition
	switch c := condition.(type) {
	case nil, query.Between, query.Match, query.Has, query.Is:
	case query.Compare:
		if c.Operator > query.GreaterOrEqual {
			return fmt.Errorf("%w: %d is no operator", ErrInvalid, c.Operator)
		}
	case query.And:
		operands = c
	case query.Or:
		operands = c
	case query.Not:
		return validateCondition(c.Condition)
	case query.Nested:
		return validateCondition(c.Where)
	case query.Inverse:
		return validateCondition(c.Where)
	default:
		return fmt.Errorf("%w: a %T is no condition", ErrInvalid, c)
	}
	for _, operand := range operands {
		if err := validateCondition(operand); err != nil {
			return err
		}
	}
	return nil
}
