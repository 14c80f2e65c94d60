package quality_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/quality"
)

func TestVerdictOfKnowsOtherToolsWords(t *testing.T) {
	for status, want := range map[string]quality.Verdict{
		"PASS": quality.Passed, " Passed ": quality.Passed, "com.ibm.rqm.execution.common.state.passed": quality.Passed,
		"http://open-services.net/ns/auto#passed":        quality.Passed,
		"com.ibm.rqm.execution.common.state.perm_failed": quality.Failed, "Not OK": quality.Failed,
		"com.ibm.rqm.execution.common.state.part_blocked": quality.Blocked,
		"com.ibm.rqm.execution.common.state.inconclusive": quality.Unknown,
		"Not run": quality.Skipped, "Timed out": quality.Error,
		"": quality.Unknown, "not passed": quality.Unknown, "0 of 3 tests.passed": quality.Unknown,
	} {
		assert.Equal(t, want, quality.VerdictOf(status), status)
	}
	for _, verdict := range quality.Verdicts {
		assert.Equal(t, verdict, quality.VerdictOf(verdict.String()))
	}
}
