package config

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// A body is a component or a configuration as a client sent it. Its subject may have any name.
type body struct {
	subject rdf.Term
	nodes   graphs.Nodes
}

// readBody reads the request's body. One that may be empty then says nothing.
func readBody(x *exchange.Exchange, mayBeEmpty bool) (body, error) {
	address := rdf.IRI(x.Path)
	empty := body{subject: address.Term(), nodes: graphs.Nodes{}}
	content, err := x.Body()
	if err != nil || mayBeEmpty && len(bytes.TrimSpace(content)) == 0 {
		return empty, err
	}
	g, err := x.ReadRDF(address, schema.Prefixes)
	if err != nil {
		return empty, err
	}
	d, err := resource.FindSubject(g, address, schema)
	if mayBeEmpty && errors.Is(err, fault.NoSubject) {
		return empty, nil
	}
	return body{d.Subject, graphs.NodesOf(d.Graph)}, err
}

func (b body) values(property rdf.IRI) []rdf.Term {
	return graphs.DistinctTerms(slices.Collect(b.nodes[b.subject].Objects(b.subject, property)))
}

func (b body) value(property rdf.IRI) rdf.Term { return b.nodes[b.subject].Object(b.subject, property) }

func (b body) is(class rdf.IRI) bool { return slices.Contains(b.values(vocab.RDFType), class.Term()) }

// text returns a value as plain text. Markup that is sent back as it was served leaves the old text as it is.
func (b body) text(property rdf.IRI, old string) string {
	v := b.value(property)
	if literal.IsMarkup(v) && literal.PlainText(v) == literal.PlainText(response.XMLText(old)) {
		return old
	}
	return literal.PlainText(v)
}

// link returns the IRI that a property may have, or "".
func (b body) link(property rdf.IRI) (rdf.IRI, error) {
	switch values := b.values(property); {
	case len(values) == 0:
		return "", nil
	case len(values) == 1 && values[0].IsIRI():
		return values[0].IRI(), nil
	}
	return "", fault.NeedsOneURI.With(nameOf(property))
}

func nameOf(property rdf.IRI) string {
	if property == terms.ProvWasDerivedFrom {
		return "prov:wasDerivedFrom"
	}
	return "oslc_config:" + naming.LocalName(property)
}

func (b body) details(old configurations.Details) configurations.Details {
	d := configurations.Details{Title: b.text(vocab.DCTitle, old.Title), Description: b.text(vocab.DCDescription, old.Description)}
	for _, tag := range b.values(vocab.DCSubject) {
		d.Tags = append(d.Tags, literal.PlainText(tag))
	}
	return d
}

func (b body) draft() (configurations.Draft, error) {
	if b.is(terms.ConfigChangeSetClass) {
		return configurations.Draft{}, fault.NoChangeSets
	}
	branch, err := b.link(terms.ConfigBranch)
	name := strings.TrimSpace(b.text(vocab.OSLCShortTitle, ""))
	return configurations.Draft{Name: name, AdjustName: true, Details: b.details(configurations.Details{}), Branch: branch}, err
}

func (b body) contributions() (all []configurations.Contribution, err error) {
	for _, node := range b.values(terms.ConfigContribution) {
		inline := body{node, b.nodes}
		c := configurations.Contribution{Order: inline.value(terms.ConfigContributionOrder).Value()}
		c.Configuration, err = inline.link(terms.ConfigConfiguration)
		if err != nil || c.Configuration == "" {
			return nil, fault.NeedsOneURI.With(nameOf(terms.ConfigConfiguration))
		}
		c.Overrides, err = inline.link(terms.ConfigOverrides)
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}
