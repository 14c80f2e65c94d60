package ldp

import (
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

var (
	linkValue    = regexp.MustCompile(`<([^>]*)>((?:[^,"]|"[^"]*")*)`)
	linkRelation = regexp.MustCompile(`(?i);\s*rel\s*=\s*(?:"([^"]*)"|([^\s;]+))`)
)

// CheckInteractionModel refuses a POST whose header Link asks for another kind of LDP
// resource than an RDF source, which is all that is ever created.
func CheckInteractionModel(x *exchange.Exchange) error {
	for _, line := range x.Request.Header["Link"] {
		for _, link := range linkValue.FindAllStringSubmatch(line, -1) {
			model, isLDP := strings.CutPrefix(link[1], vocab.LDP)
			relation := linkRelation.FindStringSubmatch(link[2])
			if !isLDP || model == "Resource" || model == "RDFSource" || relation == nil {
				continue
			}
			if slices.Contains(strings.Fields(strings.ToLower(relation[1]+relation[2])), "type") {
				return fault.UnsupportedModel.With("ldp:" + model)
			}
		}
	}
	return nil
}
