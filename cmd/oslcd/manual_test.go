package main

import (
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/testutil/manualtest"
	"oslcd/internal/testutil/testenv"
)

// TestTheManualsExamples runs each page's examples in order, beside a new
// server. It has the demo, except for the tutorial, which begins in an empty directory.
func TestTheManualsExamples(t *testing.T) {
	for _, page := range manualtest.Pages(t, testenv.Root()) {
		t.Run(page.Name, func(t *testing.T) {
			shell := manualtest.NewShell(t, testenv.Root())
			demo := "--demo=" + strconv.FormatBool(page.Name != "tutorial.md")
			p := start(t, demo, "--data", filepath.Join(shell.Dir, "data"), "--base-url", "http://"+defaultAddress)
			shell.ConnectTo(t, p.url)
			for _, example := range page.Examples {
				assert.Regexp(t, example.Pattern(), shell.Run(t, example.Command), example.Command)
			}
		})
	}
}
