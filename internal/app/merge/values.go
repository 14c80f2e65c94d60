package merge

import (
	"cmp"
	"slices"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A shownValue is what a client saw, and the stored values that it stands for.
// There are several if they differ only in what the format does not show.
type shownValue struct {
	shown  rdf.Term
	stored []rdf.Term
}

// RestoreValues returns the values that a client means by those it sent for a
// property of a node, and the stored ones that the format did not show it.
func (f Format) RestoreValues(node rdf.Term, property rdf.IRI, had, sent []rdf.Term) (values, unseen []rdf.Term) {
	var seen []*shownValue
	byShown := map[rdf.Term]*shownValue{}
	for _, old := range had {
		t, ok := f.Shown(rdf.Triple{Subject: node, Predicate: property, Object: old})
		if !ok {
			unseen = append(unseen, old)
			continue
		}
		if byShown[t.Object] == nil {
			byShown[t.Object] = &shownValue{shown: t.Object}
			seen = append(seen, byShown[t.Object])
		}
		byShown[t.Object].stored = append(byShown[t.Object].stored, old)
	}
	if f.Literals != literal.Exact {
		addRounded(byShown, seen, sent)
		f.addEdited(byShown, seen, sent)
	}
	for _, v := range sent {
		if meant := byShown[v]; meant != nil {
			values = append(values, meant.stored...)
		} else {
			values = append(values, v)
		}
	}
	return values, unseen
}

// addRounded recognizes the numbers that a client has only passed through
// floating point, as JavaScript does with every number in JSON.
func addRounded(byShown map[rdf.Term]*shownValue, seen []*shownValue, sent []rdf.Term) {
	byFloat := map[float64]*shownValue{}
	for _, old := range seen {
		if number, _, ok := literal.AsFloat(old.shown); ok {
			byFloat[number] = old
		}
	}
	for _, v := range sent {
		if number, isShortest, ok := literal.AsFloat(v); ok && isShortest && byShown[v] == nil && byFloat[number] != nil {
			byShown[v] = byFloat[number]
		}
	}
}

// addEdited gives each new literal the language or datatype of the one that it was
// edited from. One that was added is a number, date or boolean if all others are.
func (f Format) addEdited(byShown map[rdf.Term]*shownValue, seen []*shownValue, sent []rdf.Term) {
	seen = slices.DeleteFunc(seen, func(old *shownValue) bool { return !old.stored[0].IsLiteral() })
	unchanged := map[rdf.Term]bool{}
	var edited []rdf.Term
	for _, v := range sent {
		unchanged[v] = true // some clients send the stored form
		if byShown[v] != nil {
			unchanged[byShown[v].stored[0]] = true
		}
	}
	stored := map[rdf.Term]bool{}
	var replaced []*shownValue
	for _, old := range seen {
		for _, v := range old.stored {
			stored[v] = true
		}
		if !slices.ContainsFunc(old.stored, func(v rdf.Term) bool { return unchanged[v] }) {
			replaced = append(replaced, old)
		}
	}
	for _, v := range sent {
		if v.IsLiteral() && byShown[v] == nil && !stored[v] {
			edited = append(edited, v)
		}
	}
	typical := typicalValue(seen)
	for i, origin := range pairEdits(edited, replaced) {
		origin = cmp.Or(origin, typical)
		if origin == nil {
			continue
		}
		meant := &shownValue{shown: edited[i]}
		for _, old := range origin.stored {
			meant.stored = append(meant.stored, f.withKindOf(old, origin.shown, edited[i]))
		}
		byShown[edited[i]] = meant
	}
}

// typicalValue returns the first of some values if all have one datatype, which is that of a number, a date or a boolean.
func typicalValue(values []*shownValue) *shownValue {
	if len(values) == 0 {
		return nil
	}
	datatype := values[0].stored[0].Datatype()
	differs := func(v *shownValue) bool { return len(v.stored) > 1 || v.stored[0].Datatype() != datatype }
	if kind := literal.KindOf(datatype); kind == literal.Text || kind == literal.Other || slices.ContainsFunc(values, differs) {
		return nil
	}
	return values[0]
}

func (f Format) withKindOf(stored, shown, sent rdf.Term) rdf.Term {
	switch sent.Datatype() {
	case vocab.XSDString:
		if shown.Datatype() == vocab.XSDString {
			return literal.Edited(stored, sent.Value(), f.Literals)
		}
	case vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble: // all that a JSON number can be
		return literal.EditedNumber(stored, sent, f.Literals)
	}
	return sent
}

// pairEdits returns the value that each new one was edited from, or nil.
// Those with the most text in common pair first, and otherwise order decides.
func pairEdits(edited []rdf.Term, replaced []*shownValue) []*shownValue {
	const mostCompared = 1024
	origins := make([]*shownValue, len(edited))
	if len(edited)*len(replaced) > mostCompared {
		copy(origins, replaced)
		return origins
	}
	type pair struct{ edited, replaced, common int }
	var pairs []pair
	for i, v := range edited {
		for j, old := range replaced {
			pairs = append(pairs, pair{i, j, commonEnds(v.Value(), old.shown.Value())})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return b.common - a.common })
	taken := make([]bool, len(replaced))
	for _, p := range pairs {
		if !taken[p.replaced] && origins[p.edited] == nil {
			origins[p.edited], taken[p.replaced] = replaced[p.replaced], true
		}
	}
	return origins
}

// commonEnds counts the bytes that two texts share at their start and their end.
func commonEnds(a, b string) int {
	shorter, start, end := min(len(a), len(b)), 0, 0
	for start < shorter && a[start] == b[start] {
		start++
	}
	for start+end < shorter && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	return start + end
}
