package outline

import (
	"oslcd/internal/app/documents"
	"oslcd/internal/app/places"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// describe returns the outline or, given its key, one place, with all that is below it. It has the
// type and the title of each target that the caller may read.
func describe(o *documents.Outline, key string) rdf.Description {
	document, entries := o.Document.IRI, o.Entries
	d := rdf.Description{Subject: places.IRI(document, key).Term()}
	if key == "" {
		d.Graph.Add(d.Subject, vocab.RDFType, terms.OwnOutlineClass.Term())
		d.Graph.Add(d.Subject, terms.OwnPartOf, document.Term())
		addList(&d.Graph, document, d.Subject, entries)
	} else {
		at := o.Index(key)
		entries = entries[at : at+1+entries[at].Below]
		d.Graph.Add(d.Subject, terms.OwnPartOf, document.Term())
	}
	described := map[rdf.IRI]bool{}
	for i, e := range entries {
		place := places.IRI(document, e.Key).Term()
		d.Graph.Add(place, vocab.RDFType, terms.OwnPlaceClass.Term())
		if e.Number != "" {
			d.Graph.Add(place, terms.OwnSectionNumber, rdf.String(e.Number))
		}
		d.Graph.Add(place, terms.OwnTarget, e.Target.Term())
		if e.Below > 0 {
			addList(&d.Graph, document, place, entries[i+1:i+1+e.Below])
		}
		if class := e.Kind.Class(); class != "" && !described[e.Target] {
			d.Graph.Add(e.Target.Term(), vocab.RDFType, class.Term())
		}
		if e.Title.IsLiteral() && !described[e.Target] {
			d.Graph.Add(e.Target.Term(), vocab.DCTitle, e.Title)
		}
		described[e.Target] = true
	}
	return d
}

// addList gives a node the list of the topmost of some entries.
func addList(g *rdf.Graph, document rdf.IRI, node rdf.Term, entries []documents.Entry) {
	property := terms.OwnPlaces
	for i := 0; i < len(entries); i += 1 + entries[i].Below {
		cell := rdf.Blank("c" + entries[i].Key)
		g.Add(node, property, cell)
		g.Add(cell, vocab.RDFFirst, places.IRI(document, entries[i].Key).Term())
		node, property = cell, vocab.RDFRest
	}
	g.Add(node, property, vocab.RDFNil.Term())
}
