package web

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

const (
	showParameter = "show"
	showFlagged   = "flagged"
	// maxTargetsInCell is how many changes, and how many tests, a requirement's row has room for.
	maxTargetsInCell = 50
	// Flags come from the change log and not from the index, so one page looks
	// for them in no more than this many requirements.
	maxFlagScan = 500
)

type tracePage struct {
	Project   *catalog.Project
	Of        *header // nil for the project
	Scopes    []page.Ref
	Elsewhere int // members that are not here to be traced
	Coverage  *coverage
	Views     []choice
	Flagged   bool // only rows with a flag are shown
	Rows      []traceRow
	Pager     pager

	under catalog.Collection // that of Of
}

type traceRow struct {
	Requirement    page.Ref
	Changes, Tests traceCell
}

type traceCell struct {
	Values  []valueView
	More    int
	Gap     string // what is missing, if there is nothing
	AddPath string // the form that fills the gap
}

var traceTemplate = page.Parse[*tracePage](files, "templates/trace.html", parts)

func getProjectTrace(x *exchange.Exchange) error {
	return sendTrace(x, func(n *page.Namer, p *tracePage) (s scope, err error) {
		if p.Project, err = n.Project(x.Named.ByName("project")); err != nil {
			return s, err
		}
		return projectScope(x, p.Project), nil
	})
}

func getResourceTrace(x *exchange.Exchange) error {
	return sendTrace(x, func(n *page.Namer, p *tracePage) (scope, error) {
		res, err := n.Get(x.ResourceIRI())
		if err != nil {
			return scope{}, err
		}
		s, ok := resourceScope(x, res)
		if !ok {
			return s, fault.NothingToTrace.With(res.Identifier())
		}
		head := headerOf(x, n, res, page.TracePath)
		p.Project, p.Of, p.under = res.Project, &head, res.Collection()
		for member := range res.Graph.Objects(res.Subject(), vocab.RMUses) {
			if _, local := resource.IdentifierOf(member.IRI()); !local {
				p.Elsewhere++
			}
		}
		return s, nil
	})
}

func sendTrace(x *exchange.Exchange, find func(*page.Namer, *tracePage) (scope, error)) error {
	p, options := new(tracePage), page.Options{Title: "Traceability"}
	err := page.Read(x, func(n *page.Namer) error {
		s, err := find(n, p)
		if err != nil {
			return err
		}
		options.Project, options.Frames = p.Project, n.Servers.Origins()
		if p.Of != nil {
			options = optionsIn(p.under, "Traceability of "+p.Of.Title, options.Frames)
		} else if err := p.findScopes(n.Reader); err != nil {
			return err
		}
		if p.Coverage, err = s.coverage(n.Reader); err != nil {
			return err
		}
		return p.fill(x, n, s)
	})
	if err != nil {
		return err
	}
	return traceTemplate.Send(x, options, p)
}

func (p *tracePage) findScopes(r *resource.Reader) error {
	kinds := query.Equals(vocab.RDFType, vocab.RMRequirementCollectionClass.Term(), vocab.OwnReleaseClass.Term())
	resources, _, err := listing.Find(r, listing.Listing{
		In: catalog.Collection{Project: p.Project}, Query: query.Query{Where: kinds, OrderBy: page.ByModified}, Page: query.Page{Limit: pageSize},
	})
	for _, res := range resources {
		p.Scopes = append(p.Scopes, page.RefOf(res))
	}
	return err
}

// choose sets the links between the views, and returns the listing of the one calls for.
func (p *tracePage) choose(s scope, show string) (listing.Listing, error) {
	p.Flagged, p.Coverage.Gaps.Current = show == showFlagged, show == "gaps"
	p.Views = []choice{
		{Label: "All", Path: s.address.path, Current: show == "", Count: p.Coverage.Total}, p.Coverage.Gaps,
		{Label: "Flagged", Path: s.address.with(showParameter, showFlagged).String(), Current: p.Flagged, Count: -1},
	}
	names := []string{showFlagged}
	for _, part := range coverageGroups {
		names = append(names, part.name)
		if part.name != show {
			continue
		}
		if show != "gaps" {
			p.Views = append(p.Views, choice{Label: strings.ToUpper(part.label[:1]) + part.label[1:], Path: s.address.with(showParameter, show).String(), Current: true, Count: -1})
		}
		return s.where(part.where), nil
	}
	if p.Flagged {
		s.listing.Query.OrderBy = page.ByModified // where flags are likeliest
	} else if show != "" {
		return s.listing, fault.BadParameter.With(showParameter, strconv.Quote(show), strings.Join(names, ", "))
	}
	return s.listing, nil
}

func (p *tracePage) fill(x *exchange.Exchange, n *page.Namer, s scope) error {
	l, err := p.choose(s, x.Parameter(showParameter))
	if err != nil {
		return err
	}
	size := pageSize
	if p.Flagged {
		size = maxFlagScan
	}
	paging, err := x.Paging(size)
	if err != nil {
		return err
	}
	l.Page = paging.Page
	requirements, result, err := listing.Find(n.Reader, l)
	if err != nil {
		return err
	}
	changes, err := trace.FindTargets(n.Reader, requirements, trace.Implementation, maxTargetsInCell)
	if err != nil {
		return err
	}
	tests, err := trace.FindTargets(n.Reader, requirements, trace.Validation, maxTargetsInCell)
	if err != nil {
		return err
	}
	for i, requirement := range requirements {
		if len(p.Rows) == pageSize { // the next page goes on from here
			result.Hits, result.More = result.Hits[:i], true
			break
		}
		if !p.Flagged || slices.ContainsFunc(slices.Concat(changes[i].First, tests[i].First), func(t trace.Target) bool { return t.Suspect }) {
			p.Rows = append(p.Rows, traceRowOf(x, n, requirement, changes[i], tests[i]))
		}
	}
	p.Pager = pagerOf(x, rdf.IRI(s.address.path), paging, result)
	if p.Flagged {
		p.Pager.Previous = "" // pages of flags differ in length, so a cursor cannot step back by one
	}
	return nil
}

func traceRowOf(x *exchange.Exchange, n *page.Namer, requirement *resource.Resource, changes, tests trace.Targets) traceRow {
	r := traceRow{page.RefOf(requirement), traceCellOf(x, n, requirement, changes, "No change"), traceCellOf(x, n, requirement, tests, "No test")}
	for _, test := range r.Tests.Values {
		if test.Ref.Kind == "" {
			test.Ref.Icon = "testcase"
		}
	}
	if mayWrite(n.Reader, requirement.Project) {
		r.Changes.AddPath = newChangePath(requirement)
		r.Tests.AddPath = fieldPath(requirement, requirement.Shape.Property(vocab.RMValidatedBy))
	}
	return r
}

func traceCellOf(x *exchange.Exchange, n *page.Namer, requirement *resource.Resource, found trace.Targets, gap string) traceCell {
	t := traceCell{More: found.More, Gap: gap}
	for _, target := range found.First {
		ref := n.Ref(requirement.Graph, target.Link)
		if ref.Title == string(ref.IRI) {
			ref.Title = shortURL(ref.Title)
		}
		s := valueView{Ref: &ref}
		if target.Suspect {
			s.Flag = flagOf(x, n.Reader, requirement, target.Target)
		}
		if _, local := resource.IdentifierOf(ref.IRI); ref.Kind != "" || !local && target.Target.IsIRI() {
			t.Gap = ""
		}
		t.Values = append(t.Values, s)
	}
	return t
}

// shortURL returns the host and the end of a web address, which tell most about it.
func shortURL(address string) string {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" {
		return address
	}
	_, rest, _ := strings.Cut(address, u.Host)
	if at := strings.LastIndex(strings.TrimRight(u.EscapedPath(), "/"), "/"); at > 0 && strings.HasPrefix(rest, u.EscapedPath()) {
		rest = "/…" + rest[at:]
	}
	return u.Host + rest
}
