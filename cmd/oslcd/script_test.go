package main

import (
	"context"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"oslcd": main}) }

// TestScripts runs the commands as a user does; testdata/*.txtar has the scripts.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Values[servedKey{}] = &served{environment: env.Vars}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"serve": startServing, "stop-serving": stopServing, "http": sendRequest, "expand-url": expandURL,
		},
	})
}

type servedKey struct{}

// served is the server of one script.
type served struct {
	environment []string
	*process
}

// startServing is "serve FLAG…": it serves on a free port, and sets $URL.
func startServing(ts *testscript.TestScript, _ bool, flags []string) {
	s := ts.Value(servedKey{}).(*served)
	p, err := launch(func(c *exec.Cmd) { c.Dir, c.Env = ts.MkAbs("."), s.environment }, flags...)
	ts.Check(err)
	ts.Defer(p.kill) // if the script fails before it stops the server
	s.process = p
	ts.Setenv("URL", p.url)
}

// stopServing sends SIGTERM, requires exit status 0, and leaves the log as stderr.
func stopServing(ts *testscript.TestScript, _ bool, _ []string) {
	s := ts.Value(servedKey{}).(*served)
	ts.Check(s.stop())
	_, err := s.log.WriteTo(ts.Stderr())
	ts.Check(err)
}

// expandURL is "expand-url FILE": it replaces $URL in a file.
func expandURL(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(ts.ReadFile(args[0]), "$URL", ts.Getenv("URL"))), 0o600))
}

// sendRequest is "http STATUS METHOD PATH [FILE [HEADER:VALUE…]]", in Turtle, with
// "-" for no file. It leaves the response's body as stdout.
func sendRequest(ts *testscript.TestScript, _ bool, args []string) {
	var body string
	if len(args) > 3 && args[3] != "-" {
		body = ts.ReadFile(args[3])
	}
	var headers []string
	for _, header := range args[min(4, len(args)):] {
		name, value, _ := strings.Cut(header, ":")
		headers = append(headers, name, value)
	}
	r, err := send(context.Background(), args[1], ts.Getenv("URL")+args[2], body, headers...)
	ts.Check(err)
	_, err = ts.Stdout().Write([]byte(r.body))
	ts.Check(err)
	if strconv.Itoa(r.status) != args[0] {
		ts.Fatalf("the status is %d", r.status)
	}
}
