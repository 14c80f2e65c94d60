package notify_test

import (
	"bufio"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/testenv"
)

type received struct {
	To            []string
	Headers       map[string]string
	Body          string
	Authenticated bool
}

// startReceiver starts aiosmtpd, and returns the settings that reach it and a function that waits for its next message.
func startReceiver(t *testing.T, security string) (notify.SMTP, func() received) {
	python := testenv.Python(t, "aiosmtpd")
	site := httptest.NewTLSServer(nil) // for its certificate, which names 127.0.0.1
	defer site.Close()
	key, err := x509.MarshalPKCS8PrivateKey(site.TLS.Certificates[0].PrivateKey)
	require.NoError(t, err)
	file := filepath.Join(t.TempDir(), "key.pem")
	require.NoError(t, os.WriteFile(file, append(
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: site.Certificate().Raw}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...), 0o600))

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	cmd := exec.CommandContext(ctx, python, "testdata/receive.py", security, file)
	cmd.Stderr = t.Output()
	_, err = cmd.StdinPipe() // it ends with the test's process
	require.NoError(t, err)
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait() // it was killed
	})
	lines := bufio.NewScanner(stdout)
	require.True(t, lines.Scan())
	settings := notify.SMTP{Server: "127.0.0.1:" + lines.Text(), From: "Tracker <oslcd@example.org>", Security: security}
	if security != "none" {
		settings.User, settings.Password = "relay", "a password"
		settings.TLSConfig = &tls.Config{RootCAs: site.Client().Transport.(*http.Transport).TLSClientConfig.RootCAs}
	}
	return settings, func() (m received) {
		require.True(t, lines.Scan(), "no mail came")
		require.NoError(t, json.Unmarshal(lines.Bytes(), &m))
		return m
	}
}

func (s *team) startMailer(settings notify.SMTP) (stop func()) {
	m, err := notify.NewMailer(s.Service, s.users, nil, slog.New(slog.NewTextHandler(s.t.Output(), nil)), settings)
	require.NoError(s.t, err)
	ctx, cancel := context.WithCancel(s.t.Context())
	var running sync.WaitGroup
	running.Go(func() { m.Run(ctx) })
	stop = func() {
		cancel()
		running.Wait()
	}
	s.t.Cleanup(stop)
	return stop
}

func (s *team) mailTo(user access.Caller, address string, enabled bool) {
	s.do(user, func(w *resource.Writer) error {
		return notify.SetPreferences(w, apptest.Site(s.t), notify.Preferences{Address: address, Enabled: enabled})
	})
}

func TestMailArrivesAndUsersTextStaysText(t *testing.T) {
	t.Parallel()
	for security, title := range map[string][2]string{
		"none":     {`Leak\r\nBcc: eve@example.org\r\n\r\n.\r\n`, "Leak Bcc: eve@example.org ."},
		"starttls": {"=?utf-8?q?Hidden=0D=0A?= and a title that is too long for one line", "=?utf-8?q?Hidden=0D=0A?= and a title that is too long for one line"},
		"tls":      {"Öl läuft aus 漏", "Öl läuft aus 漏"},
	} {
		t.Run(security, func(t *testing.T) {
			t.Parallel()
			settings, next := startReceiver(t, security)
			s := newTeam(t)
			s.mailTo(bob, "bob@example.org", true)
			leak := s.create(bob, "main/defects", `dcterms:title "`+title[0]+`"`)
			s.comment(ann, leak, "Look <b>here</b>\n.\nQUIT")
			s.follow()
			s.startMailer(settings)
			m := next()
			assert.Equal(t, []string{"bob@example.org"}, m.To)
			assert.Equal(t, security != "none", m.Authenticated)
			assert.Equal(t, "ann commented on 1: "+title[1], strings.TrimSpace(m.Headers["Subject"]))
			assert.NotContains(t, m.Headers, "Bcc")
			assert.Contains(t, m.Headers["Content-Type"], "text/plain")
			assert.Contains(t, m.Body, "> Look <b>here</b> . QUIT")
			assert.Contains(t, m.Body, apptest.BaseURL+"/resources/1#comment-1")
		})
	}
}

func TestMailWaitsForItsServerAndThenGoesByPresentRoles(t *testing.T) {
	t.Parallel()
	settings, next := startReceiver(t, "none")
	s := newTeam(t)
	require.NoError(t, s.users.SetRole(t.Context(), access.Operator, "out", "main", access.CanRead))
	s.mailTo(ann, "unknown@example.org", true)
	s.mailTo(bob, "greylisted@example.org", true)
	s.mailTo(cat, "cat@example.org", false)
	s.mailTo(out, "out@example.org", true)
	leak := s.create(access.Operator, "main/defects", `dcterms:title "Leak" ; dcterms:description "@ann @bob @cat @out"`)
	s.follow()

	silent, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer silent.Close()
	stop := s.startMailer(notify.SMTP{Server: silent.Addr().String(), From: settings.From})
	conn, err := silent.Accept()
	require.NoError(t, err)
	defer conn.Close()
	s.comment(ann, leak, "Written while @bob's mail hangs")
	s.follow()
	stop()

	require.NoError(t, s.users.SetRole(t.Context(), access.Operator, "out", "main", access.NoRole))
	s.startMailer(settings)
	m := next()
	assert.Equal(t, []string{"greylisted@example.org"}, m.To, "the others' turns came before his second")
	assert.Equal(t, "Someone mentioned you in 1: Leak (and 1 more)", m.Headers["Subject"])

	s.comment(ann, leak, "Once more, @bob")
	s.follow()
	assert.Equal(t, "ann mentioned you in 1: Leak", next().Headers["Subject"], "nothing is sent twice")
}

func TestBadMailSettingsAreRefused(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	for want, settings := range map[*fault.Message]notify.SMTP{
		fault.BadMailServer:       {Server: "mail.example.org", From: "a@example.org"},
		fault.MailNeedsSender:     {Server: "mail.example.org:25"},
		fault.BadMailAddress:      {Server: "mail.example.org:25", From: "nobody"},
		fault.BadParameter:        {Server: "mail.example.org:25", From: "a@example.org", Security: "ssl"},
		fault.MailPasswordExposed: {Server: "mail.example.org:25", From: "a@example.org", Security: "none", User: "relay"},
	} {
		_, err := notify.NewMailer(s.Service, s.users, nil, nil, settings) // which contacts nothing
		assert.ErrorIs(t, err, want)
	}
	for _, address := range []string{"bob", "a@example.org, b@example.org", "Bob <bob@example.org>", "bob@example.org\r\nBcc: eve@example.org"} {
		assert.ErrorIs(t, s.WriteAs(bob, func(w *resource.Writer) error {
			return notify.SetPreferences(w, apptest.Site(t), notify.Preferences{Address: address})
		}), fault.BadMailAddress, address)
	}
}
