package configurations

import (
	"cmp"
	"context"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// AddBaseline freezes a stream, as the Writer has it so far. It copies nothing.
//
// For a global stream it also makes a baseline of every stream that contributes to it, at any depth, for which the
// caller must be a writer of all their projects. If one of them is another server's, use Service.AddBaseline.
func AddBaseline(w *resource.Writer, stream rdf.IRI, d Draft) (*Configuration, error) {
	return addBaseline(w, stream, d, map[rdf.IRI]rdf.IRI{})
}

// AddBaseline is the function AddBaseline in a write of its own. Before that it has other servers make baselines of the
// streams that they contribute. Those stay if a later step fails. base tells this server's URIs from others.
func (s *Service) AddBaseline(ctx context.Context, caller access.Caller, base *baseurl.Base, stream rdf.IRI, d Draft) (c *Configuration, err error) {
	var remote []rdf.IRI
	var title string
	err = s.read(ctx, caller, func(r *resource.Reader) error {
		streams, err := streamsOf(r, stream)
		if err != nil {
			return err
		}
		name, err := d.nameIn(r, streams.local[0].Project)
		remote, title = streams.remote, cmp.Or(d.Title, name)
		return err
	})
	if err != nil {
		return nil, err
	}
	baselines := map[rdf.IRI]rdf.IRI{}
	if len(remote) > 0 {
		if _, err := s.Resolve(ctx, caller, base, stream); err != nil { // in a cycle, the servers would call each other without end
			return nil, err
		}
		baselines, err = s.addRemoteBaselines(ctx, caller, remote, title)
		if err != nil {
			return nil, err
		}
	}
	err = s.Write(ctx, caller, func(w *resource.Writer) (err error) {
		c, err = addBaseline(w, stream, d, baselines)
		return err
	})
	return c, err
}

func (s *Service) addRemoteBaselines(ctx context.Context, caller access.Caller, streams []rdf.IRI, title string) (map[rdf.IRI]rdf.IRI, error) {
	servers, err := federation.Registered(ctx, s.resources, caller)
	if err != nil {
		return nil, err
	}
	for _, stream := range streams { // so that none is made if one is sure to fail
		if _, err := s.remotes.Configuration(ctx, servers, string(stream)); err != nil {
			return nil, err
		}
	}
	baselines := map[rdf.IRI]rdf.IRI{}
	for _, stream := range streams {
		baselines[stream], err = s.remotes.AddBaseline(ctx, servers, string(stream), title)
		if err != nil {
			return nil, err
		}
	}
	return baselines, nil
}

// contributedStreams are a stream, which is the first local one, and those that contribute to it.
type contributedStreams struct {
	local  []*Configuration
	remote []rdf.IRI
}

// streamsOf returns the streams that a baseline of one freezes, if the caller may do that.
func streamsOf(r *resource.Reader, iri rdf.IRI) (s contributedStreams, err error) {
	root, err := getForChange(r, iri, access.CanWrite, resource.Precondition{})
	if err != nil {
		return s, err
	}
	if root.Baseline {
		return s, fault.NotAStream.With(root.quoted())
	}
	s.local = []*Configuration{root}
	seen := map[rdf.IRI]bool{iri: true}
	for i := 0; i < len(s.local); i++ {
		for _, contribution := range s.local[i].Contributions {
			if seen[contribution.Configuration] || contribution.isBaseline {
				continue
			}
			seen[contribution.Configuration] = true
			switch c, err := load(r, contribution.Configuration); {
			case err != nil:
				return s, err
			case c == nil:
				s.remote = append(s.remote, contribution.Configuration)
			case !c.Baseline:
				if err := r.Caller.Require(access.CanWrite, c.Project); err != nil {
					return s, err
				}
				s.local = append(s.local, c)
			}
		}
	}
	return s, nil
}

// addBaseline takes the baselines of other servers' streams, by their stream, and adds the local ones.
func addBaseline(w *resource.Writer, iri rdf.IRI, d Draft, baselines map[rdf.IRI]rdf.IRI) (*Configuration, error) {
	streams, err := streamsOf(w.Reader, iri)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(streams.remote, func(stream rdf.IRI) bool { return baselines[stream] == "" }) {
		return nil, fault.ContributionsChanged.With(streams.local[0].quoted())
	}
	var made []*Configuration
	for _, stream := range streams.local {
		if len(made) > 0 {
			d = Draft{Name: made[0].Name + " (" + stream.Name + ")", AdjustName: true}
		}
		c, err := newBaseline(w, stream, d)
		if err != nil {
			return nil, err
		}
		made, baselines[stream.IRI] = append(made, c), c.IRI
	}
	for i, c := range made { // a contribution may override any of the streams, so all must have their baselines
		c.Contributions = frozen(streams.local[i].Contributions, baselines)
		if err := put(w, c); err != nil {
			return nil, err
		}
	}
	return made[0], nil
}

// newBaseline freezes one stream, and stores the baseline without contributions.
func newBaseline(w *resource.Writer, stream *Configuration, d Draft) (*Configuration, error) {
	c, err := newConfiguration(w, stream.Project, d)
	if err != nil {
		return nil, err
	}
	c.Baseline, c.Global, c.Stream, c.Previous, c.Branch = true, stream.Global, stream.IRI, stream.Previous, stream.Branch
	if !c.Global {
		c.id, err = freeze(w, stream)
		if err != nil {
			return nil, err
		}
	}
	if err := put(w, c); err != nil {
		return nil, err
	}
	stream.Previous = c.IRI
	return c, put(w, stream)
}

// frozen returns contributions with baselines in the place of their streams.
func frozen(contributions []Contribution, baselines map[rdf.IRI]rdf.IRI) []Contribution {
	contributions = slices.Clone(contributions)
	for i := range contributions {
		c := &contributions[i]
		c.Configuration, c.Overrides = cmp.Or(baselines[c.Configuration], c.Configuration), cmp.Or(baselines[c.Overrides], c.Overrides)
		c.isBaseline = !baseurl.IsLocal(c.Configuration)
	}
	return contributions
}
