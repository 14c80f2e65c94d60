package page

import "oslcd/internal/app/quality"

var verdictTones = map[quality.Verdict]string{quality.Passed: "good", quality.Failed: "bad", quality.Error: "bad", quality.Blocked: "warn"}

// VerdictBadge returns the badge of a test's verdict.
func VerdictBadge(verdict quality.Verdict) Badge {
	return Badge{verdict.Label(), verdictTones[verdict]}
}
