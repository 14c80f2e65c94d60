package federation

import (
	"context"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Preview is what a page may show of a link into a registered server. Its
// texts are plain, and its URLs are that server's.
type Preview struct {
	Server       string `json:"server"`
	Title        string `json:"title"`
	ShortTitle   string `json:"shortTitle,omitempty"`
	Icon         string `json:"icon,omitempty"`
	SmallPreview *Frame `json:"smallPreview,omitempty"`
	LargePreview *Frame `json:"largePreview,omitempty"`
}

// Preview returns the preview of a link into one of the servers.
func (c *Client) Preview(ctx context.Context, servers Servers, link string) (Preview, error) {
	server := servers.ServerFor(link)
	if server == nil {
		return Preview{}, fault.NotOnARegisteredServer.With(link)
	}
	sc := c.clientFor(servers, server)
	return c.previews.get(ctx, c.limits, sc.key(link), func(ctx context.Context) (Preview, error) { return sc.preview(ctx, link) })
}

// preview asks for a Compact as Core 2.0 does, and then for the resource, which
// in Core 3.0 holds one or links to one. Failing that, it uses the resource's title.
func (sc serverClient) preview(ctx context.Context, link string) (Preview, error) {
	a, err := sc.get(ctx, link, http.Header{"Accept": {"application/x-oslc-compact+xml"}})
	if err != nil {
		return Preview{}, err
	}
	if g, err := sc.graph(a); err == nil {
		if p, ok := sc.compact(g); ok {
			return p, nil
		}
	}
	prefer := `return=representation; include="` + vocab.OSLC + `PreferCompact"`
	if a, err = sc.get(ctx, link, http.Header{"Accept": {rdfTypes}, "Prefer": {prefer}}); err != nil {
		return Preview{}, err
	}
	noPreview := fault.NothingToPreview.With(sc.server.Name, link)
	if a.status == http.StatusNotFound || a.status == http.StatusGone || a.status == http.StatusNotAcceptable {
		return Preview{}, noPreview
	}
	g, err := sc.graph(a)
	if err != nil {
		return Preview{}, err
	}
	if p, ok := sc.compact(g); ok {
		return p, nil
	}
	// A Compact that is named but cannot be read still leaves the title.
	if linked, err := sc.read(ctx, compactLink(a)); err == nil {
		if p, ok := sc.compact(linked); ok {
			return p, nil
		}
	}
	for _, subject := range [...]rdf.Term{rdf.IRI(link).Term(), rdf.IRI(a.url).Term()} {
		if title := plainLine(g.Object(subject, vocab.DCTitle)); title != "" {
			return Preview{Server: sc.server.Name, Title: title, ShortTitle: plainLine(g.Object(subject, vocab.OSLCShortTitle))}, nil
		}
	}
	return Preview{}, noPreview
}

// compact reads a graph's first oslc:Compact.
func (sc serverClient) compact(g rdf.Graph) (Preview, bool) {
	for node := range g.Subjects(vocab.RDFType, vocab.OSLCCompactClass.Term()) {
		d := documentOf(g)
		return Preview{
			Server:       sc.server.Name,
			Title:        compactText(d.value(node, vocab.DCTitle)),
			ShortTitle:   compactText(d.value(node, vocab.OSLCShortTitle)),
			Icon:         sc.ownURL(d.value(node, vocab.OSLCIcon)),
			SmallPreview: sc.frame(d, d.value(node, vocab.OSLCSmallPreview), vocab.OSLCDocument),
			LargePreview: sc.frame(d, d.value(node, vocab.OSLCLargePreview), vocab.OSLCDocument),
		}, true
	}
	return Preview{}, false
}

// compactText reads a Compact's title, which is HTML even where it is a plain string.
func compactText(term rdf.Term) string {
	if term.IsLiteral() && !literal.IsMarkup(term) {
		term = rdf.Typed(term.Value(), vocab.RDFHTML)
	}
	return plainLine(term)
}

var linkPattern = regexp.MustCompile(`<([^>]*)>([^<]*)`)

// compactLink returns where a response's Link header says its Compact is, or "".
func compactLink(a *httpResult) string {
	for _, link := range linkPattern.FindAllStringSubmatch(strings.Join(a.header.Values("Link"), ", "), -1) {
		base, _ := url.Parse(a.url) // which was requested
		if target, err := base.Parse(link[1]); err == nil && strings.Contains(link[2], string(vocab.OSLCCompactClass)) {
			return target.String()
		}
	}
	return ""
}
