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

// licences returns those of the modules that are linked in, which ask to go along.
func licences(ctx context.Context, target []string) ([]byte, error) {
	listed, err := goTool(ctx, target, "list", "-deps", "-f", `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}`, "./cmd/oslcd")
	if err != nil {
		return nil, err
	}
	root, err := goTool(ctx, target, "env", "GOROOT")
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
