package tracing

import (
	"encoding/json"
	"io"
	"net/http"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
)

const jsonType = "application/json"

// A report is a page of traceability as JSON. Which list it has depends on the view.
type report struct {
	Total        int            `json:"total"`
	Groups       map[string]int `json:"groups"`
	SuspectLinks int            `json:"suspectLinks"`
	Version      uint64         `json:"version"`
	Partial      bool           `json:"partial,omitempty"`
	Affected     *int           `json:"affected,omitempty"`
	Release      *jsonRelease   `json:"release,omitempty"`
	Items        []jsonItem     `json:"items,omitzero"`
	Rows         []jsonItem     `json:"rows,omitzero"`
	Links        []jsonSuspect  `json:"links,omitzero"`
	Next         string         `json:"next,omitempty"`
}

type jsonItem struct {
	Depth      *int        `json:"depth,omitempty"`
	URI        string      `json:"uri"`
	Identifier string      `json:"identifier,omitempty"`
	Number     string      `json:"number,omitempty"`
	Title      string      `json:"title,omitempty"`
	Kind       string      `json:"kind"`
	State      string      `json:"state,omitempty"`
	Link       string      `json:"link,omitempty"`
	Suspect    bool        `json:"suspect,omitempty"`
	Repeated   bool        `json:"repeated,omitempty"`
	Coverage   string      `json:"coverage,omitempty"`
	Derived    string      `json:"derivedCoverage,omitempty"`
	Result     *jsonResult `json:"result,omitempty"`
	Downstream []jsonItem  `json:"downstream,omitempty"`
}

type jsonResult struct {
	URI     string    `json:"uri"`
	Verdict string    `json:"verdict"`
	Time    time.Time `json:"time"`
	Defects []string  `json:"defects,omitempty"`
}

type jsonSuspect struct {
	Key        string     `json:"key"`
	Upstream   jsonItem   `json:"upstream"`
	Downstream jsonItem   `json:"downstream"`
	Changed    time.Time  `json:"changed"`
	Edits      []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	Property string   `json:"property"`
	Removed  []string `json:"removed"`
	Added    []string `json:"added"`
}

type jsonRelease struct {
	Ready    bool        `json:"ready"`
	Done     int         `json:"done"`
	Left     int         `json:"left"`
	Blockers []jsonItem  `json:"blockers"`
	Failing  []jsonItem  `json:"failingTests"`
	NotRun   []jsonItem  `json:"testsNotRun"`
	Unknown  int         `json:"unknown"`
	Progress []jsonPoint `json:"progress"`
}

type jsonPoint struct {
	Day  string `json:"day"`
	Done int    `json:"done"`
	Left int    `json:"left"`
}

type confirmed struct {
	Confirmed int `json:"confirmed"`
}

type problem struct {
	Status  int    `json:"status"`
	Message string `json:"message"`
}

func sendEncoded[T *report | confirmed | problem](x *exchange.Exchange, status int, content T) error {
	return x.Send(status, jsonType, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		if x.WantsIndent() {
			encoder.SetIndent("", "  ")
		}
		return encoder.Encode(content)
	})
}

// An encoder turns the items of a scope into JSON.
type encoder struct {
	x      *exchange.Exchange
	reader *resource.Reader
	scope  *trace.Scope
	err    error // of reading
}

func sendJSON(x *exchange.Exchange) error {
	var content *report
	err := x.Read(func(r *resource.Reader) error {
		q, err := readRequest(x, r)
		if err != nil {
			return err
		}
		e, f := &encoder{x: x, reader: r, scope: q.shown}, q.whole.Figures()
		content = &report{Total: f.Total, Groups: f.Groups, SuspectLinks: f.SuspectLinks, Version: latestChange(q.whole.Suspects()), Partial: f.IsPartial}
		content.Release = e.release(q.whole.Readiness(time.Now()))
		if q.whole.Focus != nil {
			content.Affected = new(len(q.whole.Affected))
		}
		switch q.view {
		case treeView, graphView:
			err = e.addRows(content, q)
		case suspectView:
			err = e.addSuspects(content, q)
		default:
			err = e.addItems(content, q)
		}
		if err != nil {
			return err
		}
		return e.err
	})
	if err != nil {
		return err
	}
	x.ShowsOthers()
	return sendEncoded(x, http.StatusOK, content)
}

// item encodes the downstream end of a link, which need have no other.
func (e *encoder) item(l trace.Link) jsonItem {
	item := l.Downstream
	j := jsonItem{
		URI: e.x.URL(item.IRI), Identifier: item.Identifier(), Number: e.scope.Number(item), Title: item.Title,
		Kind: item.Kind.String(), State: item.State, Link: e.x.URL(l.Property), Suspect: l.IsSuspect,
	}
	if own, ok := e.scope.CoverageOf(l); ok {
		j.Coverage = own.String()
	}
	if worst, ok := e.scope.Derived(item); ok {
		j.Derived = worst.String()
	}
	if latest := e.scope.Latest(item); latest != nil {
		j.Result = &jsonResult{URI: e.x.URL(latest.IRI), Verdict: latest.Verdict.String(), Time: latest.Time()}
		defects, err := latest.Defects(e.reader)
		if err != nil {
			e.err = err
		}
		for _, defect := range defects {
			j.Result.Defects = append(j.Result.Defects, e.x.URL(defect))
		}
	}
	return j
}

func (e *encoder) items(items []*trace.Item) []jsonItem {
	encoded := make([]jsonItem, len(items))
	for i, item := range items {
		encoded[i] = e.item(trace.Link{Downstream: item})
	}
	return encoded
}

func (e *encoder) addItems(content *report, q *request) error {
	members, pager, err := pageOf(e.x, q, q.shown.Members, exchange.DefaultPageSize)
	content.Items, content.Next = e.items(members), pager.Next
	for i, item := range members {
		for _, l := range e.scope.Links(item, shapes.Downstream) {
			content.Items[i].Downstream = append(content.Items[i].Downstream, e.item(l))
		}
	}
	return err
}

func (e *encoder) addRows(content *report, q *request) error {
	_, rows, pager, err := treePage(e.x, q, treeRows)
	content.Rows, content.Next = make([]jsonItem, len(rows)), pager.Next
	for i, row := range rows {
		content.Rows[i] = e.item(row.Link)
		content.Rows[i].Depth, content.Rows[i].Repeated = new(row.Depth), row.Repeated
	}
	return err
}

func (e *encoder) addSuspects(content *report, q *request) error {
	links, pager, err := pageOf(e.x, q, q.shown.Suspects(), exchange.DefaultPageSize)
	if err != nil {
		return err
	}
	content.Links, content.Next = []jsonSuspect{}, pager.Next
	for _, l := range links {
		_, edits, err := whatChanged(e.reader, l)
		if err != nil {
			return err
		}
		s := jsonSuspect{keyOf(e.x, l), e.item(trace.Link{Downstream: l.Upstream}), e.item(l), l.Upstream.Changed(), []jsonEdit{}}
		for _, edit := range edits {
			s.Edits = append(s.Edits, jsonEdit{e.x.URL(edit.Property), textsOf(e.x, edit.Removed), textsOf(e.x, edit.Added)})
		}
		content.Links = append(content.Links, s)
	}
	return nil
}

func textsOf(x *exchange.Exchange, values []graphs.Link) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		if v.Target.IsIRI() {
			texts[i] = x.URL(v.Target.IRI())
		} else if v.Target.IsLiteral() {
			texts[i] = literal.PlainText(v.Target)
		}
	}
	return texts
}

func (e *encoder) release(r *trace.Readiness) *jsonRelease {
	if r == nil {
		return nil
	}
	j := &jsonRelease{r.IsReady(), r.Done, r.Left, e.items(r.Blockers), e.items(r.Failing), e.items(r.NotRun), r.Unknown, []jsonPoint{}}
	for _, p := range r.Progress {
		j.Progress = append(j.Progress, jsonPoint{p.Day.Format(time.DateOnly), p.Done, p.Left})
	}
	return j
}
