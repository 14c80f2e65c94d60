package merge

import (
	"maps"
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An EditedNode is a blank node of a body, and the stored one that it was made from.
type EditedNode struct {
	sent, stored rdf.Term
	// same says that both stand for one thing. Otherwise the sent node takes only
	// the kinds of the stored one's values, and not the values that it did not show.
	same bool
}

// edits pairs the blank nodes that match no stored one exactly: a label by its link, and
// any other by its place below a named node, or below one that is paired here.
func (r recognition) edits(named []rdf.Term, body, stored rdf.Graph) (edits []EditedNode) {
	sentDone, storedDone := map[rdf.Term]bool{}, maps.Clone(r.taken)
	for node := range r.same {
		sentDone[node] = true
	}
	add := func(edit EditedNode) {
		if !sentDone[edit.sent] && !storedDone[edit.stored] {
			sentDone[edit.sent], storedDone[edit.stored], edits = true, true, append(edits, edit)
		}
	}
	labels := map[rdf.Triple]rdf.Term{}
	for _, t := range stored {
		if t.Predicate == vocab.RDFSubject && t.Subject.IsBlank() {
			link, _ := r.stored.nodes.Statement(t.Subject)
			labels[link] = t.Subject
		}
	}
	for _, t := range body {
		if t.Predicate == vocab.RDFSubject && t.Subject.IsBlank() {
			if link, ok := r.sent.nodes.Statement(t.Subject); ok && !labels[link].IsZero() {
				add(EditedNode{t.Subject, labels[link], true})
			}
		}
	}
	below := func(parent EditedNode) {
		sent, old := blankValues(r.sent.nodes[parent.sent], sentDone), blankValues(r.stored.nodes[parent.stored], storedDone)
		for _, property := range sent.Order {
			for _, edit := range r.alike(sent.Values[property], old.Values[property]) {
				edit.same = edit.same && parent.same
				add(edit)
			}
		}
	}
	for _, node := range named {
		below(EditedNode{node, node, true})
	}
	for i := 0; i < len(edits); i++ { //nolint:intrange // it grows
		below(edits[i])
	}
	return edits
}

// blankValues returns those values of one node's triples that are blank and not done with.
func blankValues(g rdf.Graph, done map[rdf.Term]bool) *graphs.Properties {
	found := &graphs.Properties{Values: map[rdf.IRI][]rdf.Term{}}
	for _, t := range g {
		if t.Object.IsBlank() && !done[t.Object] {
			found.Set(t.Predicate, append(found.Values[t.Predicate], t.Object)...)
		}
	}
	return found
}

// alike pairs the values of one property: the only sent one with the only stored one,
// or else those that alone share a value. A person of another name is somebody else.
// The rest pair by their order, which is too weak a reason to call them the same.
func (r recognition) alike(sent, stored []rdf.Term) (edits []EditedNode) {
	name := func(ns graphs.Nodes, node rdf.Term) string { return ns[node].Object(node, vocab.FOAFName).Value() }
	paired := map[rdf.Term]bool{}
	pair := func(node, old rdf.Term) {
		paired[node], paired[old] = true, true
		edits = append(edits, EditedNode{node, old, name(r.sent.nodes, node) == name(r.stored.nodes, old)})
	}
	if len(sent) == 1 && len(stored) == 1 {
		pair(sent[0], stored[0])
		return edits
	}
	sentHolders, storedHolders := holders(r.sent.nodes, sent), holders(r.stored.nodes, stored)
	for _, node := range sent {
		for _, t := range r.sent.nodes[node] {
			t.Subject = rdf.Term{}
			if len(sentHolders[t]) == 1 && len(storedHolders[t]) == 1 {
				pair(node, storedHolders[t][0])
				break
			}
		}
	}
	isPaired := func(node rdf.Term) bool { return paired[node] }
	sent, stored = slices.DeleteFunc(sent, isPaired), slices.DeleteFunc(stored, isPaired)
	for i := range min(len(sent), len(stored)) {
		edits = append(edits, EditedNode{sent[i], stored[i], false})
	}
	return edits
}

// holders returns which of some nodes have each value, by the triple without its subject.
func holders(ns graphs.Nodes, among []rdf.Term) map[rdf.Triple][]rdf.Term {
	holders := map[rdf.Triple][]rdf.Term{}
	for _, node := range among {
		for _, t := range ns[node] {
			t.Subject = rdf.Term{}
			holders[t] = append(holders[t], node)
		}
	}
	return holders
}
