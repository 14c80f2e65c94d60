package rdfio

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/codec"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/tempfile"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A spool holds the triples of an import in a temporary file, and in memory what
// planning needs: a node for each subject and blank node.
type spool struct {
	schema  *shapes.Schema
	baseURL *baseurl.Base
	prefix  string // for the identifiers in documents
	asIs    bool   // see Options

	file   tempfile.File
	buffer *bufio.Writer
	size   int64
	packed []byte

	sources  []spooledSource
	nodes    []node // from 1
	iris     map[rdf.IRI]nodeID
	blanks   map[string]nodeID
	mentions map[mention]bool
	runs     []run
	triples  int
}

type spooledSource struct {
	name    string
	syntax  rdf.Syntax // 0 for a table
	rows    Rows
	content *fingerprint
	// packedSum is the hash from which release 1 derived the origins of blank nodes.
	packedSum *xxhash.Digest
}

type nodeID int32

type node struct {
	name         rdf.Term
	shape        *shapes.Shape
	identifier   string
	referrers    *[]nodeID // of a blank node: the subjects that refer to it
	labels       nodeID    // of a reified statement: its rdf:subject
	provider     nodeID    // its oslc:serviceProvider
	partOf       nodeID    // its oslcd:partOf
	described    bool      // it is the subject of some triple
	typed        bool
	isRow        bool // of a table
	inNamedGraph bool // of a blank node, in an import as is

	// Set by the plan:
	isResource, exists bool
	replaces           bool             // it is created in the place of a deleted or an unrelated resource
	restores           bool             // it replaces a deleted resource, and not one that only other streams have
	project            *catalog.Project // of a resource
	owner              nodeID           // the node whose record holds its triples
	iri                rdf.IRI          // its name from now on; "" if it stays as it is
}

// A run is a sequence of consecutive triples about one subject in a source.
type run struct {
	offset         int64
	length, line   int32
	subject, graph nodeID
	owner          nodeID
	source         int32
}

func newSpool(dir string, s *shapes.Schema, in *baseurl.Base) (*spool, error) {
	file, err := tempfile.Create(dir)
	if err != nil {
		return nil, fmt.Errorf("making room for the import: %w", err)
	}
	return &spool{
		schema: s, baseURL: in, file: file, buffer: bufio.NewWriterSize(file, 1<<20),
		nodes: make([]node, 1), iris: map[rdf.IRI]nodeID{}, blanks: map[string]nodeID{}, mentions: map[mention]bool{},
	}, nil
}

// find returns a term's node, or 0.
func (s *spool) find(term rdf.Term) nodeID {
	if term.IsBlank() {
		return s.blanks[term.Value()]
	}
	return s.iris[term.IRI()]
}

// node returns the node of an IRI or a blank node, and adds it if it is new.
func (s *spool) node(term rdf.Term) nodeID {
	id := s.find(term)
	if id != 0 || term.IsZero() {
		return id
	}
	id = nodeID(len(s.nodes))
	if text := strings.Clone(term.Value()); term.IsBlank() {
		term, s.blanks[text] = rdf.Blank(text), id
	} else {
		term, s.iris[rdf.IRI(text)] = rdf.IRI(text).Term(), id
	}
	s.nodes = append(s.nodes, node{name: term})
	return id
}

func (s *spool) read(ctx context.Context, source Source) error {
	s.sources = append(s.sources, spooledSource{source.Name, source.Syntax, source.Rows, &fingerprint{base: source.Base, folder: folderOf(source.Base)}, xxhash.New()})
	firstNode, firstRun := len(s.nodes), len(s.runs)
	err := parseRuns(ctx, source.Quads, func(r parsedRun) error { return s.addRead(r.triples, r.graph, r.line) })
	if err != nil {
		return err
	}
	s.dropRepeatedSource(firstNode, firstRun)
	return s.buffer.Flush()
}

// dropRepeatedSource forgets the last source, from its first node and run on, if it
// is a document with the same triples as an earlier one.
func (s *spool) dropRepeatedSource(firstNode, firstRun int) {
	last := s.sources[len(s.sources)-1]
	same := func(other spooledSource) bool { return other.rows == nil && other.content.sum == last.content.sum }
	if last.rows != nil || !slices.ContainsFunc(s.sources[:len(s.sources)-1], same) {
		return
	}
	for id := firstNode; id < len(s.nodes); id++ {
		delete(s.iris, s.nodes[id].name.IRI())
	}
	clear(s.nodes[firstNode:])
	s.runs = s.runs[:firstRun]
}

// storedForm returns a term in its stored form, and a blank node with its source's
// number before its label, since sources do not share blank nodes.
func (s *spool) storedForm(term rdf.Term) rdf.Term {
	if term.IsBlank() {
		return rdf.Blank(strconv.Itoa(len(s.sources)-1) + " " + term.Value())
	}
	term = s.baseURL.LocalTerm(term)
	if s.prefix != "" {
		if identifier, rest, ok := resource.CutResourceIRI(term.IRI()); ok {
			return resource.IRIOf(s.prefix + identifier + rest).Term()
		}
	}
	return term
}

// addRead adds a run as the last source has it. It changes g to the stored form.
func (s *spool) addRead(g rdf.Graph, graph rdf.Term, line int) error {
	source := len(s.sources) - 1
	subject := s.storedForm(g[0].Subject)
	for i, t := range g {
		s.sources[source].content.add(t)
		g[i] = rdf.Triple{Subject: subject, Predicate: s.storedForm(t.Predicate.Term()).IRI(), Object: s.storedForm(t.Object)}
	}
	if s.sources[source].rows == nil {
		s.triples += len(g)
	}
	return s.add(g, s.storedForm(graph), int32(source), int32(line))
}

// add adds a run whose terms are in their stored form.
func (s *spool) add(g rdf.Graph, graph rdf.Term, source, line int32) error {
	id := s.node(g[0].Subject)
	s.nodes[id].described = true
	s.nodes[id].isRow = s.nodes[id].isRow || s.sources[source].rows != nil
	if s.asIs {
		s.noteAsIs(id, s.node(graph), g)
	} else {
		for _, t := range g {
			s.note(id, t)
		}
	}
	s.recordMentions(g)
	if graph.IsIRI() {
		s.recordMentions(rdf.Graph{{Subject: graph}})
	}
	s.packed = codec.AppendTriples(s.packed[:0], g[0].Subject.IRI(), g)
	s.runs = append(s.runs, run{offset: s.size, length: int32(len(s.packed)), line: line, subject: id, graph: s.node(graph), source: source})
	s.size += int64(len(s.packed))
	_, _ = s.sources[source].packedSum.Write(s.packed) // which never fails
	_, err := s.buffer.Write(s.packed)
	return err
}

// note records in the nodes what planning needs from a triple.
func (s *spool) note(subject nodeID, t rdf.Triple) {
	switch n := &s.nodes[subject]; {
	case t.Predicate == vocab.RDFType:
		if shape := s.schema.ByClass(t.Object.IRI()); shape != nil && (n.shape == nil || shape.Is(n.shape.Class)) {
			n.shape = shape
		}
		n.typed = true
	case t.Predicate == vocab.DCIdentifier && n.identifier == "" && t.Object.IsLiteral():
		n.identifier = strings.Clone(strings.TrimSpace(literal.PlainText(t.Object)))
		if n.identifier != "" {
			n.identifier = s.prefix + n.identifier
		}
	case t.Predicate == vocab.OSLCServiceProvider && n.provider == 0 && t.Object.IsIRI():
		provider := s.node(t.Object)
		s.nodes[subject].provider = provider
	case t.Predicate == terms.OwnPartOf && n.partOf == 0 && t.Object.IsIRI():
		of := s.node(t.Object)
		s.nodes[subject].partOf = of
	}
	s.noteReferences(subject, t)
}

// noteReferences records what decides which record a blank node belongs to.
func (s *spool) noteReferences(subject nodeID, t rdf.Triple) {
	if t.Predicate == vocab.RDFSubject && !t.Object.IsLiteral() {
		labelled := s.node(t.Object)
		s.nodes[subject].labels = labelled
	}
	if t.Object.IsBlank() {
		s.addReferrer(s.node(t.Object), subject)
	}
}

func (s *spool) addReferrer(blank, referrer nodeID) {
	if n := &s.nodes[blank]; n.referrers == nil {
		n.referrers = &[]nodeID{referrer}
	} else if last := len(*n.referrers) - 1; (*n.referrers)[last] != referrer {
		*n.referrers = append(*n.referrers, referrer)
	}
}

// eachSubject calls visit with the triples of each subject that is wanted, in the order of the nodes.
func (s *spool) eachSubject(wanted func(nodeID) bool, visit func(nodeID, rdf.Description) error) error {
	var runs []run
	for _, r := range s.runs {
		if wanted(r.subject) {
			runs = append(runs, r)
		}
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.subject, b.subject) })
	var g rdf.Graph
	for i, r := range runs {
		loaded, err := s.load(r)
		if err != nil {
			return err
		}
		g = append(g, loaded...)
		if i+1 < len(runs) && runs[i+1].subject == r.subject {
			continue
		}
		if err := visit(r.subject, rdf.Description{Subject: s.nodes[r.subject].name, Graph: g}); err != nil {
			return err
		}
		g = g[:0]
	}
	return nil
}

// load reads a run's triples back.
func (s *spool) load(r run) (rdf.Graph, error) {
	s.packed = slices.Grow(s.packed[:0], int(r.length))[:r.length]
	if _, err := s.file.ReadAt(s.packed, r.offset); err != nil {
		return nil, fmt.Errorf("reading the import's spool: %w", err)
	}
	g, _, err := codec.UnpackTriples(string(s.packed), s.nodes[r.subject].name.IRI())
	return g, err
}
