package rdf_test

import (
	"errors"
	"io"
	"maps"
	"strconv"
	"strings"
	"testing"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

// changeRequest returns 30 made-up triples, mixed as in a real resource.
func changeRequest(number int) rdf.Description {
	const cm, dcterms, home = "http://open-services.net/ns/cm#", "http://purl.org/dc/terms/", "http://127.0.0.1:8080/resources/"
	id := strconv.Itoa(number)
	d := rdf.Description{Subject: rdf.IRI(home + id).Term()}
	add := func(predicate rdf.IRI, object rdf.Term) { d.Graph.Add(d.Subject, predicate, object) }
	add(rdfNS+"type", rdf.IRI(cm+"ChangeRequest").Term())
	add(rdfNS+"type", rdf.IRI(cm+"Defect").Term())
	add(dcterms+"identifier", rdf.String(id))
	add(dcterms+"title", rdf.Typed("The pump stops when the lid is opened, case "+id, rdfNS+"XMLLiteral"))
	add(dcterms+"description", rdf.String(strings.Repeat("Open the lid while the pump runs. ", 6)+id))
	add(cm+"status", rdf.String("Submitted"))
	add(cm+"priority", rdf.IRI(cm+"High").Term())
	add(cm+"severity", rdf.IRI(cm+"Major").Term())
	for _, name := range []rdf.IRI{"created", "modified"} {
		add(dcterms+name, rdf.Typed("2026-01-02T03:04:05Z", xsdNS+"dateTime"))
	}
	for _, name := range []rdf.IRI{"closed", "fixed", "approved", "reviewed", "verified", "inProgress"} {
		add(cm+name, rdf.Typed("false", xsdNS+"boolean"))
	}
	for i := range 4 {
		add(dcterms+"subject", rdf.String("tag"+strconv.Itoa(i)))
	}
	for i := range 10 {
		add(cm+rdf.IRI("related"+strconv.Itoa(i/2)), rdf.IRI(home+strconv.Itoa(number*7+i)).Term())
	}
	return d
}

func changeRequests(count int) (all []rdf.Description) {
	for i := range count {
		all = append(all, changeRequest(100_000+i))
	}
	return all
}

func benchOptions() rdf.WriteOptions {
	options := rdf.WriteOptions{Prefixes: maps.Clone(prefixes)}
	options.Prefixes["oslc_cm"] = "http://open-services.net/ns/cm#"
	for i := range 15 {
		options.Prefixes["other"+strconv.Itoa(i)] = "http://example.org/" + strconv.Itoa(i) + "#"
	}
	return options
}

func eachSyntax(b *testing.B, triples int, prepare func(rdf.Syntax) func() error) {
	for _, syntax := range allSyntaxes {
		b.Run(strings.NewReplacer("/", "", " ", "", "-", "").Replace(syntax.String()), func(b *testing.B) {
			run := prepare(syntax)
			b.ReportAllocs()
			for b.Loop() {
				if err := run(); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*triples), "ns/triple")
		})
	}
}

func BenchmarkWriteResource(b *testing.B) {
	d, options := changeRequest(100_000), benchOptions()
	eachSyntax(b, len(d.Graph), func(syntax rdf.Syntax) func() error {
		return func() error {
			w := rdf.NewWriter(io.Discard, syntax, options)
			return errors.Join(w.Write(d), w.Close())
		}
	})
}

func BenchmarkWritePage(b *testing.B) {
	members, options := changeRequests(50), benchOptions()
	page := func(yield func(rdf.Description, error) bool) {
		for _, member := range members {
			if !yield(member, nil) {
				return
			}
		}
	}
	eachSyntax(b, 50*31, func(syntax rdf.Syntax) func() error {
		return func() error {
			w := rdf.NewWriter(io.Discard, syntax, options)
			return errors.Join(w.WriteList(rdf.Description{Subject: iri("all")}, page, ex+"member"), w.Close())
		}
	})
}

func benchmarkRead(b *testing.B, resources int) {
	eachSyntax(b, 30*resources, func(syntax rdf.Syntax) func() error {
		document := rdftest.Write(b, syntax, benchOptions(), changeRequests(resources)...)
		return func() error {
			for reader := rdf.NewReader(strings.NewReader(document), syntax, rdf.ReadOptions{}); ; {
				if _, err := reader.Next(); errors.Is(err, io.EOF) {
					return nil
				} else if err != nil {
					return err
				}
			}
		}
	})
}

func BenchmarkReadResource(b *testing.B) { benchmarkRead(b, 1) }

func BenchmarkReadExport(b *testing.B) { benchmarkRead(b, 2000) }
