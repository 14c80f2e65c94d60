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

// runnerIn returns a function that runs a command on a store below dir, and returns all that it prints.
func runnerIn(t *testing.T, dir string) func(args ...string) string {
	return func(args ...string) string {
		var out bytes.Buffer
		c := console.Local(t.Context(), func(string) bool { return false })
		c.Args, c.Out, c.Err = slices.Concat(args, []string{"--data", filepath.Join(dir, "data")}), &out, &out
		execute(t.Context(), c, nil)
		return out.String()
	}
}

func TestRDFInACodePageIsReadOrNamesTheFlag(t *testing.T) {
	dir := t.TempDir()
	run := runnerIn(t, dir)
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

func TestAQueryFileIsReadInUTF16AndRefusedInACodePage(t *testing.T) {
	dir := t.TempDir()
	run, file := runnerIn(t, dir), filepath.Join(dir, "query.rq")
	run("project", "add", "rd")
	query := func(content []byte) string {
		require.NoError(t, os.WriteFile(file, content, 0o600))
		return run("sparql", "--file", file, "--format", "csv")
	}
	latin1, utf16 := []byte("SELECT ('Gr\xf6\xdfe' AS ?x) {}"), []byte{0xFF, 0xFE}
	for _, b := range latin1 {
		utf16 = append(utf16, b, 0)
	}
	assert.Equal(t, "x\r\nGröße\r\n", query(utf16))
	assert.Contains(t, query(latin1), "line 1, column 12: expected text in UTF-8")
}
