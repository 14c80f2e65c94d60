package federation

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Dialog is a selection dialog of a registered server. Its texts are plain,
// and its URL is that server's.
type Dialog struct {
	Server        string    `json:"server"`
	Origin        string    `json:"origin"`   // that its messages come from
	Provider      string    `json:"provider"` // the title of the project that it picks from
	Title         string    `json:"title"`
	Label         string    `json:"label,omitempty"`
	ResourceTypes []rdf.IRI `json:"resourceTypes"`
	Frame
}

// An Offer is the selection dialogs of one server, which the caller must not change.
type Offer struct {
	Server  *Server
	Dialogs []Dialog
	// Err is the first failure. Dialogs has what could be read despite it.
	Err error
}

// maxDocuments bounds the catalogs and providers that are read of one server.
const maxDocuments = 500

// Offers returns what each of the servers offers. One that fails or is slow does
// not keep the others from answering.
func (c *Client) Offers(ctx context.Context, servers Servers) []Offer {
	all := servers.All()
	offers := make([]Offer, len(all))
	var group sync.WaitGroup
	for i, server := range all {
		group.Go(func() { offers[i] = c.Offer(ctx, servers, server) })
	}
	group.Wait()
	return offers
}

// Offer returns what one of the servers offers.
func (c *Client) Offer(ctx context.Context, servers Servers, server *Server) Offer {
	sc := c.clientFor(servers, server)
	offer, err := c.offers.get(ctx, c.limits, sc.key(""), sc.discover)
	return Offer{server, offer.Dialogs, err}
}

// A documentLink is a catalog or provider that is yet to be read, with the title that it was listed under.
type documentLink struct{ link, title string }

// discover reads from rootservices down to the providers, a level at a time.
func (sc serverClient) discover(ctx context.Context) (offer Offer, failure error) {
	seen := map[string]bool{sc.server.RootServices: true}
	var dialogs []Dialog
	for level := []documentLink{{link: sc.server.RootServices}}; len(level) > 0; {
		var next []documentLink
		for _, f := range sc.readAll(ctx, level) {
			if failure == nil {
				failure = f.err
			}
			for _, l := range f.links {
				if seen[l.link] {
					continue
				}
				if len(seen) == maxDocuments {
					if failure == nil {
						failure = fault.ServerHasTooManyProjects.With(sc.server.Name, strconv.Itoa(maxDocuments))
					}
					break
				}
				seen[l.link] = true
				next = append(next, l)
			}
			dialogs = append(dialogs, f.dialogs...)
		}
		level = next
	}
	offer.Dialogs = distinctDialogs(dialogs)
	if failure == nil && len(seen) == 1 && len(offer.Dialogs) == 0 {
		failure = fault.ServerHasNoCatalog.With(sc.server.Name, sc.server.RootServices)
	}
	return offer, failure
}

// distinctDialogs keeps the first of the dialogs with the same URL and provider.
func distinctDialogs(dialogs []Dialog) (distinct []Dialog) {
	seen := map[string]bool{}
	for _, dialog := range dialogs {
		if key := dialog.URL + " " + dialog.Provider; !seen[key] {
			seen[key] = true
			distinct = append(distinct, dialog)
		}
	}
	return distinct
}

// A documentResult is the links and dialogs in one document.
type documentResult struct {
	links   []documentLink
	dialogs []Dialog
	err     error
}

func (sc serverClient) readAll(ctx context.Context, links []documentLink) []documentResult {
	results := make([]documentResult, len(links))
	var group errgroup.Group
	group.SetLimit(maxConnections / 2) // the rest are for previews
	for i, l := range links {
		group.Go(func() error {
			results[i].err = recoverPanic(func() error {
				g, err := sc.read(ctx, l.link)
				results[i] = sc.parseDocument(g, l.title)
				return err
			})
			return nil
		})
	}
	_ = group.Wait() // each result has its own error
	return results
}

func (sc serverClient) parseDocument(g rdf.Graph, listedAs string) (f documentResult) {
	d := documentOf(g)
	for _, t := range g {
		if isDiscoveryLink(t.Predicate) {
			if link := sc.ownURL(t.Object); link != "" {
				f.links = append(f.links, documentLink{link, plainLine(d.value(t.Object, vocab.DCTitle))})
			}
		} else if t.Predicate == vocab.OSLCService {
			provider := cmp.Or(plainLine(d.value(t.Subject, vocab.DCTitle)), listedAs, sc.server.Name)
			for node := range d[t.Object].Objects(t.Object, vocab.OSLCSelectionDialog) {
				if dialog, ok := sc.dialog(d, node, provider); ok {
					f.dialogs = append(f.dialogs, dialog)
				}
			}
		}
	}
	return f
}

// isDiscoveryLink reports whether a property names a catalog or a provider. In
// rootservices each domain has one of its own, such as cmServiceProviders.
func isDiscoveryLink(property rdf.IRI) bool {
	return strings.HasPrefix(string(property), "http://open-services.net/") && strings.HasSuffix(string(property), "ServiceProviders") ||
		slices.Contains([]rdf.IRI{
			vocab.OSLCServiceProvider, vocab.OSLCServiceProviderCatalog,
			terms.OSLCDraft + "serviceProviderCatalog", terms.JazzDiscovery + "oslcCatalogs",
		}, property)
}

func (sc serverClient) dialog(d document, node rdf.Term, provider string) (Dialog, bool) {
	frame := sc.frame(d, node, vocab.OSLCDialog)
	if frame == nil {
		return Dialog{}, false
	}
	frame.URL, _, _ = strings.Cut(frame.URL, "#") // the embedding page names the protocol there
	dialog := Dialog{
		Server: sc.server.Name, Origin: sc.server.Origin(), Provider: provider,
		Label: plainLine(d.value(node, vocab.OSLCLabel)), ResourceTypes: []rdf.IRI{}, Frame: *frame,
	}
	dialog.Title = cmp.Or(plainLine(d.value(node, vocab.DCTitle)), dialog.Label, provider)
	for class := range d[node].Objects(node, vocab.OSLCResourceType) {
		if class.IsIRI() {
			dialog.ResourceTypes = append(dialog.ResourceTypes, class.IRI())
		}
	}
	return dialog, true
}
