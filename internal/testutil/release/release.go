// Package release lists oslcd's releases, and builds earlier commits from Git.
// The compatibility tests and the benchmark use it.
package release

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// A Release is a commit whose programs and data must keep working.
type Release struct{ Name, Commit string }

// All lists the releases, oldest first. The tests in internal/compat check
// today's code against each of them.
var All = []Release{
	{"1", "152f2a2f7d2f7399009fbc9c86952f5ddd4ca424"},
}

// ErrNoCommit means that Git cannot supply a commit: Git is not installed, the
// source tree is not a clone, or the clone does not have the commit.
var ErrNoCommit = errors.New("cannot find the commit")

// Extract writes the files of a commit into dir, which must be empty or absent.
// repository is any folder of the clone.
func Extract(ctx context.Context, repository, commit, dir string) error {
	hash, err := git(ctx, repository, "rev-parse", "--verify", "--end-of-options", commit+"^{commit}")
	if err != nil {
		return fmt.Errorf("%w %s: %w", ErrNoCommit, commit, err)
	}
	top, err := git(ctx, repository, "rev-parse", "--show-toplevel") // in a subfolder, git archive takes only that
	if err != nil {
		return err
	}
	archive, err := git(ctx, strings.TrimSpace(top), "archive", "--format=zip", "-0", strings.TrimSpace(hash))
	if err != nil {
		return err
	}
	files, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	return os.CopyFS(dir, files)
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	var messages bytes.Buffer
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir, cmd.Stderr = dir, &messages
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("git %s: %w: %s", args[0], err, bytes.TrimSpace(messages.Bytes()))
	}
	return string(output), nil
}

// BuildEnv returns the environment in which the go command compiles as "make
// build" does. Because of -trimpath, Go's build cache then serves a source tree
// whatever temporary folder it is in.
func BuildEnv() []string {
	return append(os.Environ(), "CGO_ENABLED=0", "GOWORK=off", "GOFLAGS="+os.Getenv("GOFLAGS")+" -trimpath -buildvcs=false")
}

// Build compiles the oslcd of the source tree at root, as "make build" does, and
// writes it to program, which must be an absolute path.
func Build(ctx context.Context, root, version, program string) error {
	cmd := exec.CommandContext(ctx, "go", "build", "-ldflags", "-s -w -X main.version="+version, "-o", program, "./cmd/oslcd")
	cmd.Dir, cmd.Env = root, BuildEnv()
	output, err := cmd.CombinedOutput()
	if err != nil {
		return fmt.Errorf("building %s: %w\n%s", version, err, output)
	}
	return nil
}
