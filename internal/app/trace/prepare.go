package trace

import (
	"context"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/store/query"
	"oslcd/vocab"
)

// Prepare builds the index of the main streams, so that no request has to. It builds none for a store without requirements.
func Prepare(ctx context.Context, service *resource.Service) error {
	return service.Read(ctx, access.Operator, func(r *resource.Reader) error {
		if found, err := HasRequirements(r, nil); err != nil || !found {
			return err
		}
		confirmationsOf(r)
		_, err := resource.Shared[indexes](r).main.update(r.Unrestricted(), build)
		return err
	})
}

// HasRequirements reports whether a project or, for nil, any has a requirement. It needs no index.
func HasRequirements(r *resource.Reader, project *catalog.Project) (bool, error) {
	where := r.Members(project, r.Catalog.Schema.ByClass(vocab.RMRequirementClass))
	found, err := r.View.Find(r.Context, query.Query{Where: where}, query.Page{Limit: 1})
	return err == nil && len(found.Hits) > 0, err
}
