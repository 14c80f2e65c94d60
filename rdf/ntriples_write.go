package rdf

// A lineEncoder writes N-Triples or N-Quads.
type lineEncoder struct{ *writing }

func (e *lineEncoder) describe(d Description) {
	for _, own := range [...]bool{true, false} {
		for i := range d.Graph {
			if t := &d.Graph[i]; sameResource(&t.Subject, &d.Subject) == own {
				e.statement(t)
			}
		}
	}
}

func (e *lineEncoder) statement(t *Triple) {
	b := append(appendTerm(e.body, t.Subject), ' ')
	b = append(appendIRI(b, string(t.Predicate)), ' ')
	b = appendTerm(b, t.Object)
	if !e.graph.IsZero() {
		b = appendTerm(append(b, ' '), e.graph)
	}
	e.body = b
	e.put(" .\n")
	e.flushIfFull()
}

func (e *lineEncoder) beginList(d Description) { e.describe(d) }

func (e *lineEncoder) member(d Description) {
	for _, property := range e.list.properties {
		e.statement(&Triple{e.list.container, property, d.Subject})
	}
	e.describe(d)
}

func (e *lineEncoder) endList() {}

func (e *lineEncoder) finish() {}

func (e *lineEncoder) appendOutput(out []byte) []byte {
	body := e.body
	e.body = out // with nothing to declare, the buffers can be swapped
	return body
}
