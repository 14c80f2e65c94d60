package report

import (
	"math"
	"slices"
)

func median(sorted []float64) float64 {
	last := len(sorted) - 1
	return (sorted[last/2] + sorted[(last+1)/2]) / 2
}

// roundRatios returns the ratio of two rates in each round, sorted.
func roundRatios(ours, theirs Quantity) []float64 {
	ratios := make([]float64, len(ours.samples))
	for round, rate := range ours.samples {
		ratios[round] = rate / theirs.samples[round]
	}
	slices.Sort(ratios)
	return ratios
}

// medianInterval returns a 95% confidence interval of the median, by the sign
// test, which assumes nothing about the distribution. Fewer than 6 samples are
// too few for that confidence, and give their whole range.
func medianInterval(sorted []float64) (low, high float64) {
	n := len(sorted)
	logFactorial := func(k int) float64 {
		result, _ := math.Lgamma(float64(k + 1))
		return result
	}
	// tail is the probability that at most k samples are below the true median.
	dropped, tail := 0, 0.0
	for k := range n / 2 {
		tail += math.Exp(logFactorial(n) - logFactorial(k) - logFactorial(n-k) - float64(n)*math.Ln2)
		if tail > 0.025 {
			break
		}
		dropped = k
	}
	return sorted[dropped], sorted[n-1-dropped]
}
