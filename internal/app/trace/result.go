package trace

import (
	"maps"
	"slices"
	"time"

	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Result is the outcome of one run of a test.
type Result struct {
	IRI     rdf.IRI
	Verdict quality.Verdict

	project, build       string
	release, environment rdf.IRI
	at                   changeTime
}

// Time returns when the test ran.
func (r *Result) Time() time.Time { return r.at.time() }

// isDecisive reports whether the test passed or failed.
func (r *Result) isDecisive() bool { return r.Verdict == quality.Passed || r.Verdict.IsFailure() }

// Defects returns the change requests that account for a result which is no pass, whichever end holds the link.
func (r *Result) Defects(reader *resource.Reader) (defects []rdf.IRI, err error) {
	if r.Verdict == quality.Passed {
		return nil, nil
	}
	rec, err := load(reader.View, store.Key{IRI: r.IRI}, nil)
	if err != nil {
		return nil, err
	}
	for defect := range rec.Graph.Objects(rec.Subject(), terms.QMAffectedByChangeRequest) {
		if defect.IsIRI() {
			defects = append(defects, defect.IRI())
		}
	}
	err = eachRecord(reader, query.Equals(terms.CMAffectsTestResult, r.IRI.Term()), new(store.PropertySet), func(holder *record.Record) error {
		if iri := resource.DescribedIRI(holder.IRI); !slices.Contains(defects, iri) {
			defects = append(defects, iri)
		}
		return nil
	})
	return defects, err
}

var resultProperties = func() *store.PropertySet {
	set := new(store.PropertySet)
	for _, property := range []rdf.IRI{vocab.RDFType, vocab.DCCreated, vocab.OwnRelease, terms.OwnEnvironment, terms.OwnBuild, terms.QMReportsOnTestCase, terms.QMStatus} {
		set.Add(property)
	}
	return set
}()

// testOf returns the test that a record reports on, or "" if it is no result.
func testOf(rec *record.Record) rdf.IRI {
	if !rec.IsResource() || !rec.Graph.Has(rec.Subject(), vocab.RDFType, terms.QMTestResultClass.Term()) {
		return ""
	}
	return rec.Value(terms.QMReportsOnTestCase).IRI()
}

// addResult takes a record that may be a result, and that was stored after all those of its test that it has taken.
// A test's results are kept in that order, which decides among those of one time.
func (b *builder) addResult(rec *record.Record) {
	name := testOf(rec)
	if name == "" {
		return
	}
	next := Result{
		IRI: rec.IRI, project: rec.Project, build: rec.Value(terms.OwnBuild).Value(), at: timeOf(rec.Version, rec.Changed, rec.Value(vocab.DCCreated)),
		release: rec.Value(vocab.OwnRelease).IRI(), environment: rec.Value(terms.OwnEnvironment).IRI(), Verdict: quality.VerdictIn(rec),
	}
	isReplaced := func(r Result) bool {
		return r.project == next.project && r.release == next.release && r.environment == next.environment && r.isDecisive() == next.isDecisive()
	}
	test := b.edit(name)
	if at := slices.IndexFunc(test.results, isReplaced); at >= 0 {
		if test.results[at].at.stated > next.at.stated {
			return
		}
		test.results = slices.Delete(test.results, at, at+1)
	}
	test.results = append(test.results, next)
}

func (b *builder) readResults() error {
	return eachRecord(b.reader, query.Has{Property: terms.QMReportsOnTestCase}, resultProperties, func(rec *record.Record) error {
		b.addResult(rec)
		return nil
	})
}

// readStaleResults reads all results of the tests that have had one changed or deleted.
func (b *builder) readStaleResults() error {
	const testsInQuery = 1000
	for tests := range slices.Chunk(slices.Collect(maps.Keys(b.stale)), testsInQuery) {
		values := make([]rdf.Term, len(tests))
		for i, test := range tests {
			b.edit(test).results, values[i] = nil, test.Term()
		}
		// A result that names several tests reports on the first.
		err := eachRecord(b.reader, query.Equals(terms.QMReportsOnTestCase, values...), resultProperties, func(rec *record.Record) error {
			if slices.Contains(tests, testOf(rec)) {
				b.addResult(rec)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
