package exchange

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"

	"oslcd/internal/fault"
)

// A mediaRange is one item of an Accept header.
type mediaRange struct {
	name    string // in lower case and without parameters, such as "text/*"
	quality float64
}

var acceptAnything = []mediaRange{{"*/*", 1}}

// acceptOneRDFType holds what most tools send, parsed.
var acceptOneRDFType = parseAccept(strings.Join(RDFTypes, ","))

// accepted returns what the client accepts, the best first. The parameter
// _mediaType, for those who cannot set headers, wins over Accept.
func (x *Exchange) accepted() []mediaRange {
	if x.accept != nil {
		return x.accept
	}
	// A plus that was not escaped arrives as a space.
	asked := cmp.Or(strings.ReplaceAll(x.Parameter("_mediaType"), " ", "+"), strings.Join(x.Request.Header["Accept"], ","))
	if at := slices.Index(RDFTypes, asked); at >= 0 {
		x.accept = acceptOneRDFType[at : at+1 : at+1]
	} else {
		x.accept = parseAccept(asked)
	}
	return x.accept
}

// Prefer makes the exchange go on as if the client had accepted only one media type.
func (x *Exchange) Prefer(mediaType string) { x.accept = parseAccept(mediaType) }

func parseAccept(header string) (ranges []mediaRange) {
	for item := range strings.SplitSeq(header, ",") {
		name, parameters, _ := strings.Cut(item, ";")
		r := mediaRange{strings.ToLower(strings.TrimSpace(name)), 1}
		if r.name == "*" || r.name == "/*" { // as Java and the Lyo suite write it
			r.name = "*/*"
		}
		for parameter := range strings.SplitSeq(parameters, ";") {
			if key, text, _ := strings.Cut(parameter, "="); strings.EqualFold(strings.TrimSpace(key), "q") {
				if q, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && q >= 0 {
					r.quality = min(q, 1)
				}
			}
		}
		if r.name != "" {
			ranges = append(ranges, r)
		}
	}
	if ranges == nil {
		return acceptAnything
	}
	slices.SortStableFunc(ranges, func(a, b mediaRange) int { return cmp.Compare(b.quality, a.quality) })
	return ranges
}

// specificity is 3, 2 or 1 if the range names a media type, its family or all, and else 0.
func (r mediaRange) specificity(mediaType string) int {
	switch {
	case r.name == mediaType:
		return 3
	case r.name == "*/*":
		return 1
	case strings.HasSuffix(r.name, "/*") && strings.HasPrefix(mediaType, r.name[:len(r.name)-1]):
		return 2
	}
	return 0
}

// Negotiate returns the offer that the client likes best. Among equals it takes
// the one that is named more exactly, then earlier in Accept, then earlier in offers.
func (x *Exchange) Negotiate(offers []string) (string, error) {
	ranges := x.accepted()
	if len(ranges) == 1 && ranges[0].quality > 0 && slices.Contains(offers, ranges[0].name) {
		return ranges[0].name, nil
	}
	best, bestRange, bestFit := "", 0, 0
	for _, offer := range offers {
		at, fit := 0, 0
		for i, r := range ranges {
			if s := r.specificity(offer); s > fit {
				at, fit = i, s
			}
		}
		if fit == 0 || ranges[at].quality == 0 {
			continue
		}
		if best == "" || cmp.Or(cmp.Compare(ranges[at].quality, ranges[bestRange].quality), fit-bestFit, bestRange-at) > 0 {
			best, bestRange, bestFit = offer, at, fit
		}
	}
	if best == "" {
		return "", fault.NoAcceptableFormat.With(strings.Join(offers, ", "))
	}
	return best, nil
}

// Names reports whether Accept names a media type that passes a test, rather
// than merely allowing it by a wildcard.
func (x *Exchange) Names(test func(mediaType string) bool) bool {
	return slices.ContainsFunc(x.accepted(), func(r mediaRange) bool { return r.quality > 0 && test(r.name) })
}

var languages = language.NewMatcher([]language.Tag{fault.English: language.English, fault.German: language.German})

// Language returns the language that the client would have messages in.
func (x *Exchange) Language() fault.Language {
	const longest = 256
	header := x.Header("Accept-Language")
	tags, _, err := language.ParseAcceptLanguage(header[:min(len(header), longest)])
	if _, index, confidence := languages.Match(tags...); err == nil && confidence != language.No {
		return fault.Language(index)
	}
	return fault.English
}

// WantsIndent reports whether the request asks for JSON that people can read.
func (x *Exchange) WantsIndent() bool { return x.Parameter("_pretty") == "true" }
