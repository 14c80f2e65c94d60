// Package review has the pages on which a document is sent to reviewers, who approve or object to its requirements.
package review

import (
	"embed"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed *.html
var files embed.FS

const (
	listRoute   = exchange.ResourcePath + page.ReviewsPath
	reviewRoute = listRoute + "/:review"
)

// Protocol returns the pages.
func Protocol() exchange.Protocol {
	const get, post = http.MethodGet, http.MethodPost
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool {
			return strings.HasPrefix(x.Route, listRoute) && dialect.Of(x) == dialect.Browser
		},
		Fail: page.Fail,
		Routes: []exchange.Route{
			{Method: get, Path: listRoute, Handle: func(x *exchange.Exchange) error { return sendList(x, nil) }},
			{Method: post, Path: listRoute, Handle: withForm(postStart, sendList)},
			{Method: get, Path: reviewRoute, Handle: func(x *exchange.Exchange) error { return sendReview(x, nil) }},
			{Method: post, Path: reviewRoute, Handle: withForm(postStep, sendReview)},
		},
	}
}

// withForm reads a form for a handler. What that refuses is shown on the form's page, with what was typed.
func withForm(handle func(*exchange.Exchange) error, show func(*exchange.Exchange, *fault.Error) error) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		if err := x.RequireForm(); err != nil {
			return err
		}
		err := handle(x)
		if err == nil || x.Status != 0 {
			return err
		}
		if refusal := fault.Of(err); slices.Contains([]fault.Kind{fault.Malformed, fault.Missing, fault.Conflict, fault.Forbidden}, refusal.Kind()) {
			return show(x, refusal)
		}
		return err
	}
}

func chosenReviewers(x *exchange.Exchange) (reviewers []rdf.IRI) {
	for _, value := range x.Values("reviewer") {
		reviewers = append(reviewers, rdf.IRI(value))
	}
	return reviewers
}

// A frame is what both pages have around their content.
type frame struct {
	Document page.Ref
	Tabs     []page.Tab
	Problem  string

	options page.Options
	persons *page.Namer // in no configuration, since one may lack their project
}

func (f *frame) fill(x *exchange.Exchange, n *page.Namer, document *resource.Resource, title string, refusal *fault.Error) (err error) {
	iri, in := string(document.IRI), catalog.Collection{Project: document.Project, Shape: document.Shape.Root()}
	f.Document = page.RefOf(document)
	f.Tabs = []page.Tab{
		{Label: "Document", Path: iri + page.DocumentPath, Icon: "document"}, {Label: "Details", Path: iri, Icon: f.Document.Icon},
		{Label: "Traceability", Path: iri + page.TracePath, Icon: "trace"}, {Label: "Reviews", Path: iri + page.ReviewsPath, Icon: "check", Current: true},
		{Label: "History", Path: iri + "/history", Icon: "history"},
	}
	f.options = page.Options{Title: title + " of " + document.ShortTitle(), Project: in.Project, Tab: string(in.IRI())}
	if refusal != nil {
		f.Problem, f.options.Status = x.Message(refusal), exchange.StatusOf(refusal.Kind())
	}
	f.persons, err = n.In(nil)
	return err
}

func (f *frame) nameOf(person rdf.IRI) string {
	if person == "" {
		return ""
	}
	return f.persons.Ref(nil, graphs.Link{Target: person.Term()}).Title
}

func (f *frame) namesOf(persons []rdf.IRI) string {
	names := make([]string, len(persons))
	for i, person := range persons {
		names[i] = f.nameOf(person)
	}
	return strings.Join(names, ", ")
}

// choices returns the persons who can review, and those who are chosen already, by name.
func (f *frame) choices(r *resource.Reader, project *catalog.Project, chosen, kept []rdf.IRI) (options []page.Option, err error) {
	persons, err := review.Candidates(r, project)
	for person := range graphs.SetOf(append(persons, kept...)) {
		options = append(options, page.Option{Value: string(person), Label: f.nameOf(person), Chosen: slices.Contains(chosen, person)})
	}
	slices.SortFunc(options, func(a, b page.Option) int {
		return strings.Compare(strings.ToLower(a.Label)+"\x00"+a.Value, strings.ToLower(b.Label)+"\x00"+b.Value)
	})
	return options, err
}

var stateBadges = map[review.State]page.Badge{
	review.Open: {Text: "Open", Tone: "progress"}, review.Finished: {Text: "Approved", Tone: "done"}, review.Cancelled: {Text: "Cancelled", Tone: "closed"},
}
