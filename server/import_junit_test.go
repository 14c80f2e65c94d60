package server_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server"
)

func TestAnEmbedderImportsJUnit(t *testing.T) {
	t.Parallel()
	srv, _ := openEmbedded(t, server.Options{})
	reportFile := func() server.File {
		file := fileOf("report.xml", `<testsuite name="s"><testcase name="a"/><testcase name="b"><error/></testcase></testsuite>`)
		file.Format = "junit"
		return file
	}
	for _, step := range []struct {
		options server.ImportOptions
		created int
	}{
		{server.ImportOptions{DryRun: true}, 4},
		{server.ImportOptions{TestRun: server.TestRun{Build: "1", Release: "2.0"}}, 5},
		{server.ImportOptions{TestRun: server.TestRun{Build: "1", Release: "2.0"}}, 0},
		{server.ImportOptions{TestRun: server.TestRun{Build: "2", Time: time.Now().Add(-time.Hour)}}, 2},
	} {
		report, err := srv.Import(t.Context(), step.options, reportFile())
		require.NoError(t, err)
		assert.Equal(t, server.ImportReport{Tests: 2, FailedTests: 1, Created: step.created}, report)
	}
	for _, options := range []server.ImportOptions{{IDPrefix: "CI-"}, {TestRun: server.TestRun{Time: time.Now().Add(time.Hour)}}} {
		_, err := srv.Import(t.Context(), options, reportFile())
		require.ErrorIs(t, err, server.ErrInvalid)
	}
	_, err := srv.Import(t.Context(), server.ImportOptions{}, reportFile(), fileOf("needs.csv", "Title\nA\n"))
	require.ErrorIs(t, err, server.ErrInvalid)
}
