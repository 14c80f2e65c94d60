package week_test

import (
	"bufio"
	"encoding/json"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

// patience is long, since the machine may be busy. Only a failing test reaches it.
const patience = time.Minute

func next[T any](t *testing.T, from <-chan T, what string) (value T) { //nolint:forbidigo // a type parameter
	t.Helper()
	select {
	case received, open := <-from:
		require.True(t, open, "the program ended before %s", what)
		return received
	case <-time.After(patience):
		require.FailNow(t, "waited in vain for "+what)
		return value
	}
}

// run starts a program that ends with the test, and returns the lines that it prints.
func run(t *testing.T, command *exec.Cmd) <-chan string {
	t.Helper()
	output, err := command.StdoutPipe()
	require.NoError(t, err)
	if command.Stderr == nil {
		command.Stderr = command.Stdout
	}
	require.NoError(t, command.Start())
	lines := make(chan string, 1000)
	go func() {
		defer close(lines)
		for scanner := bufio.NewScanner(output); scanner.Scan(); {
			lines <- scanner.Text()
		}
	}()
	t.Cleanup(func() {
		_ = command.Process.Kill() // it may have ended
		for line := range lines {
			assert.NotRegexp(t, "panic|level=ERROR", line)
		}
		_ = command.Wait() // it was killed
	})
	return lines
}

// build uses the go command's default settings, and so the packages that "go test ./..." has compiled.
func build(t *testing.T) (program string) {
	t.Helper()
	// The go command repeats a test only if it has looked at what has changed.
	for _, sources := range []string{"cmd/oslcd", "internal", "server", "shapes", "store"} {
		require.NoError(t, filepath.WalkDir(filepath.Join(testenv.Root(), sources), func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
	program = filepath.Join(t.TempDir(), "oslcd")
	command := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags", "-s -w", "-o", program, "./cmd/oslcd")
	command.Dir = testenv.Root()
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return program
}

// serve runs "oslcd serve" in an empty directory, and returns its URL.
func serve(t *testing.T, flags ...string) string {
	t.Helper()
	command := exec.Command(build(t), append([]string{"serve", "--addr", "127.0.0.1:0"}, flags...)...)
	command.Dir = t.TempDir()
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "OSLCD_") })
	for log := run(t, command); ; {
		if address := regexp.MustCompile(`serving.*addr=([0-9.:]+)`).FindStringSubmatch(next(t, log, "the server's address")); address != nil {
			return "http://" + address[1]
		}
	}
}

// A mailServer is Python's aiosmtpd, on loopback.
type mailServer struct {
	address string
	lines   <-chan string
}

func startMailServer(t *testing.T) mailServer {
	t.Helper()
	command := exec.Command(testenv.Python(t, "aiosmtpd"), filepath.Join(testenv.Root(), "internal/app/notify/testdata/receive.py"), "none")
	command.Stderr = t.Output()
	_, err := command.StdinPipe() // it runs until this is closed
	require.NoError(t, err)
	lines := run(t, command)
	return mailServer{"127.0.0.1:" + next(t, lines, "the mail server's port"), lines}
}

type mail struct {
	To      []string
	Headers struct{ Subject string }
	Body    string
}

func (s mailServer) next(t *testing.T) (m mail) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(next(t, s.lines, "a mail")), &m))
	return m
}

// A delivery is a webhook's request.
type delivery struct {
	header http.Header
	body   []byte
}

func startPipeline(t *testing.T) (url string, deliveries <-chan delivery) {
	received := make(chan delivery, 100)
	pipeline := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(r.Body)
		assert.NoError(t, err)
		received <- delivery{r.Header, body}
	}))
	t.Cleanup(pipeline.Close)
	return pipeline.URL, received
}

// ask makes a program's request with an API token, and returns the answer. A body is JSON.
func ask(t *testing.T, token, method, url, accept, body string) string {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	require.NoError(t, err)
	request.Header = http.Header{"Authorization": {"Bearer " + token}, "Accept": {accept}, "Content-Type": {"application/json"}}
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	require.Equal(t, http.StatusOK, response.StatusCode, "%s", answer)
	return string(answer)
}
