package web

import (
	"cmp"
	"html/template"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/server/internal/web/tracing"
	"oslcd/vocab"
)

type resourcePage struct {
	Head            header
	Message         string
	Approval        *approval
	Watch           *watchButton
	LongTexts       []property
	EditDescription string
	HasDescription  bool // its shape has a description
	Properties      []property
	Omitted         omitted // other properties
	Links           links
	Coverage        template.HTML
	Discussion      *discussion
	Attachments     *attachmentList
	Tests           testSection
	Formats         []choice
	URL             string
}

var resourceTemplate = page.Parse[*resourcePage](files, "templates/resource.html", "templates/comments.html", watchParts, approvalParts, attachmentParts, parts)

func getResource(x *exchange.Exchange) error { return sendResource(x, nil) }

// sendResource sends a resource's page, with the refusal of a form on it if there is one.
func sendResource(x *exchange.Exchange, refused error) error {
	p := new(resourcePage)
	var options page.Options
	err := page.Read(x, func(n *page.Namer) error {
		res, err := n.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		options = optionsIn(res.Collection(), res.ShortTitle(), n.Servers.Origins())
		p.Head, p.Formats, p.URL = headerOf(n, res, ""), formatsOf(address{path: string(res.IRI)}, rdfFormats...), x.URL(res.IRI)
		if p.Coverage, err = tracing.Card(x, n, res); err != nil {
			return err
		}
		if p.Discussion, err = discussionOf(x, n, res, refused); err != nil {
			return err
		}
		if p.Attachments, err = attachmentsOf(x, n, res); err != nil {
			return err
		}
		p.Watch, err = watchButtonOf(n.Reader, res)
		if err != nil {
			return err
		}
		if err := p.addApproval(n, res); err != nil {
			return err
		}
		if err := p.Tests.read(x, n, res); err != nil {
			return err
		}
		return p.describe(x, n, res)
	})
	if err != nil {
		return err
	}
	if refused != nil {
		options.Status = exchange.StatusOf(fault.Of(refused).Kind())
		if x.Route != editCommentPath { // whose form shows it
			p.Message = x.Message(fault.Of(refused))
		}
	}
	return resourceTemplate.Send(x, options, p)
}

// shownInHeader reports whether a resource's page shows a property in its own way, or has no use for it.
func shownInHeader(shape *shapes.Shape, definition rdf.IRI) bool {
	switch definition {
	case vocab.DCIdentifier, vocab.OSLCShortID, vocab.OSLCDiscussedBy, vocab.OSLCServiceProvider, vocab.OSLCInstanceShape:
		return true
	}
	return shape.WorkflowSets(definition) && definition != vocab.CMCloseDate
}

// describe sorts the resource's own triples into prose, links and properties: the
// shape's in its order, and then any others.
func (p *resourcePage) describe(x *exchange.Exchange, n *page.Namer, res *resource.Resource) error {
	shape, self := res.Shape, res.Subject()
	p.HasDescription = shape.Property(vocab.DCDescription) != nil
	w, err := windowOf(x, address{path: string(res.IRI)}, string(res.IRI)+".ttl")
	if err != nil {
		return err
	}
	pr := present(n, res.Project.Schema, res.Graph, w)
	wholeTitle := p.Head.Title == res.Title()
	title := rdf.Triple{Subject: self, Predicate: shape.TitleProperty(), Object: res.Value(shape.TitleProperty())}
	order, groups := byProperty(slices.DeleteFunc(pr.take(self), func(t rdf.Triple) bool {
		declared := shape.Property(t.Predicate)
		if t.Predicate == vocab.RDFType {
			return shape.Is(t.Object.IRI())
		}
		return t == title && wholeTitle || shownInHeader(shape, t.Predicate) || declared != nil && declared.Hidden
	}))
	slices.SortStableFunc(order, inOrderOf(shape))

	f := filtersOn(x, catalog.Collection{Project: res.Project, Shape: shape.Root()})
	undeclared := 0
	for _, definition := range order {
		triples, declared := groups[definition], shape.Property(definition)
		if declared == nil {
			undeclared++
			if undeclared > maxProperties {
				p.Omitted = pr.inRDF(undeclared - maxProperties)
				continue
			}
		}
		switch {
		case slices.ContainsFunc(triples, isLongText):
			p.LongTexts = append(p.LongTexts, pr.property(shape, triples, 0))
		case isRelation(pr, declared, triples[0]):
			if err := p.Links.addOutgoing(x, pr, res, triples); err != nil {
				return err
			}
		default:
			prop := pr.property(shape, triples, 0)
			for i, v := range prop.Values {
				if tag := v.triple.Object; definition == vocab.DCSubject && tag.IsLiteral() {
					prop.Values[i] = valueView{Text: literal.PlainText(tag), Path: f.choice("", definition, tag).Path}
				}
			}
			p.Properties = append(p.Properties, prop)
		}
	}
	p.offerEdits(res)
	return p.Links.addIncomingPage(x, n, res.Project.Schema, p.Head.Ref, res)
}

// inOrderOf compares properties: the shape's come first, then any others, and
// last who made the resource and when.
func inOrderOf(shape *shapes.Shape) func(a, b rdf.IRI) int {
	last := []rdf.IRI{vocab.DCCreator, vocab.DCCreated, vocab.DCModified, vocab.CMCloseDate}
	rank := func(definition rdf.IRI) int {
		if declared := shape.Property(definition); declared != nil && !slices.Contains(last, definition) {
			return slices.Index(shape.Properties, declared)
		}
		return len(shape.Properties) + 1 + slices.Index(last, definition)
	}
	return func(a, b rdf.IRI) int { return cmp.Compare(rank(a), rank(b)) }
}

// longText is the length above which a text is prose rather than a value in a list.
const longText = 160

func isLongText(t rdf.Triple) bool {
	return t.Object.IsLiteral() && (t.Predicate == vocab.DCDescription || len(t.Object.Value()) > longText)
}

// isRelation distinguishes a link to another thing from a value that happens to be an IRI.
func isRelation(pr *presenter, declared *shapes.Property, t rdf.Triple) bool {
	switch {
	case t.Predicate == vocab.RDFType:
		return false
	case declared != nil:
		return page.LeadsElsewhere(declared)
	}
	return t.Object.IsIRI() && pr.schema.Label(t.Object) == ""
}
