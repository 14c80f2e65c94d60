package web

import (
	"cmp"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A side is one of two configurations that are compared or merged.
type side struct {
	page.ConfigurationRef
	context *resource.ConfigurationContext
	namer   *page.Namer
}

func sideOf(c *configurations.Configuration) side {
	return side{ConfigurationRef: page.ConfigurationRefOf(c), context: c.Context()}
}

// open makes the side name nodes as its configuration has them, in the transaction of n.
func (s *side) open(n *page.Namer) (err error) {
	in := s.context
	if s.Context == "" {
		in = nil // a main stream links to the other projects' too
	}
	s.namer, err = n.In(in)
	return err
}

// refOf returns the link to a record in the side's configuration. res is nil if the record is no resource.
func (s *side) refOf(x *exchange.Exchange, iri rdf.IRI, res *resource.Resource) page.Ref {
	if res == nil {
		ref := s.namer.Ref(nil, graphs.Link{Target: iri.Term()})
		ref.IRI, ref.Preview = rdf.IRI(page.LinkIn(x, exchange.WithParameter("/describe", "uri", x.URL(iri)), s.Context)), false
		return ref
	}
	ref := page.RefOf(res)
	ref.IRI = rdf.IRI(page.LinkIn(x, string(iri), s.Context))
	return ref
}

// A differenceView is how a resource differs, for the template "differences".
type differenceView struct {
	page.Ref
	Change  page.Badge
	Whole   bool // it is added or removed
	Changes event
}

var differenceBadges = map[configurations.Kind]page.Badge{
	configurations.Added: {Text: "Added", Tone: "good"}, configurations.Removed: {Text: "Removed", Tone: "bad"},
	configurations.Changed: {Text: "Changed", Tone: "warn"}, configurations.Moved: {Text: "Moved"},
}

// differenceViews presents what leads from one open side to another.
func differenceViews(x *exchange.Exchange, before, after *side, differences []configurations.Difference) (views []differenceView) {
	for _, d := range differences {
		has := after
		if d.Kind == configurations.Removed {
			has = before
		}
		v := differenceView{Ref: has.refOf(x, d.IRI, d.Resource), Change: differenceBadges[d.Kind], Whole: isWhole(d)}
		res := subjectOf(after.namer, d)
		v.Changes.addEdits(before.namer, after.namer, res, revisionOf(d))
		for _, part := range d.PartChanges() {
			if len(v.Changes.Edits) >= maxEdits || v.Changes.size >= revisionBudget {
				v.Changes.More++
				continue
			}
			v.Changes.add(edit{Label: partLabel(after.namer, part), Spans: diffWords(part.Before, part.After), Unseen: part.Before == part.After})
		}
		v.addOutline(d.Outline)
		views = append(views, v)
	}
	return views
}

func isWhole(d configurations.Difference) bool {
	return d.Kind == configurations.Added || d.Kind == configurations.Removed
}

// subjectOf returns the resource that differs. For a record that is none, it makes one whose shape has no properties.
func subjectOf(n *page.Namer, d configurations.Difference) *resource.Resource {
	if d.Resource != nil {
		return d.Resource
	}
	rec := cmp.Or(d.After, d.Before, &record.Record{Header: record.Header{IRI: d.IRI}})
	return &resource.Resource{Record: rec, Project: cmp.Or(n.Catalog.Project(rec.Project), n.Catalog.Projects[0]), Shape: new(shapes.Shape)}
}

// revisionOf returns a difference as a history would have it, with its edits in the same order.
func revisionOf(d configurations.Difference) history.Revision {
	revision := history.Revision{Created: isWhole(d)}
	for _, e := range d.Edits {
		if len(e.Moved) > 0 {
			e.OldOrder, e.NewOrder = e.Before, e.After
		}
		revision.Edits = append(revision.Edits, e.Edit)
	}
	return revision
}

// partLabel returns what to call a part that differs.
func partLabel(n *page.Namer, part configurations.PartChange) string {
	if part.Record == nil || part.Record.Value(vocab.DCCreator).IsZero() {
		return part.Kind.Title
	}
	return part.Kind.Title + " by " + authorOf(n, part.Record.Graph, part.Record.Value(vocab.DCCreator)).Title
}

// addOutline adds a line for each place that a document has gained, lost or moved.
func (v *differenceView) addOutline(changes []configurations.OutlineChange) {
	titleKinds := map[configurations.Kind]string{configurations.Added: "ins", configurations.Removed: "del"}
	for _, o := range changes {
		if len(v.Changes.Edits) >= maxEdits || v.Changes.size >= revisionBudget {
			v.Changes.More++
			continue
		}
		v.Changes.add(edit{Label: "Outline", Spans: []span{{titleKinds[o.Kind], "“" + o.Title + "”"}, {"", " " + o.Text()}}})
	}
}
