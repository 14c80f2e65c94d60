package rdfio

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/vocab"
)

// checkSameStore stops documents that have only their URIs in common with the
// resources that they would update or bring back. If the options say to overwrite
// those, it marks the ones to be replaced whole. A table has made this check itself.
func (p *plan) checkSameStore() error {
	const mostExamples = 3
	var runs []run
	for _, r := range p.runs {
		if n := &p.nodes[r.subject]; (n.exists || n.replaces) && n.shape != nil && n.iri == n.name.IRI() && !n.isRow {
			runs = append(runs, r)
		}
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.subject, b.subject) })
	var tally Tally
	var examples []*fault.Error
	for len(runs) > 0 {
		id := runs[0].subject
		n := &p.nodes[id]
		d := rdf.Description{Subject: n.name}
		for ; len(runs) > 0 && runs[0].subject == id; runs = runs[1:] {
			g, err := p.load(runs[0])
			if err != nil {
				return err
			}
			d.Graph = append(d.Graph, g...)
		}
		res, err := p.stored(n)
		if err != nil {
			return err
		}
		shape := n.shape
		if slices.Contains(d.Graph, rdf.Triple{Subject: n.name, Predicate: vocab.RDFType, Object: res.Shape.Class.Term()}) {
			shape = res.Shape // of several types, in whatever order
		}
		given, stored := TraitsOf(d, shape), TraitsOf(res.Description(), res.Shape)
		likeness := Compare(given, stored)
		tally.Add(likeness)
		if likeness == Different {
			n.replaces = true
		}
		if likeness != Same && len(examples) < mostExamples {
			examples = append(examples, example(res, given, stored))
		}
	}
	if p.options.Overwrite || !tally.Stops() {
		return nil
	}
	told := fault.AddOrOverwrite.With()
	for _, e := range slices.Backward(examples) {
		told = e.Because(told)
	}
	return fault.OtherStore.With(strconv.Itoa(tally.Unlike), strconv.Itoa(tally.Known)).Because(told)
}

// stored returns the resource that a node would update or bring back.
func (p *plan) stored(n *node) (*resource.Resource, error) {
	if n.exists {
		return p.writer.Get(n.iri)
	}
	return p.writer.Restorable(n.iri, "")
}

func example(res *resource.Resource, given, stored Traits) *fault.Error {
	show := func(t Traits) string {
		details := t.Shape.Title
		if t.Created != "" {
			details += ", " + Clip(t.Created)
		}
		return strconv.Quote(Clip(t.Title)) + " (" + details + ")"
	}
	message := fault.WouldReplace
	if res.Deleted {
		message = fault.WouldReplaceDeleted
	}
	return message.With(string(res.IRI), show(stored), show(given))
}
