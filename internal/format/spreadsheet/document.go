package spreadsheet

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

func (im *importer) collections() catalog.Collection {
	return catalog.Collection{Project: im.project, Shape: im.project.Schema.ByClass(vocab.RMRequirementCollectionClass)}
}

// findDocument finds the document that an earlier import made of a sheet's rows, whatever the file was called then.
func (im *importer) findDocument(s *Sheet) error {
	var stored []rdf.Term
	for _, row := range s.Rows {
		if row.stored != nil {
			stored = append(stored, row.stored.Subject())
		}
	}
	if s.outline == nil || stored == nil {
		return nil
	}
	in := im.collections()
	found, _, err := listing.Find(im.Reader, listing.Listing{In: in, Query: query.Query{Where: query.Equals(vocab.RMUses, stored...)}})
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(s.Rows, func(row *Row) bool { return row.stored != nil && !isText(row.stored.Shape) }) { // which are no members
		if found, _, err = listing.Find(im.Reader, listing.Listing{In: in}); err != nil {
			return err
		}
	}
	best := 0
	for _, collection := range found {
		if !strings.HasPrefix(string(collection.Origin), string(originOf(in, "document:"))) {
			continue
		}
		outline, err := documents.Read(im.Reader, collection.IRI)
		if err != nil {
			return err
		}
		shared := len(slices.DeleteFunc(slices.Clone(outline.Entries), func(e documents.Entry) bool { return im.targets.rowsBySubject[e.Target].sheet != s }))
		if shared > best {
			best, s.Document, s.oldOutline = shared, collection.IRI, outline.Entries
		}
	}
	return nil
}

// storeDocument stores the outline of a sheet's rows, in a new collection unless they have one.
func (im *importer) storeDocument(w *resource.Writer, s *Sheet) error {
	nodes := s.outlineNodes()
	if len(nodes) == 0 {
		return nil
	}
	if s.Document == "" {
		if err := im.createDocument(w, s, nodes); err != nil {
			return err
		}
	} else if 2*len(s.Rows) < len(s.oldOutline) {
		s.note("", fault.NotePartOfDocument, naming.LocalName(s.Document))
		return nil
	}
	s.note("", fault.NoteDocument, naming.LocalName(s.Document))
	_, err := documents.Import(w, im.project, s.Document, withEntries(nodes, s.oldOutline))
	return err
}

func (im *importer) createDocument(w *resource.Writer, s *Sheet, nodes []*documents.Node) error {
	isUsed := func(iri rdf.IRI) bool {
		return !w.IsFree(iri) || slices.ContainsFunc(im.sheets, func(other *Sheet) bool {
			return other.Document == iri || slices.ContainsFunc(other.Rows, func(row *Row) bool { return row.IRI == iri })
		})
	}
	// Its identifier takes no number that a later row may want.
	iri := resource.IRIOf("DOC-1")
	for n := 2; isUsed(iri); n++ {
		iri = resource.IRIOf("DOC-" + strconv.Itoa(n))
	}
	s.Document = iri
	body, name := rdf.Description{Subject: iri.Term()}, filepath.Base(strings.TrimSuffix(s.Name, ".gz"))
	body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String(cmp.Or(strings.Trim(strings.TrimSuffix(name, filepath.Ext(name)), " -."), "Imported document")))
	for _, member := range documents.Members(nodes) {
		body.Graph.Add(body.Subject, vocab.RMUses, member.Term())
	}
	in := im.collections()
	_, _, err := w.Import(resource.ImportRequest{In: in, IRI: iri, Origin: originOf(in, "document:"+naming.LocalName(iri)), Body: body})
	return err
}

// withEntries adds the entries of an old outline that the nodes lack, each where it was, since a row that is gone stays.
func withEntries(nodes []*documents.Node, old []documents.Entry) []*documents.Node {
	root, byTarget := &documents.Node{Children: nodes}, map[rdf.IRI]*documents.Node{}
	for pending := slices.Clone(nodes); len(pending) > 0; pending = append(pending[1:], pending[0].Children...) {
		byTarget[pending[0].Target] = pending[0]
	}
	above := []*documents.Node{root} // the last entry at each depth
	for _, entry := range old {
		node, depth := byTarget[entry.Target], min(entry.Depth+1, len(above))
		if node == nil {
			node = &documents.Node{Target: entry.Target, IsText: entry.Kind == documents.Heading || entry.Kind == documents.Note}
			parent, at := above[depth-1], 0
			if depth < len(above) {
				at = slices.Index(parent.Children, above[depth]) + 1
			}
			parent.Children = slices.Insert(parent.Children, at, node)
		}
		above = append(above[:depth], node)
	}
	return root.Children
}
