package quality

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An Observation is what a tester found in running one case.
type Observation struct {
	Run
	Case    *resource.Resource
	Plan    *resource.Resource // nil if the case was run by itself
	Verdict Verdict
	Notes   string
	Files   []attachments.File
}

// Record stores an observation as a result, in the project of its plan or else of its case.
func Record(w *resource.Writer, o Observation) (*resource.Resource, error) {
	if o.Verdict == Unknown {
		return nil, fault.VerdictRequired
	}
	project := cmp.Or(o.Plan, o.Case).Project
	run, err := resolve(w, project, o.Run)
	if err != nil {
		return nil, err
	}
	if o.Plan != nil {
		run.release = cmp.Or(run.release, o.Plan.Value(vocab.OwnRelease).IRI())
	}
	b := run.newResult(o.Case.Title(), o.Case.IRI, o.Verdict)
	b.text(vocab.DCDescription, strings.TrimSpace(o.Notes))
	if o.Plan != nil {
		b.add(terms.QMReportsOnTestPlan, o.Plan.Subject())
	}
	if scripts := slices.Collect(o.Case.Graph.Objects(o.Case.Subject(), terms.QMUsesTestScript)); len(scripts) == 1 {
		b.add(terms.QMExecutesTestScript, scripts[0])
	}
	// As an import, since the published shapes have the plan as read-only.
	result, _, err := w.Import(resource.ImportRequest{In: Collection(project, terms.QMTestResultClass), IRI: w.NewIRI(nil), Body: rdf.Description(*b)})
	if err != nil {
		return nil, err
	}
	for _, f := range o.Files {
		if _, _, err := attachments.Put(w, result, f); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// FileDefect creates a defect for a result, in its project and for its release, and links the two. The
// defect has the result's notes, and links to its case and the case's requirements. title may be "".
func FileDefect(w *resource.Writer, result *resource.Resource, title string) (*resource.Resource, error) {
	if !result.Shape.Is(terms.QMTestResultClass) {
		return nil, fault.WrongTestType.With(resource.NameInMessage(result), "oslc_qm:TestResult")
	}
	b := newBody(cmp.Or(strings.TrimSpace(title), VerdictIn(result.Record).Label()+": "+literal.Truncate(result.Title(), maxTitle)))
	b.add(vocab.DCDescription, result.Value(vocab.DCDescription))
	b.add(terms.CMAffectsTestResult, result.Subject())
	testCase, err := linked(w.Reader, result, terms.QMReportsOnTestCase, vocab.QMTestCaseClass)
	if err != nil {
		return nil, err
	}
	if testCase != nil {
		b.add(terms.CMTestedByTestCase, testCase.Subject())
		requirements, err := RequirementsOf(w.Reader, testCase)
		if err != nil {
			return nil, err
		}
		b.add(vocab.CM+"affectsRequirement", requirements...)
	}
	release, err := linked(w.Reader, result, vocab.OwnRelease, vocab.OwnReleaseClass)
	if err != nil {
		return nil, err
	}
	if release != nil {
		b.add(vocab.OwnRelease, release.Subject())
	}
	defect, err := w.Create(Collection(result.Project, vocab.CMDefectClass), rdf.Description(*b))
	if err != nil {
		return nil, err
	}
	return defect, addLinks(w, result, terms.QMAffectedByChangeRequest, defect.Subject())
}

// linked returns the resource of a class that a property leads to, or nil.
func linked(r *resource.Reader, from *resource.Resource, property, class rdf.IRI) (*resource.Resource, error) {
	iri := from.Value(property).IRI()
	if _, isLocal := resource.IdentifierOf(iri); !isLocal {
		return nil, nil
	}
	target, err := r.Get(iri)
	if resource.IsAbsent(err) || err == nil && !target.Shape.Is(class) {
		return nil, nil
	}
	return target, err
}

// addLinks adds values to those that a resource has of a property.
func addLinks(w *resource.Writer, to *resource.Resource, property rdf.IRI, targets ...rdf.Term) error {
	b := newBody("")
	b.add(property, slices.Collect(to.Graph.Objects(to.Subject(), property))...)
	b.add(property, targets...)
	_, err := w.Update(to.IRI, resource.Update{Body: rdf.Description(*b), Partial: true, Named: []rdf.IRI{property}})
	return err
}
