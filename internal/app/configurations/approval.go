package configurations

import (
	"slices"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

func (m *recordMerge) isApproval(s slot) bool {
	return m.isState(s) && shapes.IsApprovalProperty(s.property)
}

// chooseApproval returns the side whose approval the record gets, which is the later one if both have
// changed it. That is no conflict, since the approval lapses when it is stored with another text.
func (m *recordMerge) chooseApproval() Side {
	side, ok := choose(func(a, b Side) bool {
		return !slices.ContainsFunc(shapes.ApprovalProperties[:], func(property rdf.IRI) bool {
			s := slot{m.latest.Subject(), property}
			return !equalValues(m.contents[a].values[s], m.contents[b].values[s])
		})
	})
	if ok {
		return side
	}
	source, _ := literal.ParseInstant(m.versions[Source].Value(terms.OwnApprovedAt).Value())
	target, _ := literal.ParseInstant(m.versions[Target].Value(terms.OwnApprovedAt).Value())
	if source.After(target) {
		return Source
	}
	return Target
}
