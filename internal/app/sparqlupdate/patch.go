package sparqlupdate

import (
	"context"
	"errors"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

// The limits of evaluating a patch, which reads one resource only.
const (
	maxPatchTime   = 5 * time.Second
	maxPatchMemory = 128 << 20
)

// A Patch is a request that has been evaluated on one resource.
type Patch struct {
	evaluation
	request *Request
	draft   *draft
}

// Patch evaluates the request on what a GET shows of a resource. That is both the default graph and the only named one.
func (r *Request) Patch(ctx context.Context, current *resource.Resource, base *baseurl.Base) (*Patch, error) {
	p := &Patch{evaluation: evaluation{base: base}, request: r, draft: newDraft(current.Subject(), current.Representation().Graph)}
	p.draft.resource = current
	shown := base.Publish(current.Representation())
	for i, t := range shown.Graph {
		shown.Graph[i] = r.asWritten(t)
	}
	p.overlay = sparql.NewOverlay(sparql.NewDataset(shown.Graph, map[rdf.IRI]rdf.Graph{shown.Subject.IRI(): shown.Graph}))
	limited, cancel := context.WithTimeout(ctx, maxPatchTime)
	defer cancel()
	err := p.run(limited, r, sparql.Options{MaxMemory: maxPatchMemory}, p)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		err = fault.UpdateTooSlow.With(maxPatchTime.String())
	}
	return p, err
}

// Store changes the resource. Of u it takes If and Action.
func (p *Patch) Store(w *resource.Writer, u resource.Update) (*resource.Resource, error) {
	current, err := w.GetForChange(p.draft.resource.IRI, u.If)
	if err != nil {
		return nil, err
	}
	if current.Version != p.draft.resource.Version {
		if p, err = p.request.Patch(w.Context, current, p.base); err != nil {
			return nil, err
		}
	}
	return w.Patch(current.IRI, u, p.draft.patch(true)) // so that a misspelt property is refused in a deletion too
}

func (p *Patch) delete(q rdf.Quad) error {
	q.Triple = p.draft.meant(p.request.asStored(q.Triple, p.draft), p.base)
	return p.set(q, false)
}

func (p *Patch) insert(quads []rdf.Quad) error {
	for _, q := range quads {
		if err := p.set(q, true); err != nil {
			return err
		}
	}
	return nil
}

func (p *Patch) set(q rdf.Quad, present bool) error {
	if !q.Graph.IsZero() && q.Graph != p.draft.name {
		return fault.PatchOfOtherGraph.With(q.Graph.String())
	}
	p.draft.set(q.Triple, present)
	p.show(p.request.asWritten(q.Triple), rdf.Term{}, present)
	p.show(p.request.asWritten(q.Triple), p.draft.name, present)
	return nil
}
