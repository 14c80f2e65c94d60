package quality

import (
	"context"
	"errors"
	"maps"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Collection returns a project's resources of one of the built-in classes.
func Collection(project *catalog.Project, class rdf.IRI) catalog.Collection {
	return catalog.Collection{Project: project, Shape: project.Schema.ByClass(class)}
}

// VerdictIn returns the verdict of a result.
func VerdictIn(result *record.Record) Verdict {
	status := result.Value(terms.QMStatus)
	if status.IsIRI() {
		return VerdictOf(status.Value())
	}
	return VerdictOf(literal.PlainText(status))
}

func isRemote(iri rdf.IRI) bool { return !baseurl.IsLocal(iri) && naming.IsURI(string(iri)) }

func find(r *resource.Reader, q query.Query, page query.Page) (result *query.Result, err error) {
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		result, err = r.View.Find(ctx, q, page)
		return err
	})
	return result, err
}

// each visits the records that a query finds, with at least some of their properties. It reuses the record.
func each(r *resource.Reader, q query.Query, page query.Page, properties []rdf.IRI, visit func(*record.Record)) error {
	result, err := find(r, q, page)
	if err != nil {
		return err
	}
	var only store.PropertySet
	for _, property := range properties {
		only.Add(property)
	}
	var rec record.Record
	for _, hit := range result.Hits {
		if err := r.View.Load(&rec, store.Key{Number: hit.Number}, &only); err != nil {
			return err
		}
		visit(&rec)
	}
	return nil
}

func resultsWhere(r *resource.Reader, conditions ...query.Condition) query.Query {
	where := append(r.Members(nil, r.Catalog.Schema.ByClass(terms.QMTestResultClass)), conditions...)
	return query.Query{Where: where, OrderBy: []query.SortKey{{Path: []rdf.IRI{vocab.DCCreated}}}}
}

// last is the page of the latest results. It is read from the end, since among equal times the last stored is the latest.
func last(count int) query.Page { return query.Page{From: query.Cursor{Backward: true}, Limit: count} }

// Results returns the latest results of a case, the newest first, and how many it has.
func Results(r *resource.Reader, testCase rdf.IRI, most int) (results []*resource.Resource, total int, err error) {
	found, err := find(r, resultsWhere(r, query.Equals(terms.QMReportsOnTestCase, testCase.Term())), last(most))
	if err != nil {
		return nil, 0, err
	}
	results, err = r.ResourcesAt(found.Hits)
	slices.Reverse(results)
	return results, found.Total, err
}

// A PlannedCase is a case of a plan, with the latest result that counts for the plan.
type PlannedCase struct {
	Case    rdf.IRI
	Result  rdf.IRI // "" if it has not been run
	Verdict Verdict

	build rdf.Term // of the result
}

// Progress is how far a plan has come.
type Progress struct {
	Cases  []PlannedCase // in the plan's order
	Counts Counts        // of the cases that have been run
	// Unknown counts the further cases that are on other servers, hidden or missing.
	Unknown int
}

// NotRun returns the number of cases without a result.
func (p *Progress) NotRun() int { return len(p.Cases) - p.Counts.Total() }

// ProgressOf returns the progress of a plan, over those of its cases that are on this server and that the caller may see.
func ProgressOf(r *resource.Reader, plan *resource.Resource) (*Progress, error) {
	p, waiting := new(Progress), map[rdf.Term]int{}
	var rec record.Record
	var types store.PropertySet
	types.Add(vocab.RDFType)
	for used := range plan.Graph.Objects(plan.Subject(), terms.QMUsesTestCase) {
		if _, isLocal := resource.IdentifierOf(used.IRI()); !isLocal {
			p.Unknown++
			continue
		}
		err := r.View.Load(&rec, store.Key{IRI: used.IRI()}, &types)
		if errors.Is(err, store.ErrNotFound) {
			p.Unknown++
			continue
		} else if err != nil {
			return nil, err
		}
		if res := r.ResourceOf(&rec); !rec.Deleted && res != nil && res.Shape.Is(vocab.QMTestCaseClass) {
			waiting[used] = len(p.Cases)
			p.Cases = append(p.Cases, PlannedCase{Case: used.IRI()})
		}
	}
	// Each round reads the latest results of the cases that have none yet, so the cost does not grow with the number of runs.
	for len(waiting) > 0 {
		before := len(waiting)
		q := resultsWhere(r, query.Equals(terms.QMReportsOnTestCase, slices.Collect(maps.Keys(waiting))...), countsFor(plan))
		var found []rdf.Term
		err := each(r, q, last(before+32), plannedProperties, func(result *record.Record) {
			for testCase := range result.Graph.Objects(result.Subject(), terms.QMReportsOnTestCase) {
				if at, ok := waiting[testCase]; ok {
					p.Cases[at].Result, p.Cases[at].Verdict, p.Cases[at].build = result.IRI, VerdictIn(result), result.Value(terms.OwnBuild)
					found = append(found, testCase)
				}
			}
		})
		if err != nil {
			return nil, err
		}
		for _, testCase := range found {
			delete(waiting, testCase)
		}
		if len(waiting) == before {
			break
		}
	}
	if err := p.takeFailuresElsewhere(r, plan); err != nil {
		return nil, err
	}
	for _, c := range p.Cases {
		if c.Result != "" {
			p.Counts[c.Verdict]++
		}
	}
	return p, nil
}

var plannedProperties = []rdf.IRI{terms.QMReportsOnTestCase, terms.QMStatus, terms.OwnBuild, terms.OwnEnvironment}

// takeFailuresElsewhere makes a case fail if the build of its latest result is failing in another environment.
func (p *Progress) takeFailuresElsewhere(r *resource.Reader, plan *resource.Resource) error {
	byBuild, byIRI := map[rdf.Term][]rdf.Term{}, map[rdf.IRI]*PlannedCase{}
	for i, c := range p.Cases {
		if !c.build.IsZero() && !c.Verdict.IsFailure() {
			byBuild[c.build], byIRI[c.Case] = append(byBuild[c.build], c.Case.Term()), &p.Cases[i]
		}
	}
	if len(byBuild) == 0 {
		return nil
	}
	var sameBuild query.Or
	for build, cases := range byBuild {
		sameBuild = append(sameBuild, query.And{query.Equals(terms.OwnBuild, build), query.Equals(terms.QMReportsOnTestCase, cases...)})
	}
	type setup struct{ testCase, environment rdf.IRI }
	var failures []PlannedCase // oldest first, and zero once a later result has taken the place of one
	failureOf := map[setup]int{}
	err := each(r, resultsWhere(r, sameBuild, countsFor(plan)), query.Page{}, plannedProperties, func(result *record.Record) {
		in := setup{result.Value(terms.QMReportsOnTestCase).IRI(), result.Value(terms.OwnEnvironment).IRI()}
		if at, failed := failureOf[in]; failed {
			failures[at] = PlannedCase{}
		}
		if verdict := VerdictIn(result); verdict.IsFailure() {
			failureOf[in], failures = len(failures), append(failures, PlannedCase{Case: in.testCase, Result: result.IRI, Verdict: verdict})
		}
	})
	for _, failure := range failures {
		if c := byIRI[failure.Case]; c != nil {
			*c = failure
		}
	}
	return err
}

// countsFor is true of a plan's own results, and of those of no plan, such as CI's, unless they are for another release.
func countsFor(plan *resource.Resource) query.Condition {
	unplanned := query.And{query.Not{Condition: query.Has{Property: terms.QMReportsOnTestPlan}}}
	if release := plan.Value(vocab.OwnRelease); !release.IsZero() {
		unplanned = append(unplanned, query.Or{query.Equals(vocab.OwnRelease, release), query.Not{Condition: query.Has{Property: vocab.OwnRelease}}})
	}
	return query.Or{query.Equals(terms.QMReportsOnTestPlan, plan.Subject()), unplanned}
}

// Conditions for what comes in such numbers that a page of mixed types leaves it out.
var (
	IsResult        = query.Equals(vocab.RDFType, terms.QMTestResultClass.Term())
	IsAutomatedCase = query.Condition(query.Has{Property: terms.OwnAutomatedTest})
	IsBulk          = query.Or{IsResult, IsAutomatedCase}
)

// RequirementsOf returns what a case validates, whichever end has the link.
func RequirementsOf(r *resource.Reader, testCase *resource.Resource) ([]rdf.Term, error) {
	found := slices.Collect(testCase.Graph.Objects(testCase.Subject(), vocab.QMValidatesRequirement))
	where := append(r.Members(nil, nil), query.Equals(vocab.RMValidatedBy, testCase.Subject()))
	err := each(r, query.Query{Where: where}, query.Page{}, nil, func(rec *record.Record) { found = append(found, rec.Subject()) })
	return graphs.DistinctTerms(slices.DeleteFunc(found, rdf.Term.IsBlank)), err
}
