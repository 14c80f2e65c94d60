package rdfio

import (
	"context"
	"io"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
)

// Export writes all that the caller may see, as it was when Export began. In
// N-Quads each record is a named graph. No transaction is open while it writes.
// The Loss is what the syntax could not write, which the caller must report to the user.
func Export(ctx context.Context, service *resource.Service, caller access.Caller, out io.Writer, syntax rdf.Syntax, in *baseurl.Base) (*Loss, error) {
	var version uint64
	var options rdf.WriteOptions
	err := service.Read(ctx, caller, func(r *resource.Reader) error {
		version, options.Prefixes = r.Version(), r.Catalog.Schema.Prefixes
		return nil
	})
	writer, loss := rdf.NewWriter(out, syntax, options), &Loss{Syntax: syntax}
	for after, more := uint32(0), true; more && err == nil; more = after != 0 {
		var records []*record.Record
		err = service.Read(ctx, caller, func(r *resource.Reader) (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			records, after, err = r.Records(version, after)
			return err
		})
		for i := 0; i < len(records) && err == nil; i++ {
			err = writeRecord(writer, loss, in, records[i].Description())
		}
	}
	if err != nil {
		return nil, err
	}
	if err := writer.Close(); err != nil {
		return nil, err
	}
	return loss, loss.WriteComment(out)
}

// writeRecord writes a record's description, which it modifies. A blank node that other records share
// is described apart, since it could otherwise lose its label.
func writeRecord(writer *rdf.Writer, loss *Loss, in *baseurl.Base, d rdf.Description) error {
	var shared rdf.Graph
	d.Graph = slices.DeleteFunc(d.Graph, func(t rdf.Triple) bool {
		isShared := t.Subject != d.Subject && strings.HasPrefix(string(t.Subject.IRI()), SkolemPath)
		if isShared {
			shared = append(shared, t)
		}
		return isShared
	})
	write := func(name rdf.Term, part rdf.Description) error {
		part.Graph = loss.Filter(part.Graph)
		return writer.WriteNamed(name, part)
	}
	d = in.Publish(withBlanks(d))
	if err := write(d.Subject, d); err != nil {
		return err
	}
	nodes := graphs.NodesOf(shared)
	for _, subject := range graphs.SubjectsOf(shared) {
		if err := write(d.Subject, in.Publish(withBlanks(rdf.Description{Subject: subject, Graph: nodes[subject]}))); err != nil {
			return err
		}
	}
	return nil
}

// withBlanks turns the IRIs that stand for blank nodes back into them.
func withBlanks(d rdf.Description) rdf.Description {
	blank := func(term rdf.Term) rdf.Term {
		if label, ok := strings.CutPrefix(string(term.IRI()), SkolemPath); ok {
			return rdf.Blank("g" + label)
		}
		return term
	}
	d.Subject = blank(d.Subject)
	for i := range d.Graph {
		t := &d.Graph[i]
		t.Subject, t.Object = blank(t.Subject), blank(t.Object)
	}
	return d
}
