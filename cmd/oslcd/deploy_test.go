package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheImageAndTheUnitNameACommandAndItsSettings(t *testing.T) {
	for name, start := range map[string]string{
		"Dockerfile":           `(?m)^ENTRYPOINT \["oslcd"\]\nCMD \["(\w+)"\]$`,
		"deploy/oslcd.service": `(?m)^ExecStart=/usr/local/bin/oslcd (\w+)$`,
	} {
		content, err := os.ReadFile(filepath.Join("..", "..", name))
		require.NoError(t, err)
		started := regexp.MustCompile(start).FindSubmatch(content)
		require.NotNil(t, started, name)
		command, _, err := rootCommand(nil).Find([]string{string(started[1])})
		require.NoError(t, err, name)
		variables := regexp.MustCompile(variablePrefix+`(\w+)=`).FindAllSubmatch(content, -1)
		require.NotEmpty(t, variables, name)
		for _, v := range variables {
			assert.NotNil(t, command.Flag(strings.ToLower(strings.ReplaceAll(string(v[1]), "_", "-"))), "%s in %s", v[0], name)
		}
	}
}
