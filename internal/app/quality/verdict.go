// Package quality has the rules of tests: what a result's status means, which results of a case or
// a plan are the latest, and how a tester's verdict and a report of automated tests are recorded.
package quality

import "strings"

// A Verdict is what a test result's oslc_qm:status says.
type Verdict uint8

// The verdicts. Unknown is that of a result with no status, or with one that gives no verdict, such as "in progress".
const (
	Unknown Verdict = iota
	Passed
	Failed
	Error // the test could not be completed, as when it crashed or was not built
	Blocked
	Skipped
)

// Verdicts lists all verdicts, in the order in which they are shown.
var Verdicts = [...]Verdict{Passed, Failed, Error, Blocked, Skipped, Unknown}

var verdictNames = [...]string{"unknown", "passed", "failed", "error", "blocked", "skipped"}

// String returns the status that is stored for the verdict, such as "passed".
func (v Verdict) String() string { return verdictNames[v] }

// Label returns the verdict as pages show it, such as "Passed".
func (v Verdict) Label() string { return strings.ToUpper(v.String()[:1]) + v.String()[1:] }

// IsFailure reports whether the test was run and did not pass.
func (v Verdict) IsFailure() bool { return v == Failed || v == Error }

// verdictWords has the words of test runners, of OSLC Automation and of test management tools.
var verdictWords = map[string]Verdict{
	"passed": Passed, "pass": Passed, "ok": Passed, "success": Passed, "successful": Passed, "succeeded": Passed,
	"failed": Failed, "fail": Failed, "failure": Failed, "permfailed": Failed, "notok": Failed, "nok": Failed,
	"error": Error, "errored": Error, "broken": Error, "aborted": Error, "timeout": Error, "timedout": Error,
	"blocked": Blocked, "partblocked": Blocked,
	"skipped": Skipped, "skip": Skipped, "ignored": Skipped, "disabled": Skipped, "deferred": Skipped,
	"notrun": Skipped, "notexecuted": Skipped, "notapplicable": Skipped,
}

var wordSeparators = strings.NewReplacer(" ", "", "_", "", "-", "")

// VerdictOf returns the verdict of a status, in any case. Of a qualified name or an IRI, such as
// com.ibm.rqm.execution.common.state.passed, the last part counts. Any other text is Unknown.
func VerdictOf(status string) Verdict {
	if verdict, ok := verdictWords[status]; ok {
		return verdict
	}
	word := strings.ToLower(strings.TrimSpace(status))
	if !strings.Contains(word, " ") {
		word = word[strings.LastIndexAny(word, ".#/")+1:]
	}
	return verdictWords[wordSeparators.Replace(word)]
}
