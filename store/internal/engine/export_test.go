package engine

import (
	"math/rand/v2"
	"testing"
	"time"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/store/record"
)

// This file lends the generator, the model and the tuning to the tests that go through package store.

type Generator struct{ generator }

func NewGenerator(seed uint64, subjects int) Generator {
	return Generator{generator{rand.New(rand.NewPCG(seed, 2)), subjects}}
}

func (g Generator) IRI() rdf.IRI           { return g.iri() }
func (g Generator) Record() *record.Record { return g.record() }
func (g Generator) Query() query.Query     { return g.query() }

// Tune gives random, mostly low thresholds to the stores that are opened until the test ends.
func (g Generator) Tune(t *testing.T) {
	before, d := defaultTuning, g.generator
	t.Cleanup(func() { defaultTuning = before })
	defaultTuning.tailRecords, defaultTuning.tailAge = pick(d, 1, 10, 40, 1<<30), time.Hour
	defaultTuning.chunkBytes, defaultTuning.replicateTimeout = pick(d, 2000, 2000, 1<<30), time.Minute
	defaultTuning.Tuning = eval.Tuning{FewRecords: pick[uint](d, 0, 0, 3, 24), FewTailReads: pick(d, 0, 5, 1<<30), FewKeys: pick(d, 0, 20, 1<<30)}
}

// FindNaively answers a query on some records, whose order of creation is given.
func FindNaively(order []rdf.IRI, records map[rdf.IRI]*record.Record, q query.Query) []rdf.IRI {
	return (&model{order: order, records: records, scope: eval.Everything}).find(q)
}

var Seeds = seeds
