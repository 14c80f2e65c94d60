package exchange

import (
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// A request names its configuration context by a parameter or else by a header. Each holds a URI, with
// or without angle brackets. An empty one counts as absent.
const (
	ContextParameter     = "oslc_config.context"
	jazzContextParameter = "vvc.configuration"
	contextHeader        = "Configuration-Context"
)

// configured is the configuration context of a request that names one.
type configured struct {
	named       rdf.IRI // in its stored form
	byParameter bool
	fixed       bool                           // by SetConfiguration
	context     *resource.ConfigurationContext // nil if err is set
	err         error
}

// Unversioned returns a protocol all of whose routes ignore the configuration context.
func Unversioned(p Protocol) Protocol {
	p.Routes = slices.Clone(p.Routes)
	for i := range p.Routes {
		p.Routes[i].Unversioned = true
	}
	return p
}

// UseConfiguration says whether the route that is to answer honours the request's configuration
// context. If it does, it resolves that, once, and returns why it cannot be used. The router calls it.
func (x *Exchange) UseConfiguration(versioned bool) error {
	x.versioned = versioned
	if !versioned || x.configured != nil && x.configured.fixed {
		return nil
	}
	named, byParameter, err := x.namedConfiguration()
	if named == "" {
		return err
	}
	if x.configured == nil || x.configured.named != named {
		c, err := x.Configurations.Resolve(x.Request.Context(), x.Caller, x.BaseURL, named)
		x.configured = &configured{named: named, context: c, err: err}
	}
	x.configured.byParameter = byParameter
	return x.configured.err
}

// namedConfiguration returns the configuration that the request names, or "".
func (x *Exchange) namedConfiguration() (named rdf.IRI, byParameter bool, err error) {
	var values []string
	if x.HasParameters() {
		for _, p := range x.Parameters() {
			if (p.Name == ContextParameter || p.Name == jazzContextParameter) && p.Value != "" {
				values = append(values, p.Value)
			}
		}
	}
	byParameter = values != nil
	if !byParameter {
		for _, line := range x.Request.Header[contextHeader] {
			values = append(values, strings.Split(line, ", ")...) // a proxy may join several headers
		}
	}
	for _, value := range values {
		switch iri := x.ConfigurationIRI(value); {
		case named == "":
			named = iri
		case iri != "" && iri != named:
			return "", false, fault.SeveralContexts.With(x.URL(named), x.URL(iri))
		}
	}
	return named, byParameter, nil
}

// ConfigurationIRI returns the stored form of a URI as a parameter or a header gives it.
func (x *Exchange) ConfigurationIRI(text string) rdf.IRI {
	text = strings.TrimSpace(text)
	if len(text) > 2 && text[0] == '<' && text[len(text)-1] == '>' {
		text = text[1 : len(text)-1]
	}
	return x.ConfigurationAt(x.BaseURL.Local(rdf.IRI(text)))
}

// Configuration returns the context in which the request reads and writes, or nil if there is none.
func (x *Exchange) Configuration() *resource.ConfigurationContext {
	if x.configured == nil || !x.versioned {
		return nil
	}
	return x.configured.context
}

// mayGoBackInTime reports whether the request is in a global stream, where a change of the
// contributions can select an older version. A date then says nothing of a client's copy.
func (x *Exchange) mayGoBackInTime() bool {
	c := x.Configuration()
	return c != nil && c.Global && !c.Baseline
}

// SetConfiguration makes the rest of the request read and write in a context, such as
// resource.Metadata, or for nil in none, whatever the request names. Call it before the first Read.
func (x *Exchange) SetConfiguration(c *resource.ConfigurationContext) {
	x.versioned = true
	x.configured = &configured{fixed: true, context: c}
	if c != nil {
		x.configured.named = c.IRI
	}
}

// InConfiguration returns a URL or a path that leads into the request's configuration without a header.
// It returns it as it is if the request has none, or if it names a configuration already, even an empty one.
func (x *Exchange) InConfiguration(address string) string {
	if x.configured == nil || !x.versioned || x.configured.named == "" || x.configured.err != nil {
		return address
	}
	address, fragment, hasFragment := strings.Cut(address, "#")
	_, query, _ := strings.Cut(address, "?")
	namesOne := func(pair string) bool {
		return strings.HasPrefix(pair, ContextParameter+"=") || strings.HasPrefix(pair, jazzContextParameter+"=")
	}
	if !slices.ContainsFunc(strings.Split(query, "&"), namesOne) {
		address = WithParameter(address, ContextParameter, "<"+x.URL(x.configured.named)+">")
	}
	if hasFragment {
		address += "#" + fragment
	}
	return address
}

// keepConfigurationInLocation makes a Location on this server lead into the request's configuration.
// A client that sends the header gets a new resource's plain URI, to which it will send the header too.
func (x *Exchange) keepConfigurationInLocation(status int) {
	if status < http.StatusMultipleChoices && !x.configured.byParameter {
		return
	}
	for _, name := range [...]string{"Location", "Content-Location"} {
		if location := x.Response.Header().Get(name); strings.HasPrefix(location, x.BaseURL.Base()+"/") || strings.HasPrefix(location, "/") {
			x.Set(name, x.InConfiguration(location))
		}
	}
}
