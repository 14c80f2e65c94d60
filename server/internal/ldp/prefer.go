package ldp

import (
	"regexp"
	"slices"
	"strings"

	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

var preferredParts = regexp.MustCompile(`(?i);\s*(include|omit)\s*=\s*(?:"([^"]*)"|([^\s;,]+))`)

// Includes reports whether the header Prefer asks for a representation that includes a part.
func Includes(x *exchange.Exchange, part rdf.IRI) bool { return prefers(x, "include", part) }

// Omits reports whether the header Prefer asks for a representation without a part.
func Omits(x *exchange.Exchange, part rdf.IRI) bool { return prefers(x, "omit", part) }

func prefers(x *exchange.Exchange, parameter string, part rdf.IRI) bool {
	for _, preference := range x.Request.Header["Prefer"] {
		for _, match := range preferredParts.FindAllStringSubmatch(preference, -1) {
			if strings.EqualFold(match[1], parameter) && slices.Contains(strings.Fields(match[2]+match[3]), string(part)) {
				return true
			}
		}
	}
	return false
}
