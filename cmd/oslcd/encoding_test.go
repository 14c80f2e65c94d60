package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/cmd/oslcd/internal/console"
)

func TestRDFInACodePageIsReadOrNamesTheFlag(t *testing.T) {
	dir := t.TempDir()
	run := func(args ...string) string {
		var out bytes.Buffer
		c := console.Local(t.Context(), func(string) bool { return false })
		c.Args, c.Out, c.Err = slices.Concat(args, []string{"--data", filepath.Join(dir, "data")}), &out, &out
		execute(t.Context(), c, nil)
		return out.String()
	}
	file := filepath.Join(dir, "one.nt")
	save := func(text string) {
		require.NoError(t, os.WriteFile(file, []byte(`<a:s> <a:p> "`+text+`" .`), 0o600))
	}
	save("Gr\xf6\xdfe")
	assert.Contains(t, run("import", file), `It was read as windows-1252, which gives "Größe"`)
	save("\xcd\xe0\xf1\xee\xf1")
	assert.Contains(t, run("import", file), "--charset")
	run("import", file, "--charset", "windows-1251")
	assert.Equal(t, "<a:s> <a:p> \"Größe\" .\n<a:s> <a:p> \"Насос\" .\n", run("export"))
}
