package review

import (
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// partSize is how many rows a page has.
const partSize = 50

// A row is a place of the document.
type row struct {
	*documents.Entry
	Ref        page.Ref
	InDocument string
	Name       string
	Text       page.Text
	Facts      []fact // what else an approval covers
	LeftOut    string // why a member is no item

	IsItem     bool
	Identifier string
	Badge      page.Badge
	Digest     string
	Verdicts   []verdict
	Own        review.Outcome
	Reason     string // for the caller's form
	Problem    string
}

type fact struct {
	Label  string
	Values []page.Text
}

type verdict struct {
	By, Reason       string
	At               time.Time
	Objected, Lapsed bool
	Changes          string // the page of what has changed since a lapsed one
}

var outcomeBadges = map[review.Outcome]page.Badge{
	review.Approved: {Text: "Approved", Tone: "good"}, review.Objected: {Text: "Objection", Tone: "bad"}, review.Waiting: {Text: "Waiting"},
}

// fillRows adds the part of a view that the address asks for. The item that has just had a verdict stays in it.
func (p *reviewPage) fillRows(v view) error {
	entries, decided := p.progress.Outline.Entries, p.x.Parameter("item")
	start := max(0, slices.IndexFunc(entries, func(e documents.Entry) bool { return e.Key == p.address.at || e.Target == resource.IRIOf(p.address.at) }))
	var before, after []*documents.Entry
	for i := range entries {
		e := &entries[i]
		switch it := p.progress.Item(e.Target); {
		case v.has != nil && (it == nil || !v.has(it) && it.Identifier() != decided):
		case i < start:
			before = append(before, e)
		default:
			after = append(after, e)
		}
	}
	other := p.address
	if len(before) > 0 {
		other.at = before[max(0, len(before)-partSize)].Key
		p.Earlier = other.String()
	}
	if len(after) > partSize {
		other.at, after = after[partSize].Key, after[:partSize]
		p.Later = other.String()
	}
	p.Unsaved = p.x.Parameter("reason")
	for _, e := range after {
		r, err := p.rowOf(e)
		if err != nil {
			return err
		}
		if r.IsItem && p.Deciding && r.Target == resource.IRIOf(decided) && p.Problem != "" {
			r.Problem, r.Reason, p.Problem, p.Unsaved = p.Problem, p.x.Parameter("reason"), "", ""
		}
		p.Rows, p.RestHere = append(p.Rows, r), p.RestHere || r.Own == review.Waiting
	}
	if p.Deciding && p.progress.ByReviewer[p.self].Waiting > 0 && (p.Earlier != "" || p.Later != "") {
		p.RestOf, p.Digest = true, p.progress.Digest()
	}
	return nil
}

// link returns a path that leads into the baseline of a finished review, and else stays in the request's configuration.
func (p *reviewPage) link(path string) string {
	if baseline := p.progress.Frozen; baseline != nil {
		return page.LinkIn(p.x, path, baseline.IRI)
	}
	return path
}

func (p *reviewPage) rowOf(e *documents.Entry) (r row, err error) {
	r.Entry = e
	if !e.Kind.IsResource() {
		r.Ref = p.n.Ref(nil, graphs.Link{Target: e.Target.Term()})
		return r, nil
	}
	res, err := p.n.Get(e.Target)
	if err != nil {
		return r, err
	}
	r.Ref, r.Name = page.RefOf(res), literal.Truncate(documents.OwnTitle(res), page.DefaultTextLimit)
	r.Ref.IRI = rdf.IRI(p.link(string(res.IRI)))
	r.InDocument = p.link(exchange.WithParameter(string(p.Review.Document.IRI)+page.DocumentPath, "at", e.Key)) + "#p-" + e.Key
	r.Text = page.Text{Term: res.Value(vocab.DCDescription), Limit: page.DefaultTextLimit, Whole: page.Href(p.x, string(r.Ref.IRI))}
	switch it := p.progress.Item(e.Target); {
	case it != nil:
		r.Facts = p.factsOf(res, r.Text.Whole)
		return r, p.addVerdicts(&r, it)
	case !e.IsMember:
	case e.Kind != documents.Requirement:
		r.LeftOut = "Not reviewed here, since it is no requirement."
	case res.Project.Key != p.Review.Project:
		r.LeftOut = "Not reviewed here, since it belongs to " + res.Project.Title + "."
	default:
		r.LeftOut = "Not reviewed in this state."
	}
	return r, nil
}

func (p *reviewPage) factsOf(res *resource.Resource, whole string) (facts []fact) {
	const maxValues = 20
	for _, property := range res.TextProperties() {
		declared := res.Shape.Property(property)
		if declared == nil || property == vocab.DCTitle || property == vocab.DCDescription {
			continue
		}
		f := fact{Label: declared.Title}
		if f.Label == "" {
			f.Label = declared.Name
		}
		for v := range res.Graph.Objects(res.Subject(), property) {
			if len(f.Values) == maxValues {
				f.Values = append(f.Values, page.Text{Term: rdf.String("…")})
				break
			} else if !v.IsLiteral() {
				v = rdf.String(p.n.Ref(res.Graph, graphs.Link{Target: v}).Title)
			}
			f.Values = append(f.Values, page.Text{Term: v, Limit: page.DefaultTextLimit, Whole: whole})
		}
		if len(f.Values) > 0 || !declared.Hidden {
			facts = append(facts, f)
		}
	}
	return facts
}

func (p *reviewPage) addVerdicts(r *row, it *review.Item) error {
	r.IsItem, r.Identifier, r.Badge, r.Digest = true, it.Identifier(), outcomeBadges[it.Outcome], it.Digest()
	for i, v := range it.Verdicts {
		if i == p.self {
			r.Own = it.OutcomeBy(i)
		}
		if v == nil {
			continue
		}
		shown := verdict{
			By: p.Reviewers[i].Name, Reason: literal.Truncate(v.Reason, review.MaxTextLength), At: v.At,
			Objected: v.Outcome == review.Objected, Lapsed: it.HasLapsed(v),
		}
		if i == p.self && shown.Objected && !shown.Lapsed {
			r.Reason = shown.Reason
		}
		if shown.Lapsed {
			old, err := p.n.ApprovedRevision(it.Resource, &resource.Approval{Version: v.Version, Digest: v.Digest})
			if err != nil {
				return err
			} else if old != nil {
				shown.Changes = exchange.WithParameter(string(it.IRI)+page.ChangesPath, "since", strconv.FormatUint(old.Version, 10))
			}
		}
		r.Verdicts = append(r.Verdicts, shown)
	}
	return nil
}
