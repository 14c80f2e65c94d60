package preview

import (
	"encoding/json"
	"encoding/xml"
	"io"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/terms"
	"oslcd/internal/format/spreadsheet"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/atom"
	"oslcd/server/internal/oslc/response"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	oslcType = "application/x-oslc-compact+xml"
	jazzType = "application/x-jazz-compact-rendering"
	jsonType = "application/json"
)

func isCompactType(mediaType string) bool { return mediaType == oslcType || mediaType == jazzType }

var (
	// At a resource's own URI the Compact competes with the resource, and wins where both are named alike.
	resourceTypes = slices.Concat([]string{oslcType, jazzType}, exchange.RDFTypes, page.MediaTypes, []string{atom.MediaType, spreadsheet.MediaType})
	compactTypes  = slices.Concat([]string{jsonType}, exchange.RDFTypes, []string{oslcType, jazzType})
)

// A compact has the members of Core 3.0's JSON. Its titles are HTML in every form.
type compact struct {
	Title        string `json:"title"`
	ShortTitle   string `json:"shortTitle"`
	Icon         string `json:"icon"`
	IconSrcSet   string `json:"iconSrcSet"`
	IconTitle    string `json:"iconTitle"`
	IconAltLabel string `json:"iconAltLabel"`
	Small        frame  `json:"smallPreview"`
	Large        frame  `json:"largePreview"`
}

type frame struct {
	Document string `json:"document"`
	Width    pixels `json:"hintWidth"`
	Height   pixels `json:"hintHeight"`
}

type pixels int

func (p pixels) String() string { return strconv.Itoa(int(p)) + "px" }

func (p pixels) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// asHTML leaves apostrophes alone, since some clients show a title as it comes.
var asHTML = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

func compactOf(x *exchange.Exchange, iri rdf.IRI, caption string, ref page.Ref) compact {
	icon, hover := x.URL(rdf.IRI(iconsPath+ref.Icon)), x.URL(iri)+hoverPath
	return compact{
		Title:        asHTML.Replace(caption),
		ShortTitle:   asHTML.Replace(ref.Identifier),
		Icon:         icon + "-16.png",
		IconSrcSet:   icon + "-16.png 16w, " + icon + "-32.png 32w, " + icon + ".svg 64w",
		IconTitle:    ref.Kind,
		IconAltLabel: ref.Kind,
		Small:        frame{x.InConfiguration(hover), 480, 240},
		Large:        frame{x.InConfiguration(hover + "?" + sizeParameter + "=large"), 600, 440},
	}
}

// getResource answers at a resource's own URI, if the client asks for its Compact there.
func getResource(x *exchange.Exchange) error {
	if mediaType := dialect.Favorite(x, resourceTypes); isCompactType(mediaType) {
		return sendCompact(x, mediaType)
	}
	mediaType, err := x.Negotiate(exchange.RDFTypes)
	if err != nil || !ldp.Includes(x, vocab.OSLCPreferCompact) || dialect.Of(x) == dialect.Browser {
		return exchange.ErrPass
	}
	return sendInlined(x, mediaType)
}

func getCompact(x *exchange.Exchange) error {
	mediaType, err := x.Negotiate(compactTypes)
	if err != nil {
		return err
	}
	return sendCompact(x, mediaType)
}

func sendCompact(x *exchange.Exchange, mediaType string) error {
	res, c, err := readCompact(x)
	if err != nil {
		return err
	}
	x.SetValidators(res)
	switch syntax := exchange.SyntaxOf(mediaType); {
	case mediaType == jazzType:
		return x.Send(http.StatusOK, mediaType, func(w io.Writer) error { return c.writeJazz(w, x.URL(res.IRI)) })
	case mediaType == oslcType: // whose clients look for it under the resource's own URI
		return response.Send(x, mediaType, rdf.RDFXML, c.describe(res.IRI))
	case syntax == rdf.OSLCJSON:
		return x.Send(http.StatusOK, mediaType, func(w io.Writer) error { return json.NewEncoder(w).Encode(c) })
	default:
		return response.Send(x, mediaType, syntax, c.describe(res.IRI+exchange.CompactSuffix))
	}
}

// sendInlined sends the Compact inside a minimal description of its resource. There is no
// ETag, which would invite a client to PUT that back as the whole.
func sendInlined(x *exchange.Exchange, mediaType string) error {
	res, c, err := readCompact(x)
	if err != nil {
		return err
	}
	address, syntax := res.IRI+exchange.CompactSuffix, exchange.SyntaxOf(mediaType)
	x.SetValidators(res)
	x.WithholdTag()
	x.Set("Preference-Applied", "return=representation")
	if syntax == rdf.OSLCJSON {
		return x.Send(http.StatusOK, mediaType, func(w io.Writer) error {
			return json.NewEncoder(w).Encode(map[string]compact{"compact": c})
		})
	}
	d := rdf.Description{Subject: res.Subject()}
	for class := range res.Graph.Objects(d.Subject, vocab.RDFType) {
		d.Graph.Add(d.Subject, vocab.RDFType, class)
	}
	d.Graph.Add(d.Subject, vocab.DCIdentifier, rdf.String(path.Base(string(res.IRI))))
	d.Graph.Add(d.Subject, vocab.OSLCCompact, address.Term())
	d.Graph = append(d.Graph, c.describe(address).Graph...)
	return response.Send(x, mediaType, syntax, d)
}

func (c compact) describe(iri rdf.IRI) rdf.Description {
	var g rdf.Graph
	node := iri.Term()
	g.Add(node, vocab.RDFType, vocab.OSLCCompactClass.Term())
	g.Add(node, vocab.DCTitle, rdf.String(c.Title))
	g.Add(node, vocab.OSLCShortTitle, rdf.String(c.ShortTitle))
	g.Add(node, vocab.OSLCIcon, rdf.IRI(c.Icon).Term())
	g.Add(node, vocab.OSLCIconSrcSet, rdf.String(c.IconSrcSet))
	g.Add(node, vocab.OSLCIconTitle, rdf.String(c.IconTitle))
	g.Add(node, vocab.OSLCIconAltLabel, rdf.String(c.IconAltLabel))
	add := func(property rdf.IRI, preview rdf.Term, f frame) {
		g.Add(node, property, preview)
		g.Add(preview, vocab.RDFType, vocab.OSLCPreviewClass.Term())
		g.Add(preview, vocab.OSLCDocument, rdf.IRI(f.Document).Term())
		g.Add(preview, vocab.OSLCHintWidth, rdf.String(f.Width.String()))
		g.Add(preview, vocab.OSLCHintHeight, rdf.String(f.Height.String()))
	}
	add(vocab.OSLCSmallPreview, rdf.Blank("small"), c.Small)
	add(vocab.OSLCLargePreview, rdf.Blank("large"), c.Large)
	return rdf.Description{Subject: node, Graph: g}
}

// writeJazz writes Jazz's compact rendering, which has its sizes in attributes and without units.
func (c compact) writeJazz(w io.Writer, about string) error {
	type link struct {
		Resource string `xml:"rdf:resource,attr"`
		Width    int    `xml:"jp:preferred_width,attr,omitempty"`
		Height   int    `xml:"jp:preferred_height,attr,omitempty"`
	}
	linkTo := func(f frame) link { return link{f.Document, int(f.Width), int(f.Height)} }
	if _, err := io.WriteString(w, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(w)
	encoder.Indent("", "  ")
	return encoder.Encode(struct {
		XMLName      xml.Name `xml:"jp:CompactRendering"`
		Jazz         string   `xml:"xmlns:jp,attr"`
		RDF          string   `xml:"xmlns:rdf,attr"`
		DC           string   `xml:"xmlns:dcterms,attr"`
		About        string   `xml:"rdf:about,attr"`
		Title        string   `xml:"dcterms:title"`
		Abbreviation string   `xml:"jp:abbreviation"`
		Icon         link     `xml:"jp:icon"`
		Small        link     `xml:"jp:smallPreview"`
		Large        link     `xml:"jp:largePreview"`
	}{
		Jazz: terms.JazzPresentation, RDF: vocab.RDF, DC: vocab.DC, About: about, Title: c.Title, Abbreviation: c.ShortTitle,
		Icon: link{Resource: c.Icon}, Small: linkTo(c.Small), Large: linkTo(c.Large),
	})
}
