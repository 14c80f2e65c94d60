package exchange

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"

	"oslcd/internal/base/fault"
)

// A MediaRange is one item of an Accept header.
type MediaRange struct {
	Name    string // in lower case and without parameters, such as "text/*"
	Quality float64
}

var acceptAnything = []MediaRange{{"*/*", 1}}

// acceptOneRDFType holds what most tools send, parsed.
var acceptOneRDFType = parseAccept(strings.Join(RDFTypes, ","))

// Accepted returns what the client accepts, the best first. The parameter
// _mediaType, for those who cannot set headers, wins over Accept. The caller must not
// modify the result.
func (x *Exchange) Accepted() []MediaRange {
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

var quoted = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)

func parseAccept(header string) (ranges []MediaRange) {
	if strings.Contains(header, `"`) { // a parameter, such as JSON-LD's profile, may hold separators
		header = quoted.ReplaceAllString(header, "")
	}
	for item := range strings.SplitSeq(header, ",") {
		name, parameters, _ := strings.Cut(item, ";")
		r := MediaRange{strings.ToLower(strings.TrimSpace(name)), 1}
		if r.Name == "*" || r.Name == "/*" { // as Java and the Lyo suite write it
			r.Name = "*/*"
		}
		for parameter := range strings.SplitSeq(parameters, ";") {
			if key, text, _ := strings.Cut(parameter, "="); strings.EqualFold(strings.TrimSpace(key), "q") {
				if q, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && q >= 0 {
					r.Quality = min(q, 1)
				}
			}
		}
		if r.Name != "" {
			ranges = append(ranges, r)
		}
	}
	if ranges == nil {
		return acceptAnything
	}
	slices.SortStableFunc(ranges, func(a, b MediaRange) int { return cmp.Compare(b.Quality, a.Quality) })
	return ranges
}

// How exactly a media range matches a media type, from least to most.
const (
	noMatch    = iota
	anyType    // */*
	anySubtype // such as text/*
	plainAlias // text/plain for N-Triples, which many clients list without wanting RDF
	exactType  // the media type itself
)

// specificity returns how exactly the range matches a media type.
func (r MediaRange) specificity(mediaType string) int {
	switch {
	case r.Name == mediaType:
		return exactType
	case r.Name == "*/*":
		return anyType
	case strings.HasSuffix(r.Name, "/*") && strings.HasPrefix(mediaType, r.Name[:len(r.Name)-1]):
		return anySubtype
	}
	return noMatch
}

// A match is how well a media type suits Accept. The zero value is no match.
type match struct {
	quality     float64
	specificity int
	position    int // of the range that decides
}

// compare orders by quality, and then by how exactly the type is named.
func (f match) compare(other match) int {
	return cmp.Or(cmp.Compare(f.quality, other.quality), f.specificity-other.specificity)
}

func (f match) beats(other match) bool {
	return cmp.Or(f.compare(other), other.position-f.position) > 0
}

// matchOf takes the quality of the most specific range that has the media type.
func (x *Exchange) matchOf(mediaType string) (found match) {
	for i, r := range x.Accepted() {
		if specificity := r.specificity(mediaType); specificity > found.specificity {
			found = match{r.Quality, specificity, i}
		}
	}
	if found.quality == 0 {
		return match{}
	}
	return found
}

// N-Triples had no media type but text/plain at first, and rdflib still asks for it so.
const nTriplesType, plainType = "application/n-triples", "text/plain"

// wireType returns the media type under which an offer is sent.
func (x *Exchange) wireType(offer string) string {
	if offer == nTriplesType {
		if plain := x.matchOf(plainType); plain.specificity == exactType && plain.compare(x.matchOf(offer)) > 0 {
			return plainType
		}
	}
	return offer
}

func (x *Exchange) bestOf(offers []string) (best string, bestMatch match) {
	for _, offer := range offers {
		label := x.wireType(offer)
		f := x.matchOf(label)
		if label != offer {
			f.specificity = plainAlias
		}
		if f.beats(bestMatch) {
			best, bestMatch = offer, f
		}
	}
	return best, bestMatch
}

// Negotiate returns the offer that the client prefers. Among equals it takes the one that is
// named more exactly, then earlier in Accept, then earlier in offers.
func (x *Exchange) Negotiate(offers []string) (string, error) {
	ranges := x.Accepted()
	if len(ranges) == 1 && ranges[0].Quality > 0 && slices.Contains(offers, ranges[0].Name) {
		return ranges[0].Name, nil
	}
	if best, _ := x.bestOf(offers); best != "" {
		return best, nil
	}
	return "", fault.NoAcceptableFormat.With(strings.Join(offers, ", "))
}

// Prefers reports whether the client gives one of some offers a higher quality than
// any of the others, or names it more exactly. It decides between protocols.
func (x *Exchange) Prefers(offers, others []string) bool {
	_, a := x.bestOf(offers)
	_, b := x.bestOf(others)
	return a.compare(b) > 0
}

// Names reports whether Accept names a media type that passes a test, rather
// than merely allowing it by a wildcard.
func (x *Exchange) Names(test func(mediaType string) bool) bool {
	return slices.ContainsFunc(x.Accepted(), func(r MediaRange) bool { return r.Quality > 0 && test(r.Name) })
}

var languages = language.NewMatcher([]language.Tag{fault.English: language.English, fault.German: language.German})

// Language returns the language that the client prefers for messages.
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
