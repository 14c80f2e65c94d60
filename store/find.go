package store

import (
	"context"
	"fmt"

	"oslcd/store/query"
)

// Find returns a page of the records that a query selects; [View.Load] reads them.
// Unlike Match it compares by value, so 1 finds "01"^^xsd:int. It sees every
// acknowledged write, and stops with ctx's error soon after ctx ends.
func (v *View) Find(ctx context.Context, q query.Query, page query.Page) (*query.Result, error) {
	if page.Skip < 0 || page.Limit < 0 {
		return nil, fmt.Errorf("%w: a page's Skip or Limit is negative", ErrInvalid)
	}
	for _, key := range q.OrderBy {
		if len(key.Path) == 0 {
			return nil, fmt.Errorf("%w: a sort key has no property", ErrInvalid)
		}
	}
	result, err := v.view.Query().Find(ctx, v.scope, q, page)
	if err == nil && page.Limit > 0 {
		v.view.Preload(result.Hits)
	}
	return result, err
}

// Count returns the number of records that meet a condition, or of all for nil.
func (v *View) Count(ctx context.Context, where query.Condition) (int, error) {
	return v.view.Query().Count(ctx, v.scope, where)
}
