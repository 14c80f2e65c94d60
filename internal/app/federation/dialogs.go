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

// mostDocuments bounds the catalogs and providers that are read of one server.
const mostDocuments = 500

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
	v := visit{c, servers, server}
	offer, err := c.offers.get(ctx, c.limits, v.key(""), v.discover)
	return Offer{server, offer.Dialogs, err}
}

// A lead is a catalog or provider that is yet to be read, with the title that it was listed under.
type lead struct{ link, title string }

// discover reads from rootservices down to the providers, a level at a time.
func (v visit) discover(ctx context.Context) (offer Offer, failure error) {
	seen := map[string]bool{v.server.RootServices: true}
	var dialogs []Dialog
	for level := []lead{{link: v.server.RootServices}}; len(level) > 0; {
		var next []lead
		for _, f := range v.readAll(ctx, level) {
			if failure == nil {
				failure = f.err
			}
			for _, l := range f.leads {
				if seen[l.link] {
					continue
				}
				if len(seen) == mostDocuments {
					if failure == nil {
						failure = fault.ServerHasTooManyProjects.With(v.server.Name, strconv.Itoa(mostDocuments))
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
		failure = fault.ServerHasNoCatalog.With(v.server.Name, v.server.RootServices)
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

// A finding is the links and dialogs in one document.
type finding struct {
	leads   []lead
	dialogs []Dialog
	err     error
}

func (v visit) readAll(ctx context.Context, leads []lead) []finding {
	results := make([]finding, len(leads))
	var group errgroup.Group
	group.SetLimit(mostConnections / 2) // the rest are for previews
	for i, l := range leads {
		group.Go(func() error {
			results[i].err = guarded(func() error {
				g, err := v.read(ctx, l.link)
				results[i] = v.examine(g, l.title)
				return err
			})
			return nil
		})
	}
	_ = group.Wait() // each result has its own error
	return results
}

func (v visit) examine(g rdf.Graph, listedAs string) (f finding) {
	d := documentOf(g)
	for _, t := range g {
		if leadsOn(t.Predicate) {
			if link := v.own(t.Object); link != "" {
				f.leads = append(f.leads, lead{link, line(d.value(t.Object, vocab.DCTitle))})
			}
		} else if t.Predicate == vocab.OSLCService {
			provider := cmp.Or(line(d.value(t.Subject, vocab.DCTitle)), listedAs, v.server.Name)
			for node := range d[t.Object].Objects(t.Object, vocab.OSLCSelectionDialog) {
				if dialog, ok := v.dialog(d, node, provider); ok {
					f.dialogs = append(f.dialogs, dialog)
				}
			}
		}
	}
	return f
}

// leadsOn reports whether a property names a catalog or a provider. In
// rootservices each domain has one of its own, such as cmServiceProviders.
func leadsOn(property rdf.IRI) bool {
	return strings.HasPrefix(string(property), "http://open-services.net/") && strings.HasSuffix(string(property), "ServiceProviders") ||
		slices.Contains([]rdf.IRI{
			vocab.OSLCServiceProvider, vocab.OSLCServiceProviderCatalog,
			terms.OSLCDraft + "serviceProviderCatalog", terms.JazzDiscovery + "oslcCatalogs",
		}, property)
}

func (v visit) dialog(d document, node rdf.Term, provider string) (Dialog, bool) {
	frame := v.frame(d, node, vocab.OSLCDialog)
	if frame == nil {
		return Dialog{}, false
	}
	frame.URL, _, _ = strings.Cut(frame.URL, "#") // the embedding page names the protocol there
	dialog := Dialog{
		Server: v.server.Name, Origin: v.server.Origin(), Provider: provider,
		Label: line(d.value(node, vocab.OSLCLabel)), ResourceTypes: []rdf.IRI{}, Frame: *frame,
	}
	dialog.Title = cmp.Or(line(d.value(node, vocab.DCTitle)), dialog.Label, provider)
	for class := range d[node].Objects(node, vocab.OSLCResourceType) {
		if class.IsIRI() {
			dialog.ResourceTypes = append(dialog.ResourceTypes, class.IRI())
		}
	}
	return dialog, true
}
