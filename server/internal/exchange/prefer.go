package exchange

import (
	"regexp"
	"slices"
	"strings"

	"oslcd/rdf"
)

var preferredParts = regexp.MustCompile(`(?i);\s*(include|omit)\s*=\s*(?:"([^"]*)"|([^\s;,]+))`)

// Includes reports whether the header Prefer asks for a representation that includes a part.
func (x *Exchange) Includes(part rdf.IRI) bool { return x.prefers("include", part) }

// Omits reports whether the header Prefer asks for a representation without a part.
func (x *Exchange) Omits(part rdf.IRI) bool { return x.prefers("omit", part) }

func (x *Exchange) prefers(parameter string, part rdf.IRI) bool {
	for _, preference := range x.Request.Header["Prefer"] {
		for _, match := range preferredParts.FindAllStringSubmatch(preference, -1) {
			if strings.EqualFold(match[1], parameter) && slices.Contains(strings.Fields(match[2]+match[3]), string(part)) {
				return true
			}
		}
	}
	return false
}
