package core

import (
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

const (
	cmCatalog = catalogPath + "/cm"
	rmCatalog = catalogPath + "/rm"
	qmCatalog = catalogPath + "/qm"

	architectureDomain = "http://open-services.net/ns/am#"
)

// Some clients match these prefixes literally.
var rootServicesPrefixes = map[string]string{
	"rdf": vocab.RDF, "dc": vocab.DC, "oslc": vocab.OSLC, "oslc_cm": terms.CM1, "oslc_rm": terms.RM1, "oslc_rm2": vocab.RM,
	"oslc_draft": terms.OSLCDraft, "jfs": terms.JazzFoundation, "jd": terms.JazzDiscovery, "jp06": terms.JazzProcess, "trs": terms.TRS,
	"oslc_qm": terms.QM1, "oslc_config": terms.Config, "gc": terms.JazzGlobalConfig,
}

// addedCatalogs are the properties by which clients look for the domains that added shapes can bring.
var addedCatalogs = map[rdf.IRI]rdf.IRI{
	architectureDomain: architectureDomain + "amServiceProviders",
	terms.Auto:         terms.Auto + "autoServiceProviders",
}

// getRootServices serves the Jazz convention that most clients start from.
func getRootServices(x *exchange.Exchange) error {
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	var domains []rdf.IRI
	err = x.Read(func(r *resource.Reader) error {
		domains = domainsOf(r.Catalog.Schema)
		return nil
	})
	if err != nil {
		return err
	}
	d := response.NewDocument(rdf.IRI(x.Path).Term(), "")
	d.Add(vocab.DCTitle, rdf.String("oslcd"))
	d.Link(terms.CM1+"cmServiceProviders", cmCatalog)
	d.Link(terms.RM1+"rmServiceProviders", rmCatalog)
	d.Link(vocab.RM+"rmServiceProviders", rmCatalog)
	d.Link(terms.QM1+"qmServiceProviders", qmCatalog)
	d.Link(terms.ConfigServiceProviders, exchange.ConfigurationCatalogPath)
	d.Link(terms.JazzGlobalConfig+"globalConfigServiceProviders", exchange.ConfigurationCatalogPath)
	d.Link(terms.OSLCDraft+"serviceProviderCatalog", catalogPath)
	d.Link(terms.JazzProcess+"projectAreas", exchange.ProjectAreasPath)

	d.Add(terms.JazzFoundation+"oauthRealmName", rdf.String(exchange.Realm))
	d.Add(terms.JazzFoundation+"oauthDomain", rdf.String(x.BaseURL.Base()))
	d.Link(terms.JazzFoundation+"oauthRequestConsumerKeyUrl", exchange.ConsumerKeyPath)
	d.Link(terms.JazzFoundation+"oauthApprovalModuleUrl", exchange.ApprovalPath)
	d.Link(terms.JazzFoundation+"oauthRequestTokenUrl", exchange.RequestTokenPath)
	d.Link(terms.JazzFoundation+"oauthUserAuthorizationUrl", exchange.AuthorizePath)
	d.Link(terms.JazzFoundation+"oauthAccessTokenUrl", exchange.AccessTokenPath)

	// This is a separate catalog, since nesting one of those above would remove its rdf:resource
	// attribute.
	all := d.Child(terms.JazzDiscovery+"oslcCatalogs", vocab.OSLCServiceProviderCatalogClass, wellKnownCatalog)
	all.Link(vocab.OSLCDomain, vocab.CM)
	all.Link(vocab.OSLCDomain, vocab.RM)
	all.Link(vocab.OSLCDomain, vocab.QM)
	for _, domain := range domains {
		if property, ok := addedCatalogs[domain]; ok {
			d.Link(property, catalogPath)
			all.Link(vocab.OSLCDomain, domain)
		}
	}
	addFeed(d)
	out.Options.Prefixes, out.Options.Bare = rootServicesPrefixes, true
	return out.Send(http.StatusOK, *d.Description)
}

// addFeed names the Tracked Resource Set as its specification does, and in
// the nested node that Jazz's indexer looks for, whatever property leads there.
func addFeed(d response.Document) {
	d.Link(terms.TRSTrackedResourceSet, exchange.FeedPath)
	feed := d.Child(terms.JazzDiscovery+"trackedResourceSetProvider", terms.TRSTrackedResourceSetClass, "")
	feed.Link(terms.TRSTrackedResourceSet, exchange.FeedPath)
	feed.Add(vocab.DCTitle, rdf.String("oslcd resources"))
	feed.Link(vocab.DC+"type", vocab.CM)
	feed.Link(vocab.OSLCDomain, vocab.CM)
	feed.Link(vocab.OSLCDomain, vocab.RM)
	feed.Link(vocab.OSLCDomain, vocab.QM)
}
