package resource

import (
	"cmp"
	"strings"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// deferredChecks holds the checks that a bulk write can make only at its end, since it
// does not read back its own changes and may bring a link before its target.
type deferredChecks struct {
	written         map[rdf.IRI]*shapes.Shape // of the resources that a link can depend on
	links           []pendingLink
	noted           map[requiredLink]bool
	periods         []period
	replacedPeriods map[rdf.IRI]bool // the resources whose stored periods no longer count
}

// A requiredLink is a value of a property whose targets must exist.
type requiredLink struct {
	property *shapes.Property
	target   rdf.Term
}

// A pendingLink is a link to something that is not written yet, and the resource that has it.
type pendingLink struct {
	requiredLink
	from rdf.IRI
}

// withDeferredChecks wraps a bulk write so that it ends with its deferred checks.
func withDeferredChecks(write func(*Writer) error) func(*Writer) error {
	return func(w *Writer) error {
		w.deferred = &deferredChecks{written: map[rdf.IRI]*shapes.Shape{}, noted: map[requiredLink]bool{}, replacedPeriods: map[rdf.IRI]bool{}}
		if err := w.withPendingOutlines(func() error { return write(w) }); err != nil {
			return err
		}
		for _, link := range w.deferred.links {
			if err := w.checkTarget(link.requiredLink, w.deferred.written[link.target.IRI()]); err != nil {
				return atSubject(link.from, err)
			}
		}
		return w.checkDeferredPeriods()
	}
}

// nameInMessages returns what an import's message calls the resource.
func (e *edit) nameInMessages() rdf.IRI { return cmp.Or(e.old.Origin, e.old.IRI) }

// checkRules checks the rules that its shape states about other resources.
func (e *edit) checkRules() error {
	if e.deferred != nil && len(e.shape.Referring) > 0 {
		e.deferred.written[e.old.IRI] = e.shape
	}
	for _, p := range e.shape.Properties {
		if !p.MustExist || !e.changed(p.Definition) {
			continue
		}
		had := graphs.SetOf(e.before.Values[p.Definition])
		for _, target := range e.after.Values[p.Definition] {
			if had[target] {
				continue
			}
			if err := e.checkLink(requiredLink{p, target}); err != nil {
				return err
			}
		}
	}
	return e.checkPeriods()
}

func (e *edit) checkLink(link requiredLink) error {
	deferred, iri := e.deferred, link.target.IRI()
	switch {
	case link.target == e.self:
		return e.checkTarget(link, e.shape)
	case deferred == nil || !baseurl.IsLocal(iri):
	case deferred.noted[link]:
		return nil
	case deferred.written[iri] != nil:
		return e.checkTarget(link, deferred.written[iri])
	case !e.View.Taken(iri):
		deferred.noted[link] = true
		deferred.links = append(deferred.links, pendingLink{link, e.nameInMessages()})
		return nil
	}
	target, err := e.Get(iri)
	if IsAbsent(err) {
		return e.checkTarget(link, nil)
	} else if err != nil {
		return err
	}
	return e.checkTarget(link, target.Shape)
}

// checkTarget takes the shape of a link's target, which is nil if it is missing or hidden.
func (w *Writer) checkTarget(link requiredLink, target *shapes.Shape) error {
	s, p := w.Catalog.Schema, link.property
	if target == nil {
		return fault.LinkTargetMissing.With(s.Name(p.Definition), s.Show(link.target))
	}
	if p.Admits(target) {
		return nil
	}
	wanted := make([]string, len(p.Range))
	for i, class := range p.Range {
		wanted[i] = s.Name(class)
	}
	return fault.LinkToWrongType.With(s.Name(p.Definition), s.Show(link.target), s.Name(target.Class), strings.Join(wanted, ", "))
}

func atSubject(subject rdf.IRI, err error) error {
	return fault.AtSubject.With("<" + string(subject) + ">").Because(err)
}
