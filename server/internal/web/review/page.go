package review

import (
	"fmt"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

var reviewTemplate = page.Parse[*reviewPage](files, "review.html", "parts.html")

// An address names a review's page.
type address struct {
	review rdf.IRI
	show   string // a view's name
	as     string // the reviewer, where nobody signs in
	at     string // the key of the first place, or an item's identifier
}

func addressOf(x *exchange.Exchange) address {
	return address{resource.ReviewParts.IRI(x.ResourceIRI(), x.Named.ByName("review")), x.Parameter("show"), x.Parameter("as"), x.Parameter("at")}
}

func (a address) String() string {
	path := string(a.review)
	for _, p := range [...]exchange.Parameter{{Name: "show", Value: a.show}, {Name: "as", Value: a.as}, {Name: "at", Value: a.at}} {
		if p.Value != "" {
			path = exchange.WithParameter(path, p.Name, p.Value)
		}
	}
	return path
}

type reviewPage struct {
	frame
	Review      *review.Review
	Here        string // the page's address, which its forms are sent to
	Badge       page.Badge
	By, EndedBy string
	Bar         bar
	Reviewers   []reviewer
	Views       []view

	Rows           []row
	Earlier, Later string
	Unsaved        string // a reason that was refused, and has no form to go back into

	Deciding         bool // the caller is a reviewer, and the review is open
	RestHere, RestOf bool // there is something for them to approve on this page; beyond it
	Digest           string
	MaxReason        int

	MayFinish    bool
	BaselineName string
	Choices      []page.Option // of reviewers, if the caller may manage the review
	Baseline     *baselineLinks

	x        *exchange.Exchange
	n        *page.Namer // in the baseline, for a finished review
	address  address
	progress *review.Progress
	self     int // the caller's index among the reviewers, or -1
}

type reviewer struct {
	Name   string
	Bar    bar
	IsSelf bool
	Path   string // to review as this one, where nobody signs in
}

type baselineLinks struct{ Name, Document, Since string }

// A bar shows a tally, for the template "bar".
type bar struct {
	review.Tally
	ApprovedWidth, ObjectedWidth string
}

func barOf(t review.Tally) bar {
	share := func(n int) string { return fmt.Sprintf("%.2f%%", 100*float64(n)/float64(max(t.Total(), 1))) }
	return bar{t, share(t.Approved), share(t.Objected)}
}

// A view is a choice of items.
type view struct {
	Label, Path string
	Count       int
	Current     bool

	name string
	has  func(*review.Item) bool // nil for the whole document
}

func sendReview(x *exchange.Exchange, refusal *fault.Error) error {
	p := &reviewPage{x: x, address: addressOf(x), self: -1, MaxReason: review.MaxTextLength}
	err := page.Read(x, func(n *page.Namer) error {
		v, err := review.Get(n.Reader, x.ResourceIRI(), x.Named.ByName("review"))
		if err != nil {
			return err
		}
		if err := p.fill(x, n, v.Document, v.Title, refusal); err != nil {
			return err
		}
		p.n, p.Review = n, v
		p.progress, err = review.ReadProgress(n.Reader, v)
		if err != nil {
			return err
		}
		p.fillProgress()
		if err := p.fillEnding(); err != nil {
			return err
		}
		return p.fillRows(p.fillViews())
	})
	if err != nil {
		return err
	}
	return reviewTemplate.Send(x, p.options, p)
}

func (p *reviewPage) fillProgress() {
	v, isOpen := p.Review, p.Review.MayChange(p.n.Reader) == nil
	self := p.x.Caller.Person
	if self == "" && isOpen && len(v.Reviewers) > 0 {
		self = v.Reviewers[max(0, slices.Index(v.Reviewers, rdf.IRI(p.address.as)))]
		p.address.as = string(self)
	} else {
		p.address.as = ""
	}
	if isOpen {
		p.self = slices.Index(v.Reviewers, self)
	}
	p.Deciding, p.Here = p.self >= 0, p.address.String()
	p.Badge, p.By, p.EndedBy, p.Bar = stateBadges[v.State], p.nameOf(v.Creator), p.nameOf(v.EndedBy), barOf(p.progress.Tally)
	for i, person := range v.Reviewers {
		one, other := reviewer{Name: p.nameOf(person), Bar: barOf(p.progress.ByReviewer[i]), IsSelf: i == p.self}, p.address
		if p.address.as != "" && !one.IsSelf {
			other.as = string(person)
			one.Path = other.String()
		}
		p.Reviewers = append(p.Reviewers, one)
	}
}

// fillEnding adds how the review can end, or what it has ended in.
func (p *reviewPage) fillEnding() (err error) {
	v := p.Review
	p.MayFinish, p.BaselineName = v.MayChange(p.n.Reader) == nil && p.progress.IsComplete(), p.x.Parameter("baseline")
	if v.MayManage(p.n.Reader) == nil {
		p.Choices, err = p.choices(p.n.Reader, v.Document.Project, v.Reviewers, v.Reviewers)
		return err
	}
	baseline := p.progress.Frozen
	if baseline == nil {
		return nil
	}
	document := string(v.Document.IRI) + page.DocumentPath
	p.Baseline = &baselineLinks{baseline.Name, page.LinkIn(p.x, document, baseline.IRI), exchange.WithParameter(document, "compare", string(baseline.IRI))}
	p.options.AsOf = v.Version
	p.n, err = p.n.In(baseline.Context())
	return err
}

// fillViews lists the views, and returns the chosen one.
func (p *reviewPage) fillViews() view {
	t := p.progress.Tally
	is := func(outcome review.Outcome) func(*review.Item) bool {
		return func(it *review.Item) bool { return it.Outcome == outcome }
	}
	p.Views = []view{{Label: "All", Count: t.Total()}}
	if p.Deciding {
		mine := func(it *review.Item) bool { return it.OutcomeBy(p.self) == review.Waiting }
		p.Views = append(p.Views, view{Label: "Waiting for you", Count: p.progress.ByReviewer[p.self].Waiting, name: "mine", has: mine})
	}
	if p.Review.State != review.Finished {
		p.Views = append(p.Views,
			view{Label: "Objections", Count: t.Objected, name: string(review.Objected), has: is(review.Objected)},
			view{Label: "Waiting", Count: t.Waiting, name: string(review.Waiting), has: is(review.Waiting)},
			view{Label: "Approved", Count: t.Approved, name: string(review.Approved), has: is(review.Approved)})
	}
	var chosen view
	for i := range p.Views {
		p.Views[i].Path = address{review: p.address.review, show: p.Views[i].name, as: p.address.as}.String()
		if p.Views[i].name == p.address.show {
			chosen, p.Views[i].Current = p.Views[i], true
		}
	}
	p.Views[0].Current = chosen.has == nil
	return chosen
}
