package web

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A scope is the requirements that a page traces.
type scope struct {
	address address
	listing listing.Listing
}

func projectScope(x *exchange.Exchange, project *catalog.Project) scope {
	in := catalog.Collection{Project: project, Shape: project.Schema.ByClass(vocab.RMRequirementClass)}
	return scope{addressOf(x, project.IRI()+page.TracePath), listing.Listing{In: in, Query: query.Query{Where: query.And{}}}}
}

// resourceScope returns the requirements that a collection holds, or that the
// changes of a release implement, in whatever project.
func resourceScope(x *exchange.Exchange, res *resource.Resource) (s scope, ok bool) {
	s = projectScope(x, res.Project)
	s.address.path, s.listing.In.Project = string(res.IRI)+page.TracePath, nil
	switch {
	case res.Shape.Is(vocab.RMRequirementCollectionClass):
		s.listing.Query.Where = query.Inverse{Property: vocab.RMUses, Where: query.Is{res.IRI}}
	case res.Shape.Is(vocab.OwnReleaseClass):
		s.listing.Query.Where = trace.Implementation.To(query.Equals(vocab.OwnRelease, res.Subject()))
	default:
		return s, false
	}
	return s, true
}

func (s scope) where(condition query.Condition) listing.Listing {
	l := s.listing
	l.Query.Where = query.And{l.Query.Where, condition}
	return l
}

// A coverageGroup is a subset of a scope's requirements, which a link can select by name.
type coverageGroup struct {
	name, label, tone string
	where             query.Condition
}

// The first four groups partition the requirements, and make the chart. The next three are the tiles.
var coverageGroups = func() []coverageGroup {
	implemented, tested := trace.Implementation.Covered(), trace.Validation.Covered()
	unimplemented, untested := query.Not{Condition: implemented}, query.Not{Condition: tested}
	return []coverageGroup{
		{"covered", "Change and test", "good", query.And{implemented, tested}},
		{"untested", "Change, no test", "warn", query.And{implemented, untested}},
		{"unimplemented", "Test, no change", "done", query.And{unimplemented, tested}},
		{"uncovered", "Neither", "bad", query.And{unimplemented, untested}},
		{"implemented", "with a change", "", implemented},
		{"tested", "with a test", "", tested},
		{"finished", "with all changes done", "", trace.Finished()},
		{"gaps", "Gaps", "", query.Or{unimplemented, untested}},
	}
}()

type coverage struct {
	Path  string
	Total int
	Chart chart
	Tiles []tile
	Gaps  choice
}

type tile struct {
	choice
	Percent int
}

func (s scope) coverage(r *resource.Reader) (*coverage, error) {
	counts := make([]choice, len(coverageGroups))
	for i, p := range coverageGroups {
		n, err := listing.Count(r, s.where(p.where))
		if err != nil {
			return nil, err
		}
		counts[i] = choice{Label: p.label, Tone: p.tone, Count: n, Path: s.address.with(showParameter, p.name).String()}
	}
	c := &coverage{Path: s.address.path, Total: counts[0].Count + counts[7].Count, Chart: chartOf(counts[:4]), Gaps: counts[7]}
	for _, count := range counts[4:7] {
		c.Tiles = append(c.Tiles, tile{count, 100 * count.Count / max(c.Total, 1)}) // rounded down, so that 100% means all
	}
	return c, nil
}
