package main

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/cmd/oslcd/internal/connlimit"
	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/server"
	"oslcd/store"
)

// selfSigned returns a certificate for loopback and its key.
func selfSigned(t *testing.T) (certificate, key *pem.Block) {
	public, private, err := ed25519.GenerateKey(nil)
	require.NoError(t, err)
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour)}
	certificate, key = &pem.Block{Type: "CERTIFICATE"}, &pem.Block{Type: "PRIVATE KEY"}
	certificate.Bytes, err = x509.CreateCertificate(rand.Reader, template, template, public, private)
	require.NoError(t, err)
	key.Bytes, err = x509.MarshalPKCS8PrivateKey(private)
	require.NoError(t, err)
	return certificate, key
}

func TestHTTPSWithACertificateThatIsRenewed(t *testing.T) {
	dir, written := t.TempDir(), time.Now()
	s := serveConfig{address: "127.0.0.1:0", connections: 10, certificate: filepath.Join(dir, "cert.pem"), key: filepath.Join(dir, "key.pem")}
	s.options.Logger = slog.New(slog.DiscardHandler)
	write := func(name string, block *pem.Block) {
		written = written.Add(time.Second)
		require.NoError(t, os.WriteFile(name, pem.EncodeToMemory(block), 0o600))
		require.NoError(t, os.Chtimes(name, written, written))
	}
	first, firstKey := selfSigned(t)
	write(s.certificate, first)
	write(s.key, firstKey)

	st, err := store.Open(dir, store.Options{})
	require.NoError(t, err)
	defer st.Close()
	require.NoError(t, accounts.New(serviceOf(st)).AddUser(t.Context(), access.Operator, accounts.NewUser{Name: "ada", Password: "secret"}))
	handler, err := server.Open(st, s.options)
	require.NoError(t, err)
	defer handler.Close()
	listener, scheme, err := s.listen(t.Context(), st)
	require.NoError(t, err)
	served := &http.Server{Handler: handler, ErrorLog: slog.NewLogLogger(slog.DiscardHandler, 0)}
	connlimit.LimitHeaders(served, 1<<20)
	go func() { _ = served.Serve(listener) }() // until it is closed
	defer served.Close()

	ask := func(trusted *pem.Block, newest uint16) (protocol, cookie string, err error) {
		config := &tls.Config{RootCAs: x509.NewCertPool(), MinVersion: tls.VersionTLS10, MaxVersion: newest}
		config.RootCAs.AppendCertsFromPEM(pem.EncodeToMemory(trusted))
		client := http.Client{Transport: &http.Transport{TLSClientConfig: config, ForceAttemptHTTP2: true}}
		defer client.CloseIdleConnections()
		response, err := client.Get(scheme + "://ada:secret@" + listener.Addr().String() + "/authenticated/identity")
		if err != nil {
			return "", "", err
		}
		return response.Proto, response.Header.Get("Set-Cookie"), response.Body.Close()
	}
	protocol, cookie, err := ask(first, tls.VersionTLS12)
	require.NoError(t, err)
	assert.Equal(t, "HTTP/2.0", protocol)
	assert.Contains(t, cookie, "; Secure")
	_, _, err = ask(first, tls.VersionTLS11)
	assert.ErrorContains(t, err, "protocol version")

	second, secondKey := selfSigned(t)
	write(s.certificate, second)
	_, _, err = ask(first, 0)
	assert.NoError(t, err)
	write(s.key, secondKey)
	_, _, err = ask(second, 0)
	assert.NoError(t, err)
}
