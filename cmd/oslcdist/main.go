// Oslcdist builds the release archives, for make dist. It needs only Go.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing/fstest"
	"time"
)

func main() {
	version := flag.String("version", "devel", "the `version` that the archives and the binaries are named by")
	out := flag.String("out", "dist", "the `folder` for the archives")
	flag.Parse()
	if err := release(context.Background(), *version, *out, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

// release writes an archive for each platform, given as linux/amd64, and their checksums.
func release(ctx context.Context, version, out string, platforms []string) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range platforms {
		name, archive, err := buildArchive(ctx, version, platform)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// buildArchive returns the file name and the content of one platform's archive.
func buildArchive(ctx context.Context, version, platform string) (string, []byte, error) {
	goos, goarch, _ := strings.Cut(platform, "/")
	folder := strings.Join([]string{"oslcd", version, goos, goarch}, "-")
	binary, suffix, write := "oslcd", ".tar.gz", writeTarGz
	if goos == "windows" {
		binary, suffix, write = "oslcd.exe", ".zip", writeZip
	}
	files, err := contents(ctx, version, []string{"CGO_ENABLED=0", "GOOS=" + goos, "GOARCH=" + goarch}, folder, binary)
	if err != nil {
		return "", nil, err
	}
	var archive bytes.Buffer
	err = write(&archive, files)
	return folder + suffix, archive.Bytes(), err
}

// contents returns the files of one archive, all in one folder.
func contents(ctx context.Context, version string, targetEnv []string, folder, binary string) (fs.FS, error) {
	files, now := fstest.MapFS{}, time.Now()
	add := func(name string, mode fs.FileMode, content []byte) {
		files[path.Join(folder, name)] = &fstest.MapFile{Data: content, Mode: mode, ModTime: now}
		for dir := path.Dir(path.Join(folder, name)); dir != "."; dir = path.Dir(dir) {
			files[dir] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: now}
		}
	}
	documents, err := manual(os.DirFS("."))
	if err != nil {
		return nil, err
	}
	for name, content := range documents {
		add(name, 0o644, content)
	}
	program, err := build(ctx, version, targetEnv)
	if err != nil {
		return nil, err
	}
	add(binary, 0o755, program)
	notices, err := licences(ctx, targetEnv)
	if err != nil {
		return nil, err
	}
	add("THIRD-PARTY-LICENCES.txt", 0o644, notices)
	return files, nil
}

// manual returns, by name, the manual and the files of the source tree that it points to.
func manual(tree fs.FS) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, root := range [...]string{"README.md", "docs", "deploy", "shapes", "server/example_test.go", "store/example_test.go", "store/sparql_example_test.go"} {
		err := fs.WalkDir(tree, root, func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && (path.Ext(name) != ".go" || strings.HasSuffix(name, "example_test.go")) {
				files[name], err = fs.ReadFile(tree, name)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func goTool(ctx context.Context, targetEnv []string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), targetEnv...), os.Stderr
	output, err := cmd.Output()
	return strings.TrimSpace(string(output)), err
}

func build(ctx context.Context, version string, targetEnv []string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "oslcd-dist-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "oslcd")
	if _, err := goTool(ctx, targetEnv, "build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", program, "./cmd/oslcd"); err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}

func writeTarGz(out io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(out)
	archive := tar.NewWriter(compressed)
	if err := archive.AddFS(files); err != nil {
		return err
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return compressed.Close()
}

func writeZip(out io.Writer, files fs.FS) error {
	archive := zip.NewWriter(out)
	if err := archive.AddFS(files); err != nil {
		return err
	}
	return archive.Close()
}
