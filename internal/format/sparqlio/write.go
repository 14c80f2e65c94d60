package sparqlio

import (
	"io"

	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

// Write evaluates a query, and writes its result in one of the formats that For gives for it. The Loss is
// what the syntax of a graph could not write, which the caller must report to the user.
func Write(out io.Writer, e *sparqlquery.Evaluation, f Format) (loss rdfio.Loss, err error) {
	switch e.Query.Form() {
	case sparql.Select:
		return loss, writeSolutions(out, e, f.Results)
	case sparql.Ask:
		answer, err := e.Ask()
		if err != nil {
			return loss, err
		}
		return loss, sparql.WriteBoolean(out, f.Results, answer)
	default:
		return writeGraph(out, e, f.Syntax)
	}
}

func writeSolutions(out io.Writer, e *sparqlquery.Evaluation, f sparql.Format) error {
	w := sparql.NewWriter(out, f, e.Query.Variables())
	for solution, err := range e.Solutions() {
		if err != nil {
			return err
		}
		if err := w.Write(solution); err != nil {
			return err
		}
	}
	return w.Close()
}

func writeGraph(out io.Writer, e *sparqlquery.Evaluation, syntax rdf.Syntax) (rdfio.Loss, error) {
	w := &graphWriter{
		writer: rdf.NewWriter(out, syntax, rdf.WriteOptions{Prefixes: e.Reader.Catalog.Schema.Prefixes}),
		loss:   rdfio.Loss{Syntax: syntax}, positions: map[rdf.Term]int{},
	}
	for t, err := range e.Triples() {
		if err == nil {
			err = w.add(t)
		}
		if err != nil {
			return w.loss, err
		}
	}
	if err := w.flush(); err != nil {
		return w.loss, err
	}
	if err := w.writer.Close(); err != nil {
		return w.loss, err
	}
	return w.loss, w.loss.WriteComment(out)
}

// A graphWriter writes triples in batches, each grouped by subject. A description has only
// its subject's triples, so that every blank node keeps its label for later ones.
type graphWriter struct {
	writer *rdf.Writer
	loss   rdfio.Loss

	batch     []rdf.Description
	positions map[rdf.Term]int // in batch
	bytes     int
}

func (w *graphWriter) add(t rdf.Triple) error {
	const batchBytes, tripleBytes = 256 << 10, 128
	at, ok := w.positions[t.Subject]
	if !ok {
		at = len(w.batch)
		w.positions[t.Subject] = at
		w.batch = append(w.batch, rdf.Description{Subject: t.Subject})
	}
	w.batch[at].Graph = append(w.batch[at].Graph, t)
	w.bytes += tripleBytes + len(t.Subject.Value()) + len(t.Predicate) + len(t.Object.Value())
	if w.bytes < batchBytes {
		return nil
	}
	return w.flush()
}

func (w *graphWriter) flush() error {
	for _, d := range w.batch {
		d.Graph = w.loss.Filter(d.Graph)
		if len(d.Graph) == 0 {
			continue
		}
		d.Subject = d.Graph[0].Subject // as the syntax spells it
		if err := w.writer.Write(d); err != nil {
			return err
		}
	}
	clear(w.positions)
	w.batch, w.bytes = w.batch[:0], 0
	return nil
}
