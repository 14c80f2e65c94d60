package ldp

import (
	"strings"

	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// MemberProperties returns the properties by which a container lists its members,
// as far as the header Prefer wants them.
func MemberProperties(x *exchange.Exchange) []rdf.IRI {
	membership, containment := true, true
	if strings.Contains(strings.Join(x.Request.Header["Prefer"], ","), "return=representation") {
		minimal := Includes(x, vocab.LDPPreferMinimalContainer) || Includes(x, vocab.LDP+"PreferEmptyContainer")
		wanted := func(iri rdf.IRI) bool { return !Omits(x, iri) && (!minimal || Includes(x, iri)) }
		membership, containment = wanted(vocab.LDPPreferMembership), wanted(vocab.LDPPreferContainment)
		x.Set("Preference-Applied", "return=representation")
	}
	properties := make([]rdf.IRI, 0, 2)
	if membership {
		properties = append(properties, vocab.RDFSMember)
	}
	if containment {
		properties = append(properties, vocab.LDPContains)
	}
	return properties
}
