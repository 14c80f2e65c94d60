package main

import (
	"context"
	"errors"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/cmd/oslcbench/internal/report"
)

func TestBadCommandLinesAreExplained(t *testing.T) {
	for args, want := range map[string]string{
		"-only get,fetch":       `-only does not know "fetch": choose from get, filter,`,
		"-rounds 0":             "must be more than zero",
		"-n 1000 -large 1000":   "-large must be more than -n",
		"-n 5 -generate x":      "cannot generate 5 change requests",
		"-fast":                 "-h lists the flags",
		"1000":                  `unexpected argument "1000"`,
		"-oslcd ./no/such/file": "build it with `make build`",
	} {
		assert.ErrorContains(t, run(t.Context(), strings.Fields(args), io.Discard, io.Discard), want, args)
	}
}

func TestOnlySelectsAGroupOfReadsAndNothingElse(t *testing.T) {
	for only, want := range map[string]string{
		"reads":           "get filter newest range nested trace search",
		"sparql":          "sparql-get sparql-filter sparql-newest sparql-range sparql-nested sparql-trace",
		"reports":         "by-state busiest uncovered per-year own-work optional path substring",
		"path,sparql-get": "path sparql-get",
	} {
		o, err := parseOptions([]string{"-only", only}, io.Discard)
		require.NoError(t, err)
		assert.Equal(t, strings.Fields(want), o.only)
	}
}

func TestABaselineMustBeAFileOrACommit(t *testing.T) {
	b := &bench{options: options{baselineArg: "no-such-thing", work: t.TempDir()}}
	_, err := b.findBaseline(t.Context())
	assert.ErrorContains(t, err, "-baseline no-such-thing is neither a file nor a commit")
}

func TestKindsAreMeasuredOnTheRealProgram(t *testing.T) {
	program := filepath.Join(t.TempDir(), "oslcd.exe") // Windows needs the extension
	output, err := exec.CommandContext(t.Context(), "go", "build", "-ldflags", "-s -w", "-o", program, "oslcd/cmd/oslcd").CombinedOutput()
	require.NoError(t, err, "%s", output)
	var out strings.Builder
	args := strings.Fields("-alone -n 200 -rounds 1 -duration 1ms -only everyday,sparql,reports,configurations,document")
	require.NoError(t, run(t.Context(), append(args, "-oslcd", program, "-work", t.TempDir()), &out, io.Discard))
	for _, row := range []string{
		"whole-rdfxml", "gets-cm1", "beside-writer, against", "added-shape, against", "sparql-trace", "the reports' geometric mean", "search in a baseline", "durable creates with 2 baselines",
		"comparing, with 10 changed", "time to make a baseline", "size of a stream", "first screen", "moves of a section",
	} {
		assert.Regexp(t, `\| `+row+`[^|]*\| +\d`, out.String())
	}
}

func TestGenerateOnlyWritesTheFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "data.nt")
	require.NoError(t, run(t.Context(), []string{"-n", "200", "-generate", file, "-oslcd", "absent"}, io.Discard, io.Discard))
	content, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, 500*3+40*9+200*14, strings.Count(string(content), " .\n"))
}

func TestRoundsAlternateTheirOrderAndDropTheWarmUp(t *testing.T) {
	var turns string
	scripted := func(name string, rates ...float64) task {
		return task{name, func(context.Context, time.Duration) (float64, error) {
			turns += name
			return rates[strings.Count(turns, name)-1], nil
		}}
	}
	b := &bench{options: options{rounds: 3}, log: log.New(io.Discard, "", 0)}
	rates, err := b.measureRates(t.Context(), "get", []task{scripted("a", 1, 30, 10, 20), scripted("b", 900, 2, 2, 2)})
	require.NoError(t, err)
	assert.Equal(t, "ab"+"ab"+"ba"+"ab", turns)
	assert.Equal(t, map[string]report.Quantity{"a": report.Rate(30, 10, 20), "b": report.Rate(2, 2, 2)}, rates)
}

func TestOnlyFinishedWorkIsUsedAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "data")
	builds := 0
	build := func(result error) func() error {
		return func() error {
			builds++
			require.NoError(t, os.Mkdir(path, 0o700), "the earlier result is removed first")
			return result
		}
	}
	interrupted := errors.New("interrupted")
	for i, step := range []struct {
		rebuild bool
		result  error
		builds  int
	}{{false, interrupted, 1}, {false, nil, 2}, {false, nil, 2}, {true, interrupted, 3}, {false, nil, 4}} {
		assert.Equal(t, step.result, buildOnce(path, step.rebuild, build(step.result)), i)
		assert.Equal(t, step.builds, builds, i)
	}
}
