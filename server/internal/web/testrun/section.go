package testrun

import (
	"fmt"
	"html/template"
	"net/url"
	"slices"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

var sectionTemplate = page.Parse[*section](files, "templates/section.html", parts)

// A section is what a resource's page shows of tests.
type section struct {
	IRI      rdf.IRI
	MayWrite bool
	Results  *resultList // of a case
	Plan     *planView
	Result   *resultRow
	Omitted  []listLink // what its links leave out
}

type listLink struct {
	Label, Path string
	Count       int
}

// Section returns the part of a resource's page that is about tests, which may be empty.
func Section(x *exchange.Exchange, n *page.Namer, res *resource.Resource) (template.HTML, error) {
	s := &section{IRI: res.IRI, MayWrite: n.MayWrite(res.Project) == nil}
	var err error
	switch {
	case res.Shape.Is(vocab.QMTestCaseClass):
		s.Results, err = resultsOf(x, n, res, 10)
	case res.Shape.Is(terms.QMTestPlanClass):
		p := position{plan: res, at: -1}
		if p.progress, err = quality.ProgressOf(n.Reader, res); err == nil {
			s.Plan = planOf(n, p, nil)
		}
	case res.Shape.Is(terms.QMTestResultClass):
		s.Result = rowOf(n, res)
	}
	if err != nil {
		return "", err
	}
	omitted, err := omittedReferrers(n.Reader, res.IRI)
	if err != nil {
		return "", err
	}
	for _, o := range omitted {
		lists, err := o.lists(x, n.Reader, res)
		if err != nil {
			return "", err
		}
		if o.class == terms.QMTestResultClass && s.Results != nil {
			if len(lists) == 1 && lists[0].Label == o.label { // the card leads there
				continue
			}
			s.Results.All = ""
		}
		s.Omitted = append(s.Omitted, lists...)
	}
	if s.Results == nil && s.Plan == nil && s.Result == nil && s.Omitted == nil {
		return "", nil
	}
	return sectionTemplate.Render(x, s)
}

// An omission is a kind of resources that link to one in such numbers that its page only counts them.
type omission struct {
	label string
	class rdf.IRI
	where query.Condition
	few   int // so many are still listed
	count int
}

// lists returns a link for each project that has some of the resources, the target's first.
func (o omission) lists(x *exchange.Exchange, r *resource.Reader, target *resource.Resource) (links []listLink, err error) {
	isOwn := func(p *catalog.Project) bool { return p.Key == target.Project.Key }
	left := o.count
	for _, project := range append([]*catalog.Project{target.Project}, slices.DeleteFunc(slices.Clone(r.Projects()), isOwn)...) {
		if left <= 0 {
			break
		}
		in := quality.Collection(project, o.class)
		link := listLink{Label: o.label, Path: listOf(x, in, "*", target.IRI)}
		link.Count, err = listing.Count(r, listing.Listing{In: in, Query: query.Query{Where: query.And{o.where, query.Equals(query.AnyProperty, target.Subject())}}})
		if err != nil {
			return nil, err
		}
		if !isOwn(project) {
			link.Label += " in " + project.Title
		}
		if link.Count > 0 {
			links, left = append(links, link), left-link.Count
		}
	}
	return links, nil
}

func omittedReferrers(r *resource.Reader, target rdf.IRI) (omitted []omission, err error) {
	for _, o := range [...]omission{
		{label: "Automated test cases", class: vocab.QMTestCaseClass, where: quality.IsAutomatedCase, few: 10},
		{label: "Test results", class: terms.QMTestResultClass, where: query.And{quality.IsResult, query.Not{Condition: query.Equals(terms.QMAffectedByChangeRequest, target.Term())}}},
	} {
		o.count, err = listing.Count(r, listing.Listing{Query: query.Query{Where: query.And{o.where, query.Equals(query.AnyProperty, target.Term())}}})
		if err != nil {
			return nil, err
		}
		if o.count > o.few {
			omitted = append(omitted, o)
		}
	}
	return omitted, nil
}

// Incoming is listing.Incoming without the results and automated cases that Section counts instead.
func Incoming(r *resource.Reader, target rdf.IRI, p query.Page) ([]listing.Referrer, *query.Result, error) {
	var except query.Or
	if _, isResource := resource.IdentifierOf(target); isResource {
		omitted, err := omittedReferrers(r, target)
		if err != nil {
			return nil, nil, err
		}
		for _, o := range omitted {
			except = append(except, o.where)
		}
	}
	return listing.IncomingExcept(r, target, "", except, p)
}

// listOf returns the path of the list of a collection's resources that link to a target.
func listOf(x *exchange.Exchange, in catalog.Collection, property string, target rdf.IRI) string {
	return string(in.IRI()) + "?" + url.Values{"oslc.where": {property + "=<" + x.URL(target) + ">"}}.Encode()
}

type resultList struct {
	Rows  []*resultRow
	Total int
	All   string // "" if other projects have some
}

type resultRow struct {
	page.Ref
	Time      time.Time
	Build     string
	Context   []page.Ref // its release, environment and plan
	By        []page.Ref
	Defects   []page.Ref
	IsProblem bool // that a defect could account for
}

func rowOf(n *page.Namer, result *resource.Resource) *resultRow {
	verdict := quality.VerdictIn(result.Record)
	row := &resultRow{
		Ref: page.RefOf(result), Time: resource.TimeOf(result.Record, vocab.DCCreated), Build: literal.Truncate(literal.PlainText(result.Value(terms.OwnBuild)), 40),
		By: linksOf(n, result, vocab.DCCreator), Defects: linksOf(n, result, terms.QMAffectedByChangeRequest),
		IsProblem: verdict.IsFailure() || verdict == quality.Blocked,
	}
	for _, property := range [...]rdf.IRI{vocab.OwnRelease, terms.OwnEnvironment, terms.QMReportsOnTestPlan} {
		row.Context = append(row.Context, linksOf(n, result, property)...)
	}
	return row
}

func resultsOf(x *exchange.Exchange, n *page.Namer, testCase *resource.Resource, most int) (*resultList, error) {
	results, total, err := quality.Results(n.Reader, testCase.IRI, most)
	list := &resultList{Total: total, All: listOf(x, quality.Collection(testCase.Project, terms.QMTestResultClass), "oslc_qm:reportsOnTestCase", testCase.IRI)}
	for _, result := range results {
		list.Rows = append(list.Rows, rowOf(n, result))
	}
	return list, err
}

type planView struct {
	Total, Run int
	Shares     []share
	Cases      []plannedRow
	// Before and After count the cases on either side of those that are shown.
	Before, After  int
	Earlier, Later string
}

// A share is one verdict's part of a plan's bar.
type share struct {
	page.Badge
	Count    int
	X, Width string
}

type plannedRow struct {
	page.Ref
	Number  int
	Path    string // at which it is run
	Verdict page.Badge
	Result  rdf.IRI
	Current bool
}

var notRun = page.Badge{Text: "Not run"}

// planOf shows a plan's progress, and the cases around the position.
func planOf(n *page.Namer, p position, form url.Values) *planView {
	const shown = 50
	cases := p.progress.Cases
	v := &planView{Total: len(cases), Run: p.progress.Counts.Total()}
	percent := func(count int) string {
		return fmt.Sprintf("%.2f%%", 100*float64(count)/float64(len(cases)+p.progress.Unknown))
	}
	sum := 0
	for _, verdict := range quality.Verdicts {
		if count := p.progress.Counts[verdict]; count > 0 {
			v.Shares, sum = append(v.Shares, share{page.VerdictBadge(verdict), count, percent(sum), percent(count)}), sum+count
		}
	}
	if left := p.progress.NotRun(); left > 0 {
		v.Shares = append(v.Shares, share{Badge: notRun, Count: left})
	}
	if p.progress.Unknown > 0 {
		v.Shares = append(v.Shares, share{Badge: page.Badge{Text: "Not known here"}, Count: p.progress.Unknown})
	}
	from := max(p.at, 0) / shown * shown
	to := min(from+shown, len(cases))
	for i := from; i < to; i++ {
		c := cases[i]
		row := plannedRow{Ref: n.Ref(nil, graphs.Link{Target: c.Case.Term()}), Number: i + 1, Path: runLink(p.plan.IRI, c.Case, form), Verdict: notRun, Result: c.Result, Current: i == p.at}
		if c.Result != "" {
			row.Verdict = page.VerdictBadge(c.Verdict)
		}
		v.Cases = append(v.Cases, row)
	}
	v.Before, v.After = from, len(cases)-to
	if from > 0 {
		v.Earlier = runLink(p.plan.IRI, cases[from-1].Case, form)
	}
	if to < len(cases) {
		v.Later = runLink(p.plan.IRI, cases[to].Case, form)
	}
	return v
}
