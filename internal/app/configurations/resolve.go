package configurations

import (
	"context"
	"errors"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

const (
	maxDepth        = 20 // of contributions
	parallelFetches = 8
	fetchTime       = 15 * time.Second // for all of one tree
)

// Resolve returns the context for a configuration of this server or of a registered one, by its IRI in the
// stored form. base tells this server's URIs from others. It returns fault.UnknownContext, or
// asks an anonymous caller to sign in, alike for one that does not exist and one that the caller may not use.
//
// The contributions are searched depth first, in their order, and the first configuration of each project
// counts. That does not depend on the caller's roles, which then only remove projects. In another
// server's tree, configurations on servers that the caller may not use are skipped.
func (s *Service) Resolve(ctx context.Context, caller access.Caller, base *baseurl.Base, iri rdf.IRI) (c *resource.ConfigurationContext, err error) {
	err = s.withRemotes(ctx, caller, base, func(t *tree) error {
		return s.read(ctx, caller, func(r *resource.Reader) (err error) {
			c, err = t.resolve(r, iri)
			return err
		})
	})
	if _, unknown := errors.AsType[unknownRemote](err); unknown || errors.Is(err, fault.NoSuchConfiguration) {
		return nil, caller.NotFoundError(fault.UnknownContext.With(string(base.Absolute(iri))))
	} else if err != nil {
		return nil, err
	}
	return c, nil
}

// A tree holds the other servers' configurations that one operation has needed so far. They cannot be
// fetched in a transaction, so it notes those that are missing, and the transaction is repeated with them.
type tree struct {
	base    *baseurl.Base
	fetched map[rdf.IRI]*federation.Configuration // nil for one that is skipped
	missing map[rdf.IRI]bool                      // true if it cannot be skipped
}

var errMissing = errors.New("other servers' configurations have to be fetched")

// An unknownRemote is the URI of no configuration on a server that the caller may use.
type unknownRemote rdf.IRI

func (u unknownRemote) Error() string { return "no configuration at " + string(u) }

// withRemotes calls attempt until it no longer returns errMissing, and fetches what it missed in between.
func (s *Service) withRemotes(ctx context.Context, caller access.Caller, base *baseurl.Base, attempt func(*tree) error) error {
	t := &tree{base: base}
	deadline := time.Now().Add(fetchTime)
	for {
		if err := attempt(t); !errors.Is(err, errMissing) {
			return err
		}
		if err := s.fetchMissing(ctx, caller, t, deadline); err != nil {
			return err
		}
	}
}

func (s *Service) fetchMissing(ctx context.Context, caller access.Caller, t *tree, deadline time.Time) error {
	servers, err := federation.Registered(ctx, s.resources, caller)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	if t.fetched == nil {
		t.fetched = map[rdf.IRI]*federation.Configuration{}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallelFetches)
	for iri, required := range t.missing {
		server := servers.ServerFor(string(iri))
		if server == nil && !required {
			t.fetched[iri] = nil
			continue
		}
		c := new(federation.Configuration)
		t.fetched[iri] = c
		group.Go(func() (err error) {
			if ctx.Err() == nil {
				*c, err = s.remotes.Configuration(ctx, servers, string(iri))
			}
			switch {
			case server == nil || errors.Is(err, fault.NoSuchConfiguration):
				return unknownRemote(iri)
			case ctx.Err() != nil:
				return fault.ServerTooSlow.With(server.Name, fetchTime.String())
			}
			return err
		})
	}
	t.missing = nil
	return group.Wait()
}

// remote returns another server's configuration, or nil if it is skipped or missing.
func (t *tree) remote(iri rdf.IRI, required bool) *federation.Configuration {
	c, known := t.fetched[iri]
	if !known || c == nil && required {
		if t.missing == nil {
			t.missing = map[rdf.IRI]bool{}
		}
		t.missing[iri] = t.missing[iri] || required
	}
	return c
}

func (t *tree) resolve(r *resource.Reader, iri rdf.IRI) (*resource.ConfigurationContext, error) {
	var in *resource.ConfigurationContext
	if baseurl.IsLocal(iri) {
		c, err := Get(r, iri)
		if err != nil {
			return nil, err
		}
		in = c.Context()
	} else if c := t.remote(iri, true); c != nil {
		in = &resource.ConfigurationContext{IRI: iri, Title: c.Title, Baseline: c.Baseline, Global: true}
	} else {
		return nil, errMissing
	}
	if !in.Global {
		return in, nil
	}
	leaves, err := t.leaves(r, iri, true)
	selected := map[string]bool{}
	for _, c := range leaves {
		if !selected[c.Project.Key] && mayRead(r, c.Project) {
			in.Projects = append(in.Projects, c.projectContext())
		}
		selected[c.Project.Key] = true
	}
	return in, err
}

// A search goes through a tree of contributions once.
type search struct {
	*tree
	reader     *resource.Reader
	root       rdf.IRI
	overriding bool             // overridden configurations are left out
	onPath     map[rdf.IRI]bool // false for those that are done
	overridden map[rdf.IRI]bool
	leaves     []*Configuration
}

// leaves returns the local configurations below one that are not global, in order, whoever may read them.
// It refuses a cycle and a tree that is too large.
func (t *tree) leaves(r *resource.Reader, root rdf.IRI, overriding bool) ([]*Configuration, error) {
	s := &search{tree: t, reader: r, root: root, overriding: overriding, onPath: map[rdf.IRI]bool{}, overridden: map[rdf.IRI]bool{}}
	if err := s.visit(Contribution{Configuration: root}, true, 0); err != nil {
		return nil, err
	}
	if len(t.missing) > 0 {
		return nil, errMissing
	}
	return s.leaves, nil
}

func (s *search) visit(contribution Contribution, required bool, depth int) error {
	iri := contribution.Configuration
	open, visited := s.onPath[iri]
	switch {
	case open:
		return fault.ContributionCycle.With(string(s.base.Absolute(iri)))
	case s.overridden[iri]:
		return nil
	case depth > maxDepth || len(s.onPath) > federation.MaxContributions:
		return fault.TooManyContributions.With(string(s.base.Absolute(s.root)), strconv.Itoa(federation.MaxContributions), strconv.Itoa(maxDepth))
	}
	s.override(contribution.Overrides)
	if visited {
		return nil
	}
	children, err := s.expand(contribution, required)
	if err != nil {
		return err
	}
	s.onPath[iri] = true
	for _, child := range children {
		if err := s.visit(child, baseurl.IsLocal(iri), depth+1); err != nil {
			return err
		}
	}
	s.onPath[iri] = false
	return nil
}

func (s *search) override(iri rdf.IRI) {
	if s.overriding && iri != "" {
		s.overridden[iri] = true
	}
}

// expand returns the contributions of a contribution's configuration, and notes a local one that has none.
func (s *search) expand(contribution Contribution, required bool) (children []Contribution, err error) {
	iri := contribution.Configuration
	if baseurl.IsLocal(iri) {
		c, err := load(s.reader, iri)
		switch {
		case err != nil:
			return nil, err
		case c == nil:
			return nil, fault.NoSuchConfiguration.With(string(iri))
		case !c.Global:
			s.leaves = append(s.leaves, c)
		}
		return c.Contributions, nil
	}
	if contribution.isLeaf { // so this server's part can be used while the other is down
		return nil, nil
	}
	if c := s.remote(iri, required); c != nil {
		s.override(s.base.Local(c.Overrides))
		for _, child := range c.Contributions {
			children = append(children, Contribution{Configuration: s.base.Local(child.Configuration), Overrides: s.base.Local(child.Overrides)})
		}
	}
	return children, nil
}
