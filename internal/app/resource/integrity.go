package resource

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
)

// postponed holds the checks that a bulk write can make only at its end, since it
// does not read back its own changes and may bring a link before its target.
type postponed struct {
	written map[rdf.IRI]*shapes.Shape // of the resources that a link can depend on
	links   []promise
	noted   map[promisedLink]bool
	periods []period
	retimed map[rdf.IRI]bool // the resources whose stored periods no longer count
}

type promisedLink struct {
	property *shapes.Property
	target   rdf.Term
}

// A promise is a link to something that is yet to be written, and who has it.
type promise struct {
	promisedLink
	from rdf.IRI
}

// postponing returns a bulk write that ends with its checks.
func postponing(write func(*Writer) error) func(*Writer) error {
	return func(w *Writer) error {
		w.postponed = &postponed{written: map[rdf.IRI]*shapes.Shape{}, noted: map[promisedLink]bool{}, retimed: map[rdf.IRI]bool{}}
		if err := write(w); err != nil {
			return err
		}
		for _, link := range w.postponed.links {
			if err := w.checkTarget(link.promisedLink, w.postponed.written[link.target.IRI()]); err != nil {
				return atSubject(link.from, err)
			}
		}
		return w.checkPostponedPeriods()
	}
}

// knownAs returns what an import's message calls the resource.
func (e *edit) knownAs() rdf.IRI { return cmp.Or(e.old.Origin, e.old.IRI) }

// checkRules holds the resource to the rules that its shape states about other resources.
func (e *edit) checkRules() error {
	if e.postponed != nil && len(e.shape.Referring) > 0 {
		e.postponed.written[e.old.IRI] = e.shape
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
			if err := e.checkLink(promisedLink{p, target}); err != nil {
				return err
			}
		}
	}
	return e.checkPeriods()
}

func (e *edit) checkLink(link promisedLink) error {
	later, iri := e.postponed, link.target.IRI()
	switch {
	case link.target == e.self:
		return e.checkTarget(link, e.shape)
	case later == nil || !baseurl.IsLocal(iri):
	case later.noted[link]:
		return nil
	case later.written[iri] != nil:
		return e.checkTarget(link, later.written[iri])
	case !e.View.Taken(iri):
		later.noted[link], later.links = true, append(later.links, promise{link, e.knownAs()})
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

// checkTarget takes the shape of a link's target, which is nil if there is none to be seen.
func (w *Writer) checkTarget(link promisedLink, target *shapes.Shape) error {
	s, p := w.Catalog.Schema, link.property
	if target == nil {
		return fault.LinkToNothing.With(s.Name(p.Definition), s.Show(link.target))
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

// findAnywhere returns the resources that meet a condition, whoever may read
// them, since a rule holds across all projects.
func (r *Reader) findAnywhere(where query.Condition) ([]*Resource, error) {
	return r.findIn(r.all, where)
}

func (r *Reader) findIn(view *store.View, where query.Condition) (resources []*Resource, err error) {
	err = r.Timed(func(ctx context.Context) error {
		result, err := view.Find(ctx, query.Query{Where: where}, query.Page{})
		if err == nil {
			resources, err = r.ResourcesAt(result.Hits)
		}
		return err
	})
	return resources, err
}

// unlink removes the links that must not outlive a resource, in every project. It
// fails if one of them is required.
func (w *Writer) unlink(target *Resource) error {
	if len(target.Shape.Referring) == 0 {
		return nil
	}
	var linking query.Or
	for _, property := range target.Shape.Referring {
		linking = append(linking, query.Equals(property, target.Subject()))
	}
	referrers, err := w.findAnywhere(query.And{linking, query.Not{Condition: query.Is{target.IRI}}})
	for i := 0; i < len(referrers) && err == nil; i++ {
		err = newEdit(w, referrers[i]).forget(target)
	}
	return err
}

// WillDelete announces a resource that this write goes on to delete, or else fails.
// One that links to many such is then stored once, and not again for each.
func (w *Writer) WillDelete(r *Resource) {
	if w.doomed == nil {
		w.doomed = map[rdf.Term]bool{}
	}
	w.doomed[r.Subject()] = true
}

func (e *edit) forget(target *Resource) error {
	for _, property := range target.Shape.Referring {
		p, had := e.shape.Property(property), e.before.Values[property]
		if p == nil || !p.MustExist || !slices.Contains(had, target.Subject()) {
			continue
		}
		switch needed := p.Required && len(had) == 1; {
		case needed && e.scope.Has(e.project.Key):
			return fault.StillNeeded.With(Mention(target), Mention(e.old), e.project.Schema.Name(property))
		case needed:
			return fault.StillNeededUnseen.With(Mention(target))
		}
		left := slices.DeleteFunc(slices.Clone(had), func(v rdf.Term) bool { return v == target.Subject() || e.doomed[v] })
		if len(left) == 0 && p.Required { // so it is the last to be deleted that is refused
			left = slices.DeleteFunc(slices.Clone(had), func(v rdf.Term) bool { return v == target.Subject() })
		}
		e.after.Set(property, left...)
	}
	_, err := e.store(Update{})
	return err
}
