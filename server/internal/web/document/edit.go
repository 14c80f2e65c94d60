package document

import (
	"errors"
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/vocab"
)

// The parameters of an edit. Those of a resource's form, which one edit also has, begin with no underscore.
const (
	editParameter     = "_edit"
	keyParameter      = "_key"
	targetParameter   = "_target" // a resource
	kindParameter     = "_as"
	relationParameter = "_relation"
	placeParameter    = "_place"
	parentParameter   = "_parent" // at whose end something new goes, if someone has removed the place meanwhile
	titleParameter    = "title"
	textParameter     = "text"
	digestPrefix      = "_was."
)

var relations = map[string]documents.Relation{"": documents.LastIn, "last": documents.LastIn, "first": documents.FirstIn, "after": documents.After, "before": documents.Before}

func unknown(x *exchange.Exchange, parameter string) error {
	return fault.UnknownDocumentEdit.With(parameter + "=" + strconv.Quote(x.Parameter(parameter)))
}

func targetOf(x *exchange.Exchange) rdf.IRI {
	return x.BaseURL.Local(rdf.IRI(x.Parameter(targetParameter)))
}

func postEdit(x *exchange.Exchange) error {
	if err := x.RequireForm(); err != nil {
		return err
	}
	switch x.Parameter(editParameter) {
	case "save":
		return save(x)
	case "fields":
		return saveFields(x)
	}
	relation, ok := relations[x.Parameter(relationParameter)]
	if !ok {
		return unknown(x, relationParameter)
	}
	e := outlineEdit{x: x, key: x.Parameter(keyParameter), at: documents.Where{Relation: relation, Place: x.Parameter(placeParameter)}}
	err := form.Write(x, func(w *resource.Writer) (_ *resource.Resource, err error) {
		e.w = w
		if e.Editor, err = documents.Edit(w, x.ResourceIRI(), resource.Precondition{}); err != nil {
			return nil, err
		}
		return e.run()
	})
	if err != nil {
		return err
	}
	return sendJSON(x, http.StatusOK, answer{})
}

// An outlineEdit can be sent twice, since a script that has lost its connection cannot know whether
// the first arrived. So the script chooses the key of a new place, and says where a place is to be.
type outlineEdit struct {
	*documents.Editor
	x   *exchange.Exchange
	w   *resource.Writer
	key string
	at  documents.Where
}

// run returns the resource that it has made, or else the document.
func (e outlineEdit) run() (*resource.Resource, error) {
	if !naming.IsURLName(e.key) {
		return nil, unknown(e.x, keyParameter)
	}
	switch edit := e.x.Parameter(editParameter); {
	case edit == "move":
		return e.Document, e.Move(e.key, e.at)
	case edit == "kind":
		return e.Document, e.SetKind(e.key, documents.Kind(e.x.Parameter(kindParameter)))
	case edit == "remove":
		if err := e.Remove(e.key); !errors.Is(err, fault.PlaceGone) {
			return e.Document, err
		}
		return e.Document, nil
	case edit != "add" && edit != "reuse":
		return nil, unknown(e.x, editParameter)
	case e.w.IsTaken(places.IRI(e.Document.IRI, e.key)):
		return e.Document, nil
	case edit == "reuse":
		return e.Document, e.insert(targetOf(e.x))
	}
	created, err := e.create()
	if err != nil {
		return nil, err
	}
	return created, e.insert(created.IRI)
}

func (e outlineEdit) create() (*resource.Resource, error) {
	class := documents.Kind(e.x.Parameter(kindParameter)).Class()
	if class == "" {
		return nil, unknown(e.x, kindParameter)
	}
	body := rdf.Description{Subject: rdf.Blank("new")}
	if title, _ := form.TypedText(e.x, titleParameter); strings.TrimSpace(title.Text) != "" {
		body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String(strings.TrimSpace(title.Text)))
	}
	if text, _ := form.TypedText(e.x, textParameter); strings.TrimSpace(text.Text) != "" {
		term, err := text.Term(e.x, rdf.Term{}, "", "Text")
		if err != nil {
			return nil, err
		}
		body.Graph.Add(body.Subject, vocab.DCDescription, term)
	}
	return e.Create(class, body)
}

// insert puts something new as near to its spot as others have left possible.
func (e outlineEdit) insert(target rdf.IRI) (err error) {
	for _, at := range []documents.Where{e.at, {Place: e.x.Parameter(parentParameter)}, {}} {
		if err = e.InsertAs(e.key, at, target); !errors.Is(err, fault.PlaceGone) {
			break
		}
	}
	return err
}
