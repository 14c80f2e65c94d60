package server

import (
	"crypto/tls"
	"net/http"
)

// abort ends a response that cannot be completed, so that its client sees an
// error. It does not return.
func abort(w http.ResponseWriter, r *http.Request) {
	if !r.ProtoAtLeast(1, 1) {
		resetConnection(w)
	}
	panic(http.ErrAbortHandler)
}

// resetConnection is for HTTP/1.0, which nginx speaks to its upstream by default.
// It has no chunks, so a connection that is closed normally marks a complete body.
func resetConnection(w http.ResponseWriter) {
	conn, _, err := http.NewResponseController(w).Hijack()
	if err != nil { // an embedder's ResponseWriter may have no connection
		return
	}
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	if tcp, ok := conn.(interface{ SetLinger(seconds int) error }); ok {
		_ = tcp.SetLinger(0) // it fails only if the client has left
	}
	_ = conn.Close()
}
