// Package testenv finds what tests need from outside the project. A test skips
// if that is missing, except under .ci/run, where it fails.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing skips a test that cannot run here, or fails it if OSLCD_TEST_NO_SKIP is set.
func Missing(tb testing.TB, reason string) {
	tb.Helper()
	if os.Getenv("OSLCD_TEST_NO_SKIP") != "" {
		tb.Fatal("cannot run: " + reason)
	}
	tb.Skip(reason)
}

// Root returns the project's top folder.
func Root() string { return root }

// root is found before a test can leave its package's folder.
var root = func() string {
	dir, _ := os.Getwd()
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}()

// Shared returns the path of a file or folder under ../shared, which holds
// other people's specifications and test data.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	path := filepath.Join(Root(), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(tb, "needs ../shared/"+name)
	}
	return path
}

// ReadShared returns the content of a file under ../shared.
func ReadShared(tb testing.TB, name string) string {
	tb.Helper()
	content, err := os.ReadFile(Shared(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

// Program returns the path of an installed program.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(tb, "needs the program "+name)
	}
	return path
}

// Python returns the path of a Python that can import the module. The system's
// own is tried too, since that is where Debian's packages install.
func Python(tb testing.TB, module string) string {
	tb.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(tb.Context(), python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	Missing(tb, "needs Python with the module "+module)
	return ""
}

// NodeModules returns the path of a folder under testdata whose npm packages are installed.
func NodeModules(tb testing.TB, folder string) string {
	tb.Helper()
	path := filepath.Join(Root(), "testdata", folder)
	if _, err := os.Stat(filepath.Join(path, "node_modules")); err != nil {
		Missing(tb, "needs npm ci --ignore-scripts in testdata/"+folder)
	}
	return path
}
