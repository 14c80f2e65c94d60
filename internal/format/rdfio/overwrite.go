package rdfio

import (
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
	var tally Tally
	var examples []*fault.Error
	namesStored := func(id nodeID) bool {
		n := &p.nodes[id]
		_, isLocal := resource.IdentifierOf(n.name.IRI())
		return isLocal && (n.exists || n.replaces) && n.shape != nil && !n.isRow
	}
	err := p.eachSubject(namesStored, func(id nodeID, d rdf.Description) error {
		n := &p.nodes[id]
		res, err := p.stored(n)
		if err != nil {
			return err
		}
		shape := n.shape
		if slices.Contains(d.Graph, rdf.Triple{Subject: n.name, Predicate: vocab.RDFType, Object: res.Shape.Class.Term()}) {
			shape = res.Shape // of several types, in whatever order
		}
		given := TraitsOf(d, shape)
		likeness, err := Compare(p.writer.Reader, given, res)
		if err != nil {
			return err
		}
		tally.Add(likeness)
		if likeness == Different {
			n.replaces = true
		}
		if likeness != Same && len(examples) < mostExamples {
			examples = append(examples, example(res, given))
		}
		return nil
	})
	if err != nil || p.options.Overwrite || !tally.Stops() {
		return err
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

func example(res *resource.Resource, given Traits) *fault.Error {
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
	return message.With(string(res.IRI), show(TraitsOf(res.Description(), res.Shape)), show(given))
}
