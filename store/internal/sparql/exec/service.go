package exec

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
)

// A query with SERVICE first runs without output, to learn which values each SERVICE is joined with.
// The other server is then asked about just those, in one request. That is repeated until a run
// needs nothing new, so that no call is made once there is output.

// A ServiceFunc sends a SELECT query to an endpoint, and returns its variables and solutions.
type ServiceFunc func(endpoint rdf.IRI, query string) (vars []string, solutions [][]rdf.Term, err error)

const (
	maxServiceCalls = 32  // for one query
	maxServiceKeys  = 500 // with more, or after maxKeyedCalls, the whole pattern is asked for
	maxKeyedCalls   = 3
)

type serviceName struct {
	pattern  *syntax.Service
	endpoint rdf.IRI
}

// A service is what one SERVICE needs from one endpoint, and has got so far.
type service struct {
	serviceName
	vars     []syntax.Var // the visible ones of the pattern
	keyVars  []syntax.Var
	keys     *tupleSet // the values of keyVars that were met; nil once all solutions are needed
	calls    int
	outdated bool
	answer   *table
}

func (s scope) compileService(p *syntax.Service, next step) step {
	if s.options.Service == nil && !p.Silent {
		s.terms.Fail(fault.SPARQLNoService)
	}
	s.hasServices = true
	vars := slices.DeleteFunc(s.variablesOf(p).possible.list(), func(v syntax.Var) bool { return s.vars[v] == "" })
	certain, endpoint := s.variablesOf(p.Input).certain, s.cell(p.Endpoint)
	return s.joinTable(func() *table {
		name := serviceName{p, s.terms.Term(*endpoint).IRI()}
		at := slices.IndexFunc(s.services, func(other *service) bool { return other.serviceName == name })
		if at < 0 {
			at = len(s.services)
			if at == maxServiceCalls {
				s.terms.Fail(fault.SPARQLTooManyCalls.With(strconv.Itoa(maxServiceCalls)))
			}
			keyVars := slices.DeleteFunc(slices.Clone(vars), func(v syntax.Var) bool { return !certain.has(v) || s.row[v] == 0 })
			s.services = append(s.services, &service{name, vars, keyVars, newTupleSet(s.terms, len(keyVars)), 0, false, &table{terms: s.terms, vars: vars}})
		}
		s.services[at].need(s.frame)
		return s.services[at].answer
	}, next)
}

// need notes the values that the row has for the service's keys.
func (v *service) need(f *frame) {
	if v.keys == nil {
		return
	}
	key, usable := make([]ID, len(v.keyVars)), len(v.keyVars) > 0
	for i, variable := range v.keyVars {
		key[i] = f.terms.Canonical(f.row[variable])
		if f.terms.Term(key[i]).IsBlank() && (!v.pattern.Silent || v.calls > 0) {
			return // which no other server has
		}
		usable = usable && key[i] != 0 && !f.terms.Term(key[i]).IsBlank()
	}
	_, isNew := v.keys.add(key...)
	v.outdated = v.outdated || isNew
	if isNew && (!usable || v.keys.count > maxServiceKeys || v.calls == maxKeyedCalls) {
		v.keys = nil
	}
}

// callServices makes the calls that the last run has shown to be needed, and reports whether there were any.
func (e *evaluation) callServices() (called bool) {
	for _, v := range e.services {
		if !v.outdated {
			continue
		}
		e.serviceCalls++
		if e.serviceCalls > maxServiceCalls {
			e.terms.Fail(fault.SPARQLTooManyCalls.With(strconv.Itoa(maxServiceCalls)))
		}
		v.answer.free()
		v.answer, v.outdated, called = &table{terms: e.terms, vars: v.vars}, false, true
		v.calls++
		err := e.call(v)
		e.terms.checkContext()
		if err != nil && v.pattern.Silent {
			v.answer.add(make([]ID, len(v.vars)))
			v.keys = nil
		} else {
			e.terms.Fail(err)
		}
	}
	return called
}

func (e *evaluation) call(v *service) error {
	if e.options.Service == nil {
		return fault.SPARQLNoService
	} else if v.endpoint == "" {
		return fault.SPARQLNoEndpoint
	}
	names, solutions, err := e.options.Service(v.endpoint, e.serviceQuery(v))
	if err != nil {
		return err
	}
	row := make([]ID, len(v.vars))
	for _, solution := range solutions {
		for i, variable := range v.vars {
			var term rdf.Term
			if column := slices.Index(names, e.vars[variable]); column >= 0 && column < len(solution) {
				term = solution[column]
			}
			if term.IsBlank() { // its label counts in this answer only
				term = rdf.Blank("service" + strconv.Itoa(e.serviceCalls) + "-" + strings.ReplaceAll(term.Value(), " ", "%20"))
			}
			row[i] = e.terms.Intern(term)
		}
		v.answer.add(row)
	}
	return nil
}

func (e *evaluation) serviceQuery(v *service) string {
	var query strings.Builder
	query.WriteString(v.pattern.Prologue + "\nSELECT * WHERE {\n")
	if v.keys != nil {
		query.WriteString("VALUES (")
		for _, variable := range v.keyVars {
			query.WriteString(" ?" + e.vars[variable])
		}
		query.WriteString(" ) {\n")
		for n := range v.keys.count {
			query.WriteString("(")
			for _, id := range v.keys.tuple(n) {
				query.WriteString(" " + e.terms.Term(id).String())
			}
			query.WriteString(" )\n")
		}
		query.WriteString("}\n")
	}
	query.WriteString(v.pattern.Text + "\n}")
	return query.String()
}
