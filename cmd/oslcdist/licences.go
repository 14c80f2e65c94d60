package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// licences returns the licence and notice files of Go and of every module that is
// linked into oslcd. They must be distributed with the binary.
func licences(ctx context.Context, targetEnv []string) ([]byte, error) {
	listed, err := goTool(ctx, targetEnv, "list", "-deps", "-f", `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}`, "./cmd/oslcd")
	if err != nil {
		return nil, err
	}
	root, err := goTool(ctx, targetEnv, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(listed+"\nGo "+root, "\n"))) {
		module, dir, _ := strings.Cut(line, " ")
		entries, _ := os.ReadDir(dir) // the standard library's lines are empty
		for _, entry := range entries {
			name := strings.ToUpper(entry.Name())
			if entry.IsDir() || !slices.ContainsFunc([]string{"LICEN", "COPYING", "NOTICE"}, func(start string) bool { return strings.HasPrefix(name, start) }) {
				continue
			}
			content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&text, "==== %s: %s\n\n%s\n", module, entry.Name(), content)
		}
	}
	return text.Bytes(), nil
}
