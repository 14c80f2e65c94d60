package main

import (
	"bufio"
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/vocab"
)

var (
	faultSeed = flag.Uint64("seed", 1, "the seed of the faults' random moments and writes")
	kills     = flag.Int("kills", 3, "how often each crash test kills its process or cuts the power; make crash gives 200")
)

// random returns one of a test's streams of random numbers.
func random(stream int) *rand.Rand { return rand.New(rand.NewPCG(*faultSeed, uint64(stream))) }

// A process is a running oslcd serve.
type process struct {
	url     string
	command *exec.Cmd
	ended   chan struct{}
	log     bytes.Buffer // whole once it has ended
	// mayPanic is for a server whose disk is taken away, since it may then fail to read its mapped file.
	mayPanic bool
}

var listening = regexp.MustCompile(`serving.*addr\W+([0-9.:]+)`)

// launch starts a server on a free port, and returns when it listens.
func launch(prepare func(*exec.Cmd), flags ...string) (*process, error) {
	p := &process{command: exec.Command("oslcd", append([]string{"serve", "--addr", "127.0.0.1:0"}, flags...)...), ended: make(chan struct{})}
	prepare(p.command)
	pipe, err := p.command.StderrPipe()
	if err == nil {
		err = p.command.Start()
	}
	if err != nil {
		return nil, err
	}
	for log := bufio.NewReader(pipe); ; {
		line, err := log.ReadString('\n')
		p.log.WriteString(line)
		if err != nil {
			return nil, fmt.Errorf("the server ended (%w): %s", p.command.Wait(), &p.log)
		}
		if address := listening.FindStringSubmatch(line); address != nil {
			p.url = "http://" + address[1]
			go func() {
				defer close(p.ended)
				_, _ = io.Copy(&p.log, log)
				_ = p.command.Wait() // stop looks at the outcome
			}()
			return p, nil
		}
	}
}

// start is launch for a test, at whose end the server is killed.
func start(t *testing.T, flags ...string) *process {
	t.Helper()
	p, err := launch(func(*exec.Cmd) {}, flags...)
	require.NoError(t, err)
	t.Cleanup(func() {
		p.kill()
		signs := []string{"DATA RACE"}
		if !p.mayPanic {
			signs = append(signs, "panic")
		}
		for _, sign := range signs {
			if _, after, found := strings.Cut(p.log.String(), sign); found {
				t.Errorf("the server logged: %s%.3000s", sign, after)
			}
		}
	})
	return p
}

// kill is kill -9.
func (p *process) kill() {
	_ = p.command.Process.Kill() // it may have ended
	<-p.ended
}

// stop sends SIGTERM, and returns an error unless the server exits with 0.
func (p *process) stop() error {
	if err := p.command.Process.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	<-p.ended
	if !p.command.ProcessState.Success() {
		return fmt.Errorf("the server ended with %s: %s", p.command.ProcessState, &p.log)
	}
	return nil
}

// oslcd runs a command that must succeed, and returns its output.
func oslcd(t *testing.T, args ...string) string {
	t.Helper()
	var messages bytes.Buffer
	command := exec.CommandContext(t.Context(), "oslcd", args...)
	command.Stderr = &messages
	output, err := command.Output()
	require.NoError(t, err, "oslcd %v: %s", args, &messages)
	return string(output)
}

type response struct {
	status int
	header http.Header
	body   string
}

var client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64, DisableCompression: true}}

// send makes a request, in Turtle unless headers, as name and value in turn, say otherwise.
func send(ctx context.Context, method, url, body string, headers ...string) (response, error) {
	request, err := http.NewRequestWithContext(ctx, method, url, strings.NewReader(body))
	if err != nil {
		return response{}, err
	}
	request.Header = http.Header{"Accept": {"text/turtle"}, "Content-Type": {"text/turtle"}}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	answer, err := client.Do(request)
	if err != nil {
		return response{}, err
	}
	defer answer.Body.Close()
	content, err := io.ReadAll(answer.Body)
	return response{answer.StatusCode, answer.Header, string(content)}, err
}

// want makes a request that must get a status.
func (p *process) want(t *testing.T, status int, method, path, body string, headers ...string) response {
	t.Helper()
	r, err := send(t.Context(), method, p.url+path, body, headers...)
	require.NoError(t, err)
	require.Equal(t, status, r.status, "%s %.100s: %.1000s", method, path, r.body)
	return r
}

func parseTurtle(t *testing.T, text string) rdf.Graph {
	t.Helper()
	g, err := rdf.ReadGraph(strings.NewReader(text), rdf.Turtle, rdf.ReadOptions{})
	require.NoError(t, err)
	return g
}

// titled returns the body of a resource with a title and a description.
func titled(title, description string) string {
	return fmt.Sprintf("<> <http://purl.org/dc/terms/title> %q; <http://purl.org/dc/terms/description> %q .", title, description)
}

const changes = "/projects/main/changes"

// descriptions returns those of all change requests, by title and path.
func (p *process) descriptions(t *testing.T) map[string]map[string]string {
	t.Helper()
	titles, texts := map[string]string{}, map[string]string{}
	for _, triple := range parseTurtle(t, p.want(t, http.StatusOK, http.MethodGet, changes+"?oslc.select=dcterms:title,dcterms:description", "").body) {
		switch path, ours := strings.CutPrefix(triple.Subject.Value(), p.url+"/resources/"); {
		case ours && triple.Predicate == vocab.DCTitle:
			titles["/resources/"+path] = triple.Object.Value()
		case ours && triple.Predicate == vocab.DCDescription:
			texts["/resources/"+path] = triple.Object.Value()
		}
	}
	held := map[string]map[string]string{}
	for path, title := range titles {
		if held[title] == nil {
			held[title] = map[string]string{}
		}
		held[title][path] = texts[path]
	}
	return held
}

// runConcurrently starts n goroutines, and returns a function that waits for them.
func runConcurrently(n int, call func(i int)) (wait func()) {
	var all sync.WaitGroup
	for i := range n {
		all.Go(func() { call(i) })
	}
	return all.Wait
}
