package main

import (
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLongHeadersShareOneBudget(t *testing.T) {
	p := start(t, "--data", t.TempDir())
	// Each is a whole request but for its last line, so one that is still held can be finished.
	unfinished := "GET /healthz HTTP/1.0\r\nHost: localhost\r\nPadding: " + strings.Repeat("x", 1000<<10) + "\r\n"
	const sent, fitting = 60, 16
	var stalled []net.Conn
	answers := make(chan string, sent)
	for range sent {
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(p.url, "http://"))
		require.NoError(t, err)
		defer connection.Close()
		_, _ = io.WriteString(connection, unfinished) // it may be closed meanwhile
		stalled = append(stalled, connection)
		go func() {
			answer, _ := io.ReadAll(connection)
			answers <- string(answer)
		}()
	}
	for range sent - fitting { // after which the server has read nearly all, and so closes no more
		select {
		case answer := <-answers:
			require.NotContains(t, answer, "200")
		case <-time.After(time.Minute):
			require.FailNow(t, "the server holds more than its budget")
		}
	}
	query := func(status, size int) string {
		return p.want(t, status, http.MethodGet, changes+"?oslc.where=dcterms:title=%22"+strings.Repeat("%21", size-len(`dcterms:title=""`))+"%22", "").body
	}
	query(http.StatusOK, 64<<10)
	assert.Contains(t, query(http.StatusBadRequest, 300<<10), "is 65536")
	query(http.StatusRequestHeaderFieldsTooLarge, 360<<10)
	for _, connection := range stalled {
		_, _ = io.WriteString(connection, "\r\n") // the answer tells
	}
	held := 0
	for range fitting {
		if strings.HasPrefix(<-answers, "HTTP/1.0 200") {
			held++
		}
	}
	assert.Positive(t, held)
}

func TestTooManyFieldsOrListItemsGet431(t *testing.T) {
	p := start(t, "--data", t.TempDir())
	ask := func(query, fields string) string {
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(p.url, "http://"))
		require.NoError(t, err)
		defer connection.Close()
		_, err = io.WriteString(connection, "GET /healthz?"+query+" HTTP/1.0\r\nHost: localhost\r\n"+fields+"\r\n")
		require.NoError(t, err)
		answer, err := io.ReadAll(connection)
		require.NoError(t, err)
		return string(answer)
	}
	for count, want := range map[int]string{9_900: `^HTTP/1.. 200`, 10_001: `(?s)^HTTP/1.. 431.*over 10,000`, 200_000: `(?s)^HTTP/1.. 431.*over 10,000`} {
		assert.Regexp(t, want, ask("", strings.Repeat("a:\r\n", count)), "%d fields", count)
		assert.Regexp(t, want, ask(strings.Repeat("a&", count), ""), "%d parameters", count)
		assert.Regexp(t, want, ask("", "Cookie: "+strings.Repeat("a=;", count)+"\r\n"), "%d cookies", count)
		assert.Regexp(t, want, ask("", "Accept: "+strings.Repeat("*/*,", count)+"\r\n"), "%d types", count)
	}
}
