package demo

import (
	"context"
	_ "embed"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
)

var (
	//go:embed document.ttl
	documentTurtle string
	//go:embed document.svg
	overviewPicture string
)

// place returns a place for the resource with an identifier, with those below it.
func place(identifier string, below ...*documents.Node) *documents.Node {
	return &documents.Node{Key: identifier, Target: resource.IRIOf(identifier), Children: below}
}

func outline() []*documents.Node {
	return []*documents.Node{
		place("H-1",
			place("H-2", place("N-1")),
			place("H-3", place("31"), place("32"), place("33"), place("34"))),
		place("H-4",
			place("H-5", place("35"), place("42"), place("36"), place("37")),
			place("H-6", place("40"), place("47"), place("48"))),
		place("H-7", place("N-2"), place("38"), place("39"), place("45"), place("46")),
		place("H-8", place("44"), place("41"), place("49")),
		place("H-9", place("43"), place("50")),
	}
}

// addSpecification arranges the requirements as a document, with a table and a picture.
func addSpecification(ctx context.Context, service *resource.Service) error {
	source := rdfio.Source{Name: "the demo's specification", Quads: rdf.NewReader(strings.NewReader(documentTurtle), rdf.Turtle, rdf.ReadOptions{})}
	if _, err := rdfio.Import(ctx, service, access.Operator, []rdfio.Source{source}, rdfio.Options{BaseURL: new(baseurl.Base)}); err != nil {
		return err
	}
	picture, err := service.Store().Upload(ctx, strings.NewReader(overviewPicture))
	if err != nil {
		return err
	}
	defer picture.Close()
	return service.Write(ctx, access.Operator, func(w *resource.Writer) error {
		note, err := w.Get(resource.IRIOf("N-1"))
		if err != nil {
			return err
		}
		if _, _, err := attachments.Put(w, note, attachments.File{Key: "overview", Name: "overview.svg", Content: picture}); err != nil {
			return err
		}
		editor, err := documents.Edit(w, resource.IRIOf("SPEC-1"), resource.Precondition{})
		if err != nil {
			return err
		}
		_, err = editor.Set(outline())
		return err
	})
}
