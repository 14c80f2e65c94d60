package tracing

import (
	"io"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/shapes"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const maxMatrixCells = 20_000_000

// A sheet writes a whole view as rows. Its first error stops it.
type sheet struct {
	x     *exchange.Exchange
	q     *request
	out   grid.TableWriter
	cells []grid.Cell
	err   error
}

func sendSpreadsheet(x *exchange.Exchange) error {
	s := &sheet{x: x}
	err := x.Read(func(r *resource.Reader) (err error) {
		s.q, err = readRequest(x, r)
		return err
	})
	if err != nil {
		return err
	}
	name := s.q.project.Key
	if s.q.resource != nil {
		name = s.q.resource.Identifier()
	}
	x.ShowsOthers()
	return csvexport.Download(x, name+"-traceability", func(out io.Writer, format grid.Format) error {
		s.out = format.NewWriter(out, "Traceability")
		switch s.q.view {
		case treeView, graphView:
			s.writeTree()
		case matrixView:
			s.writeMatrix()
		case suspectView:
			s.writeSuspects()
		default:
			s.writeTable()
		}
		if s.err != nil {
			return s.err
		}
		return s.out.Close()
	})
}

// write writes a row, and reports whether to go on.
func (s *sheet) write(style grid.RowStyle, texts ...string) bool {
	s.cells = s.cells[:0]
	for _, text := range texts {
		s.cells = append(s.cells, grid.Cell{Text: text})
	}
	if s.err == nil {
		s.err = s.out.WriteStyled(s.cells, style)
	}
	return s.err == nil
}

var plain grid.RowStyle

// name returns the identifier of a resource here, and else its URI.
func (s *sheet) name(item *trace.Item) string {
	if item.Kind.IsResource() {
		return item.Identifier()
	}
	return s.x.URL(item.IRI)
}

func (s *sheet) caption(item *trace.Item) string {
	return strings.TrimSuffix(s.name(item)+": "+item.Title, ": ")
}

func coverageText(c trace.Coverage, ok bool) string {
	if !ok {
		return ""
	}
	return coverageBadges[c].Text
}

func yesIf(holds bool) string {
	if holds {
		return "Yes"
	}
	return ""
}

func (s *sheet) writeTable() {
	scope := s.q.shown
	s.write(plain, "Number", "ID", "Title", "State", "Coverage", "Coverage of derived", "Derived from", "Derived", "Changes", "Tests", "URI")
	for _, item := range scope.Members {
		var above []string
		for _, l := range scope.Links(item, shapes.Upstream) {
			above = append(above, s.line(l.Upstream, "", l.IsSuspect))
		}
		below := map[trace.Column][]string{}
		for _, l := range scope.Links(item, shapes.Downstream) {
			remark := l.Downstream.State
			if c, ok := scope.CoverageOf(l); ok {
				remark = coverageBadges[c].Text
			}
			below[l.Column()] = append(below[l.Column()], s.line(l.Downstream, remark, l.IsSuspect))
		}
		lines := func(texts []string) string { return strings.Join(texts, "\n") }
		if !s.write(plain, scope.Number(item), item.Identifier(), item.Title, item.State, coverageText(scope.CoverageOf(trace.Link{Downstream: item})), coverageText(scope.Derived(item)),
			lines(above), lines(below[trace.DerivedColumn]), lines(below[trace.ChangeColumn]), lines(below[trace.TestColumn]), s.x.URL(item.IRI)) {
			return
		}
	}
}

// line names one end of a link in a cell that has several.
func (s *sheet) line(item *trace.Item, remark string, isSuspect bool) string {
	remark = remarkOn(remark, isSuspect)
	if remark != "" {
		return s.caption(item) + " (" + remark + ")"
	}
	return s.caption(item)
}

func remarkOn(text string, isSuspect bool) string {
	if isSuspect {
		return strings.TrimPrefix(text+", suspect", ", ")
	}
	return text
}

func (s *sheet) writeTree() {
	scope := s.q.shown
	s.write(plain, "Level", "Number", "ID", "Title", "Type", "State", "Upstream", "Link", "Suspect", "Coverage", "Coverage of derived", "Latest result", "Result time", "URI")
	for row := range scope.Tree() {
		item := row.Downstream
		var kind, upstream, verdict, ran string
		if item.Kind.IsResource() {
			kind = item.Shape.Title
		}
		if row.Upstream != nil {
			upstream = s.name(row.Upstream)
		}
		if latest := scope.Latest(item); latest != nil {
			verdict, ran = latest.Verdict.Label(), latest.Time().Format(time.RFC3339)
		}
		const titleColumn = 3
		if !s.write(grid.RowStyle{Depth: row.Depth, Indented: []int{titleColumn}}, strconv.Itoa(row.Depth+1), scope.Number(item), item.Identifier(), item.Title, kind, item.State,
			upstream, linkLabel(s.q.project.Schema, row.Property), yesIf(row.IsSuspect), coverageText(scope.CoverageOf(row.Link)), coverageText(scope.Derived(item)), verdict, ran, s.x.URL(item.IRI)) {
			return
		}
	}
}

func (s *sheet) writeMatrix() {
	scope := s.q.shown
	m, headings := scope.Matrix(scope.Members, s.q.columns), []string{"Number", "ID", "Title"}
	fixed := len(headings)
	if fixed+len(m.Columns) > grid.MaxColumns || len(m.Rows)*len(m.Columns) > maxMatrixCells {
		s.err = fault.MatrixTooLarge.With(page.Number(len(m.Rows)), page.Number(len(m.Columns)))
		return
	}
	for _, item := range m.Columns {
		headings = append(headings, s.caption(item))
	}
	s.write(plain, headings...)
	texts := make([]string, len(headings))
	for i, item := range m.Rows {
		clear(texts)
		copy(texts, []string{scope.Number(item), item.Identifier(), item.Title})
		for _, c := range m.Cells[i] {
			text := linkLabel(s.q.project.Schema, c.Property)
			if c.IsTest() {
				text = coverageText(scope.CoverageOf(c.Link))
			}
			texts[fixed+c.At] = remarkOn(text, c.IsSuspect)
		}
		if !s.write(plain, texts...) {
			return
		}
	}
}

func (s *sheet) writeSuspects() {
	s.write(plain, "Upstream", "Upstream title", "Changed", "Link", "Downstream", "Downstream title")
	for _, l := range s.q.shown.Suspects() {
		if !s.write(plain, s.name(l.Upstream), l.Upstream.Title, l.Upstream.Changed().Format(time.RFC3339), linkLabel(s.q.project.Schema, l.Property), s.name(l.Downstream), l.Downstream.Title) {
			return
		}
	}
}
