package tracing

import (
	"cmp"
	"net/url"
	"strings"
	"time"

	"oslcd/internal/app/trace"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
)

var coverageBadges = [...]page.Badge{
	trace.Passing:  {Text: "Passing", Tone: "good"},
	trace.Unknown:  {Text: "Not known", Tone: "unknown"},
	trace.Outdated: {Text: "Passed before change", Tone: "warn"},
	trace.NotRun:   {Text: "Not run", Tone: "not-run"},
	trace.NoTest:   {Text: "No test", Tone: "no-test"},
	trace.Failing:  {Text: "Failing", Tone: "bad"},
}

// linkLabel returns what the downstream end of a link is to its upstream end, such as "Satisfied by".
func linkLabel(s *shapes.Schema, property rdf.IRI) string {
	if property == "" {
		return ""
	}
	link, name := s.Link(property), s.TitleOf(nil, property)
	if link.Trace == shapes.Upstream {
		return cmp.Or(link.InverseLabel, name+" of")
	}
	return name
}

// roleOf returns what a link says when it is read from its downstream end, such as "satisfies".
func roleOf(s *shapes.Schema, property rdf.IRI) string {
	link := s.Link(property)
	if p := s.Property(property); link.Trace == shapes.Upstream && p != nil {
		return page.MidSentence(cmp.Or(p.Title, p.Name))
	}
	return page.MidSentence(link.InverseLabel)
}

// A namer presents the items of a scope.
type namer struct {
	*page.Namer
	scope  *trace.Scope
	labels map[*trace.Item]map[rdf.Term]string // that a resource gives its links
	err    error                               // of reading, for whoever made the namer to return
}

func newNamer(n *page.Namer, s *trace.Scope) *namer {
	return &namer{Namer: n, scope: s, labels: map[*trace.Item]map[rdf.Term]string{}}
}

// ref names an item. from, which may be nil, is a neighbour that may have a label for it.
func (n *namer) ref(item, from *trace.Item) page.Ref {
	if !item.Kind.IsResource() {
		ref := n.Ref(nil, graphs.Link{Target: item.IRI.Term(), Label: n.label(item, from)})
		if ref.Title == string(ref.IRI) {
			ref.Title = shortURL(ref.Title)
		}
		return ref
	}
	ref := page.Ref{IRI: item.IRI, Title: item.Title, Icon: page.IconOf(item.Shape), Kind: item.Shape.Title, Identifier: page.ShortName(item.Identifier()), Preview: true}
	if workflow := item.Shape.Workflow; workflow != nil {
		// Where nobody uses an optional workflow, its initial state would be on every line.
		if state := workflow.State(item.State); state != nil && (!workflow.Optional || state != workflow.Initial) {
			ref.State = page.StateBadge(workflow, state)
		}
	}
	return ref
}

func (n *namer) label(item, from *trace.Item) string {
	if from == nil || !from.Kind.IsResource() {
		return ""
	}
	if n.labels[from] == nil {
		n.labels[from] = map[rdf.Term]string{}
		if rec, err := n.View.Get(from.IRI); err == nil { // a link is shown without its label too
			for link, label := range graphs.LabelsOf(rec.Graph) {
				n.labels[from][link.Object] = max(label, n.labels[from][link.Object])
			}
		}
	}
	return n.labels[from][item.IRI.Term()]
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

// An end is an item as the downstream end of a link, or alone, for the templates.
type end struct {
	Ref        page.Ref
	Number     string
	Link, Role string // its label, from above and from below
	Suspect    string // the page that shows why the link is suspect, or ""
	// Coverage is that of a requirement, or the outcome of a test. Derived is the worst of what is derived from it.
	Coverage, Derived page.Badge
	Result            *result
}

// A result is a test's latest.
type result struct {
	IRI     rdf.IRI
	Verdict string
	Time    time.Time
	Defects []page.Ref
}

const maxDefects = 5

// endOf presents the downstream end of a link, which need have no other.
func (n *namer) endOf(l trace.Link) end {
	item := l.Downstream
	e := end{Ref: n.ref(item, l.Upstream), Number: n.scope.Number(item), Link: linkLabel(n.Catalog.Schema, l.Property), Suspect: suspectPath(l)}
	if l.Upstream != nil {
		e.Role = cmp.Or(roleOf(n.Catalog.Schema, l.Property), "("+e.Link+")")
	}
	if own, ok := n.scope.CoverageOf(l); ok {
		e.Coverage, e.Result = coverageBadges[own], n.resultOf(item)
	}
	if worst, ok := n.scope.Derived(item); ok {
		e.Derived = coverageBadges[worst]
	}
	if l.IsTest() {
		e.Ref.Icon = "testcase"
	}
	return e
}

func suspectPath(l trace.Link) string {
	if !l.IsSuspect {
		return ""
	}
	return addressOf(l.Upstream.IRI).with(viewParameter, suspectView).String()
}

func (n *namer) resultOf(test *trace.Item) *result {
	latest := n.scope.Latest(test)
	if latest == nil {
		return nil
	}
	r := &result{IRI: latest.IRI, Verdict: latest.Verdict.Label(), Time: latest.Time()}
	defects, err := latest.Defects(n.Reader)
	if err != nil {
		n.err = err
	}
	for _, defect := range defects[:min(len(defects), maxDefects)] {
		r.Defects = append(r.Defects, n.Ref(nil, graphs.Link{Target: defect.Term()}))
	}
	return r
}

// mayWrite reports whether the caller may change an item, and add to its project.
func (n *namer) mayWrite(item *trace.Item) bool {
	return item.Kind.IsResource() && n.MayWrite(n.Catalog.Project(item.Project)) == nil
}
