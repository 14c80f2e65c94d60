package configurations

import (
	"context"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// AddStream is the function AddStream in a write of its own. If there are any contributions, the
// baseline must be global, and they take the place of its own; see Update.
func (s *Service) AddStream(ctx context.Context, caller access.Caller, base *baseurl.Base, baseline rdf.IRI, d Draft, contributions []Contribution) (*Configuration, error) {
	return s.writeWithRemotes(ctx, caller, base, func(w *resource.Writer, t *tree) (*Configuration, error) {
		c, err := AddStream(w, baseline, d)
		switch {
		case err != nil || len(contributions) == 0:
			return c, err
		case !c.Global:
			return nil, fault.NotAGlobalStream.With(c.quoted())
		}
		return c, t.putContributions(w, c, contributions)
	})
}
