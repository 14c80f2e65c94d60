// Package report compares measurements with their targets and writes them as Markdown.
package report

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A Target is the condition that a row should meet. The zero Target leaves it without a verdict.
type Target struct {
	text     string
	absolute bool // whether it bounds the row's first quantity, and not its ratio
	isMet    func(float64) bool
}

// AtLeast is met by a ratio of bound or more.
func AtLeast(bound float64) Target {
	return Target{text: "≥ " + Number(bound) + "×", isMet: func(ratio float64) bool { return ratio >= bound }}
}

// AtMost is met by a ratio of bound or less.
func AtMost(bound float64) Target {
	return Target{text: "≤ " + Number(bound) + "×", isMet: func(ratio float64) bool { return ratio <= bound }}
}

// Under is met by a quantity less than limit.
func Under(limit Quantity) Target {
	return Target{text: "< " + limit.String(), absolute: true, isMet: func(value float64) bool { return value < limit.value }}
}

// A Row is a quantity of oslcd's, and perhaps another to compare it with.
type Row struct {
	Name          string
	Ours, Against Quantity
	Target        Target
	// Slowdown inverts the ratio of two rates, to say how many times slower Ours is.
	Slowdown bool
	// Paired is for two rates from the same rounds. Their ratio is then the median
	// of the rounds' ratios, and is shown with its confidence interval.
	Paired bool
}

// ratio returns 0 unless both quantities are known.
func (r Row) ratio() float64 {
	switch {
	case !r.Ours.known() || !r.Against.known():
		return 0
	case r.Paired:
		return median(roundRatios(r.Ours, r.Against))
	case r.Slowdown:
		return r.Against.value / r.Ours.value
	default:
		return r.Ours.value / r.Against.value
	}
}

// The verdicts on a row that has a target.
const (
	Met         = "met"
	Missed      = "MISSED"
	NotMeasured = "not measured"
)

// Verdict says whether the target was met, or is empty if there is none.
func (r Row) Verdict() string {
	judged := r.ratio()
	if r.Target.absolute {
		judged = r.Ours.value
	}
	switch {
	case r.Target.isMet == nil:
		return ""
	case judged == 0:
		return NotMeasured
	case r.Target.isMet(judged):
		return Met
	default:
		return Missed
	}
}

func (r Row) cells() []string {
	against, ratio := "", ""
	if r.Against.known() {
		against = r.Against.String()
	}
	if r.ratio() > 0 {
		ratio = Number(r.ratio()) + "×"
		if r.Paired {
			low, high := medianInterval(roundRatios(r.Ours, r.Against))
			ratio = fmt.Sprintf("%.3f× (%.3f–%.3f)", r.ratio(), low, high)
		}
	}
	return []string{r.Name, r.Ours.String(), against, ratio, r.Target.text, r.Verdict()}
}

// A Table is rows under the headings of their name, two quantities and ratio.
type Table struct {
	Name, Ours, Against, Ratio string
	Rows                       []Row
}

// Add appends rows.
func (t *Table) Add(rows ...Row) { t.Rows = append(t.Rows, rows...) }

// String pads the cells, so that the table reads well in a terminal too.
func (t *Table) String() string {
	lines := [][]string{{t.Name, t.Ours, t.Against, t.Ratio, "Target", "Verdict"}, {"---", "--:", "--:", "--:", "--:", "---"}}
	for _, row := range t.Rows {
		lines = append(lines, row.cells())
	}
	widths := make([]int, len(lines[0]))
	for _, cells := range lines {
		for i, cell := range cells {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for i, rule := range lines[1] {
		lines[1][i] = strings.Repeat("-", widths[i]-len(rule)) + rule
	}
	var out strings.Builder
	for _, cells := range lines {
		for i, cell := range cells {
			if strings.HasSuffix(lines[1][i], ":") {
				fmt.Fprintf(&out, "| %*s ", widths[i], cell)
			} else {
				fmt.Fprintf(&out, "| %-*s ", widths[i], cell)
			}
		}
		out.WriteString("|\n")
	}
	return out.String()
}

// Markdown writes the tables that have rows, a tally of their verdicts, and notes.
func Markdown(tables []*Table, notes []string) string {
	var out strings.Builder
	verdicts := map[string]int{}
	for _, table := range tables {
		if len(table.Rows) > 0 {
			fmt.Fprintln(&out, table)
		}
		for _, row := range table.Rows {
			verdicts[row.Verdict()]++
		}
	}
	fmt.Fprintf(&out, "Targets: %d met, %d missed, %d not measured.\n\n", verdicts[Met], verdicts[Missed], verdicts[NotMeasured])
	for _, note := range notes {
		fmt.Fprintln(&out, "-", note)
	}
	return out.String()
}
