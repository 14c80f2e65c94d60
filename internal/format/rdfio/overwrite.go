package rdfio

import (
	"slices"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/vocab"
)

// recognizeAndCompare recognizes some nodes that have local URIs. It stops documents that have only
// their URIs in common with the resources that they would update or restore. If the options say
// to overwrite those, it marks the ones to be replaced whole.
func (p *plan) recognizeAndCompare(wanted []bool) error {
	const maxExamples = 3
	var tally SimilarityCounts
	var examples []*fault.Error
	err := p.eachSubject(func(id nodeID) bool { return wanted[id] }, func(id nodeID, d rdf.Description) error {
		n := &p.nodes[id]
		res, err := p.recognizeNode(n)
		if res == nil {
			return err
		}
		shape := n.shape
		if slices.Contains(d.Graph, rdf.Triple{Subject: n.name, Predicate: vocab.RDFType, Object: res.Shape.Class.Term()}) {
			shape = res.Shape // of several types, in whatever order
		}
		given := traitsOf(d, shape)
		similarity, err := Compare(p.writer.Reader, given, res)
		if err != nil {
			return err
		}
		tally.Add(similarity)
		if similarity == Different {
			n.replaces = true
		}
		if similarity != Same && len(examples) < maxExamples {
			examples = append(examples, example(res, given))
		}
		return nil
	})
	if err != nil || p.options.Overwrite || !tally.LooksUnrelated() {
		return err
	}
	cause := fault.AddOrOverwrite.With()
	for _, e := range slices.Backward(examples) {
		cause = e.Because(cause)
	}
	return fault.OtherStore.With(strconv.Itoa(tally.Dissimilar), strconv.Itoa(tally.Total)).Because(cause)
}

func example(res *resource.Resource, given Traits) *fault.Error {
	show := func(t Traits) string {
		details := t.Shape.Title
		if t.Created != "" {
			details += ", " + Truncate(t.Created)
		}
		return strconv.Quote(Truncate(t.Title)) + " (" + details + ")"
	}
	message := fault.WouldReplace
	if res.Deleted {
		message = fault.WouldReplaceDeleted
	}
	return message.With(string(res.IRI), show(traitsOf(res.Description(), res.Shape)), show(given))
}
