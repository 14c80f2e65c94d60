package quality

import (
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A body is a resource to write, which leaves out the values that are missing.
type body rdf.Description

func newBody(title string) *body {
	b := &body{Subject: rdf.Blank("new"), Graph: make(rdf.Graph, 0, 10)}
	b.text(vocab.DCTitle, title)
	return b
}

func (b *body) add(property rdf.IRI, values ...rdf.Term) {
	for _, v := range values {
		if v.Value() != "" {
			b.Graph.Add(b.Subject, property, v)
		}
	}
}

func (b *body) text(property rdf.IRI, text string) { b.add(property, rdf.String(text)) }

// A resolvedRun is a Run with its release and environment as resources.
type resolvedRun struct {
	Run
	release, environment rdf.IRI
	created              []*resource.Resource
}

func resolve(w *resource.Writer, project *catalog.Project, run Run) (r resolvedRun, err error) {
	r.Run = run
	r.release, err = r.findOrCreate(w, Collection(project, vocab.OwnReleaseClass), run.Release)
	if err != nil {
		return r, err
	}
	r.environment, err = r.findOrCreate(w, Collection(project, terms.OwnEnvironmentClass), run.Environment)
	return r, err
}

// findOrCreate returns the resource with a title, in any case, or else with an identifier or a URI.
func (r *resolvedRun) findOrCreate(w *resource.Writer, in catalog.Collection, name string) (rdf.IRI, error) {
	if name == "" {
		return "", nil
	}
	var titled []rdf.IRI
	where := append(w.Members(in.Project, in.Shape), query.Match{Property: vocab.DCTitle, Parts: []string{name}})
	err := each(w.Reader, query.Query{Where: where}, query.Page{Limit: 2}, nil, func(rec *record.Record) { titled = append(titled, rec.IRI) })
	switch {
	case err != nil:
		return "", err
	case len(titled) > 1:
		return "", fault.AmbiguousRunTarget.With(strconv.Quote(name), in.Shape.Title)
	case len(titled) == 1:
		return titled[0], nil
	}
	iri, isTitle := resource.IRIOf(strings.TrimPrefix(name, "#")), !strings.HasPrefix(name, "#")
	if strings.Contains(name, "://") || strings.HasPrefix(name, resource.ResourcesPath) {
		iri, isTitle = w.BaseURL.Local(rdf.IRI(name)), false
	}
	switch named, err := w.Get(iri); {
	case err == nil && named.Shape.Is(in.Shape.Class):
		return iri, nil
	case err != nil && !resource.IsAbsent(err):
		return "", err
	case !isTitle:
		return "", fault.NoSuchRunTarget.With(strconv.Quote(name), in.Shape.Title)
	}
	created, err := w.Create(in, rdf.Description(*newBody(name)))
	if err != nil {
		return "", err
	}
	r.created = append(r.created, created)
	return created.IRI, nil
}

// newResult returns what every result of the run has.
func (r *resolvedRun) newResult(title string, testCase rdf.IRI, verdict Verdict) *body {
	b := newBody(title)
	b.text(terms.QMStatus, verdict.String())
	b.add(terms.QMReportsOnTestCase, testCase.Term())
	b.text(terms.OwnBuild, r.Build)
	b.add(vocab.OwnRelease, r.release.Term())
	b.add(terms.OwnEnvironment, r.environment.Term())
	if !r.Time.IsZero() {
		b.add(vocab.DCCreated, literal.OfTime(r.Time))
	}
	return b
}
