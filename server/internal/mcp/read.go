package mcp

import (
	"encoding/json"
	"slices"
	"strconv"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/history"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
	"oslcd/vocab"
)

func readTool() tool {
	return newTool("read", reads("Read a resource"),
		"Read one resource: its properties and links, its version, the actions that it offers now, and the first page each of what links to it (backlinks), "+
			"its comments, its attachments and, for a document, its outline. Name a part for its further pages or for the history, "+
			"and a property for all of a text that is truncated or a list that has moreValues. Formatted text is given as plain text, and a comment that was written in Markdown as that.",
		(*call).readResource)
}

// named is the argument that names a resource.
type named struct {
	ID name `json:"id" jsonschema:"The resource's id, URI or whole title."`
}

type readArguments struct {
	named
	Part     name `json:"part,omitempty" jsonschema:"Read only this: backlinks, comments, attachments, outline or history."`
	Property name `json:"property,omitempty" jsonschema:"Read only this property, in full."`
	paged
	configured
}

// A detail is a resource with its properties, and the actions that it offers.
type detail struct {
	summary
	Actions []string `json:"actions,omitempty"`
}

func (v *view) detail(res *resource.Resource) detail {
	d := detail{v.summary(res, shownProperties(res), inResource), actionNames(res)}
	d.URI = string(v.base.Absolute(res.IRI))
	return d
}

type reading struct {
	detail
	Values      *list[json.RawMessage] `json:"values,omitempty"`
	Backlinks   *list[backlink]        `json:"backlinks,omitempty"`
	Comments    *list[comment]         `json:"comments,omitempty"`
	Attachments *list[attachment]      `json:"attachments,omitempty"`
	Outline     *list[place]           `json:"outline,omitempty"`
	History     *list[revision]        `json:"history,omitempty"`
}

var partNames = []string{"backlinks", "comments", "attachments", "outline", "history"}

func (c *call) readResource(a readArguments) (out reading, err error) {
	switch {
	case a.Part != "" && !slices.Contains(partNames, string(a.Part)):
		return out, fault.BadParameter.With("part", strconv.Quote(string(a.Part)), join(partNames))
	case a.Part != "" && a.Property != "", a.Cursor != "" && a.Part == "" && a.Property == "":
		return out, fault.PartOrProperty
	}
	err = c.read(func(v *view) error {
		res, err := v.resourceNamed(a.ID)
		if err != nil {
			return err
		}
		out.summary = v.summary(res, nil, inList)
		switch {
		case a.Property != "":
			out.Values, err = v.values(res, a)
			return err
		case a.Part != "":
			return v.addPart(&out, res, string(a.Part), a)
		}
		return v.addOverview(&out, res, a)
	})
	return out, err
}

// addOverview adds the properties, and the first page of each part that is not empty, except the history.
func (v *view) addOverview(out *reading, res *resource.Resource, a readArguments) error {
	out.detail = v.detail(res)
	for _, part := range partNames {
		if part == "history" || part == "outline" && !res.IsDocument() {
			continue
		}
		if err := v.addPart(out, res, part, a); err != nil {
			return err
		}
	}
	if out.Outline != nil { // which has the members, in their order
		members := v.nameOf(res, vocab.RMUses)
		delete(out.Properties, members)
		delete(out.More, members)
	}
	out.Backlinks, out.Comments, out.Attachments = out.Backlinks.unlessEmpty(), out.Comments.unlessEmpty(), out.Attachments.unlessEmpty()
	return nil
}

func (l *list[T]) unlessEmpty() *list[T] {
	if len(l.Items) == 0 {
		return nil
	}
	return l
}

func (v *view) addPart(out *reading, res *resource.Resource, part string, a readArguments) (err error) {
	characters := wholeText
	if a.Part == "" {
		characters = inResource.characters / 4
	}
	switch part {
	case "backlinks":
		out.Backlinks, err = v.backlinks(res, a.paged)
	case "comments":
		out.Comments, err = v.comments(res, a.paged, characters)
	case "attachments":
		out.Attachments, err = v.attachments(res, a.paged)
	case "outline":
		out.Outline, err = v.outline(res, a.paged, a.Part != "")
	default:
		out.History, err = v.history(res, a.paged)
	}
	return err
}

// wholeText is how many characters a text may have that is asked for by itself.
const wholeText = 20_000

// values returns a page of a property's values. A single long text comes in pieces, one to a page.
func (v *view) values(res *resource.Resource, a readArguments) (*list[json.RawMessage], error) {
	p, err := v.propertyOf(res, string(a.Property))
	if err != nil {
		return nil, err
	}
	links := graphs.LinksOf(res.Description(), p.Definition)
	if len(links) == 1 && len(links[0].Target.Value()) > wholeText {
		pieces := slices.Collect(slices.Chunk([]rune(literal.PlainText(links[0].Target)), wholeText))
		return pageOf(paged{Limit: 1, Cursor: a.Cursor}, pieces, func(piece []rune) json.RawMessage { return jsonbytes.String(nil, string(piece)) })
	}
	return pageOf(a.paged, links, func(l graphs.Link) json.RawMessage {
		return v.appendValue(nil, res.Project.Schema, res.Graph, l, wholeText)
	})
}

// A backlink is a resource that links to the one that is read, by some of its own properties.
type backlink struct {
	reference
	Status string   `json:"status,omitempty"`
	By     []string `json:"by"`
}

func (v *view) backlinks(res *resource.Resource, p paged) (*list[backlink], error) {
	page, err := p.page()
	if err != nil {
		return nil, err
	}
	referrers, result, err := listing.Incoming(v.Reader, res.IRI, "", page)
	if err != nil {
		return nil, err
	}
	return &list[backlink]{result.Total, cursorAfter(result), showAll(referrers, func(from listing.Referrer) backlink {
		by := showAll(from.Properties[:min(len(from.Properties), inList.values)], func(property rdf.IRI) string { return v.nameOf(from.Resource, property) })
		return backlink{referenceTo(from.Resource), statusOf(from.Resource), by}
	})}, nil
}

type attachment struct {
	Name      string `json:"name"`
	MediaType string `json:"mediaType"`
	Size      int64  `json:"size"`
	URI       string `json:"uri"`
}

func (v *view) attachments(res *resource.Resource, p paged) (*list[attachment], error) {
	all, err := attachments.List(v.Reader, res)
	if err != nil {
		return nil, err
	}
	return pageOf(p, all, func(a attachments.Attachment) attachment {
		return attachment{a.Name(), a.MediaType(), a.Size(), string(v.base.Absolute(a.ContentIRI()))}
	})
}

// A place is one line of a document's outline.
type place struct {
	Number string `json:"number,omitempty"`
	Depth  int    `json:"depth"`
	Kind   string `json:"kind"`
	reference
	Text string `json:"text,omitempty"`
}

// outline returns a page of a document's places, and with withTexts what they say.
func (v *view) outline(res *resource.Resource, p paged, withTexts bool) (*list[place], error) {
	outline, err := documents.Read(v.Reader, res.IRI)
	if err != nil {
		return nil, err
	}
	return pageOf(p, outline.Entries, func(e documents.Entry) place {
		shown := place{Number: e.Number, Depth: e.Depth, Kind: string(e.Kind), reference: v.reference(nil, graphs.Link{Target: e.Target.Term()})}
		shown.Type = ""
		if withTexts && e.Kind.IsResource() && v.err == nil {
			var target *resource.Resource
			target, v.err = v.Get(e.Target)
			if v.err == nil {
				shown.Text = truncate(literal.PlainText(target.Value(vocab.DCDescription)), inResource.characters/4)
			}
		}
		return shown
	})
}

type revision struct {
	Time    string `json:"time"`
	By      string `json:"by,omitempty"`
	Summary string `json:"summary"`
	Edits   []edit `json:"edits,omitempty"`
}

type edit struct {
	Property string            `json:"property"`
	Removed  []json.RawMessage `json:"removed,omitempty"`
	Added    []json.RawMessage `json:"added,omitempty"`
}

// history returns a page of revisions, the latest first.
func (v *view) history(res *resource.Resource, p paged) (*list[revision], error) {
	from, err := p.offset()
	if err != nil {
		return nil, err
	}
	revisions, next, err := history.WithAttachments(v.Reader, res, history.Page{From: uint64(from), Limit: p.size()})
	page := &list[revision]{Items: showAll(revisions, func(r history.Revision) revision { return v.revision(res, r) })}
	if next != 0 {
		page.Next = strconv.FormatUint(next, 10)
	}
	return page, err
}

func (v *view) revision(res *resource.Resource, r history.Revision) revision {
	shown := revision{Time: timeOf(r.Time), Summary: r.Summary(res)}
	if r.By != "" {
		shown.By = v.person(nil, r.By.Term())
	}
	if r.Created || r.Deleted || r.Attachment != nil {
		return shown
	}
	values := func(links []graphs.Link) []json.RawMessage {
		return showAll(links[:min(len(links), inList.values)], func(l graphs.Link) json.RawMessage {
			return v.appendValue(nil, res.Project.Schema, r.Nodes, l, inList.characters)
		})
	}
	for _, e := range r.Edits {
		isDerived := res.Shape.WorkflowSets(e.Property) && !res.Shape.IsState(e.Property)
		if e.Subject == res.Subject() && !isDerived && len(shown.Edits) < inResource.values {
			shown.Edits = append(shown.Edits, edit{v.nameOf(res, e.Property), values(e.Removed), values(e.Added)})
		}
	}
	return shown
}
