package federation

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// MaxContributions is how many contributions a configuration may have, its own and theirs.
const MaxContributions = 1000

// A Configuration is a baseline or a stream of a registered server.
type Configuration struct {
	Title    string
	Baseline bool
	// Leaf says that it has no contributions, and can get none.
	Leaf bool
	// Acceptable says that its oslc_config:acceptedBy lets it contribute to a stream.
	Acceptable    bool
	Overrides     rdf.IRI
	Contributions []Contribution // in their order

	component rdf.IRI
	baselines string // the URL of a stream's container of them, or ""
}

// A Contribution is one of another server's global configuration. Its IRIs are absolute.
type Contribution struct {
	Configuration, Overrides rdf.IRI
	order                    string
}

// ttl keeps a stream only briefly, since its contributions decide which versions are read and written.
func (c Configuration) ttl(limits Limits) time.Duration {
	if c.Baseline {
		return 10 * limits.CacheTTL
	}
	return min(limits.CacheTTL, 2*time.Second)
}

// Configuration reads a baseline or a stream of one of the servers, through a cache. It
// returns fault.NoSuchConfiguration if the server has none at the link.
func (c *Client) Configuration(ctx context.Context, servers Servers, link string) (Configuration, error) {
	server := servers.ServerFor(link)
	if server == nil {
		return Configuration{}, fault.NotOnARegisteredServer.With(link)
	}
	sc := c.clientFor(servers, server)
	return c.configurations.get(ctx, c.limits, sc.key(link), func(ctx context.Context) (Configuration, error) { return sc.configuration(ctx, link) })
}

func (sc serverClient) configuration(ctx context.Context, link string) (Configuration, error) {
	a, err := sc.get(ctx, link, http.Header{"Accept": {rdfTypes}})
	if err != nil {
		return Configuration{}, err
	}
	if a.status == http.StatusNotFound || a.status == http.StatusGone {
		return Configuration{}, fault.NoSuchConfiguration.With(link)
	}
	g, err := sc.graph(a)
	if err != nil {
		return Configuration{}, err
	}
	d := documentOf(g)
	for _, node := range [...]rdf.Term{rdf.IRI(link).Term(), rdf.IRI(a.url).Term()} {
		is := func(class rdf.IRI) bool { return d[node].Has(node, vocab.RDFType, class.Term()) }
		if !is(terms.ConfigBaselineClass) && !is(terms.ConfigStreamClass) && !is(terms.ConfigConfigurationClass) && !is(terms.Config+"ChangeSet") {
			continue
		}
		c := Configuration{
			Title:    cmp.Or(plainLine(d.value(node, vocab.DCTitle)), link),
			Baseline: is(terms.ConfigBaselineClass), Overrides: d.value(node, terms.ConfigOverrides).IRI(), Contributions: d.contributions(node),
			component: d.value(node, terms.ConfigComponent).IRI(), baselines: sc.ownURL(d.value(node, terms.ConfigBaselines)),
		}
		if len(c.Contributions) > MaxContributions {
			return Configuration{}, fault.ServerAnswerUnreadable.With(sc.server.Name, link)
		}
		c.Leaf = len(c.Contributions) == 0 && (c.Baseline || d.value(node, terms.ConfigAccepts).IsZero())
		acceptedBy := func(class rdf.IRI) bool { return d[node].Has(node, terms.ConfigAcceptedBy, class.Term()) }
		c.Acceptable = acceptedBy(terms.ConfigConfigurationClass) || acceptedBy(terms.ConfigStreamClass)
		return c, nil
	}
	return Configuration{}, fault.NoSuchConfiguration.With(link)
}

func (d document) contributions(of rdf.Term) (all []Contribution) {
	for node := range d[of].Objects(of, terms.ConfigContribution) {
		if iri := d.value(node, terms.ConfigConfiguration).IRI(); iri != "" {
			all = append(all, Contribution{iri, d.value(node, terms.ConfigOverrides).IRI(), d.value(node, terms.ConfigContributionOrder).Value()})
		}
	}
	slices.SortFunc(all, func(a, b Contribution) int {
		return cmp.Or(strings.Compare(a.order, b.order), cmp.Compare(a.Configuration, b.Configuration))
	})
	return all
}

// AddBaseline has one of the servers make a baseline of a stream, and returns its URI.
// If the server answers with an activity, it waits for that, for up to twelve times the timeout.
func (c *Client) AddBaseline(ctx context.Context, servers Servers, stream, title string) (rdf.IRI, error) {
	of, err := c.Configuration(ctx, servers, stream)
	if err != nil {
		return "", err
	}
	sc := c.clientFor(servers, servers.ServerFor(stream))
	failed := fault.RemoteBaselineFailed.With(sc.server.Name, stream)
	if of.baselines == "" {
		return "", failed
	}
	ctx, cancel := context.WithTimeout(ctx, 12*c.limits.Timeout)
	defer cancel()
	var baseline string
	if err := recoverPanic(func() (err error) {
		baseline, err = sc.postBaseline(ctx, of, title)
		return err
	}); err != nil {
		return "", failed.Because(err)
	}
	made, err := c.Configuration(ctx, servers, baseline)
	if err != nil || !made.Baseline {
		return "", failed
	}
	return rdf.IRI(baseline), nil
}

// postBaseline returns the URL that the server names as the result, or "".
func (sc serverClient) postBaseline(ctx context.Context, of Configuration, title string) (string, error) {
	d := rdf.Description{Subject: rdf.Blank("baseline")}
	d.Graph.Add(d.Subject, vocab.RDFType, terms.ConfigBaselineClass.Term())
	d.Graph.Add(d.Subject, vocab.DCTitle, rdf.String(title))
	if of.component != "" {
		d.Graph.Add(d.Subject, terms.ConfigComponent, of.component.Term())
	}
	var body strings.Builder
	w := rdf.NewWriter(&body, rdf.RDFXML, rdf.WriteOptions{Prefixes: map[string]string{"dcterms": vocab.DC, "oslc_config": terms.Config}})
	if err := w.Write(d); err != nil {
		return "", err
	}
	if err := w.Close(); err != nil {
		return "", err
	}
	a, err := sc.send(ctx, of.baselines, http.Header{"Accept": {rdfTypes}, "Content-Type": {"application/rdf+xml"}}, body.String())
	if err != nil {
		return "", err
	}
	switch a.status {
	case http.StatusOK: // after a 303 to a baseline that exists
		return cmp.Or(sc.location(a), a.url), nil
	case http.StatusCreated:
		return sc.location(a), nil
	case http.StatusAccepted:
		return sc.awaitActivity(ctx, sc.location(a))
	}
	return "", fault.ServerFailed.With(sc.server.Name, of.baselines, strconv.Itoa(a.status))
}

// location returns a response's Location if that is one of the server's URLs, and else "".
func (sc serverClient) location(a *httpResult) string {
	base, _ := url.Parse(a.url) // which was requested
	target, err := base.Parse(a.header.Get("Location"))
	if err != nil || a.header.Get("Location") == "" {
		return ""
	}
	return sc.servers.urlWithin(sc.server, target.String())
}

// awaitActivity returns the URL that an oslc_config:Activity names when it has ended, or "".
func (sc serverClient) awaitActivity(ctx context.Context, link string) (string, error) {
	activity := rdf.IRI(link).Term()
	for pause := 50 * time.Millisecond; ; pause = min(2*pause, 2*time.Second) {
		g, err := sc.read(ctx, link)
		if err != nil {
			return "", err
		}
		if state := g.Object(activity, terms.AutoState).IRI(); state == terms.AutoComplete || state == terms.AutoCanceled {
			return sc.ownURL(g.Object(activity, terms.DCReferences)), nil
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}
