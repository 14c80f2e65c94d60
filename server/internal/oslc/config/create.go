package config

import (
	"cmp"
	"net/http"
	"strings"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/params"
	"oslcd/vocab"
)

// postContainer creates a member, or answers a query that comes as a form. No creation is slow
// enough for a 202.
func postContainer(x *exchange.Exchange) error {
	t, err := readTarget(x)
	if err != nil {
		return err
	}
	if content, err := x.Body(); err == nil && len(content) > 0 && x.ContentType() == exchange.FormType {
		if err := params.ReadQueryForm(x, exchange.RDFTypes); err != nil {
			return err
		}
		return getContainer(x)
	}
	if err := ldp.CheckInteractionModel(x); err != nil {
		return err
	}
	out, err := negotiate(x)
	if err != nil {
		return err
	}
	b, err := readBody(x, true)
	if err != nil {
		return err
	}
	made, err := containers[x.Route].create(x, t, b)
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(made.Validators().IRI))
	return send(out, http.StatusCreated, made)
}

func createComponent(x *exchange.Exchange, _ target, b body) (described, error) {
	var made configurations.Component
	err := x.Configurations.Write(x.Context(), x.Caller, func(w *resource.Writer) (err error) {
		made, err = configurations.AddComponent(w, b.text(vocab.DCIdentifier, ""), b.details(configurations.Details{}))
		return err
	})
	return made, err
}

func createBaseline(x *exchange.Exchange, t target, b body) (described, error) {
	d, err := b.draft()
	if err != nil {
		return nil, err
	}
	return x.Configurations.AddBaseline(x.Context(), x.Caller, x.BaseURL, t.configuration.IRI, d)
}

// createStream starts a stream from the target's baseline or, if it has none, makes a global one in its component.
func createStream(x *exchange.Exchange, t target, b body) (described, error) {
	d, err := b.draft()
	if err != nil {
		return nil, err
	}
	contributions, err := b.contributions()
	if err != nil {
		return nil, err
	}
	if t.configuration == nil {
		return x.Configurations.AddGlobalStream(x.Context(), x.Caller, x.BaseURL, t.component.Key, d, contributions)
	}
	return x.Configurations.AddStream(x.Context(), x.Caller, x.BaseURL, t.configuration.IRI, d, contributions)
}

// createInComponent makes a baseline of the stream that the body names, or else a stream.
func createInComponent(x *exchange.Exchange, t target, b body) (described, error) {
	create, property := createStream, terms.ConfigPreviousBaseline
	switch {
	case b.is(terms.ConfigBaselineClass) || !b.value(terms.ConfigBaselineOfStream).IsZero():
		create, property = createBaseline, terms.ConfigBaselineOfStream
	case b.value(property).IsZero():
		property = terms.ProvWasDerivedFrom
	}
	source, err := b.link(property)
	if err != nil {
		return nil, err
	} else if source == "" && property == terms.ConfigBaselineOfStream {
		return nil, fault.ConfigurationNeeds.With(nameOf(property))
	}
	component, err := b.link(terms.ConfigComponent)
	if err != nil {
		return nil, err
	} else if t.component.Project != nil {
		component = t.component.IRI()
	}
	err = x.Read(func(r *resource.Reader) (err error) {
		t, err = sourceIn(r, component, source)
		return err
	})
	if err != nil {
		return nil, err
	}
	return create(x, t, b)
}

// sourceIn returns the configuration that a new one is made from or, without that, its component.
func sourceIn(r *resource.Reader, component, source rdf.IRI) (t target, err error) {
	if source == "" {
		key, ok := strings.CutPrefix(string(component), configurations.ComponentsPath)
		if !ok {
			return t, fault.ConfigurationNeeds.With(nameOf(terms.ConfigComponent))
		}
		t.component.Project, err = r.Project(key)
		return t, err
	}
	t.configuration, err = configurations.Get(r, source)
	if err != nil {
		return t, err
	}
	if own := configurations.ComponentIRI(t.configuration.Project.Key); cmp.Or(component, own) != own {
		return t, fault.OtherComponent.With(string(source), string(component))
	}
	return t, nil
}
