package exec

import (
	"context"
	"time"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

// Options adjust an evaluation; see sparql.Options.
type Options struct {
	DefaultGraphs, NamedGraphs []rdf.IRI
	MaxMemory                  int64
	Service                    ServiceFunc
}

// An evaluation is the state of one query or one operation of an update.
type evaluation struct {
	terms   *Terms
	dataset Dataset
	graph   Graph // the default one
	env     *expr.Env
	options Options

	vars       []string
	everything varSet
	analysed   map[syntax.Pattern]variables
	estimates  map[*syntax.BGP]int
	searches   map[string]*search

	hasServices  bool
	services     []*service
	serviceCalls int
}

// evaluate calls run with an evaluation on a source, and returns the error that it fails with.
func evaluate(ctx context.Context, source *Source, vars []string, base string, options Options, run func(*evaluation)) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	e := &evaluation{terms: newTerms(ctx, options.MaxMemory), options: options, vars: vars, analysed: map[syntax.Pattern]variables{}}
	e.terms.checkContext()
	e.env = &expr.Env{Now: time.Now(), Base: base, OnError: e.terms.Fail, Stop: func() bool {
		e.terms.checkContext()
		return false
	}}
	e.everything = make(varSet, len(vars)/64+1)
	for v := range vars {
		e.everything[v/64] |= 1 << (v % 64)
	}
	e.dataset = source.open(ctx, e.terms)
	defer e.dataset.Close()
	if options.DefaultGraphs != nil || options.NamedGraphs != nil {
		e.dataset = choose(e.dataset, e.terms, options.DefaultGraphs, options.NamedGraphs)
	}
	e.graph = e.dataset.Default()
	run(e)
	return nil
}

// solutions calls emit with each projected row for as long as that returns true.
func (e *evaluation) solutions(p *syntax.Select, emit func(row []ID) bool) {
	dry := false
	run := e.newScope(&e.graph).compileSelect(p, func(row []ID) bool { return dry || emit(row) })
	for dry = e.hasServices; dry; dry = e.callServices() {
		run()
	}
	for _, v := range e.services { // a query with RAND may yet meet other values
		v.keys = nil
	}
	run()
}

func (e *evaluation) export(id ID) rdf.Term {
	term := e.terms.Term(id)
	if term.IsBlank() {
		return e.dataset.Export(term)
	}
	return term
}

// A search is the result of one text of oslcd:search or oslcd:score.
type search struct {
	set   Set
	score func(ID) int
}

func (e *evaluation) search(text string) *search {
	if e.searches[text] == nil {
		if e.searches == nil {
			e.searches = map[string]*search{}
		}
		set, score := e.dataset.Search(text)
		e.searches[text] = &search{set, score}
	}
	return e.searches[text]
}
