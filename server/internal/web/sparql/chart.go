package sparql

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
)

const (
	maxBars   = 25
	maxSeries = 8 // the stylesheet's colours, of which the last is shared by all further series
)

// A chart has a bar for each value of one column. A second column divides the bars.
type chart struct {
	Title   string
	Bars    []bar
	Legend  []string // the series, by their colours
	Omitted int      // further bars
}

type bar struct {
	Label cell
	Total string
	Parts []part
}

type part struct {
	X, Width string // as percentages
	Series   int
	Tooltip  string
}

// chartOf returns nil unless a result is counts, or other amounts, for the distinct values of one or two columns.
func chartOf(r *result) *chart {
	amount := amountColumn(r)
	if amount < 0 {
		return nil
	}
	labels := slices.Delete([]int{0, 1, 2}[:len(r.Columns)], amount, amount+1)
	groups := groupBy(r.Rows, labels[0])
	c := &chart{Title: r.Columns[amount].Name + " by " + r.Columns[labels[0]].Name, Omitted: max(len(groups)-maxBars, 0)}
	seriesColumn := -1
	if len(groups) < len(r.Rows) {
		// The rows that the page leaves out could belong to any bar.
		if len(labels) == 1 || r.More || slices.ContainsFunc(groups, func(g group) bool { return len(groupBy(g.Rows, labels[1])) < len(g.Rows) }) {
			return nil
		}
		seriesColumn = labels[1]
		c.Title += " and " + r.Columns[seriesColumn].Name
	}
	groups = groups[:len(groups)-c.Omitted]
	longest := 0.0
	for _, g := range groups {
		longest = max(longest, sum(g.Rows, amount))
	}
	if longest == 0 || math.IsInf(longest, 0) {
		return nil
	}
	series := c.addLegend(groups, seriesColumn)
	for _, g := range groups {
		c.Bars = append(c.Bars, barOf(g, amount, seriesColumn, series, longest))
	}
	return c
}

// amountColumn returns the last column that has only amounts, or -1 if the result does not suit a chart.
func amountColumn(r *result) int {
	if len(r.Columns) < 2 || len(r.Columns) > 3 || len(r.Rows) < 2 {
		return -1
	}
	for i := range slices.Backward(r.Columns) {
		if !slices.ContainsFunc(r.Rows, func(row []cell) bool { return amountOf(row[i]) < 0 }) {
			return i
		}
	}
	return -1
}

// amountOf returns a cell's number, which is negative if a bar cannot show it.
func amountOf(c cell) float64 {
	number, _, ok := literal.AsFloat(c.term)
	if !ok || math.IsNaN(number) {
		return -1
	}
	return number
}

func sum(rows [][]cell, column int) (total float64) {
	for _, row := range rows {
		total += amountOf(row[column])
	}
	return total
}

// addLegend gives each value of a column, unless that is -1, a series.
func (c *chart) addLegend(groups []group, column int) map[rdf.Term]int {
	if column < 0 {
		return nil
	}
	var rows [][]cell
	for _, g := range groups {
		rows = append(rows, g.Rows...)
	}
	series := map[rdf.Term]int{}
	for i, g := range groupBy(rows, column) {
		series[g.Node.term] = min(i, maxSeries-1)
		if i < maxSeries {
			c.Legend = append(c.Legend, g.Node.Label())
		} else {
			c.Legend[maxSeries-1] = "Others"
		}
	}
	return series
}

func barOf(g group, amount, seriesColumn int, series map[rdf.Term]int, longest float64) bar {
	share := func(n float64) string { return fmt.Sprintf("%.2f%%", n/longest*100) }
	b := bar{Label: g.Node, Total: formatAmount(sum(g.Rows, amount))}
	if seriesColumn >= 0 { // so that every bar has the legend's order
		slices.SortStableFunc(g.Rows, func(a, b []cell) int { return series[a[seriesColumn].term] - series[b[seriesColumn].term] })
	}
	before := 0.0
	for _, row := range g.Rows {
		n := amountOf(row[amount])
		p := part{X: share(before), Width: share(n), Tooltip: row[amount].Text}
		if seriesColumn >= 0 {
			p.Series, p.Tooltip = series[row[seriesColumn].term], row[seriesColumn].Label()+": "+p.Tooltip
		}
		b.Parts = append(b.Parts, p)
		before += n
	}
	return b
}

// formatAmount keeps a whole number exact, and rounds any other. The table has all digits.
func formatAmount(n float64) string {
	if n < 1e15 && (n == math.Trunc(n) || n >= 1000) {
		return strconv.FormatFloat(n, 'f', 0, 64)
	}
	return strconv.FormatFloat(n, 'g', 4, 64)
}
