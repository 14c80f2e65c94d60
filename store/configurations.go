package store

import (
	"context"
	"fmt"

	"oslcd/rdf"
	"oslcd/store/internal/engine"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// A ConfigurationID names a baseline or a stream.
type ConfigurationID = record.ConfigurationID

// The streams that every store has; see package record.
const (
	Main     = record.Main
	Metadata = record.Metadata
)

// A Configuration is a baseline or a stream of one project's records. A baseline is a stream as it
// was at one moment. A stream starts as a baseline, and then has changes of its own.
type Configuration struct {
	ID       ConfigurationID // later ones have greater IDs
	Project  string
	Baseline bool
	Parent   ConfigurationID // a baseline's stream, which may be Main, or the baseline that a stream starts as
	Version  uint64          // of the store, when the configuration was made
}

func configurationOf(c engine.Configuration) Configuration {
	return Configuration{c.ID, c.Project, c.Baseline, c.Parent, c.Version}
}

// AddBaseline freezes a stream of a project. It copies nothing: a record is copied when the stream
// next changes it. A configuration is never removed, and a bulk write cannot add one.
func (tx *Tx) AddBaseline(project string, stream ConfigurationID) (Configuration, error) {
	c, err := tx.tx.AddConfiguration(engine.Configuration{Project: project, Baseline: true, Parent: stream})
	return configurationOf(c), err
}

// AddStream starts a stream from a baseline. It copies nothing.
func (tx *Tx) AddStream(baseline ConfigurationID) (Configuration, error) {
	from, err := tx.Configuration(baseline)
	if err != nil {
		return Configuration{}, err
	}
	c, err := tx.tx.AddConfiguration(engine.Configuration{Project: from.Project, Parent: baseline})
	return configurationOf(c), err
}

// Configuration returns a configuration that was added, or ErrNotFound. Like a setting, it is in every scope.
func (v *View) Configuration(id ConfigurationID) (Configuration, error) {
	c, err := v.view.Configuration(id)
	return configurationOf(c), err
}

// At returns a view of the same transaction and scope with some configurations in the place of v's.
// There may be one for each project, and any other project is seen in its Main stream. Metadata must
// stand alone. Every read then has the versions that they select, in joins and orders too.
func (v *View) At(configurations ...ConfigurationID) (*View, error) {
	o, err := v.view.Overlay(configurations)
	if err != nil {
		return nil, err
	}
	at := &View{view: v.view, scope: v.scope}
	at.scope.Overlay = o
	return at, nil
}

// At is [View.At] for the same write. A change goes to the stream of its record's project, and
// returns ErrFrozen if that has a baseline there.
func (tx *Tx) At(configurations ...ConfigurationID) (*Tx, error) {
	view, err := tx.View.At(configurations...)
	if err != nil {
		return nil, err
	}
	return &Tx{View: view, tx: tx.tx}, nil
}

// current returns the view's scope, with the versions that a Tx has added since it was last used.
func (v *View) current() *eval.Scope {
	v.scope.Overlay = v.view.Current(v.scope.Overlay)
	return &v.scope
}

// Differences returns the IRIs of the records of which two views of one transaction do not have the
// same version, in order of creation. Two versions may still have the same triples. It reads no other
// record, so its cost grows with the result.
func (v *View) Differences(ctx context.Context, other *View) ([]rdf.IRI, error) {
	if other == nil || other.view != v.view {
		return nil, fmt.Errorf("%w: the views are not of one transaction", ErrInvalid)
	}
	concepts, err := v.view.Query().Differences(ctx, *v.current(), *other.current())
	if err != nil {
		return nil, err
	}
	iris := make([]rdf.IRI, len(concepts))
	for i, concept := range concepts {
		header, err := v.view.Packed(concept).Header()
		if err != nil {
			return nil, err
		}
		iris[i] = header.IRI
	}
	return iris, nil
}
