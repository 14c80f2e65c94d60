package shapes

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"

	model "oslcd/internal/shapes"
	"oslcd/rdf"
)

// A File is an RDF document with one or more oslc:ResourceShape nodes.
type File struct {
	// Name identifies the file in errors.
	Name string
	// Content is read to its end.
	Content io.Reader
	// Syntax is that of the content. The zero value means Turtle.
	Syntax rdf.Syntax
	// Base resolves relative IRIs. Without it they are syntax errors.
	Base rdf.IRI
}

var builtin = sync.OnceValues(func() (model.Source, error) { return model.ReadBuiltin(files) })

// Parse returns the schema of the built-in shapes and those in the files, if any. As
// with "oslcd shapes add", each file may add types and extend those before it.
//
// An error names the file and says what to change. It wraps the error of the
// [rdf.Reader] if the file could not be read.
func Parse(files ...File) (*Schema, error) {
	base, err := builtin()
	if err != nil {
		return nil, err
	}
	sources := make([]model.Source, len(files))
	for i, file := range files {
		if file.Content == nil {
			return nil, fmt.Errorf("shapes: the file %q has no Content", file.Name)
		}
		reader := rdf.NewReader(file.Content, cmp.Or(file.Syntax, rdf.Turtle), rdf.ReadOptions{Base: file.Base})
		if sources[i], err = model.ReadSource(file.Name, reader); err != nil {
			return nil, fmt.Errorf("reading %s: %w", file.Name, err)
		}
	}
	built, err := model.Build(base, sources, nil)
	if err != nil {
		return nil, plain(err)
	}
	for _, source := range sources {
		if err := source.CheckTerms(); err != nil {
			return nil, plain(err)
		}
	}
	return newSchema(built), nil
}

// plain returns an error with the same text, and none of the server's error types.
func plain(err error) error { return errors.New(err.Error()) }
