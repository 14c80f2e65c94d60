package core

import (
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

const (
	cmCatalog = catalogPath + "/cm"
	rmCatalog = catalogPath + "/rm"

	architectureDomain = "http://open-services.net/ns/am#"
	automationDomain   = "http://open-services.net/ns/auto#"
	// One client takes a URL for a project's only if it holds this path.
	projectAreasPath = "/process/project-areas"
)

// Some clients match these prefixes literally.
var rootServicesPrefixes = map[string]string{
	"rdf": vocab.RDF, "dc": vocab.DC, "oslc": vocab.OSLC, "oslc_cm": terms.CM1, "oslc_rm": terms.RM1, "oslc_rm2": vocab.RM,
	"oslc_draft": terms.OSLCDraft, "jfs": terms.JazzFoundation, "jd": terms.JazzDiscovery, "jp06": terms.JazzProcess, "trs": terms.TRS,
}

// addedCatalogs are the properties by which clients look for the domains that added shapes can bring.
var addedCatalogs = map[rdf.IRI]rdf.IRI{
	vocab.QM:           "http://open-services.net/xmlns/qm/1.0/qmServiceProviders",
	architectureDomain: architectureDomain + "amServiceProviders",
	automationDomain:   automationDomain + "autoServiceProviders",
}

// getRootServices serves the Jazz convention that most clients start from.
func getRootServices(x *exchange.Exchange) error {
	a, err := negotiate(x)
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
	d := newDocument(rdf.IRI(x.Path).Term(), "")
	d.add(vocab.DCTitle, rdf.String("oslcd"))
	d.link(terms.CM1+"cmServiceProviders", cmCatalog)
	d.link(terms.RM1+"rmServiceProviders", rmCatalog)
	d.link(vocab.RM+"rmServiceProviders", rmCatalog)
	d.link(terms.OSLCDraft+"serviceProviderCatalog", catalogPath)
	d.link(terms.JazzProcess+"projectAreas", projectAreasPath)

	d.add(terms.JazzFoundation+"oauthRealmName", rdf.String(exchange.Realm))
	d.add(terms.JazzFoundation+"oauthDomain", rdf.String(x.Site.Base()))
	d.link(terms.JazzFoundation+"oauthRequestConsumerKeyUrl", exchange.ConsumerKeyPath)
	d.link(terms.JazzFoundation+"oauthApprovalModuleUrl", exchange.ApprovalPath)
	d.link(terms.JazzFoundation+"oauthRequestTokenUrl", exchange.RequestTokenPath)
	d.link(terms.JazzFoundation+"oauthUserAuthorizationUrl", exchange.AuthorizePath)
	d.link(terms.JazzFoundation+"oauthAccessTokenUrl", exchange.AccessTokenPath)

	// A catalog of its own, since nesting one of those above would take its rdf:resource away.
	all := d.child(terms.JazzDiscovery+"oslcCatalogs", vocab.OSLCServiceProviderCatalogClass, wellKnownCatalog)
	all.link(vocab.OSLCDomain, vocab.CM)
	all.link(vocab.OSLCDomain, vocab.RM)
	for _, domain := range domains {
		if property, ok := addedCatalogs[domain]; ok {
			d.link(property, catalogPath)
			all.link(vocab.OSLCDomain, domain)
		}
	}
	announceFeed(d)
	a.options.Prefixes, a.options.Bare = rootServicesPrefixes, true
	return a.send(http.StatusOK, *d.Description)
}

// announceFeed names the Tracked Resource Set as its specification does, and in
// the nested node that Jazz's indexer looks for, whatever property leads there.
func announceFeed(d document) {
	d.link(terms.TRSTrackedResourceSet, exchange.FeedPath)
	feed := d.child(terms.JazzDiscovery+"trackedResourceSetProvider", terms.TRSTrackedResourceSetClass, "")
	feed.link(terms.TRSTrackedResourceSet, exchange.FeedPath)
	feed.add(vocab.DCTitle, rdf.String("oslcd resources"))
	feed.link(vocab.DC+"type", vocab.CM)
	feed.link(vocab.OSLCDomain, vocab.CM)
	feed.link(vocab.OSLCDomain, vocab.RM)
}
