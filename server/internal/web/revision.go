package web

import (
	"slices"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// historyParts holds the templates that the pages of earlier and deleted states call.
const historyParts = "templates/history_parts.html"

// A revisionLink leads to an earlier revision, and is what the template "revert" takes.
type revisionLink struct {
	Of, Path rdf.IRI
	Version  uint64
	Tag      string // of the resource as it is now, or "" unless the caller may go back
}

func revisionLinkOf(n *page.Namer, res *resource.Resource, version uint64) *revisionLink {
	link := &revisionLink{Of: res.IRI, Path: res.RevisionIRI(version), Version: version}
	if !res.Deleted && version != res.Version && n.MayChange(res) == nil {
		link.Tag = res.Tag()
	}
	return link
}

// A snapshot is the values that a resource had, for the template "snapshot".
type snapshot struct {
	LongTexts, Properties []property
	Omitted               omitted
}

// snapshotOf presents the values of a resource, which it had at a version.
func snapshotOf(x *exchange.Exchange, n *page.Namer, res *resource.Resource, version uint64) (s snapshot, err error) {
	path := string(res.RevisionIRI(version))
	w, err := windowOf(x, address{path: path}, path+".ttl")
	if err != nil {
		return s, err
	}
	w.page.path = page.Href(x, path)
	pr, wholeTitle := present(n, res.Project.Schema, res.Graph, w), res.ShortTitle() == res.Title()
	title := rdf.Triple{Subject: res.Subject(), Predicate: res.Shape.TitleProperty(), Object: res.Value(res.Shape.TitleProperty())}
	order, groups := byProperty(slices.DeleteFunc(pr.take(res.Subject()), func(t rdf.Triple) bool {
		if t.Predicate == vocab.RDFType {
			return res.Shape.Is(t.Object.IRI())
		}
		declared := res.Shape.Property(t.Predicate)
		return t == title && wholeTitle || shownInHeader(res.Shape, t.Predicate) || declared != nil && declared.Hidden
	}))
	slices.SortStableFunc(order, inOrderOf(res.Shape))
	s.Omitted = pr.inRDF(max(0, len(order)-maxProperties))
	for _, definition := range order[:min(len(order), maxProperties)] {
		if triples := groups[definition]; slices.ContainsFunc(triples, isLongText) {
			s.LongTexts = append(s.LongTexts, pr.property(res.Shape, triples, 0))
		} else {
			s.Properties = append(s.Properties, pr.property(res.Shape, triples, 0))
		}
	}
	return s, nil
}

type revisionPage struct {
	page.Ref
	Time      time.Time
	IsCurrent bool
	HasState  bool
	Link      *revisionLink
	Snapshot  snapshot
	Formats   []choice
}

var revisionTemplate = page.Parse[*revisionPage](files, "templates/revision.html", parts, historyParts)

func getRevision(x *exchange.Exchange) error {
	var p *revisionPage
	var options page.Options
	err := page.Read(x, func(n *page.Namer) error {
		res, err := n.GetOrDeleted(x.ResourceIRI())
		if err != nil {
			return err
		}
		old, err := n.AtRevision(res, x.Named.ByName("version"))
		if err != nil {
			return err
		}
		options = optionsIn(res.Collection(), "Revision of "+old.ShortTitle(), n.Servers.Origins())
		options.AsOf = old.Version
		p = &revisionPage{Ref: page.RefOf(old), Time: old.Changed, IsCurrent: old.Version == res.Version, HasState: old.Shape.Workflow != nil}
		p.Link = revisionLinkOf(n, res, old.Version)
		p.Formats = formatsOf(address{path: string(p.Link.Path)}, rdfFormats...)
		p.Snapshot, err = snapshotOf(x, n, old, old.Version)
		return err
	})
	if err != nil {
		return err
	}
	return revisionTemplate.Send(x, options, p)
}

func postRevert(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	err := x.Write(func(w *resource.Writer) error {
		_, err := w.Revert(x.ResourceIRI(), pagePrecondition(x), x.Parameter("version"))
		return err
	})
	if err != nil {
		return withPageWording(err)
	}
	return page.Redirect(x, string(x.ResourceIRI()))
}
