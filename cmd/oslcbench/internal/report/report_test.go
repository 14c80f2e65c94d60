package report

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		row  Row
		want string
	}{
		"just fast enough":   {Row{Ours: Rate(500), Against: Rate(100), Target: AtLeast(5)}, Met},
		"nearly fast enough": {Row{Ours: Rate(499.9), Against: Rate(100), Target: AtLeast(5)}, Missed},
		"one lucky round":    {Row{Ours: Rate(400, 9000, 450), Against: Rate(100), Target: AtLeast(5)}, Missed},
		"a quarter the time": {Row{Ours: Time(10 * time.Second), Against: Time(40 * time.Second), Target: AtMost(0.25)}, Met},
		"over a quarter":     {Row{Ours: Time(11 * time.Second), Against: Time(40 * time.Second), Target: AtMost(0.25)}, Missed},
		"a little slower":    {Row{Ours: Rate(100), Against: Rate(150), Slowdown: true, Target: AtMost(1.5)}, Met},
		"much slower":        {Row{Ours: Rate(100), Against: Rate(151), Slowdown: true, Target: AtMost(1.5)}, Missed},
		"under the limit":    {Row{Ours: Size(199e6), Target: Under(Size(200e6))}, Met},
		"at the limit":       {Row{Ours: Size(200e6), Against: Size(900e6), Target: Under(Size(200e6))}, Missed},
		"an unknown size":    {Row{Ours: Size(0), Target: Under(Size(200e6))}, NotMeasured},
		"no peer":            {Row{Ours: Time(time.Second), Target: AtMost(0.25)}, NotMeasured},
		"only the peer":      {Row{Against: Time(time.Second), Target: AtMost(0.25)}, NotMeasured},
		"no target":          {Row{Ours: Rate(1), Against: Rate(2)}, ""},
	} {
		assert.Equal(t, c.want, c.row.Verdict(), name)
	}
}

func TestAPairedRatioComparesEachRoundWithItself(t *testing.T) {
	// The medians are equal, but oslcd is slower in two rounds of three.
	row := Row{Ours: Rate(80, 200, 240), Against: Rate(100, 200, 300), Paired: true, Target: AtLeast(0.9)}
	assert.Equal(t, "0.800× (0.800–1.000)", row.cells()[3])
	assert.Equal(t, Missed, row.Verdict())
}

func TestMedianInterval(t *testing.T) {
	for n, want := range map[int][2]float64{1: {1, 1}, 5: {1, 5}, 8: {1, 8}, 9: {2, 8}, 20: {6, 15}, 100: {40, 61}} {
		ranks := make([]float64, n)
		for i := range ranks {
			ranks[i] = float64(i + 1)
		}
		low, high := medianInterval(ranks)
		assert.Equal(t, want, [2]float64{low, high}, "%d samples", n)
	}
}

func TestQuantities(t *testing.T) {
	for want, q := range map[string]Quantity{
		"200/s ±50%":  Rate(300, 100, 200),
		"25/s ±60%":   Rate(40, 10, 30, 20),
		"1,234,568/s": Rate(1234567.8),
		"1,000/s":     Rate(999.7),
		"0.0123 s":    Time(12345 * time.Microsecond),
		"109 MB":      Size(109_400_000),
		"20/s":        GeometricMean([]Quantity{Rate(2), Rate(200), Rate(20)}),
		"–":           GeometricMean([]Quantity{Rate(2), Rate()}),
	} {
		assert.Equal(t, want, q.String())
	}
}

func TestMarkdown(t *testing.T) {
	table := &Table{Name: "Kind", Ours: "Ours", Against: "Peer", Ratio: "Ratio"}
	table.Add(
		Row{Name: "get", Ours: Rate(42000), Against: Rate(2830), Target: AtLeast(5)},
		Row{Name: "heap", Ours: Size(250e6), Target: Under(Size(200e6))},
		Row{Name: "disk", Ours: Size(1e6), Target: AtMost(0.5)},
	)
	assert.Equal(t, `| Kind |     Ours |    Peer | Ratio |   Target | Verdict      |
| ---- | -------: | ------: | ----: | -------: | ------------ |
| get  | 42,000/s | 2,830/s | 14.8× |     ≥ 5× | met          |
| heap |   250 MB |         |       | < 200 MB | MISSED       |
| disk |     1 MB |         |       |   ≤ 0.5× | not measured |

Targets: 1 met, 1 missed, 1 not measured.

- A note.
`, Markdown([]*Table{table, {Name: "Empty"}}, []string{"A note."}))
}
