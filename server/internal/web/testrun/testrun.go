// Package testrun has the page on which a tester runs the cases of a plan, and
// what the pages of cases, plans and results show of verdicts.
package testrun

import (
	"embed"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

//go:embed templates
var files embed.FS

const (
	parts   = "templates/parts.html"
	runPath = "/run"
)

var runTemplate = page.Parse[*runPage](files, "templates/run.html", parts)

// Protocol returns the pages.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false }, // nothing else is at its addresses
		Fail:   page.Fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.ResourcePath + runPath, Handle: getRun},
			{Method: http.MethodPost, Path: exchange.ResourcePath + runPath, Handle: postRun},
			{Method: http.MethodPost, Path: exchange.ResourcePath + "/defect", Handle: postDefect},
		},
	}
}

// A position is where a tester is: at a case, by itself or in a plan.
type position struct {
	subject  *resource.Resource // the plan, or the case if there is none
	plan     *resource.Resource
	progress *quality.Progress
	at       int                // among the plan's cases
	testCase *resource.Resource // nil if the plan has none that is left to run
}

// locate finds the case with an identifier in the plan that the path names or, for "", the first that has not been run.
func locate(x *exchange.Exchange, r *resource.Reader, identifier string) (p position, err error) {
	p.subject, err = x.PathResource(r)
	switch {
	case err != nil:
		return p, err
	case p.subject.Shape.Is(vocab.QMTestCaseClass):
		p.testCase = p.subject
		return p, nil
	case !p.subject.Shape.Is(terms.QMTestPlanClass):
		return p, fault.WrongTestType.With(resource.NameInMessage(p.subject), "oslc_qm:TestPlan")
	}
	p.plan = p.subject
	if p.progress, err = quality.ProgressOf(r, p.plan); err != nil {
		return p, err
	}
	p.at = slices.IndexFunc(p.progress.Cases, func(c quality.PlannedCase) bool {
		return c.Case == resource.IRIOf(identifier) || identifier == "" && c.Result == ""
	})
	if p.at >= 0 {
		p.testCase, err = r.Get(p.progress.Cases[p.at].Case)
	} else if identifier != "" {
		err = fault.NotInPlan.With(strconv.Quote(identifier))
	}
	return p, err
}

// next returns the case to go on with: the next that has not been run or,
// when a finished plan is run again, simply the next. It is "" at the end.
func (p position) next() rdf.IRI {
	cases := p.progress.Cases
	for _, c := range slices.Concat(cases[p.at+1:], cases[:p.at]) {
		if c.Result == "" {
			return c.Case
		}
	}
	if cases[p.at].Result != "" && p.at+1 < len(cases) {
		return cases[p.at+1].Case
	}
	return ""
}

// runLink returns the path at which a plan's case is run, with the settings that the tester has given so far.
func runLink(plan, testCase rdf.IRI, form url.Values) string {
	parameters := url.Values{}
	if identifier, ok := resource.IdentifierOf(testCase); ok {
		parameters.Set("case", identifier)
	}
	for _, name := range [...]string{"build", "environment", "recorded"} {
		if value := form.Get(name); value != "" {
			parameters.Set(name, value)
		}
	}
	if len(parameters) == 0 {
		return string(plan) + runPath
	}
	return string(plan) + runPath + "?" + parameters.Encode()
}

type runPage struct {
	Subject      page.Ref
	Plan         *planView
	Case         *caseView
	Recorded     *resultRow // just before
	Action       string
	Previous     string
	Next         string
	MayWrite     bool
	Refusal      string
	LostFiles    bool
	Form         url.Values
	Environments []string
}

type caseView struct {
	page.Ref
	Number       int
	Description  rdf.Term
	Requirements []page.Ref
	Scripts      []scriptView
	Results      *resultList
}

type scriptView struct {
	page.Ref
	Steps        rdf.Term
	Instructions []page.Ref
}

func getRun(x *exchange.Exchange) error {
	form := url.Values{}
	for _, p := range x.Parameters() {
		form.Add(p.Name, p.Value)
	}
	return sendRun(x, exchange.FileForm{Fields: form}, nil)
}

// sendRun sends the page with what the form holds, and with its refusal if there is one.
func sendRun(x *exchange.Exchange, form exchange.FileForm, refused error) error {
	v := &runPage{Form: form.Fields, LostFiles: len(form.Files) > 0}
	var options page.Options
	err := page.Read(x, func(n *page.Namer) error {
		p, err := locate(x, n.Reader, form.Fields.Get("case"))
		if err != nil {
			return err
		}
		options = page.Options{Title: "Run " + p.subject.ShortTitle(), Project: p.subject.Project, Tab: string(p.subject.Collection().IRI()), Frames: n.Servers.Origins()}
		return v.fill(x, n, p)
	})
	if err != nil {
		return err
	}
	if refused != nil {
		v.Refusal, options.Status = x.Message(fault.Of(refused)), exchange.StatusOf(fault.Of(refused).Kind())
	}
	return runTemplate.Send(x, options, v)
}

func (v *runPage) fill(x *exchange.Exchange, n *page.Namer, p position) (err error) {
	v.Subject, v.MayWrite, v.Action = page.RefOf(p.subject), n.MayWrite(p.subject.Project) == nil, string(p.subject.IRI)+runPath
	if recorded, err := n.Get(resource.IRIOf(v.Form.Get("recorded"))); err == nil && recorded.Shape.Is(terms.QMTestResultClass) {
		v.Recorded = rowOf(n, recorded)
	}
	v.Form.Del("recorded")
	if p.plan != nil {
		v.Plan = planOf(n, p, v.Form)
	}
	if p.testCase == nil {
		return nil
	}
	if v.Case, err = caseOf(x, n, p.testCase); err != nil {
		return err
	}
	if p.plan != nil {
		cases := p.progress.Cases
		v.Case.Number, v.Action = p.at+1, runLink(p.plan.IRI, p.testCase.IRI, nil)
		if p.at > 0 {
			v.Previous = runLink(p.plan.IRI, cases[p.at-1].Case, v.Form)
		}
		if p.at+1 < len(cases) {
			v.Next = runLink(p.plan.IRI, cases[p.at+1].Case, v.Form)
		}
	}
	environments, _, err := page.Targets(n.Reader, quality.Collection(p.subject.Project, terms.OwnEnvironmentClass), "", 100)
	for _, e := range environments {
		v.Environments = append(v.Environments, e.Label)
	}
	return err
}

// mostLinks is how many of a property's values are shown.
const mostLinks = 20

func refsOf(n *page.Namer, g rdf.Graph, targets []rdf.Term) (refs []page.Ref) {
	for _, target := range targets[:min(len(targets), mostLinks)] {
		refs = append(refs, n.Ref(g, graphs.Link{Target: target}))
	}
	return refs
}

func linksOf(n *page.Namer, res *resource.Resource, property rdf.IRI) []page.Ref {
	return refsOf(n, res.Graph, slices.Collect(res.Graph.Objects(res.Subject(), property)))
}

func caseOf(x *exchange.Exchange, n *page.Namer, testCase *resource.Resource) (*caseView, error) {
	requirements, err := quality.RequirementsOf(n.Reader, testCase)
	if err != nil {
		return nil, err
	}
	v := &caseView{Ref: page.RefOf(testCase), Description: testCase.Value(vocab.DCDescription), Requirements: refsOf(n, testCase.Graph, requirements)}
	for _, ref := range linksOf(n, testCase, terms.QMUsesTestScript) {
		view := scriptView{Ref: ref}
		if script, err := n.Get(ref.IRI); err == nil {
			view.Steps, view.Instructions = script.Value(vocab.DCDescription), linksOf(n, script, terms.QMExecutionInstructions)
		} else if !resource.IsAbsent(err) {
			return nil, err
		}
		v.Scripts = append(v.Scripts, view)
	}
	v.Results, err = resultsOf(x, n, testCase, 3)
	return v, err
}

func postRun(x *exchange.Exchange) error {
	err := x.Read(func(r *resource.Reader) error { // before any file is stored
		subject, err := x.PathResource(r)
		if err != nil {
			return err
		}
		return r.MayWrite(subject.Project)
	})
	if err != nil {
		return err
	}
	return x.WithFileForm(func(form exchange.FileForm) error {
		var next string
		err := x.Write(func(w *resource.Writer) (err error) {
			next, err = record(x, w, form)
			return err
		})
		if err != nil {
			return sendRun(x, form, err)
		}
		return page.Redirect(x, next)
	})
}

// record stores the form's result, and a defect if it asks for one. It returns the path to go on at.
func record(x *exchange.Exchange, w *resource.Writer, form exchange.FileForm) (next string, err error) {
	fields := form.Fields
	p, err := locate(x, w.Reader, fields.Get("case"))
	if err != nil {
		return "", err
	} else if p.testCase == nil || p.plan != nil && fields.Get("case") == "" {
		return "", fault.NotInPlan.With(`""`)
	}
	verdict, withDefect := quality.VerdictOf(fields.Get("verdict")), fields.Get("verdict") == "defect"
	if withDefect {
		verdict = quality.Failed
	}
	o := quality.Observation{Case: p.testCase, Plan: p.plan, Verdict: verdict, Notes: fields.Get("notes"), Files: form.Files}
	for _, name := range [...]string{"build", "environment"} {
		if err := o.Set(name, fields.Get(name)); err != nil {
			return "", err
		}
	}
	result, err := quality.Record(w, o)
	if err != nil {
		return "", err
	}
	if withDefect {
		if _, err := quality.FileDefect(w, result, ""); err != nil {
			return "", err
		}
	}
	if p.plan == nil {
		return string(p.testCase.IRI) + "#results", nil
	}
	fields.Set("recorded", result.Identifier())
	return runLink(p.plan.IRI, p.next(), fields), nil
}

// postDefect files a defect for a result that is stored already, such as one from CI.
func postDefect(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	var defect *resource.Resource
	err := x.Write(func(w *resource.Writer) error {
		result, err := w.GetForChange(x.ResourceIRI(), x.Precondition())
		if err == nil {
			defect, err = quality.FileDefect(w, result, x.Parameter("title"))
		}
		return err
	})
	if err != nil {
		return err
	}
	return page.Redirect(x, string(defect.IRI))
}
