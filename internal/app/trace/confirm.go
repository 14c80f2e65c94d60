package trace

import (
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/store/record"
)

// Confirm records that a trace link still holds, so that it is not suspect until
// its upstream end, which iri names, changes again. It changes neither end.
func Confirm(w *resource.Writer, iri rdf.IRI, condition resource.Precondition, other rdf.Term) error {
	upstream, err := w.GetForChange(iri, condition)
	if err != nil {
		return err
	}
	if suspect, err := IsSuspect(w.Reader, upstream, other); err != nil || !suspect {
		return err
	}
	return newConfirmer(w).put(upstream, other.IRI(), upstream.Version)
}

// ConfirmAll confirms links that an earlier read has found, as they were then: one whose upstream
// end has changed again stays suspect. The caller must be allowed to change every upstream end.
func ConfirmAll(w *resource.Writer, links []Suspect) error {
	c := newConfirmer(w)
	var rec record.Record
	for _, link := range links {
		upstream, err := w.Head(&rec, link.Upstream)
		if err != nil {
			return err
		}
		if err := w.MayChange(upstream); err != nil {
			return err
		}
		if err := c.put(upstream, link.Downstream, min(link.Changed, upstream.Version)); err != nil {
			return err
		}
	}
	return nil
}

// Confirmable returns those of some suspect links that the caller may confirm.
func Confirmable(r *resource.Reader, links []Link) []Link {
	mayWrite := map[string]bool{}
	for _, project := range r.Projects() {
		mayWrite[project.Key] = r.MayWrite(project) == nil
	}
	return slices.DeleteFunc(slices.Clone(links), func(l Link) bool { return !mayWrite[l.Upstream.Project] })
}
