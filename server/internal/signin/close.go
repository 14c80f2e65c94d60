package signin

import "net/http"

// Close closes the idle connections to the issuer.
func (p *Provider) Close() { p.client.CloseIdleConnections() }

// CloseIdleConnections is called by http.Client.CloseIdleConnections. The transport is
// shared with the rest of the program, whose clients reconnect when they need to.
func (limitedTransport) CloseIdleConnections() {
	if transport, ok := http.DefaultTransport.(interface{ CloseIdleConnections() }); ok {
		transport.CloseIdleConnections()
	}
}
