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
// resource than an RDF source, which is all that a collection creates.
func CheckInteractionModel(x *exchange.Exchange) error {
	for _, model := range InteractionModels(x) {
		if model != "Resource" && model != "RDFSource" {
			return fault.UnsupportedModel.With("ldp:" + model)
		}
	}
	return nil
}

// InteractionModels returns the local names of the LDP classes that the header Link gives as types.
func InteractionModels(x *exchange.Exchange) (models []string) {
	for _, line := range x.Request.Header["Link"] {
		for _, link := range linkValue.FindAllStringSubmatch(line, -1) {
			model, isLDP := strings.CutPrefix(link[1], vocab.LDP)
			relation := linkRelation.FindStringSubmatch(link[2])
			if isLDP && relation != nil && slices.Contains(strings.Fields(strings.ToLower(relation[1]+relation[2])), "type") {
				models = append(models, model)
			}
		}
	}
	return models
}
