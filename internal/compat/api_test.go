//go:build !race

package compat

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"

	"oslcd/internal/testutil/release"
	"oslcd/internal/testutil/testenv"
)

// publicPackages returns the import paths of the packages that another module can import.
func publicPackages(t *testing.T, root string) (paths []string) {
	t.Helper()
	listed, err := packages.Load(&packages.Config{Context: t.Context(), Dir: root, Mode: packages.NeedName | packages.NeedFiles}, "./...")
	require.NoError(t, err)
	for _, p := range listed {
		if p.Name != "main" && len(p.GoFiles) > 0 && !slices.Contains(strings.Split(p.PkgPath, "/"), "internal") {
			paths = append(paths, p.PkgPath)
		}
	}
	require.NotEmpty(t, paths)
	return paths
}

// loadAPI returns the types of the public packages of the module at root.
func loadAPI(t *testing.T, root string, env []string) *apidiff.Module {
	t.Helper()
	config := &packages.Config{Context: t.Context(), Dir: root, Env: env, Mode: packages.NeedName | packages.NeedTypes}
	loaded, err := packages.Load(config, publicPackages(t, root)...)
	require.NoError(t, err)
	module := &apidiff.Module{Path: "oslcd"}
	for _, p := range loaded {
		require.Empty(t, p.Errors, p.PkgPath)
		module.Packages = append(module.Packages, p.Types)
	}
	return module
}

func incompatibleChanges(old, today *apidiff.Module) (messages []string) {
	for _, change := range apidiff.ModuleChanges(old, today).Changes {
		if !change.Compatible {
			messages = append(messages, change.Message)
		}
	}
	return messages
}

func testAPI(t *testing.T, old, today build) {
	changes := incompatibleChanges(loadAPI(t, old.root, release.BuildEnv()), loadAPI(t, today.root, os.Environ()))
	assert.Empty(t, changes, "the exported API has changed incompatibly")
}

func TestTheAPICheckFindsIncompatibleChanges(t *testing.T) {
	testenv.Program(t, "go")
	const source = "package a\ntype Options struct{ Size int }\nfunc Open(dir string, o Options) {}\nfunc Close() {}\n"
	load := func(changed map[string]string) *apidiff.Module {
		files := map[string]string{
			"go.mod":          "module oslcd\ngo 1.26\n",
			"a/a.go":          source,
			"a/b/b.go":        "package b\n",
			"internal/c/c.go": "package c\nfunc F() {}\n",
		}
		maps.Copy(files, changed)
		dir := t.TempDir()
		writeFiles(t, dir, files)
		return loadAPI(t, dir, os.Environ())
	}
	replace := func(from, to string) map[string]string {
		return map[string]string{"a/a.go": strings.Replace(source, from, to, 1)}
	}
	old := load(nil)
	for want, changed := range map[string]map[string]string{
		"Close: removed":                          replace("Close", "Shut"),
		"Options.Size: removed":                   replace("Size", "Length"),
		"Open: changed from func(string, Options": replace("dir string", "dir []byte"),
		"oslcd/a/b: removed":                      {"a/b/b.go": "package main\nfunc main() {}\n"},
	} {
		changes := incompatibleChanges(old, load(changed))
		require.Len(t, changes, 1, want)
		assert.Contains(t, changes[0], want)
	}
	compatible := map[string]string{"a/a.go": source + "func Added() {}\n", "internal/c/c.go": "package c\n"}
	assert.Empty(t, incompatibleChanges(old, load(compatible)))
}

// testGoExamples compiles and runs the release's example_test.go files in a module
// of their own, which requires today's oslcd.
func testGoExamples(t *testing.T, old, today build) {
	goMod := strings.Replace(readFile(t, today.root, "go.mod"), "module oslcd", "module embedder", 1)
	files := map[string]string{
		"go.mod": goMod + "\nrequire oslcd v0.0.0\nreplace oslcd => \"" + filepath.ToSlash(today.root) + "\"\n",
		"go.sum": readFile(t, today.root, "go.sum"),
	}
	for _, path := range publicPackages(t, old.root) {
		name := strings.TrimPrefix(path, "oslcd/") + "/example_test.go"
		if _, err := os.Stat(filepath.Join(old.root, name)); err == nil {
			files[name] = readFile(t, old.root, name)
		}
	}
	require.Contains(t, slices.Collect(maps.Keys(files)), "server/example_test.go")
	dir := t.TempDir()
	writeFiles(t, dir, files)
	output := runGo(t, dir, "test", "-vet=off", "-v", "./...")
	assert.Contains(t, output, "--- PASS: Example")
	assert.NotContains(t, output, "no tests to run")
}
