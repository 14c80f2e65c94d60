//go:build !race

package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	commandList = regexp.MustCompile(`(?m)^Available Commands:\n((?:  .*\n)+)`)
	// A flag's line has its short name, its name, a placeholder if it takes a
	// value, a description, and its default if that is not the zero value.
	flagLine = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S+)?  .*?(\(default [^:].*\))?$`)
)

// commandLine returns a line for each command, flag and default value that --help
// shows for a command and for those below it.
func commandLine(t *testing.T, b build, command ...string) []string {
	t.Helper()
	help := b.run(t, slices.Concat(command, []string{"--help"})...)
	name := strings.Join(slices.Concat([]string{"oslcd"}, command), " ")
	lines := []string{name}
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		short, flag, placeholder, defaultValue := match[1], name+" "+match[2], match[3], match[4]
		if placeholder != "" {
			flag += " VALUE"
		}
		lines = append(lines, flag)
		if short != "" {
			lines = append(lines, flag+", or "+short)
		}
		if defaultValue != "" {
			lines = append(lines, flag+" "+defaultValue)
		}
	}
	if list := commandList.FindStringSubmatch(help); list != nil {
		for line := range strings.Lines(list[1]) {
			lines = append(lines, commandLine(t, b, slices.Concat(command, strings.Fields(line)[:1])...)...)
		}
	}
	return lines
}

func testCommandLine(t *testing.T, old, today build) {
	released, current := commandLine(t, old), commandLine(t, today)
	require.Subset(t, released, []string{
		"oslcd --help, or -h",
		"oslcd user add --password-stdin",
		`oslcd serve --addr VALUE (default "127.0.0.1:8080")`,
	}, "the help was not understood")
	missing := slices.DeleteFunc(released, func(line string) bool { return slices.Contains(current, line) })
	assert.Empty(t, missing, "commands, flags or defaults of the release are gone")
}
