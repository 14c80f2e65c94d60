package preview

import (
	"cmp"
	"embed"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/richtext"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

//go:embed templates
var files embed.FS

var hoverTemplate = page.Parse[*hover](files, "templates/hover.html")

const (
	sizeParameter = "size"

	smallFacts   = 4   // properties in a small preview
	smallSummary = 400 // characters of the description there, which is more than its lines show
	maxValues    = 8   // of one property, and of incoming links
)

type hover struct {
	page.Ref
	Large        bool
	Project      string
	Modified     time.Time
	Summary      string   // in a small preview
	Description  rdf.Term // in a large one
	Facts, Links []fact
}

// A fact is a property with its first values.
type fact struct {
	Label  string
	Values []shown
	Tags   bool
	More   int
}

// A shown value is a time, or else has a title.
type shown struct {
	page.Ref
	When time.Time
}

func getHover(x *exchange.Exchange) error {
	size := cmp.Or(x.Parameter(sizeParameter), "small")
	if size != "small" && size != "large" {
		return fault.BadParameter.With(sizeParameter, strconv.Quote(size), "small, large")
	}
	var h *hover
	err := page.Read(x, func(n *page.Namer) error {
		res, err := n.Get(x.ResourceIRI())
		if err == nil {
			h, err = hoverOf(n, res, size == "large")
		}
		return err
	})
	if err != nil {
		return err
	}
	return hoverTemplate.Send(x, page.Options{Title: h.Title, Bare: true}, h)
}

func hoverOf(n *page.Namer, res *resource.Resource, large bool) (*hover, error) {
	h := &hover{Ref: page.RefOf(res), Large: large, Project: res.Project.Title}
	h.Modified, h.Description = resource.TimeOf(res.Record, vocab.DCModified), res.Value(vocab.DCDescription)
	summary := []rune(strings.Join(strings.Fields(richtext.TextWithPictures(h.Description)), " "))
	if len(summary) > smallSummary {
		summary = append(summary[:smallSummary], '…')
	}
	h.Summary = string(summary)

	for _, p := range res.Shape.Properties {
		isLink := page.LeadsElsewhere(p)
		if !isListed(res.Shape, p) || !large && (isLink || p.ReadOnly || len(h.Facts) == smallFacts) {
			continue
		}
		switch f := factOf(n, res, p); {
		case len(f.Values) == 0:
		case isLink:
			h.Links = append(h.Links, f)
		default:
			h.Facts = append(h.Facts, f)
		}
	}
	if !large {
		return h, nil
	}
	incoming, err := incomingOf(n, res)
	if len(incoming.Values) > 0 {
		h.Links = append(h.Links, incoming)
	}
	return h, err
}

// isListed leaves out what the page shows in places of its own, and what merely repeats the type or the state.
func isListed(shape *shapes.Shape, p *shapes.Property) bool {
	switch p.Definition {
	case shape.TitleProperty(), vocab.DCDescription, vocab.DCIdentifier, vocab.DCModified, vocab.OSLCDiscussedBy:
		return false
	case vocab.CMState, vocab.DCType:
		return shape.Workflow == nil
	}
	return !p.Hidden && !shape.IsState(p.Definition) && shapes.PredicateOf(p.Definition) == 0 && !shapes.IsApprovalProperty(p.Definition)
}

func factOf(n *page.Namer, res *resource.Resource, p *shapes.Property) fact {
	links := graphs.LinksOf(res.Description(), p.Definition)
	f := fact{Label: cmp.Or(p.Title, p.Name), Tags: p.Definition == vocab.DCSubject, More: max(0, len(links)-maxValues)}
	for _, link := range links[:len(links)-f.More] {
		v := shown{Ref: page.Ref{Icon: "resource"}}
		switch term := link.Target; {
		case res.Project.Schema.Label(term) != "":
			v.Title = res.Project.Schema.Label(term)
		case !term.IsLiteral():
			v.Ref = n.Ref(res.Graph, link)
		default:
			v.Title, v.When = page.FormatLiteral(term)
			v.Title = cmp.Or(v.Title, literal.Truncate(literal.PlainText(term), resource.MaxNameLength))
		}
		f.Values = append(f.Values, v)
	}
	return f
}

func incomingOf(n *page.Namer, res *resource.Resource) (fact, error) {
	referrers, result, err := listing.Incoming(n.Reader, res.IRI, "", query.Page{Limit: maxValues})
	if err != nil {
		return fact{}, err
	}
	f := fact{Label: "Linked from", More: result.Total - len(referrers)}
	for _, referrer := range referrers {
		f.Values = append(f.Values, shown{Ref: page.RefOf(referrer.Resource)})
	}
	return f, nil
}
