package servers

import (
	"net/http"

	"oslcd/cmd/oslcbench/internal/load"
)

// PostReport returns the request that sends a new JUnit report to the main project, with a query.
func (s *Server) PostReport(query string, report []byte) load.Request {
	return load.NewRequest(http.MethodPost, s.Addr, "/projects/main/testResults/junit?"+query, []string{authorization}, report, http.StatusCreated)
}

// Browse returns the request that reads a path and query as a browser does.
func (s *Server) Browse(target string) load.Request {
	return load.NewRequest(http.MethodGet, s.Addr, target, []string{"Accept: text/html", authorization}, nil, http.StatusOK)
}
