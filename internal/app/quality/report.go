package quality

import (
	"cmp"
	"crypto/sha256"
	"encoding/base32"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
)

// MaxTests is the most tests that one import takes.
const MaxTests = 500_000

// A Report is what a test runner wrote about one run, or about a part of it.
type Report struct {
	Tests []Test
	// Digest is the same for two reports only if they are the same.
	Digest string
}

// A Test is one automated test, and how it went.
type Test struct {
	Class, Name string // of which one may be ""
	Verdict     Verdict
	Seconds     string // an xsd:decimal, or ""
	Message     string
	Properties  []Property
	Inherited   [][]Property // from each suite around it
}

// A Property is a name and a value that a test has recorded.
type Property struct{ Name, Value string }

// Key returns the name by which the test is recognised from run to run, its case's oslcd:automatedTest.
func (t *Test) Key() string {
	const longest = 500
	key := t.Class + "::" + t.Name
	if t.Class == "" || t.Name == "" || t.Class == t.Name {
		key = cmp.Or(t.Name, t.Class)
	}
	if len(key) > longest {
		key = literal.Truncate(key, longest) + " " + shortHash(key)
	}
	return key
}

func (t *Test) title() string { return literal.Truncate(cmp.Or(t.Name, t.Class), maxTitle) }

const maxTitle = 250

var identifierEncoding = base32.NewEncoding("0123456789abcdefghjkmnpqrstvwxyz").WithPadding(base32.NoPadding)

// shortHash returns ten letters and digits that stand for some texts.
func shortHash(texts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(texts, "\x00")))
	return identifierEncoding.EncodeToString(sum[:7])[:10]
}

// A Run is what the results of a report or a tester have in common. All of it is optional.
type Run struct {
	Build string
	// Release and Environment are each a title, an identifier or a URI. An unknown title makes a new one.
	Release, Environment string
	// Time is when the tests ran; by default, when they are recorded.
	Time time.Time
}

// RunSettings are the names that Run.Set takes.
var RunSettings = []string{"build", "release", "environment", "time"}

// Set gives a run one setting as a user wrote it.
func (r *Run) Set(name, value string) error {
	value = strings.TrimSpace(strings.ToValidUTF8(value, "\uFFFD"))
	switch {
	case !slices.Contains(RunSettings, name):
		return fault.BadRunSetting.With(strconv.Quote(literal.Truncate(name, 40)))
	case utf8.RuneCountInString(value) > maxTitle:
		return fault.RunSettingTooLong.With(name, strconv.Itoa(maxTitle))
	case name == "build":
		r.Build = value
	case name == "release":
		r.Release = value
	case name == "environment":
		r.Environment = value
	case value != "":
		// A result from the future would stay the latest, whatever came after it.
		instant, ok := literal.ParseInstant(strings.ReplaceAll(value, " ", "+")) // as a URL's query spells a plus
		if !ok || instant.After(time.Now().Add(time.Minute)) {
			return fault.BadRunTime.With(strconv.Quote(value))
		}
		r.Time = instant
	}
	return nil
}

// Counts holds a number for each verdict.
type Counts [len(Verdicts)]int

// Total returns the sum of all.
func (c Counts) Total() (total int) {
	for _, n := range c {
		total += n
	}
	return total
}

// String returns the counts in words, such as "6 passed, 2 failed, 0 errored, 2 skipped".
func (c Counts) String() string {
	text := fmt.Sprintf("%d passed, %d failed, %d errored, %d skipped", c[Passed], c[Failed], c[Error], c[Skipped])
	if c[Blocked] > 0 {
		text += fmt.Sprintf(", %d blocked", c[Blocked])
	}
	return text
}
