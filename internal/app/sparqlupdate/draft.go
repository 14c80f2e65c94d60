package sparqlupdate

import (
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A draft is a record, or a subject that is new, with the changes so far.
type draft struct {
	name     rdf.Term           // its subject, which is also the name of its graph unless it is blank
	record   *record.Record     // nil if it is new
	resource *resource.Resource // nil unless the record is one
	kind     kind

	stored    rdf.Graph
	storedSet map[rdf.Triple]bool // of a large graph, once it is needed
	present   map[rdf.Triple]bool // has each triple that was deleted or inserted
	touched   rdf.Graph           // the keys of present, in order
	own       int                 // how many triples are about name
	emptied   bool                // all of those were gone at some point

	storedForm func(rdf.Triple) rdf.Triple // once it is needed
}

// A kind is what a draft is stored as. That of a new subject is known only after the last operation.
type kind uint8

const (
	foreignKind kind = iota
	resourceKind
	commentKind
	partKind  // any other part of a resource
	innerKind // a node of another record
)

func newDraft(name rdf.Term, stored rdf.Graph) *draft {
	d := &draft{name: name, stored: stored, present: map[rdf.Triple]bool{}}
	for _, t := range stored {
		if t.Subject == name {
			d.own++
		}
	}
	return d
}

func (d *draft) isStored(t rdf.Triple) bool {
	const few = 64 // a scan is then quicker than making a set
	if len(d.stored) <= few {
		return slices.Contains(d.stored, t)
	}
	if d.storedSet == nil {
		d.storedSet = graphs.SetOf(d.stored)
	}
	return d.storedSet[t]
}

func (d *draft) has(t rdf.Triple) bool {
	if present, changed := d.present[t]; changed {
		return present
	}
	return d.isStored(t)
}

func (d *draft) set(t rdf.Triple, present bool) {
	switch had := d.has(t); {
	case t.Subject != d.name || had == present:
	case present:
		d.own++
	default:
		d.own--
		d.emptied = d.emptied || d.own == 0
	}
	if _, changed := d.present[t]; !changed {
		d.touched = append(d.touched, t)
	}
	d.present[t] = present
}

// meant returns the triple that a client means by one to delete.
func (d *draft) meant(t rdf.Triple, base *baseurl.Base) rdf.Triple {
	if d.has(t) {
		return t
	}
	if lower := strings.ToLower(t.Object.Language()); lower != "" { // WHERE matches a language in any case
		sameButForCase := func(old rdf.Triple) bool {
			return old.Subject == t.Subject && old.Predicate == t.Predicate && old.Object.Value() == t.Object.Value() && strings.EqualFold(old.Object.Language(), lower)
		}
		if i := slices.IndexFunc(d.stored, sameButForCase); i >= 0 {
			return d.stored[i]
		}
	}
	if d.resource == nil {
		return t
	}
	if d.storedForm == nil {
		d.storedForm = d.resource.StoredForms(base)
	}
	return d.storedForm(t)
}

// isChildLink reports whether a triple is one that a resource can lose though it does not store it.
func (d *draft) isChildLink(t rdf.Triple) bool {
	return d.resource != nil && t.Subject == d.name && t.Predicate == vocab.OwnChild
}

// inserted returns the triples that the draft has because they were inserted.
func (d *draft) inserted() rdf.Graph {
	return slices.DeleteFunc(slices.Clone(d.touched), func(t rdf.Triple) bool { return !d.present[t] })
}

// graph returns all of the draft's triples.
func (d *draft) graph() rdf.Graph {
	return append(graphs.Without(d.stored, d.touched), d.inserted()...)
}

// patch returns the changes to the record. Unless all is set, it leaves out those that make no difference.
func (d *draft) patch(all bool) resource.Patch {
	p := resource.Patch{Replaces: d.emptied}
	for _, t := range d.touched {
		switch present := d.present[t]; {
		case present == d.isStored(t) && !d.isChildLink(t) && (!all || !present && t.Subject.IsBlank()) && (!present || !d.emptied):
		case present:
			p.Inserted = append(p.Inserted, t)
		default:
			p.Deleted = append(p.Deleted, t)
		}
	}
	return p
}
