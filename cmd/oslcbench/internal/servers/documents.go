package servers

import (
	"net/http"

	"oslcd/cmd/oslcbench/internal/load"
)

// GetPage returns the request that reads a page of the web interface.
func (s *Server) GetPage(target string) load.Request {
	return load.NewRequest(http.MethodGet, s.Addr, target, []string{"Accept: text/html", authorization}, nil, http.StatusOK)
}

// SendJSON returns a request with a body for the JSON API, which must get a status.
func (s *Server) SendJSON(method, target, body string, status int) load.Request {
	headers := []string{"Accept: application/json", "Content-Type: application/json", authorization}
	return load.NewRequest(method, s.Addr, target, headers, []byte(body), status)
}
