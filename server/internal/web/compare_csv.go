package web

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// csvBatch is how many differences are in memory at once.
const csvBatch = 5000

// sendComparisonCSV sends a row for each property and each comment that differs. It collects them in
// one transaction, since a change between two would repeat some or leave them out.
func sendComparisonCSV(x *exchange.Exchange, project *catalog.Project, from, to *side) error {
	var body bytes.Buffer
	w := csvexport.Format(x).NewWriter(&body, "Comparison")
	err := page.Read(x, func(n *page.Namer) error {
		if err := openSides(n, from, to); err != nil {
			return err
		}
		rows := [][]string{{"URI", "Identifier", "Type", "Title", "Change", "Property", "Before", "After"}}
		for start := 0; ; rows = nil {
			result, err := configurations.Compare(n.Reader, from.context, to.context, configurations.Page{Start: start, Limit: csvBatch})
			if err != nil {
				return err
			}
			for _, d := range result.Differences {
				rows = append(rows, differenceRows(x, from, to, d)...)
			}
			if err := writeRows(w, rows); err != nil || result.Next == 0 {
				return err
			}
			start = result.Next
		}
	})
	if err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	return csvexport.Download(x, project.Key+"-comparison", func(out io.Writer, _ grid.Format) error {
		_, err := body.WriteTo(out)
		return err
	})
}

func writeRows(w grid.TableWriter, rows [][]string) error {
	for _, row := range rows {
		cells := make([]grid.Cell, len(row))
		for i, text := range row {
			cells[i].Text = text
		}
		if err := w.Write(cells); err != nil {
			return err
		}
	}
	return nil
}

func differenceRows(x *exchange.Exchange, from, to *side, d configurations.Difference) (rows [][]string) {
	res := subjectOf(to.namer, d)
	subject := []string{x.URL(d.IRI), "", "", ""}
	if d.Resource != nil {
		subject = []string{x.URL(d.IRI), res.Identifier(), res.Shape.Title, res.Title()}
	}
	add := func(kind configurations.Kind, label, before, after string) {
		rows = append(rows, slices.Concat(subject, []string{string(kind), label, before, after}))
	}
	revision := revisionOf(d)
	edits := slices.DeleteFunc(slices.Clone(d.Edits), func(e configurations.Edit) bool { return !isShownInHistory(res, revision, e.Edit) })
	if len(edits) == 0 {
		edits = d.Edits
	}
	for _, e := range edits {
		kind, before, after := d.Kind, from.cellOf(x, res, e.Before), to.cellOf(x, res, e.After)
		if len(e.Removed)+len(e.Added) == 0 {
			kind = configurations.Moved
		}
		if before == after { // the difference is in markup, a language or the like
			before, after = exactCell(e.Before), exactCell(e.After)
		}
		add(kind, editLabel(to.namer, res, e.Subject, e.Property), before, after)
	}
	for _, o := range d.Outline {
		add(o.Kind, "Outline: "+o.Title, o.From, o.To)
	}
	for _, part := range d.PartChanges() {
		add(d.Kind, partLabel(to.namer, part), part.Before, part.After)
	}
	return rows
}

// cellOf returns values as people read them, one on each line, and a link with its URI.
func (s *side) cellOf(x *exchange.Exchange, of *resource.Resource, links []graphs.Link) string {
	lines, schema := make([]string, len(links)), of.Project.Schema
	for i, link := range links {
		lines[i] = textOf(s.namer, schema, nil, link)
		if iri := link.Target.IRI(); iri != "" && schema.Label(link.Target) == "" && schema.ByClass(iri) == nil && lines[i] != x.URL(iri) {
			lines[i] += " <" + x.URL(iri) + ">"
		}
	}
	return strings.Join(lines, "\n")
}

func exactCell(links []graphs.Link) string {
	lines := make([]string, len(links))
	for i, link := range links {
		lines[i] = strings.TrimSpace(link.Target.String() + " " + link.Label)
	}
	return strings.Join(lines, "\n")
}
