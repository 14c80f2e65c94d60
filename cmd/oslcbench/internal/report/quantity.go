package report

import (
	"math"
	"slices"
	"strconv"
	"time"
)

// A Quantity is a measured amount. The zero Quantity was not measured.
type Quantity struct {
	value   float64
	unit    string
	spread  float64   // half the samples' range, as a share of value
	samples []float64 // of a rate, in the order of the rounds
}

// Rate is the median of some rates, each a number a second.
func Rate(samples ...float64) Quantity {
	if len(samples) == 0 {
		return Quantity{}
	}
	sorted := slices.Sorted(slices.Values(samples))
	middle := median(sorted)
	return Quantity{middle, "/s", (sorted[len(sorted)-1] - sorted[0]) / 2 / middle, samples}
}

// Time is a duration, shown in seconds.
func Time(duration time.Duration) Quantity { return Quantity{value: duration.Seconds(), unit: " s"} }

// Latency is the median of some short durations, shown in milliseconds.
func Latency(durations ...time.Duration) Quantity {
	var samples []float64
	for _, d := range durations {
		samples = append(samples, 1e3*d.Seconds())
	}
	q := Rate(samples...)
	q.unit = " ms"
	return q
}

// Size is a number of bytes, shown in millions.
func Size(bytes int64) Quantity { return Quantity{value: float64(bytes) / 1e6, unit: " MB"} }

// GeometricMean returns that mean of quantities of one unit. The ratio of two
// such means is the mean of the ratios.
func GeometricMean(quantities []Quantity) Quantity {
	var mean Quantity
	var logs float64
	for _, q := range quantities {
		if !q.known() {
			return Quantity{}
		}
		logs += math.Log(q.value)
		mean = Quantity{value: math.Exp(logs / float64(len(quantities))), unit: q.unit}
	}
	return mean
}

func (q Quantity) known() bool { return q.value > 0 }

// String returns the amount and its unit, or a dash.
func (q Quantity) String() string {
	if !q.known() {
		return "–"
	}
	text := Number(q.value) + q.unit
	if q.spread > 0 {
		text += " ±" + strconv.Itoa(int(math.Round(100*q.spread))) + "%"
	}
	return text
}

// Number writes a positive number with three digits, or with all its whole
// digits in groups if those are more.
func Number(value float64) string {
	if value < 999.5 {
		return strconv.FormatFloat(value, 'g', 3, 64)
	}
	digits := strconv.FormatFloat(value, 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
