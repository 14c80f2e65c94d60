package configurations

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// AddGlobalStream makes a global stream in a project, with some contributions or none; see Update for those.
func (s *Service) AddGlobalStream(ctx context.Context, caller access.Caller, base *baseurl.Base, project string, d Draft, contributions []Contribution) (*Configuration, error) {
	return s.writeWithRemotes(ctx, caller, base, func(w *resource.Writer, t *tree) (*Configuration, error) {
		in, err := w.Project(project)
		if err != nil {
			return nil, err
		}
		c, err := newConfiguration(w, in, d)
		if err != nil {
			return nil, err
		}
		c.Global = true
		return c, t.putContributions(w, c, contributions)
	})
}

// An Update says how to change a configuration.
type Update struct {
	If      resource.Precondition
	Details *Details // nil leaves them
	// Contributions, unless it is nil, replaces those of a global stream. For any other
	// configuration they must be the ones that it has.
	Contributions *[]Contribution
}

// Update changes a configuration in one write. A new contribution must be a configuration that the caller may
// read, of this server or of a registered one, and must not lead back to the stream. base tells this server's URIs from others.
func (s *Service) Update(ctx context.Context, caller access.Caller, base *baseurl.Base, iri rdf.IRI, u Update) (*Configuration, error) {
	return s.writeWithRemotes(ctx, caller, base, func(w *resource.Writer, t *tree) (*Configuration, error) {
		c, err := getForChange(w.Reader, iri, access.CanWrite, u.If)
		if err != nil {
			return nil, err
		}
		if u.Details != nil {
			c.setDetails(*u.Details)
		}
		same := func(a, b Contribution) bool {
			return a.Configuration == b.Configuration && a.Order == b.Order && a.Overrides == b.Overrides
		}
		switch {
		case u.Contributions == nil || slices.EqualFunc(c.Contributions, ordered(*u.Contributions), same):
			return c, put(w, c)
		case c.Baseline:
			return nil, fault.BaselineFrozen.With(c.quoted())
		case !c.Global:
			return nil, fault.NotAGlobalStream.With(c.quoted())
		case c.Archived:
			return nil, fault.StreamArchived.With(c.quoted())
		}
		return c, t.putContributions(w, c, *u.Contributions)
	})
}

func (s *Service) writeWithRemotes(ctx context.Context, caller access.Caller, base *baseurl.Base, write func(*resource.Writer, *tree) (*Configuration, error)) (c *Configuration, err error) {
	err = s.withRemotes(ctx, caller, base, func(t *tree) error {
		return s.Write(ctx, caller, func(w *resource.Writer) (err error) {
			c, err = write(w, t)
			return err
		})
	})
	if unknown, ok := errors.AsType[unknownRemote](err); ok {
		return nil, fault.BadContribution.With(strconv.Quote(string(unknown)))
	} else if err != nil {
		return nil, err
	}
	return c, nil
}

// ordered returns contributions in their order, which it gives them if one has none.
func ordered(contributions []Contribution) []Contribution {
	contributions = slices.Clone(contributions)
	if slices.ContainsFunc(contributions, func(c Contribution) bool { return c.Order == "" }) {
		for i := range contributions {
			contributions[i].Order = fmt.Sprintf("%04d", i+1)
		}
	}
	slices.SortStableFunc(contributions, func(a, b Contribution) int { return strings.Compare(a.Order, b.Order) })
	return contributions
}

// putContributions stores a global stream with other contributions.
func (t *tree) putContributions(w *resource.Writer, c *Configuration, contributions []Contribution) error {
	if len(contributions) > federation.MaxContributions {
		return fault.TooManyContributions.With(c.quoted(), strconv.Itoa(federation.MaxContributions), strconv.Itoa(maxDepth))
	}
	had, seen := map[rdf.IRI]Contribution{}, map[rdf.IRI]bool{}
	for _, old := range c.Contributions {
		had[old.Configuration] = old
	}
	c.Contributions = ordered(contributions)
	for i := range c.Contributions {
		contribution := &c.Contributions[i]
		iri := contribution.Configuration
		if seen[iri] {
			return fault.ContributedTwice.With(string(t.base.Absolute(iri)))
		}
		seen[iri] = true
		if old, stays := had[iri]; stays {
			contribution.isBaseline, contribution.isLeaf = old.isBaseline, old.isLeaf
		} else if err := t.admit(w.Reader, contribution); err != nil {
			return err
		}
	}
	if err := put(w, c); err != nil {
		return err
	}
	_, err := t.leaves(w.Reader, c.IRI, false)
	return err
}

// admit checks a new contribution, and completes one from another server.
func (t *tree) admit(r *resource.Reader, contribution *Contribution) error {
	iri := contribution.Configuration
	if iri == "" || baseurl.IsLocal(iri) {
		_, err := Get(r, iri)
		if errors.Is(err, fault.NoSuchConfiguration) {
			return fault.BadContribution.With(strconv.Quote(string(t.base.Absolute(iri))))
		}
		return err
	}
	if c := t.remote(iri, true); c != nil {
		if !c.Acceptable {
			return fault.ContributionNotAccepted.With(string(iri))
		}
		contribution.isBaseline, contribution.isLeaf = c.Baseline, c.Leaf
		contribution.Overrides = cmp.Or(t.base.Local(c.Overrides), contribution.Overrides)
	}
	return nil
}
