package quality

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// ImportOptions say where the results of reports go.
type ImportOptions struct {
	Run
	Project string // its key; "" for the default one
	BaseURL *baseurl.Base
	DryRun  bool
}

// A Summary is what an import found and did.
type Summary struct {
	Counts   Counts // of the tests in all reports, repeated ones included
	Repeated int    // reports that had been imported before, and added nothing
	Results  int    // added
	NewCases int
	NewLinks int // from cases to requirements
	// Created has the release and the environment, if they were new.
	Created []*resource.Resource
	// Unknown has some of the names that properties give as requirements, and that no requirement has.
	Unknown []string
}

// Import adds a result for each test of some reports, and a case for each that is new. It stores all or nothing.
//
// Cases and results have identifiers that are made from their names and reports. So they leave the
// project's numbers alone, and are the same resources in every stream that imports the same.
func Import(ctx context.Context, service *resource.Service, caller access.Caller, reports []Report, options ImportOptions) (*Summary, error) {
	summary := new(Summary)
	for _, report := range reports {
		for i := range report.Tests {
			summary.Counts[report.Tests[i].Verdict]++
		}
	}
	if summary.Counts.Total() > MaxTests {
		return nil, fault.TooManyTests.With(strconv.Itoa(MaxTests))
	}
	write := service.Bulk
	if options.DryRun {
		write = service.DryRun
	}
	return summary, write(ctx, caller, func(w *resource.Writer) error {
		w.BaseURL = cmp.Or(options.BaseURL, w.BaseURL)
		project, err := w.Project(cmp.Or(options.Project, w.DefaultProject()))
		if err != nil {
			return err
		}
		if err := w.MayWrite(project); err != nil {
			return err
		}
		im := &importer{w: w, project: project, summary: summary, cases: map[string]*importedCase{}}
		return im.run(reports, options.Run)
	})
}

type importer struct {
	w       *resource.Writer
	project *catalog.Project
	summary *Summary

	results []importedResult
	cases   map[string]*importedCase // by key
	order   []*importedCase
}

type importedResult struct {
	*Test
	iri rdf.IRI
	of  *importedCase
}

type importedCase struct {
	key, title string
	iri        rdf.IRI // "" until it is found or made
	mentioned  []rdf.Term
}

func (im *importer) run(reports []Report, given Run) error {
	if im.summary.Counts.Total() == 0 {
		return nil
	}
	run, err := resolve(im.w, im.project, given)
	if err != nil {
		return err
	}
	im.summary.Created = run.created
	var when string
	if !run.Time.IsZero() {
		when = literal.OfTime(run.Time).Value()
	}
	seen := map[string]bool{}
	for _, report := range reports {
		prefix := "TR-" + shortHash(im.project.Key, report.Digest, run.Build, string(run.release), string(run.environment), when) + "-"
		state, err := im.stateOf(resource.IRIOf(prefix + "1"))
		if err != nil {
			return err
		}
		if state == inUse || seen[prefix] {
			im.summary.Repeated++
			continue
		}
		seen[prefix] = true
		for i := range report.Tests {
			im.add(&report.Tests[i], resource.IRIOf(prefix+strconv.Itoa(i+1)))
		}
	}
	if len(im.results) == 0 {
		return nil
	}
	if err := im.findMentions(); err != nil {
		return err
	}
	if err := im.updateCases(); err != nil {
		return err
	}
	if err := im.createCases(); err != nil {
		return err
	}
	return im.createResults(&run)
}

func (im *importer) add(test *Test, iri rdf.IRI) {
	key := test.Key()
	if im.cases[key] == nil {
		im.cases[key] = &importedCase{key: key, title: test.title()}
		im.order = append(im.order, im.cases[key])
	}
	im.results = append(im.results, importedResult{test, iri, im.cases[key]})
}

func (im *importer) findMentions() error {
	requirements, err := readRequirements(im.w, im.project)
	if err != nil {
		return err
	}
	for _, result := range im.results {
		for _, iri := range requirements.mentionedBy(result.Test) {
			result.of.mentioned = append(result.of.mentioned, iri.Term())
		}
	}
	for _, c := range im.order {
		c.mentioned = graphs.DistinctTerms(c.mentioned)
	}
	const shown = 20
	unknown := slices.Sorted(maps.Keys(requirements.unknown))
	im.summary.Unknown = unknown[:min(len(unknown), shown)]
	return nil
}

// updateCases finds the cases that exist, and gives them the links that they lack. Of two with one key, the older counts.
func (im *importer) updateCases() error {
	keys := make([]rdf.Term, len(im.order))
	for i, c := range im.order {
		keys[i] = rdf.String(c.key)
	}
	in := Collection(im.project, vocab.QMTestCaseClass)
	where := append(im.w.Members(in.Project, in.Shape), query.Equals(terms.OwnAutomatedTest, keys...))
	var changed []*importedCase
	err := each(im.w.Reader, query.Query{Where: where}, query.Page{}, []rdf.IRI{terms.OwnAutomatedTest, vocab.QMValidatesRequirement}, func(rec *record.Record) {
		c := im.cases[literal.PlainText(rec.Value(terms.OwnAutomatedTest))]
		if c == nil || c.iri != "" {
			return
		}
		c.iri = rec.IRI
		c.mentioned = slices.DeleteFunc(c.mentioned, func(t rdf.Term) bool { return rec.Graph.Has(rec.Subject(), vocab.QMValidatesRequirement, t) })
		if len(c.mentioned) > 0 {
			changed = append(changed, c)
		}
	})
	if err != nil {
		return err
	}
	for _, c := range changed {
		stored, err := im.w.Get(c.iri)
		if err != nil {
			return err
		}
		if err := addLinks(im.w, stored, vocab.QMValidatesRequirement, c.mentioned...); err != nil {
			return err
		}
		im.summary.NewLinks += len(c.mentioned)
	}
	return nil
}

func (im *importer) createCases() error {
	assigned := map[rdf.IRI]bool{}
	for _, c := range im.order {
		if c.iri != "" {
			continue
		}
		state := inUse
		for attempt := 0; state == inUse || assigned[c.iri]; attempt++ { // as when the case was deleted, or given another test
			c.iri = resource.IRIOf("TC-" + shortHash(im.project.Key, c.key, strconv.Itoa(attempt)))
			var err error
			if state, err = im.stateOf(c.iri); err != nil {
				return err
			}
		}
		assigned[c.iri] = true
		b := newBody(c.title)
		b.text(terms.OwnAutomatedTest, c.key)
		b.add(vocab.QMValidatesRequirement, c.mentioned...)
		if err := im.create(vocab.QMTestCaseClass, c.iri, state, b); err != nil {
			return err
		}
		im.summary.NewCases++
		im.summary.NewLinks += len(c.mentioned)
	}
	return nil
}

// severity orders the results of one run. The last is its case's latest, so a
// test that is in a report several times passes only if none of them failed.
var severity = Counts{Skipped: 0, Passed: 1, Blocked: 2, Error: 3, Failed: 4}

func (im *importer) createResults(run *resolvedRun) error {
	slices.SortStableFunc(im.results, func(a, b importedResult) int { return cmp.Compare(severity[a.Verdict], severity[b.Verdict]) })
	for _, result := range im.results {
		state, err := im.stateOf(result.iri)
		if err != nil {
			return err
		} else if state == inUse { // a merge has brought a part of the report
			continue
		}
		b := run.newResult(result.of.title, result.of.iri, result.Verdict)
		b.add(terms.OwnDuration, rdf.Typed(result.Seconds, vocab.XSDDecimal))
		if result.Message != "" {
			b.add(vocab.DCDescription, rdf.Typed(`<pre>`+string(xmltext.AppendText(nil, result.Message))+`</pre>`, vocab.RDFXMLLiteral))
		}
		if err := im.create(terms.QMTestResultClass, result.iri, state, b); err != nil {
			return err
		}
		im.summary.Results++
	}
	return nil
}

// An iriState says whether an IRI can be given to a new resource.
type iriState uint8

const (
	free          iriState = iota
	inUse                  // by a resource here, a deleted one, or one in another project
	inOtherStream          // of this project, and so it can be made here too
)

func (im *importer) stateOf(iri rdf.IRI) (iriState, error) {
	if !im.w.IsTaken(iri) {
		return free, nil
	}
	_, err := im.w.Get(iri)
	if err == nil || errors.Is(err, fault.ResourceDeleted) {
		return inUse, nil
	} else if !resource.IsAbsent(err) {
		return inUse, err
	}
	if ok, err := im.w.IsOnlyInOtherStreams(iri, im.project); err != nil || !ok {
		return inUse, err
	}
	return inOtherStream, nil
}

func (im *importer) create(class, iri rdf.IRI, state iriState, b *body) error {
	if err := im.w.Context.Err(); err != nil {
		return err
	}
	_, _, err := im.w.Import(resource.ImportRequest{In: Collection(im.project, class), IRI: iri, Body: rdf.Description(*b), Replace: state == inOtherStream})
	return err
}
