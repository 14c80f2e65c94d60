package review

import (
	"cmp"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

var listTemplate = page.Parse[*listPage](files, "list.html", "parts.html")

type listPage struct {
	frame
	Reviews []listed
	Form    *startForm // nil unless the caller can start one
}

type listed struct {
	*review.Review
	Badge           page.Badge
	By, ReviewersAs string
	Bar             *bar // of an open one
	Baseline        *page.Tab
}

type startForm struct {
	Title, Message       string
	Reviewers            []page.Option
	NewPerson            string
	MaxTitle, MaxMessage int
}

func sendList(x *exchange.Exchange, refusal *fault.Error) error {
	p := new(listPage)
	err := page.Read(x, func(n *page.Namer) error {
		document, err := n.DocumentHead(x.ResourceIRI())
		if err != nil {
			return err
		}
		if err := p.fill(x, n, document, "Reviews", refusal); err != nil {
			return err
		}
		reviews, err := review.List(n.Reader, document)
		if err != nil {
			return err
		}
		for _, v := range reviews {
			if err := p.add(x, n, v); err != nil {
				return err
			}
		}
		if mayStart := n.MayChange(document) == nil; !mayStart || review.Current(reviews) != nil && refusal == nil {
			return nil
		}
		return p.fillForm(x, n, document.Project, reviews)
	})
	if err != nil {
		return err
	}
	return listTemplate.Send(x, p.options, p)
}

func (p *listPage) add(x *exchange.Exchange, n *page.Namer, v *review.Review) error {
	row := listed{Review: v, Badge: stateBadges[v.State], By: p.nameOf(v.Creator), ReviewersAs: p.namesOf(v.Reviewers)}
	if v.State == review.Open {
		progress, err := review.ReadProgress(n.Reader, v)
		if err != nil {
			return err
		}
		row.Bar = new(barOf(progress.Tally))
	}
	baseline, err := v.FindBaseline(n.Reader)
	if baseline != nil {
		row.Baseline = &page.Tab{Label: baseline.Name, Path: page.LinkIn(x, string(v.Document.IRI)+page.DocumentPath, baseline.IRI)}
	}
	p.Reviews = append(p.Reviews, row)
	return err
}

func (p *listPage) fillForm(x *exchange.Exchange, n *page.Namer, project *catalog.Project, earlier []*review.Review) (err error) {
	p.Form = &startForm{
		Title: cmp.Or(x.Parameter("title"), review.NextTitle(earlier)), Message: x.Parameter("message"),
		MaxTitle: review.MaxTitleLength, MaxMessage: review.MaxTextLength,
		NewPerson: page.LinkIn(x, string(catalog.Collection{Project: project, Shape: project.Schema.ByClass(vocab.FOAFPersonClass)}.IRI())+"/new", ""),
	}
	chosen := chosenReviewers(x)
	if chosen == nil && len(earlier) > 0 {
		chosen = earlier[0].Reviewers
	}
	p.Form.Reviewers, err = p.choices(n.Reader, project, chosen, nil)
	return err
}

func postStart(x *exchange.Exchange) error {
	var v *review.Review
	err := x.Write(func(w *resource.Writer) (err error) {
		v, err = review.Start(w, x.ResourceIRI(), review.Draft{Title: x.Parameter("title"), Message: x.Parameter("message"), Reviewers: chosenReviewers(x)})
		return err
	})
	if err != nil {
		return err
	}
	return page.Redirect(x, string(v.IRI))
}
