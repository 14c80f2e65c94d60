package jazz

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// extensions is the namespace of EWM's custom attributes, which here are all properties that EWM has no name for.
const extensions = "http://jazz.net/xmlns/prod/jazz/rtc/ext/1.0/"

// ewmNames are the names that EWM has for a change request's properties.
var ewmNames = map[rdf.IRI]string{
	vocab.DCIdentifier: "dc:identifier", vocab.DCTitle: "dc:title", vocab.DCDescription: "dc:description", vocab.DCSubject: "dc:subject",
	vocab.DCCreated: "dc:created", vocab.DCModified: "dc:modified", vocab.DCCreator: "dc:creator", vocab.DCContributor: "rtc_cm:ownedBy",
	vocab.CMStatus: "rtc_cm:state", vocab.CMPriority: "oslc_cm:priority", vocab.CMSeverity: "oslc_cm:severity",
	vocab.CMCloseDate: "rtc_cm:resolved", vocab.OwnRelease: "rtc_cm:plannedFor",
}

// fieldName returns the element that a property's values are in, or "" if they are not shown.
func fieldName(p *shapes.Property) string {
	if name, ok := ewmNames[p.Definition]; ok {
		return name
	}
	// The client makes an attribute of each name without its prefix, and these are taken.
	taken := slices.Contains([]string{"state", "type", "url", "contextId", "projectArea"}, p.Name)
	if p.Hidden || taken || !xmltext.IsNCName(p.Name) {
		return ""
	}
	return "rtc_ext:" + p.Name
}

// namesIn returns the properties of a project's change requests, by the names of their elements.
func namesIn(project *catalog.Project) map[string]rdf.IRI {
	names := map[string]rdf.IRI{}
	for _, shape := range project.Schema.Shapes {
		for _, p := range shape.Properties {
			if shape.Is(vocab.CMChangeRequestClass) && fieldName(p) != "" {
				names[fieldName(p)] = p.Definition
			}
		}
	}
	return names
}

// A projection shows change requests as EWM's work items. All values are text, links too, since
// rtcclient would fetch each link with its login cookie, on whatever host.
type projection struct {
	x        *exchange.Exchange
	r        *resource.Reader
	selected []string // nil for all
	names    map[rdf.IRI]string
}

// newProjection reads oslc_cm.properties. It ignores names that only EWM has, and what is asked of a link's target.
func newProjection(x *exchange.Exchange, r *resource.Reader) *projection {
	p := &projection{x: x, r: r, names: map[rdf.IRI]string{}}
	depth := 0
	for item := range strings.SplitSeq(x.Parameter("oslc_cm.properties"), ",") {
		if name, _, _ := strings.Cut(strings.TrimSpace(item), "{"); depth == 0 && name != "" {
			p.selected = append(p.selected, name)
		}
		depth += strings.Count(item, "{") - strings.Count(item, "}")
	}
	if slices.Contains(p.selected, "*") {
		p.selected = nil
	}
	return p
}

func (p *projection) workItem(res *resource.Resource) v1.Element {
	item := v1.Tree("oslc_cm:ChangeRequest").With("rdf:resource", p.x.URL(res.IRI))
	add := func(name string, texts ...string) {
		for _, text := range texts {
			if name != "" && (p.selected == nil || slices.Contains(p.selected, name)) {
				item.Add(v1.Text(name, text))
			}
		}
	}
	add("dc:type", res.Shape.Title)
	add("rtc_cm:contextId", res.Project.Key)
	add("rtc_cm:projectArea", res.Project.Title)
	for _, property := range res.Shape.Properties {
		add(fieldName(property), p.textsOf(res, property)...)
	}
	return item
}

func (p *projection) textsOf(res *resource.Resource, property *shapes.Property) (texts []string) {
	_, isEWMs := ewmNames[property.Definition]
	for v := range res.Graph.Objects(res.Subject(), property.Definition) {
		switch label := res.Project.Schema.Label(v); {
		case v.IsLiteral():
			texts = append(texts, literal.PlainText(v))
		case label != "":
			texts = append(texts, label)
		case isEWMs || property.IsPerson() || v.IsBlank():
			texts = append(texts, p.nameOf(res.Graph, v))
		default:
			texts = append(texts, p.x.URL(v.IRI()))
		}
	}
	if property.Definition == vocab.DCSubject && len(texts) > 1 {
		texts = []string{strings.Join(texts, ", ")}
	}
	if len(texts) == 0 && isEWMs {
		return []string{""} // for which the client has None, rather than no attribute
	}
	return texts
}

// nameOf returns the name or the title of a node in a graph or of a resource that the caller may read, or else its URI.
func (p *projection) nameOf(g rdf.Graph, node rdf.Term) string {
	if !node.IsIRI() {
		return literal.PlainText(cmp.Or(g.Object(node, vocab.FOAFName), g.Object(node, vocab.DCTitle)))
	}
	name, ok := p.names[node.IRI()]
	if !ok {
		name = p.x.URL(node.IRI())
		if target, err := p.r.Get(node.IRI()); err == nil {
			name = target.Title()
		}
		p.names[node.IRI()] = name
	}
	return name
}
